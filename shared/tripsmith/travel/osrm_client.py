"""Tables from an operator's OSRM server, asked for as public and paid servers want."""

import threading
import time
from contextlib import suppress
from functools import partial
from importlib.metadata import version
from typing import Any, Protocol
from urllib.parse import urlsplit

import numpy as np

from tripsmith.deadline import Deadline
from tripsmith.model.problem import NEVER
from tripsmith.retry_after import retry_after_seconds
from tripsmith.travel.estimate import Floats

FURTHEST_SNAP_METRES = 1_000
"""OSRM moves a point to the nearest road however far that is, and says so only in passing."""
OFF_ROAD = -1
"""Fills the row of seconds of a source that is further than that, or its column of meters."""

_PROFILES = {"car": "driving", "bicycle": "cycling", "foot": "walking"}
_POLL_SECONDS = 0.02
_LONGEST_BAR_SECONDS = 3_600

_lock = threading.Lock()
_free_at: dict[str, float] = {}
"""When this process may next ask each server."""


class UnavailableError(Exception):
    """The message is for clients, who must not learn the server's address or key."""


class Cache(Protocol):
    """Keeps blocks of road times, for all processes. A failure here costs only the saving."""

    def get(self, key: str) -> bytes | None: ...

    def set(self, key: str, value: bytes) -> None: ...

    def take_turn(self, server: str, seconds: float) -> bool:
        """True for one caller in any `seconds`."""


class Client:
    """The `url` may have a query, where a paid server wants its key."""

    def __init__(
        self, url: str, mode: str, patience: Deadline, spacing: float, turns: Cache | None
    ) -> None:
        parts = urlsplit(url)
        path = f"{parts.path.rstrip('/')}/table/v1/{_PROFILES[mode]}/"
        self.url, self._key = parts._replace(path=path, query="", fragment="").geturl(), parts.query
        self._host, self._patience = parts.netloc.rpartition("@")[2], patience
        self._spacing_seconds, self._turns = spacing, turns
        self.abandoned = threading.Event()

    def table(
        self, sources: Floats, ends: Floats, timeout: float, delays: tuple[float, ...]
    ) -> Floats:
        """[seconds or meters, source, destination]. It is tried again after the `delays`."""
        try:
            if (cells := self._ask(sources, ends, timeout)) is not None:
                return cells
        except UnavailableError:
            if not delays or self._is_barred() or self.abandoned.wait(delays[0]):
                raise
            return self.table(sources, ends, timeout, delays[1:])
        # Halve it until the server takes it: its operator may have set a lower cap.
        if len(sources) == len(ends) == 1:
            raise UnavailableError("refuses even the smallest table")
        table = partial(self.table, timeout=timeout, delays=delays)
        if len(sources) >= len(ends):
            return np.hstack([table(half, ends) for half in np.array_split(sources, 2)])
        return np.dstack([table(sources, half) for half in np.array_split(ends, 2)])

    def _ask(self, sources: Floats, ends: Floats, timeout: float) -> Floats | None:
        """None if it is too big."""
        import requests  # Slow to import, and most trips never get here.

        self._wait_for_turn()
        points, query = table_query(sources, ends)
        url = f"{self.url}{coordinate_list(points)}?{query}&{self._key}".rstrip("&")
        headers = {"User-Agent": f"Tripsmith/{version('tripsmith')} (trip planner)"}
        try:
            with requests.Session() as session:
                session.trust_env = False
                reply = session.get(url, headers=headers, timeout=timeout, allow_redirects=False)
        except requests.Timeout:
            raise UnavailableError("did not answer in time") from None
        except requests.RequestException:
            raise UnavailableError("could not be reached") from None
        if reply.status_code == 414 or (reply.status_code == 400 and b"TooBig" in reply.content):
            return None
        if reply.status_code != 200:
            if seconds := retry_after_seconds(reply.headers):
                _free_at[self._host] = time.monotonic() + min(seconds, _LONGEST_BAR_SECONDS)
            raise UnavailableError(f"answered with status {reply.status_code}")
        try:
            return _read_cells(reply.json(), (len(sources), len(ends)))
        except (ValueError, TypeError, LookupError, AttributeError, OverflowError):
            raise UnavailableError("did not answer with a table") from None

    def _is_barred(self) -> bool:
        wait = _free_at.get(self._host, 0) - time.monotonic() - self._spacing_seconds
        return wait > max(self._patience.seconds_left, 0)

    def _wait_for_turn(self) -> None:
        while not (self._is_barred() or self.abandoned.is_set()):
            with _lock:
                if time.monotonic() >= _free_at.get(self._host, 0) and self._is_our_turn():
                    _free_at[self._host] = time.monotonic() + self._spacing_seconds
                    return
            self.abandoned.wait(min(_POLL_SECONDS, self._spacing_seconds / 4 or _POLL_SECONDS))
        raise UnavailableError("asked to be left alone for a while")

    def _is_our_turn(self) -> bool:
        if self._spacing_seconds and self._turns is not None:
            with suppress(Exception):  # The limit then holds for this process alone.
                return self._turns.take_turn(self._host, self._spacing_seconds)
        return True


def coordinate_list(points: Floats) -> str:
    """Longitude first, and never with an exponent."""
    return ";".join(f"{lon:.6f},{lat:.6f}" for lat, lon in points.tolist())


def table_query(sources: Floats, destinations: Floats) -> tuple[Floats, str]:
    """The points to send and the options. Never a single point, which OSRM refuses."""
    options = "annotations=duration,distance"
    if len(sources) > 1 and np.array_equal(sources, destinations):
        return sources, options
    indexes = [str(index) for index in range(len(sources) + len(destinations))]
    first, rest = ";".join(indexes[: len(sources)]), ";".join(indexes[len(sources) :])
    return np.vstack([sources, destinations]), f"sources={first}&destinations={rest}&{options}"


def _read_cells(reply: Any, shape: tuple[int, int]) -> Floats:
    seconds = np.array(reply["durations"], np.float64)
    if seconds.shape != shape or np.isinf(seconds).any():
        raise ValueError("not the table that was asked for")
    meters = np.full(shape, np.array(reply.get("distances"), np.float64))
    cells: Floats = np.nan_to_num([seconds, meters], nan=NEVER).clip(0, NEVER).round()
    for side, rows in (("sources", cells[0]), ("destinations", cells[1].T)):
        if points := reply.get(side):
            rows[[each.get("distance", 0) > FURTHEST_SNAP_METRES for each in points]] = OFF_ROAD
    return cells

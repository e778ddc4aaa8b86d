"""Road times from the table service of the operator's OSRM servers."""

import hashlib
import logging
import math
import time
from collections.abc import Callable, Mapping
from concurrent.futures import FIRST_EXCEPTION, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from itertools import product
from typing import Any, Protocol, Self

import numpy as np
from numpy.typing import NDArray

from tripsmith.deadline import NO_DEADLINE, Deadline
from tripsmith.environment import osrm_urls, setting, variable_name
from tripsmith.model.problem import NEVER
from tripsmith.model.stops import LegEnd
from tripsmith.travel.estimate import Floats, Spot
from tripsmith.travel.osrm_client import Client, TooBigError, Turns, UnavailableError

FURTHEST_SNAP_METRES = 1_000
"""OSRM moves a point to the nearest road however far that is, and says so only in passing."""

_PROFILES = {"car": "driving", "bicycle": "cycling", "foot": "walking"}
_RATE_SETTING = "osrm_requests_per_second"
_BLOCK_POINTS = 100
"""A server takes 100 sources by 100 destinations unless it is told otherwise."""
_PARALLEL_REQUESTS = 4
_POLL_SECONDS = 0.05
_LEAST_PATIENCE_SECONDS = 0.8

_log = logging.getLogger(__name__)


class Cache(Protocol):
    """Keeps blocks of road times. A failure here costs only the saving."""

    def get(self, key: str) -> bytes | None: ...

    def set(self, key: str, value: bytes) -> None: ...


@dataclass(frozen=True)
class RoadTable:
    seconds: Floats
    """[from, to]: `NEVER` where there is no way, NaN where the server did not tell."""
    off_road: list[int]
    failure: str | None
    """What the server did, in words for clients, who must not learn its address."""
    meters: Floats
    """[from, to]: NaN where there is no way, or the server did not tell."""
    advice: str = ""
    """What to do about the failure."""
    off_road_remark: str = (
        f"more than {FURTHEST_SNAP_METRES:,} m from any road on the server's map, so the rides "
        "there are estimates. Either the coordinates are wrong or the map ends sooner."
    )
    cut_off: tuple[int, ...] = ()
    """Points on streets that do not join those of the rest."""


@dataclass(frozen=True)
class Roads:
    urls: Mapping[str, str]
    """A server for each travel mode: its data, not the URL's profile, decides how it travels."""
    cache: Cache | None = None
    timeout_seconds: float = 10
    retry_delays_seconds: tuple[float, ...] = (0.2, 0.6)
    patience_seconds: float = 60
    """For a whole table."""
    requests_per_second: float | None = None
    """To each server. A cache that is also `Turns` makes this one limit for all processes."""

    @classmethod
    def from_environment(cls, cache: Cache | None = None) -> Self | None:
        urls = osrm_urls()
        return cls(urls, cache, requests_per_second=requests_per_second()) if urls else None

    def serves(self, mode: str) -> bool:
        return mode in self.urls

    def path(self, mode: str, here: Spot, there: Spot) -> str | None:
        """An encoded polyline. The operator's servers are asked only for tables."""
        return None

    def car_parks(self) -> list[LegEnd]:
        return []

    def patience(self, deadline: Deadline) -> Deadline:
        """For one table, from now: half of a time limit."""
        return deadline.share(0.5, _LEAST_PATIENCE_SECONDS).from_now(self.patience_seconds)

    def table(
        self,
        mode: str,
        points: Floats,
        wanted: NDArray[np.bool_],
        deadline: Deadline = NO_DEADLINE,
    ) -> RoadTable:
        """At least the `wanted` legs, or what arrives before a failure or the end of `patience`."""
        nodes = np.flatnonzero(wanted.any(axis=0) | wanted.any(axis=1))
        # Sorted and without repeats, so that the order of a request does not defeat the cache.
        spots, spot_of = np.unique(points[nodes].round(6), axis=0, return_inverse=True)
        cells, snap_metres = np.full((2, len(spots), len(spots)), np.nan), np.zeros(len(spots))
        wanted = wanted[np.ix_(nodes, nodes)]
        cuts = [slice(at, at + _BLOCK_POINTS) for at in range(0, len(spots), _BLOCK_POINTS)]
        block_of = spot_of // _BLOCK_POINTS
        patience = self.patience(deadline)
        server = _Server(self, mode, patience)
        pool = ThreadPoolExecutor(_PARALLEL_REQUESTS)
        blocks = {
            pool.submit(server.block, spots[cuts[i]], spots[cuts[j]]): (cuts[i], cuts[j])
            for i, j in product(range(len(cuts)), repeat=2)
            if wanted[block_of == i][:, block_of == j].any()
        }
        try:
            failure = failure_of(set(blocks), patience)
        finally:
            server.client.abandoned.set()
            pool.shutdown(wait=False, cancel_futures=True)
        for future, (rows, columns) in blocks.items():
            if future.done() and not future.cancelled() and future.exception() is None:
                block = future.result()
                cells[:, rows, columns] = block[:, :-1, :-1]
                snap_metres[rows], snap_metres[columns] = block[0, :-1, -1], block[0, -1, :-1]
        is_off_road = snap_metres > FURTHEST_SNAP_METRES
        cells[:, is_off_road] = cells[:, :, is_off_road] = np.nan
        cells[1, cells[1] == NEVER] = np.nan
        seconds, meters = by_node = np.full((2, len(points), len(points)), np.nan)
        by_node[:, nodes[:, None], nodes] = cells[:, spot_of[:, None], spot_of]
        return RoadTable(seconds, nodes[is_off_road[spot_of]].tolist(), failure, meters)


def failure_of(pending: set[Future[Any]], patience: Deadline) -> str | None:
    """Wait for answers that are sought on the side, so that a cancel is seen."""
    while pending:
        done, pending = wait(pending, _POLL_SECONDS, FIRST_EXCEPTION)
        for future in done:
            try:
                future.result()
            except UnavailableError as error:
                _log.warning("The road server %s", error)
                return str(error)
        if pending and patience.has_passed():
            return "did not answer in time"
    return None


def requests_per_second() -> float | None:
    """The operator's limit. One that cannot be read is taken as 1, which public servers ask for."""
    text = setting(_RATE_SETTING)
    try:
        if not text or 0 < float(text) < math.inf:
            return float(text) if text else None
    except ValueError:
        pass
    _log.warning("%s must be a number above 0, so 1 is used", variable_name(_RATE_SETTING))
    return 1


class _Server:
    """A block is seconds and meters, each [source, destination].

    The seconds have a last column and row of snap distances, and the meters one of zeros.
    """

    def __init__(self, roads: Roads, mode: str, patience: Deadline) -> None:
        self._roads = roads
        self._service = f"table/v1/{_PROFILES[mode]}/"
        self._deadline = patience.started + patience.seconds
        self.client = Client(
            roads.urls[mode],
            roads.timeout_seconds,
            roads.requests_per_second,
            roads.cache if isinstance(roads.cache, Turns) else None,
        )

    def block(self, sources: Floats, destinations: Floats) -> Floats:
        asked = [self.client.url(self._service).encode(), sources.tobytes(), destinations.tobytes()]
        key = hashlib.sha256(b"|".join(asked)).hexdigest()
        keys = (key, f"{key}-meters")
        shape = (2, len(sources) + 1, len(destinations) + 1)
        stored = self._use_cache(lambda cache: b"".join(cache.get(key) or b"" for key in keys))
        if stored and len(stored) == 4 * math.prod(shape):
            return np.frombuffer(stored, "<i4").reshape(shape).astype(np.float64)
        block = self._in_parts(sources, destinations)
        self._use_cache(lambda cache: cache.set(keys[0], block[0].astype("<i4").tobytes()))
        self._use_cache(lambda cache: cache.set(keys[1], block[1].astype("<i4").tobytes()))
        return block

    def _use_cache(self, action: Callable[[Cache], bytes | None]) -> bytes | None:
        try:
            return None if self._roads.cache is None else action(self._roads.cache)
        except Exception as error:
            _log.warning("The cache of road times failed: %s", type(error).__name__)
            return None

    def _in_parts(self, sources: Floats, destinations: Floats) -> Floats:
        """Halve the block until the server takes it: its operator may have set a lower cap."""
        try:
            return self._with_retries(sources, destinations)
        except TooBigError:
            if len(sources) == len(destinations) == 1:
                raise UnavailableError("refuses even the smallest table") from None
        if len(sources) >= len(destinations):
            top, bottom = (
                self._in_parts(half, destinations) for half in np.array_split(sources, 2)
            )
            return np.concatenate([top[:, :-1], bottom], axis=1)
        left, right = (self._in_parts(sources, half) for half in np.array_split(destinations, 2))
        return np.concatenate([left[:, :, :-1], right], axis=2)

    def _with_retries(self, sources: Floats, destinations: Floats) -> Floats:
        """The client itself waits out a Retry-After."""
        for delay_seconds in self._roads.retry_delays_seconds:
            try:
                return self._ask(sources, destinations)
            except UnavailableError as error:
                is_too_long = time.monotonic() + (error.retry_after_seconds or 0) > self._deadline
                if is_too_long or self.client.abandoned.wait(delay_seconds):
                    raise
        return self._ask(sources, destinations)

    def _ask(self, sources: Floats, destinations: Floats) -> Floats:
        points, query = table_query(sources, destinations)
        reply = self.client.get(self._service + coordinate_list(points), query, self._deadline)
        try:
            return _read_block(reply, len(sources), len(destinations))
        except (ValueError, TypeError, LookupError, AttributeError, OverflowError):
            raise UnavailableError("did not answer with a table") from None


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


def _read_block(reply: Any, source_count: int, destination_count: int) -> Floats:
    seconds = np.array(reply["durations"], np.float64)
    if seconds.shape != (source_count, destination_count) or np.isinf(seconds).any():
        raise ValueError("not the table that was asked for")
    block = np.zeros((2, source_count + 1, destination_count + 1))
    block[0, :-1, :-1] = seconds
    block[1, :-1, :-1] = np.array(reply.get("distances"), np.float64)
    for side, metres in (("sources", block[0, :-1, -1]), ("destinations", block[0, -1, :-1])):
        if reply.get(side):
            metres[:] = [point.get("distance", 0) for point in reply[side]]
    block[np.isnan(block)] = NEVER
    return block.clip(0, NEVER).round()

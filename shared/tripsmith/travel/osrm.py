"""Road times from the table service of the operator's OSRM servers."""

import hashlib
import logging
import threading
import time
from collections.abc import Callable, Mapping
from concurrent.futures import FIRST_EXCEPTION, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from itertools import product
from typing import Any, Protocol, Self

import numpy as np
from numpy.typing import NDArray

from tripsmith.environment import osrm_urls
from tripsmith.model.problem import NEVER
from tripsmith.travel.estimate import Floats

FURTHEST_SNAP_METRES = 1_000
"""OSRM moves a point to the nearest road however far that is, and says so only in passing."""

_PROFILES = {"car": "driving", "bicycle": "cycling", "foot": "walking"}
_BLOCK_POINTS = 100
"""A server takes 100 sources by 100 destinations unless it is told otherwise."""
_PARALLEL_REQUESTS = 4
_POLL_SECONDS = 0.05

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


class _UnavailableError(Exception):
    pass


class _TooBigError(Exception):
    pass


@dataclass(frozen=True)
class Roads:
    urls: Mapping[str, str]
    """A server for each travel mode: its data, not the URL's profile, decides how it travels."""
    cache: Cache | None = None
    timeout_seconds: float = 10
    retry_delays_seconds: tuple[float, ...] = (0.2, 0.6)
    patience_seconds: float = 60
    """For a whole table."""

    @classmethod
    def from_environment(cls, cache: Cache | None = None) -> Self | None:
        urls = osrm_urls()
        return cls(urls, cache) if urls else None

    def serves(self, mode: str) -> bool:
        return mode in self.urls

    def table(
        self,
        mode: str,
        points: Floats,
        wanted: NDArray[np.bool_],
        give_up: Callable[[], bool] | None = None,
    ) -> RoadTable:
        """At least the `wanted` legs, or as many as arrive before a failure or `give_up()`."""
        nodes = np.flatnonzero(wanted.any(axis=0) | wanted.any(axis=1))
        # Sorted and without repeats, so that the order of a request does not defeat the cache.
        spots, spot_of = np.unique(points[nodes].round(6), axis=0, return_inverse=True)
        seconds, snap_metres = np.full((len(spots),) * 2, np.nan), np.zeros(len(spots))
        wanted = wanted[np.ix_(nodes, nodes)]
        cuts = [slice(at, at + _BLOCK_POINTS) for at in range(0, len(spots), _BLOCK_POINTS)]
        block_of = spot_of // _BLOCK_POINTS
        server = _Server(self, mode)
        pool = ThreadPoolExecutor(_PARALLEL_REQUESTS)
        blocks = {
            pool.submit(server.block, spots[cuts[i]], spots[cuts[j]]): (cuts[i], cuts[j])
            for i, j in product(range(len(cuts)), repeat=2)
            if wanted[block_of == i][:, block_of == j].any()
        }
        try:
            failure = self._wait_for(set(blocks), give_up)
        finally:
            server.abandoned.set()
            pool.shutdown(wait=False, cancel_futures=True)
        for future, (rows, columns) in blocks.items():
            if future.done() and not future.cancelled() and future.exception() is None:
                block = future.result()
                seconds[rows, columns] = block[:-1, :-1]
                snap_metres[rows], snap_metres[columns] = block[:-1, -1], block[-1, :-1]
        is_off_road = snap_metres > FURTHEST_SNAP_METRES
        seconds[is_off_road] = seconds[:, is_off_road] = np.nan
        by_node = np.full((len(points),) * 2, np.nan)
        by_node[np.ix_(nodes, nodes)] = seconds[np.ix_(spot_of, spot_of)]
        return RoadTable(by_node, nodes[is_off_road[spot_of]].tolist(), failure)

    def _wait_for(
        self, pending: set[Future[Floats]], give_up: Callable[[], bool] | None
    ) -> str | None:
        deadline = time.monotonic() + self.patience_seconds
        while pending:
            done, pending = wait(pending, _POLL_SECONDS, FIRST_EXCEPTION)
            for future in done:
                try:
                    future.result()
                except _UnavailableError as error:
                    _log.warning("The road server %s", error)
                    return str(error)
            if pending and (time.monotonic() > deadline or (give_up and give_up())):
                return "did not answer in time"
        return None


class _Server:
    """A block is [source, destination] seconds, plus a last column and row of snap distances."""

    def __init__(self, roads: Roads, mode: str) -> None:
        self._roads = roads
        self._url = f"{roads.urls[mode].rstrip('/')}/table/v1/{_PROFILES[mode]}/"
        self.abandoned = threading.Event()

    def block(self, sources: Floats, destinations: Floats) -> Floats:
        asked = [self._url.encode(), sources.tobytes(), destinations.tobytes()]
        key = hashlib.sha256(b"|".join(asked)).hexdigest()
        shape = (len(sources) + 1, len(destinations) + 1)
        stored = self._use_cache(lambda cache: cache.get(key))
        if stored and len(stored) == 4 * shape[0] * shape[1]:
            return np.frombuffer(stored, "<i4").reshape(shape).astype(np.float64)
        block = self._in_parts(sources, destinations)
        self._use_cache(lambda cache: cache.set(key, block.astype("<i4").tobytes()))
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
        except _TooBigError:
            if len(sources) == len(destinations) == 1:
                raise _UnavailableError("refuses even the smallest table") from None
        if len(sources) >= len(destinations):
            top, bottom = (
                self._in_parts(half, destinations) for half in np.array_split(sources, 2)
            )
            return np.vstack([top[:-1], bottom])
        left, right = (self._in_parts(sources, half) for half in np.array_split(destinations, 2))
        return np.hstack([left[:, :-1], right])

    def _with_retries(self, sources: Floats, destinations: Floats) -> Floats:
        for delay_seconds in self._roads.retry_delays_seconds:
            try:
                return self._ask(sources, destinations)
            except _UnavailableError:
                if self.abandoned.wait(delay_seconds):
                    raise
        return self._ask(sources, destinations)

    def _ask(self, sources: Floats, destinations: Floats) -> Floats:
        import requests  # Slow to import, and most trips never get here.

        if self.abandoned.is_set():
            raise _UnavailableError("was not waited for")
        try:
            with requests.Session() as session:
                session.trust_env = False
                reply = session.get(
                    self._url + _query(sources, destinations),
                    timeout=self._roads.timeout_seconds,
                    allow_redirects=False,
                )
        except requests.Timeout:
            raise _UnavailableError("did not answer in time") from None
        except requests.RequestException:
            raise _UnavailableError("could not be reached") from None
        if reply.status_code == 414 or (reply.status_code == 400 and b"TooBig" in reply.content):
            raise _TooBigError
        if reply.status_code != 200:
            raise _UnavailableError(f"answered with status {reply.status_code}")
        try:
            return _read_block(reply.json(), len(sources), len(destinations))
        except (ValueError, TypeError, LookupError, AttributeError, OverflowError):
            raise _UnavailableError("did not answer with a table") from None


def _query(sources: Floats, destinations: Floats) -> str:
    """Longitude first, never with an exponent, and never a single point: OSRM refuses those."""
    is_square = len(sources) > 1 and np.array_equal(sources, destinations)
    points = sources if is_square else np.vstack([sources, destinations])
    path = ";".join(f"{lon:.6f},{lat:.6f}" for lat, lon in points.tolist())
    if is_square:
        return path
    indexes = [str(index) for index in range(len(points))]
    first, rest = indexes[: len(sources)], indexes[len(sources) :]
    return f"{path}?sources={';'.join(first)}&destinations={';'.join(rest)}"


def _read_block(reply: Any, source_count: int, destination_count: int) -> Floats:
    seconds = np.array(reply["durations"], np.float64)
    if seconds.shape != (source_count, destination_count) or np.isinf(seconds).any():
        raise ValueError("not the table that was asked for")
    block = np.zeros((source_count + 1, destination_count + 1))
    block[:-1, :-1] = seconds
    for side, metres in (("sources", block[:-1, -1]), ("destinations", block[-1, :-1])):
        if reply.get(side):
            metres[:] = [point.get("distance", 0) for point in reply[side]]
    block[np.isnan(block)] = NEVER
    return block.clip(0, NEVER).round()

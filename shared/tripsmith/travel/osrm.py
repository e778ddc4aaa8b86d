"""Road times from the table service of the operator's OSRM servers."""

import hashlib
import logging
import math
from collections.abc import Mapping
from concurrent.futures import FIRST_EXCEPTION, Future, ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import dataclass
from itertools import product
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from tripsmith.deadline import NO_DEADLINE, Deadline
from tripsmith.environment import osrm_urls, setting, variable_name
from tripsmith.model.problem import NEVER
from tripsmith.model.stops import LegEnd
from tripsmith.travel.estimate import Floats, Spot
from tripsmith.travel.osrm_client import (
    FURTHEST_SNAP_METRES,
    OFF_ROAD,
    Cache,
    Client,
    UnavailableError,
)

_RATE_SETTING = "osrm_requests_per_second"
_BLOCK_POINTS = 100
"""A server takes 100 sources by 100 destinations unless it is told otherwise."""
_PARALLEL_REQUESTS = 4
_POLL_SECONDS = 0.05
_LEAST_PATIENCE_SECONDS = 0.8

_log = logging.getLogger(__name__)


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
    """To each server. The cache makes this one limit for all processes."""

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
        cells = np.full((2, len(spots), len(spots)), np.nan)
        wanted = wanted[np.ix_(nodes, nodes)]
        cuts = [slice(at, at + _BLOCK_POINTS) for at in range(0, len(spots), _BLOCK_POINTS)]
        block_of = spot_of // _BLOCK_POINTS
        patience = self.patience(deadline)
        spacing = 1 / (self.requests_per_second or math.inf)
        client = Client(self.urls[mode], mode, patience, spacing, self.cache)
        pool = ThreadPoolExecutor(_PARALLEL_REQUESTS)
        blocks = {
            pool.submit(self._block, client, spots[cuts[i]], spots[cuts[j]]): (cuts[i], cuts[j])
            for i, j in product(range(len(cuts)), repeat=2)
            if wanted[block_of == i][:, block_of == j].any()
        }
        try:
            failure = failure_of(set(blocks), patience)
        finally:
            client.abandoned.set()
            pool.shutdown(wait=False, cancel_futures=True)
        for future, (rows, columns) in blocks.items():
            if future.done() and not future.cancelled() and future.exception() is None:
                cells[:, rows, columns] = future.result()
        is_off_road = (cells[0] == OFF_ROAD).any(axis=1) | (cells[1] == OFF_ROAD).any(axis=0)
        cells[:, is_off_road] = cells[:, :, is_off_road] = np.nan
        cells[1, cells[1] == NEVER] = np.nan
        seconds, meters = by_node = np.full((2, len(points), len(points)), np.nan)
        by_node[:, nodes[:, None], nodes] = cells[:, spot_of[:, None], spot_of]
        return RoadTable(seconds, nodes[is_off_road[spot_of]].tolist(), failure, meters)

    def _block(self, client: Client, sources: Floats, ends: Floats) -> NDArray[np.int32]:
        asked = b"|".join([client.url.encode(), sources.tobytes(), ends.tobytes()])
        key, shape = hashlib.sha256(asked).hexdigest(), (2, len(sources), len(ends))
        with suppress(Exception):
            if self.cache is not None and (stored := self.cache.get(key)):
                return np.frombuffer(stored, "<i4").reshape(shape)
        cells = client.table(sources, ends, self.timeout_seconds, self.retry_delays_seconds)
        block = cells.astype("<i4")
        try:
            if self.cache is not None:
                self.cache.set(key, block.tobytes())
        except Exception as error:
            _log.warning("The cache of road times failed: %s", type(error).__name__)
        return block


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
    if not (text := setting(_RATE_SETTING)):
        return None
    with suppress(ValueError):
        if 0 < float(text) < math.inf:
            return float(text)
    _log.warning("%s must be a number above 0, so 1 is used", variable_name(_RATE_SETTING))
    return 1

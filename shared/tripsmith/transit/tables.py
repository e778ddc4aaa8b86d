"""The leg tables that the search plans on: for each day's service, cautious times from samples."""

import hashlib
from collections import Counter
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tripsmith.deadline import NO_DEADLINE, Deadline
from tripsmith.itinerary.timer import LONG_WALK_SECONDS
from tripsmith.limits import MAX_LEG_TABLES
from tripsmith.model.legs import UNKNOWN_METERS, Legs, LegTable
from tripsmith.model.problem import NEVER
from tripsmith.transit.raptor import Ints
from tripsmith.transit.service_day import ints
from tripsmith.transit.ways import Ways
from tripsmith.travel.estimate import coordinates, estimate_seconds, straight_km

CAUTION = 0.75
"""The share of departures for which a leg takes no longer than the table says."""
MAX_SAMPLES = 10
MIN_SAMPLES = 4
SAMPLING_WORK = 6_000_000
"""Searches times the calls of the routes that they scan. Past it, tables have fewer samples."""
GAP_SECONDS = 90 * 60
"""A departure that takes this much longer than the quickest falls in a gap of the service."""
USUAL_WALK_METERS = 600
"""To and from the stops of a ride that is only estimated."""

_GOLDEN_RATIO = (5**0.5 - 1) / 2


def estimated_table(ways: Ways) -> LegTable:
    """Rides guessed from their distance, at no cost of routing."""
    table = ways.unridden.copy()
    rides = estimate_seconds(straight_km(coordinates(ways.trip.nodes)), "transit")
    rides += ways.trip.extra_seconds
    is_ridden = (rides < ways.longest_rides) & np.outer(ways.is_served, ways.is_served)
    _put_rides(table, is_ridden, rides[is_ridden], USUAL_WALK_METERS)
    return table


def sampled_tables(ways: Ways, deadline: Deadline = NO_DEADLINE) -> tuple[Legs, Legs]:
    """Cautious times, and the best of their samples. Past the `deadline` the rest are estimated."""
    models, table_of_day = _day_types(ways)
    pairs = []
    for table, model in enumerate(models):
        days = [day for day, own in zip(ways.days, table_of_day, strict=True) if own == table]
        first, last = min(day.start for day in days), max(day.end for day in days)
        calls = len(ways.service_day(model).schedule.boarding_route)
        work = len(models) * len(ways.trip.nodes) * max(calls, 1)
        count = min(max(SAMPLING_WORK // work, MIN_SAMPLES), MAX_SAMPLES)
        pairs.append(_sampled(ways, model, _departures(first, last, count), deadline))
    cautious, quickest = zip(*pairs, strict=True)
    return Legs(cautious, table_of_day), Legs(quickest, table_of_day)


def _day_types(ways: Ways) -> tuple[list[int], tuple[int, ...]]:
    """A day for each table, and each day's table. The rarest services borrow the most alike."""
    runs = []
    for day in range(len(ways.days)):
        service = ways.service_day(day)
        patterns = ways.service.network.trips["pattern"][service.trips].astype(np.int64)
        starts = service.schedule.trip_start
        is_by_day = starts <= max(each.end for each in ways.days)
        # By what runs when, since many feeds give each date's trips ids of their own.
        runs.append(np.unique((patterns << 32)[is_by_day] + starts[is_by_day]))
    keys = [hashlib.sha256(each.tobytes()).digest() for each in runs]
    models = sorted(keys.index(key) for key, _ in Counter(keys).most_common(MAX_LEG_TABLES))

    def table_of(day: int) -> int:
        if (first := keys.index(keys[day])) in models:
            return models.index(first)
        return int(np.argmin([len(np.setxor1d(runs[day], runs[model])) for model in models]))

    return models, tuple(map(table_of, range(len(runs))))


def _departures(first: int, last: int, count: int) -> list[int]:
    """One in each equal part of the day, at uneven steps so that none keeps time with a bus."""
    return [
        first + round((k + k * _GOLDEN_RATIO % 1) * (last - first) / count) for k in range(count)
    ]


def _sampled(
    ways: Ways, day: int, departures: list[int], deadline: Deadline
) -> tuple[LegTable, LegTable]:
    router, count = ways.router(day), len(ways.trip.nodes)
    targets = router.targets(np.arange(count))
    cautious, quickest = ways.unridden.copy(), ways.unridden.copy()
    seconds, meters = np.empty((2, len(departures), count), np.int32)
    # The days' ends come last among the nodes, and matter most.
    origins = np.flatnonzero(ways.longest_rides.any(axis=1))[::-1]
    for done, here in enumerate(origins.tolist()):
        if deadline.has_passed():
            for name, cells in list(vars(estimated_table(ways)).items())[:4]:
                rest = origins[done:]
                vars(cautious)[name][rest] = vars(quickest)[name][rest] = cells[rest]
            break
        sources = router.sources(here)
        for sample, depart in enumerate(departures):
            targets.deadline[:] = ways.deadlines(ways.longest_rides[here], depart)
            router.search(sources, targets, depart + ways.trip.extra_seconds)
            seconds[sample] = np.where(targets.arrive < NEVER, targets.arrive - depart, NEVER)
            meters[sample] = targets.meters
        _put_row(cautious, here, seconds, meters, CAUTION)
        _put_row(quickest, here, seconds, meters, 0)
    return cautious, quickest


def _put_row(table: LegTable, here: int, rides: Ints, ride_walks: Ints, share: float) -> None:
    """Put in the quantile of the [sample, to] rides. The row holds the legs without a ride."""
    walk, is_ride = table.seconds[here], rides < NEVER
    seconds = np.where(is_ride, rides, walk)
    counts = np.where(is_ride, rides <= rides.min(axis=0) + GAP_SECONDS, walk <= LONG_WALK_SECONDS)
    rank = np.ceil(share * counts.sum(axis=0) - 1).clip(0).astype(np.intp)

    def quantile(samples: Ints) -> Ints:
        return ints(np.sort(np.where(counts, samples, NEVER), axis=0)[rank, np.arange(len(rank))])

    planned = quantile(seconds)
    walked = quantile(np.where(is_ride, ride_walks, table.walk_meters[here]))
    is_ridden = planned < walk
    _put_rides(table, (here, is_ridden), planned[is_ridden], walked[is_ridden])


def _put_rides(table: LegTable, cells: Any, seconds: ArrayLike, walk_meters: ArrayLike) -> None:
    table.seconds[cells], table.walk_meters[cells] = seconds, walk_meters
    table.meters[cells], table.is_walked[cells] = UNKNOWN_METERS, False

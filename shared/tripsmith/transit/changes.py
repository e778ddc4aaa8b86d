"""Where a traveller can change vehicles, and how long that takes."""

from collections.abc import Sequence

import numpy as np

from tripsmith.model.problem import NEVER
from tripsmith.regions.streets import Streets
from tripsmith.transit.network import CHANGE, Records, points_of, ranges, records
from tripsmith.transit.transfer_rules import Kind, Rule
from tripsmith.transit.walks import (
    PointIndex,
    estimated_walks,
    straight_walks,
    walks_between,
)

CHANGE_RADIUS_METERS = 400
MAX_CHANGE_WALK_METERS = 800
MAX_STATION_STOPS = 500
BOARDING_SECONDS = 60
"""A traveller is at the stop this long before the vehicle leaves."""
MIN_CHANGE_SECONDS = 120


def find_changes(stops: Records, rules: Sequence[Rule], footways: Streets) -> Records:
    """Between neighbours, within a station, and wherever a rule names two stops."""
    points, count = points_of(stops), len(stops)
    index = PointIndex(points)
    near = np.concatenate(
        [n * count + index.near(spot, CHANGE_RADIUS_METERS)[0] for n, spot in enumerate(points)]
    )
    ruled = np.array([rule.from_stop * count + rule.to_stop for rule in rules], np.int64)
    in_station = _within_stations(stops)
    keys = np.unique(np.concatenate([near, ruled, in_station]))
    here, there = np.divmod(keys, count)

    # The map seldom has a station's passages, and may lead the long way round its tracks.
    seconds, meters = estimated_walks(points[here], points[there])
    is_linked = np.isin(keys, in_station) | np.isin(keys, ruled)
    asked = np.flatnonzero(np.isin(keys, near) & (meters > 0))
    street = walks_between(footways, points, here[asked], there[asked])
    is_taken = ~is_linked[asked] | (street.seconds < seconds[asked])
    is_taken |= ~np.isin(keys[asked], in_station) & (street.meters <= MAX_CHANGE_WALK_METERS)
    seconds[asked[is_taken]] = street.seconds[is_taken]
    meters[asked[is_taken]] = street.meters[is_taken]

    changes = records(
        CHANGE,
        from_stop=here,
        to_stop=there,
        seconds=np.maximum(seconds + BOARDING_SECONDS, MIN_CHANGE_SECONDS),
        walk_seconds=seconds,
        walk_meters=meters,
    )
    least_seconds = straight_walks(points[here], points[there]).seconds
    _apply(rules, np.searchsorted(keys, ruled).tolist(), changes, least_seconds)
    is_possible = (changes["seconds"] < NEVER) & (is_linked | (meters <= MAX_CHANGE_WALK_METERS))
    is_sealed = (stops["is_sealed"][here] | stops["is_sealed"][there]) > changes["stays_on_board"]
    return np.asarray(changes[is_possible & ~is_sealed])


def _within_stations(stops: Records) -> Records:
    members = np.flatnonzero(stops["station"] >= 0)
    members = members[np.argsort(stops["station"][members], kind="stable")]
    _, firsts, sizes = np.unique(stops["station"][members], return_index=True, return_counts=True)
    counts = np.repeat(sizes * (sizes <= MAX_STATION_STOPS), sizes)
    others = members[ranges(np.repeat(firsts, sizes), counts)]
    return np.asarray(np.repeat(members, counts) * len(stops) + others)


def _apply(
    rules: Sequence[Rule], rows: list[int], changes: Records, least_seconds: Records
) -> None:
    """The operator's word holds, unless even a straight line takes longer."""
    seconds, usual_seconds = changes["seconds"], changes["seconds"].copy()
    for rule, row in zip(rules, rows, strict=True):
        said = max(rule.min_seconds, least_seconds[row])
        if rule.kind == Kind.PATHWAY:
            changes["walk_seconds"][row] = said
            usual_seconds[row] = max(said + BOARDING_SECONDS, MIN_CHANGE_SECONDS)
        needed = {
            Kind.PATHWAY: usual_seconds[row],
            Kind.RECOMMENDED: max(said, usual_seconds[row]),
            Kind.TIMED: said,
            Kind.MINIMUM_TIME: said,
            Kind.FORBIDDEN: NEVER,
            Kind.IN_SEAT: 0,
        }[rule.kind]
        seconds[row] = max(needed, seconds[row]) if rule.only_harder else needed
        changes["stays_on_board"][row] = rule.kind == Kind.IN_SEAT
    changes["walk_seconds"] = np.minimum(changes["walk_seconds"], seconds)
    changes["walk_meters"] *= 1 - changes["stays_on_board"]

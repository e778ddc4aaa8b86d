"""Each leg's time, from the first source that has it: known, then roads, then an estimate.

A table is made in steps: `_known`, `_fill_in`, `_walks`, `_vary`, `_finish`.
"""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from tripsmith.deadline import NO_DEADLINE, Deadline
from tripsmith.model.legs import CONSTANT, UNKNOWN_METERS, ByTime, Legs, LegTable
from tripsmith.model.pace import TAXI_WALK_MINUTES
from tripsmith.model.problem import NEVER
from tripsmith.model.trip import Notice, Trip, road_mode
from tripsmith.travel.estimate import (
    WALKING_KM_PER_HOUR,
    Floats,
    coordinates,
    estimate_meters,
    estimate_seconds,
    straight_km,
)
from tripsmith.travel.fixed import exits_of, join_fixed
from tripsmith.travel.known import UNKNOWN, missing_legs, usable_legs
from tripsmith.travel.osrm import Roads, RoadTable
from tripsmith.travel.parking import WALKS_ACROSS, add_walks, is_parked, park

_BRISKEST_KM_PER_HOUR = 6
_CUT_OFF = "no street joins it to the rest, as on an island with no bridge or ferry."
_LEAST_RIDE_SECONDS = {"car": 10 * 60, "taxi": TAXI_WALK_MINUTES * 60}


def trip_legs(
    trip: Trip, roads: Roads | None, deadline: Deadline = NO_DEADLINE
) -> tuple[Legs, list[Notice]]:
    """The trip's legs, and warnings about those that are guesses."""
    table, km = _known(trip), straight_km(coordinates(trip.nodes))
    notices = _fill_in(table, trip, km, roads, deadline)
    parking = None
    if trip.walk_under_seconds and trip.travel_mode != "foot":
        walks, walk_notices = _walks(table, trip, km, roads, deadline)
        notices += [each for each in walk_notices if each not in notices]
        is_walked = (walks[0] <= trip.walk_under_seconds) & usable_legs(trip)
        if is_parked(trip):
            parking = park(table, trip, walks, roads, deadline)
            places = [
                replace(each, exit=None) if n in parking.returns else each
                for n, each in enumerate(trip.places)
            ]
            trip = replace(trip, places=places)
            is_walked = (parking.anchors[:, None] == parking.anchors) & usable_legs(trip)
        _put(table.seconds, walks[0], is_walked)
        _put(table.meters, walks[1], is_walked)
        table.is_walked[is_walked] = True
    table = replace(table, by_time=_vary(table, trip), parking=parking)
    _finish(table, trip)
    if parking:
        add_walks(table, parking)
    join_fixed(table, trip)
    return Legs((table,), (0,) * len(trip.days)), notices


def least_travel_seconds(trip: Trip, roads: Roads | None) -> Legs:
    """Times and walks that the real ones cannot be below, found without asking the road server."""
    legs, _ = trip_legs(trip, None)
    (table,) = legs.tables
    if trip.travel_mode == "transit" or (roads and roads.serves(road_mode(trip.travel_mode))):
        missing = missing_legs(trip)
        table.seconds[missing] = table.walk_meters[missing] = 0
    if roads and roads.serves("foot") and trip.walk_under_seconds and trip.travel_mode != "foot":
        near = _may_be_walked(trip, straight_km(coordinates(trip.nodes)))
        table.seconds[near] = table.walk_meters[near] = 0
    if roads and table.parking and (roads.serves("foot") or roads.serves(trip.travel_mode)):
        may_differ = usable_legs(trip)  # The streets may make other groups.
        may_differ[np.ix_(trip.matrix_nodes, trip.matrix_nodes)] = False
        table.seconds[may_differ] = table.walk_meters[may_differ] = 0
    join_fixed(table, trip)
    return replace(legs, tables=(replace(table, by_time=None),))


def _known(trip: Trip) -> LegTable:
    """With the legs of the request and the catalog, and `NEVER` for the rest."""
    shape = (len(trip.places) + len(trip.ends),) * 2
    table = LegTable(
        seconds=np.full(shape, NEVER, np.int32),
        walk_meters=np.zeros(shape, np.int32),
        meters=np.full(shape, UNKNOWN_METERS, np.int32),
        is_walked=np.full(shape, trip.travel_mode == "foot"),
    )
    if trip.known_seconds is not None:
        np.copyto(table.seconds, trip.known_seconds, where=trip.known_seconds != UNKNOWN)
    np.fill_diagonal(table.seconds, 0)
    np.fill_diagonal(table.meters, 0)
    return table


def _fill_in(
    table: LegTable, trip: Trip, km: Floats, roads: Roads | None, deadline: Deadline
) -> list[Notice]:
    missing, mode, notices = missing_legs(trip), road_mode(trip.travel_mode), list[Notice]()
    if not missing.any():
        return notices
    if is_parked(trip) and trip.known_seconds is None:
        missing = ~np.eye(len(km), dtype=np.bool_)  # Any two may be where the vehicle is left.
    elif is_parked(trip) and trip.known_seconds is not None:
        begun = list(exits_of(trip))
        missing[begun] = (trip.known_seconds[begun] == UNKNOWN) & (km[begun] > 0)
    estimates = estimate_seconds(km, trip.travel_mode)
    _put(table.meters, estimate_meters(km), missing)
    _put(table.seconds, estimates, missing)
    if roads and roads.serves(mode):
        missing[list(trip.unrouted)] = missing[:, list(trip.unrouted)] = False
        by_road = roads.table(mode, coordinates(trip.nodes), missing, deadline)
        notices += _failure_notices(by_road)
        notices += street_notices(trip, by_road.off_road, by_road.off_road_remark, by_road.cut_off)
        found = missing & ~np.isnan(by_road.seconds)
        # Two points that snap to one spot on the road are still a walk apart.
        _put(table.seconds, np.where(by_road.seconds == 0, estimates, by_road.seconds), found)
        _put(table.meters, by_road.meters, found & (by_road.meters > 0))
        missing &= ~found
    if missing.any():
        which = "Travel" if missing[usable_legs(trip)].all() else "Some travel"
        message = f"{which} times are estimated from straight-line distances, and may be well off."
        notices.append(Notice("estimated_travel_times", message))
    return notices


def _walks(
    table: LegTable, trip: Trip, km: Floats, roads: Roads | None, deadline: Deadline
) -> tuple[Floats, list[Notice]]:
    """[seconds or meters, from node, to node]. A leg that is too far takes forever.

    Where there is no way to ride, only the streets can tell that there is one on foot.
    """
    may_be_short, notices = _may_be_walked(trip, km), []
    on_foot, meters = walks = np.full((2, *km.shape), np.inf)
    near = np.nonzero(may_be_short)
    on_foot[near], meters[near] = estimate_seconds(km[near], "foot"), estimate_meters(km[near])
    on_foot[(table.seconds >= NEVER) & usable_legs(trip)] = np.inf
    if roads and roads.serves("foot") and may_be_short.any():
        by_street = roads.table("foot", coordinates(trip.nodes), may_be_short, deadline)
        notices = _failure_notices(by_street)
        found = by_street.seconds > 0
        on_foot[found] = by_street.seconds[found]
        np.copyto(meters, by_street.meters, where=found & ~np.isnan(by_street.meters))
    on_foot[~may_be_short] = np.inf
    np.fill_diagonal(on_foot, 0)
    np.fill_diagonal(meters, 0)
    return walks, notices


def _may_be_walked(trip: Trip, km: Floats) -> NDArray[np.bool_]:
    """The legs that are short enough in a straight line, but for the request's own matrix."""
    seconds, own = km / _BRISKEST_KM_PER_HOUR * 3600, list(trip.matrix_nodes)
    seconds[list(trip.unrouted)] = seconds[:, list(trip.unrouted)] = np.inf
    if is_parked(trip):
        seconds[own] = seconds[:, own] = np.inf
        np.fill_diagonal(seconds, np.inf)
        return np.asarray(seconds <= WALKS_ACROSS * trip.walk_under_seconds)
    seconds[np.ix_(own, own)] = np.inf
    return np.asarray((seconds <= trip.walk_under_seconds) & usable_legs(trip))


def _vary(table: LegTable, trip: Trip) -> ByTime | None:
    """What depends on the time of day. The table is left with each leg at its quickest."""
    if known := trip.known_by_time:
        is_ride = known.seconds.any(axis=1) & (trip.travel_mode != "foot")
        rows = np.where(missing_legs(trip), CONSTANT, known.rows)
        return replace(known, rows=rows, fixed=known.fixed + trip.extra_seconds * is_ride)
    if not trip.traffic or road_mode(trip.travel_mode) != "car":
        return None
    times, factors = np.array(list(trip.traffic)), np.array(list(trip.traffic.values()))
    is_driven = (table.seconds > 0) & (table.seconds < NEVER) & ~table.is_walked
    seconds = table.seconds.reshape(-1, 1).copy()
    rows = np.where(is_driven, np.arange(len(seconds)).reshape(is_driven.shape), CONSTANT)
    _put(table.seconds, np.ceil(table.seconds * factors.min() - 1e-6).clip(max=NEVER), is_driven)
    return ByTime(times, factors, rows, np.full(len(seconds), trip.extra_seconds), seconds)


def _finish(table: LegTable, trip: Trip) -> None:
    """Add the extra time to each ride, allow for parking, and count each walk's length."""
    is_travelled = (table.seconds > 0) & (table.seconds < NEVER)
    if trip.extra_seconds:
        table.seconds[is_travelled & ~table.is_walked] += trip.extra_seconds
    if trip.pace and trip.travel_mode in _LEAST_RIDE_SECONDS:
        # Were a drive quicker than a shorter walk, the search would keep neighbours apart.
        least = min(trip.walk_under_seconds, _LEAST_RIDE_SECONDS[trip.travel_mode])
        is_drive = is_travelled & ~table.is_walked & missing_legs(trip)
        np.maximum(table.seconds, least, out=table.seconds, where=is_drive)
    is_walk = is_travelled & table.is_walked
    np.copyto(table.walk_meters, table.meters, where=is_walk)
    only_timed = is_walk & (table.meters == UNKNOWN_METERS)
    table.walk_meters[only_timed] = np.rint(table.seconds[only_timed] * WALKING_KM_PER_HOUR / 3.6)


def _put(target: NDArray[np.int32], values: Floats, where: NDArray[np.bool_]) -> None:
    np.copyto(target, values, "unsafe", where)


def street_notices(
    trip: Trip, off_road: Iterable[int], remark: str, cut_off: Iterable[int]
) -> list[Notice]:
    ends, notices = {end.id: end for end in trip.ends}, []
    nodes = [*(ends[each.id] if each.is_fixed else each for each in trip.places), *trip.ends]
    for some, code, text in ((off_road, "far_from_road", remark), (cut_off, "cut_off", _CUT_OFF)):
        if named := [nodes[node] for node in some]:
            notices.append(Notice.about(named, code, text))
    return notices


def _failure_notices(by_road: RoadTable) -> list[Notice]:
    if not by_road.failure:
        return []
    message = f"The road server {by_road.failure}, so estimates stand in for its times."
    return [Notice("roads_unavailable", f"{message} {by_road.advice}".rstrip())]

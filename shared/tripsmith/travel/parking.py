"""A car or a bicycle that stays where it was left.

Neighbours form a group with one spot for the vehicle. Inside a group all is walked, and a leg
between two is the walk to the vehicle, the drive, and the walk on. So a search needs no state.
After a visit that ends outside its group, the traveller first goes back to where it began.
"""

from collections.abc import Iterator

import numpy as np
from msgspec.structs import replace
from numpy.typing import NDArray

from tripsmith.deadline import Deadline
from tripsmith.model.legs import UNKNOWN_METERS, LegTable, Parking
from tripsmith.model.pace import TAXI_WALK_MINUTES
from tripsmith.model.problem import NEVER
from tripsmith.model.stops import Leg, LegEnd
from tripsmith.model.trip import Trip, road_mode
from tripsmith.shapes import Clock, shaped
from tripsmith.travel.estimate import (
    Floats,
    coordinates,
    distance_km,
    estimate_meters,
    estimate_seconds,
)
from tripsmith.travel.fixed import exits_of
from tripsmith.travel.osrm import Roads

WALKS_ACROSS = 3
"""A group is at most this many short walks wide."""
_CAR_PARK_KM = 0.5


def is_parked(trip: Trip) -> bool:
    return bool(trip.pace and trip.walk_under_seconds) and trip.travel_mode in ("car", "bicycle")


def park(
    table: LegTable, trip: Trip, walks: Floats, roads: Roads | None, deadline: Deadline
) -> Parking:
    """Make each ride go from spot to spot. `walks` are [seconds or meters, from node, to node]."""
    nodes, ends = trip.nodes, [node for day in trip.days for node in trip.origins_of(day)]
    anchors = _anchors(np.maximum(walks[0], walks[0].T), trip.walk_under_seconds, ends)
    to_spot = walks[:, np.arange(len(nodes)), anchors]
    spots = {anchor: shaped(LegEnd, nodes[anchor]) for anchor in set(anchors.tolist())}
    if roads and trip.travel_mode == "car":
        spots |= _use_car_parks(table, trip, anchors, to_spot, roads, deadline)
    between = np.ix_(anchors, anchors)
    is_driven = (anchors[:, None] != anchors) & (table.seconds[between] < NEVER)
    for cells in (table.seconds, table.meters):
        np.copyto(cells, cells[between], where=is_driven)
    left = {node: end for node, end in exits_of(trip).items() if anchors[node] != anchors[end]}
    returns = {
        node: _way_back(trip, end, node, roads, deadline)
        for node, end in left.items()
        if not trip.places[node].ride and nodes[node].spot and nodes[end].spot
    }
    seconds, meters = to_spot.astype(np.int32)
    return Parking(anchors, spots, seconds, meters, returns)


def _way_back(trip: Trip, here: int, there: int, roads: Roads | None, deadline: Deadline) -> Leg:
    """On foot, unless that is far and a taxi is quicker."""
    ends, ways = [trip.nodes[here], trip.nodes[there]], []
    points = coordinates(ends)
    for mode, wait in (("foot", 0), ("taxi", TAXI_WALK_MINUTES * 60)):
        km = distance_km(*points)
        seconds, meters = estimate_seconds(km, mode), estimate_meters(km)
        if roads and roads.serves(road_mode(mode)):
            table = roads.table(road_mode(mode), points, ~np.eye(2, dtype=np.bool_), deadline)
            if table.seconds[0, 1] > 0:
                seconds, meters = table.seconds[0, 1], np.nan_to_num(table.meters[0, 1])
        ways.append((int(min(float(seconds) + wait, NEVER)), mode, int(meters)))
    arrive, mode, length = min(ways)
    origin, to = (shaped(LegEnd, each) for each in ends)
    return Leg(
        mode=mode, origin=origin, to=to, depart=Clock(0), arrive=Clock(arrive), meters=length
    )


def add_walks(table: LegTable, parking: Parking) -> None:
    """Traffic and the extra time of a ride do not touch them."""
    is_driven = ~table.is_walked & (table.seconds > 0) & (table.seconds < NEVER)
    seconds, meters = (
        np.add.outer(each, each) * is_driven for each in (parking.seconds, parking.meters)
    )
    table.walk_meters[:] += meters
    for node, back in parking.returns.items():
        is_onward = (table.seconds[node] < NEVER) & (np.arange(len(seconds)) != node)
        seconds[node] += back.arrive * is_onward
        meters[node] += back.meters * is_onward
        table.walk_meters[node] += back.meters * is_onward * (back.mode == "foot")
    np.minimum(table.seconds + seconds, NEVER, out=table.seconds)
    table.meters[:] += meters * (table.meters != UNKNOWN_METERS)
    if table.by_time:
        varies = (table.by_time.rows >= 0) & (seconds > 0)
        table.by_time.fixed[table.by_time.rows[varies]] += seconds[varies]


def parts(parking: Parking, here: int, start: int, there: int, whole: Leg) -> list[Leg]:
    """Of the `whole` way from the visit `here`, which ends at `start`."""
    if not (back := parking.returns.get(here)):
        return _drive(parking, start, there, whole)
    back = replace(back, depart=whole.depart, arrive=Clock(whole.depart + back.arrive))
    rest = replace(
        whole, origin=back.to, depart=back.arrive, meters=max(whole.meters - back.meters, 0)
    )
    return [back, *_drive(parking, here, there, rest)]


def _drive(parking: Parking, here: int, there: int, whole: Leg) -> list[Leg]:
    if whole.mode == "foot":
        return [whole]
    left, reached = (parking.spots[parking.anchors.item(node)] for node in (here, there))
    out, back = parking.meters[[here, there]].tolist()
    leaves = Clock(whole.depart + parking.seconds.item(here))
    parks = Clock(whole.arrive - parking.seconds.item(there))
    meters = max(whole.meters - out - back, 0)
    return [
        *[replace(whole, mode="foot", to=left, arrive=leaves, meters=out)] * bool(out),
        replace(whole, origin=left, to=reached, depart=leaves, arrive=parks, meters=meters),
        *[replace(whole, mode="foot", origin=reached, depart=parks, meters=back)] * bool(back),
    ]


def _anchors(seconds: Floats, short: int, ends: list[int]) -> NDArray[np.intp]:
    """For each node, where its group's days begin, or else its middle. The nearest join first."""
    groups = {node: [node] for node in range(len(seconds))}
    for walk, here, there in sorted(_shortest_links(seconds)):
        first, second = groups[here], groups[there]
        if walk <= short and seconds[np.ix_(first, second)].max() <= WALKS_ACROSS * short:
            first += second
            groups |= dict.fromkeys(second, first)
    anchors = np.arange(len(seconds))
    for node, group in groups.items():
        if node == group[0] and len(group) > 1:
            choice = sorted(set(group).intersection(ends) or group)
            anchors[group] = choice[seconds[np.ix_(choice, group)].sum(axis=1).argmin()]
    return anchors


def _shortest_links(seconds: Floats) -> Iterator[tuple[float, int, int]]:
    """Prim's spanning tree."""
    seconds = seconds.clip(max=NEVER)
    gaps, nearest = seconds[0].copy(), np.zeros(len(seconds), np.intp)
    gaps[0] = np.inf
    for _ in range(len(seconds) - 1):
        node = int(gaps.argmin())
        yield float(gaps[node]), int(nearest[node]), node
        gaps[node] = np.inf
        is_nearer = (seconds[node] < gaps) & (gaps < np.inf)
        gaps[is_nearer], nearest[is_nearer] = seconds[node, is_nearer], node


def _use_car_parks(
    table: LegTable,
    trip: Trip,
    anchors: NDArray[np.intp],
    to_spot: Floats,
    roads: Roads,
    deadline: Deadline,
) -> dict[int, LegEnd]:
    """Move an anchor's drives, and its group's walks, to a mapped car park where one is near."""
    parks, points, count = roads.car_parks(), coordinates(trip.nodes), len(anchors)
    at_hotel = anchors[len(trip.sights) :]
    own = np.setdiff1d(anchors, [*at_hotel, *trip.unrouted]).astype(np.intp)
    if not (parks and len(own) and roads.serves("foot")) or trip.known_seconds is not None:
        return {}
    positions = np.array([each.position for each in parks])
    nearest = np.array([distance_km(points[node], positions).argmin() for node in own])
    is_near = distance_km(points[own], positions[nearest]) <= _CAR_PARK_KM
    is_near &= np.isin(np.arange(len(own)), np.unique(nearest, return_index=True)[1])
    own, nearest = own[is_near], nearest[is_near]
    if not len(own):
        return {}
    spot_of = np.arange(count)
    spot_of[own] = count + np.arange(len(own))
    points = np.vstack([points, positions[nearest]])
    members = np.flatnonzero(np.isin(anchors, own))
    wanted = np.zeros((2, len(points), len(points)), np.bool_)
    wanted[0, members, spot_of[anchors[members]]] = True
    wanted[1][np.ix_(*[spot_of[np.setdiff1d(anchors, trip.unrouted)]] * 2)] = True
    foot, car = (
        roads.table(m, points, w, deadline) for m, w in zip(("foot", "car"), wanted, strict=True)
    )
    walks = np.array([foot.seconds, foot.meters])[:, np.arange(count), spot_of[anchors]]
    spots = {}
    for node, chosen in zip(own.tolist(), nearest.tolist(), strict=True):
        group, spot = anchors == node, spot_of[node]
        # It may lie across a river, or have no way in.
        is_joined = (car.seconds[spot] < NEVER).sum() > 1 and spot not in car.cut_off
        if is_joined and (walks[0, group] - to_spot[0, group] <= trip.walk_under_seconds).all():
            name = parks[chosen].name or f"the car park near {trip.nodes[node].name}"
            to_spot[:, group], spots[node] = walks[:, group], replace(parks[chosen], name=name)
        else:
            spot_of[node] = node
    cells = np.ix_(spot_of, spot_of)
    has_moved = np.logical_or.outer(spot_of >= count, spot_of >= count)
    is_found = has_moved & (spot_of[:, None] != spot_of) & (car.seconds[cells] < NEVER)
    table.seconds[is_found] = car.seconds[cells][is_found].clip(min=1)
    table.meters[is_found] = np.nan_to_num(car.meters[cells][is_found], nan=UNKNOWN_METERS)
    return spots

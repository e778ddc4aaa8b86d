"""A car or a bicycle that stays where it was left.

Neighbours form a group with one spot for the vehicle. Inside a group all is walked, and a leg
between two is the walk to the vehicle, the drive, and the walk on. So a search needs no state.
"""

from collections.abc import Iterator

import numpy as np
from msgspec.structs import replace
from numpy.typing import NDArray

from tripsmith.deadline import Deadline
from tripsmith.model.legs import UNKNOWN_METERS, LegTable, Parking
from tripsmith.model.problem import NEVER
from tripsmith.model.stops import Leg, LegEnd
from tripsmith.model.trip import Trip
from tripsmith.shapes import Clock, shaped
from tripsmith.travel.estimate import Floats, coordinates, distance_km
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
    return Parking(anchors, spots, *to_spot.astype(np.int32))


def add_walks(table: LegTable, parking: Parking) -> None:
    """Traffic and the extra time of a ride do not touch them."""
    is_driven = ~table.is_walked & (table.seconds > 0) & (table.seconds < NEVER)
    seconds, meters = (
        np.add.outer(each, each) * is_driven for each in (parking.seconds, parking.meters)
    )
    table.seconds[:] += seconds
    table.walk_meters[:] += meters
    table.meters[:] += meters * (table.meters != UNKNOWN_METERS)
    if table.by_time:
        varies = (table.by_time.rows >= 0) & (seconds > 0)
        table.by_time.fixed[table.by_time.rows[varies]] += seconds[varies]


def drive_legs(parking: Parking, here: int, there: int, whole: Leg) -> list[Leg]:
    """The `whole` way in its parts. There is one if it goes from door to door."""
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
    own = np.setdiff1d(anchors, at_hotel).astype(np.intp)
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
    wanted[1][np.ix_(*[spot_of[np.unique(anchors)]] * 2)] = True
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

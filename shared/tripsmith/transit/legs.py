"""A journey as the `legs` of a result."""

from collections.abc import Callable
from contextlib import suppress

import numpy as np
import polyline
from msgspec import UNSET

from tripsmith.model.stops import Leg, LegEnd
from tripsmith.regions.region import RegionError
from tripsmith.shapes import Clock
from tripsmith.transit.network import Network
from tripsmith.transit.router import Journey, Ride, Walk
from tripsmith.transit.service import Service
from tripsmith.travel.estimate import Floats, distance_km

Local = Callable[[int], Clock]


def journey_legs(
    service: Service, journey: Journey, at: LegEnd, end: LegEnd, clock: Local, is_drawn: bool
) -> list[Leg]:
    """The first walk begins no sooner than it must."""
    legs, now = [], journey.depart

    def walk_to(to: LegEnd, walk: Walk) -> None:
        if walk.meters:
            leg = Leg(
                mode="foot",
                origin=at,
                to=to,
                depart=clock(now),
                arrive=clock(now + walk.seconds),
                meters=walk.meters,
                path=_walk_path(service, at, to, walk) if is_drawn else UNSET,
            )
            legs.append(leg)

    for ride in journey.rides:
        leg = _ride(service, ride, clock, is_drawn)
        walk_to(leg.origin, ride.walk_before)
        legs.append(leg)
        at, now = leg.to, ride.arrive
    walk_to(end, journey.last_walk)
    return legs


def _ride(service: Service, ride: Ride, clock: Local, is_drawn: bool) -> Leg:
    network, text = service.network, service.network.text
    trip = network.trips[ride.trip]
    pattern = network.patterns[trip["pattern"]]
    line, stops = network.lines[pattern["line"]], network.calls["stop"][pattern["first_call"] :]
    board, alight = network.offsets[trip["first_offset"] + np.array([ride.board, ride.alight])]
    depart = ride.depart + int(board["doubt"])
    points = service.shapes.ride(int(trip["pattern"]), ride.board, ride.alight)
    return Leg(
        mode=text(line["mode"]),
        line=text(line["name"]),
        headsign=text(board["headsign"] or trip["headsign"]),
        origin=_stop(network, stops[ride.board]),
        to=_stop(network, stops[ride.alight]),
        depart=clock(depart),
        arrive=clock(depart + int(alight["arrive"] - board["depart"])),
        meters=_meters_along(points),
        stops=ride.alight - ride.board,
        agency=text(line["agency"]) or None,
        color=text(line["color"]) or None,
        trip_id=text(trip["id"]),
        headway_seconds=int(trip["headway_seconds"]) or None,
        approximate=bool(trip["headway_seconds"] or board["doubt"] or alight["doubt"]),
        stay_on_board=ride.stays_on_board,
        path=polyline.encode(points.tolist()) if is_drawn else UNSET,
    )


def _walk_path(service: Service, here: LegEnd, there: LegEnd, walk: Walk) -> str:
    """Straight where the walk is not the streets', as within a station."""
    ends = [each.position for each in (here, there) if each.position]
    with suppress(RegionError):
        line = service.footways.path(*ends)
        if line and _meters_along(np.array(polyline.decode(line))) <= 1.5 * walk.meters + 50:
            return line
    return str(polyline.encode(ends))


def _stop(network: Network, number: int) -> LegEnd:
    lat, lon, *texts, _, _ = network.stops[number].tolist()
    id_, name, platform = map(network.text, texts)
    return LegEnd(id=id_, name=name, lat=lat, lon=lon, platform=platform or None)


def _meters_along(points: Floats) -> int:
    return round(float(distance_km(points[:-1], points[1:]).sum()) * 1000)

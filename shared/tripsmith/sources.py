"""Which source answers for a trip's travel. Nothing above this needs to know.

Transit is imported at its first use, since most trips have none and it is slow to load.
"""

from importlib import import_module

from tripsmith.deadline import Deadline
from tripsmith.errors import refusal
from tripsmith.kernels.loading import load_kernels
from tripsmith.limits import MAX_EVALUATED_TRANSIT_STOPS
from tripsmith.model.legs import Legs
from tripsmith.model.trip import Trip
from tripsmith.regions.roads import roads_for
from tripsmith.travel.known import missing_legs
from tripsmith.travel.legs import least_travel_seconds, trip_legs
from tripsmith.travel.modes import by_mode, of_each_mode
from tripsmith.travel.osrm import Roads
from tripsmith.travel.source import Mixed, Travel


def travel_for(trip: Trip, roads: Roads | None, deadline: Deadline, is_searched: bool) -> Travel:
    """`roads` are the operator's. Raises RequestError."""
    roads, trips = roads_for(trip, roads), by_mode(trip)
    travels = {mode: _by(each, roads, deadline, is_searched) for mode, each in trips.items()}
    return Mixed(trip, travels)


def _uses_transit(trip: Trip) -> bool:
    """A request whose matrix has every leg needs no timetable."""
    return trip.travel_mode == "transit" and bool(missing_legs(trip).any())


def _by(trip: Trip, roads: Roads | None, deadline: Deadline, is_searched: bool) -> Travel:
    if _uses_transit(trip):
        from tripsmith.transit.travel import Transit

        load_transit()
        return Transit(trip, roads, deadline, is_searched)
    deadline = deadline.share(1 / len(set(trip.day_modes) or [trip.travel_mode]))
    return Travel(trip, *trip_legs(trip, roads, deadline), roads)


def check_travel(trip: Trip, own_stops: int = 0) -> None:
    """Refuse a trip that no timetable covers, or more stops than an evaluation can time on one."""
    if (ridden := by_mode(trip).get("transit")) and _uses_transit(ridden):
        from tripsmith.transit.service import service_for

        service_for(ridden)
        if own_stops > (most := MAX_EVALUATED_TRANSIT_STOPS):
            raise refusal("/routes", f"By transit, they must hold at most {most} stops in all.")


def least_legs(trip: Trip, roads: Roads | None) -> Legs:
    """Bounds on what `travel_for` will give, found without asking any server."""
    return of_each_mode(trip, lambda each: least_travel_seconds(each, roads_for(trip, roads)))


def warm_up_travel(trip: Trip) -> None:
    if "transit" in trip.day_modes:
        load_transit()


def load_transit() -> None:
    import_module("tripsmith.transit.travel")
    load_kernels()

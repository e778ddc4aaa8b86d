"""What a request means by leaving out its pace, lunch, places, mode or a day's times.

Each step gives the request as it would be had the traveller said so. What they did say holds.
"""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tripsmith.environment import osrm_urls
from tripsmith.errors import RequestError
from tripsmith.hours.spans import opening_spans
from tripsmith.itinerary.relaxations import with_nearest_hotel
from tripsmith.limits import MAX_SUGGESTIONS
from tripsmith.model.catalog import Catalog
from tripsmith.model.day import DAY_SECONDS, NEVER
from tripsmith.model.pace import defaults
from tripsmith.model.solver import Solver
from tripsmith.model.trip import Place, Trip
from tripsmith.planning.build import assemble
from tripsmith.planning.extent import extent
from tripsmith.regions.region import region_of
from tripsmith.request.days import given_days
from tripsmith.request.schema import BreakSchema
from tripsmith.request.validation import load
from tripsmith.rules.checker import Checker
from tripsmith.sources import check_travel
from tripsmith.travel.estimate import coordinates
from tripsmith.travel.known import missing_legs
from tripsmith.travel.legs import least_travel_seconds, trip_legs

Request = Mapping[str, Any]
MakeTrip = Callable[[Request], Trip]

EDITION = 2
"""Of these rules. A trip is stored with it, so that its revisions can keep to the same ones."""
PACE = "moderate"
LUNCH = {"name": "Lunch", "minutes": 60, "from": "12:00", "to": "14:30"}
SUGGESTED_PER_DAY = 12

_HOUR = 3600
_LONGEST_NIGHT_OUT = 20 * _HOUR
_EVENING_OUT = 3 * _HOUR
_SMALL_HOURS = 4 * _HOUR
"""A booking before this could mean either night, so it moves nothing."""
_MOST_TRIED = 30
"""Must-visits, the least free first, when looking for room for lunch."""
_RIDE_CAUTION, _SPARE_SECONDS = 1.5, 20 * 60
"""Defaults are settled on estimates, and real rides may be longer."""


def pace_of(request: Request) -> str | None:
    """None for the paper's score. The request may be as it was sent, or as loaded."""
    if pace := request.get("pace"):
        return str(pace).lower()
    solver = request.get("solver")
    algorithm = solver.get("algorithm") if isinstance(solver, Mapping) else None
    has_score = any(request.get(key) is not None for key in ("weights", "coverage"))
    return None if has_score or str(algorithm or "").lower() not in ("", Solver.algorithm) else PACE


def usual_breaks(request: Request) -> list[Any]:
    return list(request.get("breaks", [LUNCH] if pace_of(request) else []))


def suggestion_count(day_count: int) -> int:
    return min(SUGGESTED_PER_DAY * day_count, MAX_SUGGESTIONS)


def with_settings(request: Request) -> dict[str, Any]:
    """A loaded request with the defaults that do not depend on where its places are."""
    filled: dict[str, Any] = {}
    if pace := pace_of(request):
        filled = {"pace": pace, "breaks": [load(BreakSchema(), LUNCH)]}
        if "catalog" in request and "places" not in request:
            filled["suggest"] = suggestion_count(len(given_days(request)))
    filled |= request
    return _with_days(filled, [_with_sensible_hours(filled, day) for day in given_days(request)])


def _with_days(request: Request, changes: list[dict[str, Any]]) -> dict[str, Any]:
    days = [day | change for day, change in zip(given_days(request), changes, strict=True)]
    return {**request, "days": days} if any(changes) else dict(request)


def _with_sensible_hours(request: Request, day: Request) -> dict[str, Any]:
    """One time alone must not make a day that lasts until the same time tomorrow."""
    usual, said = defaults(request.get("pace")), {**request, **day}
    start, end = said.get("start_time"), said.get("end_time")
    if end is None and start is not None and start >= usual.end_time:
        is_transfer = "from" in day or "to" in day
        return {"end_time": start + (_HOUR if is_transfer else _EVENING_OUT)}
    is_early = end is not None and end + DAY_SECONDS - usual.start_time > _LONGEST_NIGHT_OUT
    if start is None and end is not None and is_early and end <= usual.start_time:
        return {"start_time": end - _HOUR}
    return {}


def with_mode(request: Request, bare: Trip, catalog: Catalog | None, make: MakeTrip) -> Request:
    """`bare` is the trip by car with only the listed places, as `make` gives it."""
    travel = request.get("travel", {})
    if not bare.pace or travel.keys() & {"mode", "matrix"} or _has_times(bare, request, catalog):
        return request

    def by(mode: str) -> Request:
        return {**request, "travel": travel | {"mode": mode}}

    size = extent(bare, catalog if "suggest" in request else None)
    if size == "walk":
        return by("foot")
    with suppress(RequestError):
        ridden = make(by("transit"))
        check_travel(ridden)
        if (region := region_of(ridden)) and region.holds(coordinates(ridden.nodes)).all():
            return by("transit")
    return by("taxi") if size == "town" else request


def _has_times(bare: Trip, request: Request, catalog: Catalog | None) -> bool:
    if catalog and "suggest" in request and catalog.travel_seconds is not None:
        return True
    return bare.known_seconds is not None


def giving_way(said: Request, request: Request, trip: Trip, make: MakeTrip) -> Trip:
    """The trip of `request`, once what `said` left to a default makes room for what it demands."""
    has_transfer = any(day.origin != day.destination for day in trip.days)
    if not has_transfer and not any(place.must_visit for place in trip.places):
        return trip
    (table,) = trip_legs(trip, None)[0].tables
    rides = np.where(table.seconds < NEVER, table.seconds, 0)
    changes = [_wider_hours(said, trip, index, rides) for index in range(len(trip.days))]
    if any(changes):
        trip = make(_with_days(request, changes))
    if trip.pace and "breaks" not in said:
        assumed = [index for index, day in enumerate(given_days(said)) if "breaks" not in day]
        trip = _without_lunch(trip, _days_too_full_for_lunch(trip, assumed))
    return trip


def _wider_hours(said: Request, trip: Trip, index: int, rides: NDArray[np.int32]) -> dict[str, Any]:
    day, usual = trip.days[index], defaults(trip.pace)
    own = {**said, **given_days(said)[index]}
    if not trip.pace and (day.start, day.end) == (
        own.get("start_time", usual.start_time),
        own.get("end_time", usual.end_time),
    ):
        return {}  # The paper's score measures a day against its hours.

    def allowed(origins: list[int], destinations: list[int]) -> int:
        ride = rides[np.ix_(origins, destinations)].max()
        return int(_RIDE_CAUTION * ride + _SPARE_SECONDS) // 60 * 60

    origins, destinations = trip.origins_of(day), trip.destinations_of(day)
    start, end = day.start, day.end
    is_transfer = day.origin != day.destination and not day.open_end
    if is_transfer and "end_time" in own:
        start = min(start, end - allowed([day.origin], [day.destination]))
    elif is_transfer:
        end = max(end, start + allowed([day.origin], [day.destination]))
    booked = [n for n, place in enumerate(trip.places) if _may_be_booked_on(place, index)]
    for node in booked if trip.pace else ():
        place = trip.places[node]
        if (at := day.on_clock(place.booked_at or 0)) >= _SMALL_HOURS:
            start = min(start, at - day.booking_margin_seconds - allowed(origins, [node]))
            way_back = 0 if day.open_end else allowed([node], destinations)
            end = max(end, at + place.visit_seconds + way_back)
    changes = {}
    if "start_time" not in own and start < day.start:
        changes["start_time"] = max(start, 0, day.end - DAY_SECONDS)
    if "end_time" not in own and end > day.end:
        changes["end_time"] = min(end, changes.get("start_time", day.start) + DAY_SECONDS)
    is_late_arrival = is_transfer and "end_time" not in own and day.start >= usual.end_time
    if is_late_arrival and not booked and all(p.booked_day != index for p in trip.places):
        changes["max_places"] = own.get("max_places", 0)
    return changes


def _may_be_booked_on(place: Place, day: int) -> bool:
    is_allowed = place.on_days is None or day in place.on_days
    return place.booked_at is not None and place.booked_day in (None, day) and is_allowed


def _without_lunch(trip: Trip, indexes: list[int]) -> Trip:
    days = [replace(day, breaks=()) if n in indexes else day for n, day in enumerate(trip.days)]
    return replace(trip, days=days)


def _days_too_full_for_lunch(trip: Trip, assumed: list[int]) -> list[int]:
    """Those of `assumed` on which a transfer, the bookings or a must-visit fit only without it."""
    spans, _ = opening_spans(trip)
    cautious, least = trip_legs(trip, None)[0], least_travel_seconds(trip, None)
    if trip.region or osrm_urls():
        seconds = cautious.tables[0].seconds
        is_guess = missing_legs(trip) & (seconds < NEVER)
        seconds[is_guess] = seconds[is_guess] * _RIDE_CAUTION
        least.tables[0].seconds[is_guess] = 0
    fed = Checker(with_nearest_hotel(assemble(trip, spans, cautious)))
    unfed = Checker(with_nearest_hotel(assemble(_without_lunch(trip, assumed), spans, least)))
    routes: list[list[int]] = [[] for _ in trip.days]

    def put(checker: Checker, node: int) -> int | None:
        """Add it to the emptiest day that it fits."""
        place = trip.places[node]
        days = range(len(routes)) if place.booked_day is None else [place.booked_day]
        for day in sorted(days, key=lambda day: len(routes[day])):
            for at in range(len(routes[day]), -1, -1):
                route = [*routes[day][:at], node, *routes[day][at:]]
                if not (unfed if day in full else checker).day(day, route).broken:
                    routes[day] = route
                    return day
        return None

    full = [day for day in assumed if fed.day(day, []).broken and not unfed.day(day, []).broken]
    required = sorted(trip.required_places(), key=lambda node: _freedom(trip.places[node]))
    for node in required[:_MOST_TRIED]:
        if put(fed, node) is None and (day := put(unfed, node)) in assumed:
            full.append(day)
    return full


def _freedom(place: Place) -> tuple[bool, bool, bool, int]:
    is_always_open = place.opening_hours == Place.opening_hours
    return place.booked_day is None, place.booked_at is None, is_always_open, -place.visit_seconds

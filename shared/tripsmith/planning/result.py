"""The result that a client gets: plain dicts and lists, as `schema` documents them."""

from collections.abc import Iterable, Sequence
from copy import deepcopy
from dataclasses import asdict
from math import fsum
from pathlib import Path
from statistics import fmean
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tripsmith.hours.public_holidays import holiday_on
from tripsmith.itinerary.bases import alternatives
from tripsmith.itinerary.notices import base_notices, consider_pace, day_notices
from tripsmith.itinerary.remedies import Drop, GiveUp, Remedy
from tripsmith.itinerary.schedule import schedule
from tripsmith.itinerary.score import Scorer, total_cost, visited_places
from tripsmith.itinerary.skipped import Skipped
from tripsmith.itinerary.timetable import Stop, Timetable, routes_in
from tripsmith.model.legs import UNKNOWN_METERS
from tripsmith.model.local_time import local_seconds
from tripsmith.model.problem import Routes
from tripsmith.model.trip import Location, Notice, Place
from tripsmith.planning.build import Built
from tripsmith.regions.region import ATTRIBUTION
from tripsmith.text import clock
from tripsmith.travel.clocks import moment_at


class Reporter:
    """Describes any number of plans for one trip."""

    def __init__(self, built: Built, skipped: Skipped | None = None) -> None:
        self._trip = built.trip
        self._problem = built.problem
        self._nodes = built.trip.nodes
        self._scorer = Scorer(built.problem)
        self._skipped = skipped or Skipped(built.trip, built.problem)

    def timetables(self, routes: Routes, nights: Sequence[int]) -> list[Timetable]:
        return schedule(self._problem, routes, nights)

    def result(
        self,
        timetables: Sequence[Timetable],
        notices: Sequence[Notice],
        *,
        nights: Sequence[int] = (),
        most_that_fit: int | None = None,
        solver: dict[str, Any] | None = None,
        give_up: GiveUp = lambda: False,
    ) -> dict[str, Any]:
        """`solver` is None for a traveller's own plan.

        Remedies, and what exactly leaves no room for a place, are sought until `give_up()`.
        """
        trip, problem, routes = self._trip, self._problem, routes_in(timetables)
        left_out = self._skipped.reasons(routes, nights, searched=solver is not None)
        notices = [*notices, *day_notices(trip, problem, timetables)]
        if solver is not None and trip.pace:
            notices += base_notices(trip, problem, timetables, left_out)
        elif solver is not None:
            notices += consider_pace(trip, timetables, left_out)
        # Nobody asked for these, and they are not in the plan.
        unused = {trip.places[place].id for place in left_out if trip.places[place].suggested}
        notices = [each for each in notices if not (each.ids and unused.issuperset(each.ids))]
        remedies = self._skipped.remedies(left_out, routes, nights, give_up)
        left_out |= self._skipped.causes(left_out, timetables, nights, give_up)
        return {
            "title": self._trip.title,
            "pace": self._trip.pace,
            "currency": self._trip.currency,
            "region": self._trip.region and Path(self._trip.region).name,
            "attribution": self._trip.region and ATTRIBUTION,
            "fitness": self._scorer.fitness(timetables),
            "utilities": self._scorer.utilities(timetables)._asdict(),
            "summary": self._summary(timetables, most_that_fit),
            "timezone": self._trip.timezone,
            "travel_mode": self._trip.travel_mode,
            "days": [self._day(index, timetable) for index, timetable in enumerate(timetables)],
            "skipped": [
                _location(self._nodes[place])
                | {"reason": why.reason, "message": why.message}
                | {"remedies": list(map(self._remedy, remedies.get(place, ())))}
                | _carried(self._trip.places[place])
                for place, why in left_out.items()
            ],
            "hotel_alternatives": [
                _location(self._nodes[each.hotel])
                | {"extra_travel_seconds": each.extra_travel_seconds, "keeps_plan": each.keeps_plan}
                for each in alternatives(problem, routes, nights)
            ],
            "warnings": [asdict(notice) for notice in notices],
            "solver": solver,
        }

    def _remedy(self, remedy: Remedy) -> dict[str, Any]:
        if isinstance(remedy, Drop):
            return {"day": remedy.day + 1, "drop": [self._nodes[n].id for n in remedy.dropped]}
        return {
            "day": remedy.day + 1,
            "add_minutes": remedy.seconds // 60,
            "end_time": clock(remedy.end_time),
            "max_busy_minutes": _tidy(remedy.max_busy_seconds / 60),
        }

    def _summary(self, timetables: Sequence[Timetable], most: int | None) -> dict[str, Any]:
        visited = visited_places(timetables)
        ratings = [self._trip.places[place].rating for place in visited]
        rated = [rating for rating in ratings if rating is not None]
        stops = [stop for timetable in timetables for stop in timetable.stops]
        last_rides = sum(timetable.return_seconds for timetable in timetables)
        return {
            "requested": len(self._trip.places),
            "visited": len(visited),
            "most_that_fit": most,
            "worth_share": _share(self._problem.worth, visited),
            "days_used": sum(bool(timetable.visits) for timetable in timetables),
            "cost": _tidy(total_cost(self._problem, visited)),
            "average_rating": _tidy(fmean(rated)) if rated else None,
            "duration_seconds": sum(each.end - each.start for each in timetables),
            "travel_seconds": sum(stop.travel_seconds for stop in stops) + last_rides,
            "wait_seconds": sum(stop.start - stop.arrive for stop in stops),
            "late_seconds": sum(timetable.late_seconds for timetable in timetables),
            "busy_seconds": sum(timetable.busy_seconds for timetable in timetables),
            "walk_meters": sum(timetable.walk_meters for timetable in timetables),
        }

    def _day(self, index: int, timetable: Timetable) -> dict[str, Any]:
        day, on = timetable.day, self._trip.date_of(index)
        origin, destination = timetable.origin, timetable.destination
        stops, here = [], origin
        for stop in timetable.stops:
            stops.append(self._stop(index, here, stop))
            here = here if stop.pause else stop.node
        passed = [origin, *timetable.route, destination]
        is_ridden = here != destination and not day.open_end
        mode, meters = self._leg(index, here, destination) if is_ridden else (None, None)
        return {
            "day": index + 1,
            "date": on.isoformat() if on else None,
            "weekday": self._trip.weekday_of(index),
            "holiday": holiday_on(self._trip, index, [self._nodes[node] for node in passed]),
            "from": self._day_end(origin),
            "to": self._day_end(destination),
            "start": self._clock(index, origin, timetable.start),
            "latest_start": self._clock(index, origin, timetable.latest_start),
            "end": self._clock(index, destination, timetable.end),
            "start_at": self._instant(index, origin, timetable.start),
            "end_at": self._instant(index, destination, timetable.end),
            "return_seconds": timetable.return_seconds,
            "return_mode": mode,
            "return_meters": meters,
            "open_end": day.open_end,
            "busy_seconds": timetable.busy_seconds,
            "busy_limit_seconds": timetable.busy_limit_seconds,
            "walk_meters": timetable.walk_meters,
            "fitness": self._scorer.day_fitness(timetable),
            "stops": stops,
        }

    def _day_end(self, node: int) -> dict[str, Any]:
        return _location(self._nodes[node]) | {"timezone": self._trip.zone_of(self._nodes[node])}

    def _stop(self, day: int, previous: int, stop: Stop) -> dict[str, Any]:
        node = stop.node
        mode, meters = (None, None) if stop.pause else self._leg(day, previous, node)
        described = {
            "kind": "place",
            **_location(self._nodes[node]),
            "travel_seconds": stop.travel_seconds,
            "travel_mode": mode,
            "travel_meters": meters,
            "arrive": self._clock(day, node, stop.arrive),
            "start": self._clock(day, node, stop.start),
            "end": self._clock(day, node, stop.end),
            "start_at": self._instant(day, node, stop.start),
            "end_at": self._instant(day, node, stop.end),
            "timezone": self._trip.zone_of(self._nodes[node]),
            "free_seconds": stop.free_seconds,
            "during": stop.during,
            "meal": stop.meal and stop.meal.name,
        }
        if stop.during == "ride":
            described |= {"lat": None, "lon": None}
        if stop.pause:
            return described | {"kind": "break", "id": None, "name": stop.pause.name}
        place = self._trip.places[node]
        return described | {
            "cost": _tidy(place.cost),
            "rating": place.rating,
            "booked": place.booked_at is not None,
            **_carried(place),
        }

    def _leg(self, day: int, origin: int, destination: int) -> tuple[str, int | None]:
        """Its mode and its meters."""
        table = self._problem.legs_on(day)
        meters = int(table.meters[origin, destination])
        mode = "foot" if table.is_walked[origin, destination] else self._trip.travel_mode
        return mode, None if meters == UNKNOWN_METERS else meters

    def _clock(self, day: int, node: int, seconds: int) -> str:
        return clock(local_seconds(self._problem, day, node, seconds))

    def _instant(self, day: int, node: int, seconds: int) -> str | None:
        moment = moment_at(self._trip, day, self._nodes[node], seconds)
        return moment.isoformat() if moment else None


def _carried(place: Place) -> dict[str, Any]:
    return {
        "suggested": place.suggested,
        "guessed": list(place.guessed),
        "tags": list(place.tags),
        "note": place.note,
        "url": place.url,
        "metadata": place.metadata and deepcopy(place.metadata),
    }


def _share(worth: NDArray[np.float64], visited: Iterable[int]) -> float:
    total = fsum(worth)
    return fsum(worth[place] for place in visited) / total if total else 0.0


def _location(location: Location) -> dict[str, Any]:
    return {"id": location.id, "name": location.name, "lat": location.lat, "lon": location.lon}


def _tidy(amount: float) -> float:
    """30000 rather than 30000.0, and 0.3 rather than 0.30000000000000004."""
    return int(amount) if amount == int(amount) else float(f"{amount:.15g}")

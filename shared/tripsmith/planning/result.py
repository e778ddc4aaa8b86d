"""The result that a client gets: plain dicts and lists, as `schema` documents them."""

from collections.abc import Sequence
from dataclasses import asdict
from statistics import fmean
from typing import Any

from tripsmith.itinerary.reasons import Reasons
from tripsmith.itinerary.schedule import Stop, Timetable
from tripsmith.itinerary.score import Scorer, total_cost, visited_places
from tripsmith.model.trip import Location, Notice
from tripsmith.planning.build import Built
from tripsmith.text import clock


class Reporter:
    """Describes any number of plans for one trip."""

    def __init__(self, built: Built) -> None:
        self._trip = built.trip
        self._problem = built.problem
        self._nodes = built.trip.nodes
        self._scorer = Scorer(built.problem)
        self._reasons = Reasons(built.trip, built.problem)

    def result(
        self,
        timetables: Sequence[Timetable],
        notices: Sequence[Notice],
        *,
        most_that_fit: int | None = None,
        solver: dict[str, Any] | None = None,
    ) -> dict[str, Any]:
        """`solver` is None for a traveller's own plan."""
        routes = [[stop.node for stop in timetable.visits] for timetable in timetables]
        left_out = self._reasons.left_out(routes, searched=solver is not None)
        return {
            "fitness": self._scorer.fitness(timetables),
            "utilities": self._scorer.utilities(timetables)._asdict(),
            "summary": self._summary(timetables, most_that_fit),
            "timezone": self._trip.timezone,
            "travel_mode": self._trip.travel_mode,
            "days": [self._day(index, timetable) for index, timetable in enumerate(timetables)],
            "skipped": [
                _location(self._nodes[place]) | {"reason": why.reason, "message": why.message}
                for place, why in left_out.items()
            ],
            "warnings": [asdict(notice) for notice in notices],
            "solver": solver,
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
            "days_used": sum(bool(timetable.visits) for timetable in timetables),
            "cost": _tidy(total_cost(self._problem, visited)),
            "average_rating": _tidy(fmean(rated)) if rated else None,
            "duration_seconds": sum(timetable.seconds for timetable in timetables),
            "travel_seconds": sum(stop.travel_seconds for stop in stops) + last_rides,
            "wait_seconds": sum(stop.start - stop.arrive for stop in stops),
            "late_seconds": sum(timetable.late_seconds for timetable in timetables),
        }

    def _day(self, index: int, timetable: Timetable) -> dict[str, Any]:
        day, on = timetable.day, self._trip.date_of(index)
        return {
            "day": index + 1,
            "date": on.isoformat() if on else None,
            "weekday": self._trip.weekday_of(index),
            "from": _location(self._nodes[day.origin]),
            "to": _location(self._nodes[day.destination]),
            "start": clock(day.start),
            "latest_start": clock(timetable.latest_start),
            "end": clock(timetable.end),
            "return_seconds": timetable.return_seconds,
            "fitness": self._scorer.day_fitness(timetable),
            "stops": [self._stop(stop) for stop in timetable.stops],
        }

    def _stop(self, stop: Stop) -> dict[str, Any]:
        described = {
            "kind": "place",
            **_location(self._nodes[stop.node]),
            "travel_seconds": stop.travel_seconds,
            "arrive": clock(stop.arrive),
            "start": clock(stop.start),
            "end": clock(stop.end),
        }
        if stop.pause:
            return described | {"kind": "break", "id": None, "name": stop.pause.name}
        place = self._trip.places[stop.node]
        return described | {"cost": _tidy(place.cost), "rating": place.rating}


def _location(location: Location) -> dict[str, Any]:
    return {"id": location.id, "name": location.name, "lat": location.lat, "lon": location.lon}


def _tidy(amount: float) -> float:
    """30000 rather than 30000.0, and 0.3 rather than 0.30000000000000004."""
    return int(amount) if amount == int(amount) else float(f"{amount:.15g}")

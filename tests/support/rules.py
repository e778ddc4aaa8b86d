"""The rules and the score once more, the slow and obvious way, from a request alone.

It shares no code with the planner. It reads opening hours in OpenStreetMap syntax only.
"""

import math
from datetime import date, datetime, timedelta
from functools import cache
from itertools import combinations_with_replacement
from types import SimpleNamespace

from opening_hours import OpeningHours, State

DAY = 86_400
WEEKDAYS = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"]


def seconds(clock):
    hours, minutes, rest = [*map(int, clock.split(":")), 0][:3]
    return hours * 3600 + minutes * 60 + rest


def kilometres(a, b):
    lat_a, lat_b, east = map(math.radians, (a["lat"], b["lat"], b["lon"] - a["lon"]))
    north = math.sin((lat_b - lat_a) / 2) ** 2
    angle = math.asin(
        math.sqrt(north + math.cos(lat_a) * math.cos(lat_b) * math.sin(east / 2) ** 2)
    )
    return 2 * 6371.0088 * angle


def norm(x, low, high):
    return 0 if low == high else (x - low) / (high - low)


class Rules:
    """Places are ids, routes are tuples of them, and days are counted from 0."""

    def __init__(self, request, catalog=None):
        self.request, self.catalog = request, catalog
        self.coverage = request.get("coverage", "balanced")
        self.budget = request.get("budget", math.inf) * (1 + 1e-12)
        self.points = {}
        self.places = [self._point(entry) for entry in request["places"]]
        self.matrix = request.get("travel", {}).get("matrix", {"ids": []})
        self.rows = {str(id_): row for row, id_ in enumerate(self.matrix["ids"])}
        days = request["days"]
        self.days = [self._day(own) for own in ([{}] * days if isinstance(days, int) else days)]
        self.must = {
            id_
            for id_ in self.places
            if self.points[id_].get("must_visit") or {"day", "at"} & self.points[id_].keys()
        }
        rated = [self.points[p]["rating"] for p in self.places if "rating" in self.points[p]] or [0]
        usual = rated[0] if len(set(rated)) == 1 else sum(rated) / len(rated)
        self.rating = {p: self.points[p].get("rating", usual) for p in self.places}
        self.cost = {p: self.points[p].get("cost", 0) for p in self.places}
        self.priority = {p: self.points[p].get("priority", 1) for p in self.places}
        self.leg, self.spans, self.end_of = (
            cache(self._leg),
            cache(self._spans),
            cache(self._end_of),
        )

    def _point(self, entry):
        own = entry if isinstance(entry, dict) else {"id": entry}
        id_ = str(own["id"])
        rows = self.catalog.places | self.catalog.hotels if self.catalog else {}
        self.points[id_] = rows.get(id_, {}) | self.points.get(id_, {}) | own
        return id_

    def _day(self, own):
        request = self.request
        start = seconds(own.get("start_time", request.get("start_time", "08:00")))
        end = seconds(own.get("end_time", request.get("end_time", "20:00")))
        end += DAY * (end < start)
        late = "forbid" if "to" in own else request.get("late_return", "penalize")
        breaks = []
        for given in request.get("breaks", []):
            length, first, last = (
                round(given["minutes"] * 60),
                *map(seconds, (given["from"], given["to"])),
            )
            last += DAY * (last < first) - length
            if last < start and first + DAY < end:
                first, last = first + DAY, last + DAY
            if last >= start:
                name = given.get("name", "Break")
                breaks.append(SimpleNamespace(name=name, length=length, first=first, last=last))
        return SimpleNamespace(
            origin=self._point(own.get("from", request.get("hotel"))),
            destination=self._point(own.get("to", request.get("hotel"))),
            start=start,
            end=end,
            may_be_late=own.get("late_return", late) == "penalize",
            cap=own.get("max_places", request.get("max_places_per_day", math.inf)),
            breaks=sorted(breaks, key=lambda pause: (pause.last, pause.first)),
        )

    def date_of(self, day):
        first = self.request.get("start_date")
        return date.fromisoformat(first) + timedelta(day) if first else None

    def visit_seconds(self, place):
        return round(self.points[place].get("visit_minutes", 60) * 60)

    def _leg(self, a, b):
        """Seconds, or None where there is no way."""
        if a == b:
            return 0
        if a in self.rows and b in self.rows:
            cell = self.matrix["seconds"][self.rows[a]][self.rows[b]]
            return None if cell is None else round(cell)
        if self.catalog and {a, b} <= self.catalog.matrix_ids.keys():
            cell = self.catalog.travel_seconds[
                self.catalog.matrix_ids[a], self.catalog.matrix_ids[b]
            ]
            if not math.isnan(cell):
                return round(cell)
        km = kilometres(self.points[a], self.points[b])
        by_mode = {"car": 359 * km**0.72, "bicycle": 312 * km, "foot": 975 * km}
        return max(round(by_mode[self.request.get("travel", {}).get("mode", "car")]), km > 0)

    def _spans(self, place, day):
        point = self.points[place]
        weekday = WEEKDAYS.index(self.request.get("weekday", "monday"))
        on = self.date_of(day) or date(2024, 1, 8 + weekday)
        midnight = datetime(on.year, on.month, on.day)
        text = point.get("opening_hours", "24/7")
        needs_spot = any(word in text for word in ("PH", "sun", "dawn", "dusk")) and "lat" in point
        hours = OpeningHours(
            text,
            country=self.request.get("country"),
            coords=(point["lat"], point["lon"]) if needs_spot and self.date_of(day) else None,
        )
        return [
            [int((moment.replace(tzinfo=None) - midnight).total_seconds()) for moment in ends]
            for *ends, state, _ in hours.intervals(midnight, midnight + timedelta(2))
            if state != State.CLOSED
        ]

    def booked_time(self, place, day):
        if "at" not in self.points[place]:
            return None
        at, limits = seconds(self.points[place]["at"]), self.days[day]
        return at + DAY if at < limits.start and at + DAY <= limits.end else at

    def visit_start(self, place, day, arrive):
        """The first start that every rule allows, or None."""
        if self.points[place].get("day", day + 1) != day + 1:
            return None
        at = self.booked_time(place, day)
        for opens, closes in self.spans(place, day):
            start = max(arrive, opens) if at is None else at
            end = start + self.visit_seconds(place)
            if start >= max(arrive, opens) and end <= min(closes, self.days[day].end):
                return start
        return None

    def _end_of(self, day, route):
        """The day's earliest valid end over every way to place its breaks, or None."""
        limits = self.days[day]
        if not route and limits.origin == limits.destination:
            return limits.start
        if len(route) > limits.cap:
            return None
        ends = [
            self._walk(day, route, gaps)
            for count in range(len(limits.breaks) + 1)
            for gaps in combinations_with_replacement(range(len(route) + 1), count)
        ]
        return min((end for end in ends if end is not None), default=None)

    def _walk(self, day, route, gaps):
        """Take break k after `gaps[k]` places."""
        limits = self.days[day]
        now, here = limits.start, limits.origin
        for position, there in enumerate([*route, limits.destination]):
            for pause, gap in zip(limits.breaks, gaps, strict=False):
                if gap == position:
                    if now > pause.last:
                        return None
                    now = max(now, pause.first) + pause.length
            if self.leg(here, there) is None:
                return None
            now, here = now + self.leg(here, there), there
            if position < len(route):
                if (start := self.visit_start(there, day, now)) is None:
                    return None
                now = start + self.visit_seconds(there)
        is_break_due = any(now > pause.last for pause in limits.breaks[len(gaps) :])
        return None if is_break_due or (now > limits.end and not limits.may_be_late) else now

    def spent(self, routes):
        return math.fsum(self.cost[place] for route in routes for place in route)

    def is_valid(self, routes):
        visited = [place for route in routes for place in route]
        return (
            len(visited) == len(set(visited))
            and self.must <= set(visited)
            and self.spent(routes) <= self.budget
            and all(self.end_of(day, route) is not None for day, route in enumerate(routes))
        )

    def fits_alone(self, place):
        return any(self.end_of(day, (place,)) is not None for day in range(len(self.days)))

    def can_add(self, place, routes, *, late=False):
        """Whether it can be inserted with its day ending by `end_time`, or also `late`."""
        ends = (
            (self.end_of(day, (*route[:at], place, *route[at:])), self.days[day].end)
            for day, route in enumerate(routes)
            for at in range(len(route) + 1)
        )
        return self.spent([*routes, [place]]) <= self.budget and any(
            end is not None and (late or end <= limit) for end, limit in ends
        )

    def shortcomings(self, routes):
        """Why a valid plan is not complete."""
        visited = {place for route in routes for place in route}
        for place in self.places:
            if place not in visited and self.can_add(place, routes):
                yield f"{place} could be added"
        for day, route in enumerate(routes):
            for old, place in enumerate(route):
                rest = route[:old] + route[old + 1 :]
                for new in range(len(route)):
                    end = self.end_of(day, (*rest[:new], place, *rest[new:]))
                    if end is not None and end < self.end_of(day, route):
                        yield f"moving {place} to position {new} would end day {day + 1} earlier"

    def utilities(self, routes_by_day):
        """For a dict of some or all of the days' valid routes."""
        visited = [place for route in routes_by_day.values() for place in route]
        ends = [(self.days[day], self.end_of(day, route)) for day, route in routes_by_day.items()]
        allowed = sum(day.end - day.start for day in self.days)
        ratings, costs, priority = self.rating.values(), self.cost.values(), self.priority
        mean = sum(self.rating[place] for place in visited) / (len(visited) or 1)
        left_out = sum(priority[place] for place in self.places if place not in visited)
        late = sum(max(0, end - day.end) for day, end in ends)
        return {
            "rating": norm(mean, min(ratings), max(ratings)) if visited else 0,
            "cost": 1 - norm(self.spent([visited]), min(costs), sum(costs)),
            "duration": 1 - sum(end - day.start for day, end in ends) / allowed,
            "places": sum(priority[place] for place in visited) / sum(priority.values()),
            "place_penalty": 1 - left_out / sum(priority.values()),
            "time_penalty": 1 - late / (len(self.days) * DAY + allowed),
        }

    def fitness(self, routes):
        return self.weighted_mean(dict(enumerate(routes)), 6)

    def rank(self, routes):
        """Of two complete plans, the coverage rule prefers the one with the higher rank."""
        visited = set().union(*routes)
        if self.coverage == "most":
            covered = round(sum(self.priority[place] for place in visited), 9)
        else:
            left_out = (place for place in self.places if place not in visited)
            covered = self.coverage == "balanced" and not any(
                self.fits_alone(place) and self.cost[place] <= self.budget for place in left_out
            )
        return covered, round(self.fitness(routes), 10)

    def weighted_mean(self, routes_by_day, count):
        if not any(routes_by_day.values()):
            return 0
        utilities = list(self.utilities(routes_by_day).items())[:count]
        weights = [self.request.get("weights", {}).get(name, 1) for name, _ in utilities]
        return sum(w * u for w, (_, u) in zip(weights, utilities, strict=True)) / sum(weights)

"""What a request says: its points, days, breaks and groups, and what each place is worth."""

import math
from datetime import date, timedelta
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from tests.support.oracle.zones import seconds_ahead, zone_of

DAY = 86_400
WEEKDAYS = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"]
LIMITS = ("max_busy_minutes", "max_walk_km", "booking_margin_minutes")
PACES = {"relaxed": (360, 5, 20), "moderate": (510, 10, 15), "packed": (660, 16, 10)}


def seconds(clock):
    hours, minutes, rest = [*map(int, clock.split(":")), 0][:3]
    return hours * 3600 + minutes * 60 + rest


class Break(NamedTuple):
    """It may start from `first` to `last`."""

    last: int
    first: int
    name: str
    length: int
    inside: bool
    is_asked: bool


class Limit(NamedTuple):
    value: float
    is_soft: bool


class Day(NamedTuple):
    """An end is None while it is one of `hotels` and yet to be chosen."""

    index: int
    origin: str | None
    destination: str | None
    is_transfer: bool
    open_end: bool
    ends_at_hotel: bool
    end_is_default: bool
    start: int
    sights_from: float
    end: int
    may_be_late: bool
    cap: float
    breaks: tuple[Break, ...]
    busy: Limit
    walk: Limit
    margin: Limit

    @property
    def may_run_on(self):
        return self.ends_at_hotel and self.end_is_default

    @property
    def end_is_due(self):
        return not (self.open_end or self.ends_at_hotel or self.end_is_default)

    def owes(self, pause):
        is_held = max(self.start, pause.first) + pause.length <= self.end
        return pause.is_asked and (is_held or self.may_run_on)

    avoid: frozenset[str]
    order: tuple[str, ...]
    is_locked: bool


class Group(NamedTuple):
    name: str
    places: frozenset[str]
    least: int
    most: float
    per_day: bool


class Request:
    def __init__(self, request, catalog=None):
        self.request, self.catalog = request, catalog
        self.pace = request.get("pace")
        self.coverage = None if self.pace else request.get("coverage", "balanced")
        self.budget = request.get("budget", math.inf) * (1 + 1e-12)
        self.points = {}
        self.places = [self._point(entry) for entry in request["places"]]
        self._point(request.get("hotel"))
        self.exits = {place: self._point(self.points[place].get("to")) for place in self.places}
        self.hotels = [self._point(entry) for entry in request.get("hotels", [])]
        days = [{}] * request["days"] if isinstance(request["days"], int) else request["days"]
        self.days = [self._day(index, own, days[index + 1 :]) for index, own in enumerate(days)]
        self.groups = [self._group(group) for group in request.get("groups", [])]
        for place in self.places:
            if on := self.points[place].get("date"):
                self.points[place]["day"] = (date.fromisoformat(on) - self.date_of(0)).days + 1
        for day in self.days:
            for earlier, place in pairwise([None, *day.order]):
                point = self.points[place]
                point["suggested"] = False
                point["after"] = [*point.get("after", []), *[earlier] * bool(earlier)]
                point.setdefault("day", day.index + 1)
        self.must = {
            id_
            for id_ in self.places
            if self.points[id_].get("must_visit") or {"day", "at"} & self.points[id_].keys()
        }
        kept = request["initial_routes"] if request.get("keep_days") else []
        self.kept_day = {str(place): day for day, route in enumerate(kept) for place in route}
        self.cost = {p: self.points[p].get("cost", 0) for p in self.places}
        self.priority = {p: self.points[p].get("priority", 1) for p in self.places}
        self.worth = dict(self._worths())

    def _point(self, entry):
        if entry is None:
            return None
        own = entry if isinstance(entry, dict) else {"id": entry}
        id_ = str(own["id"])
        rows = self.catalog.places | self.catalog.hotels if self.catalog else {}
        self.points[id_] = rows.get(id_, {}) | self.points.get(id_, {}) | own
        return id_

    def _day(self, index, own, later):
        request = self.request
        usual = ("09:00", "21:00", "forbid") if self.pace else ("08:00", "20:00", "penalize")
        start = seconds(own.get("start_time", request.get("start_time", usual[0])))
        end = seconds(own.get("end_time", request.get("end_time", usual[1])))
        end += DAY * (end < start)
        late = "forbid" if "to" in own else request.get("late_return", usual[2])
        origin = self._point(own.get("from", base := own.get("base", request.get("hotel"))))
        destination = self._point(own.get("to", base))
        open_end = own.get("open_end", False)
        end -= 0 if open_end else self.ahead(destination, origin, index)
        end = min(end, start + DAY)
        breaks = [self._break(each, start, end) for each in (request | own).get("breaks", [])]
        paced = PACES.get(own.get("pace", self.pace), (math.inf, math.inf, 0))
        busy, walk, margin = (
            self._limit((request | own).get(field), default, unit)
            for field, default, unit in zip(LIMITS, paced, (60, 1000, 60), strict=True)
        )
        due = [pause for pause in breaks if pause.last >= start]
        first_hotel = self.hotels[0] if self.hotels else self._point(request.get("hotel"))
        beds = {first_hotel, self._point(later[0].get("from")) if later else None} - {None}
        beds |= {destination if own.get("moves") else self._point(base) or first_hotel}
        return Day(
            index=index,
            origin=origin,
            destination=destination,
            is_transfer=len({origin, destination} - {None}) == 2 and not open_end,
            open_end=open_end,
            ends_at_hotel=not open_end and (destination or first_hotel) in beds,
            end_is_default=own.get("end_is_default", False),
            start=start,
            sights_from=own.get("sights_from", -math.inf),
            end=end,
            may_be_late=own.get("late_return", late) == "penalize",
            cap=own.get("max_places", request.get("max_places_per_day", math.inf)),
            breaks=tuple(sorted(due, key=lambda pause: (pause.last, pause.first))),
            busy=busy,
            walk=walk,
            margin=margin,
            avoid=frozenset(own.get("avoid", [])),
            order=tuple(own.get("order", [])),
            is_locked=own.get("locked", False),
        )

    def _limit(self, given, default, unit):
        if given is None:
            return Limit(default * unit, is_soft=bool(self.pace))
        return Limit(round(given * unit), is_soft=False)

    def _break(self, given, start, end):
        length = round(given["minutes"] * 60)
        first, last = seconds(given["from"]), seconds(given["to"])
        last += DAY * (last < first) - length
        if last < start and first + DAY < end:
            first, last = first + DAY, last + DAY
        inside = given.get("inside", bool(self.pace))
        return Break(
            last, first, given.get("name", "Break"), length, inside, given.get("is_asked", True)
        )

    def _group(self, given):
        tagged = [p for p in self.places if given.get("tag") in self.tags(p)]
        return Group(
            given.get("name"),
            frozenset(map(str, given.get("places", tagged))),
            given.get("min", 0),
            given.get("max", math.inf),
            given.get("per") == "day",
        )

    def _worths(self):
        rated, counted = (
            [self.points[p][field] for p in self.places if field in self.points[p]] or [1]
            for field in ("rating", "popularity")
        )
        scale = next((top for top in (5, 10) if max(rated) <= top), 100)
        usual_rating, usual_count = median(rated), median(counted)
        for place in self.places:
            point = self.points[place]
            stars = 2 ** min((point.get("rating", usual_rating) - usual_rating) / (scale / 10), 9)
            count = point.get("popularity", usual_count)
            fame = (count / usual_count if usual_count else count + 1) ** (1 / 3)
            priority = self.priority[place] / min(median(self.priority.values()), 1)
            worth = priority * (self.visit_seconds(place) / 60 + 10)
            worth *= 1 if point.get("suggested") else 3
            for factor in (stars, fame):
                worth *= min(max(factor, 1 / 4), 4)
            yield place, worth * self.interest(place)

    def tags(self, place):
        return set(self.points[place].get("tags", []))

    def interest(self, place):
        named = self.request.get("interests", {})
        return max((named[tag] for tag in self.tags(place) & named.keys()), default=1)

    def is_needed(self, place):
        """Whether it is a must-visit, or one comes after it."""
        later = (p for p in self.places if place in map(str, self.points[p].get("after", [])))
        return place in self.must or any(map(self.is_needed, later))

    def meals(self, place):
        names = self.points[place].get("meal", [])
        return [names] if isinstance(names, str) else names

    def visit_seconds(self, place):
        return round(self.points[place].get("visit_minutes", 60) * 60)

    def ahead(self, point, origin, day):
        """By how many seconds the clocks at `point` are ahead of those at `origin`."""
        return seconds_ahead(zone_of(self, point), zone_of(self, origin), self.date_of(day))

    def date_of(self, day):
        first = self.request.get("start_date")
        return date.fromisoformat(first) + timedelta(day) if first else None

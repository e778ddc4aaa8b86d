"""When one place may be visited on one day. Hours are read in OpenStreetMap syntax only."""

import math
from datetime import date, datetime, timedelta
from functools import cache

from opening_hours import OpeningHours, State

from tests.support.oracle.request import DAY, WEEKDAYS, seconds

OUTDOORS = {"park", "garden", "beach", "nature", "hike"}
NOON, SIX = 12 * 3600, 18 * 3600
PARTS_OF_DAY = {"morning": (0, NOON), "afternoon": (NOON, SIX), "evening": (SIX, 2 * DAY)}


class Hours:
    def __init__(self, trip):
        self.trip, self.points = trip, trip.points
        self.spans_of, self.windows = cache(self._spans_of), cache(self._windows)

    def _ahead(self, place, day):
        return self.trip.ahead(place, self.trip.days[day].origin, day)

    def spans(self, place, day):
        """(opens, closes), over the day's date and the next."""
        return self.spans_of(self.points[place].get("opening_hours", "24/7"), place, day)

    def _spans_of(self, text, place, day):
        point, request, dated = self.points[place], self.trip.request, self.trip.date_of(day)
        on = dated or date(2024, 1, 8 + WEEKDAYS.index(request.get("weekday", "monday")))
        midnight = datetime(on.year, on.month, on.day)
        needs_spot = any(word in text for word in ("PH", "sun", "dawn", "dusk")) and "lat" in point
        hours = OpeningHours(
            text,
            country=request.get("country"),
            coords=(point["lat"], point["lon"]) if needs_spot and dated else None,
        )
        zero = midnight + timedelta(seconds=self._ahead(place, day))
        return [
            [int((moment.replace(tzinfo=None) - zero).total_seconds()) for moment in ends]
            for *ends, state, _ in hours.intervals(midnight, midnight + timedelta(2))
            if state != State.CLOSED
        ]

    def on_clock(self, clock, place, day):
        """A time before the day's start is after midnight, if the day lasts until then."""
        at, limits = seconds(clock) - self._ahead(place, day), self.trip.days[day]
        return at + DAY if at < limits.start and at + DAY <= limits.end else at

    def booked_time(self, place, day):
        point = self.points[place]
        return self.on_clock(point["at"], place, day) if "at" in point else None

    def is_allowed(self, place, day):
        point = self.points[place]
        return (
            point.get("day", day + 1) == day + 1
            and day + 1 in point.get("on_days", [day + 1])
            and (self.trip.interest(place) > 0 or self.trip.is_needed(place))
        )

    def is_barred(self, place, day):
        own, tags = self.trip.days[day], self.trip.tags(place)
        tags |= {"outdoors"} if tags & OUTDOORS else set()
        return bool(tags & own.avoid) or (own.is_locked and place not in own.order)

    def _windows(self, place, day):
        """(first start, last start, latest end), in order of time."""
        if not self.is_allowed(place, day) or self.is_barred(place, day):
            return []
        point, length = self.points[place], self.trip.visit_seconds(place)
        last_entry = round(point.get("last_entry_minutes", 0) * 60)
        found, floor = [], -math.inf if "at" in point else self.trip.days[day].sights_from
        for opens, closes in self.spans(place, day):
            for begins, latest, ends in self.when(place, day):
                for earliest_entry, latest_entry in self._entries(place, day):
                    end = min(closes, ends, self.trip.days[day].end)
                    first = max(opens, begins, earliest_entry, floor)
                    last = min(end - length, closes - last_entry, latest, latest_entry)
                    found += [(first, last, end)] * (first <= last)
        return sorted(found)

    def is_missed(self, stop, day, late):
        """Whether a result's stop, begun so much later, misses its closing time or its booking."""
        point, start = self.points[stop["id"]], stop["start"]
        closes = next(b for a, b in self.spans(stop["id"], day) if a <= start <= b)
        last_entry = closes - round(point.get("last_entry_minutes", 0) * 60)
        is_shut = closes < 2 * DAY - abs(self._ahead(stop["id"], day)) and (
            stop["end"] + late > closes or start + late > last_entry
        )
        return is_shut or bool({"at", "entry_times"} & point.keys())

    def when(self, place, day):
        """(first start, last start, latest end) under `when` alone."""
        point = self.points[place]
        when = point.get("when")
        is_open_air = self.trip.tags(place) & OUTDOORS and self.trip.pace
        is_timed = {"when", "meal", "entry_times", "at"} & point.keys()
        if is_open_air and not is_timed and point.get("opening_hours", "24/7") == "24/7":
            when = "daylight" if self.trip.date_of(day) and "lat" in point else "07:00-19:00"
        if when is None:
            return [(-math.inf, math.inf, math.inf)]
        if when in PARTS_OF_DAY:
            begins, ends = (time - self._ahead(place, day) for time in PARTS_OF_DAY[when])
            return [(begins, math.inf, ends)]
        text = "sunrise-sunset" if when in ("daylight", "sunset") else when
        spans = self.spans_of(text, place, day)
        if when == "sunset":
            length = self.trip.visit_seconds(place)
            spare = min(15 * 60, length // 4)
            return [(at + spare - length, math.inf, at - spare + length) for _, at in spans]
        return [(begins, math.inf, ends) for begins, ends in spans]

    def _entries(self, place, day):
        times = {
            self.on_clock(each, place, day) for each in self.points[place].get("entry_times", [])
        }
        if (at := self.booked_time(place, day)) is not None:
            return [(at, at)] if not times or at in times else []
        return [(time, time) for time in times] or [(-math.inf, math.inf)]

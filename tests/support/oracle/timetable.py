"""Follows a result's timetable as a traveller would, and says what is wrong with it."""

import math

from tests.support.oracle.request import WEEKDAYS, seconds
from tests.support.oracle.timing import LONG_RIDE, long_visit, put_off
from tests.support.oracle.zones import seconds_ahead, zone_of


class CannotFollowError(Exception):
    pass


def differences(what, told, wanted):
    for key, value in wanted.items():
        is_close = (
            isinstance(value, float)
            and told[key] is not None
            and math.isclose(told[key], value, rel_tol=1e-9, abs_tol=1e-9)
        )
        if told[key] != value and not is_close:
            yield f"{what}: {key} is {told[key]}, not {value}"


class Traveller:
    """`timing` is of a valid route, and `told` the result's day."""

    def __init__(self, rules, timing, told):
        self.rules, self.timing, self.day = rules, timing, timing.day
        self.told = on_origins_clock(rules, told)
        self.stops = list(self.told["stops"])
        self.due, self.faults = list(self.day.breaks), []
        self.now = self.day.start

    def all_faults(self):
        try:
            self.follow()
        except CannotFollowError as error:
            return [*self.faults, str(error)]
        return self.faults

    def follow(self):
        for position, leg in enumerate(self.timing.legs):
            for stop in self._breaks(None):
                self._rest(stop, self.now, math.inf)
            self._ride(leg.seconds)
            if position < len(self.timing.route):
                self._visit(self.timing.route[position], leg)
        if self.stops:
            raise CannotFollowError(f"{self.stops[0]['name']} is listed out of place")
        if not self.timing.is_idle and any(self.now > pause.last for pause in self.due):
            self.faults.append(f"{self.due[0].name} is due and not taken")
        if self.now != self.timing.end:
            self.faults.append(f"it ends at {self.now}, not the earliest, {self.timing.end}")
        self._check_heading()

    def _breaks(self, during):
        while self.stops and (self.stops[0]["kind"], self.stops[0].get("during")) == (
            "break",
            during,
        ):
            yield self.stops.pop(0)

    def _rest(self, stop, earliest, latest):
        if not self.due or max(earliest, self.due[0].first) > min(latest, self.due[0].last):
            raise CannotFollowError(f"{stop['name']} is not due, or is too late")
        pause = self.due.pop(0)
        start = max(earliest, pause.first)
        if stop.get("during") and start <= stop["start"] <= min(latest, pause.last):
            start = stop["start"]
        wanted = {"name": pause.name, "travel_seconds": 0, "start": start}
        if not stop.get("during"):
            wanted["arrive"] = self.now
        elif not pause.inside:
            self.faults.append(f"{pause.name} may not interrupt anything")
        self.faults += differences(stop["name"], stop, wanted | {"end": start + pause.length})
        self.now = start + pause.length
        return pause

    def _interrupted(self, during, length, least):
        """Move on by `length` and the breaks inside it, and return those."""
        end, inside = self.now + length, []
        for stop in self._breaks(during):
            if length < least:
                self.faults.append(f"{stop['name']} interrupts a short {during}")
            inside.append(self._rest(stop, self.now, end))
            end += inside[-1].length
        self.now = end
        return inside

    def _due_during(self, during):
        """The breaks that the next few stops say are inside a ride, or a visit."""
        count = next((n for n, s in enumerate(self.stops) if s.get("during") != during), None)
        return self.due[: len(self.stops[:count])]

    def _ride(self, length):
        self.now = put_off(self.now, length, self._due_during("ride"))
        self._interrupted("ride", length, LONG_RIDE)

    def _visit(self, place, leg):
        stop, arrive, meal = self.stops.pop(0), self.now, []
        if self.rules.meals(place):
            if not self.due or self.due[0].name not in self.rules.meals(place):
                raise CannotFollowError(f"it is not the turn of a break that {place} may be")
            meal = [self.due.pop(0)]
        start, end = self.timing.visit(place, arrive, meal, self._due_during("visit"))
        if start is None:
            raise CannotFollowError(f"{place} cannot be visited when it is reached")
        self.now = start
        least = max((long_visit(self.rules, each) for each in self._due_during("visit")), default=0)
        self._interrupted("visit", self.rules.visit_seconds(place), least)
        wanted = {"travel_seconds": leg.seconds, "arrive": arrive, "start": start, "end": end}
        if meal or "meal" in stop:
            wanted["meal"] = meal[0].name if meal else None
        self.faults += differences(stop["name"], stop, wanted)

    def _check_heading(self):
        timing, told = self.timing, self.told
        wanted = {
            "start": self.day.start,
            "end": self.now,
            "return_seconds": timing.legs[-1].seconds,
        }
        if "busy_seconds" in told:
            wanted |= {"busy_seconds": timing.busy, "walk_meters": timing.walk}
        if not any(stop.get("during") for stop in told["stops"]):
            visits = [stop for stop in told["stops"] if stop["kind"] == "place"]
            departures = [stop["start"] - stop["travel_seconds"] for stop in visits]
            wanted["latest_start"] = min([*departures, self.now - timing.legs[-1].seconds])
        self.faults += differences("heading", told, wanted)
        self.check_names()

    def check_names(self):
        rules, day, told = self.rules, self.day, self.told
        on, last_stop = rules.date_of(day.index), (day.origin, *self.timing.route)[-1]
        wanted = {
            "day": day.index + 1,
            "date": on and on.isoformat(),
            "weekday": WEEKDAYS[on.weekday()] if on else rules.request.get("weekday"),
            "from": day.origin,
            "to": last_stop if day.open_end else day.destination,
        }
        ends = {side: told[side]["id"] for side in ("from", "to")}
        self.faults += differences("heading", told | ends, wanted)


def on_origins_clock(rules, told):
    """A result's day with its times in seconds. A break's zone is taken on trust."""
    home, on = zone_of(rules, told["from"]["id"]), rules.date_of(told["day"] - 1)

    def times(owner, at, *keys):
        zone = zone_of(rules, at["id"]) if at["id"] else home and at["timezone"]
        return {key: seconds(owner[key]) - seconds_ahead(zone, home, on) for key in keys}

    stops = [stop | times(stop, stop, "arrive", "start", "end") for stop in told["stops"]]
    starts = times(told, told["from"], "start", "latest_start")
    return told | starts | times(told, told["to"], "end") | {"stops": stops}

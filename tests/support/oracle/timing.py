"""One day's order of places, timed by trying every way to place its breaks."""

import math
from functools import cached_property
from itertools import combinations_with_replacement, pairwise

from tests.support.oracle.travel import Leg

LONG_RIDE, LONG_VISIT, BEYOND_TRANSFER = 2 * 3600, 4 * 3600, 2 * 3600
LUNCHED_VISIT, GIVING_WAY, UNASKED_DINNER = 3 * 3600, 3600, 1800


class Timing:
    """`end` is None if the day breaks a hard rule. The other figures need it not to be."""

    def __init__(self, trip, day, route):
        self.trip, self.day, self.route = trip, day, route
        legs = [trip.travel.leg(a, b) for a, b in pairwise([day.origin, *route])]
        here = route[-1] if route else day.origin
        self.legs = [*legs, Leg(0, 0) if day.open_end else trip.travel.leg(here, day.destination)]
        self.nodes = [day.origin, *route, day.destination]
        self.is_idle = not route and (day.open_end or day.origin == day.destination)
        self.end, self.margin_cut, self.placings = None, 0, []
        self.gives_way, self.breaks = False, day.breaks
        if None in self.legs:
            return
        self.travel = sum(leg.seconds for leg in self.legs)
        self.walk = sum(leg.walk_meters for leg in self.legs)
        self.busy = self.travel + sum(
            trip.visit_seconds(p) for p in route if not (trip.pace and trip.meals(p))
        )
        if self.is_idle:
            self.end = day.start
        elif len(route) <= day.cap and not (self.is_too_busy or self.is_too_far):
            self._place_breaks()
            if self.end is None and trip.pace:
                self.gives_way = True
                self.breaks = [pause for pause in day.breaks if pause.is_asked or not pause.length]
                self._place_breaks()

    @property
    def is_too_busy(self):
        return self.busy > self.day.busy.value and not self.day.busy.is_soft

    @property
    def is_too_far(self):
        return self.walk > self.day.walk.value and not self.day.walk.is_soft

    @property
    def busy_limit(self):
        transfer = self._transfer()
        is_raised = transfer and self.day.busy.is_soft
        return max(self.day.busy.value, transfer.seconds + BEYOND_TRANSFER if is_raised else 0)

    @property
    def walk_limit(self):
        transfer = self._transfer()
        is_raised = transfer and self.day.walk.is_soft
        return max(self.day.walk.value, transfer.walk_meters if is_raised else 0)

    def _transfer(self):
        return self.day.is_transfer and self.trip.travel.leg(self.day.origin, self.day.destination)

    @property
    def excess(self):
        """How far the pace's own limits give way, in seconds."""
        busy = 0 if len(self.route) == 1 else max(0, self.busy - self.busy_limit)
        return (
            busy
            + 3 * max(0, self.walk - self.walk_limit) // 4
            + self.margin_cut
            + GIVING_WAY * self.gives_way
        )

    @property
    def hunger(self):
        taken = self.breaks[: len(self.placings[0])] if self.placings else []
        return UNASKED_DINNER * any(not pause.length for pause in taken)

    @cached_property
    def waiting(self):
        """With the latest departure that keeps the day's end, and takes no more breaks."""
        return min((self._waiting(placing) for placing in self.placings), default=0)

    @property
    def put_off(self):
        """The rest of the time in which the day does nothing: that before it sets out."""
        if not self.placings:
            return 0
        best = min(self.placings, key=self._waiting)
        breaks = sum(b.length for b, at in zip(self.breaks, best, strict=False) if at[1] != "meal")
        used = self.travel + sum(map(self.trip.visit_seconds, self.route)) + breaks
        return self.end - self.day.start - used - self.waiting

    def _waiting(self, placing):
        early, late = self.day.start, self.end
        while early < late:
            middle = (early + late + 1) // 2
            keeps_end = self._follow(placing, middle) == self.end
            early, late = (middle, late) if keeps_end else (early, middle - 1)
        taken = zip(self.breaks, placing, strict=False)
        rest = sum(pause.length for pause, at in taken if at != (0, "gap") and at[1] != "meal")
        return self.end - early - self.travel - sum(map(self.trip.visit_seconds, self.route)) - rest

    def _place_breaks(self):
        is_booked = any("at" in self.trip.points[place] for place in self.route)
        most_cut = self.day.margin.value if self.day.margin.is_soft and is_booked else 0
        placings = list(self._placings())
        self.margin_cut = most_cut
        if not any(self._follow(placing) is not None for placing in placings):
            return
        for self.margin_cut in range(0, most_cut + 1, 60):
            ends = [self._follow(placing) for placing in placings]
            self.end = min((end for end in ends if end is not None), default=None)
            if self.end is not None:
                best = [placings[n] for n, end in enumerate(ends) if end == self.end]
                self.placings = [each for each in best if len(each) == min(map(len, best))]
                return

    def _placings(self):
        """A (position, kind) for each of the first few breaks. The others must not fall due."""
        slots = []
        for position, leg in enumerate(self.legs):
            slots += [(position, "gap")] + [(position, "ride")] * self._may_be_long(position, leg)
            for place in self.route[position : position + 1]:
                if self.trip.meals(place):
                    slots.append((position, "meal"))
                    continue
                if "at" in self.trip.points[place] and self.day.margin.is_soft:
                    slots.append((position, "door"))
                if self.trip.visit_seconds(place) >= LUNCHED_VISIT:
                    slots.append((position, "visit"))
        meals = [slot for slot in slots if slot[1] == "meal"]
        for count in range(len(self.breaks) + 1):
            for placing in combinations_with_replacement(slots, count):
                if all(placing.count(slot) == 1 for slot in meals) and all(
                    map(self._may_take, self.breaks, placing)
                ):
                    yield placing

    def _may_be_long(self, position, leg):
        ends, times = self.nodes[position : position + 2], range(0, 48 * 3600, 1800)
        if leg.seconds and self.trip.travel.varies:
            return any(self.trip.travel.seconds(*ends, time) >= LONG_RIDE for time in times)
        return leg.seconds >= LONG_RIDE

    def _may_take(self, pause, slot):
        position, kind = slot
        if kind == "meal":
            return pause.name in self.trip.meals(self.route[position])
        if kind == "visit" and self.trip.visit_seconds(self.route[position]) < long_visit(
            self.trip, pause
        ):
            return False
        return kind in ("gap", "door") or pause.inside

    def _follow(self, placing, departure=-math.inf):
        """When the day ends, or None. The first ride begins no sooner than `departure`."""
        day, taken = self.day, {}
        for pause, slot in zip(self.breaks, placing, strict=False):
            taken.setdefault(slot, []).append(pause)
        now = day.start
        for position, leg in enumerate(self.legs):
            for pause in taken.get((position, "gap"), ()):
                if now > pause.last:
                    return None
                now = max(now, pause.first) + pause.length
            inside = taken.get((position, "ride"), ())
            now, seconds = max(now, departure), leg.seconds
            if seconds and self.trip.travel.varies:
                seconds = self.trip.travel.seconds(*self.nodes[position : position + 2], now)
            if seconds == math.inf or (inside and seconds < LONG_RIDE):
                return None
            now = interrupted(put_off(now, seconds, inside), seconds, inside)
            for pause in taken.get((position, "door"), ()):
                if now is None or now > pause.last:
                    return None
                now = max(now, pause.first) + pause.length
            if now is not None and position < len(self.route):
                meal, inside = taken.get((position, "meal"), ()), taken.get((position, "visit"), ())
                _, now = self.visit(self.route[position], now, meal, inside)
            if now is None:
                return None
        rest = self.breaks[len(placing) :]
        is_break_due = any(now > pause.last for pause in rest)
        if self.trip.pace and not (self.gives_way or day.may_run_on):
            owed = sum(pause.length for pause in rest if day.owes(pause))
            is_break_due |= bool(owed) and now > max(day.end - owed, day.start)
        return None if is_break_due or (now > day.end and not day.may_be_late) else now

    def visit(self, place, arrive, meal=(), inside=()):
        """The first (start, end) that every rule allows, or two Nones."""
        at = self.trip.hours.booked_time(place, self.day.index)
        if at is not None and arrive > at - self.day.margin.value + self.margin_cut:
            return None, None
        for first, last, latest_end in self.trip.hours.windows(place, self.day.index):
            for pause in meal:
                first, last = max(first, pause.first), min(last, pause.last + pause.length)
            start = put_off(max(arrive, first), self.trip.visit_seconds(place), inside)
            end = interrupted(start, self.trip.visit_seconds(place), inside)
            if start <= last and end is not None and end <= latest_end:
                return start, end
        return None, None


def long_visit(trip, pause):
    """The shortest that it may interrupt."""
    return LUNCHED_VISIT if trip.pace and pause.name == "Lunch" else LONG_VISIT


def put_off(ready, length, breaks):
    """When a ride or a visit starts, if it must last until these breaks, to have them inside."""
    for pause in breaks:
        ready, length = max(ready, pause.first - length), length + pause.length
    return ready


def interrupted(start, length, breaks):
    """When a ride or a visit ends with these breaks inside it, or None if one cannot be."""
    end = start + length
    for pause in breaks:
        start = max(start, pause.first)
        if start > min(pause.last, end):
            return None
        start, end = start + pause.length, end + pause.length
    return end

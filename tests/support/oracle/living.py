"""Follows a day that has a pace, whose breaks and rests may lie anywhere between its visits."""

import math

from tests.support.oracle.timetable import CannotFollowError, Traveller, differences

HOUR = 3600


class PacedTraveller(Traveller):
    def follow(self):
        day, timing, self.now = self.day, self.timing, self.told["start"]
        if self.now < day.start:
            raise CannotFollowError("it starts before its start_time")
        self.here, self.travel, self.walk, self.left = day.origin, 0, 0, None
        for place in timing.route:
            self._between(place)
            leg = self._go(place, next(s for s in self.stops if s["kind"] == "place")["arrive"])
            self._turn_of(self.stops[0]["meal"])
            if self.stops[1:] and self.stops[1]["during"] == "visit":
                self._turn_of(self.stops[1]["name"])
            self._visit(place, leg)
        end = self.here if day.open_end else day.destination
        self._between(end)
        last_ride = self._go(end, self.told["end"])
        if self.stops:
            raise CannotFollowError(f"{self.stops[0]['name']} is listed out of place")
        wanted = {"end": self.now, "return_seconds": last_ride.seconds, "walk_meters": self.walk}
        wanted["busy_seconds"] = timing.busy - timing.travel + self.travel
        self.faults += differences("heading", self.told, wanted)
        self.check_names()
        self.faults += [*self._limit_faults(), *self._wait_faults(), *self._spare_faults()]

    def _between(self, goal):
        """The breaks and the rests before the next visit."""
        while stop := next((each for each in self.stops if each["during"] != "ride"), None):
            if stop["kind"] == "place":
                return
            kinds = [each["kind"] for each in self.stops] + ["place"]
            is_by_hotel = "hotel" in kinds[: kinds.index("place")]
            if stop["kind"] == "hotel" or stop["travel_mode"] or stop["travel_seconds"]:
                leg = self._go(self.day.destination if is_by_hotel else goal, stop["arrive"])
                self.faults += differences(stop["name"], stop, {"travel_seconds": leg.seconds})
            self.stops.pop(0)
            if stop["kind"] == "break":
                self._turn_of(stop["name"])
                start = self.now if self.left is not None else max(self.now, stop["start"])
                self._rest(stop | {"travel_seconds": 0}, start, math.inf)
            elif not self.day.ends_at_hotel or stop["end"] - self.now < HOUR:
                self.faults.append("a rest is not an hour at the hotel")
            self.now = stop["end"]

    def _go(self, there, arrive):
        leg = self.rules.travel.leg(self.here, there) if there != self.here else None
        if leg is None and there != self.here:
            raise CannotFollowError(f"there is no way to {there}")
        leg = leg or self.timing.legs[-1]._replace(seconds=0, walk_meters=0)
        if self.stops and self.stops[0]["during"] == "ride":
            self._turn_of(self.stops[0]["name"])
            rests = [s["end"] - s["start"] for s in self.stops[: len(self._due_during("ride"))]]
            if self.left is None:  # It need not set out as soon as it has had its breaks.
                self.now = max(self.now, arrive - sum(rests) - leg.seconds)
        self.left = self.now if self.left is None and there != self.here else self.left
        self._ride(leg.seconds)
        self.here, self.travel = there, self.travel + leg.seconds
        self.walk += leg.walk_meters
        return leg

    def _turn_of(self, name):
        """Breaks may be passed over. `lacking` says which of those are owed."""
        while name and self.due and self.due[0].name != name:
            self.due.pop(0)

    def lacking(self):
        """The breaks of whose absence a warning must tell."""
        day, stops = self.day, self.told["stops"]
        taken = {stop["meal"] or stop["name"] for stop in stops}
        for pause in day.breaks:
            is_waived = self.timing.gives_way and pause.length and not pause.is_asked
            if pause.name not in taken and (is_waived or day.owes(pause)):
                yield pause.name

    def _limit_faults(self):
        day, timing, told = self.day, self.timing, self.told
        if told["end"] > max(day.end, timing.end) and not (
            day.may_run_on and told["stops"][-1]["kind"] == "break"
        ):
            yield "it ends after its end_time"
        for limit, planned, field in (
            (day.busy, timing.busy, "busy_seconds"),
            (day.walk, timing.walk, "walk_meters"),
        ):
            if told[field] > max(planned, limit.value * (1.25 if limit.is_soft else 1)):
                yield f"its rests take {field} past the limit"

    def _wait_faults(self):
        timing, stops = self.timing, self.told["stops"]
        visits = [n for n, stop in enumerate(stops) if stop["kind"] == "place"]
        if visits and stops[visits[-1]]["end"] + timing.legs[-1].seconds > timing.end:
            yield f"its rides do not end the earliest, at {timing.end}"
        if visits and all(stop["kind"] == "place" for stop in stops):
            # Setting out sooner may restore a margin, or keep half an hour before a closing time.
            waiting = sum(stop["start"] - stop["arrive"] for stop in stops)
            if waiting > timing.waiting + timing.margin_cut + HOUR / 2:
                yield f"it waits {waiting} s where {timing.waiting} would do"
        for number in visits[1:] if self.day.ends_at_hotel else ():
            before, stop = stops[number - 1 : number + 1]
            if before["kind"] == "place" and self._has_time_for_hotel(before, stop):
                yield f"the wait for {stop['id']} is not spent at the hotel"

    def _has_time_for_hotel(self, before, stop):
        day, leg = self.day, self.rules.travel.leg
        legs = leg(before["id"], day.destination), leg(day.destination, stop["id"])
        if None in legs:
            return False
        direct = leg(before["id"], stop["id"])
        seconds, meters = (sum(each[n] for each in legs) - direct[n] for n in (0, 1))
        rest = stop["start"] - stop["arrive"] - seconds - day.margin.value * stop["booked"]
        is_light = self.told["busy_seconds"] + seconds <= day.busy.value
        is_near = self.told["walk_meters"] + meters <= day.walk.value
        return rest >= max(HOUR, seconds) and is_light and is_near

    def _spare_faults(self):
        """To be so late misses nothing, and a second more does."""
        stops = self.told["stops"]
        for number, stop in enumerate(stops):
            spare = stop["spare_seconds"]
            if stop["during"]:
                continue
            if self._misses(number, 4 * HOUR if spare is None else spare):
                yield f"{stop['name']} has not {spare} s to spare"
            if spare is not None and not self._misses(number, spare + 1):
                yield f"{stop['name']} has more than {spare} s to spare"

    def _misses(self, first, late):
        day, hours, stops = self.day, self.rules.hours, self.told["stops"]
        for stop in (stop for stop in stops[first:] if not stop["during"]):
            waits_until = stop["end" if stop["kind"] == "hotel" else "start"]
            late = max(0, late - (waits_until - stop["arrive"]))
            if late and stop["kind"] == "place" and hours.is_missed(stop, day.index, late):
                return True
        return bool(late) and day.end_is_due and self.told["end"] + late > day.end

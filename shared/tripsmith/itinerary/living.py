"""How a day with a pace is lived between its visits: its meals, and rests at the hotel.

The rules leave room for these. A day that is over before a break falls due can still take it, and
a rest only fills a wait. So the search need not place them.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import accumulate, pairwise
from operator import sub
from typing import NamedTuple

from msgspec.structs import replace

from tripsmith.itinerary.leaving import fetching_late, with_time_before_ride
from tripsmith.itinerary.schedule import Scheduler
from tripsmith.itinerary.spare import latest_start, with_spare_time
from tripsmith.itinerary.timetable import Stop, Timetable, opening_breaks
from tripsmith.model.day import EVENING
from tripsmith.model.pace import CUSHION_SECONDS, OVERRUN
from tripsmith.model.problem import NEVER, Break, Problem
from tripsmith.rules.meals import HUNGER_SECONDS
from tripsmith.rules.timing import LONG_RIDE_SECONDS

REST_SECONDS = 3600
"""The least that is worth going to the hotel for."""
_OUTING_SECONDS = 2 * 3600
"""Sights that take this long are seen in the morning, not just before an evening out."""
_SPARE_SECONDS = 30 * 60
_MOST_STRETCH, _LONG_REST_SECONDS = 1.25, 3 * 3600
"""Of the pace's own limits, for a rest before a booking, or one that is so long."""


class _Gap(NamedTuple):
    """From the end of one visit to the next, or to the end of the day."""

    here: int
    free_at: int
    planned: Sequence[Stop]
    """Its breaks."""
    goal: Stop
    arrive_by: int
    after: Sequence[Break] = ()
    """More, for which there may be time."""
    is_last: bool = False


class _Way:
    """Through a gap, a step at a time. A ride becomes part of the first stop that follows it."""

    def __init__(self, here: int, free_at: int, hotel: int | None) -> None:
        self.stops: list[Stop] = []
        self.at, self._hotel = _staying(here, free_at), hotel

    def take(self, breaks: Sequence[Break], over_by: int = NEVER, not_before: int = 0) -> None:
        """Those that there still is time for."""
        for pause in breaks:
            start = max(self.at.arrive, pause.earliest_start, not_before)
            if start <= min(pause.latest_start, over_by - pause.seconds):
                self.rest_until(start)
                self._stay(replace(self.at, start=start, end=start + pause.seconds, pause=pause))

    def rest_until(self, end: int) -> None:
        if self.at.node == self._hotel and end - self.at.arrive >= REST_SECONDS:
            self._stay(replace(self.at, start=self.at.arrive, end=end, purpose="rest"))

    def _stay(self, stop: Stop) -> None:
        self.stops.append(stop)
        self.at = _staying(stop.node, stop.end)

    def beyond(self, planned: Stop) -> tuple[int, int]:
        """Its travel and its walking, less those of the `planned` ride."""
        rides = [*self.stops, self.at]
        seconds = sum(ride.travel_seconds for ride in rides) - planned.travel_seconds
        return seconds, sum(ride.walk_meters for ride in rides) - planned.walk_meters


class Living:
    def __init__(self, problem: Problem, index: int, scheduler: Scheduler) -> None:
        self._problem, self._index, self._scheduler = problem, index, scheduler

    def lived(self, planned: Timetable) -> Timetable:
        if not self._problem.pace or planned.day.is_over:
            return planned
        planned = with_time_before_ride(self._problem, self._scheduler, planned)
        early = _in_two_outings(planned, self._scheduler.timetable)
        lived = early and self._relaid(early)
        if not (lived and any(stop.purpose == "rest" for stop in lived.stops)):
            lived = self._relaid(self._unhurried(planned))
        if self._hunger(lived.stops) and (fed := self._fed(planned)):
            lived = min(lived, self._relaid(fed), key=lambda each: self._hunger(each.stops))
        if planned.day.fetches_bags:
            lived = fetching_late(self._scheduler, lived)
        return with_spare_time(self._problem, self._index, self._scheduler, lived)

    def _arrives_at(self, node: int) -> bool:
        """Whether it is a ride, or where the trip begins without a night there."""
        trip, day = self._problem.trip, self._problem.days[self._index]
        if node < len(trip.places):
            return bool(trip.places[node].ride)
        is_at_hotel = day.chooses_origin or day.fetches_bags
        return not (self._index or is_at_hotel or (day.ends_at_hotel and node == day.destination))

    def _hunger(self, stops: Sequence[Stop]) -> int:
        return sum(stop.is_hungry(self._problem.foodless) for stop in stops)

    def _fed(self, planned: Timetable) -> Timetable | None:
        """With its meals where there is food, if that ends it less late than hunger costs."""
        timetable = partial(self._scheduler.timetable, avoids_hunger=True)
        early, may_end = timetable(planned.day.start), planned.end + HUNGER_SECONDS
        for start in (planned.start, early.latest_start, planned.day.start):
            fed = timetable(start)
            is_as_fed = self._hunger(fed.stops) <= self._hunger(early.stops)
            if is_as_fed and _is_as_good(fed, planned, may_end):
                return fed
        return None

    def _unhurried(self, planned: Timetable) -> Timetable:
        """The latest departure may leave too little to spare before a closing time or a booking."""

        def lacks(timetable: Timetable) -> list[int]:
            visits = timetable.visits
            done_by = accumulate(stop.travel_seconds + stop.end - stop.start for stop in visits)
            return [max(lack, 0) for lack in map(self._lack, visits, done_by)]

        lacking, best, most = lacks(planned), planned, 1
        sooner_by = min(max(lacking, default=0), planned.start - planned.day.start)
        for _ in range(2):  # The second time, without the part that gained nothing.
            if sooner_by > 0 and not planned.timing_faults:
                sooner = self._scheduler.timetable(planned.start - sooner_by)
                gain = max(map(sub, lacking, lacks(sooner)))
                if gain >= most and _is_as_good(sooner, planned):
                    best, most = sooner, gain
                sooner_by = gain * (gain < sooner_by)
        return best

    def _lack(self, stop: Stop, busy_seconds: int) -> int:
        """Of time in hand. `busy_seconds` are the day's until this visit is over."""
        if stop.node in self._problem.days[self._index].fixed:
            return 0
        problem, latest = self._problem, latest_start(self._problem, self._index, stop)
        if problem.booked_at[stop.node] < 0 and not problem.visit_rules[stop.node].entry_times:
            return _SPARE_SECONDS - (latest - stop.start)
        wanted = CUSHION_SECONDS + OVERRUN * (busy_seconds - stop.end + stop.start)
        wanted = min(wanted, stop.margin_seconds + _SPARE_SECONDS)
        return 60 * round((wanted - (latest - stop.arrive)) / 60)

    def _relaid(self, planned: Timetable, may_retime: bool = True) -> Timetable:
        day, start = planned.day, planned.start
        if not planned.legs and not day.is_resumed and (closing := _closing_breaks(planned)):
            start = max(start, closing[0].earliest_start)
        opening = opening_breaks(planned.stops)
        is_on_the_way = opening and planned.legs and opening[0].end == planned.legs[0].depart
        moves_on = day.is_resumed or (is_on_the_way and self._arrives_at(day.origin))
        opening = [] if moves_on else opening
        way = _Way(day.origin, start, day.destination if day.ends_at_hotel else None)
        for stop in opening:
            way.take([stop.pause] if stop.pause and stop.pause.seconds else [], NEVER, stop.start)
        if planned.legs and not moves_on:
            way.rest_until(planned.legs[0].depart)
            if may_retime and way.at.arrive < planned.legs[0].depart:
                return self._relaid(self._scheduler.timetable(way.at.arrive), may_retime=False)
        lived = replace(planned, stops=way.stops, start=start)
        for gap in _gaps(planned, len(opening), way.at.arrive):
            way = min(self._ways(lived, gap), key=lambda way: self._discomfort(gap, way))
            (seconds, meters), at, stops = way.beyond(gap.goal), way.at, lived.stops + way.stops
            if gap.is_last:
                lived = lived.ending_with(at)
            else:
                stops.append(gap.goal.reached_by(at))
                stops += (s for s in planned.stops if s.during == "visit" and _is_in(s, gap.goal))
            busy, walk = lived.busy_seconds + seconds, lived.walk_meters + meters
            lived = replace(lived, stops=stops, busy_seconds=busy, walk_meters=walk)
        told = [*(stop.pause or stop.meal for stop in lived.stops), *planned.missed_breaks]
        lacking = (each for each in day.breaks if day.owes(each) or each in planned.forgone)
        return replace(lived, forgone=tuple(each for each in lacking if each not in told))

    def _hotel_after(self, so_far: Timetable) -> int | None:
        """To rest at. None while a ride is still to bring the traveller there."""
        day, places = so_far.day, self._problem.places
        rides = [node for node in day.fixed if places[node].ride]
        taken = len(set(rides).intersection(so_far.route))
        is_there = taken == len(rides) or (not taken and day.origin == day.destination)
        return day.destination if day.ends_at_hotel and is_there else None

    def _ways(self, lived: Timetable, gap: _Gap) -> Iterator[_Way]:
        """With each share of the breaks taken further on, and lastly as planned."""
        day, goal = lived.day, gap.goal
        is_free_day = gap.is_last and not lived.stops and gap.here == goal.node
        hotel = None if is_free_day else self._hotel_after(lived)
        over_by = NEVER if day.may_run_on else day.end
        due = [stop.pause for stop in gap.planned if stop.pause]
        breaks = [*due, *gap.after]
        for count in range(len(breaks) if goal.has_way else -1, -1, -1):
            first, later = breaks[:count], breaks[count:]
            ways = [self._direct(gap, hotel, first, later, over_by)] if breaks else []
            if hotel is not None and not gap.is_last:
                for cut in range(len(later), -1, -1):
                    ways += self._by_hotel(lived, gap, hotel, first, later[:cut], later[cut:])
            for way in ways:
                is_in_time = way.at.arrive <= (NEVER - 1 if gap.is_last else gap.arrive_by)
                if is_in_time and {stop.pause for stop in way.stops}.issuperset(due):
                    yield way
        way = _Way(gap.here, gap.free_at, hotel)
        way.stops += gap.planned
        way.at = _staying(goal.node, goal.arrive).reached_by(goal)
        way.take(gap.after, over_by)
        yield way

    def _direct(
        self, gap: _Gap, hotel: int | None, first: list[Break], later: list[Break], over_by: int
    ) -> _Way:
        way = _Way(gap.here, gap.free_at, hotel)
        way.take(first, over_by)
        way.at = self._ride(way.at, gap.goal.node)
        if way.at.arrive > gap.arrive_by:
            way.at = replace(way.at, arrive=NEVER)
        way.take(later, over_by)
        return way

    def _by_hotel(
        self, lived: Timetable, gap: _Gap, hotel: int, *breaks: list[Break]
    ) -> Iterator[_Way]:
        """If there is a rest in it that is longer than the detour, and within the day's limits.

        The `breaks` are those before the hotel, at it, and after it.
        """
        if gap.arrive_by - gap.free_at < REST_SECONDS:
            return
        way, day, there = _Way(gap.here, gap.free_at, hotel), lived.day, gap.goal.node
        (first, later, last), due = breaks, gap.arrive_by
        for pause in reversed(last):
            due = min(due - pause.seconds, pause.latest_start)
        way.take(first)
        way.at = self._ride(way.at, hotel)
        way.take(later)
        way.rest_until(self._scheduler.latest_departure(hotel, there, due))
        way.at = self._ride(way.at, there)
        way.take(last)
        rest = sum(stop.end - stop.start for stop in way.stops if stop.purpose)
        seconds, meters = way.beyond(gap.goal)
        is_wanted = self._problem.booked_at[there] >= 0 or rest >= _LONG_REST_SECONDS
        stretch = _MOST_STRETCH if is_wanted else 1
        most_busy = day.max_busy_seconds * (stretch if day.busy_is_soft else 1)
        most_walk = day.max_walk_meters * (stretch if day.walk_is_soft else 1)
        is_too_much = seconds > max(0, most_busy - lived.busy_seconds)
        is_too_far = meters > max(0, most_walk - lived.walk_meters)
        if rest >= max(seconds, REST_SECONDS) and not is_too_much and not is_too_far:
            yield way

    def _ride(self, at: Stop, there: int) -> Stop:
        if at.node == there:
            return at
        seconds, meters, _ = self._scheduler.ride(at.node, there, at.arrive)
        arrival = _staying(there, at.arrive + seconds)
        return replace(arrival, travel_seconds=seconds, depart=at.arrive, walk_meters=meters)

    def _discomfort(self, gap: _Gap, way: _Way) -> tuple[int, ...]:
        """Breaks not taken or in a short ride, long waits, meals with nothing to eat, breaks where
        the traveller has only just arrived, and then all the waiting."""
        stops = way.stops if gap.is_last else [*way.stops, gap.goal.reached_by(way.at)]
        return (
            -sum(bool(stop.pause) for stop in stops),
            any(stop.during for stop in stops) and gap.goal.travel_seconds < LONG_RIDE_SECONDS,
            any(stop.free_seconds for stop in stops) and not any(stop.purpose for stop in stops),
            self._hunger(stops),
            sum(stop.node == gap.here for stop in way.stops if self._arrives_at(gap.here)),
            sum(stop.start - stop.arrive for stop in stops),
        )


def _staying(node: int, at: int) -> Stop:
    return Stop(node, 0, at, at, at, depart=at)


def _is_in(pause: Stop, visit: Stop) -> bool:
    return pause.node == visit.node and visit.start <= pause.start < visit.end


def _gaps(planned: Timetable, done: int, free_at: int) -> Iterator[_Gap]:
    """The first begins at `free_at`, with so many stops `done`."""
    day, here, between = planned.day, planned.origin, list[Stop]()
    for stop in planned.stops[done:]:
        if not stop.pause:
            arrive_by = max(stop.arrive, stop.start - stop.margin_seconds)
            yield _Gap(here, free_at, between, stop, arrive_by)
            here, free_at, between = stop.node, stop.end, []
        elif stop.during != "visit" and stop.pause.seconds:
            between.append(stop)
    back = replace(planned.way_back, arrive=max(planned.end, free_at))
    arrive_by = max(day.end, planned.end)
    yield _Gap(here, free_at, between, back, arrive_by, _closing_breaks(planned), is_last=True)


def _closing_breaks(planned: Timetable) -> list[Break]:
    """Those that had not fallen due. A day that is out at lunchtime has the usual lunch too."""
    told = [*(stop.pause or stop.meal for stop in planned.stops), *planned.missed_breaks]
    return [
        pause
        for pause in planned.day.breaks
        if pause.seconds and pause not in (*told, *planned.forgone)
        if planned.day.owes(pause) or (planned.legs and planned.end > pause.earliest_start)
    ]


def _in_two_outings(planned: Timetable, leaving_at: Callable[[int], Timetable]) -> Timetable | None:
    """The day from its usual start, if an evening stop has drawn its sights into the afternoon."""
    day = planned.day
    if not day.ends_at_hotel or planned.start - day.start < REST_SECONDS or planned.timing_faults:
        return None
    visits = leaving_at(day.start).visits if planned.end > EVENING else []
    rested = (max(a.end + REST_SECONDS + b.travel_seconds, EVENING) for a, b in pairwise(visits))
    count = next((number for number, at in enumerate(rested, 1) if visits[number].start >= at), 0)
    if sum(stop.end - stop.start for stop in visits[:count]) < _OUTING_SECONDS:
        return None

    def is_too_late(start: int) -> bool:
        later = leaving_at(start)
        return bool(later.timing_faults) or later.visits[count - 1].end > visits[count - 1].end

    starts = range(day.start, planned.start + 1)
    early = leaving_at(starts[max(bisect_left(starts, True, key=is_too_late) - 1, 0)])
    return early if _is_as_good(early, planned) else None


def _is_as_good(other: Timetable, planned: Timetable, may_end: int = 0) -> bool:
    is_broken = other.timing_faults or other.broken_limits & ~planned.broken_limits
    return (
        not is_broken and other.excess <= planned.excess and other.end <= max(planned.end, may_end)
    )

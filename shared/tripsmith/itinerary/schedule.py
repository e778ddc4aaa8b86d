"""A day's order of places in, its timetable out, by the steps of `rules.timing`.

It times any order, valid or not, since travellers bring their own. `violations` words the outcome.
"""

import dataclasses
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from msgspec import Struct
from msgspec.structs import replace

from tripsmith.deadline import NO_DEADLINE, Deadline
from tripsmith.itinerary.timetable import During, Stop, Timetable, opening_breaks
from tripsmith.model.problem import NEVER, Problem, Routes
from tripsmith.model.windows import windows_under
from tripsmith.rules.checker import Checker, Ride
from tripsmith.rules.day import TIMING, given_way, judge_load
from tripsmith.rules.departure import latest_break_start, leave_late
from tripsmith.rules.rides import latest_departure
from tripsmith.rules.timing import (
    break_end,
    end_by,
    finish,
    interrupted_end,
    may_pause_at,
    ride_end,
    start_bounds,
    visit_times,
)

_RULES_WAITED_FOR = ("hours", "entry_times", "when", "daylight")
_ROUND_SECONDS = 300


def schedule_day(
    problem: Problem, index: int, route: Sequence[int], nights: Sequence[int] = ()
) -> Timetable:
    return Scheduler(problem, Checker(problem, nights), index, route).timetable()


def schedule(problem: Problem, routes: Routes, nights: Sequence[int] = ()) -> list[Timetable]:
    return [schedule_day(problem, *each, nights) for each in enumerate(routes)]


def first_start(
    problem: Problem, index: int, place: int, arrive: int, rules: Sequence[str]
) -> int | None:
    windows = windows_under(problem, index, place, rules)
    return next((max(arrive, earliest) for earliest, latest in windows if arrive <= latest), None)


class _Partial(Struct, frozen=True):
    """A way through some places and the first `taken` breaks. Being free earlier never hurts."""

    broken_rules: int
    free_at: int
    meal_seconds: int = 0
    """Of the breaks that meals replaced. The less, the more of the waiting is a break."""
    taken: int = 0
    stops: tuple[Stop, ...] = ()
    foodless: frozenset[int] = frozenset()
    hungry_meals: int = 0
    """Those taken at one of the `foodless` nodes."""
    interruptions: int = 0
    """Where nothing is gained, no visit or ride has a break inside it."""

    @property
    def rank(self) -> tuple[int, ...]:
        return self.broken_rules, self.hungry_meals, self.free_at, self.meal_seconds

    def then(self, taken: int, free_at: int, *stops: Stop) -> "_Partial":
        broken, replaced, hungry = self.broken_rules, self.meal_seconds, self.hungry_meals
        inside, whole = self.interruptions, self.stops + stops
        for stop in stops:
            broken += not (stop.on_time and stop.has_way)
            replaced += stop.meal.seconds if stop.meal else 0
            hungry += stop.is_hungry(self.foodless)
            inside += bool(stop.during)
        return _Partial(broken, free_at, replaced, taken, whole, self.foodless, hungry, inside)


class _Verdict(NamedTuple):
    """What the rules decided of a day. One that cannot be timed gets all the leniency there is."""

    margin_cut: int = 0
    excess: int = 0
    waived_breaks: int = 0
    keeps_owed_breaks: bool = False
    late_start: tuple[int, int] | None = None
    """Under a pace: the departure, and how many breaks are over by then."""
    breaks_before: Sequence[int] = ()
    """Each ride, where rides vary. Equally early days then differ in load."""


class Scheduler:
    """Places the breaks so that the fewest rules are broken, and then the day ends earliest."""

    def __init__(
        self,
        problem: Problem,
        checker: Checker,
        index: int,
        route: Sequence[int],
        deadline: Deadline = NO_DEADLINE,
    ) -> None:
        self._problem, self._checker, self._data = problem, checker, checker.data
        self._index, self._route, self._deadline = index, route, deadline
        self._rules, day = checker.data.days[index], problem.days[index]
        origin, end = checker.ends[index]
        self._day = dataclasses.replace(
            day, origin=origin, destination=day.destination if day.open_end else end
        )

    def timetable(self, start: int | None = None, *, avoids_hunger: bool = False) -> Timetable:
        """If it `avoids_hunger`, meals are where there is food, however late that ends it."""
        day, limit = self._day, self._rules.max_busy_seconds
        times = day.start, day.start, day.start
        idle = Timetable(day, [], *times, busy_limit_seconds=limit if limit < NEVER else None)
        if not self._route and (day.open_end or day.origin == day.destination):
            return idle
        cut, waived = self._verdict.margin_cut, self._verdict.waived_breaks
        foodless = self._problem.foodless - {day.origin} if avoids_hunger else frozenset()
        first = _Partial(0, day.start, taken=waived, foodless=foodless)
        partials = self._with_breaks(day.origin, [first])
        if late := start is None and self._verdict.late_start:
            start, partials = late[0], [each for each in partials if each.taken == late[1]]
        # The margin gives way for the whole day, but setting out sooner can restore some of it.
        is_constant = not self._rules.is_timed
        starts = range(late[0], late[0] - cut - 1, -60) if late and is_constant else [start or 0]
        ways = (self._best(_leaving_at(each, partials), cut).stops for each in starts)
        *stops, back = min(ways, key=_margin_lost)
        missed = [stop.pause for stop in stops if stop.pause and not stop.on_time]
        stops = [stop for stop in stops if stop.on_time or not stop.pause]
        begins = day.start
        if start is not None and not day.is_resumed:
            begins, stops = self._from_departure(stops, back)
        rides = [*(stop for stop in stops if not stop.pause), back]
        busy = sum(ride.travel_seconds for ride in rides)
        busy += int(self._problem.busy_seconds[list(self._route)].sum())
        meters = sum(ride.walk_meters for ride in rides)
        _, broken_limits, excess = judge_load(self._rules, len(self._route), busy, meters)
        return replace(
            idle,
            stops=stops,
            start=begins,
            end=back.arrive,
            return_depart=back.depart,
            return_seconds=back.travel_seconds,
            has_way_back=back.has_way,
            missed_breaks=tuple(pause for pause in missed if pause.is_asked),
            forgone=(*day.breaks[:waived], *(pause for pause in missed if not pause.is_asked)),
            busy_seconds=busy,
            walk_meters=meters,
            broken_limits=broken_limits,
            excess=excess + self._verdict.excess,
            first_wait_seconds=self.ride(day.origin, rides[0].node, rides[0].depart).wait_seconds,
        )

    @cached_property
    def _verdict(self) -> _Verdict:
        rules, checker, route = self._rules, self._checker, self._route
        if self._data.is_plain:
            return _Verdict()
        if checker.day(self._index, route).broken & TIMING:
            return _Verdict(rules.most_margin_cut)
        plan, trace, late = checker.plan, checker.plan.trace, None
        counts = list(trace.breaks_before[: len(route) + 1]) if rules.is_timed else []
        if rules.leaves_late:
            last = route[-1] if route else self._day.origin
            end, _ = finish(self._data, plan, self._index, len(route), last)
            leave_late(self._data, plan, self._index, end)
            late = int(trace.departure), int(trace.breaks_at_origin)
        excess, waived = given_way(trace), rules.waived_breaks * trace.gives_way
        return _Verdict(trace.margin_cut, excess, waived, not trace.gives_way, late, counts)

    def _best(self, partials: list[_Partial], margin_cut: int) -> _Partial:
        """Through the whole day. Its last stop stands for the ride back."""
        here = self._day.origin
        for position, place in enumerate(self._route):
            self._deadline.check()
            visited = [
                onward
                for partial in self._leaving(position, partials)
                for arrived, ride in self._rides(here, place, partial)
                for onward in self._visits(arrived, ride, margin_cut)
            ]
            here, partials = place, self._with_breaks(place, visited)
        there = here if self._day.open_end else self._day.destination
        keeps_owed = self._verdict.keeps_owed_breaks
        finished = [
            arrived.then(arrived.taken, ride.arrive, ride)
            for partial in self._leaving(len(self._route), partials)
            for arrived, ride in self._rides(here, there, partial)
            if ride.arrive <= end_by(self._rules, arrived.taken, NEVER)
            and (ride.arrive <= self._rules.break_due[arrived.taken] or not keeps_owed)
        ]
        return min(finished, key=lambda each: (each.rank, each.taken, each.interruptions))

    def _leaving(self, position: int, partials: list[_Partial]) -> list[_Partial]:
        judged = [] if partials[0].foodless else self._verdict.breaks_before
        return [each for each in partials if judged and each.taken == judged[position]] or partials

    def _rides(self, here: int, there: int, so_far: _Partial) -> Iterator[tuple[_Partial, Stop]]:
        """For each count of breaks that the ride may bring, the stop as far as its arrival."""
        depart, taken = so_far.free_at, so_far.taken
        seconds, meters, _ = self.ride(here, there, depart)
        if not (has_way := seconds < NEVER):
            seconds = meters = 0
        for then_taken in range(taken, len(self._day.breaks) + 1):
            arrive = int(ride_end(self._rules, depart, seconds, taken, then_taken))
            if arrive >= NEVER and there in self._route and has_way:
                arrive = self._after_pausing(there, depart + seconds, taken, then_taken)
            if arrive >= NEVER:
                return
            inside = self._inside("ride", here, depart, arrive, taken, then_taken)
            ride = Stop(there, seconds, arrive, arrive, arrive, None, True, has_way, depart, meters)
            yield so_far.then(then_taken, arrive, *inside), ride

    def _after_pausing(self, place: int, at: int, taken: int, then_taken: int) -> int:
        """Those breaks are listed as the ride's, and `living` puts them at its end."""
        for number in range(taken, then_taken):
            at = break_end(self._rules, number, at)
        return at if may_pause_at(self._data, self._index, place) else NEVER

    def ride(self, here: int, there: int, depart: int) -> Ride:
        if here == there:
            return Ride(0, 0)
        return self._checker.ride(self._index, here, there, depart)

    def latest_departure(self, here: int, there: int, arrive_by: int) -> int:
        return int(latest_departure(self._data, self._index, here, there, arrive_by))

    def _visits(self, so_far: _Partial, ride: Stop, margin_cut: int) -> Iterator[_Partial]:
        data, place, taken = self._data, ride.node, so_far.taken
        is_booked, is_meal = bool(data.is_booked[place]), self._problem.is_meal[place]
        margin = self._day.booking_margin_seconds * is_booked
        ride = replace(ride, margin_seconds=max(margin, int(self._problem.lead_seconds[place])))
        for then_taken in range(taken, len(self._day.breaks) + 1):
            _, latest = start_bounds(data, self._index, place, taken, then_taken)
            if then_taken > taken and latest < 0:
                return
            arrival = ride.arrive - margin_cut * is_booked
            start, end = visit_times(data, self._index, place, arrival, taken, then_taken)
            if not (on_time := end < NEVER):
                start, end = self._times_regardless(ride, taken, then_taken)
            if end < NEVER:
                stop = replace(ride, start=int(start), end=int(end), on_time=bool(on_time))
                if is_meal and then_taken > taken:
                    stop = replace(stop, meal=self._day.breaks[taken])
                first = then_taken if is_meal else taken
                inside = self._inside("visit", place, stop.start, stop.end, first, then_taken)
                yield so_far.then(then_taken, stop.end, stop, *inside)

    def _times_regardless(self, ride: Stop, taken: int, then_taken: int) -> tuple[int, int]:
        """Of a visit that breaks a rule. It waits for what it still can."""
        problem, index, place = self._problem, self._index, ride.node
        windows = problem.start_windows[index, place].tolist()
        start = (
            next((max(ride.arrive, a) for a, b in windows if ride.arrive <= b), None)
            or first_start(problem, index, place, ride.arrive, _RULES_WAITED_FOR)
            or first_start(problem, index, place, ride.arrive, ["hours"])
            or ride.arrive
        )
        seconds = int(problem.visit_seconds[place])
        if then_taken == taken:
            return start, start + seconds
        not_before, not_after = start_bounds(self._data, index, place, taken, then_taken)
        if not not_before <= start <= not_after:
            return NEVER, NEVER
        inside_from = then_taken if problem.is_meal[place] else taken
        return start, interrupted_end(self._rules, start, seconds, inside_from, then_taken)

    def _inside(
        self, during: During, node: int, start: int, end: int, taken: int, then_taken: int
    ) -> list[Stop]:
        """The breaks within a ride or a visit, each as near the middle of its window as can be."""
        latest = [end]
        for number in reversed(range(taken, then_taken)):
            latest.append(latest_break_start(self._rules, number, latest[-1]))
        stops = []
        for pause in self._day.breaks[taken:then_taken]:
            middle = (pause.earliest_start + pause.latest_start) // 2
            middle -= middle % _ROUND_SECONDS
            at = min(max(middle, pause.earliest_start, start), latest.pop())
            start = at + pause.seconds
            stops.append(Stop(node, 0, at, at, start, pause, during=during))
        return stops

    def _with_breaks(self, here: int, partials: list[_Partial]) -> list[_Partial]:
        """The best for each count of breaks, once each may take more before moving on."""
        best: dict[int, _Partial] = {}
        for each in sorted(partials, key=lambda each: (each.rank, each.interruptions)):
            best.setdefault(each.taken, each)
        for taken, pause in enumerate(self._day.breaks):
            if so_far := best.get(taken):
                end = break_end(self._rules, taken, so_far.free_at)
                end = end if (on_time := end < NEVER) else so_far.free_at
                stop = Stop(here, 0, so_far.free_at, end - pause.seconds, end, pause, on_time)
                rested = so_far.then(taken + 1, end, stop)
                if rested.rank <= best.get(taken + 1, rested).rank:
                    best[taken + 1] = rested
        return [best[taken] for taken in sorted(best)]

    def _from_departure(self, stops: list[Stop], back: Stop) -> tuple[int, list[Stop]]:
        """The day's start and stops, without the breaks that nobody asked for and that are past."""
        count = len(opening_breaks(stops))
        start, listed = next((stop for stop in stops if not stop.pause), back).depart, stops[count:]
        for number in reversed(range(count)):
            pause = self._day.breaks[number]
            is_owed = self._problem.pace and self._day.owes(pause)
            if not pause.seconds or (pause.latest_start < start and not is_owed):
                continue
            start = latest_break_start(self._rules, number, start)
            listed.insert(0, Stop(self._day.origin, 0, start, start, start + pause.seconds, pause))
        return start, listed


def _leaving_at(start: int, partials: list[_Partial]) -> list[_Partial]:
    return [replace(each, free_at=max(each.free_at, start)) for each in partials]


def _margin_lost(stops: Sequence[Stop]) -> int:
    return sum(max(0, stop.margin_seconds - (stop.start - stop.arrive)) for stop in stops)

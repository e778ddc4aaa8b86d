"""A day's order of places in, its timetable out, by the steps of `rules.timing`.

It times any order, valid or not, since travellers bring their own. `violations` words the outcome.
"""

from dataclasses import dataclass
from typing import NamedTuple

from tripsmith.model.problem import NEVER, Break, Day, Problem, Routes
from tripsmith.rules.data import DayRules
from tripsmith.rules.layout import data_of
from tripsmith.rules.timing import break_end, latest_end, visit_end


class Stop(NamedTuple):
    """A visit to the place `node`, or a `pause` taken at `node`."""

    node: int
    travel_seconds: int
    arrive: int
    start: int
    end: int
    pause: Break | None = None
    on_time: bool = True
    """False for a visit that could not start within the rules."""
    has_way: bool = True
    """False if the leg to here cannot be travelled. It is then counted as taking no time."""


@dataclass(frozen=True)
class Timetable:
    day: Day
    stops: list[Stop]
    return_seconds: int
    has_way_back: bool
    end: int
    missed_breaks: list[Break]

    @property
    def visits(self) -> list[Stop]:
        return [stop for stop in self.stops if stop.pause is None]

    @property
    def seconds(self) -> int:
        return self.end - self.day.start

    @property
    def late_seconds(self) -> int:
        return max(0, self.end - self.day.end)

    @property
    def latest_start(self) -> int:
        """When the first ride must begin. A break before it is taken at the day's origin."""
        if visits := self.visits:
            return visits[0].start - visits[0].travel_seconds
        return self.end - self.return_seconds


class _Partial(NamedTuple):
    """The best way found to get through some places and some of the breaks."""

    broken_rules: int
    free_at: int
    last: Stop | None = None
    before: "_Partial | None" = None


def schedule(problem: Problem, routes: Routes) -> list[Timetable]:
    return [schedule_day(problem, index, route) for index, route in enumerate(routes)]


def schedule_day(problem: Problem, index: int, route: list[int]) -> Timetable:
    """Place the breaks so that the fewest rules are broken, and then the day ends earliest.

    Being free earlier never hurts, so one best `_Partial` for each count of breaks is enough.
    """
    day = problem.days[index]
    if not route and day.origin == day.destination:
        return Timetable(day, [], 0, True, day.start, [])
    here, rules = day.origin, data_of(problem).days[index]
    partials = _with_breaks(day, rules, here, [_Partial(0, day.start)])
    for place in route:
        leg = int(problem.travel_seconds[here, place])
        visited = [_visit(problem, index, place, leg, partial) for partial in partials]
        here = place
        partials = _with_breaks(day, rules, here, visited)
    return _finish(day, rules, int(problem.travel_seconds[here, day.destination]), partials)


def _visit(problem: Problem, index: int, place: int, leg: int, so_far: _Partial) -> _Partial:
    has_way = leg < NEVER
    arrive = so_far.free_at + leg * has_way
    end, seconds = visit_end(data_of(problem), index, place, arrive), problem.visit_seconds[place]
    if not (on_time := end < NEVER):
        end = (start_when_open(problem, index, place, arrive) or arrive) + int(seconds)
    start = end - int(seconds)
    stop = Stop(place, leg * has_way, arrive, start, end, None, on_time, has_way)
    return _Partial(so_far.broken_rules + (not on_time), end, stop, so_far)


def start_when_open(problem: Problem, index: int, place: int, arrive: int) -> int | None:
    """The first start that the opening hours allow, whatever the day's end and bookings say."""
    seconds = int(problem.visit_seconds[place])
    spans: list[list[int]] = problem.spans[index, place].tolist()
    return next((max(arrive, a) for a, b in spans if max(arrive, a) + seconds <= b), None)


def _with_breaks(day: Day, rules: DayRules, here: int, partials: list[_Partial]) -> list[_Partial]:
    """`partials[k]` has taken k breaks. Let each take more before moving on."""
    for taken, pause in enumerate(day.breaks):
        so_far = partials[taken]
        end = break_end(rules, taken, so_far.free_at)
        end = end if (on_time := end < NEVER) else so_far.free_at
        stop = Stop(here, 0, so_far.free_at, end - pause.seconds, end, pause, on_time)
        rested = _Partial(so_far.broken_rules + (not on_time), end, stop, so_far)
        if taken + 1 == len(partials):
            partials.append(rested)
        elif rested[:2] <= partials[taken + 1][:2]:
            partials[taken + 1] = rested
    return partials


def _finish(day: Day, rules: DayRules, leg: int, partials: list[_Partial]) -> Timetable:
    has_way = leg < NEVER
    ride = leg * has_way
    none_is_due = (
        partial
        for taken, partial in enumerate(partials)
        if partial.free_at + ride <= latest_end(rules, taken, NEVER) or taken == len(day.breaks)
    )
    best = min(none_is_due, key=lambda partial: partial[:2])
    stops, missed = [], []
    step = best
    while step.last is not None and step.before is not None:
        if step.last.pause and not step.last.on_time:
            missed.append(step.last.pause)
        else:
            stops.append(step.last)
        step = step.before
    return Timetable(day, stops[::-1], ride, has_way, best.free_at + ride, missed[::-1])

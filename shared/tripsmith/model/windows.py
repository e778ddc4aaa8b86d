"""When a visit may start: every rule that is about one place on one day.

Each rule gives its own windows, and a visit starts where they all overlap.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import reduce
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tripsmith.limits import MAX_WINDOWS_PER_DAY
from tripsmith.model.day import DAY_SECONDS, NEVER, Day

Window = tuple[int, int, int]
"""(earliest start, latest start, latest end). A list of them is in order and apart."""

_ANY_TIME: list[Window] = [(0, NEVER, NEVER)]


class Away(NamedTuple):
    """While the traveller is in another town than a place, on the day's clock."""

    day: int
    since: int
    until: int


@dataclass(frozen=True)
class VisitRules:
    """What narrows one place's visits, beyond its hours and its booking. Times are local."""

    on_days: tuple[int, ...] | None = None
    entry_times: tuple[int, ...] = ()
    last_entry_seconds: int = 0
    """Before closing."""
    has_entry_spans: bool = False
    """Its hours name a last entry."""
    when: str | None = None
    """As the request has it. Its hours are the place's `when_spans`."""
    by_daylight: bool = False
    """Outdoors, with no hours or `when` of its own. Daylight is then its `when_spans`."""
    is_unwanted: bool = False
    """Its interest is 0, and no must-visit needs it."""
    avoided_on: tuple[int, ...] = ()
    locked_out_on: tuple[int, ...] = ()
    away: tuple[Away, ...] = ()

    @property
    def away_on(self) -> tuple[int, ...]:
        return tuple(dict.fromkeys(each.day for each in self.away))

    @property
    def barred_on(self) -> tuple[int, ...]:
        """For the whole day, or for a part of it."""
        return self.avoided_on + self.locked_out_on + self.away_on


NO_RULES = VisitRules()


@dataclass(frozen=True, eq=False)
class Timed:
    """The part of a `Problem` that windows are made from."""

    days: tuple[Day, ...]
    visit_seconds: NDArray[np.int32]
    booked_day: NDArray[np.int32]
    """The index of the only day on which a place may be visited, or -1."""
    booked_at: NDArray[np.int32]
    """The local time of day at which a visit must start, or -1."""
    spans: NDArray[np.int32]
    """[day, place, k] = (opens, closes), in order and apart, padded with (`NEVER`, 0)."""
    when_spans: Mapping[int, NDArray[np.int32]]
    """[place][day, k], like `spans`, for the places with a `when` or visited by daylight."""
    entry_spans: Mapping[int, NDArray[np.int32]]
    """[place][day, k] = (opens, last entry), for the places whose hours name a last entry."""
    visit_rules: tuple[VisitRules, ...]
    is_meal: NDArray[np.bool_]
    meal_breaks: NDArray[np.uint8]
    """[day, place]: bit k is set if the place may replace `days[day].breaks[k]`."""
    clock_shifts: NDArray[np.int32]
    """[day, node]: how many seconds the local clock is ahead of the day's."""


def windows_under(
    problem: Timed, day: int, place: int, rules: Collection[str]
) -> list[tuple[int, int]]:
    """The (earliest, latest) starts that the named ones of `WINDOW_RULES` leave."""
    return [(earliest, latest) for earliest, latest, _ in _windows(problem, day, place, rules)]


def all_windows(problem: Timed) -> NDArray[np.int32]:
    """[day, place, k] = a `Window` under every rule, padded with (`NEVER`, -1, -1)."""
    own = [
        replace(rules, avoided_on=(), locked_out_on=(), away=()) if rules.barred_on else rules
        for rules in problem.visit_rules
    ]
    spans, has_rules = problem.spans.copy(), [rules != NO_RULES for rules in own]
    for place, light in problem.when_spans.items():
        # One span of daylight only shortens the hours, and that is the usual case by far.
        if light.shape[1] == 1 and own[place] == VisitRules(by_daylight=True):
            spans[:, place, :, 0] = np.maximum(spans[:, place, :, 0], light[..., 0])
            spans[:, place, :, 1] = np.minimum(spans[:, place, :, 1], light[..., 1])
            has_rules[place] = False
    table = _within_hours_and_day(problem, spans)
    is_booked = (problem.booked_day >= 0) | (problem.booked_at >= 0)
    kinds = np.array([problem.days.index(day) for day in problem.days])
    for place in np.flatnonzero(is_booked | np.array(has_rules) | problem.is_meal).tolist():
        table[:, place] = NEVER, -1, -1
        for days in _alike_days(problem, place, kinds):
            table = _with(table, days, place, _windows(problem, days[0], place, WINDOW_RULES))
    for place, rules in enumerate(problem.visit_rules):
        barred = [*rules.avoided_on, *rules.locked_out_on]
        for day, since, until in rules.away:
            if (since, until) == (0, NEVER):
                barred.append(day)
                continue
            near = [(0, since - 1, NEVER), (until, NEVER, NEVER)]
            table = _with(table, [day], place, _overlap(table[day, place].tolist(), near))
        if barred:
            table[barred, place] = NEVER, -1, -1
    return table


def _alike_days(problem: Timed, place: int, kinds: NDArray[np.int64]) -> Iterable[list[int]]:
    """Of those that the place is allowed on, the ones on which all that its rules read is equal."""
    spans = [each[place] for each in (problem.when_spans, problem.entry_spans) if place in each]
    spans.append(problem.spans[:, place])
    flat = (each.reshape(len(kinds), -1) for each in spans)
    rows = np.column_stack([kinds, problem.clock_shifts[:, place], *flat]).tolist()
    on_days, booked = problem.visit_rules[place].on_days, int(problem.booked_day[place])
    alike = defaultdict(list)
    for day in range(len(kinds)) if on_days is None else on_days:
        if booked in (-1, day):
            alike[tuple(rows[day])].append(day)
    return alike.values()


def time_on_day(problem: Timed, day: int, node: int, local_seconds: int) -> int:
    """When the clock at `node` shows this time of day, such as a booking's, on the day's clock."""
    return problem.days[day].on_clock(local_seconds - int(problem.clock_shifts[day, node]))


def _within_hours_and_day(problem: Timed, all_spans: NDArray[np.int32]) -> NDArray[np.int32]:
    """The first two rules for all places at once, since most places have no other."""
    table = np.empty((*problem.spans.shape[:3], 3), np.int32)
    for windows, spans, day in zip(table, all_spans, problem.days, strict=True):
        windows[..., 0] = np.maximum(spans[..., 0], day.visit_hours[0])
        windows[..., 2] = np.minimum(spans[..., 1], day.visit_hours[1])
        windows[..., 1] = windows[..., 2] - problem.visit_seconds[:, None]
        windows[windows[..., 0] > windows[..., 1]] = NEVER, -1, -1
        order = np.argsort(windows[..., :1], axis=1, kind="stable")
        windows[:] = np.take_along_axis(windows, order, axis=1)
    return table


def _with(
    table: NDArray[np.int32], days: list[int], place: int, windows: list[Window]
) -> NDArray[np.int32]:
    """The table, or a wider copy if these need one."""
    if (width := min(len(windows), MAX_WINDOWS_PER_DAY)) > table.shape[2]:
        table, narrow = np.full((*table.shape[:2], width, 3), (NEVER, -1, -1), np.int32), table
        table[:, :, : narrow.shape[2]] = narrow
    table[days, place] = (windows + [(NEVER, -1, -1)] * table.shape[2])[: table.shape[2]]
    return table


def _windows(problem: Timed, day: int, place: int, rules: Collection[str]) -> list[Window]:
    found = (_RULES[name](problem, day, place) for name in rules)
    return reduce(_overlap, (each for each in found if each is not _ANY_TIME), _ANY_TIME)


def _overlap(first: list[Window], second: list[Window]) -> list[Window]:
    both = []
    i = j = 0
    while i < len(first) and j < len(second):
        a, b = first[i], second[j]
        earliest, latest = max(a[0], b[0]), min(a[1], b[1])
        if earliest <= latest:
            both.append((earliest, latest, min(a[2], b[2])))
        if a[1] < b[1]:
            i += 1
        else:
            j += 1
    return both


def _wholly_within(spans: list[list[int]], visit_seconds: int) -> list[Window]:
    return [(a, b - visit_seconds, b) for a, b in spans if a + visit_seconds <= b]


def _hours(problem: Timed, day: int, place: int) -> list[Window]:
    return _wholly_within(problem.spans[day, place].tolist(), int(problem.visit_seconds[place]))


def _day(problem: Timed, day: int, place: int) -> list[Window]:
    own = problem.days[day]
    is_booked = problem.booked_at[place] >= 0 or place in own.fixed
    hours = [own.start, own.end] if is_booked else list(own.visit_hours)
    return _wholly_within([hours], int(problem.visit_seconds[place]))


def _booking(problem: Timed, day: int, place: int) -> list[Window]:
    if int(problem.booked_day[place]) not in (-1, day):
        return []
    if problem.booked_at[place] < 0:
        return _ANY_TIME
    at = time_on_day(problem, day, place, int(problem.booked_at[place]))
    return [(at, at, NEVER)]


def _on_days(problem: Timed, day: int, place: int) -> list[Window]:
    days = problem.visit_rules[place].on_days
    return _ANY_TIME if days is None or day in days else []


def _last_entry(problem: Timed, day: int, place: int) -> list[Window]:
    windows = _before_closing(problem, day, place)
    if not problem.visit_rules[place].has_entry_spans:
        return windows
    written = problem.entry_spans[place][day].tolist()
    return _overlap(windows, [(opens, last, NEVER) for opens, last in written if opens <= last])


def _before_closing(problem: Timed, day: int, place: int) -> list[Window]:
    seconds = problem.visit_rules[place].last_entry_seconds
    if not seconds:
        return _ANY_TIME
    # Spans are cut off at the end of the next date, which is no closing time.
    return [
        (opens, closes - seconds * (closes < 2 * DAY_SECONDS), NEVER)
        for opens, closes in problem.spans[day, place].tolist()
        if opens + seconds <= closes
    ]


def _entry_times(problem: Timed, day: int, place: int) -> list[Window]:
    times = problem.visit_rules[place].entry_times
    if not times:
        return _ANY_TIME
    starts = sorted({time_on_day(problem, day, place, time) for time in times})
    return [(start, start, NEVER) for start in starts]


def _when(problem: Timed, day: int, place: int) -> list[Window]:
    return _in_when_spans(problem, day, place) if problem.visit_rules[place].when else _ANY_TIME


def _daylight(problem: Timed, day: int, place: int) -> list[Window]:
    applies = problem.visit_rules[place].by_daylight
    return _in_when_spans(problem, day, place) if applies else _ANY_TIME


def _in_when_spans(problem: Timed, day: int, place: int) -> list[Window]:
    spans = problem.when_spans[place][day].tolist()
    return _wholly_within(spans, int(problem.visit_seconds[place]))


def _meal(problem: Timed, day: int, place: int) -> list[Window]:
    if not problem.is_meal[place]:
        return _ANY_TIME
    bits = int(problem.meal_breaks[day, place])
    breaks = [each for k, each in enumerate(problem.days[day].breaks) if bits >> k & 1]
    windows: list[Window] = []
    for earliest, latest in sorted((each.earliest_start, each.latest_end) for each in breaks):
        if windows and earliest <= windows[-1][1]:
            earliest, before, _ = windows.pop()
            latest = max(latest, before)
        windows.append((earliest, latest, NEVER))
    return windows


def _interest(problem: Timed, day: int, place: int) -> list[Window]:
    return [] if problem.visit_rules[place].is_unwanted else _ANY_TIME


_RULES: dict[str, Callable[[Timed, int, int], list[Window]]] = {
    "hours": _hours,
    "day": _day,
    "booking": _booking,
    "on_days": _on_days,
    "last_entry": _last_entry,
    "entry_times": _entry_times,
    "when": _when,
    "daylight": _daylight,
    "meal": _meal,
    "interest": _interest,
}
WINDOW_RULES = tuple(_RULES)

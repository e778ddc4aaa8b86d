"""Working out every place's hours for every day of a trip."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import cache, lru_cache

import numpy as np
from numpy.typing import NDArray

from tripsmith.deadline import NO_DEADLINE, Deadline
from tripsmith.errors import Faults, refusal
from tripsmith.hours.expression import (
    HoursError,
    Needs,
    Setting,
    Spans,
    entry_spans,
    needs,
    without_comments,
)
from tripsmith.hours.outline import outline_of, spans_of
from tripsmith.hours.public_holidays import holiday_dates
from tripsmith.limits import MAX_SPANS_PER_DAY
from tripsmith.model.problem import DAY_SECONDS, NEVER
from tripsmith.model.trip import Notice, Place, Trip
from tripsmith.model.week import WEEKDAYS
from tripsmith.travel.clocks import clock_shifts, planned_days

_A_MONDAY = date(2024, 1, 8)
_MOST_SPANS_IN_ALL = 300_000
_POLAR_LATITUDE = 60
_USUAL_SHARE = 0.8
_SAMPLED_WEEKS = range(0, 52, 4)
_MOST_HOLIDAY_REACH_DAYS = 366
_TIME_SHARE, _LEAST_SECONDS = 0.75, 1
_ALWAYS_WORKED_OUT = 100
"""So many different hours are worked out whatever the time limit, since they take next to none."""

_Evaluate = Callable[[str, Setting, date, int], Spans]
_Caveat = tuple[str, str]
"""A warning's code, and its message after the places' names."""


@dataclass(frozen=True)
class _Timeline:
    """Day `d` of the trip begins `midnights[d]` days into `spans`."""

    spans: Spans
    midnights: tuple[int, ...]
    caveats: tuple[_Caveat, ...] = ()


def opening_spans(
    trip: Trip, nodes: Sequence[int] = (), deadline: Deadline = NO_DEADLINE
) -> tuple[NDArray[np.int32], list[Notice]]:
    """`Problem.spans`, and warnings about hours that are not certain. Raises RequestError.

    Once their share of the `deadline` has passed, the places that remain and need not be visited
    are taken as closed. With `nodes`, it has only their columns.
    """
    places = {node: trip.places[node] for node in nodes or range(len(trip.places))}
    return span_table(trip, places, spans_of, deadline)


def last_entry_spans(trip: Trip, spans: NDArray[np.int32]) -> dict[int, NDArray[np.int32]]:
    """`Problem.entry_spans`, for the places that `spans` ever has open."""
    places = {
        index: place
        for index, place in enumerate(trip.places)
        if '"' in place.opening_hours
        and _needs(place.opening_hours).last_entry
        and (spans[:, index, 0, 0] < NEVER).any()
    }
    if not places:
        return {}
    table, _ = span_table(trip, places, entry_spans)
    return {index: table[:, column] for column, index in enumerate(places)}


def check_hours(trip: Trip) -> None:
    """Raise what `opening_spans` would. One day shows that, unless a limit could be passed."""
    most = [_most_spans_a_day(outline_of(place.opening_hours)[0]) for place in trip.places]
    is_within_limits = (
        3 * max(most, default=0) < MAX_SPANS_PER_DAY  # A day's hours can touch three dates.
        and sum(most) * max(len(trip.days) + 2, 9) <= _MOST_SPANS_IN_ALL
    )
    opening_spans(replace(trip, days=trip.days[:1]) if is_within_limits else trip)


@lru_cache(maxsize=4096)
def _most_spans_a_day(outline: str) -> int:
    """A rule after a semicolon replaces those before it, unless it only closes for a while."""
    replacing, adding = [1], 0
    for part in re.sub(r"\([^()]*\)", "sun", outline).split(";"):
        count = len(re.findall(r"- ?(?:\d\d?:|sun|d)|\+", part))
        if re.search(r"\d, ?[A-Za-z]|, |off|closed|\|", part):
            adding += count + 1
        else:
            replacing.append(count)
    return max(replacing) + adding


def span_table(
    trip: Trip,
    places: dict[int, Place],
    evaluate: _Evaluate,
    deadline: Deadline = NO_DEADLINE,
    field: str = "opening_hours",
) -> tuple[NDArray[np.int32], list[Notice]]:
    """A column for each of `places`, which go by their indexes in the trip. Faults name `field`."""
    timelines: list[_Timeline] = []
    index_of: dict[tuple[str | None, Setting, str | None], int] = {}
    indexes = []
    caveats: dict[_Caveat, list[Place]] = defaultdict(list)
    faults = Faults()
    span_count = 0
    deadline = deadline.share(_TIME_SHARE, _LEAST_SECONDS)
    required = cache(lambda: {trip.places[index].id for index in trip.required_places()})
    for number, place in places.items():
        is_late = len(timelines) >= _ALWAYS_WORKED_OUT and deadline.has_passed()
        place_caveats: list[_Caveat] = []
        try:
            if (
                is_late
                and place.id not in required()
                and place.opening_hours != Place.opening_hours
            ):
                expression, setting = None, Setting()
            else:
                expression, (setting, place_caveats) = place.opening_hours, _setting(trip, place)
            key = (expression, setting, trip.zone_of(place))
            if key not in index_of:
                timelines.append(_timeline(trip, expression, setting, evaluate))
                index_of[key] = len(timelines) - 1
                span_count += len(timelines[-1].spans)
        except HoursError as error:
            faults.add(f"/places/{number}/{field}", f"{place.label}: {error}")
            continue
        if span_count > _MOST_SPANS_IN_ALL:
            detail = f"The hours make more than {_MOST_SPANS_IN_ALL:,} spans."
            raise refusal("/places", detail, "over_limit")
        indexes.append(index_of[key])
        for caveat in (*place_caveats, *timelines[indexes[-1]].caveats):
            caveats[caveat].append(place)
    faults.raise_any()
    notices = [Notice.about(places, *caveat) for caveat, places in caveats.items()]
    shifts = clock_shifts(trip, [zone for *_, zone in index_of])
    pointers = {index: f"/places/{n}/{field}" for n, index in zip(places, indexes, strict=True)}
    return np.ascontiguousarray(_by_day(trip, timelines, pointers, shifts)[:, indexes]), notices


def _needs(expression: str) -> Needs:
    return needs(outline_of(expression)[0])


def _setting(trip: Trip, place: Place) -> tuple[Setting, list[_Caveat]]:
    """As little as the hours need, so that places with equal hours are worked out once."""
    wanted = _needs(place.opening_hours)
    caveats = [("hours_uncertain", f"{wanted.doubt}. Check before going.")] if wanted.doubt else []
    holidays: frozenset[date] = frozenset()
    if wanted.holiday_offsets:
        reach_days = min(1 + max(map(abs, wanted.holiday_offsets)), _MOST_HOLIDAY_REACH_DAYS)
        holidays, doubt = holiday_dates(trip, place, reach_days)
        if doubt:
            caveats.append(
                ("holidays_unknown", f"the hours differ on public holidays, but {doubt}")
            )
    if not wanted.sun:
        return Setting(holidays), caveats
    if place.spot is None or trip.start_date is None:
        raise HoursError("hours that follow the sun need `lat`, `lon` and a `start_date`.")
    return Setting(holidays, place.spot, trip.zone_of(place)), caveats


def _timeline(
    trip: Trip, expression: str | None, setting: Setting, evaluate: _Evaluate
) -> _Timeline:
    """No expression stands for one that there was no time for."""
    first, count = trip.date_of(0), len(trip.days)
    if expression is None:
        message = (
            "the hours were not worked out before the time limit or a cancel, so count as closed."
        )
        return _Timeline(np.empty((0, 2), np.int32), (0,) * count, (("hours_skipped", message),))
    wanted = _needs(expression)
    if first and (wanted.date or setting.holidays):
        # One more day than the trip, since its last may run past midnight.
        spans = evaluate(expression, setting, first, count + 1)
        caveats = _sun_caveats(spans, setting, count) if wanted.sun else ()
        return _Timeline(spans, tuple(range(count)), caveats)
    week = _week(expression, evaluate)
    if first:
        return _Timeline(week, _weekdays(first, count))
    if trip.weekday is None:
        if wanted.date or wanted.holiday_offsets or not _is_alike_every_day(expression):
            raise HoursError("the hours differ by day, so give `start_date` or `weekday`.")
        return _Timeline(week, (0,) * count)
    weekday = WEEKDAYS.index(trip.weekday)
    if not wanted.date:
        return _Timeline(week, (weekday,) * count)
    message = "the hours differ on some dates. The usual ones are used; give `start_date` for more."
    usual = evaluate(expression, Setting(), _usual_date(expression, weekday), 2)
    return _Timeline(usual, (0,) * count, (("hours_need_date", message),))


@lru_cache(maxsize=1)
def _weekdays(first: date, count: int) -> tuple[int, ...]:
    return tuple((first.weekday() + day) % 7 for day in range(count))


@lru_cache(maxsize=4096)
def _week(expression: str, evaluate: _Evaluate) -> Spans:
    """From a Monday to the end of the next."""
    return evaluate(expression, Setting(), _A_MONDAY, 8)


def _is_alike_every_day(expression: str) -> bool:
    days = _within_days(_week(expression, spans_of), 7).tolist()
    return len({tuple((a, b) for a, b in day if a < b) for day in days}) == 1


def _within_days(spans: Spans, day_count: int) -> NDArray[np.int32]:
    """[day, k]: each span cut to that date."""
    midnights = np.arange(day_count, dtype=np.int32)[:, None, None] * DAY_SECONDS
    return (spans - midnights).clip(0, DAY_SECONDS)


@lru_cache(maxsize=4096)
def _usual_date(expression: str, weekday: int) -> date:
    """One that has this weekday's hours in most weeks of the year. A season has no usual hours."""
    named_year = re.search(r"2\d{3}", without_comments(expression))
    year = int(named_year[0]) if named_year else _A_MONDAY.year
    dates = [date.fromisocalendar(year, 2, weekday + 1) + timedelta(7 * n) for n in _SAMPLED_WEEKS]
    samples = [spans_of(expression, Setting(), on, 2).tobytes() for on in dates]
    [(spans, count)] = Counter(samples).most_common(1)
    if count < _USUAL_SHARE * len(samples) or (not spans and count < len(samples)):
        raise HoursError("the hours change with the date, so give `start_date`, not `weekday`.")
    return dates[samples.index(spans)]


def _sun_caveats(spans: Spans, setting: Setting, day_count: int) -> tuple[_Caveat, ...]:
    """In the polar night nothing opens, and in winter "18:00-sunset" wraps round the clock."""
    is_polar = setting.coordinates is not None and abs(setting.coordinates[0]) > _POLAR_LATITUDE
    seconds = np.diff(_within_days(spans, day_count)).sum(axis=(1, 2))
    if ((seconds > 20 * 3600) & (seconds < DAY_SECONDS) | is_polar & (seconds == 0)).any():
        message = "on these dates the sun may not rise or set as the hours expect. Check them."
        return (("hours_uncertain", message),)
    return ()


def _by_day(
    trip: Trip, timelines: list[_Timeline], pointers: dict[int, str], shifts: NDArray[np.int32]
) -> NDArray[np.int32]:
    """Keep for each day only the spans that touch it: the search reads every one that is kept."""
    sizes = [len(timeline.spans) for timeline in timelines]
    spans = np.concatenate([np.empty((0, 2), np.int32), *(each.spans for each in timelines)])
    bases = np.arange(len(timelines)) * NEVER  # These put all the timelines in one order.
    opens, closes = spans.T + np.repeat(bases, sizes)
    midnights = np.array([timeline.midnights for timeline in timelines], np.int32) * DAY_SECONDS
    midnights += shifts.T  # On each day's own clock.
    kept = []
    for index, day in enumerate(planned_days(trip)):
        firsts = np.searchsorted(closes, bases + midnights[:, index] + day.start)
        counts = np.searchsorted(opens, bases + midnights[:, index] + day.end, "right") - firsts
        owners = np.repeat(np.arange(len(timelines)), counts)
        rank = np.arange(len(owners)) - np.searchsorted(owners, owners)
        if rank.max(initial=0) >= MAX_SPANS_PER_DAY:
            pointer = pointers[owners[rank.argmax()]]
            detail = f"A place may open at most {MAX_SPANS_PER_DAY} times a day."
            raise refusal(pointer, detail, "over_limit")
        local = spans[firsts[owners] + rank] - midnights[owners, index, None]
        kept.append((owners, rank, local.clip(0, 2 * DAY_SECONDS)))
    width = 1 + max(int(rank.max(initial=0)) for _, rank, _ in kept)
    table = np.full((len(kept), len(timelines), width, 2), (NEVER, 0), np.int32)
    for index, (owners, rank, local) in enumerate(kept):
        table[index, owners, rank] = local
    return table

"""Working out every place's hours for every day of a trip."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from tripsmith.errors import Faults, refusal
from tripsmith.hours.expression import (
    HoursError,
    Setting,
    Spans,
    knows_holidays,
    needs,
    open_spans,
    without_comments,
)
from tripsmith.limits import MAX_SPANS_PER_DAY
from tripsmith.model.problem import DAY_SECONDS, NEVER
from tripsmith.model.trip import Notice, Place, Trip
from tripsmith.model.week import WEEKDAYS
from tripsmith.travel.clocks import clock_shifts, planned_days
from tripsmith.travel.zones import country_of, timezone_at

_A_MONDAY = date(2024, 1, 8)
_MOST_SPANS_IN_ALL = 300_000
_POLAR_LATITUDE = 60
_USUAL_SHARE = 0.8
_SAMPLED_WEEKS = range(0, 52, 4)

_Caveat = tuple[str, str]
"""A warning's code, and its message after the places' names."""


@dataclass(frozen=True)
class _Timeline:
    """Day `d` of the trip begins `midnights[d]` days into `spans`."""

    spans: Spans
    midnights: tuple[int, ...]
    caveats: tuple[_Caveat, ...] = ()


def opening_spans(
    trip: Trip, places: list[Place] | None = None
) -> tuple[NDArray[np.int32], list[Notice]]:
    """`Problem.spans`, and warnings about hours that are not certain. Raises RequestError.

    They are those of the trip's places, unless others are given.
    """
    timelines: list[_Timeline] = []
    index_of: dict[tuple[str, Setting, str | None], int] = {}
    indexes = []
    caveats: dict[_Caveat, list[Place]] = defaultdict(list)
    faults = Faults()
    span_count = 0
    for number, place in enumerate(trip.places if places is None else places):
        try:
            setting, place_caveats = _setting(trip, place)
            key = (place.opening_hours, setting, trip.zone_of(place))
            if key not in index_of:
                timelines.append(_timeline(trip, place.opening_hours, setting))
                index_of[key] = len(timelines) - 1
                span_count += len(timelines[-1].spans)
        except HoursError as error:
            faults.add(f"/places/{number}/opening_hours", f"{place.label}: {error}")
            continue
        if span_count > _MOST_SPANS_IN_ALL:
            raise refusal("/places", f"The hours make more than {_MOST_SPANS_IN_ALL:,} spans.")
        indexes.append(index_of[key])
        for caveat in (*place_caveats, *timelines[indexes[-1]].caveats):
            caveats[caveat].append(place)
    faults.raise_any()
    notices = [Notice.about(places, *caveat) for caveat, places in caveats.items()]
    shifts = clock_shifts(trip, [zone for *_, zone in index_of])
    return _by_day(trip, timelines, indexes, shifts), notices


def _setting(trip: Trip, place: Place) -> tuple[Setting, list[_Caveat]]:
    """As little as the hours need, so that places with equal hours are worked out once."""
    wanted = needs(place.opening_hours)
    caveats = [("hours_uncertain", f"{wanted.doubt}. Check before going.")] if wanted.doubt else []
    country = None
    if wanted.holidays:
        country, obstacle = _holiday_country(trip, place.spot)
        if obstacle:
            message = f"the hours differ on public holidays, but {obstacle}. None is assumed."
            caveats.append(("holidays_unknown", message))
    if not wanted.sun:
        return Setting(country), caveats
    if place.spot is None or trip.start_date is None:
        raise HoursError("hours that follow the sun need `lat`, `lon` and a `start_date`.")
    return Setting(country, place.spot, trip.zone_of(place)), caveats


def _holiday_country(trip: Trip, spot: tuple[float, float] | None) -> tuple[str | None, str | None]:
    """The country whose calendar applies, or else why there is none."""
    first, last = trip.date_of(0), trip.date_of(len(trip.days))
    if first is None or last is None:
        return None, "the trip has no `start_date`"
    country = trip.country or country_of(timezone_at(*spot) if spot else trip.timezone)
    if country is None:
        return None, "the `country` is not known"
    if not knows_holidays(country, first, last):
        return None, f"those of {country} in {first.year} are not known"
    return country, None


def _timeline(trip: Trip, expression: str, setting: Setting) -> _Timeline:
    first, count = trip.date_of(0), len(trip.days)
    wanted = needs(expression)
    if first and (wanted.date or setting.country):
        # One more day than the trip, since its last may run past midnight.
        spans = open_spans(expression, setting, first, count + 1)
        caveats = _sun_caveats(spans, setting, count) if wanted.sun else ()
        return _Timeline(spans, tuple(range(count)), caveats)
    if first:
        return _Timeline(_week(expression), _weekdays(first, count))
    if trip.weekday is None:
        if wanted.date or wanted.holidays or not _is_alike_every_day(_week(expression)):
            raise HoursError("the hours differ by day, so give `start_date` or `weekday`.")
        return _Timeline(_week(expression), (0,) * count)
    weekday = WEEKDAYS.index(trip.weekday)
    if not wanted.date:
        return _Timeline(_week(expression), (weekday,) * count)
    message = "the hours differ on some dates. The usual ones are used; give `start_date` for more."
    return _Timeline(_usual(expression, weekday), (0,) * count, (("hours_need_date", message),))


@lru_cache(maxsize=1)
def _weekdays(first: date, count: int) -> tuple[int, ...]:
    return tuple((first.weekday() + day) % 7 for day in range(count))


@lru_cache(maxsize=4096)
def _week(expression: str) -> Spans:
    """From a Monday to the end of the next."""
    return open_spans(expression, Setting(), _A_MONDAY, 8)


def _is_alike_every_day(week: Spans) -> bool:
    return len({tuple(_within_day(week, day)) for day in range(7)}) == 1


def _within_day(spans: Spans, day: int) -> list[tuple[int, int]]:
    midnight = day * DAY_SECONDS
    clipped = ((max(a - midnight, 0), min(b - midnight, DAY_SECONDS)) for a, b in spans)
    return [(opens, closes) for opens, closes in clipped if opens < closes]


@lru_cache(maxsize=4096)
def _usual(expression: str, weekday: int) -> Spans:
    """This weekday's hours in most weeks of the year. A season has no usual hours."""
    named_year = re.search(r"2\d{3}", without_comments(expression))
    year = int(named_year[0]) if named_year else _A_MONDAY.year
    first = date.fromisocalendar(year, 2, weekday + 1)
    samples = Counter(
        open_spans(expression, Setting(), first + timedelta(weeks=week), 2)
        for week in _SAMPLED_WEEKS
    )
    [(spans, count)] = samples.most_common(1)
    if count < _USUAL_SHARE * len(_SAMPLED_WEEKS) or (not spans and len(samples) > 1):
        raise HoursError("the hours change with the date, so give `start_date`, not `weekday`.")
    return spans


def _sun_caveats(spans: Spans, setting: Setting, day_count: int) -> tuple[_Caveat, ...]:
    """In the polar night nothing opens, and in winter "18:00-sunset" wraps round the clock."""
    is_polar = setting.coordinates is not None and abs(setting.coordinates[0]) > _POLAR_LATITUDE
    for day in range(day_count):
        open_seconds = sum(closes - opens for opens, closes in _within_day(spans, day))
        if 20 * 3600 < open_seconds < DAY_SECONDS or (is_polar and not open_seconds):
            message = "on these dates the sun may not rise or set as the hours expect. Check them."
            return (("hours_uncertain", message),)
    return ()


def _by_day(
    trip: Trip, timelines: list[_Timeline], indexes: list[int], shifts: NDArray[np.int32]
) -> NDArray[np.int32]:
    """Keep for each day only the spans that touch it: the search reads every one that is kept."""
    sizes = [len(timeline.spans) for timeline in timelines]
    owner = np.repeat(np.arange(len(timelines)), sizes)
    spans = np.array([span for each in timelines for span in each.spans], np.int32).reshape(-1, 2)
    midnights = np.array([timeline.midnights for timeline in timelines], np.int32) * DAY_SECONDS
    midnights += shifts.T  # On each day's own clock.
    kept = []
    for index, day in enumerate(planned_days(trip)):
        local = spans - midnights[owner, index, None]
        touches = (local[:, 0] <= day.end) & (local[:, 1] >= day.start)
        owners = owner[touches]
        rank = np.arange(len(owners)) - np.searchsorted(owners, owners)
        if rank.max(initial=0) >= MAX_SPANS_PER_DAY:
            pointer = f"/places/{indexes.index(owners[rank.argmax()])}/opening_hours"
            raise refusal(pointer, f"A place may open at most {MAX_SPANS_PER_DAY} times a day.")
        kept.append((owners, rank, local[touches].clip(0, 2 * DAY_SECONDS)))
    width = 1 + max(int(rank.max(initial=0)) for _, rank, _ in kept)
    table = np.full((len(kept), len(timelines), width, 2), (NEVER, 0), np.int32)
    for index, (owners, rank, local) in enumerate(kept):
        table[index, owners, rank] = local
    return np.ascontiguousarray(table[:, indexes])

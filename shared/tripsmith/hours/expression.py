"""OpenStreetMap `opening_hours` expressions: the one place that calls the library."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from itertools import groupby
from typing import Any
from zoneinfo import ZoneInfo

import opening_hours
from opening_hours import OpeningHours, State

from tripsmith.hours.last_entry import in_comment
from tripsmith.text import quoted
from tripsmith.travel.zones import noon_offset_seconds, zone_info

MONTH = "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)"
SUN = "(?:sunrise|sunset|dawn|dusk)"
Spans = tuple[tuple[int, int], ...]
"""(opens, closes) in seconds since some midnight, in order and apart."""

_COMMENT = re.compile(r'"[^"]*"')
_HOLIDAY_YEARS = range(2000, 2076)


class HoursError(ValueError):
    """Hours that cannot be read or worked out. The message says what to write instead."""


@dataclass(frozen=True)
class Needs:
    """What an expression depends on, beyond the day of the week."""

    date: bool
    holidays: bool
    sun: bool
    doubt: str | None
    """Why even then the hours are not certain."""


@dataclass(frozen=True)
class Setting:
    """Where a place is, so far as its hours need to know."""

    country: str | None = None
    coordinates: tuple[float, float] | None = None
    timezone: str | None = None


@lru_cache(maxsize=4096)
def usual_spelling(text: str) -> str | None:
    """The library's own spelling of an expression, or None if `text` is not one.

    It is for looking into, not for keeping: it does not always read back as the same hours.
    """
    try:
        with _guarded():
            return str(OpeningHours(text))
    except HoursError:
        return None


def without_comments(expression: str) -> str:
    return _COMMENT.sub("", expression)


@lru_cache(maxsize=4096)
def needs(expression: str) -> Needs:
    spelled = usual_spelling(expression) or expression
    rules = without_comments(spelled)
    sun = bool(re.search(SUN, rules))
    dated = sun or bool(re.search(rf"{MONTH}|easter|week|\[|\d{{4}}", rules))
    doubt = _doubt(spelled, rules) or _slip(without_comments(expression).lower())
    return Needs(dated, "PH" in rules, sun, doubt)


def _doubt(expression: str, rules: str) -> str | None:
    for comment in _COMMENT.findall(re.sub(r'closed "[^"]*"', "", expression)):
        if not in_comment(comment[1:-1])[1]:
            return f"the hours are in doubt ({quoted(comment[1:-1])}), and are taken as open"
    if "unknown" in rules:
        return "some of the hours are marked unknown, and are taken as open"
    if re.search(rf"(?:\d\d:\d\d|{SUN}|\))\+(?!\d)", rules):
        return "the hours have no fixed closing time, so the last time given or midnight is used"
    if re.search(r"\d\d:\d\d/\d", rules):
        return "the hours list repeated times, and are taken as open from the first to the last"
    if "SH" in rules:
        return "the hours differ in school holidays, which are not known, so term time is assumed"
    return None


def _slip(written: str) -> str | None:
    """Valid syntax that seldom says what its writer meant."""
    rules = [rule.strip() for rule in written.split(";")]
    opening = [rule for rule in rules if rule and not rule.endswith(("off", "closed"))]
    parts = [re.split(rf"\d?\d:\d\d|{SUN}|24/7", rule, maxsplit=1) for rule in opening]
    if any(len(part) == 1 for part in parts):
        return "the hours name days without times, and are taken as open all day"
    if len({part[0] for part in parts}) < len(parts):
        return 'a rule after ";" replaces an earlier one for the same days; a comma would add to it'
    return None


def knows_holidays(country: str, first: date, last: date) -> bool:
    return {first.year, last.year} <= set(_HOLIDAY_YEARS) and _has_calendar(country)


@lru_cache(maxsize=256)
def _has_calendar(country: str) -> bool:
    try:
        OpeningHours("PH", country=country)
    except opening_hours.UnknownCountryError:  # type: ignore[attr-defined]
        return False
    return True


def open_spans(expression: str, setting: Setting, first: date, day_count: int) -> Spans:
    """When it is not closed, in seconds on the local clock since the midnight before `first`."""
    midnight = datetime.combine(first, time())
    spans: list[tuple[int, int]] = []
    with _guarded():
        for *ends, state, _ in _intervals(expression, setting, midnight, day_count):
            if state != State.CLOSED:
                opens, closes = (_seconds_since(midnight, moment) for moment in ends)
                if spans and spans[-1][1] >= opens:
                    opens = spans.pop()[0]
                spans.append((opens, closes))
    return tuple(spans)


def _intervals(
    expression: str, setting: Setting, midnight: datetime, day_count: int
) -> Iterator[tuple[datetime, datetime, State, Any]]:
    """The library has a tz database of its own, so it is only ever given a fixed offset."""
    zone = setting.timezone
    dates = (midnight.date() + timedelta(day) for day in range(day_count))
    for offset, run in groupby(noon_offset_seconds(zone, on) if zone else None for on in dates):
        fixed, coordinates = _at_fixed_offset(setting.coordinates, offset)
        hours = OpeningHours(
            expression,
            timezone=fixed,
            country=setting.country,
            coords=coordinates,
            auto_country=False,
            # Switched off, the library drops the coordinates even when it is given a timezone.
            auto_timezone=True,
        )
        start, midnight = midnight, midnight + timedelta(len(list(run)))
        yield from hours.intervals(start, midnight)


def _at_fixed_offset(
    spot: tuple[float, float] | None, offset_seconds: int | None
) -> tuple[ZoneInfo | None, tuple[float, float] | None]:
    """Such zones come in whole hours. For the rest, the spot moves west by as much of the sun."""
    if spot is None or offset_seconds is None:
        return None, spot
    hours, rest = divmod(offset_seconds, 3600)
    lon = (spot[1] - rest / 240 + 180) % 360 - 180 if rest else spot[1]
    return zone_info(f"Etc/GMT{-hours:+}"), (spot[0], lon)


def _seconds_since(midnight: datetime, moment: datetime) -> int:
    return int(
        ((moment.replace(tzinfo=None) if moment.tzinfo else moment) - midnight).total_seconds()
    )


@contextmanager
def _guarded() -> Iterator[None]:
    try:
        yield
    except BaseException as error:
        # A Rust panic arrives as a BaseException of a class that cannot be imported.
        if isinstance(error, Exception) or type(error).__name__ == "PanicException":
            raise HoursError("These opening hours cannot be worked out.") from error
        raise

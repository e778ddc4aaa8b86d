"""OpenStreetMap `opening_hours` expressions: the one place that calls the library."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from itertools import groupby
from zoneinfo import ZoneInfo

import numpy as np
from numpy.typing import NDArray
from opening_hours import OpeningHours, State

from tripsmith.errors import CellError
from tripsmith.hours.last_entry import in_comment
from tripsmith.model.day import DAY_SECONDS
from tripsmith.model.week import DAY_CODES
from tripsmith.text import quoted
from tripsmith.travel.zones import noon_offset_seconds, zone_info

MONTH = "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)"
SUN = "(?:sunrise|sunset|dawn|dusk)"
Spans = NDArray[np.int32]
"""[k] = (opens, closes) in seconds since some midnight, in order and apart."""
_Weekdays = tuple[tuple[int, str], ...]
"""For each of `Needs.holiday_offsets`, the weekdays that stand in for it."""

_COMMENT = re.compile(r'"[^"]*"')
_MOMENT = rf"(?:\d?\d:\d\d|{SUN}|\([^()]*\))"
_COMMENT_OR_RANGE = re.compile(rf'"[^"]*"|({_MOMENT}) ?- ?({_MOMENT})')
_CLOSES = re.compile(r"[-+\d:, ]*(?:off|closed)", re.IGNORECASE)
_REMARK = re.compile(r'(?:;|\|\|) *(?:(?:unknown|open)? *"([^"]*)"|unknown) *(?=$|;|\|\|)')
_SHUT_OTHERWISE = re.compile(r'\|\| *(?:24/7 )?(?:off|closed) *(?:"[^"]*")?$')
_OPEN_OTHERWISE = re.compile(r"\|\| *(?:24/7|00:00-24:00)")
_NO_NIGHT = "23:57-23:58"
_HOLIDAY = r"PH(?: ?([-+] ?\d+) ?days?)?"
_COMMENT_OR_HOLIDAYS = re.compile(rf'"[^"]*"|(?:{_HOLIDAY}|SH)(?:,(?:{_HOLIDAY}|SH))*')


class HoursError(CellError):
    """Hours that cannot be read or worked out. The message says what to write instead."""


@dataclass(frozen=True)
class Needs:
    """What an expression depends on, beyond the day of the week."""

    date: bool
    holiday_offsets: tuple[int, ...]
    """The days after a public holiday that it names: 0 for `PH`, and -1 for `PH -1 day`."""
    sun: bool
    last_entry: bool
    doubt: str | None
    """Why even then the hours are not certain."""


@dataclass(frozen=True)
class Setting:
    """Where a place is, so far as its hours need to know."""

    holidays: frozenset[date] = frozenset()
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


def is_never_open(expression: str) -> bool:
    return usual_spelling(expression) in ("24/7 closed", "closed", "Mo,Tu,We,Th,Fr,Sa,Su closed")


def without_comments(expression: str) -> str:
    return _COMMENT.sub("", expression)


@lru_cache(maxsize=4096)
def needs(expression: str) -> Needs:
    spelled = usual_spelling(expression) or expression
    rules = without_comments(spelled)
    sun = bool(re.search(SUN, rules))
    dated = sun or bool(re.search(rf"{MONTH}|easter|week|\[|\d{{4}}", rules))
    doubt = _doubt(spelled, rules) or _slip(without_comments(expression).lower())
    if remark := _REMARK.search(expression):
        doubt = f"the hours add {quoted(remark[1] or 'unknown')}, with no times"
    offsets = tuple(sorted(set(_holiday_offsets(without_comments(expression)))))
    last_entry = any(in_comment(each[1:-1])[0] for each in _COMMENT.findall(spelled))
    return Needs(dated, offsets, sun, last_entry, doubt)


def _holiday_offsets(rules: str) -> list[int]:
    return [int(offset.replace(" ", "") or 0) for offset in re.findall(_HOLIDAY, rules)]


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


def open_spans(expression: str, setting: Setting, first: date, day_count: int) -> Spans:
    """When it is not closed, in seconds on the local clock since the midnight before `first`."""
    return joined([(a, b) for a, b, _ in _intervals(expression, setting, first, day_count)])


def entry_spans(expression: str, setting: Setting, first: date, day_count: int) -> Spans:
    """Like `open_spans`, but each ends at its last entry if a comment names one."""
    whole: list[tuple[int, int, str]] = []
    for opens, closes, comment in _intervals(expression, setting, first, day_count):
        if whole and whole[-1][1:] == (opens, comment):
            opens = whole.pop()[0]
        whole.append((opens, closes, comment))
    spans: list[tuple[int, int]] = []
    for opens, closes, comment in whole:
        midnight = opens - opens % DAY_SECONDS
        minutes = (opens - midnight) // 60, (closes - midnight) // 60
        times = [entry.latest_start(*minutes) for entry in in_comment(comment)[0]]
        last = min((midnight + each * 60 for each in times if each is not None), default=closes)
        spans += [(opens, last)] * (opens <= last)
    return joined(spans)


def joined(pairs: Spans | list[tuple[int, int]]) -> Spans:
    spans = np.asarray(pairs, np.int32).reshape(-1, 2)
    if (spans[1:, 0] > spans[:-1, 1]).all():
        return spans
    opens, closes = np.sort(spans[:, 0]), np.sort(spans[:, 1])
    is_gap = opens[1:] > closes[:-1]
    return np.stack([opens[np.append(True, is_gap)], closes[np.append(is_gap, True)]], axis=1)


def _intervals(
    expression: str, setting: Setting, first: date, day_count: int
) -> list[tuple[int, int, str]]:
    """(opens, closes, comment) in order, perhaps cut at a midnight.

    A night belongs to the day on which it begins. The library lets the next day's rule cut it
    short, so it is asked for the hours up to midnight, and then for those after it.
    """
    # A rule that is only a remark would be open at all hours. After a fallback for every day, the
    # library skips all days but the first, unless that fallback names them.
    expression = _SHUT_OTHERWISE.sub("", _REMARK.sub("", expression))
    expression = _OPEN_OTHERWISE.sub("|| Mo-Su 00:00-24:00", expression).strip()
    days, nights = (_COMMENT_OR_RANGE.sub(part, expression) for part in (_by_day, _past_midnight))
    found = _evaluated(days, setting, first, day_count)
    if days != expression and first > date.min:
        for opens, closes, comment in _evaluated(nights, setting, first - timedelta(1), day_count):
            midnight = closes - closes % DAY_SECONDS
            if opens <= midnight < closes:
                found.append((midnight, closes, comment))
    return sorted(found)


def _night_end(match: re.Match[str]) -> str | None:
    """The time at which a range ends on the next day, if it does."""
    if not match[1] or not match[2][0].isdigit() or _CLOSES.match(match.string, match.end()):
        return None
    opens = match[1].zfill(5) if match[1][0].isdigit() else "12:00"
    is_night = match[2].zfill(5) <= opens or match[2].zfill(5) > "24:00"
    end = f"{int(match[2][:-3]) % 24:02}{match[2][-3:]}"
    is_evening = match[1][0].isdigit() or re.search("sunset|dusk", match[1])
    return end if is_night and is_evening and end != "00:00" and opens < "24:00" else None


def _by_day(match: re.Match[str]) -> str:
    return f"{match[1]}-24:00" if _night_end(match) else match[0]


def _past_midnight(match: re.Match[str]) -> str:
    if end := _night_end(match):
        return f"00:00-{end}"
    return _NO_NIGHT if match[1] else match[0]


def _evaluated(
    expression: str, setting: Setting, first: date, day_count: int
) -> list[tuple[int, int, str]]:
    """The library's calendars are partial, so it is told of holidays as the weekdays that they
    fall on. It has a tz database of its own too, so it is only ever given a fixed offset.
    """
    offsets = needs(expression).holiday_offsets if setting.holidays else ()
    zero, closed = first.toordinal(), State.CLOSED
    parsed: dict[tuple[int | None, _Weekdays], OpeningHours] = {}
    found = []
    with _guarded():
        for key, start, end in _runs(setting.timezone, setting.holidays, offsets, first, day_count):
            if key not in parsed:
                fixed, coordinates = _at_fixed_offset(setting.coordinates, key[0])
                parsed[key] = OpeningHours(
                    _with_weekdays(expression, dict(key[1])),
                    timezone=fixed,
                    coords=coordinates,
                    auto_country=False,
                    # Switched off, the library drops the coordinates even when it is given a zone.
                    auto_timezone=True,
                )
            found += [
                (
                    (a.toordinal() - zero) * DAY_SECONDS + a.hour * 3600 + a.minute * 60,
                    (b.toordinal() - zero) * DAY_SECONDS + b.hour * 3600 + b.minute * 60,
                    comment,
                )
                for a, b, state, comment in parsed[key].intervals(start, end)
                if state != closed
            ]
    return found


@lru_cache(maxsize=256)
def _runs(
    zone: str | None, holidays: frozenset[date], offsets: tuple[int, ...], first: date, count: int
) -> list[tuple[tuple[int | None, _Weekdays], datetime, datetime]]:
    """The stretches of days that share their UTC offset and their stand-ins for holidays."""
    ordinals = {on.toordinal() for on in holidays}

    def key(on: date) -> tuple[int | None, _Weekdays]:
        # The day before counts too, since its hours may run past midnight.
        weekdays = tuple(
            (offset, ",".join(DAY_CODES[(each - 1) % 7] for each in days))
            for offset in offsets
            if (days := [n for n in (on.toordinal() - 1, on.toordinal()) if n - offset in ordinals])
        )
        return noon_offset_seconds(zone, on) if zone else None, weekdays

    runs, midnight = [], datetime.combine(first, time())
    for each, days in groupby(key(first + timedelta(day)) for day in range(count)):
        start, midnight = midnight, midnight + timedelta(len(list(days)))
        runs.append((each, start, midnight))
    return runs


def _with_weekdays(expression: str, weekdays: dict[int, str]) -> str:
    def replaced(match: re.Match[str]) -> str:
        offsets = [] if match[0].startswith('"') else _holiday_offsets(match[0])
        days = ",".join(weekdays[offset] for offset in offsets if offset in weekdays)
        return f"\0{days}\0" if days else match[0]

    if not weekdays:
        return expression
    marked = _COMMENT_OR_HOLIDAYS.sub(replaced, expression)
    # To the library "PH Su" is a list as well, but "Fr Su" is nothing.
    day = "|".join(DAY_CODES)
    listed = re.sub(rf"({day}|\]|days?) \0|\0 (?={day})", lambda m: f"{m[1] or ''},", marked)
    return listed.replace("\0", "")


def _at_fixed_offset(
    spot: tuple[float, float] | None, offset_seconds: int | None
) -> tuple[ZoneInfo | None, tuple[float, float] | None]:
    """Such zones come in whole hours. For the rest, the spot moves west by as much of the sun."""
    if spot is None or offset_seconds is None:
        return None, spot
    hours, rest = divmod(offset_seconds, 3600)
    lon = (spot[1] - rest / 240 + 180) % 360 - 180 if rest else spot[1]
    return zone_info(f"Etc/GMT{-hours:+}"), (spot[0], lon)


@contextmanager
def _guarded() -> Iterator[None]:
    try:
        yield
    except BaseException as error:
        # A Rust panic arrives as a BaseException of a class that cannot be imported.
        if isinstance(error, Exception) or type(error).__name__ == "PanicException":
            raise HoursError("These opening hours cannot be worked out.") from error
        raise

"""When a row is to be visited: `Day 2`, `Tue 8 June`, `08/06/2027 14:30`, `9:00-11:00`."""

import re
from contextlib import suppress
from datetime import date, timedelta
from functools import lru_cache
from typing import Any

from tripsmith.files.report import AmbiguousError, CellError, Note, quote
from tripsmith.files.table import Cell, Unreadable, as_plain, as_text, plain_or_empty, shown
from tripsmith.files.values import YES, time_of_day
from tripsmith.hours import HoursError, read_closures
from tripsmith.hours.expression import MONTH
from tripsmith.hours.times import rewrite_ranges
from tripsmith.limits import MAX_TAG_CHARACTERS
from tripsmith.model.week import DAY_CODES

Moment = dict[str, Any]
"""Any of `day`, `date`, `weekday`, `at`, `until`, `when`, `must_visit` and a section's `tag`, and
`at` as it was `written`."""

MOMENT_FIELDS = ("section", "day", "date", "slot", "at", "until", "booking")
DAY = re.compile(
    r"(?:\b(?:day|d|tag|jour|j|d[ií]a|giorno|dag|hari|день) ?#?|第)(\d\d?)\b|(\d\d?)(?:日目|일차)"
)
YEAR_FIRST = re.compile(r"([12]\d{3})[-/.年] ?(\d\d?)[-/.月] ?(\d\d?)[t日]?")
YEAR_LAST = re.compile(
    r"(?<![\d:.])(\d\d?)(?:([-/.])(\d\d?)\2(?:20)?(\d\d)|/(\d\d?)|\.(\d\d?)\.)(?![\d:])"
)
CLOCK = r"\d\d?(?:(?:[:.h]\d\d|h\b| uhr)(?::\d\d)?(?: ?[ap]\.?m\b\.?)?| ?[ap]\.?m\b\.?)"
FROM_THEN = r"not before|no earlier than|after|ab|nach|après|à partir de|después de|desde|dopo"
BY_THEN = (
    r"not after|no later than|before|by|until|till?|bis|vor|avant|jusqu'à|antes de|hasta|entro"
)
TIMES = re.compile(
    rf"(?:\b(?:({FROM_THEN})|({BY_THEN}))(?: las?| le)? )?"
    rf"(?:({CLOCK}|\b\d\d?) ?(?:-|to|until|till?|bis) ?)?({CLOCK})"
)
IN_FIGURES = {r"\b(12 )?(noon|midday)\b": "12:00", r"\b(\d\d?)(?: ?-?ish| o'clock)\b": r"\1:00"}
# An itinerary's morning is when a visit starts, and a request's must hold all of it.
PARTS_OF_DAY = {
    r"\b(morning|am|before lunch|morgens|vormittags?|matin|mañana|mattina)\b": "00:00-14:00",
    r"\b(afternoon|pm|after lunch|nachmittags?|après-midi|tarde|pomeriggio)\b": "12:00-20:00",
    r"\b(evening|night|dinner|abends?|soir(ée)?|noche|sera)\b": "evening",
    r"\bsunset\b": "sunset",
}
# Where a name may stand, a Dom is a cathedral, whatever it is short for in Spanish.
SHORT_WORD = re.compile(
    r"(?:^|(?<=[-,] ))(?!mon|tue|wed|thu|fri|sat|sun)[a-z]{1,3} ?(?=$|[,(:]| - )"
)
BOOKED = re.compile(r"(?<!not )\b(booked|reserved|confirmed)\b")


class Moments:
    """Reads one column. Of 06/07 and 06/08 it takes the reading that keeps the dates closest."""

    def __init__(self, cells: list[Cell], field: str, header: str) -> None:
        self._field, self._header = field, header.lower()
        texts = (YEAR_FIRST.sub("", plain_or_empty(cell)) for cell in cells)
        found = list(filter(None, map(YEAR_LAST.search, texts)))
        spans = {}
        for is_day_first in (True, False):
            with suppress(ValueError):
                dates = [_numbered(each, is_day_first) for each in found]
                spans[is_day_first] = max(dates) - min(dates)
        self._orders = [order for order, span in spans.items() if span == min(spans.values())]

    def read(self, cell: Cell, note: Note) -> Moment:
        text = cell.shown if isinstance(cell, Unreadable) else as_plain(cell)
        moment: Moment = {}
        if self._field == "booking":
            is_yes = text in YES and BOOKED.search(self._header)
            if not (is_yes or BOOKED.search(text) or re.search(CLOCK, text)):
                return moment  # Such as "required", or the date on which tickets go on sale.
            moment["must_visit"] = True
        if self._field == "day" and re.fullmatch(r"\d\d?(\.0)?", text):
            text = f"day {text.removesuffix('.0')}"
        if self._field == "date" and re.fullmatch(r"[45]\d{4}(\.0)?", text):  # A spreadsheet's own.
            text = str(date(1899, 12, 30) + timedelta(float(text)))
        if day := DAY.search(text):
            moment["day"], text = int(day[1] or day[2]), text.replace(day[0], ",")
        if found := YEAR_FIRST.search(text) or YEAR_LAST.search(text):
            moment["date"], text = self._date(found, note), text.replace(found[0], ",")
        for words, figures in IN_FIGURES.items() if self._field != "section" else ():
            text = re.sub(words, figures, text)
        if times := TIMES.search(text):
            moment, text = moment | _times(times), text.replace(times[0], ",")
        for words, when in PARTS_OF_DAY.items():
            if not times and re.search(words, text):
                moment["when"], text = when, re.sub(words, ",", text)
        text = SHORT_WORD.sub("", text) if self._field == "section" else text
        if not (moment := _named_day(text, note) | moment) and self._field == "section":
            return {} if "://" in text else {"tag": as_text(cell)[:MAX_TAG_CHARACTERS]}
        if not moment:
            raise CellError(f"{quote(cell)} is not a day, a date or a time")
        return moment

    def _date(self, found: re.Match[str], note: Note) -> date:
        try:
            if found.re is YEAR_FIRST:
                return date(*map(int, found.groups()))
            first, *others = dict.fromkeys(_numbered(found, order) for order in self._orders)
        except ValueError:
            raise CellError(f"{quote(found[0])} is no date in the order of the others") from None
        if others and "." not in found[0]:
            raise AmbiguousError(
                f"{quote(found[0])} could be {first:%d %B} or {others[0]:%d %B}; write it as "
                f"{first} or {others[0]}",
                {"date": first},
            )
        note(f"dates were read with the {'day' if self._orders[0] else 'month'} first")
        return first


def names_a_day(cell: Cell) -> bool:
    """Of a lone cell, a sheet's title or a key."""
    return _names_a_day(shown(cell))


@lru_cache(maxsize=1024)
def _names_a_day(text: str) -> bool:
    try:
        moment = Moments([text], "section", "").read(text, lambda _: None)
    except CellError as error:
        return isinstance(error, AmbiguousError)
    return bool(moment.keys() & {"day", "date", "weekday"})


def _numbered(found: re.Match[str], is_day_first: bool) -> date:
    pair = int(found[1]), int(found[3] or found[5] or found[6])
    day, month = pair if is_day_first else reversed(pair)
    return date(2000 + int(found[4]), month, day) if found[4] else _next(month, day)


def _next(month: int, day: int, weekday: str | None = None) -> date:
    """The next such date, or the nearest that falls on this weekday."""
    today = date.today()
    year = today.year + ((month, day) < (today.month, today.day))
    dates = [date(year + shift, month, day) for shift in (0, -1, 1, -2, -3)[: 5 if weekday else 1]]
    return next((each for each in dates if DAY_CODES[each.weekday()] == weekday), dates[0])


def _named_day(text: str, note: Note) -> Moment:
    """From the names of a weekday and a month, in any language in which hours are read."""
    text = re.sub(r"(\d)-([a-z]{3})-(?=\d\d\b(?!\d))", r"\1 \2 20", text)  # As in 14-Jun-27.
    text = re.sub(r"(?<=\d)-(?=[a-z])|(?<=[a-z])-(?=\d)", " ", text)
    year, rules = re.search(r"\b20\d\d\b", text), ""
    for part in re.split(r"[,:()|@*#]| - |\b20\d\d\b|\b(?:at|for|on)\b", text)[:6]:
        with suppress(HoursError):
            rules += f"{read_closures(part.title())}; " if re.search(r"\w{2}", part) else ""
    weekdays = [code for code in DAY_CODES if code in rules]
    if len(dates := re.findall(rf"({MONTH}) (\d+)(-?)", rules)) != 1 or dates[0][2]:
        return {"weekday": ",".join(weekdays)} if weekdays else {}
    month, day = MONTH.index(dates[0][0]) // 4 + 1, int(dates[0][1])
    with suppress(ValueError):
        on = date(int(year[0]), month, day) if year else _next(month, day, *weekdays[:1])
        if not year:
            note(f"dates with no year were taken to be in {on.year}")
        return {"date": on}
    return {}


def _times(times: re.Match[str]) -> Moment:
    from_then, by_then, first, last = times.groups()
    written = {"written": "" if re.search("[ap]", last) and first else first or last}
    if first:
        at, _, until = rewrite_ranges(f"{first}-{last}").partition("-")
        return {"at": time_of_day(at), "until": time_of_day(until), **written}
    # Nobody means the small hours by a plain 2:30.
    at = time_of_day(f"{last}pm" if re.fullmatch(r"[1-5][:.]\d\d", last) else last)
    if from_then or by_then:
        return {"when": f"{at}-24:00" if from_then else f"00:00-{at}"}
    return {"at": at, **written}

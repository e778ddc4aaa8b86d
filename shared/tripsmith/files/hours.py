"""Opening hours from one cell or from several: opens and closes, weekdays, closed days, a status.

They are checked here and, where one cell has them all, kept as written, so that a catalog shows its
owner's own words.
"""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import date
from functools import lru_cache
from itertools import islice
from statistics import mode
from typing import Any

from tripsmith.files.columns import Column, header_words
from tripsmith.files.limits import MAX_HOURS_CHARACTERS, MAX_LIST_ITEMS, MAX_VALUE_CHARACTERS
from tripsmith.files.report import CellError, Note, PartlyReadError, listing, quote
from tripsmith.files.table import Cell, Table, as_lines, as_plain, as_text, embedded_json
from tripsmith.files.values import NO, YES
from tripsmith.hours import HoursError, read_closures, read_hours, read_weekdays
from tripsmith.hours.expression import (
    MONTH,
    Setting,
    is_never_open,
    needs,
    open_spans,
    without_comments,
)
from tripsmith.hours.last_entry import in_comment
from tripsmith.hours.maps import without_exceptions, words_of
from tripsmith.hours.pasted import SEASON, THANKSGIVING, THANKSGIVING_DOUBT
from tripsmith.hours.reading import doubted
from tripsmith.model.week import DAY_CODES, WEEKDAYS, span_text

UNKNOWN = "unknown"
UNKNOWN_HOURS = '24/7 unknown "the file has hours that could not be read"'
CLOSURE_FIELDS = ("open_days", "closed_days")
STATUS_FIELDS = ("status", "closed", "suspended")
HOURS_FIELDS = ("opens", "closes", *WEEKDAYS, *CLOSURE_FIELDS, *STATUS_FIELDS, "last_entry")

# A search tells only whether the place is open now.
ONLY_NOW = {"open_now", "openNow", "isOpen", "status", "is_local_holiday", "isLocalHoliday"}
A_MONDAY = date(2024, 1, 1)

_FOR_HOW_LONG = (
    "permanently|temporarily|permanent|temporary|for good|down|very likely|likely|dauerhaft|"
    "vorubergehend|definitiv\\w+|tempora\\w+|permanente\\w*|permanen|sementara|tijdelijk"
)
CLOSED = re.compile(
    rf"(?:(?:{_FOR_HOW_LONG}) )?(?:closed|geschlossen|ferme|cerrad[oa]|chius[oa]|fechad[oa]|"
    rf"encerrad[oa]|gesloten|tutup)(?: (?:{_FOR_HOW_LONG}))?|defunct|demolished|out of business|"
    "閉業|閉館|休業|休館中|폐업|휴업|停业|暂停营业|已关闭|歇業"
)
OPEN = re.compile(
    r"operational|operating|open|active|(very )?likely open|unsure|geoffnet|ouvert|abiert[oa]|"
    r"apert[oa]|abert[oa]|geopend|buka|営業中|영업|영업 정상|营业中"
)
# Or the number that a spreadsheet keeps for one.
WHOLE_DATE = re.compile(
    r"(\d|[a-z]{3,9}\.? \d).*[-/., ](19|20)\d\d\b.*|(19|20)\d\d[-/.]\d.*|[34]\d{4}(\.0)?"
)
_TO = r" ?(?:[-\u2013\u2014]|to|bis|tot|[aà]s?|alle) ?"
BARE_RANGE = re.compile(
    rf"(?<![\d:.\[])(?<!{MONTH} )(1[0-2]|0?[1-9])(?:[:.]\d\d)?{_TO}(1[0-2]|[1-9])(?:[:.]\d\d)?"
    rf"(?![:.]?\d|\]| ?(?i:[ap]\.?m?\b|h|{MONTH}))"
)
ROUND_THE_CLOCK = re.compile(r"(?<![\d:])1[0-2] ?[-\u2013] ?1[0-2](?![\d:])")  # Such as 10-10.
HOURS_WORD = re.compile(rf"(\d{_TO}(?:las )?[12]\d) ?(?:horas|heures|hours|hs)\b")
MOST_CLAUSES = 24
CLAUSE_END = re.compile(r"([;|\n()]|,(?! ?\d\d?[ ,])|(?<=[\w)]{4})\. | [-/] (?=[^\W\d]{4}))")
REMARK = re.compile(r"(?i) (?:for|due to) .*|(\d(?: ?[ap]\.?m\b\.?)?) \D+$")
LEFT_OVER = re.compile(r"\([ ,;]*\)|[,;|](?=[ ,;|]*(?:[,;|)]|$))|(?<=\()[ ,;]+")
OF_DAYS = r"[A-Z].*(\d:|off)"
WHOLE_RULE = rf"\d:|^24/7|{OF_DAYS}"
# Before hours that last all day, words name the place. Before shorter ones, a mass or a break.
LABEL = re.compile(r"(?i)(?!clos)([^\d:;,]{1,40}:|[^\d:;,(-]{1,30} )(\D*+.*?)(?=[;,|(]|\. | / |$)")
UNDATED_SEASON = re.compile(
    rf"(?i)\b{SEASON}:? (?![^;,|\n]{{0,{MAX_VALUE_CHARACTERS}}}\b{MONTH})((?:(?! / )[^;,|\n()])+)"
)
ALL_DAY = re.compile(r"\b(0?\d|1[01]):\d\d-(1[4-9]|2\d)|^24/7$")
LIST_SEPARATOR = re.compile(r"[,;+、](?![^()]*\))")
NO_CLOSED_DAYS = re.compile(
    r"no|never|なし|(年中)?無休|(연중)?무휴|없음|无|無|keiner?|aucun|ninguno"
)


def check_amount(table: Table, columns: dict[str, Column]) -> None:
    """Reading takes microseconds a character, so a file of nothing else would take a minute."""
    fields = ("opening_hours", "when", "last_entry", *CLOSURE_FIELDS, *WEEKDAYS)
    used = [columns[field] for field in fields if field in columns]
    different = {str([row.cells.get(each.header) for each in used]) for row in table.rows}
    if sum(map(len, different)) > MAX_HOURS_CHARACTERS:
        cause = f"has more opening hours than the limit of {MAX_HOURS_CHARACTERS:,} characters"
        if any(column.is_certain for column in used):
            raise table.report.refusal(cause)
        for column in used:
            table.report.note(f"{cause}, so {quote(columns.pop(column.field).header)} was not read")


def hours_of(cell: Cell, note: Note = lambda _: None) -> Any:
    """Unlike a request's, bare hours are daytime ones, and a text may be read in part."""
    hours = embedded_json(cell)
    if isinstance(hours, dict) and hours.keys() <= ONLY_NOW:
        return None
    hours = hours if isinstance(hours, list | dict) else as_lines(hours)
    text = hours if isinstance(hours, str) else words_of(hours) or ""
    daytime = BARE_RANGE.sub(_by_day, HOURS_WORD.sub(r"\1h", text))
    try:
        read_hours(hours)
        if daytime == text or not ROUND_THE_CLOCK.search(text):
            return hours
    except HoursError:
        if daytime == text or not _reads(daytime):
            _raise_for_part(daytime, cell)
            raise
    note("hours such as 9-5 were read as daytime ones")
    return daytime


def _by_day(span: re.Match[str]) -> str:
    first, last = int(span[1]), int(span[2])
    return f"{span[0]}pm" if last <= first or first <= 5 else span[0]


def _reads(text: str, read: Callable[[str], str] = read_hours) -> str | None:
    with suppress(HoursError):
        return read(text)
    return None


def _raise_for_part(text: str, cell: Cell) -> None:
    """Without a label before them, or the remarks among them. A warning in the plan says so."""
    if len(seasons := list(filter(_reads, UNDATED_SEASON.findall(text)[:MOST_CLAUSES]))) > 1:
        least = min(seasons, key=_open_seconds)  # Those hold all year.
        text = UNDATED_SEASON.sub(lambda season: season[1] * (season[1] == least), text)
    label = LABEL.match(text := text.strip(" ,;|/\n"))
    is_labelled = label and not _rule(label[0]) and ALL_DAY.search(_rule(label[2]))
    kept = list(_without_remarks(text[label.end(1) :] if label and is_labelled else text))
    for end in range(len(kept), 0, -1)[:3]:
        expression = _reads(LEFT_OVER.sub("", "".join(kept[:end]))) or ""
        if re.search(r"\d:\d\d-|^24/7|sunrise", expression):
            raise PartlyReadError(cell, doubted(expression, "the file says more, as in the note"))


def _open_seconds(hours: str) -> int:
    return sum(b - a for a, b in open_spans(read_hours(hours), Setting(), A_MONDAY, 7).tolist())


def _without_remarks(text: str) -> Iterator[str]:
    """Clauses, each after its punctuation. A remark may run on: "tours on Mon, Wed, 2-3pm"."""
    parts, in_remark = ["", *CLAUSE_END.split(text)], False
    for mark, whole in islice(zip(parts[::2], parts[1::2], strict=True), MOST_CLAUSES):
        clause = whole if _rule(whole) else REMARK.sub(r"\1", whole)
        wanted = OF_DAYS if in_remark and mark == "," else "." if clause == whole else WHOLE_RULE
        in_remark = bool(clause.strip()) and not re.search(wanted, _rule(clause))
        yield mark if in_remark else mark + clause


@lru_cache(maxsize=4096)
def _rule(clause: str) -> str:
    """A late evening or a last entry needs hours before it. "Varies" alone is only a remark."""
    if not clause.strip() or len(clause) > MAX_VALUE_CHARACTERS:
        return ""
    has_time = re.search(r"(?i)\d[:.]\d|\d ?([ap]\.?m|h|min|uhr)|hour", clause)
    rule = _reads(clause) or (has_time and _reads(f"06:00-23:59, {clause}")) or ""
    return "" if rule.startswith("unknown") else rule


def day_hours_of(cell: Cell, day: str) -> str:
    """One weekday's, in words that can follow its English name. The cell may name days itself."""
    try:
        expression = read_hours(hours := hours_of(as_text(cell)))
    except PartlyReadError as error:
        raise PartlyReadError(cell, day_hours_of(without_comments(error.value), day)) from None
    if re.search("|".join(DAY_CODES), expression) and not needs(expression).date:
        spans = open_spans(expression, Setting(), A_MONDAY.replace(day=WEEKDAYS.index(day) + 1), 1)
        return ",".join(span_text(a // 60, b // 60) for a, b in spans) or "Closed"
    if is_never_open(expression):
        return "Closed"
    if re.fullmatch(r"(?i)[-\d:., apm]+", hours):
        return str(hours)
    if _reads(f"Monday: {expression}, PH off") and not re.search(MONTH, expression):
        return expression
    raise CellError(f"{quote(cell)} is not the hours of one day")


def closures_of(cell: Cell, note: Note) -> str:
    if without_exceptions(as_plain(cell), is_closure=True) != as_plain(cell):
        note("an exception for holidays is not applied to the closed days")
    if NO_CLOSED_DAYS.fullmatch(as_plain(cell)):
        return ""
    try:
        rules = read_closures(as_text(cell))
    except HoursError:
        # A feast that is not known is no reason to open on Mondays.
        parts = LIST_SEPARATOR.split(as_plain(cell))[:MAX_LIST_ITEMS]
        if known := [each for part in parts if (each := _reads(part, read_closures))]:
            raise PartlyReadError(cell, "; ".join(known)) from None
        raise
    if THANKSGIVING in rules:
        note(THANKSGIVING_DOUBT)
    return rules


def closures_of_open_days(cell: Cell) -> str:
    days = read_weekdays(as_text(cell))
    closed = [day[:2].title() for day in WEEKDAYS if day not in days]
    return f"{','.join(closed)} off" if closed and days else ""


def last_entry_of(cell: Cell) -> str:
    """A time of day, or a length before closing."""
    text = as_plain(cell)
    text += " min" if text.isdecimal() else ""
    for wording in (f"last entry {text}", f"last entry {text} before closing"):
        entries, is_whole = in_comment(wording)
        if is_whole:
            return str(entries[0])
    raise CellError(f"{quote(cell)} is not a time such as 17:30, or a length such as 45 min")


def says_closed(cell: Cell) -> bool:
    """Of a status such as `CLOSED_PERMANENTLY` or `OPERATIONAL`."""
    text = " ".join(header_words(as_text(cell)))
    if not (CLOSED.fullmatch(text) or OPEN.fullmatch(text)):
        raise CellError(f"{quote(cell)} is neither open nor closed")
    return bool(CLOSED.fullmatch(text))


def flags_closed(cell: Cell) -> bool:
    """Of a yes or a no, or the date on which it closed."""
    text = as_plain(cell)
    if text in YES | NO:
        return text in YES
    return bool(WHOLE_DATE.fullmatch(text)) or says_closed(cell)


def combined_hours(hours: Any, parts: dict[str, Any], note: Note) -> Any:
    """The hours that a row's cells give together. `parts` has those of `HOURS_FIELDS`."""
    if any(map(parts.get, STATUS_FIELDS)):
        note("marked as closed, for now or for good, so never open")
        return "closed"
    days = {day: parts.get(day) for day in WEEKDAYS}
    if not hours and any(days.values()):
        if not all(days.values()):
            note("a weekday with no hours was taken as closed")
        hours = _week(days)
    elif not hours and (parts.get("opens") or parts.get("closes")):
        hours = hours_of("-".join(filter(None, map(parts.get, ("opens", "closes")))), note)
    if hours and (last_entry := parts.get("last_entry")):
        try:
            hours = read_hours(f"{read_hours(hours)} ({last_entry})")
        except HoursError:
            note("its last entry does not fit its hours, so is not used")
    if closures := [parts[field] for field in CLOSURE_FIELDS if parts.get(field)]:
        return hours_of("; ".join([read_hours(hours or "24/7"), *closures]))
    return hours


def _week(days: dict[str, str | None]) -> Any:
    """An unknown day is given the commonest times of the others, and a comment that warns of it."""
    known = {day: None if text == UNKNOWN else text for day, text in days.items()}
    lines = hours_of([f"{day.title()}: {text or 'Closed'}" for day, text in known.items()])
    unknown = [day.title() for day, text in days.items() if text == UNKNOWN]
    if not unknown or not any(known.values()):
        return UNKNOWN_HOURS if unknown else lines
    times = re.findall(r"\d\d:\d\d-\d\d:\d\d", " ".join(map(read_hours, lines)))
    rule = f"{','.join(day[:2] for day in unknown)} {mode(times or ['00:00-24:00'])}"
    return f'{read_hours(lines)}; {rule} unknown "not known for {listing(unknown)}"'

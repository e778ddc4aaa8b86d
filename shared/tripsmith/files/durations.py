"""Lengths of a visit: `90`, `1h30`, `1:30`, `1,5 hours`, `45 min`, `1-2 h`, `PT1H30M`."""

import re

from tripsmith.files.numbers import DIGITS, Notation, finite
from tripsmith.files.report import CellError, Note, quote
from tripsmith.files.table import Cell, as_plain, is_number, plain_or_empty

HOUR, MINUTE, SECOND = 60.0, 1.0, 1 / 60
UNIT_WORDS = {
    HOUR: "h hr hrs hour hours std stunde stunden heure heures hora horas ora ore uur jam "
    "ч 時間 小时 小時 个小时 시간",
    MINUTE: "m mn min mins minute minutes minuten minuto minutos minuti menit мин 分 分钟 分鐘 분",
    SECOND: "s sec secs second seconds sekunden detik",
}
UNIT_MINUTES = {word: unit for unit, words in UNIT_WORDS.items() for word in words.split()}
UNIT_NAMES = {HOUR: "hours", MINUTE: "minutes", SECOND: "seconds"}
MOST_HOURS = 8  # A bare number up to this is too short to be minutes.
MOST_MINUTES = 720

ROUGHLY = re.compile(
    r"^(~|about|app?rox\.?|approximately|around|ca\.?|circa|environ|etwa|sekitar|pt(?=\d)"
    r"|[約约약]) ?| ?(程度|左右|정도|app?rox\.?|circa|environ)$|(?<=[a-z]) \([^()]*\)$"
)
IN_WORDS = {
    r"^half an hour$": "30 min",
    r"^(an |one )?hour and a half$": "90 min",
    r"^(an? )?((half|1/2)[- ](an? )?day|halber tag|demi-journ[ée]e|medio d[ií]a|半日|半天)$": "4 h",
    r"^((an?|one|1|all|full|whole)[- ])+day$|^(ganzer tag|journ[ée]e|1日|[一1]天)$": "7 h",
    r"^(a )?couple (of )?(?=hours$)": "2 ",
    r"^(a )?few (?=hours$)": "3 ",
    r"^(an|one) (?=hour$)": "1 ",
    r"^two (?=hours$)": "2 ",
    r"^three (?=hours$)": "3 ",
    r"(?:(?<=時間)|(?<=시간)|(?<=hora)|(?<=horas)) ?(半|반|y media)$": " 30 min",
    r"(?<=\w) ?[~\u301c] ?(?=\d)": "-",
}
SPENT = re.compile(r"^people typically spend | here$")  # As Google Maps says it.
BOUND = re.compile(r"^([<>]|(more|less) than|up to|at least|over|under) ?|\+(?= ?[a-z]*$)|以上$")
FRACTION = re.compile(r"(?:(\d+) )?([13])/([24])(?!\d)")
CLOCK = re.compile(r"(\d{1,2}):([0-5]\d)(?::([0-5]\d))?(?: ?(?:h|hrs?|hours?|std))?")
PART = re.compile(rf"({DIGITS}) ?([^\W\d]*)\.?(?:,? and |,? )?")
CLOCK_RANGE = re.compile(r"(0?[6-9]|[12]\d)[:h]\d\d")  # 09:00-11:00 is when, not how long.
BARE = re.compile(rf"(?:{DIGITS} ?(?:-|to) ?)?{DIGITS}")  # A number or a range, with no unit.


class Durations:
    """Reads one column. A bare number takes the header's unit, or the one its column suggests."""

    def __init__(self, cells: list[Cell], notation: Notation, unit_minutes: float | None) -> None:
        self._notation = notation
        self._stated_unit = unit_minutes
        texts = {plain_or_empty(cell) for cell in cells}
        # 1.5 and 0.75 are no clock readings, so they show that 1.30 is not one either.
        self._has_decimals = any(re.search(r"[.,](\d|25|[6-9]\d)(?!\d)", text) for text in texts)
        self._likely_unit = _likely_unit(list(filter(BARE.fullmatch, map(_simplified, texts))))

    def read(self, cell: Cell, note: Note) -> float:
        if is_number(cell):
            return round(finite(cell) * self._bare_unit(cell, note), 6)
        text = _simplified(as_plain(cell))
        if "day" in as_plain(cell):
            note("half a day was read as 4 hours, and a whole one as 7")
        if BOUND.search(as_plain(cell)):
            note("a length such as 2+ hours or under 1 hour was read as just that long")
        *lower, upper = re.split(r"(?<!e) ?(?:-|\bto\b) ?", text, maxsplit=1)
        if lower:
            if not (CLOCK.fullmatch(lower[0]) or PART.match(lower[0])) or CLOCK_RANGE.match(text):
                raise _not_a_length(cell)
            if BARE.fullmatch(upper) and not BARE.fullmatch(lower[0]):
                raise _not_a_length(cell)
            note("a range of lengths was read as its upper end")
        if clock := CLOCK.fullmatch(upper):
            return self._clock_minutes(clock, note)
        return round(self._sum_of_parts(upper, cell, note), 6)

    def _clock_minutes(self, clock: re.Match[str], note: Note) -> float:
        hours, minutes, seconds = (int(part or 0) for part in clock.groups())
        if hours * HOUR > MOST_MINUTES:
            raise CellError(f"{quote(clock[0])} would be {hours} hours; write it with its unit")
        note("a length such as 1:30 was read as hours and minutes")
        return hours * HOUR + minutes + seconds * SECOND

    def _sum_of_parts(self, text: str, cell: Cell, note: Note) -> float:
        parts = PART.findall(text)
        if not parts or PART.sub("", text):
            raise _not_a_length(cell)
        total, previous = 0.0, None
        for digits, word in parts:
            if word:
                unit = UNIT_MINUTES.get(word)
            elif len(parts) == 1:
                unit = self._bare_unit(cell, note)
            else:
                unit = MINUTE if previous == HOUR else None
            if unit is None or (previous and unit >= previous):
                raise _not_a_length(cell)
            amount = self._notation.value(digits)
            clock = re.fullmatch(r"(\d)[.,](?!00)([0-5]\d)", digits)
            if clock and unit == HOUR and not self._has_decimals:
                note("a length such as 1.30 was read as hours and minutes")
                amount = int(clock[1]) + int(clock[2]) / HOUR
            total, previous = total + amount * unit, unit
        return total

    def _bare_unit(self, cell: Cell, note: Note) -> float:
        """In a column that mixes 2 with 45, each number's own size tells."""
        size = _rough(_simplified(plain_or_empty(cell)))
        unit = self._stated_unit or self._likely_unit or (HOUR if size <= MOST_HOURS else MINUTE)
        if not self._stated_unit:
            note(
                f"no unit is given, so by their size numbers were read as {UNIT_NAMES[unit]}; "
                'a header such as "Duration (min)" settles it'
            )
        return unit


def _simplified(text: str) -> str:
    if text.isdecimal():
        return text
    text = ROUGHLY.sub("", BOUND.sub("", SPENT.sub("", text)))
    for words, plain in IN_WORDS.items():
        text = re.sub(words, plain, text)
    return FRACTION.sub(_as_decimal, text)


def _likely_unit(bare: list[str]) -> float | None:
    sizes = [size for size in map(_rough, bare) if size]
    if not sizes or (min(sizes) >= 5 and MOST_HOURS < max(sizes) <= MOST_MINUTES):
        return MINUTE
    if max(sizes) <= MOST_HOURS:
        return HOUR
    is_seconds = min(sizes) >= 300 and all(size % 60 == 0 for size in sizes)
    return SECOND if is_seconds else None


def _rough(text: str) -> float:
    numbers = re.findall(r"\d+(?:[.,]\d+)?", text)
    return float(numbers[-1].replace(",", ".")) if numbers else 0.0


def _as_decimal(fraction: re.Match[str]) -> str:
    return str(int(fraction[1] or 0) + int(fraction[2]) / int(fraction[3]))


def _not_a_length(cell: Cell) -> CellError:
    return CellError(f"{quote(cell)} is not a length of time; write one such as 90 min or 1h30")

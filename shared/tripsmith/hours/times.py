"""Times of day as people write them: `9am-5pm`, `09.00-17.00`, `5:00 - 8:00 pm`, `9h-17h30`."""

import re
from typing import NamedTuple

from tripsmith.hours.expression import MONTH, HoursError
from tripsmith.model.week import DAY_MINUTES, span_text
from tripsmith.text import quoted

_HALF_DAY_MINUTES = DAY_MINUTES // 2
_TIME = (
    r"([0-9]{1,2})(?:[:.h]([0-5][0-9])(?::00)?)?"
    r"(?: ?([ap])(?:\.? ?m)?\b\.?| ?(?:h|hrs|uhr|wib)\b)?"
)
# "0900-1700". From 1900 on it would be a range of years.
_WITHOUT_COLONS = re.compile(r"\b(0[0-9]|1[0-8])([0-5][0-9]) ?- ?([0-2][0-9])([0-5][0-9])\b")
_RANGE = re.compile(rf"(?<![\w.\[+/])(?<![0-9]:){_TIME} ?- ?{_TIME}(?![\w:\]])", re.IGNORECASE)
_UNTIL_SUN = re.compile(rf"(?<![\w.:]){_TIME}(?= ?- ?(?:sunset|dusk))", re.IGNORECASE)
_FROM_SUN = re.compile(rf"(?:(?<=sunrise-)|(?<=dawn-))(?=[0-9:.]+ ?[ap]){_TIME}", re.IGNORECASE)
_CLEAR_TIME = rf"(?=\d\d?(?:[:.h]| ?[ap]| uhr)|1[3-9]|2\d){_TIME}"
_OPEN_END = re.compile(
    rf"(?<![\w.:-]){_CLEAR_TIME}"
    r"(?:-(?:(?:very )?late(?: night)?|clos(?:e|ing)|open end)| onwards?)\b"
    rf"|(?<=from ){_CLEAR_TIME}(?=$|[,;\n)])",
    re.IGNORECASE,
)
_UNTIL = re.compile(rf"(?<=\b(?:Mo|Tu|We|Th|Fr|Sa|Su)-){_CLEAR_TIME}(?![\w:-])", re.IGNORECASE)
_MONTH_BEFORE = re.compile(rf"\b(?:{MONTH}|week)[-0-9,/: ]*$", re.IGNORECASE)
_MONTH_AFTER = re.compile(rf" ?{MONTH}", re.IGNORECASE)


class _Time(NamedTuple):
    hour: str
    minute: str | None
    half: str | None

    @property
    def minutes(self) -> int:
        """As on the 24-hour clock, unless it has am or pm."""
        minutes = int(self.hour) * 60 + int(self.minute or 0)
        if self.half is None or not self.could_be_either_half:
            return minutes
        return minutes % _HALF_DAY_MINUTES + _HALF_DAY_MINUTES * (self.half.lower() == "p")

    @property
    def could_be_either_half(self) -> bool:
        return 1 <= int(self.hour) <= 12

    @property
    def lacks_half(self) -> bool:
        return self.half is None and self.could_be_either_half


def rewrite_times(text: str) -> str:
    """Put every range of times in `text` on the 24-hour clock."""

    def rewrite(match: re.Match[str]) -> str:
        if re.fullmatch(r"[0-9 -]+", match[0]) and (
            _MONTH_BEFORE.search(match.string, 0, match.start())
            or _MONTH_AFTER.match(match.string, match.end())
        ):
            return match[0]  # The days of a month, as in "Dec 24-26".
        return _rewritten_range(match)

    def rewrite_one(match: re.Match[str]) -> str:
        parts = match.group(1, 2, 3) if match[1] else match.group(4, 5, 6)
        return "{:02}:{:02}".format(*divmod(_Time(*parts).minutes, 60))

    text = _RANGE.sub(rewrite, _WITHOUT_COLONS.sub(r"\1:\2-\3:\4", text))
    text = _UNTIL.sub(rewrite_one, _OPEN_END.sub(lambda match: f"{rewrite_one(match)}+", text))
    return _FROM_SUN.sub(rewrite_one, _UNTIL_SUN.sub(rewrite_one, text))


def rewrite_ranges(text: str) -> str:
    """The same, and quicker, for text that holds nothing but ranges."""
    return _RANGE.sub(_rewritten_range, text)


def _could_be_dates(text: str) -> bool:
    """True for "01.04-31.10" and "04.01-10.31", but not for "10.05-12.10", which is too round."""
    if not re.fullmatch(r"[0-9]+\.[0-9]+ ?- ?[0-9]+\.[0-9]+", text):
        return False
    numbers = [int(each) for each in re.findall("[0-9]+", text)]
    hours, minutes = numbers[::2], numbers[1::2]
    are_dates = 1 <= min(numbers) <= max(numbers) <= 31 and min(max(hours), max(minutes)) <= 12
    return are_dates and (any(each % 5 for each in minutes) or max(hours) > 24 or hours[0] == 1)


def _rewritten_range(match: re.Match[str]) -> str:
    text, first, last = match[0], _Time(*match.group(1, 2, 3)), _Time(*match.group(4, 5, 6))
    if _could_be_dates(text):
        raise HoursError(
            f"{quoted(text)} could be dates or times. Name the months, or write times with a colon."
        )
    opens, closes = first.minutes, last.minutes
    if opens > DAY_MINUTES or any(t.half in ("a", "A") and int(t.hour) > 12 for t in (first, last)):
        raise HoursError(f"{quoted(text)} is not a range of times.")
    if last.half and first.lacks_half:
        opens = (closes - _within_half_a_day(closes - opens)) % DAY_MINUTES
    elif first.half and last.lacks_half:
        closes = (opens + _within_half_a_day(closes - opens)) % DAY_MINUTES
    elif _is_ambiguous(first, last):
        raise HoursError(
            f"{quoted(text)} could be morning or afternoon. Add am and pm, or use two digits "
            'on the 24-hour clock, as in "09:00-17:00".'
        )
    return span_text(opens % DAY_MINUTES, closes or DAY_MINUTES)


def _within_half_a_day(minutes: int) -> int:
    return minutes % _HALF_DAY_MINUTES or _HALF_DAY_MINUTES


def _is_ambiguous(first: _Time, last: _Time) -> bool:
    """True for "9-5" and "2:00-6:00", but not for "9-12", "18:00-2:00" or "10:00-02:00"."""
    if not first.lacks_half or not last.lacks_half or last.hour.startswith("0"):
        return False
    ends_before_it_starts = len(last.hour) == 1 and last.minutes <= first.minutes
    return ends_before_it_starts or (len(first.hour) == 1 and int(first.hour) <= 5)

"""Every accepted form of opening hours, turned into one OpenStreetMap expression."""

import re
import unicodedata
from contextlib import suppress
from functools import lru_cache
from typing import Any

from tripsmith.hours.expression import MONTH, HoursError, usual_spelling, without_comments
from tripsmith.hours.pasted import has_unknown_words, rewrite_words, weekly_expression
from tripsmith.hours.periods import periods_expression
from tripsmith.hours.times import rewrite_times
from tripsmith.model.week import DAY_CODES
from tripsmith.text import quoted

_MOST_CHARACTERS = 2_000
_MOST_PERIODS = 100
_GOOGLE_KEYS = ("periods", "weekdayDescriptions", "weekday_text")
_SELECTOR = rf"(?:Mo|Tu|We|Th|Fr|Sa|Su|PH|SH|{MONTH})"
_NO_SUCH_DATE = re.compile(r"Feb 3[01]|(?:Apr|Jun|Sep|Nov) 31")


def read_hours(value: Any) -> str:
    """The OpenStreetMap expression for an `opening_hours` value, or raise HoursError.

    It takes that syntax itself, pasted text as a string or a list of lines, and Google Places
    `periods` as a list or inside their object. Reading its own output changes nothing.
    """
    if isinstance(value, dict):
        given = [value[key] for key in _GOOGLE_KEYS if isinstance(value.get(key), list)]
        if not given:
            raise HoursError("An object of opening hours must have a list of `periods`.")
        value = next(filter(None, given), None)
        if value is None:
            return _read_text("closed")
    if isinstance(value, list | tuple) and value and len(value) <= _MOST_PERIODS:
        if all(isinstance(line, str) for line in value):
            value = "\n".join(value)
        else:
            value = periods_expression(value)
    if not isinstance(value, str):
        raise HoursError(f"Must be a string, or a list of 1 to {_MOST_PERIODS} lines or periods.")
    if len(value) > _MOST_CHARACTERS:
        raise HoursError(f"Opening hours may be at most {_MOST_CHARACTERS:,} characters long.")
    return _read_text(value)


@lru_cache(maxsize=4096)
def _read_text(original: str) -> str:
    text = _tidy(original)
    if not text:
        raise HoursError("Must not be blank. Leave the field out for a place that is always open.")
    expression = None if "\n" in text else _as_openstreetmap(text)
    if expression is None:
        words = rewrite_words(text)
        expression = _as_openstreetmap(weekly_expression(words) or words.replace("\n", "; "))
    if expression is None:
        part = _unreadable_part(text)
        raise HoursError(
            f"Cannot read {f'{quoted(part)} in ' if part else ''}the opening hours "
            f"{quoted(original)}. Write them like "
            '"Mo-Fr 09:00-17:00; Sa 10:00-14:00" or "Monday: 9am-5pm".'
        )
    rules = without_comments(usual_spelling(expression) or "")
    if impossible := _NO_SUCH_DATE.search(rules):
        raise HoursError(f"There is no such date as {impossible[0]}.")
    # To the library "Mo off" is never open, but its writer means that other days are.
    if _names_only_closures(rules):
        return f'24/7 unknown "only closures are given"; {expression}'
    return expression


def _unreadable_part(text: str) -> str | None:
    """The first line, rule or bracket that holds something unknown, if the text has several."""
    parts = [part.strip() for part in re.split(r"[;,()\n]", text) if part.strip()]
    for part in parts if len(parts) > 1 else []:
        with suppress(HoursError):  # A piece of a sound whole, such as the "9-11" of "9-11, 2-5pm".
            words = rewrite_words(part)
            if has_unknown_words(words) and not _as_openstreetmap(words):
                return part
    return None


def _tidy(text: str) -> str:
    """Plain spaces and hyphens for narrow spaces and dashes, and no invisible marks."""
    if not text.isascii():
        text = re.sub("[\u2010-\u2015\u2212\u301c]", "-", unicodedata.normalize("NFKC", text))
        text = "".join(c for c in text if unicodedata.category(c) not in ("Cf", "Cs"))
    lines = (" ".join(line.split()).strip(" ;,") for line in text.replace("~", "-").splitlines())
    return "\n".join(filter(None, lines))


def _as_openstreetmap(text: str) -> str | None:
    # The library reads "Sa, Su 10:00-12:00" as all of Saturday and two hours of Sunday.
    text = re.sub(
        rf"(\b{_SELECTOR}|\]|{MONTH} ?\d\d?) ?, (?={_SELECTOR}\b)", r"\1,", text, flags=re.I
    )
    if usual_spelling(text) is None:
        return None
    rewrite_times(without_comments(text))  # Raises for "9:00-5:00", or it would be twenty hours.
    return text


def _names_only_closures(rules: str) -> bool:
    """Unless they close every day of the week."""
    each = re.split(r"; |, ", rules)
    return (
        all(rule.strip().endswith("closed") for rule in each)
        and not any(rule.startswith(("24/7", "Mo-Su")) for rule in each)
        and not all(code in rules for code in DAY_CODES)
    )

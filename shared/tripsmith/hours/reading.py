"""Every accepted form of opening hours, turned into one OpenStreetMap expression."""

import re
import unicodedata
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache, partial
from typing import Any

import tripsmith.hours.last_entry as last_entry
import tripsmith.hours.maps as maps
from tripsmith.hours.clauses import SELECTORS, Clause, clauses_of
from tripsmith.hours.expression import MONTH, SUN, HoursError, usual_spelling, without_comments
from tripsmith.hours.outline import outline_of
from tripsmith.hours.pasted import THANKSGIVING, THANKSGIVING_DOUBT, rewrite_words, tokens_of
from tripsmith.hours.periods import periods_expression
from tripsmith.hours.seasons import closure_rules, pasted_expression
from tripsmith.hours.times import rewrite_ranges, rewrite_times
from tripsmith.hours.translation import in_english
from tripsmith.model.week import DAY_CODES, WEEKDAYS, week_expression
from tripsmith.text import quoted

_MOST_CHARACTERS = 2_000
_MOST_PERIODS = 100
_GOOGLE_KEYS = ("periods", "weekdayDescriptions", "weekday_text")
_SELECTOR = rf"(?:Mo|Tu|We|Th|Fr|Sa|Su|PH|SH|{MONTH})"
_NO_SUCH_DATE = re.compile(r"Feb 3[01]|(?:Apr|Jun|Sep|Nov) 31")
_SPACED_LIST = re.compile(rf"(\b{_SELECTOR}|\]|{MONTH} ?\d\d?) ?, (?={_SELECTOR}\b)", re.IGNORECASE)
_ODD_HOUR = re.compile(r"(?<![\d:])(?:\d|2[4-9]|[3-9]\d)(?!\d)")
_COMMENT_AS_RULE = re.compile(r'(?:;|\|\|) ?"([^"]*)"$')
_DAY_LINE = re.compile(rf"({'|'.join(WEEKDAYS)}): ([-\d:., apm]+|closed|open 24 hours)")
_PLAIN_DAY = re.compile(r"off|[-\d:,]+")
_EMPHASIS = re.compile(r"(?i)</?(?:b|i|p|ul|li|em|div|span|strong)>|&nbsp;|\*\*")
ONLY_CLOSURES = '24/7 unknown "only closures are given"; '


def read_hours(value: Any) -> str:
    """The OpenStreetMap expression for an `opening_hours` value, or raise HoursError.

    It takes that syntax itself, pasted text as a string or a list of lines, Google Places
    `periods` as a list or inside their object, and an object of weekdays. Reading its own output
    changes nothing.
    """
    if isinstance(value, dict):
        given = [value[key] for key in _GOOGLE_KEYS if isinstance(value.get(key), list)]
        value = next(filter(None, given), "closed") if given else maps.words_of(value)
        if value is None:
            raise HoursError(
                "An object of opening hours must have `periods`, or a key for each day."
            )
    if isinstance(value, list | tuple) and 0 < len(value) <= _MOST_PERIODS:
        are_lines = all(isinstance(line, str) for line in value)
        value = "\n".join(value) if are_lines else maps.words_of(value) or periods_expression(value)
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
    expression = _as_written(text) or _from_day_lines(text) or _from_any_language(text)
    if expression is None:
        part = _unreadable_part(text)
        raise HoursError(
            f"Cannot read {f'{quoted(part)} in ' if part else ''}the opening hours "
            f"{quoted(original)}. Write them like "
            '"Mo-Fr 09:00-17:00; Sa 10:00-14:00" or "Monday: 9am-5pm".'
        )
    return _preface(outline_of(expression)[0]) + expression


@lru_cache(maxsize=4096)
def _preface(outline: str) -> str:
    """To the library "Mo off" is never open, but its writer means that other days are."""
    rules = without_comments(usual_spelling(outline) or "")
    if impossible := _NO_SUCH_DATE.search(rules):
        raise HoursError(f"There is no such date as {impossible[0]}.")
    return ONLY_CLOSURES if _names_only_closures(rules) else ""


def read_weekdays(text: str) -> list[str]:
    """Those named by "Tue-Sun" or "Montag", as in `WEEKDAYS`. Public holidays are passed over."""
    named = read_closures(text)
    if re.search(rf"{MONTH}|easter|\[", named):
        raise HoursError(f"{quoted(text)} names dates as well as weekdays.")
    return [day for day, code in zip(WEEKDAYS, DAY_CODES, strict=True) if code in named]


@lru_cache(maxsize=1024)
def read_closures(text: str) -> str:
    """The rules for days and dates that are named as closed, as in "Mondays, 25 December"."""

    def closures(english: str) -> str | None:
        named = [each for each in tokens_of(rewrite_words(english)) or [] if each.kind != "off"]
        if any(each.kind not in SELECTORS for each in named):
            return None
        clause = Clause(named, "off", [])
        rules = closure_rules(list(clause.days)) + closure_rules(clause.named("dates"))
        return _as_openstreetmap("; ".join(rules))

    tidy = _tidy(maps.without_exceptions(_tidy(text[:_MOST_CHARACTERS]), is_closure=True))
    found = closures(tidy) or _agreed(tidy, closures)
    if found is None:
        raise HoursError(f'Cannot read the days {quoted(text)}. Write them like "Mon, 25 Dec".')
    return found


def _as_written(text: str) -> str | None:
    # To the library, a comment that is a rule of its own means open all day.
    if (rule := _COMMENT_AS_RULE.search(text)) and last_entry.in_comment(rule[1])[1]:
        return _from_marked(*last_entry.take_out(f"{text[: rule.start()]} {rule[1]}"))
    return None if "\n" in text else _as_openstreetmap(text)


def _from_day_lines(text: str) -> str | None:
    """A short cut for Google's usual seven lines, most of which many places share."""
    lines = [_DAY_LINE.fullmatch(line) for line in text.lower().split("\n")]
    week = {line[1][:2].title(): _day_hours(line[2]) for line in lines if line}
    is_plain = len(week) == len(lines) == len(WEEKDAYS) and all(week.values())
    if not is_plain or set(week.values()) == {"off"}:
        return None
    return _as_openstreetmap(week_expression(week))


@lru_cache(maxsize=4096)
def _day_hours(text: str) -> str:
    words = rewrite_ranges(text.replace(" - ", "-")) if text[0].isdigit() else rewrite_words(text)
    words = words.removeprefix("open ").replace(", ", ",")
    return words if _PLAIN_DAY.fullmatch(words) else ""


def _from_any_language(text: str) -> str | None:
    """The first error is raised only if no other reading succeeds."""
    if (usual := maps.without_exceptions(text)) != text:
        expression = _from_any_language(_tidy(usual))
        return expression and doubted(expression, maps.CLOSURE_DOUBT)
    marked, entries = last_entry.take_out(text)
    read = partial(_from_marked, entries=entries)
    plain, has_holiday = maps.without_remarks(marked)
    errors = []
    for each in dict.fromkeys([marked, _tidy(plain)]):
        for attempt in (read, partial(_agreed, read=read)):
            try:
                if expression := attempt(each):
                    is_sure = each == marked or not has_holiday
                    return expression if is_sure else doubted(expression, maps.HOLIDAY_DOUBT)
            except HoursError as error:
                errors.append(error)
    if errors:
        raise errors[0]
    return None


def _agreed(text: str, read: Callable[[str], str | None]) -> str | None:
    """What the text means in other languages, if those that can read it agree."""
    readings = set(filter(None, map(read, in_english(text))))
    if len(readings) > 1:
        raise HoursError(
            f"The days in {quoted(text)} differ from one language to another. Write them in full."
        )
    return readings.pop() if readings else None


def _from_marked(text: str, entries: list[last_entry.LastEntry]) -> str | None:
    """English, in which `last_entry.MARK` stands for each of the `entries`."""
    marked = words = rewrite_words(text)
    if entries:
        words = re.sub(rf"[ ,;(-]*{last_entry.MARK}[ .)]*", " ", marked).strip()
        words = re.sub(" (?=[,;])", "", words)
    for reading in (
        pasted_expression(clauses_of(tokens_of(words) or [])),
        words.replace("\n", "; "),
    ):
        if expression := _as_openstreetmap(reading or ""):
            expression = last_entry.put_in(expression, marked, entries) if entries else expression
            if expression and THANKSGIVING in expression and "thanksgiving" in text.lower():
                return doubted(expression, THANKSGIVING_DOUBT)
            return expression
    return None


def doubted(expression: str, comment: str) -> str:
    """With a comment on its first span of time, which gives a warning."""
    if '"' in expression:
        return expression.replace('"', f'"{comment}, ', 1)
    return re.sub(
        rf"(?:\d:\d\d\+?|/7|{SUN})(?=$|[;,] )", rf'\g<0> "{comment}"', expression, count=1
    )


def _unreadable_part(text: str) -> str | None:
    """The first line, rule or bracket that holds something unknown, if the text has several."""
    marked = last_entry.take_out(text)[0].replace(last_entry.MARK, "")
    parts = [part.strip() for part in re.split(r"[;,()\n]", marked) if part.strip()]
    for part in parts if len(parts) > 1 else []:
        with suppress(HoursError):  # A piece of a sound whole, such as the "9-11" of "9-11, 2-5pm".
            words = rewrite_words(part)
            if tokens_of(words) is None and not _as_openstreetmap(words):
                return part
    return None


def _tidy(text: str) -> str:
    """Plain spaces and hyphens for narrow spaces and dashes, and no invisible marks."""
    if not text.isascii():
        text = re.sub("[\u2010-\u2015\u2212\u301c]", "-", unicodedata.normalize("NFKC", text))
        if not text.isascii():
            text = "".join(c for c in text if unicodedata.category(c) not in ("Cf", "Cs"))
    if "<" in text or "&nbsp;" in text or "**" in text:
        text = _EMPHASIS.sub(" ", re.sub(r"(?i)<(?:br ?/?|/p|/li|/div)>", "\n", text))
    lines = (" ".join(line.split()).strip(" ;,") for line in text.replace("~", "-").splitlines())
    return "\n".join(filter(None, lines))


def _as_openstreetmap(text: str) -> str | None:
    # The library reads "Sa, Su 10:00-12:00" as all of Saturday and two hours of Sunday.
    text = _SPACED_LIST.sub(r"\1,", text) if ", " in text else text
    return text if text and _is_expression(outline_of(text)[0]) else None


@lru_cache(maxsize=4096)
def _is_expression(text: str) -> bool:
    if usual_spelling(text) is None:
        return False
    if _ODD_HOUR.search(text):
        rewrite_times(without_comments(text))  # Raises for "9:00-5:00", or it would be 20 hours.
    return True


def _names_only_closures(rules: str) -> bool:
    """Unless they close every day of the week."""
    each = re.split(r"; |, | \|\| ", rules)
    return (
        all(rule.strip().endswith("closed") for rule in each)
        and not any(rule.startswith(("24/7", "Mo-Su")) for rule in each)
        and not all(code in rules for code in DAY_CODES)
    )

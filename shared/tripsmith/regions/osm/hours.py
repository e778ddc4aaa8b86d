"""A place's hours from the map. Times may be guessed, but never against a closure that it has."""

import re
from contextlib import suppress
from datetime import date
from functools import lru_cache

from tripsmith.hours import HoursError, read_hours
from tripsmith.hours.expression import SUN, is_never_open, without_comments
from tripsmith.hours.reading import ONLY_CLOSURES

_ANY_DAY = "09:00-18:00"
_RULE = re.compile(r'(?:"[^"]*"|[^;|"])+')
_TIMES = re.compile(rf"\d:\d\d|{SUN}|24/7")
_CLOSURE = re.compile(r"\b(off|closed)\b", re.IGNORECASE)
_WEEKDAY = re.compile(r"\b(Mo|Tu|We|Th|Fr|Sa|Su|PH|SH)\b")
_SAYS_CLOSED = re.compile(r"(?i)closed|geschlossen|ferm[ée]|cerrad|chius|fechad|gesloten|休|휴")


@lru_cache(maxsize=4096)
def map_hours(written: str, usual: str, is_by_day: bool = False) -> tuple[str, bool]:
    """The hours, and whether their times are a guess from `usual`, which is empty for always."""
    rules = [rule for rule in _rules(written) if not _is_bygone(rule)]
    if is_by_day and any(map(_is_at_night, rules)):
        rules = [rule for rule in rules if not _opens(rule)]
    has_times = any(_TIMES.search(without_comments(rule)) for rule in rules if _opens(rule))
    usual = usual or _ANY_DAY * bool(rules)
    kept = [_with_times(rule, usual, has_times) for rule in rules]
    if not any(_opens(rule) and without_comments(rule) for rule in kept):
        kept.insert(0, usual)
    try:
        return usual and read_hours("; ".join(kept)), bool(usual) and not has_times
    except HoursError:
        return usual, True


def _rules(written: str) -> list[str]:
    """Of hours that cannot be read whole, the closures that can."""
    rules = _read(written) or [
        rule for part in _RULE.findall(written) for rule in _read(part) if not _opens(rule)
    ]
    # A fallback holds where nothing else does, as a rule that comes first would.
    count = len(_RULE.findall(without_comments(written).partition("||")[2]))
    fallbacks = [rule for rule in rules[len(rules) - count :] if without_comments(rule)]
    return [*fallbacks, *(rule for rule in rules if rule not in fallbacks)]


def _read(text: str) -> list[str]:
    with suppress(HoursError):
        return [
            each.strip() for each in _RULE.findall(read_hours(text).removeprefix(ONLY_CLOSURES))
        ]
    return []


def _opens(rule: str) -> bool:
    first, *_ = re.split(r"(?<=:\d\d), ?(?=[A-Za-z])", without_comments(rule))
    return not _CLOSURE.search(first)


def _is_at_night(rule: str) -> bool:
    """As where an afternoon was written by the clock's face: 03:00-05:15, or 10:00-05:00."""
    spans = re.findall(r"(\d\d):\d\d-(\d\d):\d\d", without_comments(rule))
    is_odd = (1 <= int(opens) <= 12 and 1 <= int(closes) <= 7 for opens, closes in spans)
    return bool(spans) and _opens(rule) and all(is_odd)


def _is_bygone(rule: str) -> bool:
    """Hours of a past year would leave it shut for ever."""
    dates = without_comments(rule)
    years = [int(year) for year in re.findall(r"\b(?:19|20)\d\d\b", dates)]
    return bool(years) and max(years) < date.today().year and "+" not in dates


def _with_times(rule: str, usual: str, others_have_times: bool) -> str:
    """A rule that names days and no times would be open all night."""
    bare = without_comments(rule)
    if not _opens(rule) or _TIMES.search(bare):
        return rule
    days = re.sub(r"\b(open|unknown)\b", "", bare).strip(" :")
    comment = "".join(re.findall(r' ?"[^"]*"', rule))
    if not days:
        return f"off {comment}" if _closes_for_good(comment) else comment or '"unknown"'
    # Beside proper hours, a remark such as "by appointment" is no time at which to turn up.
    if _SAYS_CLOSED.search(comment) or (comment and others_have_times):
        return f"{days} off{comment}"
    guesses = [usual.split("; ")[0].split()[-1]] if _WEEKDAY.search(days) else usual.split("; ")
    return "; ".join(f"{days} {guess}{comment}" for guess in guesses)


def _closes_for_good(comment: str) -> bool:
    with suppress(HoursError):
        return is_never_open(read_hours(comment.strip(' "')))
    return False

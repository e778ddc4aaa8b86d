"""Pasted hours in other languages, put into English word by word."""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache
from itertools import product

from tripsmith.hours.expression import MONTH
from tripsmith.hours.pasted import ORDINALS
from tripsmith.hours.vocabulary import CLOSED_ON_MAPS, COMMON_WORDS, OWN_WORDS
from tripsmith.model.week import WEEKDAYS

_MONTHS = MONTH[3:-1].split("|")
_CJK = "\u3040-\u9fff\uac00-\ud7af\u0e00-\u0e7f"
_LETTER = rf"[^\W\d_{_CJK}]"
_AFTERNOON = "午後|오후|下午|晚上|中午"
_LONGEST_ABBREVIATION = 5
# Text without its script is not in a language.
_SCRIPTS = {
    **dict.fromkeys(("ja", "zh", "zh_Hant"), "[\u3040-\u9fff]"),
    **{
        "ko": "[\uac00-\ud7af]",
        "ru": "[\u0430-\u044f]",
        "el": "[\u03b1-\u03c9]",
        "th": "[\u0e00-\u0e7f]",
    },
}
_A_WEEK_OR_A_WORD = r"(\n.*){4}|^\D*$"
# While a language's own words are looked for, a private character stands for each common one.
_COMMON = {0xE100 + n: f" {english} " for n, english in enumerate(COMMON_WORDS)}
_PUNCTUATION = str.maketrans({"、": ",", "・": ",", "·": ",", "。": ";", "\u2019": "'", "※": ";"})
_NOTATIONS = [
    # Ctrip puts the season and the days after their hours.
    (r"(\d\d:\d\d-\d\d:\d\d) ?\((\d+月\d+日-[^() ]+ 周[^() ]+)\)", r"\2 \1"),
    (r"(?<=-) ?(?:翌日?|次日|익일) ?(?=\d)", ""),
    (r"第([1-4])(?:,第?([1-4]))?(?=[月火水木金土日]曜)", lambda m: _ordinals(m[1], m[2])),
    (
        r"(?<![\d.:])(?<!\d-)(?<!\d - )([0-3]?\d)\.(1[0-2]|0?[1-9])\.(?!\d)",
        lambda m: _date(m[2], m[1]),
    ),
    (r"(\d{1,2}) ?[時시点點](?![間간]) ?(\d{1,2}) ?[分분]", lambda m: f"{m[1]}:{m[2]:0>2}"),
    (r"(\d{1,2}) ?[時시点點](?![間간])([半반])?", lambda m: f"{m[1]}:{30 if m[2] else '00'}"),
    (rf"({_AFTERNOON}) ?(\d\d?:\d\d)", r"\2pm"),
    (r"(?:午前|오전|上午|早上|凌晨) ?(\d\d?:\d\d)", r"\1am"),
    (r"(?<=[月火水木金土日曜])は ?(\d\d?:\d\d(?:pm)?) ?まで", r"-\1"),
    (r"\b0(:\d\d[ap]m)", r"12\1"),
    (
        rf"(?s)^(?=.*[{_CJK}]).*",
        lambda m: re.sub(r"(?<![\d/])(1[0-2]|[1-9])/(\d\d?)(?![\d/:])", r"\1月\2日", m[0]),
    ),
    (r"\b(\d{1,2})-(?=\d{1,2}[月월](?! ?\d{1,2}[日일]))", r"\1月-"),
    (
        r"(?<!\d)(?<!\d:)(1[0-2]|0?[1-9])[月월](?: ?(\d{1,2})[日일号])?",
        lambda m: _date(m[1], m[2]),
    ),
    (r"(?<=\d)[日일](?![曜요])", ""),
    (r"(?<=\d) ?[hu] ?(?=[0-5]\d\b(?!:))", ":"),
    # After a bare number, as in "de 2 a 3 horas", these words would give a length of time.
    (r"(?<=\d[:.]\d\d) ?(?:horas|hores|heures|hs|hrs?|น)(?!\w)\.?", ""),
    # Where the text has a time on the clock, the bare numbers are such times too.
    (r"(?s)^.*\d[:.]\d\d.*", lambda m: re.sub(r"(?<=\d)(?<!24) (?:horas|heures)\b", "h", m[0])),
    (r"(?<=\d)u\b", "h"),
    (r"(?<=\d)(?:(?:er|o|º)\b|°)|(?<=\d)\.(?= ?[-,]| [^\W\d])", ""),
    (r"\b([ap])\. m\.", r"\1m"),
]


def in_english(text: str) -> Iterator[str]:
    """The text as each language would have it, if all of its words are that language's."""
    plain = folded = _folded(text).translate(_PUNCTUATION)
    for pattern, replacement in _NOTATIONS:
        folded = re.sub(pattern, replacement, folded)  # type: ignore[call-overload]
    words, marks = _common_words()
    folded = words.sub(lambda word: marks[word[1]] + word[0][len(word[1]) :], folded)
    readings = (
        _translated(folded, locale, is_foreign=folded != plain)
        for locale in (*OWN_WORDS, *CLOSED_ON_MAPS)
        if re.search(
            _SCRIPTS.get(locale, "[a-z/]" if locale in OWN_WORDS else _A_WEEK_OR_A_WORD), plain
        )
    )
    yield from filter(None, dict.fromkeys(readings))


def _folded(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.casefold())
    return unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", letters))


def _date(month: str, day: str | None) -> str:
    return f" {_MONTHS[int(month) - 1]} {day or ''} "


def _ordinals(*numbers: str | None) -> str:
    return " {} ".format(",".join(word for word, n in ORDINALS.items() if str(n) in numbers))


def _translated(text: str, locale: str, is_foreign: bool) -> str | None:
    pattern, meanings, months = _dictionary(locale)
    found = pattern.findall(text)
    rest = re.findall(r"[^\W\d]+", pattern.sub(" ", text))
    # A lone S or T is as likely to be English, where it is either of two days.
    is_foreign = is_foreign or bool(set(found) - {"s", "t", "m", "am"})
    if not is_foreign or not set(rest) <= {*_MONTHS, *ORDINALS, "am", "pm", "h"}:
        return None

    def meaning(match: re.Match[str]) -> str:
        word, before, after = match[1], text[: match.start()], text[match.end() :]
        # In Spanish and Italian, "mar" is both Tuesday and March.
        beside = re.findall(r"\w+", before)[-1:] + re.findall(r"\w+", after)[:1]
        if word in months and any(each in months and each != word for each in beside):
            return f" {months[word]} "
        # Weeks start on Monday, so "Di-Sa" is German and not a French Sunday to Saturday.
        if meanings[word] == "Sunday" and len(word) == 2 and word.isascii():
            is_first = after.lstrip().startswith("-") and not before.rstrip().endswith("-")
            return "?" if is_first else " Sunday "
        ends_sentence = match[0].endswith(".") and len(word) > _LONGEST_ABBREVIATION
        return f" {meanings[word]}{';' * ends_sentence} "

    english = pattern.sub(meaning, text).translate(_COMMON)
    english = re.sub(r" *\n *", "\n", re.sub(" +", " ", english)).strip()
    # Portuguese "às" and "à" are both "to" and "on".
    english = re.sub(r"(^|closed |[,;(\n] ?)to (?=[A-Z]|\d\d? +[A-Z])", r"\1", english)
    return re.sub(r" (?=[,;:)])|(?<=\() ", "", english)


@cache
def _common_words() -> tuple[re.Pattern[str], dict[str, str]]:
    marks = _by_word(dict(zip(map(chr, _COMMON), COMMON_WORDS.values(), strict=True)))
    return _any_of(marks), marks


@cache
def _dictionary(code: str) -> tuple[re.Pattern[str], dict[str, str], dict[str, str]]:
    from babel import Locale  # Hours in English need none of it.

    locale = Locale.parse(code)
    widths = ("wide", "abbreviated", "short", "narrow")[: {"es": 4, "zh_Hant": 2}.get(code, 3)]
    days, months = {}, {name.lower(): name for name in _MONTHS}
    for context, width in product(
        ("format", "stand-alone"), widths if code in OWN_WORDS else ["wide"]
    ):
        for number, name in locale.days[context][width].items():
            days[_folded(name).rstrip(".")] = WEEKDAYS[number].title()
        for number, name in locale.months[context][width].items() if width in widths[:2] else ():
            if not name[0].isdigit():
                months[_folded(name).rstrip(".")] = _MONTHS[number - 1]
    plurals = {f"{name}s": day for name, day in days.items() if len(name) > 4}
    meanings = (
        months | plurals | days | _by_word(OWN_WORDS.get(code) or {"closed": CLOSED_ON_MAPS[code]})
    )
    return _any_of(meanings), meanings, months


def _by_word(words: dict[str, str]) -> dict[str, str]:
    return {_folded(word): meaning for meaning, each in words.items() for word in each.split(",")}


def _any_of(words: dict[str, str]) -> re.Pattern[str]:
    """Whole words, but for the scripts in which no spaces part them."""
    choices = "|".join(map(re.escape, sorted(words, key=len, reverse=True)))
    start = rf"(?:(?=[{_CJK}])|(?<!{_LETTER})(?<!\d:))"
    return re.compile(rf"{start}({choices})(?:(?<=['{_CJK}-])|(?!{_LETTER})\.?)")

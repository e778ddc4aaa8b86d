"""Pasted hours in other languages, put into English word by word."""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache

from tripsmith.hours.expression import MONTH
from tripsmith.hours.movable import ORDINALS
from tripsmith.hours.vocabulary import LANGUAGES, Language
from tripsmith.model.week import WEEKDAYS

_MONTHS = MONTH[3:-1].split("|")
_CJK = "\u3040-\u9fff\uac00-\ud7af\u0e00-\u0e7f"
_LETTER = rf"[^\W\d_{_CJK}]"
_AFTERNOON = "午後|오후|下午|晚上|中午"
_LONGEST_ABBREVIATION = 5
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
    folded = _folded(text).translate(_PUNCTUATION)
    languages = [language for language in LANGUAGES if re.search(language.cue, folded)]
    plain = folded
    for pattern, replacement in _NOTATIONS:
        folded = re.sub(pattern, replacement, folded)  # type: ignore[call-overload]
    seen = set()
    for language in languages:
        english = _translated(folded, language.locale, is_foreign=folded != plain)
        if english and english not in seen:
            seen.add(english)
            yield english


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

    english = re.sub(r" *\n *", "\n", re.sub(" +", " ", pattern.sub(meaning, text))).strip()
    # Portuguese "às" and "à" are both "to" and "on".
    english = re.sub(r"(^|closed |[,;(\n] ?)to (?=[A-Z]|\d\d? +[A-Z])", r"\1", english)
    return re.sub(r" (?=[,;:)])|(?<=\() ", "", english)


@cache
def _dictionary(locale: str) -> tuple[re.Pattern[str], dict[str, str], dict[str, str]]:
    language = next(each for each in LANGUAGES if each.locale == locale)
    days, months = _calendar_names(language)
    words = {
        _folded(word): english
        for english, translations in language.words.items()
        for word in translations.split(",")
    }
    meanings = months | days | words
    choices = "|".join(map(re.escape, sorted(meanings, key=len, reverse=True)))
    if re.search(language.cue, "日일ก"):  # No spaces part the words.
        return re.compile(f"({choices})"), meanings, months
    whole = rf"(?<!{_LETTER})(?<!\d:)({choices})(?:(?<=['-])|(?!{_LETTER})\.?)"
    return re.compile(whole), meanings, months


def _calendar_names(language: Language) -> tuple[dict[str, str], dict[str, str]]:
    from babel import Locale  # Hours in English need none of it.

    locale = Locale.parse(language.locale)
    days, months = {}, {}
    for context in ("format", "stand-alone"):
        for width in language.widths:
            for number, name in locale.days[context][width].items():
                days[_folded(name).rstrip(".")] = WEEKDAYS[number].title()
        for width in language.widths[:2]:
            for number, name in locale.months[context][width].items():
                if not name[0].isdigit():
                    months[_folded(name).rstrip(".")] = _MONTHS[number - 1]
    months = {name.lower(): name for name in _MONTHS} | months
    plurals = {f"{name}s": day for name, day in days.items() if len(name) > 4}
    return plurals | days, months

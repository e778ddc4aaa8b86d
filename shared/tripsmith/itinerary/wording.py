"""From facts to words: for programs, with ids and the names of fields, and for travellers."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, partial
from string import Formatter
from typing import Any, TypeAlias

from tripsmith import text
from tripsmith.itinerary.sentences import SENTENCES
from tripsmith.model.trip import Location

Amount: TypeAlias = "float | str | Location | Fact | Finding | Sequence[Amount] | None"
"""Times are seconds, on the local clock. Days are counted from 0."""


class Fact:
    """Its `kind` is a key of `SENTENCES`."""

    def __init__(self, kind: str, /, **amounts: Amount) -> None:
        self.kind, self.amounts = kind, amounts

    def of(self, place: Amount) -> "Fact":
        return Fact(self.kind, **self.amounts, place=place)


@dataclass(frozen=True, eq=False)
class Finding:
    """A violation, a reason, a conflict or a notice. Its first fact says which."""

    facts: Sequence[Fact]
    about: Sequence[Location] = ()
    day: int | None = None

    @cached_property
    def code(self) -> str:
        return self.facts[0].kind.partition(".")[0]

    @property
    def ids(self) -> list[str]:
        return list(dict.fromkeys(each.id for each in self.about))

    @cached_property
    def message(self) -> str:
        return worded(self.facts)


def worded(facts: Iterable[Fact], is_plain: bool = False) -> str:
    return " ".join([_written(fact, is_plain) for fact in facts])


def _written(amount: Amount, is_plain: bool) -> str:
    if isinstance(amount, Fact):
        words: list[str] = []
        for before, name, form in _parts(amount.kind, is_plain):
            value = amount.amounts[name] if name else None
            words += before, form(value) if form else _written(value, is_plain)
        return "".join(words)
    if isinstance(amount, Location):
        return (
            text.printable(amount.name) if is_plain and amount.name != amount.id else amount.label
        )
    if isinstance(amount, Finding):
        return worded(amount.facts, is_plain)
    if isinstance(amount, list | tuple):
        return text.listed([_written(each, is_plain) for each in amount])
    return "" if amount is None else str(amount)


@cache
def _parts(kind: str, is_plain: bool) -> list[tuple[str, str | None, Callable[[Any], str] | None]]:
    sentence = SENTENCES[kind]
    if is_plain:
        sentence = text.with_fields_as(text.field_in_words, sentence.replace(" ({reason})", ""))
    parsed = Formatter().parse(sentence)
    return [(before, name, _FORMS[form] if form else None) for before, name, form, _ in parsed]


def _days(indexes: Iterable[int]) -> str:
    numbers = [str(index + 1) for index in sorted(indexes)]
    return f"{'day' if len(numbers) == 1 else 'days'} {text.listed(numbers)}"


def _each(form: Callable[[Any], str], word: str) -> Callable[[Any], str]:
    return lambda amounts: text.listed(list(map(form, amounts)), word)


_WHEN = {
    None: "by daylight",
    "daylight": "by daylight",
    "sunset": "at sunset",
    "morning": "in the morning",
    "afternoon": "in the afternoon",
    "evening": "in the evening",
}
_FORMS: dict[str, Callable[[Any], str]] = {
    "clock": text.brief_clock,
    "clocks": _each(text.brief_clock, "or"),
    "all_clocks": _each(text.brief_clock, "and"),
    "length": text.brief_duration,
    "minutes": text.whole_minutes,
    "all_minutes": _each(text.whole_minutes, "and"),
    "distance": text.brief_distance,
    "money": text.money,
    "exact": "{:,.15g}".format,
    "day": lambda index: str(index + 1),
    "days": _days,
    "name": text.quoted,
    "names": lambda names: " or ".join(map(text.quoted, names)),
    "any_name": _each(text.quoted, "or"),
    "when": lambda when: _WHEN.get(when) or f"within {text.quoted(when)}",
    "only": lambda count: f"only {count}" if count else "none",
    **{f"{noun}s": partial(text.counted, noun=noun) for noun in ("place", "visit", "time")},
}

"""Pasted hours as clauses: some hours, or "closed", with the days and dates that they are for."""

import re
from itertools import groupby, pairwise
from typing import NamedTuple

from tripsmith.model.week import DAY_CODES

SELECTORS = ("days", "dates")
# How firmly each kind of punctuation parts two tokens. "And" has become a comma with no space.
BRACKET, AND, COMMA, STOP, BRACKET_END = 1, 2, 4, 6, 7
_GAPS = {r"\)": BRACKET_END, r"[;.|\n]": STOP, r"[,/] ": COMMA, r"[,/]": AND, r"\(": BRACKET}
_MOST_SELECTORS = 40
_ONE_DAY = re.compile(r"easter.*|.*\]|\w+ \d+")


class Token(NamedTuple):
    """`gap` is for the punctuation before it."""

    kind: str
    text: str
    gap: int


class Clause(NamedTuple):
    before: list[Token]
    hours: str
    after: list[Token]

    def named(self, kind: str) -> list[str]:
        return [token.text for token in self.before + self.after if token.kind == kind]

    @property
    def days(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(day for text in self.named("days") for day in _days_in(text)))

    @property
    def dates(self) -> str:
        return ",".join(self.named("dates"))

    @property
    def has_one_day(self) -> bool:
        return any(map(_ONE_DAY.fullmatch, self.named("dates")))

    @property
    def has_dates_first(self) -> bool:
        return any(token.kind == "dates" for token in self.before)

    @property
    def is_of_a_season(self) -> bool:
        """True for "closed Mondays Nov-Mar", and false for "closed Mondays and 25 Dec"."""
        pairs = pairwise(self.before + self.after)
        joints = [later.gap for earlier, later in pairs if earlier.kind != later.kind]
        return len(joints) == 1 and joints[0] not in (AND, COMMA) and not self.has_one_day


def gap_of(punctuation: str) -> int:
    return next((gap for marks, gap in _GAPS.items() if re.search(marks, punctuation)), 0)


def clauses_of(tokens: list[Token]) -> list[Clause]:
    """Days and dates go with the hours before them or after them, so each list of them is cut.

    Of the ways that make sense, the one that cuts at the firmest punctuation is taken.
    """
    lists: list[list[Token]] = [[]]
    values: list[Token] = []
    for kind, group in groupby(tokens, lambda token: token.kind):
        if kind in SELECTORS:
            lists[-1] += group
            continue
        run = list(group)
        text = ",".join(each.text for each in run)
        values.append(Token(kind, f'unknown "{text}"' if kind == "uncertain" else text, run[0].gap))
        lists.append([])
    if max(map(len, lists)) > _MOST_SELECTORS:
        return []
    # By where the last list was cut, the best merit so far and its clauses.
    ways: dict[int, tuple[float, list[Clause]]] = {0: (0, [])}
    for n, value in enumerate(values):
        between, following = lists[n + 1], values[n + 1 : n + 2]
        onward = {}
        for cut in range(len(between) + 1) if following else [len(between)]:
            merit = _merit([value, *between, *following], cut + 1) if following else 0
            options = [
                (so_far + merit, [*clauses, clause])
                for start, (so_far, clauses) in ways.items()
                if _makes_sense(clause := Clause(lists[n][start:], value.text, between[:cut]))
            ]
            if options:
                onward[cut] = max(options, key=lambda way: way[0])
        ways = onward
    return next((clauses for _, clauses in ways.values()), [])


def _merit(tokens: list[Token], cut: int) -> float:
    """Of a cut before that token, in a list of them with its hours at both ends."""
    last, first = tokens[cut - 1], tokens[cut]
    merit: float = first.gap
    if merit == BRACKET and all(each.gap != BRACKET_END for each in tokens[cut:]):
        return STOP
    # A range of days is seldom one of several that are closed. Other days keep to their list.
    if (
        cut > 1
        and first.kind != "spans"
        and "-" in (first if tokens[0].kind == "off" else last).text
    ):
        merit += "off" in (tokens[0].kind, tokens[-1].kind)
    elif cut > 1 and first.kind in SELECTORS:
        merit -= {AND: 3, COMMA: 0.5}.get(first.gap, 0)
    return merit - 1.5 * (cut > 1 and tokens[1].gap >= AND)  # Days after a comma seldom look back.


def _makes_sense(clause: Clause) -> bool:
    before, hours, after = clause
    pairs = (pair for side in (before, after) for pair in pairwise(side))
    if any(earlier.kind == later.kind and later.gap >= STOP for earlier, later in pairs):
        return False
    if {token.kind for token in before} & {token.kind for token in after}:
        return False
    if hours == "off":
        return bool(before or after)
    if hours.startswith("-"):  # "Thursdays until 9pm"
        return bool(before) and not after
    # "Tue-Sun 10am-5pm and Easter Monday" adds a day, and is no season.
    return not (clause.has_one_day and (clause.days or (after and after[0].gap >= AND)))


def _days_in(text: str) -> list[str]:
    if text == "PH":
        return [text]
    first, last = DAY_CODES.index(text[:2]), DAY_CODES.index(text[-2:])
    return [DAY_CODES[(first + step) % 7] for step in range((last - first) % 7 + 1)]

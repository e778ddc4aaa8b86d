"""Pasted hours as runs of days, dates and times, with each "closed" joined to what it closes."""

import re
from dataclasses import dataclass, replace

from tripsmith.hours.expression import MONTH
from tripsmith.model.week import DAY_CODES

SELECTORS = ("days", "dates")
HOURS = ("spans", "until", "uncertain")
_WORKING_WEEK_DAYS = 5


@dataclass(frozen=True)
class Run:
    """Neighbouring tokens of one kind, such as "Sa, Su" or "09:00-12:00, 14:00-18:00".

    `gap` is the punctuation before it.
    """

    kind: str
    tokens: list[str]
    gap: str = ""

    @property
    def hours(self) -> str:
        return f'unknown "{self.tokens[0]}"' if self.kind == "uncertain" else ",".join(self.tokens)

    @property
    def days(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(day for token in self.tokens for day in _days_in(token)))


def continues_list(gap: str) -> bool:
    return not gap.strip(",/")


def with_closures(runs: list[Run]) -> list[Run]:
    """Each "off" and what it names become runs of "closed days" and "closed dates"."""
    done: list[Run] = []
    rest = list(runs)
    while rest:
        run = rest.pop(0)
        if run.kind != "off":
            done.append(run)
            continue
        is_forward = _looks_forward(done, run, rest)
        named = _take_after(rest) if is_forward else _take_before(done)
        if named and is_forward:
            named[0] = replace(named[0], gap=run.gap)
        done += [replace(each, kind=f"closed {each.kind}") for each in named] or [run]
    return done


def _looks_forward(done: list[Run], off: Run, rest: list[Run]) -> bool:
    """True for "closed Mon", and false for "Mon closed"."""
    if not rest or rest[0].kind not in SELECTORS:
        return False
    if not done or done[-1].kind not in SELECTORS:
        return rest[0].gap in ("", "\n")
    if off.gap or rest[0].gap:
        return not rest[0].gap
    has_own_hours = _leads(rest) or [run.kind for run in rest[1:2]] == ["off"]
    return not has_own_hours or (done[-1].kind == "dates" and len(rest[0].tokens) > 1)


def _take_after(rest: list[Run]) -> list[Run]:
    """In "closed Mon, Tue-Sun 10:00-17:00", the list runs on into the days that are open."""
    named: list[Run] = []
    while rest and rest[0].kind in SELECTORS:
        run = rest[0]
        is_season = [each.kind for each in named] == ["days"] and run.gap in ("", "(")
        if is_season and _are_months(run) and not _leads(rest):  # "closed Mondays Nov-Mar"
            return [Run("dates", [f"{','.join(rest.pop(0).tokens)} {','.join(named[0].days)}"])]
        if named and not continues_list(run.gap):
            break
        *others, last = run.tokens
        if _leads(rest, across_gaps=_is_broad(last)):
            if others and "-" in last:
                rest[0] = Run(run.kind, [last], ",")
                return [*named, replace(run, tokens=others)]
            if named and not others:
                break
        named.append(rest.pop(0))
    return named


def _take_before(done: list[Run]) -> list[Run]:
    """In "10:00-17:00 Tue-Sun, Wed closed", the list begins with the days that are open."""
    named: list[Run] = []
    while done and done[-1].kind in SELECTORS:
        is_heading = named and done[-1].kind == "dates" and not named[0].gap
        if named and (is_heading or not continues_list(named[0].gap)):
            break
        named.insert(0, done.pop())
    if done and named and done[-1].kind in HOURS and sum(len(run.tokens) for run in named) > 1:
        first = named[0]
        has_its_like = any(run.kind == first.kind for run in done)
        follows_hours = done[0].kind in HOURS and (first.kind == "days" or has_its_like)
        if follows_hours and _is_broad(first.tokens[0]):
            done.append(replace(first, tokens=first.tokens[:1]))
            named[0] = Run(first.kind, first.tokens[1:], ",")
    return [run for run in named if run.tokens]


def _leads(runs: list[Run], across_gaps: bool = False) -> bool:
    """Whether the first run says when some hours hold."""
    for run in runs[1:3]:
        if run.kind not in SELECTORS or run.gap:
            return run.kind in HOURS and (not run.gap or (across_gaps and run.gap in ",\n"))
    return [run.kind for run in runs[3:4]] == ["spans"]


def _is_broad(token: str) -> bool:
    """Most of a week, or a season, which is seldom one of several closures."""
    if re.match(f"{MONTH}|easter|..\\[", token):
        return bool(re.search(f"-{MONTH}", token))
    return len(_days_in(token)) >= _WORKING_WEEK_DAYS


def _are_months(run: Run) -> bool:
    return all(re.fullmatch(f"{MONTH}(?:-{MONTH})?", token) for token in run.tokens)


def _days_in(token: str) -> list[str]:
    if token == "PH":
        return [token]
    first, last = DAY_CODES.index(token[:2]), DAY_CODES.index(token[-2:])
    return [DAY_CODES[(first + step) % 7] for step in range((last - first) % 7 + 1)]

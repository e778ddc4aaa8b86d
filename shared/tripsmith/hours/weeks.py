"""Pasted days, paired with their hours."""

from typing import NamedTuple

from tripsmith.hours.runs import Run
from tripsmith.model.week import DAY_CODES, week_expression


class Rule(NamedTuple):
    """With no `days`, the hours are for every day that has none of its own."""

    days: tuple[str, ...]
    hours: str


def rules_of(runs: list[Run]) -> list[Rule] | None:
    """Whichever of days and hours comes first. None unless every run is understood."""
    rules: list[Rule] = []
    while runs:
        first, *runs = runs
        if first.kind == "closed days":
            rules.append(Rule(first.days, "off"))
        elif first.kind == "days":
            while runs and runs[0].kind == "closed days":  # "Daily (closed Mon) 9am-5pm"
                rules.append(Rule(runs.pop(0).days, "off"))
            if not runs or runs[0].kind == "days":
                return None
            rules.append(Rule(first.days, runs.pop(0).hours))
        elif _has_days_after(runs):
            rules.append(Rule(runs.pop(0).days, first.hours))
        elif first.kind == "until" or any(rule.hours != "off" for rule in rules):
            return None
        else:
            rules.insert(0, Rule((), first.hours))
    return rules


def expression_of(rules: list[Rule]) -> str | None:
    if all(hours == "off" for _, hours in rules):
        return "; ".join(f"{','.join(days or DAY_CODES)} off" for days, _ in rules) or None
    hours_by_day: dict[str, str] = {}
    spans_by_days: dict[tuple[str, ...], str] = {}
    closures: list[set[str]] = []
    for named, hours in rules:
        days = named or DAY_CODES
        if hours.startswith("-"):  # "Thursdays until 9pm"
            usual = [hours_by_day.get(day, "").rpartition("-")[0] for day in days]
            if not all(usual):
                return None
            hours_by_day |= {day: opens + hours for day, opens in zip(days, usual, strict=True)}
            continue
        # The same days twice are two sittings. Other days named again are an exception.
        if "-" in hours or "+" in hours:
            earlier = spans_by_days.get(days)
            hours = spans_by_days[days] = f"{earlier},{hours}" if earlier else hours
        # A closure is one too, even if it comes first: "Closed Wed. Daily 9am-5pm".
        excepted = {day for closed in closures if closed < set(days) for day in closed}
        hours_by_day |= {day: hours for day in days if day not in excepted}
        if hours == "off":
            closures.append(set(days))
    return week_expression(hours_by_day)


def _has_days_after(runs: list[Run]) -> bool:
    """True after the times of "9am-5pm Mon-Fri", but not of "9am-5pm, Fri 9am-9pm"."""
    kinds = [run.kind for run in runs if run.kind != "closed days"]
    if not runs or runs[0].kind != "days" or kinds[1:2] == ["until"]:
        return False
    ends_bracket = runs[0].gap == "(" and any(run.gap.startswith(")") for run in runs[1:2])
    return not runs[0].gap or ends_bracket or kinds[-1] == "days"

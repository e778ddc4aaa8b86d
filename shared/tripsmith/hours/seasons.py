"""Pasted hours as a whole: a usual week, seasons with weeks of their own, and closed dates."""

import re
from itertools import pairwise

from tripsmith.hours.movable import closure_rules
from tripsmith.hours.runs import Run, with_closures
from tripsmith.hours.weeks import Rule, expression_of, rules_of
from tripsmith.model.week import DAY_CODES

_ONE_DAY = re.compile(r"easter.*|.*\]|\w+ \d+")


def pasted_expression(runs: list[Run]) -> str | None:
    """None unless every run is understood."""
    joined = with_closures(runs)
    closed = [closure_rules(run.tokens) for run in joined if run.kind == "closed dates"]
    rest = [run for run in joined if run.kind != "closed dates"]
    if any(run.kind == "dates" for run in rest):
        opening = _seasonal(rest)
    else:
        opening = [expression_of(rules_of(rest) or [])] if rest else []
    return "; ".join([*filter(None, opening), *closed]) if all(opening) else None


def _seasonal(runs: list[Run]) -> list[str | None]:
    usual_runs, season_runs = _split(runs)
    # "Tue-Sun: Apr-Oct 9am-6pm, Nov-Mar 10am-4pm" names the days once for all.
    heading = usual_runs.pop().days if usual_runs and _is_heading(usual_runs) else ()
    usual = rules_of(usual_runs)
    weeks = [rules for _, week in season_runs if (rules := rules_of(week))]
    if usual is None or not weeks or len(weeks) < len(season_runs):
        return [None]
    is_open = any(not _is_exception(rule) for rule in usual)
    if is_open and _dates_follow(runs):
        return [None]
    everywhere = [rule for rule in usual if not is_open or rule.days == ("PH",)]
    usual = [rule for rule in usual if rule not in everywhere]
    everywhere += _last_exceptions(weeks, is_open)
    seasons = [(dates, week) for (dates, _), week in zip(season_runs, weeks, strict=True)]
    single = [each for each in seasons if _ONE_DAY.fullmatch(each[0])]
    if heading and (single or any(week[0].days for week in weeks)):
        return [None]
    # Later rules outrank earlier ones.
    return [
        *([expression_of(usual)] if usual else []),
        *(_season(*each, usual, heading) for each in seasons if each not in single),
        *(f"{','.join(days)} {hours}" for days, hours in everywhere),
        *(_within(dates, expression_of(week)) for dates, week in single),
    ]


def _season(dates: str, week: list[Rule], usual: list[Rule], days: tuple[str, ...]) -> str | None:
    """One that names no days has the usual week's, or else `days`."""
    if not week[0].days:
        named = [rule.days for rule in usual if rule.days and rule.hours != "off"]
        if len(named) > 1:
            return None
        closures = [rule for rule in usual if rule.hours == "off"]
        week = [Rule(named[0] if named else days, week[0].hours), *week[1:], *closures]
    expression = _within(dates, expression_of(week))
    if expression and usual and len(week) > 1:  # Or the usual hours would show through.
        replaced = dict.fromkeys(day for rule in week for day in rule.days or DAY_CODES)
        return f"{dates} {','.join(replaced)} off; {expression}"
    return expression


def _is_heading(runs: list[Run]) -> bool:
    return [run.kind for run in runs if run.kind != "closed days"] == ["days"] == [runs[-1].kind]


def _dates_follow(runs: list[Run]) -> bool:
    """As in "9am-6pm (Apr-Oct), 10am-4pm (Nov-Mar)"."""
    first = next(index for index, run in enumerate(runs) if run.kind == "dates")
    if not any(run.kind == "spans" for run in runs[:first]):
        return False
    dates, *after = runs[first:]
    if after and not after[0].gap:
        has_own_hours = any(run.kind == "spans" for run in after[:2])
        return not dates.gap and (not has_own_hours or runs[-1].kind == "dates")
    last = [run for run in runs if run.kind != "closed days"][-1]
    return dates.gap in ("", "(") or last.kind == "dates"


def _split(runs: list[Run]) -> tuple[list[Run], list[tuple[str, list[Run]]]]:
    """The runs that no dates are about, and each season's. No season if there is a doubt."""
    groups: list[list[Run]] = [[]]
    for run in runs:
        if run.kind == "dates":
            groups.append([])
        else:
            groups[-1].append(run)
    seasons = [run for run in runs if run.kind == "dates"]
    names = [",".join(run.tokens) for run in seasons]
    if not _dates_follow(runs):
        return groups[0], list(zip(names, groups[1:], strict=True))
    # "Tue-Sun 10am-5pm and Easter Monday" adds a day, and is no season.
    if any(run.gap not in ("", "(") and _ONE_DAY.fullmatch(run.tokens[-1]) for run in seasons):
        return [], []
    leading = []
    while groups[0][0].kind == "closed days":
        leading.append(groups[0].pop(0))
    for earlier, group in pairwise(groups[:-1]):
        while group and group[0].kind == "closed days":
            earlier.append(group.pop(0))
    is_each_its_own = any(run.kind == "closed days" for group in groups[:-2] for run in group[-1:])
    while is_each_its_own and groups[-1] and groups[-1][0].kind == "closed days":
        groups[-2].append(groups[-1].pop(0))
    return leading + groups[-1], list(zip(names, groups, strict=False))


def _is_exception(rule: Rule) -> bool:
    return bool(rule.days) and (rule.hours == "off" or rule.days == ("PH",))


def _last_exceptions(weeks: list[list[Rule]], has_usual: bool) -> list[Rule]:
    """Takes a final "closed Mondays" from the last season, unless another has its own."""
    last = weeks[-1]
    count = next((n for n, rule in enumerate(reversed(last)) if not _is_exception(rule)), 0)
    others = [rule for week in weeks[:-1] for rule in week]
    if not count or not (others or has_usual) or any(map(_is_exception, others)):
        return []
    taken, last[-count:] = last[-count:], []
    return taken


def _within(dates: str, week: str | None) -> str | None:
    parts = (week or "").split("; ")
    rules = (", ".join(f"{dates} {rule}" for rule in part.split(", ")) for part in parts)
    return week and "; ".join(rules)

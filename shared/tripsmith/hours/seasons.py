"""Pasted hours that name dates: seasons, each with a week of its own, and dated closures."""

import re

from tripsmith.hours.expression import MONTH
from tripsmith.hours.movable import closure_rules
from tripsmith.hours.pasted import Run, days_of, weekly_expression


def has_seasons(runs: list[Run]) -> bool:
    """Whether it begins with a season that has several rules. In OpenStreetMap's syntax, only the
    first would keep the dates."""
    kinds = "".join(run.kind[:3] for run in runs)
    return kinds.startswith("dat") and "spadayspa" in kinds and kinds.count("dat") > 1


def dated_expression(runs: list[Run]) -> str | None:
    """None unless every run is understood."""
    runs, closed = _without_closed_dates(runs)
    if runs and _is_added_day(runs[-1]):
        return None
    seasons = _seasons(runs)
    everywhere = _closure_for_all(seasons)
    rules = []
    for dates, week in seasons:
        expression = weekly_expression(week)
        if expression is None:
            return None
        rules.append(_within(dates, expression) if dates else expression)
    rules += filter(None, [weekly_expression(everywhere)])
    return "; ".join([*rules, *map(closure_rules, closed)]) or None


def _without_closed_dates(runs: list[Run]) -> tuple[list[Run], list[list[str]]]:
    """Takes out "closed 25 Dec", "25 Dec closed" and the date of "closed Mondays and 25 Dec"."""
    kinds = [run.kind for run in runs] + ["", ""]
    kept: list[Run] = []
    closed = []
    index = 0
    while index < len(runs):
        run, before = runs[index], [each.kind for each in kept[-2:]]
        index += 1
        then = kinds[index : index + 2]
        opens_season = then[0] == "spans" or then == ["days", "spans"]
        if run.kind != "dates":
            kept.append(run)
        elif then[0] == "off" and (then[1] != "days" or runs[index + 1].follows_gap):
            closed.append(run.tokens)
            index += not _shares_closure(kept, run)
        elif before[-1:] == ["off"] and not run.follows_gap:
            closed.append(run.tokens)
            if then[0] != "days" or opens_season:
                kept.pop()
        elif before == ["off", "days"] and not opens_season:
            dates = ",".join(run.tokens)
            if run.follows_gap or not re.fullmatch(rf"(?:{MONTH}[-,]?)+", dates):
                closed.append(run.tokens)
            else:  # "closed Mondays Nov-Mar"
                closed.append([f"{dates} {','.join(days_of(kept[-1]))}"])
                del kept[-2:]
        else:
            kept.append(run)
    return kept, closed


def _shares_closure(before: list[Run], dates: Run) -> bool:
    """True for the days of "Mondays and 25 Dec closed", not of "9am-5pm Mon-Fri, 25 Dec closed"."""
    kinds = [run.kind for run in before[-2:]]
    if kinds[-1:] != ["days"] or kinds == ["off", "days"]:
        return False
    ends_hours = before[0].kind == "spans" and not before[-1].follows_gap
    return not (ends_hours and (dates.gap.strip(",") or len(days_of(before[-1])) > 3))


def _is_added_day(run: Run) -> bool:
    """The last words of "Tue-Sun 10am-5pm and Easter Monday", which are no season."""
    is_one_day = re.fullmatch(r"easter.*|.*\]|\w+ \d+", run.tokens[-1])
    return run.kind == "dates" and run.follows_gap and bool(is_one_day)


def _seasons(runs: list[Run]) -> list[tuple[str, list[Run]]]:
    """Dates stand before their hours, unless the text ends with some."""
    dates_follow = bool(runs) and runs[-1].kind == "dates"
    seasons: list[tuple[str, list[Run]]] = [("", [])]
    for run in runs:
        if run.kind != "dates":
            seasons[-1][1].append(run)
        elif dates_follow:
            seasons[-1:] = [(",".join(run.tokens), seasons[-1][1]), ("", [])]
        else:
            seasons.append((",".join(run.tokens), []))
    return [(dates, week) for dates, week in seasons if dates or week]


def _closure_for_all(seasons: list[tuple[str, list[Run]]]) -> list[Run]:
    """Takes a final "closed Mondays" from the last season, unless another has its own."""
    if len(seasons) < 2 or any(run.kind == "off" for _, week in seasons[:-1] for run in week):
        return []
    last = seasons[-1][1]
    if len(last) < 3 or {run.kind for run in last[-2:]} != {"days", "off"}:
        return []
    closure, last[-2:] = last[-2:], []
    return closure


def _within(dates: str, week: str) -> str:
    parts = (", ".join(f"{dates} {rule}" for rule in part.split(", ")) for part in week.split("; "))
    return "; ".join(parts)

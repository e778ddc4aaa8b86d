"""Pasted hours as a whole: a usual week, seasons with weeks of their own, and closed dates."""

from typing import NamedTuple

from tripsmith.hours.clauses import Clause
from tripsmith.model.week import DAY_CODES, week_expression


class _Rule(NamedTuple):
    """With no `days`, the hours are for every day that has none of its own."""

    days: tuple[str, ...]
    hours: str

    @property
    def is_exception(self) -> bool:
        return self.hours == "off" or self.days == ("PH",)


def closure_rules(selectors: list[str]) -> list[str]:
    """One that counts weekdays cannot stand in a list of dates, so has a rule of its own."""
    plain = ",".join(each for each in selectors if "[" not in each)
    counted = [each for each in selectors if "[" in each]
    return [f"{each} off" for each in filter(None, [plain, *counted])]


def pasted_expression(clauses: list[Clause]) -> str | None:
    """None unless all of it is understood. In an expression, later rules outrank earlier ones."""
    weeks, closed = _by_season(clauses)
    single = {each.dates for each in clauses if each.has_one_day}
    usual = weeks.pop("", [])
    seasons = [week for dates, week in weeks.items() if dates not in single]
    is_open = not all(rule.is_exception for rule in usual)
    everywhere = [rule for rule in usual if seasons and (not is_open or rule.days == ("PH",))]
    usual = [rule for rule in usual if rule not in everywhere]
    # A final "closed Mondays" is for all seasons, unless another has its own.
    if seasons and not any(rule.is_exception for week in seasons[:-1] for rule in week):
        while seasons[-1][1:] and seasons[-1][-1].is_exception:
            everywhere.append(seasons[-1].pop())
    # "Tue-Sun: Apr-Oct 9am-6pm, Nov-Mar 10am-4pm" names the days once for all.
    headed = [each for each in clauses if each.has_dates_first and each.before[0].kind == "days"]
    shared = usual or [_Rule(each.days, each.hours) for each in headed if each.hours != "off"][:1]
    rules = [
        *([_week(usual)] if usual else []),
        *(_season(*each, shared) for each in weeks.items() if each[0] not in single),
        *(f"{','.join(days)} {hours}" for days, hours in everywhere),
        *(_season(*each, []) for each in weeks.items() if each[0] in single),
        *closed,
    ]
    return "; ".join(filter(None, rules)) if all(rules) else None


def _by_season(clauses: list[Clause]) -> tuple[dict[str, list[_Rule]], list[str]]:
    """The rules of each season, with "" for the usual week, and those for closed dates."""
    weeks: dict[str, list[_Rule]] = {}
    closed: list[str] = []
    season = ""
    for n, clause in enumerate(clauses):
        dates = clause.dates
        if clause.hours == "off" and dates:
            if not clause.is_of_a_season:
                closed, dates = closed + closure_rules(clause.named("dates")), ""
            elif not clause.has_dates_first:
                closed.append(f"{dates} {','.join(clause.days)} off")
                continue
        elif clause.hours != "off" and not dates:
            # In "Mon-Fri 9am-5pm, Sat 10am-2pm (Apr-Oct)" the dates are for both.
            later = next((each for each in clauses[n:] if each.dates and each.hours != "off"), None)
            dates = later.dates if later and later.days and not later.has_dates_first else ""
        if dates and not clause.has_one_day:
            season = dates
        if clause.hours != "off" or clause.days:
            weeks.setdefault(dates or season, []).append(_Rule(clause.days, clause.hours))
    return weeks, closed


def _season(dates: str, week: list[_Rule], usual: list[_Rule]) -> str | None:
    """One that names no days has those of the usual week."""
    if not week[0].days:
        named = [rule.days for rule in usual if rule.days and rule.hours != "off"]
        if len(named) > 1:
            return None
        closures = [rule for rule in usual if rule.hours == "off"]
        week = [_Rule(named[0] if named else (), week[0].hours), *week[1:], *closures]
    if (expression := _week(week)) is None:
        return None
    expression = f"{dates} " + expression.replace(", ", f", {dates} ").replace("; ", f"; {dates} ")
    if usual and len(week) > 1:  # Or the usual hours would show through.
        replaced = dict.fromkeys(day for rule in week for day in rule.days or DAY_CODES)
        return f"{dates} {','.join(replaced)} off; {expression}"
    return expression


def _week(rules: list[_Rule]) -> str | None:
    if all(hours == "off" for _, hours in rules):
        return "; ".join(f"{','.join(days)} off" for days, _ in rules)
    hours_by_day: dict[str, str] = {}
    spans_by_days: dict[tuple[str, ...], str] = {}
    closures: list[set[str]] = []
    for named, hours in rules:
        days, earlier = named or DAY_CODES, [*spans_by_days.values()]
        if not named and set(hours_by_day.values()) - {"off"}:
            return None
        if hours.startswith("-"):  # "Thursdays until 9pm"
            if not earlier:
                return None
            for day in days:
                opens = hours_by_day.get(day, "").rpartition("-")[0]
                hours_by_day[day] = (opens or earlier[-1].rpartition("-")[0]) + hours
            continue
        if hours.startswith("unknown") and days == DAY_CODES and [*spans_by_days] == [days]:
            hours = f"{earlier[-1]} {hours}"  # "9am-9pm daily, seasonal" keeps its times.
        # The same days twice are two sittings. Other days named again are an exception.
        elif "-" in hours or "+" in hours:
            hours = spans_by_days[days] = ",".join(filter(None, [spans_by_days.get(days), hours]))
        # A closure is one too, even if it comes first: "Closed Wed. Daily 9am-5pm".
        excepted = {day for closed in closures if closed < set(days) for day in closed}
        hours_by_day |= {day: hours for day in days if day not in excepted}
        if hours == "off":
            closures.append(set(days))
    return week_expression(hours_by_day)

"""The facts behind a finding: a day's hours and clocks, and a place's rules on that day."""

from collections.abc import Collection, Iterator

from tripsmith.itinerary.wording import Fact
from tripsmith.model.problem import NEVER, Problem
from tripsmith.model.trip import Place
from tripsmith.model.windows import VisitRules, windows_under

_MOST_ENTRY_TIMES_NAMED = 4


def day_facts(
    place: Place, problem: Problem, index: int, node: int, rules: Collection[str]
) -> Iterator[Fact]:
    """For these of the `WINDOW_RULES`. Only spans that touch the day are known, or spoken of."""

    def clock(seconds: int) -> int:
        return problem.clock(index, node, seconds - seconds % 60)

    def periods(kind: str, spans: list[list[int]]) -> Fact:
        found = [Fact("span", start=clock(start), end=clock(end)) for start, end in spans if end]
        return Fact(kind, spans=found) if found else Fact(f"{kind}.none")

    day = problem.days[index]
    yield Fact("day_hours", day=index, start=day.start, end=day.end)
    if "hours" in rules and place.opening_hours != Place.opening_hours:
        yield periods("hours", problem.spans[index, node].tolist())
    if "last_entry" in rules:
        times = [clock(last) for _, last in windows_under(problem, index, node, ["last_entry"])]
        yield Fact("entry", times=times) if times else Fact("entry.none")
    if "daylight" in rules or ("when" in rules and place.when == "daylight"):
        yield periods("light", problem.when_spans[node][index].tolist())
    if "when" in rules and place.when == "sunset":
        start, end = problem.when_spans[node][index, 0].tolist()
        yield Fact("sunset", at=clock((start + end) // 2)) if start < NEVER else Fact("sunset.none")
    for each in day.breaks if "meal" in rules else ():
        if each.name in place.meal:
            kind = "meal_hours" if each.seconds else "meal_hours.open"
            yield Fact(kind, name=each.name, start=each.earliest_start, end=each.latest_end)
    yield from other_clocks(problem, index, node)


def other_clocks(problem: Problem, index: int, node: int) -> Iterator[Fact]:
    if shift := int(problem.clock_shifts[index, node]):
        kind = "hotel_clocks" if problem.days[index].chooses_origin else "clocks"
        yield Fact(f"{kind}.{'ahead' if shift > 0 else 'behind'}", shift=abs(shift), day=index)


def own_rules(place: Place, rules: VisitRules) -> dict[str, Fact]:
    """What each of its `WINDOW_RULES` asks a visit to be."""
    times = sorted(place.entry_times)
    entry = "rule.entry_times" if len(times) <= _MOST_ENTRY_TIMES_NAMED else "rule.many_entry_times"
    has_last_entry = rules.last_entry_seconds or rules.has_entry_spans
    asked = {
        "on_days": place.on_days is not None and Fact("rule.on_days", days=place.on_days),
        "last_entry": has_last_entry and Fact("rule.last_entry"),
        "entry_times": times and Fact(entry, times=times),
        "when": place.when and Fact("rule.when", when=place.when),
        "daylight": rules.by_daylight and Fact("rule.when", when=None),
        "meal": place.meal and Fact("rule.meal", meals=place.meal),
    }
    return {rule: fact for rule, fact in asked.items() if isinstance(fact, Fact)}


def bars(rules: VisitRules) -> list[Fact]:
    """The days that keep a place out."""
    days = {"avoided": rules.avoided_on, "locked_out": rules.locked_out_on, "away": rules.away_on}
    return [Fact(kind, days=each) for kind, each in days.items() if each]


def walking_advice(travel_mode: str) -> Fact:
    return Fact(f"walk_less.{travel_mode}" if travel_mode in ("foot", "transit") else "walk_less")

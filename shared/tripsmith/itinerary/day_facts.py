"""The times behind a reason: a day's hours, and what a place's hours and rules come to on it."""

from collections.abc import Collection, Iterator

from tripsmith.model.local_time import clock_remark, local_clock
from tripsmith.model.problem import NEVER, Problem
from tripsmith.model.trip import Place
from tripsmith.model.windows import windows_under
from tripsmith.text import brief_clock, listed, quoted


def day_facts(place: Place, problem: Problem, index: int, node: int, rules: Collection[str]) -> str:
    """Sentences to append to a message that blames these of the `WINDOW_RULES`."""
    day = problem.days[index]
    hours = f"Day {index + 1} runs from {brief_clock(day.start)} to {brief_clock(day.end)}"
    facts = [hours, *_facts(place, problem, index, node, rules)]
    return "".join(f" {fact}." for fact in facts) + clock_remark(problem, index, node)


def _facts(
    place: Place, problem: Problem, index: int, node: int, rules: Collection[str]
) -> Iterator[str]:
    """Only spans that touch the day are kept, so nothing is claimed about other times."""

    def clock(seconds: int) -> str:
        return local_clock(problem, index, node, seconds - seconds % 60)

    def periods(spans: list[list[int]]) -> str:
        return listed([f"from {clock(start)} to {clock(end)}" for start, end in spans if end])

    if "hours" in rules and place.opening_hours != Place.opening_hours:
        hours = periods(problem.spans[index, node].tolist())
        yield f"The place is open {hours}" if hours else "The place is closed all that time"
    if "last_entry" in rules:
        entries = windows_under(problem, index, node, ["last_entry"])
        last = listed([clock(latest) for _, latest in entries])
        yield f"Its last entry is at {last}" if last else "Its last entry is earlier"
    if "daylight" in rules or ("when" in rules and place.when == "daylight"):
        light = periods(problem.when_spans[node][index].tolist())
        yield f"It is light {light}" if light else "It is dark all that time"
    if "when" in rules and place.when == "sunset":
        start, end = problem.when_spans[node][index, 0].tolist()
        sets = f"sets at {clock((start + end) // 2)}" if start < NEVER else "does not set then"
        yield f"The sun {sets}"
    for pause in problem.days[index].breaks if "meal" in rules else ():
        if pause.name in place.meal:
            start, end = brief_clock(pause.earliest_start), brief_clock(pause.latest_end)
            yield f"{quoted(pause.name)} is from {start} to {end}"

"""How messages give a time at a place whose clocks differ from those that the day is planned on."""

from tripsmith.model.problem import DAY_SECONDS, Problem
from tripsmith.text import brief_clock, brief_duration


def local_seconds(problem: Problem, day: int, node: int, seconds: int) -> int:
    """What the clock at `node` shows at this time of the day's."""
    return shifted(seconds, int(problem.clock_shifts[day, node]))


def shifted(seconds: int, shift: int) -> int:
    local = seconds + shift
    return local if local >= 0 else local % DAY_SECONDS


def local_clock(problem: Problem, day: int, node: int, seconds: int) -> str:
    return brief_clock(local_seconds(problem, day, node, seconds))


def clock_remark(problem: Problem, day: int, node: int) -> str:
    """A sentence to append to a message about `node`, or "" if its clocks are the day's."""
    shift = int(problem.clock_shifts[day, node])
    if not shift:
        return ""
    way, effect = ("ahead of", "lost") if shift > 0 else ("behind", "gained")
    length = brief_duration(abs(shift))
    if problem.days[day].chooses_origin:
        return f" The clocks there are {length} {way} the first hotel's, which set the day's hours."
    return (
        f" The clocks there are {length} {way} those where day {day + 1} starts, so {length} is "
        f"{effect} on the way."
    )

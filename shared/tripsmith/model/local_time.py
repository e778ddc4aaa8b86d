"""A time at a place whose clocks differ from those that the day is planned on."""

from tripsmith.model.problem import DAY_SECONDS, Problem


def local_seconds(problem: Problem, day: int, node: int, seconds: int) -> int:
    """What the clock at `node` shows at this time of the day's."""
    return shifted(seconds, int(problem.clock_shifts[day, node]))


def shifted(seconds: int, shift: int) -> int:
    local = seconds + shift
    return local if local >= 0 else local % DAY_SECONDS

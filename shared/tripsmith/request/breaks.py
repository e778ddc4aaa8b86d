"""The breaks of a trip or of one day."""

from collections.abc import Sequence
from dataclasses import replace

from tripsmith.errors import Faults
from tripsmith.model.problem import DAY_SECONDS, Break, Day
from tripsmith.model.tags import is_rest
from tripsmith.request.defaults import LUNCH
from tripsmith.request.spec import BreakSpec
from tripsmith.text import brief_clock, quoted


def read_breaks(
    given: Sequence[BreakSpec], pointer: str, usually_inside: bool, faults: Faults
) -> list[Break]:
    breaks = [
        _break(each, f"{pointer}/{index}", usually_inside, faults)
        for index, each in enumerate(given)
    ]
    _check_breaks_fit_together(breaks, pointer, faults)
    return breaks


def _break(given: BreakSpec, pointer: str, usually_inside: bool, faults: Faults) -> Break:
    seconds, opens, closes = given.seconds, given.opens, given.closes
    if closes < opens:
        closes += DAY_SECONDS
    if opens + seconds > closes:
        faults.add(
            f"{pointer}/minutes",
            f"The break does not fit between {brief_clock(opens)} and {brief_clock(closes)}.",
            "contradiction",
        )
    inside = usually_inside if given.inside is None else given.inside
    at_hotel = usually_inside and not given.inside and is_rest(given.title, seconds)
    pause = Break(given.title, seconds, opens, closes - seconds, inside=inside)
    return replace(pause, is_asked=given is not LUNCH, is_at_hotel=at_hotel)


def breaks_of(day: Day, breaks: list[Break]) -> tuple[Break, ...]:
    """Each break at its next occurrence: on a night out, 01:00 is after midnight."""
    kept = []
    for each in breaks:
        if each.latest_start < day.start and each.earliest_start + DAY_SECONDS < day.end:
            each = replace(
                each,
                earliest_start=each.earliest_start + DAY_SECONDS,
                latest_start=each.latest_start + DAY_SECONDS,
            )
        if each.latest_start >= day.start:
            kept.append(each)
    return tuple(sorted(kept, key=_break_order))


def _break_order(each: Break) -> tuple[int, int]:
    return each.latest_start, each.earliest_start


def _check_breaks_fit_together(breaks: list[Break], pointer: str, faults: Faults) -> None:
    free_at, previous = 0, ""
    for index, each in sorted(enumerate(breaks), key=lambda item: _break_order(item[1])):
        if each.earliest_start <= each.latest_start < free_at:
            detail = f"{quoted(each.name)} cannot start in time after {quoted(previous)}."
            faults.add(f"{pointer}/{index}", detail, "contradiction")
        free_at, previous = max(free_at, each.earliest_start) + each.seconds, each.name

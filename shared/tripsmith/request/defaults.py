"""What a request means by leaving out its pace, its breaks, its places or its mode."""

from typing import TypeVar

from tripsmith.limits import MAX_SUGGESTIONS
from tripsmith.model.travelers import Travelers
from tripsmith.request.spec import BreakSpec, DaySpec, TripSpec
from tripsmith.shapes import given

T = TypeVar("T")

PACE = "moderate"
LUNCH = BreakSpec(name="Lunch", seconds=3600, opens=12 * 3600, closes=14 * 3600 + 1800)
DINNER = "Dinner"
"""With a pace, a place may be this meal on a trip that has no such break."""
SUGGESTED_PER_DAY = 12


def first(*choices: T | None, default: T) -> T:
    for each in choices:
        if each is not None:
            return each
    return default


def pace_of(spec: TripSpec) -> str | None:
    """None for the paper's score."""
    is_papers = spec.weights or spec.coverage or not spec.solver.is_default_algorithm
    return spec.pace or (None if is_papers else PACE)


def travelers_of(spec: TripSpec) -> Travelers:
    return Travelers(**given(spec.travelers)) if spec.travelers else Travelers()


def mode_of(spec: TripSpec) -> str:
    own = own_modes(spec)
    commonest = max(own, key=own.count) if all(own) else None
    return spec.travel.mode or spec.facts.travel_mode or commonest or "car"


def own_modes(spec: TripSpec) -> list[str | None]:
    return [day.travel.mode if day.travel else None for day in spec.each_day]


def breaks_on(spec: TripSpec, day: DaySpec) -> tuple[BreakSpec, ...]:
    usual = (LUNCH,) if pace_of(spec) else ()
    return next(each for each in (day.breaks, spec.breaks, usual) if each is not None)


def suggestion_count(day_count: int) -> int:
    return min(SUGGESTED_PER_DAY * day_count, MAX_SUGGESTIONS)


def suggestions_wanted(spec: TripSpec) -> int:
    is_unasked = spec.catalog and not spec.places and pace_of(spec)
    return spec.suggest or (suggestion_count(len(spec.each_day)) if is_unasked else 0)

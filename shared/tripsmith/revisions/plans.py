"""Reading a plan for what a revision needs of it."""

from tripsmith.model.itinerary import Itinerary
from tripsmith.model.planned_day import PlannedDay
from tripsmith.model.stops import DoneStop, Stop
from tripsmith.request.spec import Ids


def visits(day: PlannedDay) -> list[Stop | DoneStop]:
    """A day's places in order, those that are done included."""
    return [*(stop for stop in day.done or () if stop.kind == "place"), *day.visits]


def routes_of(plan: Itinerary) -> tuple[Ids, ...]:
    return tuple(tuple(str(stop.id) for stop in visits(day)) for day in plan.days)


def days_by_id(plan: Itinerary) -> dict[str, int]:
    return {id_: day for day, route in enumerate(routes_of(plan), 1) for id_ in route}

"""Plan multi-day trips.

The planner is imported on first use, so that a program which does not plan starts quickly.
"""

from collections.abc import Mapping
from os import PathLike
from typing import Any, cast

from tripsmith.errors import PlanningError, RequestError
from tripsmith.types.request import Break, Day, EvaluationRequest, Group, Location, Place, Request
from tripsmith.types.result import Evaluation, Itinerary, PlannedDay, Result, Skipped, Stop

__all__ = [
    "Break",
    "Day",
    "Evaluation",
    "EvaluationRequest",
    "Group",
    "Itinerary",
    "Location",
    "Place",
    "PlannedDay",
    "PlanningError",
    "Request",
    "RequestError",
    "Result",
    "Skipped",
    "Stop",
    "evaluate",
    "plan",
]


def plan(
    request: Request | Mapping[str, Any], *, catalogs: str | PathLike[str] | None = None
) -> Result:
    """Plan a trip, and return what a job's `result` would be.

    `catalogs` is a folder of catalogs, by default TRIPSMITH_CATALOGS. Raises RequestError for a bad
    request, and PlanningError if no plan keeps every hard rule.
    """
    from tripsmith.planning import planner

    return cast(Result, planner.plan(request, catalogs=catalogs))


def evaluate(
    request: EvaluationRequest | Mapping[str, Any], *, catalogs: str | PathLike[str] | None = None
) -> Evaluation:
    """Time and score the request's own `routes`, and list the rules they break in `violations`."""
    from tripsmith.planning import planner

    return cast(Evaluation, planner.evaluate(request, catalogs=catalogs))

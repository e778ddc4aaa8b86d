"""Plan multi-day trips.

The planner is imported on first use, so that a program which does not plan starts quickly.
"""

from collections.abc import Mapping
from os import PathLike
from typing import Any, Unpack, cast

from tripsmith.client.client import Client
from tripsmith.errors import PlanningError, RequestError, ServiceError, WebhookError
from tripsmith.types import (
    Break,
    Day,
    Evaluation,
    EvaluationRequest,
    Group,
    Itinerary,
    Job,
    Location,
    Place,
    PlannedDay,
    Request,
    Result,
    RevisedResult,
    Revision,
    Skipped,
    Stop,
)

__all__ = [
    "Break",
    "Client",
    "Day",
    "Evaluation",
    "EvaluationRequest",
    "Group",
    "Itinerary",
    "Job",
    "Location",
    "Place",
    "PlannedDay",
    "PlanningError",
    "Request",
    "RequestError",
    "Result",
    "RevisedResult",
    "Revision",
    "ServiceError",
    "Skipped",
    "Stop",
    "WebhookError",
    "evaluate",
    "plan",
    "revise",
]


def plan(
    request: Request | Mapping[str, Any], *, catalogs: str | PathLike[str] | None = None
) -> Result:
    """Plan a trip, and return what a job's `result` would be.

    `catalogs` is a folder of catalogs, by default TRIPSMITH_CATALOGS. Raises RequestError for a bad
    request, and PlanningError if no plan keeps every hard rule.
    """
    from tripsmith.planning import planner
    from tripsmith.shapes import to_json

    return cast(Result, to_json(planner.plan(request, catalogs=catalogs)))


def evaluate(
    request: EvaluationRequest | Mapping[str, Any], *, catalogs: str | PathLike[str] | None = None
) -> Evaluation:
    """Time and score the request's own `routes`, and list the rules they break in `violations`."""
    from tripsmith.planning import planner
    from tripsmith.shapes import to_json

    return cast(Evaluation, to_json(planner.evaluate(request, catalogs=catalogs)))


def revise(
    request: Request | Mapping[str, Any],
    result: Itinerary | Mapping[str, Any],
    revision: Revision | Mapping[str, Any] | None = None,
    *,
    catalogs: str | PathLike[str] | None = None,
    **parts: Unpack[Revision],
) -> RevisedResult:
    """Change a plan, as in `revise(request, result, remove=["louvre"])`.

    It returns what a revision's `result` would be, and in that the revised `request` to pass to
    the next call. It raises what `plan` does.
    """
    from tripsmith.revisions import local

    body = {**(revision or {}), **parts} if parts or revision is None else revision
    return cast(RevisedResult, local.revise(request, result, body, catalogs))

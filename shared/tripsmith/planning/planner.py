"""A request in, an itinerary out: for jobs, for the command line and for Python callers alike."""

import math
import os
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from msgspec.structs import replace as changed

from tripsmith.catalogs.folder import CatalogFolder
from tripsmith.deadline import Deadline
from tripsmith.environment import catalogs_folder
from tripsmith.errors import PlanningError, refusal
from tripsmith.itinerary.conflict import conflict
from tripsmith.itinerary.fixed import with_fixed_stops
from tripsmith.itinerary.review import Reviewer
from tripsmith.itinerary.schedule import schedule
from tripsmith.itinerary.violations import about_visits, citing, violations
from tripsmith.itinerary.wording import Finding
from tripsmith.kernels.loading import load_kernels
from tripsmith.model.itinerary import Evaluation, Result
from tripsmith.model.problem import Problem, Routes
from tripsmith.model.trip import Trip
from tripsmith.planning.assumptions import Settled
from tripsmith.planning.build import Built, build_problem
from tripsmith.planning.lodging import with_bags
from tripsmith.planning.reports import OnProgress, Reports
from tripsmith.planning.resolve import FindCatalog, resolve, resolve_evaluation
from tripsmith.planning.result import Reporter, violation
from tripsmith.rules.checker import best_nights
from tripsmith.shapes import shaped, to_json
from tripsmith.sources import warm_up_travel
from tripsmith.travel.osrm import Roads
from tripsmith.travel.zones import load_timezone_map

Folder = str | os.PathLike[str]

_EVALUATION_CPU_SECONDS = 1.5
_EVALUATION_ROAD_SECONDS = 10
_MOST_ROUTED = 150
"""Of more places, an evaluation asks the roads only about those in its routes."""
_CHOOSING_SHARE = 0.85
"""Of a time limit, for picking hotels. The rest is for putting in the bags."""


def plan(request: object, *, catalogs: Folder | None = None) -> Result:
    """Plan a trip, and return what a job's `result` would be.

    `catalogs` is a folder of catalogs, by default TRIPSMITH_CATALOGS. Raises RequestError for a bad
    request, and PlanningError if no plan keeps every hard rule.
    """
    load_timezone_map()
    started = time.monotonic()
    roads, root = Roads.from_environment(), catalogs_root(catalogs)
    settled = resolve(request, CatalogFolder(root).find, roads, root)
    return solve(settled, roads=roads, spent_seconds=time.monotonic() - started)


def evaluate(request: object, *, catalogs: Folder | None = None) -> Evaluation:
    """Time and score the request's own `routes`, and list the rules they break in `violations`."""
    root = catalogs_root(catalogs)
    return evaluate_request(request, CatalogFolder(root).find, Roads.from_environment(), root)


def evaluate_request(
    request: object, find_catalog: FindCatalog, roads: Roads | None = None, root: Path | None = None
) -> Evaluation:
    load_kernels()
    deadline = Deadline(0).assuring(_EVALUATION_CPU_SECONDS)
    (spec, trip), routes = resolve_evaluation(request, find_catalog, root)
    first = _evaluated(trip, routes, roads, deadline)
    if not (lodged := with_bags(spec, first)):
        return first
    second = _evaluated(lodged, routes, roads, deadline)
    too_many = (each for each in first.violations if each.code == "too_many_hotel_changes")
    broken = (*second.violations, *too_many)
    return changed(second, violations=broken, hotel_alternatives=first.hotel_alternatives)


def _evaluated(trip: Trip, routes: Routes, roads: Roads | None, deadline: Deadline) -> Evaluation:
    if len(trip.sights) > _MOST_ROUTED:
        trip = replace(trip, unrouted=tuple(set(range(len(trip.sights))).difference(*routes)))
    built = build_problem(
        trip, replace(roads or Roads({}), patience_seconds=_EVALUATION_ROAD_SECONDS)
    )
    deadline = replace(deadline, seconds=deadline.elapsed + built.travel.timing_seconds)
    deadline = deadline.assuring(_EVALUATION_CPU_SECONDS / 3)  # A process may have had to warm up.
    routes = with_fixed_stops(built.problem, routes)
    choosing = Deadline(0).assuring(_EVALUATION_CPU_SECONDS / 5)
    nights = trip.nights or best_nights(built.problem, routes, choosing)
    try:
        review = Reviewer(built.problem).review(
            routes, nights, searched=False, advice=deadline.share(0.1), deadline=deadline
        )
    except TimeoutError:
        detail = "They take too long to work out. Send fewer stops."
        raise refusal("/routes", detail, "over_limit") from None
    broken = tuple(map(violation, review.violations))
    return shaped(Evaluation, Reporter(built).result(review, built.notices), violations=broken)


def solve(
    settled: Settled,
    *,
    on_progress: OnProgress | None = None,
    should_stop: Callable[[], bool] = lambda: False,
    roads: Roads | None = None,
    spent_seconds: float = 0,
    checks_initial_routes: bool = True,
) -> Result:
    """Plan a resolved trip. Raises PlanningError if no plan keeps every hard rule.

    `on_progress(progress, result)` is called two to four times a second. Once `should_stop()` is
    true the best plan so far is returned. `spent_seconds` count against the time limit.
    """
    from tripsmith.search.driver import warm_up  # The api never searches.

    spec, trip = settled
    warm_up(None, trip.solver, trip.pace)
    warm_up_travel(trip)
    deadline = Deadline(trip.solver.time_limit_seconds or math.inf, should_stop)
    deadline = deadline.earlier(spent_seconds)
    choosing = deadline.share(_CHOOSING_SHARE) if trip.hotels and trip.pace else deadline
    built = build_problem(trip, roads, choosing, is_searched=True)
    first = _searched(built, choosing, on_progress, checks_initial_routes)
    if first.solver.stopped_by == "cancelled" or not (lodged := with_bags(spec, first)):
        return first
    # Its roads and hours get as long as they did the first time, or they would be only guessed.
    afresh = choosing.from_now(math.inf)
    built = build_problem(_going_on(trip, first, lodged), roads, afresh, is_searched=True)
    try:
        second = _searched(built, deadline, None, False)
    except PlanningError:
        if spec.luggage or any(day.luggage for day in spec.each_day):
            raise
        return first
    return changed(second, hotel_alternatives=first.hotel_alternatives)


def _going_on(trip: Trip, plan: Result, lodged: Trip) -> Trip:
    """`lodged`, to be searched from the plan of `trip`."""
    index_of = {place.id: index for index, place in enumerate(trip.sights)}
    routes = [[index_of[id_] for id_ in route] for route in plan.routes]
    added = {place.id for place in trip.sights if place.is_added}
    places = [replace(place, is_added=place.id in added) for place in lodged.places]
    return replace(lodged, places=places, initial_routes=routes, keep_days=trip.keep_days)


def _searched(
    built: Built, deadline: Deadline, on_progress: OnProgress | None, checks_initial_routes: bool
) -> Result:
    from tripsmith.search.driver import search

    problem, trip = built.problem, built.problem.trip
    routes = trip.initial_routes and with_fixed_stops(problem, trip.initial_routes)
    if routes and checks_initial_routes:
        built = replace(built, notices=[*built.notices, *_initial_route_notices(problem, routes)])
    reports = Reports(built, deadline, on_progress)
    deadline = deadline.earlier(reports.seconds_each)
    best = search(
        problem, trip.solver, initial_routes=routes, deadline=deadline, watch=reports.watch
    )
    result, broken = reports.describe(best)
    if broken and best.stopped_by != "cancelled":
        why = conflict(problem, best, broken)
        raise PlanningError(why.code, why.message, why.ids, to_json(result))
    return result


def _initial_route_notices(problem: Problem, routes: Routes) -> list[Finding]:
    """Adding a must-visit to an earlier plan is the usual reason to start from one."""
    nights = best_nights(problem, routes)
    broken = about_visits(violations(problem, schedule(problem, routes, nights), nights))
    return [citing("initial_routes_invalid", broken)] if broken else []


def catalogs_root(catalogs: Folder | None) -> Path | None:
    return Path(catalogs) if catalogs else catalogs_folder()

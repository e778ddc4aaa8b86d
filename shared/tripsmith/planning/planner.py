"""A request in, an itinerary out: for jobs, for the command line and for Python callers alike."""

import math
import os
import time
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from tripsmith.catalogs.folder import CatalogFolder
from tripsmith.environment import catalogs_folder
from tripsmith.errors import PlanningError
from tripsmith.itinerary.conflict import conflict
from tripsmith.itinerary.violations import UNMET_DEMANDS, Violation, violations
from tripsmith.model import itinerary
from tripsmith.model.itinerary import Evaluation, Result, Search
from tripsmith.model.solver import Snapshot
from tripsmith.model.trip import Notice, Trip
from tripsmith.planning.build import Built, build_problem
from tripsmith.planning.resolve import FindCatalog, resolve, resolve_evaluation
from tripsmith.planning.result import Reporter
from tripsmith.planning.transit_result import reporter_of
from tripsmith.planning.transit_search import TransitSearch
from tripsmith.regions.roads import roads_for
from tripsmith.rules.checker import best_nights
from tripsmith.shapes import shaped, to_json
from tripsmith.travel.osrm import Roads
from tripsmith.travel.zones import load_timezone_map

OnProgress = Callable[[dict[str, Any], Result], None]
Folder = str | os.PathLike[str]

_FIRST_PROGRESS_SECONDS = 0.1
_PROGRESS_SECONDS = (0.25, 0.6)
"""The least and the most time between reports. The dearer they are, the rarer."""
_PROGRESS_SHARE = 0.05
_LEAST_ROAD_SECONDS = 0.8
_EVALUATION_ROAD_SECONDS = 10
_EVALUATION_TRANSIT_SECONDS = 20
_EVALUATION_ADVICE_SECONDS = 2
_ADVICE_SECONDS = 0.02
_ADVICE_GRACE_SECONDS = 0.1
"""Remedies take about the first, which is kept back from a time limit, and may pass it by this."""
_LEAST_ADVICE_CPU_SECONDS = 0.05
"""They always get this much, so that a busy machine does not cost an ordinary trip its remedies."""
_HOURS_SHARE = 0.75
"""Of a time limit, for working out opening hours."""
_LEAST_HOURS_SECONDS = 1
_TABLES_SHARE = 0.5
"""Of a time limit, for sampling transit's departures."""
_REPAIR_SECONDS = 0.15
_REPAIR_SHARE = 0.25
"""The repair of a plan by transit is given the first for each day, up to this share of a limit."""


def plan(request: Mapping[str, Any], *, catalogs: Folder | None = None) -> Result:
    """Plan a trip, and return what a job's `result` would be.

    `catalogs` is a folder of catalogs, by default TRIPSMITH_CATALOGS. Raises RequestError for a bad
    request, and PlanningError if no plan keeps every hard rule.
    """
    load_timezone_map()
    started = time.monotonic()
    roads, root = Roads.from_environment(), _root(catalogs)
    trip = Trip.from_stored(resolve(request, CatalogFolder(root).find, roads, root).trip)
    return solve(trip, roads=roads, spent_seconds=time.monotonic() - started)


def evaluate(request: Mapping[str, Any], *, catalogs: Folder | None = None) -> Evaluation:
    """Time and score the request's own `routes`, and list the rules they break in `violations`."""
    root = _root(catalogs)
    return evaluate_request(request, CatalogFolder(root).find, Roads.from_environment(), root)


def evaluate_request(
    request: Any, find_catalog: FindCatalog, roads: Roads | None = None, root: Path | None = None
) -> Evaluation:
    trip, routes = resolve_evaluation(request, find_catalog, root)
    roads = roads_for(trip, roads)
    built = build_problem(trip, roads and replace(roads, patience_seconds=_EVALUATION_ROAD_SECONDS))
    nights = trip.nights or best_nights(built.problem, routes)
    reporter = reporter_of(built, _EVALUATION_TRANSIT_SECONDS)
    timetables = reporter.timetables(routes, nights)
    broken = violations(trip, built.problem, timetables, nights)
    deadline = time.monotonic() + _EVALUATION_ADVICE_SECONDS
    result = reporter.result(
        timetables, built.notices, nights=nights, give_up=lambda: time.monotonic() > deadline
    )
    return shaped(
        Evaluation, result, violations=tuple(shaped(itinerary.Violation, each) for each in broken)
    )


def solve(
    trip: Trip,
    *,
    on_progress: OnProgress | None = None,
    should_stop: Callable[[], bool] | None = None,
    roads: Roads | None = None,
    spent_seconds: float = 0,
    checks_initial_routes: bool = True,
) -> Result:
    """Plan a resolved trip. Raises PlanningError if no plan keeps every hard rule.

    `on_progress(progress, result)` is called two to four times a second. Once `should_stop()` is
    true the best plan so far is returned. `spent_seconds` count against the time limit.
    """
    # Only a search needs Numba.
    from tripsmith.kernels.compiler import compile_kernels
    from tripsmith.search.driver import search, warm_up

    warm_up(algorithm=trip.solver.algorithm)
    if trip.travel_mode == "transit":
        compile_kernels("tripsmith.transit")
    started = time.monotonic() - spent_seconds
    roads = roads_for(trip, roads)
    if roads and (limit := trip.solver.time_limit_seconds):
        patience = min(roads.patience_seconds, max(limit / 2, _LEAST_ROAD_SECONDS))
        roads = replace(roads, patience_seconds=patience)
    hours_seconds = (trip.solver.time_limit_seconds or math.inf) * _HOURS_SHARE
    hours_deadline = started + max(hours_seconds, _LEAST_HOURS_SECONDS)
    built = build_problem(trip, roads, should_stop, hours_deadline)
    seconds, report_seconds = trip.solver.time_limit_seconds or math.inf, _report_seconds(trip)

    def is_past(share: float) -> bool:
        return bool(should_stop and should_stop()) or time.monotonic() > started + share * seconds

    transit = built.ways and TransitSearch(built, built.ways, lambda: is_past(_TABLES_SHARE))
    if transit:
        built = transit.built
        report_seconds += min(_REPAIR_SECONDS * len(trip.days), _REPAIR_SHARE * seconds)
    run = _Run(built, started, on_progress, should_stop)
    if checks_initial_routes:
        run.check_initial_routes()
    best = search(
        transit.problem_to_search() if transit else built.problem,
        built.solver,
        initial_routes=built.initial_routes,
        started=started - report_seconds,
        watch=run.watch,
    )
    return run.finish(transit.repaired(best, lambda: is_past(1)) if transit else best)


class _Run:
    """Turns one search's snapshots into results."""

    def __init__(
        self,
        built: Built,
        started: float,
        on_progress: OnProgress | None,
        should_stop: Callable[[], bool] | None,
    ) -> None:
        self._built = built
        self._started = started
        self._on_progress = on_progress
        self._should_stop = should_stop
        self._reporter = reporter_of(built)
        self._notices = list(built.notices)
        self._report_at = time.monotonic() + _FIRST_PROGRESS_SECONDS
        limit = built.solver.time_limit_seconds or math.inf
        self._advice_until = started + limit + _ADVICE_GRACE_SECONDS
        # A report begun later than this would hold up the last one.
        self._last_report_at = started + limit - 2 * _report_seconds(built.trip)

    def check_initial_routes(self) -> None:
        self._notices += _initial_route_notices(self._built, self._reporter)

    def watch(self, snapshot: Snapshot) -> bool:
        now = time.monotonic()
        if self._on_progress and self._report_at <= now < self._last_report_at:
            result, _ = self._describe(snapshot)
            progress = {
                "fraction": snapshot.fraction,
                "best_fitness": result.fitness,
                "iterations": snapshot.iterations,
            }
            self._on_progress(progress, result)
            least, most = _PROGRESS_SECONDS
            self._report_at = now + min(
                max((time.monotonic() - now) / _PROGRESS_SHARE, least), most
            )
        return self._is_cancelled()

    def finish(self, snapshot: Snapshot) -> Result:
        result, broken = self._describe(snapshot)
        if not broken or snapshot.stopped_by == "cancelled":
            return result
        others = [each for each in broken if each.code not in UNMET_DEMANDS]
        if not others:
            raise self._conflict(snapshot, result)
        # The search may leave a day empty even if its transfer cannot be made without stops.
        is_transfer = all(each.day and not snapshot.routes[each.day - 1] for each in others)
        code = "transfer_impossible" if is_transfer else "invalid_plan"
        ids = list(dict.fromkeys(each.id for each in others if each.id))
        raise PlanningError(
            code, f"No valid plan was found. {others[0].told}", ids, to_json(result)
        )

    def _describe(self, snapshot: Snapshot) -> tuple[Result, list[Violation]]:
        """Every plan is checked afresh here, and says so in its warnings if it breaks a rule."""
        built, nights = self._built, snapshot.nights
        timetables = self._reporter.timetables(snapshot.routes, nights)
        broken = violations(built.trip, built.problem, timetables, nights)
        notices = [Notice("rule_broken", v.told, [v.id] if v.id else []) for v in broken]
        most = max(snapshot.most_that_fit, sum(map(len, snapshot.routes)))
        assured_until = time.thread_time() + _LEAST_ADVICE_CPU_SECONDS

        def give_up() -> bool:
            if snapshot.stopped_by in (None, "cancelled") or self._is_cancelled():
                return True
            return time.monotonic() > self._advice_until and time.thread_time() > assured_until

        result = self._reporter.result(
            timetables,
            self._notices + notices,
            nights=nights,
            most_that_fit=most,
            searched=True,
            is_final=snapshot.stopped_by is not None,
            give_up=give_up,
        )
        seconds = round(time.monotonic() - self._started, 4)
        progress = {"iterations": snapshot.iterations, "stopped_by": snapshot.stopped_by}
        solver = shaped(Search, built.solver, **progress, seconds=seconds)
        return shaped(Result, result, solver=solver), broken

    def _is_cancelled(self) -> bool:
        return bool(self._should_stop and self._should_stop())

    def _conflict(self, snapshot: Snapshot, result: Result) -> PlanningError:
        trip = self._built.trip
        code, message, places = conflict(
            trip, self._built.problem, snapshot.routes, snapshot.nights
        )
        if self._built.ways:
            message += " No departures were found that make it possible."
        return PlanningError(
            code, message, [trip.places[place].id for place in places], to_json(result)
        )


def _report_seconds(trip: Trip) -> float:
    """About what it takes to check and describe a plan, and so is kept back from a time limit."""
    seconds = len(trip.places) * (15e-6 + 0.8e-6 * len(trip.days))
    return 3 * seconds + _ADVICE_SECONDS if trip.pace else seconds


def _initial_route_notices(built: Built, reporter: Reporter) -> list[Notice]:
    if built.initial_routes is None:
        return []
    problem, routes = built.problem, built.initial_routes
    nights = best_nights(problem, routes)
    found = violations(built.trip, problem, reporter.timetables(routes, nights), nights)
    # Adding a must-visit to an earlier plan is the usual reason to start from one.
    broken = [each for each in found if each.code not in UNMET_DEMANDS]
    if not broken:
        return []
    message = (
        "`initial_routes` break the rules, so the search started from what fits of them. "
        + broken[0].told
    )
    ids = list(dict.fromkeys(each.id for each in broken if each.id))
    return [Notice("initial_routes_invalid", message, ids)]


def _root(catalogs: Folder | None) -> Path | None:
    return Path(catalogs) if catalogs else catalogs_folder()

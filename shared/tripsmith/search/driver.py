"""Runs any registered algorithm on a problem."""

import math
from collections.abc import Callable
from importlib import import_module

from tripsmith.deadline import Deadline
from tripsmith.kernels.loading import load_kernels
from tripsmith.model.algorithms import ALGORITHMS
from tripsmith.model.problem import Problem, Routes
from tripsmith.model.solver import Snapshot, Solver
from tripsmith.search.departures import search_on_guesses
from tripsmith.search.plus.population import secure_must_visits
from tripsmith.search.session import Search

COMPILING = "Compiling the search. This happens once and takes about 15 seconds."
_PACED = "tripsmith.search.plus.paced"


def warm_up(
    announce: Callable[[str], None] | None = None,
    solver: Solver | None = None,
    pace: str | None = None,
) -> None:
    """Compile or load the kernels for one search, or for all. None must wait under a time limit."""
    every = [*(each.module for each in ALGORITHMS.values()), _PACED]
    for module in [_module(solver, pace)] if solver else every:
        import_module(module)
    if not (solver and pace) or solver.time_limit_seconds:
        import_module("tripsmith.search.plus.combining")
    load_kernels(lambda: announce(COMPILING) if announce else None)


def _module(solver: Solver, pace: str | None) -> str:
    return _PACED if pace else ALGORITHMS[solver.algorithm].module


def search(
    problem: Problem,
    solver: Solver,
    *,
    initial_routes: Routes | None = None,
    deadline: Deadline | None = None,
    watch: Callable[[Snapshot], None] | None = None,
) -> Snapshot:
    """The best plan under the objective, even if it lacks must-visits.

    `deadline` is the solver's time limit, if that does not count from now. `watch` sees the best
    plan about fifty times a second.
    """
    warm_up(None, solver, problem.pace)
    algorithm = import_module(_module(solver, problem.pace))
    deadline = deadline or Deadline(solver.time_limit_seconds or math.inf)
    session = Search(problem, solver, initial_routes, deadline, watch)

    def run(session: Search) -> None:
        session.submit(session.initial_plan or session.new_plan())
        secure_must_visits(session)
        algorithm.run(session)
        while session.time_limit_seconds is not None and session.proceed(0):
            algorithm.run(session)

    if problem.legs.timetables.is_complete:
        run(session)
    else:
        search_on_guesses(session, run, deadline)
    session.stopped_by = session.stopped_by or "converged"
    return session.snapshot()

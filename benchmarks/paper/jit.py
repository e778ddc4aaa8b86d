"""One short run of the hybrid, compiled and with Numba's JIT off."""

import json
import os
import subprocess
import sys
import time

from benchmarks.paper.printed import TABLE_6_CASE
from benchmarks.paper.runs import HYBRID
from benchmarks.reference import paper_cases
from tripsmith.model.solver import Solver
from tripsmith.planning.build import build_problem
from tripsmith.planning.resolve import resolve
from tripsmith.search.driver import search, warm_up

ITERATIONS = 4
"""A whole run takes minutes with the JIT off. Set-up weighs on the compiled side of a short one."""


def compiled_and_interpreted_seconds() -> tuple[float, float]:
    compiled, interpreted = (
        json.loads(
            subprocess.check_output(
                [sys.executable, "-m", __name__], env=os.environ | {"NUMBA_DISABLE_JIT": flag}
            )
        )
        for flag in "01"
    )
    if compiled["routes"] != interpreted["routes"]:
        raise SystemExit("The hybrid's plan differs with the JIT off, so the times cannot compare.")
    return compiled["seconds"], interpreted["seconds"]


def _time_search() -> None:
    solver = HYBRID._asdict() | {"parameters": {"max_iter_acs": ITERATIONS}}
    request = paper_cases()[TABLE_6_CASE]["request"] | {"coverage": "selective", "solver": solver}
    built = build_problem(resolve(request, lambda _: None).trip)
    warm_up(solver=Solver(HYBRID.algorithm))
    if os.environ["NUMBA_DISABLE_JIT"] == "0":
        search(built.problem, built.problem.trip.solver)  # A kernel's first call is slower.
    started = time.process_time()
    routes = search(built.problem, built.problem.trip.solver).routes
    print(json.dumps({"seconds": time.process_time() - started, "routes": routes}))


if __name__ == "__main__":
    _time_search()

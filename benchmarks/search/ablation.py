"""The default search with one part at a time taken out, for the same counted work."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from statistics import fmean, stdev
from typing import Any
from unittest.mock import patch

from benchmarks.reference import Request, orienteering_cases, paper_cases
from benchmarks.report import markdown_table
from benchmarks.search.runs import Bench, Outcome, Run, measure
from benchmarks.search.trips import fresh_sample
from tripsmith.rules.plan import clear
from tripsmith.search.plus import population
from tripsmith.search.plus.phases import Phase

WHOLE = "the whole search"
FIRST_SAMPLE = 1_000
"""The search's numbers were not tuned on these samples."""


def _with_aims(change: Callable[[Phase], Phase]) -> AbstractContextManager[Any]:
    run = population.Population.run
    return patch.object(
        population.Population, "run", lambda self, phase, *rest: run(self, change(phase), *rest)
    )


def _setting(**values: float) -> Callable[[], AbstractContextManager[Any]]:
    return lambda: _with_aims(lambda phase: replace(phase, **values))


REMOVALS: dict[str, Callable[[], AbstractContextManager[Any]]] = {
    WHOLE: nullcontext,
    "Annealing": _setting(hot=1e-9, cold=1e-9),
    "The population": lambda: patch.object(population, "LAST_RIVAL", 1e-9),
    "Ants": lambda: patch.object(population, "construct", lambda data, *rest: clear(data, rest[2])),
    "Combining days": _setting(combining=0),
    "Borrowing a day": _setting(borrow_chance=0),
    "Swapping tails": _setting(tail_chance=0),
    "Luck in the rebuild": _setting(noise=0),
    "The leading place": _setting(lead_chance=0),
    "The price on time": _setting(time_weight=1e-9),
    "The prize for spare time": _setting(spare_weight=0),
}


def sections(bench: Bench) -> dict[str, str]:
    workloads = _workloads()
    columns = [_column(bench, name, *workload) for name, workload in workloads.items()]
    rows = [[part, *(column[part] for column in columns)] for part in REMOVALS if part != WHOLE]
    return {"ablation": markdown_table(["Without", *workloads], rows)}


def _workloads() -> dict[str, tuple[list[Request], Callable[[Outcome], float]]]:
    """The trips, and the measure of a plan, in which more is better."""
    quickest = {"weights": {"rating": 0, "cost": 0, "duration": 1}, "days": 16}
    samples = range(FIRST_SAMPLE, FIRST_SAMPLE + 12)
    orienteering = [request for request, _ in orienteering_cases().values() if request["days"] == 4]
    return {
        "`balanced`": ([fresh_sample(n, "balanced") for n in samples], lambda o: o.fitness),
        "`most`": ([fresh_sample(n, "most") for n in samples], _places_then_fitness),
        "Visit all": ([paper_cases()["figure1-n87"]["request"] | quickest] * 4, lambda o: -o.hours),
        "Orienteering": (orienteering[::3], lambda o: o.priority),
    }


def _places_then_fitness(outcome: Outcome) -> float:
    return outcome.visited + outcome.fitness


def _column(
    bench: Bench, name: str, trips: list[Request], value: Callable[[Outcome], float]
) -> dict[str, str]:
    """For each part, the mean loss in per cent, and its standard error."""
    runs = [Run(request, seed, effort=0.5) for seed, request in enumerate(trips * bench.seeds)]
    jobs = [(part, run) for part in REMOVALS for run in runs]
    found = iter(bench.map(f"Ablation, {name}", _measure_without, jobs))
    values = {part: [value(next(found)) for _ in runs] for part in REMOVALS}
    cells = {}
    for part, own in values.items():
        losses = [100 * (a - b) / abs(a) for a, b in zip(values[WHOLE], own, strict=True)]
        cells[part] = f"{fmean(losses):z.2f} ± {stdev(losses) / len(losses) ** 0.5:.2f}"
    return cells


def _measure_without(job: tuple[str, Run]) -> Outcome:
    part, run = job
    with REMOVALS[part]():
        return measure(run)

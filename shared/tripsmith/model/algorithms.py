"""The register of algorithms and their settings.

It names each algorithm's module rather than importing it, so validating a request loads no search.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

MAX_POPULATION = 1_000
_MAX_ITERATIONS = 1_000_000


@dataclass(frozen=True)
class Parameter:
    """A setting in `solver.parameters`. Both bounds are allowed values."""

    default: float
    minimum: float
    maximum: float
    meaning: str
    whole: bool = False
    at_most: str | None = None
    """Another setting, which this one may not exceed."""


@dataclass(frozen=True)
class Algorithm:
    """`module` has a function `run(search)`; `approaches` maps each approach to its settings."""

    module: str
    approaches: Mapping[str, Mapping[str, Parameter]]


def _chance(default: float, meaning: str) -> Parameter:
    return Parameter(default, 0, 1, meaning)


def _count(default: int, meaning: str, maximum: int = _MAX_ITERATIONS) -> Parameter:
    return Parameter(default, 1, maximum, meaning, whole=True)


def _with_defaults(settings: Mapping[str, Parameter], **defaults: float) -> dict[str, Parameter]:
    changed = {name: replace(settings[name], default=value) for name, value in defaults.items()}
    return {**settings, **changed}


# The paper's section 4.1. Where it is silent, the defaults are those that its authors used.
_ANTS = {
    "alpha_t": Parameter(1, 0, 10, "Influence of pheromone in Eq. 13"),
    "beta": Parameter(1, 0, 20, "Influence of the heuristic value in Eq. 12 and 13"),
    "q0": _chance(0.1, "Chance that an ant takes the strongest edge"),
    "tau0": Parameter(0.1, 1e-9, 1_000, "Pheromone on every edge at the start"),
    "rho": Parameter(0.1, 0, 1, "Rate of the local pheromone update, Eq. 14"),
    "alpha": Parameter(0.1, 0, 1, "Rate of the global pheromone update, Eq. 15"),
    "num_ant": _count(30, "Ants in each iteration", 10_000),
    "max_iter_acs": _count(200, "Most iterations of the ants"),
    "max_idem_acs": _count(30, "Stop after this many without a better solution"),
}
_ANTS_ALONE = _with_defaults(_ANTS, beta=3, rho=0.9)
_TOUR_STORM = {
    "p1": _chance(0.4, "Chance of 2-opt rather than 2-interchange"),
    "max_iter_bso": _count(15, "Most steps of a brainstorm"),
    "max_idem_bso": _count(10, "End it after this many without a better solution"),
}
_STORM = _TOUR_STORM | {
    "p2": _chance(0.4, "Chance that 2-opt takes a cluster's center"),
    "p3": _chance(0.5, "Chance that 2-interchange trades with the places left out"),
    "p4": _chance(0.5, "Chance that 2-interchange takes cluster centers"),
}
_HYBRID = {"p0": _chance(0.5, "Chance that an iteration has no brainstorm")}
_GENETIC = {
    "population": Parameter(50, 2, MAX_POPULATION, "Solutions in a generation", whole=True),
    "crossover_rate": _chance(0.8, "Chance that a child has two parents"),
    "mutation_rate": _chance(0.2, "Chance that a child gets a random move"),
    "max_iter": _count(300, "Most generations"),
    "max_idem": _count(15, "Stop after this many without a better solution"),
}
_TABU = {
    "tenure": Parameter(20, 0, 10_000, "Iterations for which a move may not be undone", whole=True),
    "candidates": _count(50, "Random moves compared in each iteration", 2_000),
    "max_iter": _count(7_500, "Iterations"),
}
_ANNEALING = {
    "initial_temperature": Parameter(15_000, 1e-9, 1e9, "The first temperature, in fitness"),
    "final_temperature": Parameter(
        0.0002, 1e-9, 1e9, "Stop on cooling to this", at_most="initial_temperature"
    ),
    "cooling_rate": Parameter(0.99, 0.01, 0.99999, "Each temperature as a share of the last"),
    "moves_per_temperature": _count(100, "Random moves tried at each temperature"),
}

ALGORITHMS: dict[str, Algorithm] = {
    "acs-bso-plus": Algorithm(
        "tripsmith.search.plus.hybrid",
        {"vrp": {"effort": Parameter(1, 0.01, 100, "Scales the work done without a time limit")}},
    ),
    "acs-bso": Algorithm(
        "tripsmith.search.paper.acs_bso",
        {
            "vrp": _ANTS | _HYBRID | _STORM,
            "tsp": _ANTS_ALONE | _HYBRID | _with_defaults(_TOUR_STORM, p1=0.9),
        },
    ),
    "acs": Algorithm("tripsmith.search.paper.acs", {"vrp": _ANTS_ALONE, "tsp": _ANTS_ALONE}),
    "bso": Algorithm(
        "tripsmith.search.paper.bso",
        {
            "vrp": _with_defaults(
                _STORM, p1=0.7, p2=0.7, p3=0.9, p4=0.3, max_iter_bso=100, max_idem_bso=15
            ),
            "tsp": _with_defaults(_TOUR_STORM, p1=0.5, max_iter_bso=100, max_idem_bso=20),
        },
    ),
    "ga": Algorithm("tripsmith.search.paper.ga", {"vrp": _GENETIC}),
    "tabu": Algorithm("tripsmith.search.paper.tabu", {"vrp": _TABU}),
    "annealing": Algorithm("tripsmith.search.paper.annealing", {"vrp": _ANNEALING}),
}

"""What a search is asked to do and what it answers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from tripsmith.model.day import Routes

StoppedBy = Literal["converged", "optimal", "time_limit", "cancelled"]


@dataclass(frozen=True)
class Solver:
    """The request's `solver`. `parameters` holds only those that the client set."""

    algorithm: str = "acs-bso-plus"
    approach: str = "vrp"
    seed: int = 0
    parameters: Mapping[str, float] = field(default_factory=dict)
    time_limit_seconds: float | None = None


@dataclass(frozen=True)
class Snapshot:
    """The best plan so far. `stopped_by` is None while the search goes on."""

    routes: Routes
    fitness: float
    fraction: float
    iterations: int
    most_that_fit: int
    stopped_by: StoppedBy | None = None
    nights: Sequence[int] = ()
    """The hotel of each, if they are chosen."""

"""The register of algorithms and their settings.

It names each algorithm's module rather than importing it, so validating a request needs no Numba.
"""

from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class Parameter:
    """A setting in `solver.parameters`. Both bounds are allowed values."""

    default: float
    minimum: float
    maximum: float
    meaning: str
    whole: bool = False


@dataclass(frozen=True)
class Algorithm:
    """`module` has a function `run(search)`; `approaches` maps each approach to its settings."""

    module: str
    approaches: Mapping[str, Mapping[str, Parameter]]


ALGORITHMS: dict[str, Algorithm] = {
    "acs-bso-plus": Algorithm(
        "tripsmith.search.plus.hybrid",
        {"vrp": {"effort": Parameter(1, 0.01, 100, "Scales the work done without a time limit")}},
    ),
}

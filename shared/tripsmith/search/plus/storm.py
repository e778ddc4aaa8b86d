"""The state of a brainstorm: what it aims at, and its working space."""

from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from tripsmith.search.bundles import Bundle
from tripsmith.search.compiling import inline
from tripsmith.search.offers import Gap
from tripsmith.search.plan import Plan
from tripsmith.search.trip import PLACE_SLOTS, Trip

NEIGHBOURS = 100
SHORTFALL_PRICE = 1e3


class Storm(Bundle):
    k: Annotated[NDArray[np.float64], 32]
    fitness_weight: float
    priority_weight: float
    second_price: float
    busy_price: float
    choosy: bool
    strict: bool
    temperature: float
    place_value: float
    place_seconds: float
    worse: int
    worse_taken: int
    neighbour_count: int
    neighbours: Annotated[NDArray[np.uint16], PLACE_SLOTS, NEIGHBOURS]
    cheapest: Annotated[NDArray[np.int32], PLACE_SLOTS]
    candidates: Annotated[NDArray[np.uint16], PLACE_SLOTS]
    appeal: Annotated[NDArray[np.float64], PLACE_SLOTS]
    worth: Annotated[NDArray[np.float64], PLACE_SLOTS]
    gap: Gap
    draft: Plan


@inline
def value_of(storm: Storm, plan: Plan) -> float:
    totals = plan.totals
    return (
        storm.fitness_weight * plan.fitness
        + storm.priority_weight * totals.priority
        - storm.second_price * totals.seconds
        - storm.busy_price * totals.busy_seconds
        - SHORTFALL_PRICE * plan.shortfall
    )

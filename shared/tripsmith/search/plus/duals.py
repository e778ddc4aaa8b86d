"""Duals for the places that days compete for: the Lagrangian multipliers of set packing.

Values and duals are in typical places.
"""

import math
from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from tripsmith.kernels.marks import kernel
from tripsmith.kernels.structs import Struct
from tripsmith.search.plus.pool import COLUMNS, MOST_DAYS, MOST_PLACES, RoutePool

STEP, MOMENTUM = 0.28, 0.6
Places = Annotated[NDArray[np.float64], MOST_PLACES]
DayTypes = Annotated[NDArray[np.float64], MOST_DAYS]


class Duals(Struct):
    gain: Places
    """What each place adds to a column's value."""
    loss_weight: float
    """What a column's `loss` takes from it."""
    dual: Places
    drift: Places
    """Each dual's last change."""
    demand: Places
    days: DayTypes
    """How many there are of each day type."""
    top: DayTypes
    """The highest surplus among each day type's columns."""
    weights: DayTypes
    surplus: Annotated[NDArray[np.float64], COLUMNS]
    """Each column's value less its places' duals, counted from its day type's top."""


@kernel
def compute_surpluses(pool: RoutePool, duals: Duals) -> None:
    for day_type in range(MOST_DAYS):
        duals.top[day_type] = -np.inf
    for number in range(pool.count):
        column = pool.columns[number]
        surplus = -duals.loss_weight * column.loss
        for position in range(column.count):
            surplus += duals.gain[column.stops[position]] - duals.dual[column.stops[position]]
        duals.surplus[number] = surplus
        duals.top[column.day_type] = max(duals.top[column.day_type], surplus)
    for number in range(pool.count):
        duals.surplus[number] -= duals.top[pool.columns[number].day_type]


@kernel
def update_duals(pool: RoutePool, duals: Duals, smoothing: float) -> None:
    """Each day is shared among the columns near the top. A place used twice gets a higher dual."""
    compute_surpluses(pool, duals)
    for day_type in range(MOST_DAYS):
        duals.weights[day_type] = 0
    for place in range(MOST_PLACES):
        duals.demand[place] = 0.01
    for number in range(pool.count):
        behind = duals.surplus[number] / smoothing
        duals.surplus[number] = math.exp(behind) if behind > -12 else 0.0
        duals.weights[pool.columns[number].day_type] += duals.surplus[number]
    for number in range(pool.count):
        column = pool.columns[number]
        if duals.surplus[number]:
            share = (
                duals.surplus[number] * duals.days[column.day_type] / duals.weights[column.day_type]
            )
            for position in range(column.count):
                duals.demand[column.stops[position]] += share
    for place in range(MOST_PLACES):
        step = STEP * smoothing * math.log(duals.demand[place]) + MOMENTUM * duals.drift[place]
        duals.drift[place] = max(step, -duals.dual[place])
        duals.dual[place] += duals.drift[place]

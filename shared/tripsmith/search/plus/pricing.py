"""Prices for the places that days compete for: the Lagrangian multipliers of set packing.

Values and prices are in typical places.
"""

import math
from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from tripsmith.search.bundles import Bundle
from tripsmith.search.compiling import kernel
from tripsmith.search.plus.album import MOST_DAYS, MOST_PLACES, PAGES, Album

STEP, MOMENTUM = 0.28, 0.6
Places = Annotated[NDArray[np.float64], MOST_PLACES]
Models = Annotated[NDArray[np.float64], MOST_DAYS]


class Market(Bundle):
    gain: Places
    """What each place adds to a page's value."""
    loss_weight: float
    """What a page's `loss` takes from it."""
    price: Places
    drift: Places
    """Each price's last change."""
    demand: Places
    days: Models
    """How many there are of each model."""
    top: Models
    """The highest surplus among each model's pages."""
    bids: Models
    surplus: Annotated[NDArray[np.float64], PAGES]
    """Each page's value less its places' prices, counted from its model's top."""


@kernel
def appraise(album: Album, market: Market) -> None:
    for model in range(MOST_DAYS):
        market.top[model] = -np.inf
    for number in range(album.count):
        page = album.pages[number]
        surplus = -market.loss_weight * page.loss
        for position in range(page.count):
            surplus += market.gain[page.stops[position]] - market.price[page.stops[position]]
        market.surplus[number] = surplus
        market.top[page.model] = max(market.top[page.model], surplus)
    for number in range(album.count):
        market.surplus[number] -= market.top[album.pages[number].model]


@kernel
def adjust_prices(album: Album, market: Market, softness: float) -> None:
    """Each day spreads its bid over the pages near the top. Places bid for twice get dearer."""
    appraise(album, market)
    for model in range(MOST_DAYS):
        market.bids[model] = 0
    for place in range(MOST_PLACES):
        market.demand[place] = 0.01
    for number in range(album.count):
        behind = market.surplus[number] / softness
        market.surplus[number] = math.exp(behind) if behind > -12 else 0.0
        market.bids[album.pages[number].model] += market.surplus[number]
    for number in range(album.count):
        page = album.pages[number]
        if market.surplus[number]:
            bid = market.surplus[number] * market.days[page.model] / market.bids[page.model]
            for position in range(page.count):
                market.demand[page.stops[position]] += bid
    for place in range(MOST_PLACES):
        step = STEP * softness * math.log(market.demand[place]) + MOMENTUM * market.drift[place]
        market.drift[place] = max(step, -market.price[place])
        market.price[place] += market.drift[place]

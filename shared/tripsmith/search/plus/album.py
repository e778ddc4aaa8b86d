"""Every distinct day that the brainstorms have tried, kept so that days can be combined afresh."""

from collections.abc import Sequence
from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from tripsmith.model.problem import NEVER
from tripsmith.search.bundles import Bundle
from tripsmith.search.compiling import inline, kernel
from tripsmith.search.plan import Plan, Totals
from tripsmith.search.plus.subsets import LEAST_LOSS_PER_SECOND
from tripsmith.search.trip import Trip

WORD_BITS = 63
MOST_PLACES = 2 * WORD_BITS
MOST_STOPS = 37
MOST_DAYS = 8
PAGES = 2**14
KEPT_PAGES = PAGES // 4
INDEX_SLOTS = 65_521
"""A prime."""


class Page(Bundle):
    """One day's places, in the best order seen."""

    low: int
    high: int
    """The places, as the bits of two words."""
    loss: float
    """The fitness that the day's length costs."""
    model: np.uint8
    is_varied: bool
    count: np.uint8
    stops: Annotated[NDArray[np.uint8], MOST_STOPS]


class Album(Bundle):
    is_open: bool
    count: int
    model_of: Annotated[NDArray[np.uint8], MOST_DAYS]
    """Days with the same rules and hours have one model, and share their pages."""
    index: Annotated[NDArray[np.uint16], INDEX_SLOTS]
    """A hash table of page numbers, counted from 1."""
    pages: Annotated[Sequence[Page], PAGES]


@inline
def _slot(album: Album, low: int, high: int, model: int) -> int:
    """Where the index has this page, or else has room for it."""
    slot = (low % INDEX_SLOTS + 257 * (high % INDEX_SLOTS) + 4099 * model) * 1237 % INDEX_SLOTS
    while album.index[slot]:
        page = album.pages[album.index[slot] - 1]
        if page.low == low and page.high == high and page.model == model:
            break
        slot = (slot + 1) % INDEX_SLOTS
    return slot


@inline
def loss_of(trip: Trip, totals: Totals) -> float:
    """The fitness that time costs. Where length has no weight, the quicker order still wins."""
    length_loss = max(trip.loss_per_second, LEAST_LOSS_PER_SECOND) * totals.seconds
    return length_loss + trip.loss_per_late_second * totals.late_seconds


@kernel
def collect(trip: Trip, album: Album, plan: Plan, day: int) -> None:
    """Keep a day that has been timed, if it is valid and there is room."""
    route, low, high = plan.routes[day], 0, 0
    if route.end == NEVER or route.count > MOST_STOPS or album.count == PAGES:
        return
    for position in range(1, route.count + 1):
        place = int(route.stops[position])
        low |= 1 << place if place < WORD_BITS else 0
        high |= 1 << place - WORD_BITS if place >= WORD_BITS else 0
    model = int(album.model_of[day])
    slot = _slot(album, low, high, model)
    is_new = album.index[slot] == 0
    if is_new:
        album.count += 1
        album.index[slot] = album.count
    page, loss = album.pages[album.index[slot] - 1], loss_of(trip, route.totals)
    if is_new or loss < page.loss:
        page.low, page.high, page.model = low, high, model
        page.loss, page.count, page.is_varied = loss, route.count, False
        for position in range(route.count):
            page.stops[position] = route.stops[position + 1]


@kernel
def reindex(album: Album) -> None:
    """After pages were moved or dropped."""
    for slot in range(INDEX_SLOTS):
        album.index[slot] = 0
    for number in range(album.count):
        page = album.pages[number]
        album.index[_slot(album, int(page.low), int(page.high), int(page.model))] = number + 1

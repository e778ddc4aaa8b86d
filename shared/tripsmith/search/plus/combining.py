"""The best plan that can be put together from days that different ideas found.

Where places barely fit, the plans with the most of them are islands that annealing seldom reaches,
although it meets most of their days. This is column generation in outline: put a price on each
place, look for more days that are worth their price, then pack the best of them.
"""

import numpy as np
from numpy.typing import NDArray

from tripsmith.model.problem import Problem, Routes
from tripsmith.search.bundles import new
from tripsmith.search.completion import Bench
from tripsmith.search.loading import plan_from
from tripsmith.search.plan import Plan, routes_of
from tripsmith.search.plus.album import (
    KEPT_PAGES,
    MOST_DAYS,
    MOST_PLACES,
    PAGES,
    Album,
    collect,
    loss_of,
    reindex,
)
from tripsmith.search.plus.pace import Pace
from tripsmith.search.plus.packing import Packing, pack
from tripsmith.search.plus.pricing import Market, adjust_prices, appraise
from tripsmith.search.plus.varying import vary
from tripsmith.search.scoring import TIE
from tripsmith.search.session import Search

COARSE = np.geomspace(0.5, 0.15, 10)
AGAIN = np.geomspace(0.1, 0.06, 6)
FINE = np.geomspace(0.1, 0.01, 30)
"""How soft the bids are at each step of a pricing, in typical places."""
FIRST_SURPLUS = 0.4
MUST_VISIT_GAIN = 10.0
WIDEST_SPREAD = 0.5
"""Of the places' gains from fitness. With more, the prices would be those of a smaller plan."""
VARYING_WORK, PACKING_WORK = 6_000_000, 15_000_000
LEAST_WORK, USUAL_WORK, MOST_WORK = 2.5e7, 6e7, 2e8
"""Of one combining."""


def is_worth_combining(problem: Problem, work: float) -> bool:
    """Packing knows nothing of a budget."""
    is_small = problem.place_count <= MOST_PLACES and 2 <= len(problem.days) <= MOST_DAYS
    return is_small and work >= LEAST_WORK and problem.cost.sum() <= problem.spending_limit


class Combiner:
    """Fitness has at most `fitness_share` of its usual weight against priority."""

    def __init__(self, search: Search, album: Album, bench: Bench, fitness_share: float) -> None:
        self._search, self._album, self._bench = search, album, bench
        self._market = market = new(Market)
        self._models = search.problem.day_models
        trip, count = search.trip, search.problem.place_count
        album.model_of[: trip.day_count] = self._models
        market.days[:] = np.bincount(self._models, minlength=MOST_DAYS)
        typical = np.median(trip.priority[:count])
        # The mean rating is linear in the places once their number is taken as fixed.
        size = max(search.standings.best.totals.count, trip.day_count)
        fitness = (trip.rating_gain[:count] - trip.rating_gain[:count].mean()) / size
        fitness -= trip.loss_per_cost * trip.cost[:count]
        market.loss_weight = min(
            fitness_share / (typical * trip.gain_per_priority),
            WIDEST_SPREAD / (np.ptp(fitness) + TIE),
        )
        market.gain[:count] = trip.priority[:count] / typical + market.loss_weight * fitness
        market.gain[:count] += MUST_VISIT_GAIN * trip.must_visit[:count]
        market.price[:] = np.maximum(market.gain - FIRST_SURPLUS, 0)

    def make_room(self) -> None:
        if self._album.count == PAGES:
            self._rank(COARSE)

    def combine(self, pace: Pace, until: float) -> None:
        """Look for new days, then submit any packing that beats the best plan."""
        search, scratch = self._search, new(Plan)
        self._rank(COARSE)
        for day in range(len(self._models)):
            collect(search.trip, self._album, search.standings.best, day)
        while True:
            self._rank(AGAIN)
            if not search.proceed(pace.progress()):
                return
            if pace.progress() >= until - PACKING_WORK / pace.work:
                break
            vary(search.trip, self._album, self._market, scratch, self._bench, VARYING_WORK)
        self._rank(FINE)
        if routes := self._pack():
            search.submit(plan_from(search.trip, routes))

    def _rank(self, softnesses: NDArray[np.float64]) -> None:
        """Price the places, and keep the pages with the most surplus, in that order."""
        album, market = self._album, self._market
        for softness in softnesses:
            adjust_prices(album, market, softness)
        self._bench.survey.work += (20 * len(softnesses) + 100) * album.count
        appraise(album, market)
        order = np.argsort(-market.surplus[: album.count], kind="stable")[:KEPT_PAGES]
        album.count = len(order)
        pages = np.asarray(album.pages)
        pages = pages.view(f"V{pages.itemsize}")  # NumPy copies records field by field.
        pages[: len(order)], market.surplus[: len(order)] = pages[order], market.surplus[order]
        market.surplus[len(order) :] = -np.inf
        reindex(album)

    def _pack(self) -> Routes | None:
        """Ask for much first: the nearer to the ceiling, the fewer packings there are to try."""
        trip, best, market = self._search.trip, self._search.standings.best, self._market
        ceiling = market.price.sum() + market.top[self._models].sum()
        visited = [place for route in routes_of(trip, best) for place in route]
        value = market.gain[visited].sum() - market.loss_weight * loss_of(trip, best.totals)
        if ceiling <= value:
            return None
        packing, count = new(Packing), trip.place_count
        packing.least_priority = 0 if best.shortfall else best.totals.priority - TIE
        packing.days_left[:] = market.days
        packing.dearest[:] = MOST_PLACES
        packing.dearest[:count] = np.argsort(-market.price[:count], kind="stable")
        for share in (1 / 16, 1 / 8, 1 / 4, 1 / 2, 1):
            packing.best_value = asked = ceiling - share * (ceiling - value) + 1e-9
            pack(trip, self._album, market, packing, ceiling, PACKING_WORK)
            if packing.best_value > asked or packing.work > PACKING_WORK:
                break
        self._bench.survey.work += packing.work
        return self._routes(packing) if packing.best_value > asked else None

    def _routes(self, packing: Packing) -> Routes:
        pages = [self._album.pages[number] for number in packing.best[: len(self._models)]]
        pages.sort(key=lambda page: page.model)
        by_day = dict(zip(np.argsort(self._models, kind="stable"), pages, strict=True))
        return [page.stops[: page.count].tolist() for _, page in sorted(by_day.items())]

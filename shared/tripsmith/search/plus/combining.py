"""The best plan that can be put together from days that different plans found.

Where places barely fit, the plans with the most of them are islands that annealing seldom reaches,
although it meets most of their days. This is column generation in outline: find a dual for each
place, look for more days that are worth their duals, then pack the best of them.
"""

import numpy as np
from numpy.typing import NDArray

from tripsmith.kernels.structs import new, records
from tripsmith.model.problem import Routes
from tripsmith.rules.objective import TIE, loss_of
from tripsmith.rules.plan import new_plan, nights_of, routes_of
from tripsmith.rules.trip import plan_from
from tripsmith.search.completion import Workspace
from tripsmith.search.plus.budget import WorkBudget
from tripsmith.search.plus.duals import Duals, compute_surpluses, update_duals
from tripsmith.search.plus.packing import Packing, pack_columns
from tripsmith.search.plus.phases import typical_prize
from tripsmith.search.plus.pool import (
    COLUMNS,
    KEPT_COLUMNS,
    MOST_DAYS,
    MOST_PLACES,
    RoutePool,
    collect,
    reindex,
)
from tripsmith.search.plus.pricing import price_columns
from tripsmith.search.session import Search

COARSE = np.geomspace(0.5, 0.15, 10)
AGAIN = np.geomspace(0.1, 0.06, 6)
FINE = np.geomspace(0.1, 0.01, 30)
"""The smoothing at each step of finding the duals, in typical places."""
FIRST_SURPLUS = 0.4
MUST_VISIT_GAIN = 10.0
WIDEST_SPREAD = 0.5
"""Of the places' gains from fitness. With more, the duals would be those of a smaller plan."""
PRICING_WORK, PACKING_WORK = 6_000_000, 15_000_000


class Combiner:
    """Fitness has at most `score_share` of its usual weight against priority."""

    def __init__(
        self, search: Search, pool: RoutePool, workspace: Workspace, score_share: float
    ) -> None:
        self._search, self._pool, self._workspace = search, pool, workspace
        self._duals = duals = new(Duals)
        self._day_types = search.day_types()
        self._nights = nights_of(search.data, search.incumbent.best)
        data, count = search.data, search.problem.place_count
        pool.type_of[: data.day_count] = self._day_types
        duals.days[:] = np.bincount(self._day_types, minlength=MOST_DAYS)
        typical = typical_prize(data)
        # The mean rating is linear in the places once their number is taken as fixed.
        size = max(search.incumbent.best.totals.count, data.day_count)
        fitness = (
            data.objective.rating_gain[:count] - data.objective.rating_gain[:count].mean()
        ) / size
        fitness -= data.objective.loss_per_cost * data.cost[:count]
        duals.loss_weight = min(
            score_share / (typical * data.objective.gain_per_prize),
            WIDEST_SPREAD / (np.ptp(fitness) + TIE),
        )
        duals.gain[:count] = data.objective.prize[:count] / typical + duals.loss_weight * fitness
        duals.gain[:count] += MUST_VISIT_GAIN * data.is_required[:count]
        duals.gain[:count] *= 1 + data.objective.is_favoured[:count]
        duals.dual[:] = np.maximum(duals.gain - FIRST_SURPLUS, 0)

    def make_room(self) -> None:
        if self._pool.count == COLUMNS:
            self._rank(COARSE)

    def combine(self, budget: WorkBudget, until: float) -> None:
        """Look for new days, then submit any packing that beats the best plan."""
        search, scratch = self._search, new_plan(self._search.data, self._nights)
        self._rank(COARSE)
        for day in range(len(self._day_types)):
            collect(search.data, self._pool, search.incumbent.best, day)
        while True:
            self._rank(AGAIN)
            if not search.proceed(budget.progress()):
                return
            if budget.progress() >= until - PACKING_WORK / budget.work:
                break
            price_columns(
                search.data, self._pool, self._duals, scratch, self._workspace, PRICING_WORK
            )
        self._rank(FINE)
        if routes := self._pack():
            search.submit(plan_from(search.data, routes, self._nights))

    def _rank(self, smoothings: NDArray[np.float64]) -> None:
        """Find the duals, and keep the columns with the most surplus, in that order."""
        pool, duals = self._pool, self._duals
        for smoothing in smoothings:
            update_duals(pool, duals, smoothing)
        self._workspace.slack.work += (20 * len(smoothings) + 100) * pool.count
        compute_surpluses(pool, duals)
        order = np.argsort(-duals.surplus[: pool.count], kind="stable")[:KEPT_COLUMNS]
        pool.count = len(order)
        columns = records(pool.columns)
        columns[: len(order)], duals.surplus[: len(order)] = columns[order], duals.surplus[order]
        duals.surplus[len(order) :] = -np.inf
        reindex(pool)

    def _pack(self) -> Routes | None:
        """Ask for much first: the nearer to the ceiling, the fewer packings there are to try."""
        data, best, duals = self._search.data, self._search.incumbent.best, self._duals
        ceiling = duals.dual.sum() + duals.top[self._day_types].sum()
        visited = [place for route in routes_of(data, best) for place in route]
        value = duals.gain[visited].sum() - duals.loss_weight * loss_of(data.objective, best.totals)
        if ceiling <= value:
            return None
        packing, count = new(Packing), data.place_count
        is_held = not (best.rank.missing or data.objective.loss_per_effort)
        packing.least_prize = best.totals.prize - TIE if is_held else 0
        packing.days_left[:] = duals.days
        packing.by_dual[:] = MOST_PLACES
        packing.by_dual[:count] = np.argsort(-duals.dual[:count], kind="stable")
        for share in (1 / 16, 1 / 8, 1 / 4, 1 / 2, 1):
            packing.best_value = asked = ceiling - share * (ceiling - value) + 1e-9
            pack_columns(data, self._pool, duals, packing, ceiling, PACKING_WORK)
            if packing.best_value > asked or packing.work > PACKING_WORK:
                break
        self._workspace.slack.work += packing.work
        return self._routes(packing) if packing.best_value > asked else None

    def _routes(self, packing: Packing) -> Routes:
        columns = [self._pool.columns[number] for number in packing.best[: len(self._day_types)]]
        columns.sort(key=lambda column: column.day_type)
        by_day = dict(zip(np.argsort(self._day_types, kind="stable"), columns, strict=True))
        return [column.stops[: column.count].tolist() for _, column in sorted(by_day.items())]

"""Generations of plans: ants propose, annealing improves, and the best days are combined."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

from tripsmith.kernels.loading import load_kernels
from tripsmith.kernels.structs import new
from tripsmith.rules.plan import Plan, copy_days, new_plan, nights_of
from tripsmith.search.plus.annealing import adopt, anneal
from tripsmith.search.plus.ants import Trails, construct, lay_trails
from tripsmith.search.plus.budget import WorkBudget
from tripsmith.search.plus.hotels import random_nights
from tripsmith.search.plus.phases import Phase, Phases
from tripsmith.search.plus.pool import MOST_WORK, USUAL_WORK, is_worth_combining
from tripsmith.search.plus.state import cool_to, enter_phase, new_state
from tripsmith.search.rng import below
from tripsmith.search.session import Search

MOST_PLANS = 24
LAST_RIVAL = 0.8
"""How far through a generation only one plan is left."""
TURNS = 40
"""How often each plan is annealed in a generation, at the least."""
LEAST_PLAN_WORK = 1.5e7
SLICE_WORK = (2e5, 1e7)
"""Python takes a small share of the first; progress and cancelling wait for the second."""
HOTEL_SHARE, HOTEL_HEAT = 0.8, 2
"""Another hotel costs a few places at first, so hotels are chosen at a higher temperature."""


def secure_must_visits(search: Search) -> None:
    """Find a plan with every must-visit, so that no algorithm reports a conflict that is none."""
    best = search.incumbent.best
    if best.rank.missing:
        phase = Phases(search.problem, search.data).most()
        Population(search).run(phase, 0.3, search.new_plan(), lambda: not best.rank.missing)


class Population:
    def __init__(self, search: Search) -> None:
        self._search = search
        self._state = new_state(search.problem, search.data, search.rng)
        self._trails = new(Trails)
        self._budget = WorkBudget(search, self._state.workspace.slack)

    def run(
        self,
        phase: Phase,
        until: float,
        start: Plan | None = None,
        is_done: Callable[[], bool] = lambda: False,
    ) -> None:
        """Work until the search is `until` of the way through. Half the plans begin as `start`."""
        begun = self._budget.progress()
        work = (until - begun) * self._budget.work
        if work <= 0 or self._search.stopped_by or is_done():
            return
        search, state = self._search, self._state
        enter_phase(search.data, state, phase)
        size = self._size(phase, work)
        generations, reserve, combiner = math.ceil(size / MOST_PLANS), 0.0, None
        state.pool.is_open = is_worth_combining(search.data, phase, work)
        if state.pool.is_open:
            from tripsmith.search.plus.combining import Combiner  # Few paced trips need it.

            load_kernels()
            combiner = Combiner(search, state.pool, state.workspace, phase.score_share)
            generations = max(1, min(generations, int(phase.combining * work / USUAL_WORK)))
            reserve = min(phase.combining * work / generations, MOST_WORK) / self._budget.work
        for generation in range(generations):
            plans = self._propose(phase, max(2, min(round(size), MOST_PLANS)), start)
            end = begun + (until - begun) * (generation + 1) / generations
            for _ in self._anneal(phase, plans, end - reserve, is_done):
                if combiner:
                    combiner.make_room()
            if search.stopped_by or is_done():
                return
            if combiner:
                combiner.combine(self._budget, end)
            lay_trails(search.data, self._trails, plans[0])

    def collect_prizes(
        self, phase: Phase, until: float, is_done: Callable[[], bool] = lambda: False
    ) -> None:
        """Hotels are chosen with the stops, then held, so that the days of many plans combine."""
        start = self._search.initial_plan
        if self._search.data.night_count:
            self.run(
                replace(phase, hot=HOTEL_HEAT * phase.hot), HOTEL_SHARE * until, start, is_done
            )
            phase, start = replace(phase, hotel_chance=0), self._search.incumbent.best
        self.run(phase, until, start, is_done)

    def _size(self, phase: Phase, work: float) -> float:
        """Many short runs that share their days beat one long run, once each is long enough."""
        places, stops = self._search.problem.place_count, self._search.incumbent.best.totals.count
        usual = 4 * math.sqrt(work / 1e8 * (100 / places) ** 3)
        broad = usual * float(places / max(stops, 1)) ** phase.breadth
        return float(min(max(usual, min(broad, work / LEAST_PLAN_WORK)), work / SLICE_WORK[0]))

    def _propose(self, phase: Phase, count: int, start: Plan | None) -> list[Plan]:
        search, state = self._search, self._state
        cool_to(state, phase, 0)
        plans: list[Plan] = []
        while len(plans) < count and (not plans or search.proceed(self._budget.progress())):
            plan = new_plan(search.data, self._nights(phase))
            if start is not None and (len(plans) % 2 == 0 or not phase.has_ants):
                copy_days(search.data, start, plan, True)
            else:
                construct(search.data, state, self._trails, plan, search.rng)
            adopt(search.data, state, search.incumbent, plan, search.rng)
            plans.append(plan)
        return plans

    def _nights(self, phase: Phase) -> list[int]:
        search = self._search
        if search.data.night_count and phase.hotel_chance:
            return random_nights(search.problem, search.rng)
        return nights_of(search.data, search.incumbent.best)

    def _anneal(
        self, phase: Phase, plans: list[Plan], end: float, is_done: Callable[[], bool]
    ) -> Iterator[None]:
        """Cool the plans side by side, a slice at a time, leaving the best first."""
        search, state, budget = self._search, self._state, self._budget
        begun, count = budget.progress(), len(plans)
        share = (end - begun) * budget.work / (TURNS * count)
        work = int(min(max(share, SLICE_WORK[0]), SLICE_WORK[1]))
        while True:
            peaks = []
            for index, plan in enumerate(plans):
                progress = budget.progress()
                if not search.proceed(progress) or is_done() or progress >= end:
                    return
                cooled = (progress - begun) / (end - begun)
                cool_to(state, phase, cooled)
                other = (index + 1 + below(search.rng, len(plans) - 1)) % len(plans)
                donor = search.incumbent.best if other == index else plans[other]
                state.rounds = 0
                peaks.append(
                    anneal(search.data, state, search.incumbent, plan, donor, search.rng, work)
                )
                search.iterations += state.rounds
                yield
            ranks = sorted(range(len(plans)), key=lambda index: -peaks[index])
            kept = max(1, round(count ** (1 - cooled / LAST_RIVAL)))
            plans[:] = [plans[index] for index in ranks[:kept]]

"""Generations of ideas: ants propose, brainstorms improve, and the best days are combined."""

import math
from collections.abc import Callable

from tripsmith.search.bundles import new
from tripsmith.search.dice import below
from tripsmith.search.plan import Plan, copy_days
from tripsmith.search.plus.aims import Aim
from tripsmith.search.plus.ants import Colony, lay_trails, walk
from tripsmith.search.plus.brainstorm import adopt, brainstorm
from tripsmith.search.plus.combining import MOST_WORK, USUAL_WORK, Combiner, is_worth_combining
from tripsmith.search.plus.pace import Pace
from tripsmith.search.plus.storm import cool_to, new_storm, take_aim
from tripsmith.search.session import Search

MOST_IDEAS = 24
LAST_RIVAL = 0.8
"""How far through a generation only one idea is left."""
TURNS = 40
"""How often each idea is brainstormed in a generation, at the least."""
SLICE_WORK = (8e5, 1e7)
"""Calling a kernel costs a tenth of the first; progress and cancelling wait for the second."""


class Workshop:
    def __init__(self, search: Search) -> None:
        self._search = search
        self._storm = new_storm(search.problem, search.trip, search.dice)
        self._colony = new(Colony)
        self._combiner: Combiner | None = None
        self._pace = Pace(search, self._storm.bench.survey)

    def pursue(
        self,
        aim: Aim,
        until: float,
        start: Plan | None = None,
        is_done: Callable[[], bool] = lambda: False,
    ) -> None:
        """Work until the search is `until` of the way through. Half the ideas begin as `start`."""
        begun = self._pace.progress()
        work = (until - begun) * self._pace.work
        if work <= 0 or self._search.stopped_by or is_done():
            return
        search, storm = self._search, self._storm
        take_aim(search.trip, storm, aim)
        # Many short runs that share their days beat one long run, once each is long enough.
        size = 4 * math.sqrt(work / 1e8 * (100 / search.problem.place_count) ** 3)
        generations, reserve, self._combiner = math.ceil(size / MOST_IDEAS), 0.0, None
        storm.album.is_open = is_worth_combining(search.problem, aim.combining * work)
        if storm.album.is_open:
            self._combiner = Combiner(search, storm.album, storm.bench, aim.fitness_share)
            generations = max(1, min(generations, int(aim.combining * work / USUAL_WORK)))
            reserve = min(aim.combining * work / generations, MOST_WORK) / self._pace.work
        for generation in range(generations):
            ideas = self._propose(aim, max(2, min(round(size), MOST_IDEAS)), start)
            end = begun + (until - begun) * (generation + 1) / generations
            if not self._anneal(aim, ideas, end - reserve, is_done):
                return
            if self._combiner:
                self._combiner.combine(self._pace, end)
            lay_trails(search.trip, self._colony, ideas[0])

    def _propose(self, aim: Aim, count: int, start: Plan | None) -> list[Plan]:
        search, storm = self._search, self._storm
        cool_to(storm, aim, 0)
        ideas: list[Plan] = []
        while len(ideas) < count and (not ideas or search.proceed(self._pace.progress())):
            idea = new(Plan)
            if start is not None and len(ideas) % 2 == 0:
                copy_days(search.trip, start, idea, True)
            else:
                walk(search.trip, storm, self._colony, idea, search.dice)
            adopt(search.trip, storm, search.standings, idea, search.dice)
            ideas.append(idea)
        return ideas

    def _anneal(self, aim: Aim, ideas: list[Plan], end: float, is_done: Callable[[], bool]) -> bool:
        """Cool the ideas side by side, leaving the best first. Says whether to go on."""
        search, storm, pace = self._search, self._storm, self._pace
        begun, count = pace.progress(), len(ideas)
        share = (end - begun) * pace.work / (TURNS * count)
        work = int(min(max(share, SLICE_WORK[0]), SLICE_WORK[1]))
        while True:
            peaks = []
            for index, idea in enumerate(ideas):
                progress = pace.progress()
                if not search.proceed(progress) or is_done():
                    return False
                if progress >= end:
                    return True
                cooled = (progress - begun) / (end - begun)
                cool_to(storm, aim, cooled)
                other = (index + 1 + below(search.dice, len(ideas) - 1)) % len(ideas)
                lender = search.standings.best if other == index else ideas[other]
                storm.rounds = 0
                peaks.append(
                    brainstorm(
                        search.trip, storm, search.standings, idea, lender, search.dice, work
                    )
                )
                search.iterations += storm.rounds
                if self._combiner:
                    self._combiner.make_room()
            ranks = sorted(range(len(ideas)), key=lambda index: -peaks[index])
            kept = max(1, round(count ** (1 - cooled / LAST_RIVAL)))
            ideas[:] = [ideas[index] for index in ranks[:kept]]

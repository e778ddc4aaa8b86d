"""Searching where timetables are too dense to work out in full: on guesses, with exact checks."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from tripsmith.deadline import Deadline
from tripsmith.model.legs import SCHEDULED_DAY_SECONDS
from tripsmith.model.problem import Routes
from tripsmith.rules.checker import Checker
from tripsmith.rules.day import repair_day
from tripsmith.rules.objective import is_better
from tripsmith.rules.plan import LEFT_OUT, Plan, nights_of, routes_of
from tripsmith.rules.trip import plan_from
from tripsmith.search.polish import polish
from tripsmith.search.session import Search

ROUNDS, FIRST_EFFORT, ROUND_EFFORT = 3, 0.5, 0.15
"""The last two are shares of the usual work, or of a time limit, under which rounds go on."""
ROUND_RATION, POLISH_RATION = 0.2, 0.4
"""A round begins on real departures, so that a wrong guess keeps no place out for good."""
DAY_SHARE, MANY_PLACES = 1 / 3, 50
"""Of all those, for each day of a short trip. A new plan of fewer places gets twice that."""
_LEAST_SEARCH_SECONDS, _LEAST_CHECK_SECONDS = 0.03, 0.3
_QUICKEST_STOP_SECONDS = 0.008
"""To check and describe it. More stops than there could be time for are not even planned."""
_DESCRIBING = 0.4
"""As a share of the time that checking the same stops took."""


def search_on_guesses(search: Search, run: Callable[[Search], None], deadline: Deadline) -> None:
    """Each check replaces the guesses that the best plan rests on, and a brief search follows."""
    data, timetables, limit = search.data, search.problem.legs.timetables, search.time_limit_seconds
    is_new, kept_back = not search.problem.trip.keep_days, SCHEDULED_DAY_SECONDS * data.day_count
    size = min(data.day_count * DAY_SHARE * (1 + (is_new and data.place_count < MANY_PLACES)), 1)
    effort = size * search.parameters.get("effort", 0)
    spare = deadline.seconds_left - kept_back

    def guess(start: Plan | None, share: float, ration: float) -> None:
        seconds = deadline.elapsed + max(spare * share, _LEAST_SEARCH_SECONDS)
        search.resume(start, effort * share, replace(deadline, seconds=seconds))
        # Counted work always begins with one whole plan.
        search.time_limit_seconds = limit if spare * share > _LEAST_SEARCH_SECONDS else None
        with timetables.rationed(size * ration, deadline):
            run(search)

    best = search.initial_plan
    if limit:
        _cap_stops(search, max(deadline.seconds_left, _LEAST_CHECK_SECONDS))
    guess(best, FIRST_EFFORT if effort else 1, 0)
    checking, stopped_by, done = Deadline(), "time_limit" if limit else search.stopped_by, 0
    best = _checked(search, best, max(deadline.seconds_left, _LEAST_CHECK_SECONDS))
    # Another check may take as long as that one, and so may describing the plan.
    rounds = deadline.earlier(max(2 * checking.elapsed, kept_back))
    chances = 0 if limit else data.day_count + is_new
    while effort and not deadline.is_cancelled():
        is_owed = done < ROUNDS and (chances > 0 or best.rank.missing)
        if not (is_owed or (limit and rounds.seconds_left > max(spare * ROUND_EFFORT, 0))):
            break
        guess(best, ROUND_EFFORT, ROUND_RATION)
        before, best, done = best, _checked(search, best), done + 1
        chances -= best is before  # A round that gains nothing uses one up.
    search.resume(best, 0, rounds)
    if not rounds.has_passed() or not all(routes_of(data, best)):
        with timetables.rationed(size * POLISH_RATION, rounds.assuring(_LEAST_SEARCH_SECONDS)):
            search.submit(best)
            if search.problem.pace:
                polish(search)
        search.resume(_checked(search, best), 0, deadline)
    search.incumbent.most_that_fit = 0
    stopped_by = "cancelled" if deadline.is_cancelled() else stopped_by
    search.stopped_by = "converged" if stopped_by == "optimal" else stopped_by


def _cap_stops(search: Search, seconds: float) -> None:
    data = search.data
    most = math.ceil(seconds / _QUICKEST_STOP_SECONDS / data.day_count)
    for day in range(data.day_count):
        is_open = data.latest_arrival[0, day] >= 0
        owed = (data.kept_day[: data.place_count] == day).sum() + data.may_exceed @ is_open
        data.days[day].max_places = min(data.days[day].max_places, most + int(owed))


def _checked(search: Search, rival: Plan | None, seconds: float = math.inf) -> Plan:
    """What holds of the best plan on real departures, unless the `rival` is as good."""
    data, found = search.data, search.incumbent.best
    routes, nights = routes_of(data, found), nights_of(data, found)
    if seconds < math.inf:
        _trim(search, routes, Checker(search.problem, nights), Deadline(seconds))
    while True:
        best = plan_from(data, routes, nights)
        # A late bus must cost a stop that nobody demands, and not the booking after it.
        causes = [
            (route, min(earlier, key=data.objective.prize.item))
            for route in routes
            for at, place in enumerate(route)
            if data.may_exceed[place] and best.day_of[place] == LEFT_OUT
            if (earlier := [each for each in route[:at] if not data.may_exceed[each]])
        ]
        if not causes:
            return best if rival is None or is_better(best.rank, rival.rank) else rival
        causes[0][0].remove(causes[0][1])


def _trim(search: Search, routes: Routes, checker: Checker, deadline: Deadline) -> None:
    """Keep as many of each day's best stops as there is time to check. Near ones are quicker."""
    data, done = search.data, 0
    prizes = data.objective.prize[: data.place_count]
    is_owed = (data.may_exceed + data.kept_weights)[: len(prizes)] > 0
    for day, route in enumerate(routes):
        left = (deadline.seconds_left - _DESCRIBING * deadline.elapsed) / (len(routes) - day)
        most = left * done / (1 + _DESCRIBING) / deadline.elapsed - 1 if done else len(route)
        rides = search.problem.legs.on(day).usual_seconds[checker.ends[day][0], : len(prizes)]
        ranked = sorted(route, key=np.where(is_owed, -np.inf, -prizes / (rides + 60)).item)
        route[:] = [each for each in route if is_owed[each] or each in ranked[: max(int(most), 1)]]
        if checker.day(day, route).broken:
            repair_day(checker.data, checker.plan, day)
        done += len(route) + 1

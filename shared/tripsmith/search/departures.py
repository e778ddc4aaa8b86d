"""Searching where timetables are too dense to work out in full: on guesses, with exact checks."""

import math
from collections.abc import Callable

from tripsmith.deadline import Deadline
from tripsmith.rules.objective import is_better
from tripsmith.rules.plan import Plan, nights_of, routes_of
from tripsmith.rules.trip import plan_from
from tripsmith.search.polish import polish
from tripsmith.search.session import Search

ROUNDS, ROUND_EFFORT = 3, 0.15
CHECK_SECONDS, MOST_CHECK_SHARE = 0.15, 0.7
"""The first is kept back from a time limit for each day, up to this share of it."""
LEAST_SEARCH_SHARE, _LEAST_FILLING_SECONDS = 0.04, 0.05


def search_on_guesses(search: Search, run: Callable[[Search], None], deadline: Deadline) -> None:
    """Each check replaces the guesses that the best plan rests on, and a brief search follows."""
    data, timetables = search.data, search.problem.legs.timetables

    def checked(*rivals: Plan) -> Plan:
        found = search.incumbent.best
        best = plan_from(data, routes_of(data, found), nights_of(data, found))
        return next((each for each in rivals if not is_better(best.rank, each.rank)), best)

    kept_back = min(CHECK_SECONDS * data.day_count, MOST_CHECK_SHARE * deadline.seconds)
    if deadline.seconds < math.inf:
        kept_back = min(kept_back, deadline.seconds_left - LEAST_SEARCH_SHARE * deadline.seconds)
    start = [search.initial_plan] if search.initial_plan else []
    search.stop_by(deadline.earlier(kept_back))
    with timetables.rationed(0):
        run(search)
    checking = Deadline()
    best, stopped_by = checked(*start), search.stopped_by
    # Another check may take as long as that one, and so will describing the plan.
    rounds = deadline.earlier(2 * checking.elapsed)
    effort = search.parameters.get("effort", 0) * ROUND_EFFORT
    for _ in range(ROUNDS if effort else 0):
        if rounds.has_passed():
            break
        search.resume(best, effort, rounds)
        with timetables.rationed(0):
            run(search)
        best = checked(best)
    search.resume(best, 0, deadline)
    if not rounds.has_passed() or not all(routes_of(data, best)):
        with timetables.rationed(1, rounds.assuring(_LEAST_FILLING_SECONDS)):
            search.submit(best)
            if search.problem.pace:
                polish(search)
        search.resume(checked(best), 0, deadline)
    search.incumbent.most_that_fit = 0
    search.stopped_by = "converged" if stopped_by == "optimal" else stopped_by

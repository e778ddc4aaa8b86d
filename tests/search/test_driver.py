import pytest

from tests.support.outcomes import built
from tests.support.trips import HOTEL, near_hotel, random_trip
from tripsmith.deadline import Deadline
from tripsmith.model.solver import Solver
from tripsmith.rules.layout import data_of
from tripsmith.search.driver import search


@pytest.fixture(params=["balanced", "most", "selective"])
def problem(request):
    trip = random_trip(4, places=(40, 40), days=(3, 3), demands=False)
    return built(trip | {"coverage": request.param}).problem


def test_cancelling_ends_the_search_with_the_plan_that_was_last_seen(problem):
    seen = []
    deadline = Deadline(600, lambda: len(seen) == 4)
    last = search(problem, Solver(time_limit_seconds=600), deadline=deadline, watch=seen.append)
    assert (last.stopped_by, len(seen), last.routes) == ("cancelled", 4, seen[-1].routes)
    assert any(last.routes) and last.fraction < 1


def test_progress_only_rises_and_more_effort_does_more_work(problem):
    seen = []
    long = search(problem, Solver(parameters={"effort": 0.5}), watch=seen.append)
    short = search(problem, Solver(parameters={"effort": 0.05}))
    fractions = [snapshot.fraction for snapshot in [*seen, long]]
    assert fractions == sorted(fractions) and len(set(fractions)) > 2
    assert (long.stopped_by, long.fraction) == ("converged", 1)
    assert long.iterations > 2 * short.iterations


def test_a_time_limit_that_has_passed_still_gives_a_plan(problem):
    last = search(problem, Solver(time_limit_seconds=0.05), deadline=Deadline(0.05).earlier(1))
    assert last.stopped_by == "time_limit"
    assert any(last.routes) or problem.coverage == "selective"


def test_one_day_holds_a_thousand_places_that_take_no_time():
    places = [near_hotel(f"p{n}", n / 1e5, visit_minutes=0) for n in range(1000)]
    crowd = built({"hotel": HOTEL, "places": places, "days": 1}).problem
    [route] = search(crowd, Solver(time_limit_seconds=0.2)).routes
    assert sorted(route) == list(range(1000))


def test_a_search_leaves_its_problem_as_it_was(problem):
    shared = data_of(problem)
    before = shared.visitable_count, shared.is_visitable.tolist()
    first, again = (search(problem, Solver(parameters={"effort": 0.05})) for _ in range(2))
    assert (shared.visitable_count, shared.is_visitable.tolist()) == before
    assert first == again

"""Each method as a whole. tests/planning audits their plans on trips with every rule."""

import random
from importlib import import_module
from statistics import fmean

import pytest

import tripsmith
from benchmarks.reference import paper_cases
from tests.support.checker import best_plan, routes_of
from tests.support.methods import along_a_street, method_run_of
from tests.support.outcomes import METHODS, built, planned, refusal
from tests.support.rules import Rules
from tests.support.trips import even_trip
from tripsmith.deadline import Deadline
from tripsmith.model.algorithms import ALGORITHMS
from tripsmith.search.driver import search

PAPER = [each for each in METHODS if ".paper." in ALGORITHMS[each[0]].module]
every_method = pytest.mark.parametrize(("algorithm", "approach"), PAPER)
by_days = pytest.mark.parametrize("algorithm", [name for name, how in PAPER if how == "vrp"])


def town(count, **fields):
    rng = random.Random(count)
    request = along_a_street([rng.uniform(-6, 6) for _ in range(count)], days=3)
    for place in request["places"]:
        place["visit_minutes"] = rng.choice([45, 90, 150])
        place |= {"rating": rng.randint(35, 50) / 10, "cost": rng.choice([0, 0, 10, 25])}
        place["opening_hours"] = rng.choice(["24/7", "09:00-15:00", "12:00-20:00"])
    return request | {"coverage": "selective"} | fields


def with_solver(request, algorithm, approach="vrp", **solver):
    return request | {"solver": {"algorithm": algorithm, "approach": approach, **solver}}


def extreme(algorithm, approach, end):
    settings = ALGORITHMS[algorithm].approaches[approach]
    return {name: getattr(each, end) for name, each in settings.items()}


def endless(algorithm, approach):
    settings = ALGORITHMS[algorithm].approaches[approach]
    return {name: each.maximum for name, each in settings.items() if each.whole}


def own_result(request, algorithm, approach="vrp", **parameters):
    """The best plan of the method alone, with no help from the driver."""
    session = method_run_of(request, algorithm, approach, **parameters).search
    import_module(ALGORITHMS[algorithm].module).run(session)
    return session.snapshot()


@every_method
@pytest.mark.slow
def test_a_seed_repeats_and_another_differs(algorithm, approach):
    first, again, other = (
        routes_of(planned(with_solver(town(26), algorithm, approach, seed=seed)))
        for seed in (1, 1, 2)
    )
    assert first == again != other


@pytest.mark.parametrize("algorithm", ["acs-bso", "tabu", "annealing"])
@pytest.mark.slow
def test_the_stronger_methods_find_the_optimum_of_a_tiny_trip(algorithm):
    request = town(6, days=2, end_time="14:00")
    rules = Rules(request)
    assert own_result(request, algorithm).fitness == pytest.approx(rules.fitness(best_plan(rules)))


@by_days
def test_a_method_finds_room_for_must_visits_and_bookings_by_itself(algorithm):
    request = town(30)
    for place, demand in enumerate([{"day": 2, "at": "10:00"}, {"at": "16:00"}, {}, {}, {}]):
        request["places"][place] |= {"must_visit": True, "cost": 99, "opening_hours": "24/7"}
        request["places"][place] |= demand
    routes = own_result(request, algorithm).routes
    assert Rules(request).is_valid([tuple(map(str, route)) for route in routes])


@pytest.mark.parametrize("algorithm", ["bso", "ga", "tabu", "annealing"])
def test_a_method_starts_from_the_initial_routes(algorithm):
    good = tripsmith.plan(with_solver(town(30), "tabu"))
    request = town(30, initial_routes=routes_of(good))
    least = extreme(algorithm, "vrp", "minimum")
    assert own_result(request, algorithm, **least).fitness >= good["fitness"] - 1e-9


def test_ants_follow_the_trail_of_the_initial_routes():
    request = along_a_street([1, 2, 3, 4, 5], initial_routes=[["3", "0", "4", "1", "2"]])
    assert own_result(request, "acs", q0=1, beta=0, max_iter_acs=1).routes == [[3, 0, 4, 1, 2]]


def test_p0_is_the_chance_that_the_hybrid_leaves_the_ants_solution_alone():
    settings = {"beta": 1, "rho": 0.1, "max_iter_acs": 1}
    ants = own_result(town(30), "acs", **settings)
    assert own_result(town(30), "acs-bso", p0=1, **settings).routes == ants.routes
    assert own_result(town(30), "acs-bso", p0=0, **settings).fitness > ants.fitness


@pytest.mark.parametrize(("most", "most_idle", "iterations"), [(3, 9, 3), (50, 4, 5)])
def test_ants_stop_at_max_iter_or_after_max_idem_without_gain(most, most_idle, iterations):
    result = own_result(even_trip(["a"]), "acs", max_iter_acs=most, max_idem_acs=most_idle)
    assert result.iterations == iterations


@every_method
def test_progress_shows_a_plan_and_a_cancel_keeps_it(algorithm, approach):
    request = with_solver(town(150), algorithm, approach, parameters=endless(algorithm, approach))
    ready, seen = built(request), []
    deadline = Deadline(is_cancelled=lambda: len(seen) > 2 and seen[-1].fitness > 0)
    last = search(ready.problem, ready.problem.trip.solver, deadline=deadline, watch=seen.append)
    assert last.stopped_by == "cancelled"
    assert last.fitness >= seen[-1].fitness > 0
    assert [each.fraction for each in seen] == sorted(each.fraction for each in seen)


@every_method
@pytest.mark.parametrize("end", ["minimum", "maximum"])
def test_the_time_limit_ends_a_search_with_settings_at_their_bounds(algorithm, approach, end):
    solver = {"parameters": extreme(algorithm, approach, end), "time_limit_seconds": 0.05}
    result = planned(with_solver(town(20, coverage="most"), algorithm, approach, **solver))
    assert result["solver"]["stopped_by"] == "time_limit"


@every_method
@pytest.mark.parametrize(
    ("places", "fields", "visited"),
    [
        (["a"], {}, 1),
        (["a", "b"], {"weights": {"rating": 0, "cost": 0, "duration": 0}, "days": 60}, 2),
        ([{"id": "a", "opening_hours": "closed"}], {}, 0),
        (["a"], {"legs": {("hotel", "a"): None}}, 0),
    ],
)
@pytest.mark.slow
def test_the_smallest_trips_give_sensible_plans(algorithm, approach, places, fields, visited):
    result = own_result(even_trip(places, **fields), algorithm, approach)
    assert sum(map(len, result.routes)) == visited


@pytest.mark.parametrize(
    ("algorithm", "approach", "parameters", "pointer"),
    [
        ("ga", "tsp", {}, "approach"),
        ("acs", "vrp", {"p1": 0.5}, "parameters/p1"),
        ("acs-bso", "tsp", {"p2": 0.5}, "parameters/p2"),
        ("acs-bso", "vrp", {"q0": 1.1}, "parameters/q0"),
        ("acs-bso", "vrp", {"num_ant": 2.5}, "parameters/num_ant"),
        ("acs-bso", "vrp", {"num_ant": 10**9}, "parameters/num_ant"),
        ("ga", "vrp", {"population": 10**9}, "parameters/population"),
        ("annealing", "vrp", {"cooling_rate": 1}, "parameters/cooling_rate"),
        ("annealing", "vrp", {"final_temperature": 1e6}, "parameters/final_temperature"),
        ("annealing", "vrp", {"initial_temperature": 1e-6}, "parameters/initial_temperature"),
        ("annealing", "vrp", {"final_temperature": 0}, "parameters/final_temperature"),
    ],
)
def test_a_foreign_or_excessive_setting_is_refused(algorithm, approach, parameters, pointer):
    request = with_solver(even_trip(["a"]), algorithm, approach, parameters=parameters)
    assert list(refusal(request)) == [f"/solver/{pointer}"]


@pytest.mark.usefixtures("reference_data")
def test_the_hybrid_scores_at_least_the_papers_mean_on_table_1():
    requests = [paper_cases()[f"table1-set{n}"]["request"] for n in range(1, 6)]
    results = [own_result(request, "acs-bso") for request in requests]
    assert fmean(result.fitness for result in results) >= 0.6744

from collections import Counter

import numpy as np
import pytest

from tests.support.methods import along_a_street, method_run_of, parts
from tests.support.trips import even_trip
from tripsmith.search.paper.acs import Ants
from tripsmith.search.paper.building import open_day
from tripsmith.search.paper.colony import NOWHERE, heuristic, release_ants, transition
from tripsmith.search.paper.method_run import blank

HOTEL = 3
SPINS = 3000


def three_places(**fields):
    """From the hotel their heuristic values are 1, 1/3 and 1/6."""
    places = [
        {"id": "a", "rating": 5, "cost": 0},
        {"id": "b", "rating": 4, "cost": 10},
        {"id": "c", "rating": 4.5, "cost": 20},
    ]
    legs = {("hotel", "a"): 600, ("hotel", "b"): 1200, ("hotel", "c"): 1800}
    return even_trip(places, legs=legs, **fields)


def first_choices(request, pheromone, **parameters):
    """The share of ants that leave the hotel for each place."""
    method = method_run_of(request, **parameters)
    ants = Ants(method)
    ants.pheromone[HOTEL, :3] = pheromone
    open_day(method.data, method.evaluator, ants.colony.ant, 0)
    arguments = method.data, method.evaluator, ants.colony, method.rng, 0, HOTEL, 0
    counts = Counter(transition(*arguments) for _ in range(SPINS))
    return {index: count / SPINS for index, count in counts.items()}


@pytest.mark.parametrize(
    ("weights", "values"),
    [
        ({}, [1, 1 / 3, 1 / 6]),
        ({"rating": 0, "cost": 0.5, "duration": 1}, [1, 0.5, 0.001]),
        ({"rating": 0, "cost": 0, "duration": 0}, [1, 1, 1]),
    ],
)
def test_the_heuristic_value_is_the_utility_of_a_place_and_the_ride_there(weights, values):
    problem = method_run_of(three_places(weights=weights)).search.problem
    assert heuristic(problem)[HOTEL] == pytest.approx(values)


@pytest.mark.parametrize(("beta", "place"), [(0, 2), (1, 1), (2, 0)])
def test_eq_12_exploits_the_strongest_edge_whatever_alpha_t(beta, place):
    shares = first_choices(three_places(), [0.1, 0.6, 0.9], q0=1, beta=beta, alpha_t=0)
    assert shares == {place: 1}


@pytest.mark.parametrize(
    ("parameters", "odds"),
    [
        ({"q0": 0}, [2, 4, 3]),
        ({"q0": 0, "alpha_t": 2, "beta": 2}, [4, 16, 9]),
        ({"q0": 0.5}, [2, 4 + 9, 3]),
    ],
)
def test_eq_13_explores_in_proportion_to_pheromone_and_heuristic(parameters, odds):
    shares = first_choices(three_places(), [0.1, 0.6, 0.9], **parameters)
    assert shares == pytest.approx(dict(enumerate(np.divide(odds, sum(odds)))), abs=0.025)


def test_eq_13_gives_no_chance_to_a_place_that_does_not_fit():
    shares = first_choices(three_places(budget=10), [0.1, 0.6, 0.9], q0=0)
    assert shares == pytest.approx({0: 1 / 3, 1: 2 / 3}, abs=0.025)
    assert first_choices(three_places(end_time="08:30"), 0.1) == {NOWHERE: 1}


def test_an_ant_still_moves_when_all_pheromone_is_gone():
    assert first_choices(three_places(), 0, q0=0) == {0: 1}


def trail(nodes, strength, elsewhere):
    expected = np.full((4, 4), elsewhere)
    expected[nodes[:-1], nodes[1:]] = strength
    return pytest.approx(expected)


# Three places alike, seen in 2.5 of 12 hours: (0 + 1 + 19/24 + 1 + 1 + 1) / 6.
STREET, STREET_FITNESS = along_a_street([1, 2, 3]), 115 / 144


def test_eq_14_draws_an_ants_edges_towards_its_fitness():
    method = method_run_of(STREET, q0=1, tau0=0.2, rho=0.25)
    ants, best = Ants(method), blank()
    ants.colony.ants_left = 1
    assert release_ants(method.data, method.evaluator, ants.colony, method.rng, best)
    assert parts(method, best) == [[0, 1, 2], []]
    assert ants.pheromone == trail([HOTEL, 0, 1, 2, HOTEL], 0.15 + STREET_FITNESS / 4, 0.2)


def test_local_updates_last_for_one_generation():
    ants = Ants(method_run_of(STREET, tau0=0.2))
    ants.best_of_a_generation()
    assert (ants.pheromone == 0.2).all()


@pytest.mark.parametrize(("approach", "fitness"), [("vrp", STREET_FITNESS), ("tsp", 12 / 13)])
def test_eq_15_and_16_evaporate_everywhere_and_reward_the_best_solution(approach, fitness):
    method = method_run_of(STREET, approach=approach, tau0=0.2, alpha=0.4)
    ants = Ants(method)
    ants.update_globally(method.solution_of([[2, 1, 0]]))
    assert ants.pheromone == trail([HOTEL, 2, 1, 0, HOTEL], 0.12 + 0.4 * fitness, 0.12)


@pytest.mark.parametrize(
    ("approach", "expected"), [("vrp", [[1, 3], [2, 4], [0]]), ("tsp", [[1, 3], [2, 4, 0], []])]
)
def test_an_ant_fills_day_after_day_or_makes_one_tour(approach, expected):
    method = method_run_of(along_a_street([5, 1, 3, 2, 4], 300, days=2), approach=approach, q0=1)
    assert parts(method, Ants(method).best_of_a_generation()) == expected

import random

import pytest

from tests.support.rules import Rules
from tests.support.trips import random_trip
from tripsmith.planning.build import build_problem
from tripsmith.planning.resolve import resolve_evaluation
from tripsmith.rules.checker import Checker


@pytest.mark.parametrize("seed", range(40))
def test_there_is_room_for_a_place_exactly_when_some_insertion_is_valid(seed):
    """Each day grows by a random valid insertion until it is full."""
    request, rng = random_trip(seed, places=(8, 14), days=(1, 2)), random.Random(seed)
    settled, _ = resolve_evaluation(request | {"routes": []}, lambda _: None)
    checker, rules = Checker(build_problem(settled.trip).problem), Rules(request)
    for day in range(len(rules.days)):
        route = []
        while True:
            others = [place for place in range(len(rules.places)) if place not in route]
            longer = [
                (place, [*route[:at], place, *route[at:]])
                for place in others
                for at in range(len(route) + 1)
            ]
            valid = [
                (place, grown)
                for place, grown in longer
                if rules.end_of(day, tuple(rules.places[n] for n in grown)) is not None
            ]
            assert checker.fitting(day, route, others) == set(dict(valid)), route
            if not valid:
                break
            _, route = rng.choice(valid)

import random

import pytest

import tripsmith
from tripsmith.search.plus import hybrid
from tripsmith.search.plus.population import Population


def rush_hour_trip(seed):
    rng = random.Random(seed)

    def spot(id_):
        return {"id": id_, "lat": 48 + rng.random() / 8, "lon": 16 + rng.random() / 8}

    hours = ["08:00-11:00", "10:00-13:00", "12:00-15:00", "08:00-15:00"]
    places = [
        spot(f"p{n}") | {"priority": rng.randint(1, 40), "opening_hours": rng.choice(hours)}
        for n in range(13)
    ]
    return {
        "hotel": spot("inn"),
        "places": [each | {"visit_minutes": rng.randint(15, 45)} for each in places],
        "days": 1,
        "end_time": "15:00",
        "coverage": "most",
        "late_return": "forbid",
        "travel": {"traffic": {"07:00": 1, "09:00": 2, "11:00": 1, "14:00": 1.5}},
    }


@pytest.mark.parametrize("seed", range(4))
def test_the_beam_alone_finds_the_priority_that_is_proven_the_most(seed, monkeypatch):
    request = rush_hour_trip(seed)
    priorities = {place["id"]: place["priority"] for place in request["places"]}
    proven = tripsmith.plan(request)
    monkeypatch.setattr(hybrid, "solve_exactly", lambda *_: False)
    monkeypatch.setattr(Population, "run", lambda *_: None)
    best, found = (
        sum(priorities[stop["id"]] for stop in result["days"][0]["stops"])
        for result in (proven, tripsmith.plan(request))
    )
    assert (proven["solver"]["stopped_by"], found) == ("optimal", best)

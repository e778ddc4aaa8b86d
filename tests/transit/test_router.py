import random
from datetime import timedelta

import pytest

from tests.support.feeds import MONDAY, ZONE, Feed, network_of, random_feed, seconds, spot
from tests.support.routing import router_of
from tests.support.timetables import Timetable
from tripsmith.transit.raptor import find_journeys
from tripsmith.transit.router import Reluctance

HOURS = 3600


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.slow
def test_a_naive_router_finds_the_same_earliest_arrivals(tmp_path, seed):
    rng, feeds = random.Random(seed), [random_feed(seed)]
    if seed % 4 == 0:
        feeds.append(random_feed(seed + 100, "Europe/Helsinki", prefix="x"))
    network = network_of(*[feed.write(tmp_path / f"{n}.zip") for n, feed in enumerate(feeds)])
    points = [spot(rng.uniform(0, 19), rng.random()) for _ in range(6)]
    on = MONDAY + timedelta(rng.randrange(7))
    route = router_of(network, points, on, Reluctance(0, 0))
    naive = Timetable([feed.rows for feed in feeds], on, ZONE)
    found = 0
    for _ in range(16):
        here, there = rng.sample(range(6), 2)
        depart = rng.choice([0, 8, 9, 23]) * HOURS + rng.randrange(HOURS)
        journey = route(here, there, depart, depart + 6 * HOURS)
        expected = naive.earliest_arrival(points[here], points[there], depart, depart + 6 * HOURS)
        assert (journey and journey.arrive) == expected
        found += journey is not None
    assert found


def test_the_router_runs_as_plain_python_too(tmp_path, monkeypatch):
    monkeypatch.setattr(find_journeys, "run", find_journeys.function)
    monkeypatch.setattr("tests.support.routing.load_transit", lambda: None)
    test_a_naive_router_finds_the_same_earliest_arrivals(tmp_path, seed=1)


def town(**stops):
    feed = Feed()
    for name, east_km in stops.items():
        feed.stop(name, spot(east_km))
    return feed


def rides(tmp_path, feed, here_km, there_km):
    network = network_of(feed.write(tmp_path / "feed.zip"))
    route = router_of(network, [spot(here_km), spot(there_km)], MONDAY, Reluctance())
    journey = route(0, 1, seconds("09:00"), seconds("12:00"))
    return [(network.text(network.trips["id"][r.trip]), r.board, r.alight) for r in journey.rides]


def test_an_express_that_overtakes_is_taken(tmp_path):
    feed = town(a=0, b=10)
    feed.trip([("a", "09:05"), ("b", "10:05")])
    express = feed.trip([("a", "09:10"), ("b", "09:30")])
    assert rides(tmp_path, feed, 0, 10) == [(express, 0, 1)]


@pytest.mark.parametrize(("arrival", "ride_count"), [("09:38", 1), ("09:36", 2)])
def test_a_change_must_save_over_three_minutes(tmp_path, arrival, ride_count):
    feed = town(a=0, b=5, c=10)
    feed.trip([("a", "09:05"), ("b", "09:15"), ("c", "09:40")])
    feed.trip([("b", "09:20"), ("c", arrival)], line="2")
    assert len(rides(tmp_path, feed, 0, 10)) == ride_count


def test_a_vehicle_is_boarded_and_left_where_the_walk_is_shortest(tmp_path):
    feed = town(a=0, b=0.6, c=9.5, d=10)
    trip = feed.trip([("a", "09:20"), ("b", "09:22"), ("c", "09:40"), ("d", "09:48")])
    assert rides(tmp_path, feed, 0.5, 10) == [(trip, 1, 3)]

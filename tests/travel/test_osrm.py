import json
import random
import threading
import time
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace
from urllib.parse import parse_qs, urlsplit

import numpy as np
import pytest

import tripsmith
from tests.support.osrm import ISLAND, PROGRAMS, SIDE, OsrmServer, build_map, corner
from tests.support.outcomes import built, failure, reasons, warning, warning_codes
from tests.support.stack import free_port
from tests.support.trips import plain
from tripsmith.deadline import Deadline
from tripsmith.service.jobs.road_cache import RoadCache
from tripsmith.travel import osrm_client
from tripsmith.travel.osrm import Roads

HOTEL = {"id": "hotel", **corner(5, 5)}
CORNERS = [
    {"id": f"{row}-{column}", **corner(row, column)}
    for row in range(SIDE)
    for column in range(SIDE)
]


def trip(places=CORNERS[:3], **fields):
    return plain({"hotel": HOTEL, "places": places, "days": 1, **fields})


def seconds(request, roads):
    return built(request, roads).problem.travel_seconds


@pytest.fixture(scope="module")
def maps(tmp_path_factory):
    if not PROGRAMS.is_dir():
        pytest.skip("needs OSRM's programs: run `python -m tests.support.osrm`")
    folder = tmp_path_factory.mktemp("osrm")
    return {mode: build_map(folder, mode) for mode in ("car", "foot")}


@pytest.fixture(scope="module")
def server(maps):
    with OsrmServer(maps["car"]) as running:
        yield running


@pytest.fixture
def roads(server):
    return Roads({"car": server.url})


@pytest.fixture(autouse=True)
def _no_server_has_asked_for_a_wait(monkeypatch):
    """A later test's server may get the same port."""
    monkeypatch.setattr(osrm_client, "_free_at", {})


class DictCache(dict):
    set = dict.__setitem__


@contextmanager
def faulty_server(*replies):
    """Gives each (status, body, headers) in turn and then repeats the last. None never answers."""
    paths, done = [], threading.Event()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            agent = self.headers["User-Agent"]
            paths.append(SimpleNamespace(path=self.path, user_agent=agent, at=time.monotonic()))
            if (reply := replies[min(len(paths), len(replies)) - 1]) is None:
                done.wait()
                return
            self.send_response(reply[0])
            for header in (reply[2] if len(reply) > 2 else {}).items():
                self.send_header(*header)
            self.end_headers()
            self.wfile.write(reply[1].encode())

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as httpd:
        threading.Thread(target=httpd.serve_forever, args=[0.01]).start()
        try:
            yield f"http://127.0.0.1:{httpd.server_port}", paths
        finally:
            done.set()
            httpd.shutdown()


def test_more_points_than_one_table_holds_get_the_servers_own_times(server, roads):
    made = built(trip(CORNERS), roads)
    assert len(CORNERS) > 100
    assert made.notices == []
    nodes, rng = [*CORNERS, HOTEL], random.Random(1)
    for a, b in (rng.sample(range(len(nodes)), 2) for _ in range(40)):
        by_route = server.route_seconds(nodes[a], nodes[b])
        assert made.problem.travel_seconds[a, b] == pytest.approx(by_route, abs=0.6)


def test_rows_are_origins_on_a_one_way_street(roads):
    table = seconds(trip([CORNERS[2], CORNERS[3]]), roads)
    assert table[1, 0] > 2 * table[0, 1]


def test_a_server_with_a_lower_cap_is_asked_in_smaller_blocks(maps, roads):
    with OsrmServer(maps["car"], "--max-table-size", "30") as capped:
        table = seconds(trip(CORNERS), Roads({"car": capped.url}))
    assert np.array_equal(table, seconds(trip(CORNERS), roads))


def test_a_last_block_of_one_point_is_no_error(roads):
    assert built(trip(CORNERS[:101]), roads).notices == []


def test_each_travel_mode_asks_its_own_server(maps, server, monkeypatch):
    def first_ride(mode):
        result = tripsmith.plan(trip(CORNERS[:1], travel={"mode": mode}))
        return result["days"][0]["stops"][0]["travel_seconds"], warning_codes(result)

    with OsrmServer(maps["foot"]) as paths:
        monkeypatch.setenv("TRIPSMITH_OSRM_URL", server.url)
        monkeypatch.setenv("TRIPSMITH_OSRM_FOOT_URL", paths.url + "/")
        for mode, source in (("car", server), ("foot", paths)):
            wanted = pytest.approx(source.route_seconds(HOTEL, CORNERS[0]), abs=0.6)
            assert first_ride(mode) == (wanted, [])
        assert first_ride("bicycle")[1] == ["estimated_travel_times"]


def test_a_place_on_an_island_is_unreachable_and_the_rest_are_planned(server, monkeypatch):
    monkeypatch.setenv("TRIPSMITH_OSRM_URL", server.url)
    result = tripsmith.plan(trip([*CORNERS[:3], {"id": "isle", **ISLAND}]))
    assert reasons(result) == {"isle": "unreachable"}


def test_a_must_visit_on_an_island_fails_the_plan_with_the_cause(server, monkeypatch):
    monkeypatch.setenv("TRIPSMITH_OSRM_URL", server.url)
    error = failure(trip([*CORNERS[:3], {"id": "isle", "must_visit": True, **ISLAND}]))
    assert (error.code, error.places) == ("must_visit_conflict", ["isle"])
    assert "no way to get there" in error.message
    assert error.result["summary"]["visited"] == 3


def test_points_off_the_map_are_not_snapped_into_instant_rides(roads):
    far = [{"id": "swapped", "lat": 0.001, "lon": 51.45}, {"id": "far", "lat": 43.3, "lon": 5.4}]
    made = built(trip([*far, *CORNERS[:3]]), roads)
    assert {n.code: n.ids for n in made.notices}["far_from_road"] == ["swapped", "far"]
    assert made.problem.travel_seconds[:2, 2:].min() > 8 * 3600
    assert made.problem.travel_seconds[0, 1] > 8 * 3600


def test_a_large_evaluation_asks_only_about_the_places_in_its_routes(monkeypatch):
    places = [{"id": f"p{n}", "lat": 51.45 + n / 1e4, "lon": 0.01} for n in range(200)]
    with faulty_server(SMALL_TABLE) as (url, asked):
        monkeypatch.setenv("TRIPSMITH_OSRM_URL", url)
        result = tripsmith.evaluate(trip(places, routes=[["p7"]]))
    assert (len(asked), result["days"][0]["return_seconds"], result["warnings"]) == (1, 70, [])


def test_two_points_that_snap_to_one_spot_are_still_a_ride_apart(roads):
    edge = corner(SIDE - 1, 5)
    north = [edge | {"id": f"n{n}", "lat": edge["lat"] + n / 500} for n in (1, 2)]
    assert seconds(trip(north), roads)[0, 1] > 60


def test_the_requests_matrix_comes_before_the_roads(server, roads):
    matrix = {"ids": ["hotel", "0-0"], "seconds": [[0, 7], [9, 0]]}
    table = seconds(trip(CORNERS[:2], travel={"matrix": matrix}), roads)
    assert (table[2, 0], table[0, 2]) == (7, 9)
    assert table[2, 1] == pytest.approx(server.route_seconds(HOTEL, CORNERS[1]), abs=0.6)


def test_cached_times_serve_the_same_places_in_any_order_without_the_server(maps):
    with OsrmServer(maps["car"]) as brief:
        roads = Roads({"car": brief.url}, DictCache())
        first = seconds(trip(CORNERS), roads)
    again = built(trip(CORNERS[::-1]), roads)
    assert again.notices == []
    assert np.array_equal(again.problem.travel_seconds[:-1, :-1], first[-2::-1, -2::-1])


def test_a_failing_cache_costs_only_the_saving(server):
    class Broken:
        def get(self, *_):
            raise ConnectionError

        set = get

    assert built(trip(), Roads({"car": server.url}, Broken())).notices == []


def test_a_server_that_is_down_gives_estimates_and_a_warning_without_its_address(monkeypatch):
    estimated = tripsmith.plan(trip())
    monkeypatch.setenv("TRIPSMITH_OSRM_URL", f"http://127.0.0.1:{free_port()}")
    result = tripsmith.plan(trip())
    assert result["days"] == estimated["days"]
    assert warning_codes(result) == ["roads_unavailable", "estimated_travel_times"]
    assert "127.0.0.1" not in warning(result, "roads_unavailable")["message"]


@pytest.mark.parametrize(
    ("reply", "told"),
    [
        ((500, "oops"), "status 500"),
        ((302, ""), "status 302"),
        ((200, "<html>"), "did not answer with a table"),
        ((200, '{"durations": [[0, 1], [1, 0]]}'), "did not answer with a table"),
        (None, "did not answer in time"),
    ],
)
def test_a_faulty_server_is_tried_three_times_and_then_given_up(reply, told):
    with faulty_server(reply) as (url, paths):
        patience = {"timeout_seconds": 10 if reply else 0.3, "retry_delays_seconds": (0, 0)}
        unavailable, estimated = built(trip(), Roads({"car": url}, **patience)).notices
    assert told in unavailable.message
    assert estimated.code == "estimated_travel_times"
    assert len(paths) == 3 or reply is None


def test_a_passing_fault_is_mended_by_the_retry():
    table = json.dumps({"durations": [[0, 70], [70, 0]]})
    with faulty_server((503, ""), (200, table)) as (url, _):
        made = built(trip(CORNERS[:1]), Roads({"car": url}, retry_delays_seconds=(0,)))
    assert (made.problem.travel_seconds[0, 1], made.notices) == (70, [])


def test_a_silent_server_is_not_waited_for_after_a_cancel():
    with faulty_server(None) as (url, paths):
        roads = Roads({"car": url}, timeout_seconds=600, patience_seconds=600)
        made = built(trip(), roads, deadline=Deadline(is_cancelled=lambda: bool(paths)))
    assert made.notices[0].code == "roads_unavailable"


def test_a_must_visit_is_not_refused_on_an_estimate_that_the_roads_will_replace(
    server, monkeypatch
):
    far_corner = CORNERS[-1] | {"must_visit": True, "visit_minutes": 0}
    request = trip([far_corner], start_time="08:00", end_time="08:15")
    assert server.route_seconds(HOTEL, far_corner) < 15 * 60
    with pytest.raises(tripsmith.RequestError):
        tripsmith.plan(request)
    monkeypatch.setenv("TRIPSMITH_OSRM_URL", server.url)
    assert tripsmith.plan(request)["summary"]["visited"] == 1


TWO_POINTS = np.array([[51.45, 0.0], [51.46, 0.0]])
SMALL_TABLE = (200, json.dumps({"durations": [[0, 70], [70, 0]]}))


def test_a_taxi_takes_the_car_servers_times(roads):
    taxi = trip(travel={"mode": "taxi", "walk_under_minutes": 0, "extra_minutes": 0})
    assert seconds(taxi, roads).tolist() == seconds(trip(), roads).tolist()


def small_table(roads):
    return roads.table("car", TWO_POINTS, ~np.eye(2, dtype=bool))


def test_a_table_has_the_meters_of_each_leg_and_none_where_there_is_no_way(roads):
    points = np.array([[p["lat"], p["lon"]] for p in (corner(1, 1), corner(3, 1), ISLAND)])
    table = roads.table("car", points, ~np.eye(3, dtype=bool))
    assert table.meters[0, 1] == pytest.approx(2 * 111_250 / 250, abs=3)
    assert np.isnan(table.meters[0, 2])


def test_a_key_in_the_urls_query_is_sent_with_each_request_and_the_planner_is_named():
    with faulty_server(SMALL_TABLE) as (url, asked):
        assert small_table(Roads({"car": f"{url}/osrm/?key=a%26b"})).seconds[0, 1] == 70
    sent = urlsplit(asked[0].path)
    assert sent.path == "/osrm/table/v1/driving/0.000000,51.450000;0.000000,51.460000"
    assert parse_qs(sent.query)["key"] == ["a&b"]
    assert asked[0].user_agent.startswith("Tripsmith/")


def test_the_retry_waits_for_as_long_as_the_server_asks():
    with faulty_server((429, "", {"Retry-After": "1"}), SMALL_TABLE) as (url, asked):
        assert small_table(Roads({"car": url}, retry_delays_seconds=(0,))).failure is None
    assert asked[1].at - asked[0].at >= 1


@pytest.mark.parametrize("wait", ["600", "Wed, 21 Oct 2099 07:28:00 GMT"])
def test_a_server_that_asks_for_a_long_wait_is_left_alone_by_later_trips_too(wait):
    with faulty_server((503, "", {"Retry-After": wait})) as (url, asked):
        failures = [small_table(Roads({"car": url})).failure for _ in range(2)]
    assert failures == ["answered with status 503", "asked to be left alone for a while"]
    assert len(asked) == 1


def test_requests_keep_to_the_operators_rate(monkeypatch):
    monkeypatch.setenv("TRIPSMITH_OSRM_REQUESTS_PER_SECOND", "5")
    with faulty_server(SMALL_TABLE) as (url, asked):
        monkeypatch.setenv("TRIPSMITH_OSRM_URL", url)
        started = time.monotonic()
        for _ in range(4):
            small_table(Roads.from_environment())
    assert asked[3].at - started >= 3 / 5


def test_the_rate_is_shared_with_the_services_other_processes(redis_server):
    cache = RoadCache(redis_server.connection)
    with faulty_server(SMALL_TABLE) as (url, asked):
        started = time.monotonic()
        assert cache.take_turn(urlsplit(url).netloc, 0.5)
        small_table(Roads({"car": url}, cache, requests_per_second=100))
    assert asked[0].at - started >= 0.49

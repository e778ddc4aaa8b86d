import subprocess
import sys

import pytest

import tripsmith
from tests.support.checker import check
from tests.support.outcomes import planned, visits, warning_codes
from tests.support.trips import even_trip, random_trip
from tripsmith.planning.planner import solve
from tripsmith.planning.resolve import resolve
from tripsmith.shapes import to_json


def long_trip(seconds):
    request = random_trip(3, places=(40, 40), days=(3, 3), demands=False)
    return request | {"coverage": "balanced", "solver": {"time_limit_seconds": seconds}}


def test_progress_shows_valid_plans_and_a_stop_keeps_the_best():
    request, reports = long_trip(600), []
    result = solve(
        resolve(request, lambda _: None),
        on_progress=lambda *report: reports.append(to_json(report)),
        should_stop=lambda: len(reports) == 2,
    )
    result = to_json(result)
    assert result["solver"]["stopped_by"] == "cancelled"
    assert 0 < reports[0][0]["fraction"] < reports[1][0]["fraction"] < 1
    for progress, so_far in reports:
        assert (so_far["solver"]["stopped_by"], so_far["fitness"]) == (
            None,
            progress["best_fitness"],
        )
        check(request, so_far)
    check(request, result)


def test_a_time_limit_is_used_up():
    solver = planned(long_trip(0.3))["solver"]
    assert solver["stopped_by"] == "time_limit"
    assert solver["seconds"] >= 0.28


def test_a_time_limit_that_set_up_alone_exceeds_still_gives_a_complete_plan():
    assert planned(long_trip(1e-6))["summary"]["visited"] > 0


def test_a_must_visit_may_be_added_to_an_earlier_plan_without_a_warning():
    places = ["a", "b", {"id": "new", "must_visit": True}]
    result = planned(even_trip(places, max_places_per_day=2, initial_routes=[["a", "b"]]))
    assert ("new" in visits(result), warning_codes(result)) == (True, [])


def test_catalogs_come_from_the_argument_or_else_the_environment(tmp_path, monkeypatch):
    (tmp_path / "town").mkdir()
    (tmp_path / "town" / "places.csv").write_text("id,lat,lon\ninn,48.85,2.35\ntower,48.86,2.29\n")
    request = {"catalog": "town", "hotel": "inn", "places": ["tower"], "days": 1}
    monkeypatch.delenv("TRIPSMITH_CATALOGS", raising=False)
    with pytest.raises(tripsmith.RequestError, match=r"^/catalog: "):
        tripsmith.plan(request)
    given = tripsmith.plan(request, catalogs=tmp_path)
    monkeypatch.setenv("TRIPSMITH_CATALOGS", str(tmp_path))
    assert tripsmith.plan(request)["days"] == given["days"]


def test_evaluating_loads_neither_the_compiler_nor_the_service():
    script = f"""import sys, tripsmith
tripsmith.evaluate({even_trip(["a"], routes=[["a"]])})
print(sorted({{"numba", "flask", "celery", "redis"}} & set(sys.modules)))"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "[]\n"

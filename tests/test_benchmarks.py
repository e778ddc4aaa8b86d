"""What can be checked of the benchmarks without their minutes of planning."""

import math
from collections import defaultdict
from importlib import import_module
from pathlib import Path

import pytest

from benchmarks.orienteering import hotel_cases, team_cases
from benchmarks.pace import reordering
from benchmarks.pace.reordering import fits_somewhere
from benchmarks.pace.trips import MODES, RULES, seeded_trip, with_rules
from benchmarks.paper.printed import FIGURE_CASES, printed
from benchmarks.paper.runs import HYBRID, Run, measure
from benchmarks.paper.tables import TABLES
from tests.support.outcomes import built
from tests.support.rules import Rules
from tests.support.trips import even_trip

ROOT = Path(__file__).parents[1]
EXTRAS = {"matplotlib", "pyvrp", "ortools"}


def test_every_module_imports_unless_it_needs_the_benchmark_extra():
    missing = set()
    for path in ROOT.glob("benchmarks/**/[!_]*.py"):
        try:
            import_module(".".join(path.relative_to(ROOT).with_suffix("").parts))
        except ModuleNotFoundError as error:
            missing.add(error.name)
    assert missing <= EXTRAS


@pytest.mark.usefixtures("reference_data")
def test_every_table_has_a_measured_row_beside_the_printed_and_rescored_ones():
    one_plan = [measure(Run("table1-set2", HYBRID, "selective"), seed=0)]
    pages = {name: table.markdown(defaultdict(lambda: one_plan)) for name, table in TABLES.items()}
    assert all("| `acs-bso-plus` | selective |" in page for page in pages.values())
    assert "| printed | 0.6486 | 0.6925 | 0.6748 | 0.6901 | 0.6459 | 0.6704 |" in pages["Table 1"]
    assert (
        "| rescored | 0.6544 | 0.6958 | 0.6794† | 0.6932 | 0.6493 | 0.6744† |" in pages["Table 1"]
    )


def test_figure_1_shows_the_values_that_its_authors_recorded(paper_cases):
    for case in FIGURE_CASES:
        [shown] = printed(case, HYBRID)
        assert shown["fitness"] == pytest.approx(paper_cases[case]["printed_fitness"], abs=5e-5)


@pytest.mark.usefixtures("reference_data")
def test_hotel_instances_are_never_rounded_in_the_planners_favour():
    cases = hotel_cases()
    rules, optimum = Rules(cases["100-30-2-3"][0]), cases["100-30-1-2"][1]
    scale = 86_340 / (11.6987 + 0.01)
    assert (len(cases), optimum, len(rules.hotels), len(rules.places)) == (105, 173, 4, 98)
    assert rules.leg("1", "3") == math.ceil(scale * math.dist((2.38, 18.26), (7, 21.44)))
    assert rules.days[2].end == math.floor(scale * (8.12403 + 0.01))


@pytest.mark.usefixtures("reference_data")
def test_cordeaus_closing_times_limit_the_start_of_a_visit():
    rules = Rules(team_cases("cordeau")["pr01-1"][0])
    assert rules.hours.windows("1", 0)[0][:2] == (354 * 60, 509 * 60)
    assert rules.leg("0", "1") == math.ceil(48.16 * 60)


@pytest.mark.parametrize("seed", range(len(MODES)), ids=list(MODES))
def test_every_city_is_a_request_that_takes_all_the_rules_and_has_no_stray_point(seed):
    trip = seeded_trip(seed)
    notices = built(with_rules(trip.request, trip.city, RULES)).notices
    assert {notice.code for notice in notices} - {"public_holiday"} == {"estimated_travel_times"}


def test_the_benchmarks_own_search_finds_room_that_needs_another_order():
    hours = {"a": "09:00-12:30", "b": "09:00-11:20", "c": "10:20-11:20"}
    places = [{"id": id_, "opening_hours": text} for id_, text in hours.items()]
    rules = Rules(even_trip(places, pace="moderate"))
    assert not rules.can_add("c", [("a", "b")])
    assert fits_somewhere(rules, [("a", "b")], "c")


def test_the_benchmarks_own_search_does_not_say_no_when_it_runs_out_of_steps(monkeypatch):
    rules = Rules(even_trip(["a", "b", "c"], pace="packed"))
    assert fits_somewhere(rules, [("a", "b")], "c") is True
    monkeypatch.setattr(reordering, "_MOST_STEPS", 1)
    assert fits_somewhere(rules, [("a", "b")], "c") is None

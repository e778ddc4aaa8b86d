"""A village with a summit and a hut at the end of a path, 3 km from any road."""

import json

import numpy as np
import pytest

import tripsmith
from tests.support.commands import run
from tests.support.maps import Map, point, spot
from tests.support.outcomes import visits, warning_codes
from tests.support.town import FAMOUS, TUESDAY, needs_osrm
from tripsmith.regions.adding import add_region
from tripsmith.regions.region import open_region
from tripsmith.regions.streets import Streets

pytestmark = [needs_osrm, pytest.mark.slow]

ON_FOOT = {"catalog": "alps", "hotel": "hotel-inn", "days": 1, "start_date": TUESDAY}
ON_FOOT |= {"pace": "packed", "suggest": 5, "travel": {"mode": "foot"}}


@pytest.fixture(scope="module")
def catalogs(tmp_path_factory):
    root = tmp_path_factory.mktemp("alps")
    alps = Map().grid()
    alps.way([(900, 900), (900, 4_000)], highway="path")
    alps.node(905, 4_000, natural="peak", name="Summit", ele=2_400, wikipedia="de:Gipfel")
    alps.node(905, 3_900, tourism="alpine_hut", name="Hut", ele="2350 m", wikipedia="de:Hütte")
    alps.node(5, 5, tourism="hotel", name="Inn", ele=900)
    alps.node(805, 805, name="Mill", ele=910, **FAMOUS)
    for east, grade in enumerate(("hiking", "demanding_mountain_hiking", "alpine_hiking")):
        alps.way([(900, 900), (2_000 * east - 5_000, 4_000)], highway="path", sac_scale=grade)
    for east, tags in ((900, {"interval": "00:10"}), (0, {})):
        alps.way([(east, 0), (east, -1_500)], route="ferry", foot="yes", duration="00:10", **tags)
        alps.way([(east, -1_500), (east, -1_600)], highway="path")
    add_region("alps", alps.write(root / "m.pbf"), root, modes=["foot", "car"])
    return root


def test_a_remote_summit_is_suggested_only_to_those_who_like_hiking(catalogs):
    def suggested(request):
        result = tripsmith.plan(request, catalogs=catalogs)
        return {*visits(result), *(each["id"] for each in result["skipped"])}

    assert suggested(ON_FOOT) == {"mill"}
    assert suggested(ON_FOOT | {"interests": {"hike": 2}}) == {"mill", "summit"}


def test_walkers_are_told_that_the_times_leave_out_the_climbs(catalogs):
    assert "level_ground_assumed" in warning_codes(tripsmith.plan(ON_FOOT, catalogs=catalogs))
    driven = tripsmith.plan(ON_FOOT | {"travel": {"mode": "car"}}, catalogs=catalogs)
    assert "level_ground_assumed" not in warning_codes(driven)


def test_a_driver_is_not_sent_to_a_hut_that_no_road_reaches(catalogs):
    flags = f"--catalogs {catalogs} --catalog alps --start-date {TUESDAY} --days 1 --mode car"
    result = json.loads(run(f"plan {flags} --choose-hotel --format json").stdout)
    assert (result["days"][0]["from"]["id"], result["hotel_alternatives"]) == ("hotel-inn", [])


def test_a_mountain_path_is_slow_and_a_climb_is_no_path(catalogs):
    streets = Streets(open_region(catalogs / "alps"), "foot")
    ends = np.array([point(2_000 * east - 5_000, 4_000) for east in range(3)])
    assert np.isinf(streets.gap_meters(ends)).tolist() == [False, False, True]

    legs = [walked((900, 900), (east, 4_000), catalogs) for east in (-5_000, -3_000)]
    assert [3.6 * meters / seconds for meters, seconds in legs] == pytest.approx([5, 3], abs=0.1)


@pytest.mark.parametrize(("east", "minutes"), [(900, 15), (0, 25)])
def test_a_ferry_is_waited_for(catalogs, east, minutes):
    _, seconds = walked((east, 0), (east, -1_510), catalogs)
    assert seconds / 60 == pytest.approx(minutes, abs=0.5)


def walked(start, end, catalogs):
    place = {"id": "end", "must_visit": True, "suggested": True, **spot(*end)}
    trip = {"hotel": {"id": "start", **spot(*start)}, "places": [place], "suggest": 1}
    [day] = tripsmith.plan(ON_FOOT | trip, catalogs=catalogs)["days"]
    stop = next(each for each in day["stops"] if each.get("id") == "end")
    return stop["travel_meters"], stop["travel_seconds"]

"""What people come to a town for, and who can get in."""

import gzip
from collections import Counter

import osmium
import pytest

import tripsmith
from tests.support.commands import run
from tests.support.maps import Map, spot
from tests.support.outcomes import warning_codes
from tests.support.town import FAMOUS, TUESDAY, needs_osrm, rows_of
from tripsmith.catalogs.folder import read_folder
from tripsmith.model.tags import needs_daylight
from tripsmith.regions.adding import add_region
from tripsmith.regions.osm.counts import read_counts
from tripsmith.regions.osm.hours import map_hours
from tripsmith.regions.osm.source import Around
from tripsmith.regions.region import RegionError
from tripsmith.regions.search import index_of

pytestmark = [needs_osrm, pytest.mark.slow]

JANUARY = "2028-01-11"


def famous(name, **tags):
    return {"name": name, "wikipedia": f"de:{name}", "tourism": "attraction", **tags}


def town():
    """Steps lead straight from (0, 0) to the terrace 100 m south. The ramp goes round."""
    made = Map().grid(columns=8, rows=8)
    made.way([(0, 0), (0, -100)], highway="steps")
    made.way([(300, 0), (300, -100), (0, -100)], highway="footway")
    made.node(0, -101, **famous("Terrace", wheelchair="yes"))
    made.area(110, 110, 60, **famous("Burg", historic="castle", building="yes", access="private"))
    made.area(310, 110, 80, **famous("Residenz", historic="castle", building="yes"))
    summer = "Apr-Oct 10:00-18:00"
    made.node(320, 120, tourism="museum", name="Residenzmuseum", opening_hours=summer, fee="yes")
    made.node(380, 180, tourism="museum", name="Coins", wheelchair="no", wikipedia="de:Coins")
    made.node(510, 110, **famous("Sommerhaus", tourism="museum", opening_hours=summer))
    made.area(510, 310, 80, **famous("Dom", building="cathedral", wikidata="Q5"))
    made.area(110, 310, 40, **famous("Bräuhaus", amenity="restaurant", microbrewery="yes"))
    made.node(210, 310, amenity="restaurant", name="Starred", wikipedia="de:Starred")
    made.node(210, 410, craft="winery", name="Keller")
    made.node(310, 410, **famous("Ida Schumacher", amenity="fountain", wikidata="Q7"))
    made.node(410, 410, **famous("Neptunbrunnen", amenity="fountain", wikidata="Q8"))
    made.area(595, 510, 10, **famous("Old Bridge", man_made="bridge"))
    deck = {"highway": "footway", "bridge": "yes", "wikipedia": "en:Deck"}
    made.way([(600, 505), (600, 525)], name="Upper deck", **deck)
    made.node(605, 405, railway="station", name="Dom")
    made.area(10, 610, 80, aeroway="aerodrome", iata="XYZ", name="Flugplatz")
    made.node(15, 615, aeroway="terminal")
    made.node(210, 610, **famous("Night Museum", tourism="museum", min_age=16))
    made.node(110, 610, **famous("Children's Town", tourism="museum"))
    made.area(310, 610, 80, leisure="park", name="Wiese")
    made.node(350, 650, leisure="playground")
    made.node(410, 610, tourism="theme_park", name="Seilpark")
    made.node(510, 610, tourism="viewpoint", name="Warte", opening_hours="15:00-23:00")
    made.node(350, 350, place="town", name="Neustadt", name__en="Newtown")
    return made


@pytest.fixture(scope="module")
def root(tmp_path_factory):
    root = tmp_path_factory.mktemp("visitors")
    add_region("town", town().write(root / "m.pbf"), root, modes=["foot"])
    return root


@pytest.fixture(scope="module")
def rows(root):
    return read_folder(root / "town").places


def request(**fields):
    return {"catalog": "town", "hotel": spot(0, 0), "days": 2, "start_date": TUESDAY} | fields


def offered(result):
    stops = [stop for day in result["days"] for stop in day["stops"] if stop["kind"] == "place"]
    return {each["id"]: each for each in [*stops, *result["skipped"]]}


def test_a_private_castle_is_a_short_free_stop_from_outside(rows):
    castle = rows["burg"]
    assert {"outside_only", "outdoors"} <= set(castle["tags"])
    assert (castle["visit_minutes"], castle["cost"], castle.get("opening_hours")) == (20, 0, None)


def test_a_famous_short_stop_is_worth_a_long_walk(root):
    def castle(**fields):
        places = ["seilpark", {"id": "burg", "suggested": True, **fields}]
        asked = request(days=1, hotel=spot(600, 700), places=places)
        return offered(tripsmith.plan(asked, catalogs=root))["burg"]

    assert "start" in castle()
    assert castle(priority=1)["reason"] == "not_worth_it"


def test_one_real_thing_is_one_place(rows):
    assert {"residenzmuseum", "upper-deck"}.isdisjoint(rows)
    assert {"castle", "museum", "indoors"} <= set(rows["residenz"]["tags"])
    assert rows["residenz"]["opening_hours"] == "Apr-Oct 10:00-18:00"
    assert {"coins", "old-bridge"} <= set(rows)


def test_a_fountain_does_not_borrow_an_actresses_fame_nor_a_church_length_from_its_own(rows):
    assert 10 * rows["ida-schumacher"]["popularity"] < rows["neptunbrunnen"]["popularity"]
    assert rows["sight-dom"]["visit_minutes"] <= 45


def test_a_famous_inn_is_a_sight_and_a_station_or_a_good_restaurant_is_not(root):
    found = offered(tripsmith.plan(request(suggest=50), catalogs=root))
    assert {"brauhaus", "keller"} <= set(found)
    assert {"starred", "transport-dom", "flugplatz", "night-museum"}.isdisjoint(found)


def test_a_childrens_museum_is_suggested_only_to_a_family(root):
    def names(**fields):
        found = offered(tripsmith.plan(request(suggest=50, **fields), catalogs=root))
        return {each["name"] for each in found.values()}

    assert "Children's Town" in names(travelers={"youngest_age": 6}) - names()


def test_search_finds_a_kind_and_a_name_means_the_sight_before_its_station(root, rows):
    index = index_of(read_folder(root / "town"))
    wanted = {"Beer halls": "brauhaus", "wine cellar": "keller", "train station": "transport-dom"}
    assert {query: index.search(query)[0]["id"] for query in wanted} == wanted
    assert [row["id"] for row in index.named("Dom", hotels_first=False)] == ["sight-dom"]
    assert {key: rows["flugplatz"][key] for key in ("lat", "lon")} == spot(15, 615)


def test_in_winter_a_shut_palace_is_seen_from_outside_and_a_shut_museum_is_named(root):
    asked = request(start_date=JANUARY, suggest=50)
    result = tripsmith.plan(asked, catalogs=root)
    found = offered(result)
    assert "outside_only" in found["residenz"]["tags"]
    assert found["residenz"]["cost"] == 0
    assert found["sommerhaus"]["reason"] == "closed"
    assert "start" not in found.get("seilpark", {})
    pin = {"move": [{"id": "residenz", "day": 2}]}
    pinned = tripsmith.revise(asked, result, pin, catalogs=root)
    assert "outside_only" in offered(pinned)["residenz"]["tags"]
    told = {(each["id"], each["field"]) for each in pinned["changes"]["places"]}
    assert told == {("residenz", "day"), ("residenz", "suggested")}
    named = tripsmith.revise(asked, result, {"set": {"title": "Winter"}}, catalogs=root)
    assert named["changes"]["places"] == []
    summer = tripsmith.revise(asked, result, {"set": {"start_date": TUESDAY}}, catalogs=root)
    assert "outside_only" not in offered(summer)["residenz"]["tags"]
    assert offered(summer)["residenz"]["cost"] is None
    (length,) = (each for each in summer["changes"]["places"] if each["field"] == "visit_minutes")
    assert (length["id"], length["before"]) == ("residenz", 15)


@pytest.mark.parametrize("is_added", [False, True])
@pytest.mark.parametrize(
    ("own", "twin", "is_suggested"),
    [
        ({"name": "The Residenz palace", **spot(420, 40)}, "residenz", False),
        ({"name": "Where we met", **spot(411, 412)}, "neptunbrunnen", False),
        ({"name": "Bräuhaus", "tags": ["restaurant"], **spot(150, 280)}, "brauhaus", False),
        ({"name": "Residenz", "tags": ["restaurant"], **spot(350, 150)}, "residenz", True),
        ({"name": "Residenz", **spot(4_000, 0)}, "residenz", True),
        ({"name": "Residenz - pick up the pass", **spot(420, 40)}, "residenz", True),
    ],
)
def test_a_place_that_the_traveller_describes_is_not_also_suggested(
    root, own, twin, is_suggested, is_added
):
    asked = request(suggest=50)
    if is_added:
        result = tripsmith.plan(asked, catalogs=root)
        result = tripsmith.revise(asked, result, add=[own], catalogs=root)
    else:
        result = tripsmith.plan(asked | {"places": [own]}, catalogs=root)
    assert own["name"] in offered(result)
    assert (twin in offered(result)) == is_suggested


def test_a_suggested_view_needs_daylight_whatever_its_hours(root):
    def visit(**fields):
        places = [{"id": "warte", **fields}]
        asked = request(start_date=JANUARY, start_time="17:30", places=places)
        return offered(tripsmith.plan(asked, catalogs=root))["warte"]

    assert visit(suggested=True)["reason"] == "ruled_out"
    assert "start" in visit()


def test_a_wheelchair_goes_round_the_steps_and_each_stop_says_what_is_known(root):
    asked = request(days=1, places=["terrace", "coins", "sight-dom"], travel={"mode": "foot"})
    asked |= {"routes": [["terrace", "coins", "sight-dom"]], "breaks": []}
    walked, wheeled = (
        tripsmith.evaluate(asked | {"travelers": {"wheelchair": each}}, catalogs=root)
        for each in (False, True)
    )
    meters = [offered(each)["terrace"]["travel_meters"] for each in (walked, wheeled)]
    assert meters == pytest.approx([100, 700], abs=10)
    assert [stop["wheelchair"] for stop in offered(wheeled).values()] == ["yes", "no", "unknown"]
    assert [(w["code"], w["ids"]) for w in wheeled["warnings"]] == [("cannot_enter", ["coins"])]
    assert (walked["warnings"], offered(walked)["sight-dom"]["wheelchair"]) == ([], None)


def test_away_from_a_region_steps_are_not_ruled_out():
    asked = {"hotel": spot(0, 0), "days": 1, "places": [{"id": "a", **spot(90, 0)}]}
    result = tripsmith.plan(asked | {"travelers": {"wheelchair": True}})
    assert "steps_possible" in warning_codes(result)


def test_what_they_cannot_enter_is_not_suggested_and_goes_when_they_join(root):
    asked = request(days=3, suggest=50, travelers={"youngest_age": 30})
    result = tripsmith.plan(asked, catalogs=root)
    assert {"night-museum", "coins"} <= set(offered(result))
    edit = {"set": {"travelers": {"youngest_age": 15, "wheelchair": True}}}
    revised = tripsmith.revise(asked, result, edit, catalogs=root)
    assert {"night-museum", "coins"}.isdisjoint(offered(revised))


@pytest.mark.parametrize("who", [{"travelers": {"youngest_age": 5}}, {"interests": {"family": 4}}])
def test_a_child_gets_the_playground_and_few_museums(root, who):
    found = offered(tripsmith.plan(request(days=1, **who), catalogs=root))
    assert "start" in found["wiese"]
    assert len({"coins", "sommerhaus", "residenz", "sight-dom", "keller"} & set(found)) <= 2


@pytest.fixture(scope="module")
def resort(tmp_path_factory):
    """A town with a few real sights and much that a map lists, and a lake up a path."""
    made, names = Map().grid(), {f"name__{code}": code for code in ("en", "fr", "ja")}
    for n in range(6):
        made.node(10 + 160 * n, 10, **famous(f"Gallery{n}", tourism="museum", **names))
        made.node(10 + 160 * n, 210, amenity="fountain", name=f"Brunnen{n}", wikipedia=f"de:B{n}")
        made.node(10 + 160 * n, 410, leisure="playground", name=f"Swings{n}")
        made.node(810 + n, 810, tourism="hotel", name=f"Inn{n}")
    made.node(510, 510, **famous("Therme", amenity="public_bath", **names))
    made.node(510, 610, **famous("Geysir", natural="geyser"))
    made.node(850, 850, place="village", name="Lively", wikipedia="de:Lively", **names)
    made.node(50, 750, place="village", name="Sleepy", wikipedia="de:Sleepy", **names)
    made.way([(0, 0), (0, -2_000)], highway="path")
    made.node(5, -2_000, **famous("Bergsee", natural="water", **names))
    made.node(5, -5, amenity="parking", fee="yes")
    made.way([(900, 900), (4_000, 900)], highway="residential")
    made.area(3_900, 905, 90, **famous("Tiergarten", tourism="zoo", **names))
    made.node(3_000, 905, **famous("Warte", historic="city_gate"))
    root = tmp_path_factory.mktemp("resort")
    add_region("town", made.write(root / "m.pbf"), root, modes=["foot", "car"])
    return root


def stems(result):
    return Counter(id_.rstrip("0123456789") for id_ in offered(result))


def test_days_end_early_rather_than_with_fountains_unless_those_are_asked_for(resort):
    found = stems(tripsmith.plan(request(days=4), catalogs=resort))
    assert (found["gallery"], found["therme"], found["brunnen"], found["swings"]) == (6, 1, 0, 0)
    assert found["warte"]
    fond = request(days=4, interests={"fountain": 4})
    assert stems(tripsmith.plan(fond, catalogs=resort))["brunnen"]


def test_a_child_sees_more_museums_rather_than_have_days_with_nothing(resort):
    def galleries(days):
        asked = request(travelers={"youngest_age": 7}, days=days)
        return stems(tripsmith.plan(asked, catalogs=resort))["gallery"]

    assert galleries(1) <= 1 and galleries(4) == 6


def test_a_child_is_taken_to_a_far_zoo_and_one_playground_a_day_but_no_spa(resort):
    result = tripsmith.plan(request(travelers={"youngest_age": 5}), catalogs=resort)
    assert "start" in offered(result)["tiergarten"]
    assert [stems(result)[each] for each in ("swings", "therme", "warte")] == [2, 0, 0]


def test_a_village_is_a_sight_if_people_stay_there_and_a_geyser_is_no_bath(resort):
    rows = read_folder(resort / "town").places
    assert ("lively" in rows, "sleepy" in rows) == (True, False)
    assert needs_daylight(rows["lively"]["tags"])
    assert rows["geysir"]["tags"] == ["nature", "hot_spring", "outdoors"]


def test_a_lake_up_a_path_is_a_hike_from_its_car_park_and_not_for_a_wheelchair(resort):
    lake = read_folder(resort / "town").places["bergsee"]
    assert ({key: lake[key] for key in ("lat", "lon")}, lake["visit_minutes"]) == (spot(5, -5), 110)
    for wheelchair in (False, True):
        result = tripsmith.plan(request(travelers={"wheelchair": wheelchair}), catalogs=resort)
        assert ("bergsee" in offered(result)) != wheelchair


@pytest.mark.parametrize("written", ["Tu 03:00-05:15; Jan off", "10:00-05:00; Jan off"])
def test_hours_that_cannot_be_right_are_unknown(written):
    assert map_hours(written, "10:00-17:00", is_by_day=True) == ("10:00-17:00; Jan off", True)


def country():
    made = town().grid(columns=3, rows=3, west=20_000)
    made.node(20_005, 5, name="Far Tower", **FAMOUS)
    for east in (20_050, 20_150):
        made.node(east, 50, place="village", name="Au")
    return made


@pytest.mark.parametrize(
    ("suffix", "format_", "where"),
    [
        ("osm.bz2", "", "newtown"),
        ("pbf", "pbf,pbf_compression=lz4", "{lat}, {lon}".format(**spot(350, 350))),
    ],
)
def test_a_town_is_cut_out_of_any_file(tmp_path, rows, suffix, format_, where):
    source = tmp_path / f"land.{suffix}"
    with osmium.SimpleWriter(osmium.io.File(str(source), format_)) as writer:
        osmium.apply(country().write(tmp_path / "a.pbf"), writer)
    added = add_region("cut", source, tmp_path, modes=["foot"], around=Around(where, 1))
    assert read_folder(added.region.folder).places == rows


@pytest.mark.parametrize(
    ("options", "told"),
    [
        ("--around Neustad", 'Did you mean "Neustadt"?'),
        ("--around Au", '2 places are named "Au"'),
        ("--around 16.3,48.2", "The latitude comes first"),
        ("--km 3", "needs --around"),
    ],
)
def test_a_doubtful_centre_is_not_guessed(tmp_path, options, told):
    source = country().write(tmp_path / "a.pbf")
    assert told in run(f"region add a {source} --catalogs {tmp_path} {options}").stderr


def test_counts_rank_the_sights_that_they_name(tmp_path):
    counts = tmp_path / "qrank.csv.gz"
    counts.write_bytes(gzip.compress(b"Entity,QRank\nQ7,9000000\nQ8,8000\nQ5,1000\n"))
    source = town().write(tmp_path / "a.pbf")
    run(f"region add a {source} --catalogs {tmp_path} --mode foot --popularity {counts}")
    rows = rows_of(tmp_path / "a" / "places.csv")
    first, dom = (int(rows[id_]["popularity"]) for id_ in ("neptunbrunnen", "sight-dom"))
    assert (next(iter(rows)), first / dom) == ("neptunbrunnen", pytest.approx(8, rel=0.01))


def test_counts_are_read_as_people_save_them_and_a_bad_one_is_named(tmp_path):
    path = tmp_path / "counts.csv"
    path.write_text('\ufeffQ1;5\r\nhttp://www.wikidata.org/entity/Q2,Dom,"1,200"\r\nQ3,many\r\n')
    assert read_counts(path, {"Q1", "Q2"}) == {"Q1": 5, "Q2": 1_200}
    with pytest.raises(RegionError, match='line 3, "Q3,many", must have exactly one count'):
        read_counts(path, {"Q3"})

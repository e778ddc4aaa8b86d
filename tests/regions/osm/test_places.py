"""What a map's objects become. One map holds every case, each on a block of its own."""

import pytest

import tripsmith
from tests.support.maps import Map, spot
from tests.support.outcomes import visits
from tests.support.town import FAMOUS, TUESDAY, needs_osrm, rows_of
from tripsmith.catalogs.folder import read_folder
from tripsmith.regions.adding import add_region
from tripsmith.regions.search import index_of

pytestmark = [needs_osrm, pytest.mark.slow]

LEFT_OUT = {
    "Private garden": {"leisure": "park", "access": "private"},
    "Disused museum": {"tourism": "museum", "disused": "yes"},
    "Former museum": {"disused:tourism": "museum", "tourism": "no"},
    "Shut museum": {"tourism": "museum", "opening_hours": "closed"},
    "Museum (closed)": {"tourism": "museum"},
    "Stumbling stone": {"historic": "memorial", "memorial": "stolperstein"},
    "Parish hall": {"amenity": "place_of_worship"},
    "School": {"building": "yes", "amenity": "school", "wikipedia": "de:Schule"},
    "Picture shop": {"tourism": "gallery", "shop": "art"},
    "Drinkers' pub": {"amenity": "pub"},
    "Under repair": {"tourism": "museum", "opening_hours": 'off || "renovation"'},
    "Slot machines": {"amenity": "casino", "wikipedia": "de:Automaten"},
    "Suburb": {"place": "suburb", "wikipedia": "de:Vorort"},
    "Marine reserve": {"leisure": "nature_reserve", "maritime": "yes", "wikipedia": "de:Meer"},
    "Conservation area": {"boundary": "protected_area", "protect_class": 22, "wikipedia": "en:C"},
    "Mirador": {"tourism": "viewpoint"},
    "Via ferrata Nord": {"tourism": "attraction"},
    "Club ground": {"leisure": "stadium", "wikipedia": "de:Sportplatz"},
    "Mast": {"man_made": "tower", "tower:type": "communication", "wikipedia": "de:Mast"},
}
USUAL = "Tu-Su 10:00-17:00"
HOURS = {
    "Tu-Fr 10:00-18:00": "Tu-Fr 10:00-18:00",
    "Nov-Mar off": f"{USUAL}; Nov-Mar off",
    "?": USUAL,
}
CHARGES = {
    "15 EUR": "15",
    "€12.50": "12.50",
    "4,50 €; 2 €": "4.50",
    "2 €; 4,50 €": "4.50",
    "6 EUR/child; 12 EUR/adult; 30 EUR/family": "12",
    "children 3 EUR, adults 9 EUR": "9",
    "5-10 EUR": "10",
    "11 USD; 10 EUR": "10",
    "1,200": "1200",
    "3 EUR/child": "",
    "$20": "",
    "1,200 JPY": "",
    "ask": "",
}
LIMITED = [{"min_age": 18}, {"max_age": 12}, {"female": "no"}, {"female": "only"}, {"male": "no"}]


def cases():
    town = Map().grid(columns=12, rows=12, block=200)
    for number, (name, tags) in enumerate(LEFT_OUT.items()):
        town.node(10 + 110 * number, 10, name=name, **tags)
    town.node(20, 20, tourism="museum")
    for number, hours in enumerate(HOURS):
        town.node(
            10 + 200 * number, 210, tourism="museum", name=f"Hours {number}", opening_hours=hours
        )
    for number, charge in enumerate(CHARGES):
        town.node(10 + 170 * number, 410, tourism="museum", name=f"Charge {number}", charge=charge)
    for number, tags in enumerate([*LIMITED, {"min_age": 0, "female": "yes", "male": "yes"}]):
        town.node(10 + 200 * number, 2_210, tourism="museum", name=f"Limited {number}", **tags)

    town.area(10, 610, 80, building="yes", name="Palais Blau", wikipedia="de:Palais Blau")
    town.node(50, 650, tourism="museum", name="Blaues Museum", website="www.blau.example")
    town.node(90, 610, entrance="service")
    town.node(90, 690, entrance="main")
    town.node(40, 640, tourism="artwork", name="Exhibit")
    for east in (210, 215, 220, 225):
        town.node(east, 610, tourism="artwork", name="Four Winds")
    for east in (410, 1_410):
        town.node(east, 610, amenity="cafe", name="Chain Cafe")
    town.area(610, 610, 180, tourism="zoo", name="Tiergarten")
    town.node(650, 650, tourism="attraction", name="Elephant House")

    halves = [[(10, 810), (90, 810), (90, 890)], [(90, 890), (10, 890), (10, 810)]]
    church = {"type": "multipolygon", "amenity": "place_of_worship", "wikipedia": "de:Ganz"}
    town.relation([town.way(half) for half in halves], name="Whole Church", **church)
    broken = [town.way([(810, 810), (890, 810), (890, 890)]), 999_999]
    town.relation(broken, name="Broken Church", **church | {"wikipedia": "de:Kaputt"})

    town.area(10, 1_010, 20, tourism="museum", building="yes", name="Small Museum")
    town.area(210, 1_010, 120, tourism="museum", building="yes", name="Large Museum")
    names = {f"name__{code}": code for code in ("en", "fr", "ja", "ru")}
    town.node(410, 1_010, name="Famous Gate", historic="city_gate", **FAMOUS | names)
    town.node(610, 1_010, name="Plain Gate", historic="city_gate")
    town.node(810, 1_010, name='=HYPERLINK("x")\x1b[2J', tourism="museum", website="javascript:1")
    town.node(1_010, 1_010, name="1900", amenity="restaurant", cuisine="italian;pizza")
    town.area(2_210, 0, 1_500, natural="water", name="Big Lake", wikipedia="de:See")

    town.area(10, 1_210, 180, historic="archaeological_site", name="Forum", wikipedia="de:Forum")
    town.node(50, 1_250, historic="ruins", name="Saturn's Temple", wikipedia="de:Saturn", **names)
    town.node(90, 1_290, tourism="museum", name="Antiquarium")
    town.area(410, 1_210, 180, historic="archaeological_site", name="Dig", wikipedia="de:Dig")
    town.area(810, 1_210, 180, leisure="park", name="Free Park")
    town.node(850, 1_250, amenity="fountain", name="Park Fountain")
    listed = {"boundary": "protected_area", "heritage": 1, "whc__criteria": "(i)(ii)(vi)"}
    town.area(10, 1_410, 380, name="Old Town", **listed)
    town.area(810, 1_410, 380, name="Old Forest", **listed | {"whc__criteria": "(vi)(vii)(x)"})
    sea = {"type": "boundary", "boundary": "protected_area", "wikipedia": "de:Wale"}
    town.relation([town.way([(10, 1_910), (90, 1_990)]), 999_998, 999_997], name="Whales", **sea)
    town.node(10, 2_010, man_made="tower", name="Paid Tower", fee="yes", wikipedia="de:Turm")
    town.node(410, 2_010, man_made="tower", name="Plain Tower", wikipedia="de:Wachturm")
    town.node(810, 2_010, tourism="museum", name="国立博物館", name__en="National Museum")
    town.node(10, 1_810, tourism="museum", name="Luomus", name__en="Natural History Museum")
    town.node(810, 1_810, tourism="museum", name="Dom", alt_name__de="Altes Münster")
    town.node(410, 1_810, tourism="museum", name="Villa Rosa", museum="art", fee="no")
    town.node(450, 1_250, amenity="fountain", name="Fountain over the Dig")
    town.area(1_210, 1_210, 180, historic="ruins", name="Circus", fee="yes", layer=-1, **FAMOUS)
    town.area(1_250, 1_250, 100, place="square", name="Piazza", wikipedia="it:Piazza")
    town.area(1_610, 1_210, 80, building="yes", name="Skyscraper", wikipedia="en:Skyscraper")
    town.node(1_650, 1_250, tourism="viewpoint", name="Deck", fee="yes")
    hall = {"amenity": "townhall", "building": "yes", "tourism": "attraction"}
    town.area(1_410, 1_810, 40, name="Open Hall", opening_hours="10:00-18:00", **hall)
    town.area(1_810, 1_810, 40, name="Shut Hall", **hall)
    town.node(1_410, 2_010, leisure="garden", name="Jardín Botánico", wikipedia="es:Jardín")
    town.node(1_810, 2_010, tourism="museum", name="Tended", website="https://a.example")
    town.node(2_110, 2_010, tourism="museum", name="Neglected", image="https://a.example/a.jpg")
    town.node(9_000, 9_000, name="Beyond the Map", **FAMOUS | {"wikipedia": "de:Fern"})
    return town


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    root = tmp_path_factory.mktemp("cases")
    return add_region("cases", cases().write(root / "m.pbf"), root, modes=["foot"]).region.folder


@pytest.fixture(scope="module")
def rows(folder):
    return list(rows_of(folder / "places.csv").values())


def named(rows, name):
    [row] = [row for row in rows if row["name"] == name]
    return row


def position(row):
    return {key: pytest.approx(float(row[key]), abs=2e-6) for key in ("lat", "lon")}


def test_what_is_private_disused_unnamed_or_humdrum_is_left_out(rows):
    names = {row["name"] for row in rows}
    assert names & {*LEFT_OUT, "", "Beyond the Map", "Whales"} == set()
    assert "Plain Gate" in names


def test_a_museum_and_its_building_are_one_place_at_the_main_entrance(rows):
    museum = named(rows, "Blaues Museum")
    assert spot(90, 690) == position(museum)
    assert museum["url"] == "https://www.blau.example"
    assert int(museum["popularity"]) > 2 * int(named(rows, "Large Museum")["popularity"])
    assert not {"Palais Blau", "Exhibit"} & {row["name"] for row in rows}


def test_a_sculpture_of_four_nodes_is_one_and_two_branches_of_a_chain_are_two(rows):
    names = [row["name"] for row in rows]
    assert (names.count("Four Winds"), names.count("Chain Cafe")) == (1, 2)


def test_a_zoos_houses_are_part_of_the_zoo(rows):
    assert "Elephant House" not in [row["name"] for row in rows]
    assert int(named(rows, "Tiergarten")["visit_minutes"]) >= 60


def test_what_stands_in_a_site_lends_it_its_fame_and_its_name(folder, rows):
    names = {row["name"] for row in rows}
    assert "Saturn's Temple" not in names
    assert {"Antiquarium", "Park Fountain"} <= names
    assert int(named(rows, "Forum")["popularity"]) > int(named(rows, "Dig")["popularity"])
    assert index_of(read_folder(folder)).search("saturn")[0]["name"] == "Forum"


def test_what_only_stands_over_ruins_or_has_a_ticket_of_its_own_is_a_visit_of_its_own(rows):
    assert {"Fountain over the Dig", "Piazza", "Deck"} <= {row["name"] for row in rows}


def test_a_protected_old_town_is_no_hike(rows):
    assert named(rows, "Old Town")["tags"] == "history; district; world_heritage; outdoors; lit"
    assert named(rows, "Old Forest")["tags"].startswith("nature; hike")


def test_a_tower_with_a_fee_is_climbed_by_day_and_one_without_is_looked_at(rows):
    paid, plain = (named(rows, f"{each} Tower") for each in ("Paid", "Plain"))
    assert (paid["visit_minutes"], paid["opening_hours"]) == ("45", "10:00-17:00")
    assert (plain["visit_minutes"], plain["opening_hours"]) == ("10", "")


def test_a_town_hall_that_keeps_hours_for_visitors_is_gone_into(rows):
    assert [named(rows, f"{n} Hall")["visit_minutes"] for n in ("Open", "Shut")] == ["30", "10"]


def test_a_museum_with_neither_hours_nor_a_site_ranks_lower(rows):
    tended, neglected = (int(named(rows, n)["popularity"]) for n in ("Tended", "Neglected"))
    assert tended > 1.5 * neglected


def test_a_botanical_garden_is_locked_at_night_and_a_park_is_not(rows):
    hours = [named(rows, name)["opening_hours"] for name in ("Jardín Botánico", "Free Park")]
    assert hours == ["10:00-17:00", ""]


def test_a_name_in_another_script_gets_its_id_from_the_english_one(rows):
    assert named(rows, "国立博物館")["id"] == "national-museum"


def test_tags_say_what_a_place_is_about(rows):
    assert [named(rows, name)["tags"] for name in ("Luomus", "Villa Rosa", "Free Park")] == [
        "museum; science; family; indoors",
        "museum; art; free; indoors",
        "park; nature; outdoors",
    ]


def test_relations_are_read_even_if_their_outline_has_a_gap(rows):
    assert spot(50, 850) == position(named(rows, "Whole Church"))
    assert named(rows, "Broken Church")["url"] == "https://de.wikipedia.org/wiki/Kaputt"


def test_a_lake_is_visited_at_its_shore(rows):
    assert float(named(rows, "Big Lake")["lon"]) == pytest.approx(spot(2_210, 0)["lon"], abs=1e-5)


def test_a_larger_museum_takes_longer(rows):
    small, large = (int(named(rows, f"{n} Museum")["visit_minutes"]) for n in ("Small", "Large"))
    assert 30 <= small <= 45 < 75 <= large


def test_the_best_known_comes_first(rows):
    assert rows[0]["name"] == "Famous Gate"
    assert int(rows[0]["popularity"]) > 30 * int(named(rows, "Plain Gate")["popularity"])


@pytest.mark.parametrize(("number", "kept"), list(enumerate(HOURS.values())), ids=list(HOURS))
def test_hours_that_give_no_times_become_a_museums_usual_ones(rows, number, kept):
    assert named(rows, f"Hours {number}")["opening_hours"] == kept


def test_a_charge_becomes_the_cost(rows):
    assert {text: named(rows, f"Charge {n}")["cost"] for n, text in enumerate(CHARGES)} == CHARGES


def test_a_venue_that_is_limited_by_age_or_sex_is_listed_but_never_suggested(folder, rows):
    request = {"catalog": "cases", "hotel": spot(400, 2_200), "days": 1, "start_date": TUESDAY}
    request |= {"pace": "moderate", "suggest": 100}
    result = tripsmith.plan(request, catalogs=folder.parent)
    offered = {*visits(result), *(each["id"] for each in result["skipped"])}
    ids = [named(rows, f"Limited {n}")["id"] for n in range(len(LIMITED) + 1)]
    assert offered.intersection(ids) == {ids[-1]}


def test_a_maps_text_stays_text_in_a_spreadsheet_a_terminal_and_a_link(folder, rows):
    [row] = [row for row in rows if "HYPERLINK" in row["name"]]
    assert row["name"] == ' =HYPERLINK("x") [2J'
    assert row["url"].startswith("https://www.openstreetmap.org/node/")
    assert read_folder(folder).places[row["id"]]["name"] == '=HYPERLINK("x") [2J'


def test_a_name_of_digits_gets_an_id_that_is_no_number(folder):
    place = read_folder(folder).places["food-1900"]
    assert (place["name"], place["tags"]) == ("1900", ["food", "restaurant", "italian", "pizza"])


def test_a_real_citys_best_known_sights_come_first(reference_data, tmp_path):
    source = reference_data / "regions" / "helsinki.osm.pbf"
    region = add_region("helsinki", source, tmp_path, modes=["foot"], language="en").region
    places = list(read_folder(region.folder).places.values())
    top = [place["name"] for place in places[:25]]
    assert top[0] == "Helsinki Cathedral"
    assert {"Helsinki Senate Square", "Market Square", "Ateneum"} <= set(top)
    assert region.counts["hotel"] == 39


def test_a_place_is_found_by_its_other_name_in_any_language(folder):
    [hit] = index_of(read_folder(folder)).search("Muenster")
    assert (hit["name"], hit["matched_name"]) == ("Dom", "Altes Münster")

import json
from pathlib import Path

import pytest

from tests.support.commands import run
from tests.support.files import notes, read
from tests.support.town import TUESDAY, needs_osrm, town_catalogs
from tripsmith.catalogs.record import from_record, to_record
from tripsmith.model.catalog import Catalog
from tripsmith.regions.matching import clear_match, matched

PLACES = {
    "dom": ("Lindenau Cathedral", 9_000, ["cathedral", "church"]),
    "peter": ("St. Peter", 800, ["church"]),
    "couven": ("Couven-Museum", 700, ["museum"]),
    "modern": ("Museum of Modern Art Kiasma", 600, ["museum"]),
    "muller": ("Müllerhaus", 50, ["museum"]),
    "hall": ("Old Town Hall", 500, ["town_hall"]),
    "spring": ("Elisenbrunnen", 900, ["fountain"]),
    "spring-2": ("Elisenbrunnen", 0, ["food", "restaurant"]),
    "bean": ("Beans", 0, ["food", "cafe"]),
    "bean-2": ("Beans", 0, ["food", "cafe"]),
    "odeon": ("Café Odeonsplatz", 0, ["food", "cafe"]),
    "stop": ("St. Peter", 5_000, ["station"]),
    "roth": ("Roth-Ludwig-Museum", 400, ["museum"]),
    "roth-2": ("Roth Park", 10, ["park"]),
    "savoy": ("Savoy Theatre", 90, ["theatre"]),
}
FACTS = {"lat": 50.0, "lon": 6.0, "visit_minutes": 40, "opening_hours": "10:00-17:00"}
REGION = Catalog(
    "lindenau",
    {
        k: {"id": k, "name": n, "popularity": p, "tags": t, **FACTS}
        for k, (n, p, t) in PLACES.items()
    },
    {"kamp": {"id": "kamp", "name": "Hotel Kämp", "lat": 50.0, "lon": 6.0}},
    region=Path("nowhere/lindenau"),
)


@pytest.mark.parametrize(
    ("text", "id_"),
    [
        *[(each, "dom") for each in ("The Cathedral", "Visit Lindenau cathedral (book ahead)")],
        ("Saint Peter's Church", "peter"),
        *[(each, "couven") for each in ("couvenmuseum", "Couven", "Couven Museum, Lindenau")],
        ("Kiasma", "modern"),
        ("2. Kiasma", "modern"),
        ("\N{ARTIST PALETTE} Visit Kiasma", "modern"),
        ("Muellerhaus", "muller"),
        ("Elisenbrunnen", "spring"),
        ("Lunch at Elisenbrunnen", "spring-2"),
        ("Hotel Kamp", "kamp"),
        *[(each, None) for each in ("Old Town", "Museum", "Beans", "Odeonsplatz", "Kiasmo", "")],
        *[
            (each, None)
            for each in ("Roth", "Dinner at Savoy", "Couven Park", "Foo Bar, Elisenbrunnen")
        ],
    ],
)
def test_a_name_has_one_clear_match_or_none(text, id_):
    assert (clear_match(REGION, text) or {}).get("id") == id_


def test_rows_are_found_doubted_or_not_found():
    rows = "Couven Museum,2h,\nBeans,,\nToy Museum,,\nHotel Kamp,,\nMy aunt,,50.1;6.1\n"
    own = read("Place,Duration,GPS\n" + rows, match="lindenau")
    found = from_record("mine", to_record(matched(own, REGION)))
    assert list(found.places) == ["My aunt", "couven"]
    assert list(found.hotels) == ["kamp"]
    own_fields = {"name": "Couven Museum", "visit_minutes": 120}
    assert found.places["couven"] == REGION.places["couven"] | own_fields
    assert [(each.status, [c["id"] for c in each.candidates]) for each in found.matches] == [
        ("found", ["couven"]),
        ("doubtful", ["bean", "bean-2"]),
        ("not_found", []),
        ("found", ["kamp"]),
    ]
    assert 'row 3: "Beans" may be "Beans" (bean) or "Beans" (bean-2), so was left' in notes(found)
    assert 'row 4: "Toy Museum" is not on the map of lindenau' in notes(found)


@pytest.mark.parametrize(
    ("name", "candidates"),
    [
        ("Couvn Museum", ["couven"]),
        ("Saint Peter's Church tower", ["peter", "stop"]),
        *[
            (each, [])
            for each in ("Modern Times", "Peter Pan Park", "Bean Tower", "Lunch at hotel")
        ],
    ],
)
def test_a_candidate_shares_more_than_a_word(name, candidates):
    [match] = matched(read(f"Name\n{name}", match="lindenau"), REGION).matches
    assert sorted(each["id"] for each in match.candidates) == candidates


@needs_osrm
@pytest.mark.slow
def test_the_command_plans_a_list_of_names_on_the_regions_streets(tmp_path_factory, tmp_path):
    (tmp_path / "list.csv").write_text("Name,Note\nХрам Святого Стефана,hat\nAtlantis,\n")  # noqa: RUF001
    where = f"--catalogs {town_catalogs(tmp_path_factory)} --catalog town --start-date {TUESDAY}"
    done = run(f"plan {where} --places {tmp_path}/list.csv --days 1 --choose-hotel --format json")
    plan = json.loads(done.stdout)
    [stop] = [each for each in plan["days"][0]["stops"] if each["id"]]
    assert (stop["id"], stop["note"], stop["guessed"]) == ("stephansdom", "hat", ["visit_minutes"])
    assert plan["region"] == "town"
    assert '"Atlantis" is not on the map' in done.stderr

import pytest

from tripsmith.model.catalog import Catalog
from tripsmith.regions.search import index_of

PLACES = [
    ("cafe", "Dom", 5, 0.0, ["food", "cafe"]),
    ("cathedral", "Aachener Dom", 90_000, 0.01, ["religion"]),
    ("rock", "Temppeliaukion kirkko", 800, 0.02, ["religion"]),
    ("lutheran", "Tuomiokirkko", 900, 0.03, ["religion"]),
    ("castle", "Zamek Królewski w Łodzi", 50, 0.04, ["history"]),
    ("kremlin", "Кремль", 700, 0.05, ["history"]),
    ("orsay", "Musée d'Orsay", 600, 0.06, ["Fine_Art"]),
    ("temple", "浅草寺", 500, 0.07, ["religion"]),
    ("bar", "Kämp Bar", 5, 0.08, ["food"]),
]
HOTELS = [("kamp", "Hotel Kämp", 50, 0.1, []), ("kamppi", "Kamppi Inn", 60, 0.2, [])]
HOTELS += [("a", "Scandic Park", 5, 0.3, []), ("b", "Scandic Harbour", 5, 0.4, [])]


def rows(table):
    keys = ("id", "name", "popularity", "lat", "tags")
    return {row[0]: dict(zip(keys, row, strict=True), lon=0.0) for row in table}


INDEX = index_of(Catalog("mixed", rows(PLACES), rows(HOTELS)))


def ids(*query, **options):
    return [hit["id"] for hit in INDEX.search(*query, **options)]


@pytest.mark.parametrize(
    ("query", "first"),
    [
        ("dom", "cathedral"),
        ("DOM aachen", "cathedral"),
        ("temppel", "rock"),
        ("tempeliaukion kirko", "rock"),
        ("tuomoikirkko", "lutheran"),
        ("krolewski lodzi", "castle"),
        ("кремль", "kremlin"),
        ("kreml", "kremlin"),
        ("musee orsay", "orsay"),
        ("Muse\u0301e d\u2019Orsay", "orsay"),
        ("the orsay", "orsay"),
        ("浅草", "temple"),
        ("kämp", "kamp"),
        ("t", "lutheran"),
    ],
)
def test_a_name_is_found_in_part_without_accents_or_with_a_slip(query, first):
    assert ids(query)[0] == first


@pytest.mark.parametrize("query", ["zzzzzz", "?!", ".*", "x " * 500])
def test_what_matches_nothing_finds_nothing(query):
    assert ids(query) == []


def test_a_word_is_found_inside_a_compound():
    assert ids("kirkko") == ["rock", "lutheran"]


def test_without_a_query_the_nearest_come_first_or_else_the_most_popular():
    assert ids(limit=2) == ["cathedral", "lutheran"]
    first, second = INDEX.search(near=(0.049, 0.0), limit=2)
    assert (first["id"], first["distance_meters"], second["id"]) == ("kremlin", 111, "castle")


def test_of_equal_matches_the_nearer_comes_first():
    assert [ids("scandic", near=(lat, 0.0))[0] for lat in (0.3, 0.4)] == ["a", "b"]


def test_tags_and_kind_narrow_it():
    assert ids(tags=["fine art", "cafe"]) == ["orsay", "cafe"]
    assert ids("kamp", kind="places") == ["bar"]
    assert ids("kamp", kind="hotels") == ["kamp", "kamppi"]


@pytest.mark.parametrize(
    ("text", "meant"), [("Kämp", ["kamp"]), ("scandic", ["a", "b"]), ("Scandik Park", [])]
)
def test_a_part_of_a_name_stands_for_a_hotel_only_if_there_is_no_doubt(text, meant):
    assert [row["id"] for row in INDEX.named(text, hotels_first=True)] == meant


def test_a_catalog_with_no_places_or_no_coordinates_can_be_searched():
    assert index_of(Catalog("empty", {})).search("a", near=(0.0, 0.0)) == []
    [hit] = index_of(Catalog("bare", {"1": {"id": "1", "name": "Inn"}})).search(near=(0.0, 0.0))
    assert hit == {"id": "1", "name": "Inn", "kind": "place", "guessed": []}


def test_a_query_that_is_a_tag_finds_the_places_that_have_it():
    assert ids("Religions") == ["cathedral", "lutheran", "rock", "temple"]
    assert ids("fine art") == ["orsay"]

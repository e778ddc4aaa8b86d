"""Services' replies, cut down to their shape. The places and figures are illustrative."""

import json

import pytest

from tests.support.files import GOOGLE_LEGACY as LEGACY
from tests.support.files import GOOGLE_NEW as NEW
from tests.support.files import SERVICE_FILES, collection, column, feature, notes, read, refusal
from tests.support.hours import assert_same_hours
from tripsmith.hours import read_hours

WANTED = {
    "google": {"rating": 4.5, "popularity": 1203, "tags": ["museum"], "note": "Lamps."},
    "google legacy": {"rating": 4.5, "popularity": 1203, "tags": ["museum"]},
    "google in a data frame": {"popularity": 1203, "tags": ["museum"]},
    "outscraper": {"popularity": 1203, "visit_minutes": 90, "url": "https://example.org"},
    "foursquare": {"rating": 9.1, "popularity": 1203, "tags": ["Museum"]},
    "foursquare's open places": {
        "id": "Lantern Museum",
        "tags": ["Arts > Museum", "Museum", "Arts"],
    },
    "google's python client": {"popularity": 1203},
    "foursquare 2": {"popularity": 1203, "tags": ["Museum"], "cost": None},
    "overture from duckdb": {"tags": ["art_museum", "museum"], "url": "https://example.org"},
    "wikivoyage in french": {"cost": 8, "tags": ["see"], "note": "Lamps."},
    "overture": {"tags": ["art_museum", "museum"], "url": "https://example.org"},
    "geoapify": {
        "tags": ["entertainment.museum", "wheelchair.yes", "museum", "entertainment"],
        "cost": 17,
    },
    "opentripmap": {"tags": ["cultural", "museums"], "popularity": 27},
    "serpapi": {"popularity": 1203, "cost": None},
    "yelp": {"popularity": 1203, "tags": ["Museums"], "cost": None},
    "tripadvisor": {"popularity": 1203, "tags": ["Museums"]},
    "nominatim": {"tags": ["museum"]},
    "wikidata": {"popularity": 12},
    "wikivoyage's table": {"cost": 8, "tags": ["see"], "note": "Lamps."},
    "wikivoyage's source": {"cost": 8, "url": "https://example.org", "note": "Old lamps."},
    "quickosm": {"tags": ["museum"], "rating": None},
    "overpass table": {"tags": ["museum"]},
    "osmand": {"tags": ["Sights"], "note": "Lamps.", "url": "https://example.org"},
    "organic maps": {"tags": ["museum"]},
}
WITHOUT_HOURS = {
    *("google in a data frame", "foursquare's open places", "overture", "opentripmap", "yelp"),
    *("wikidata", "organic maps", "foursquare 2", "overture from duckdb"),
}


@pytest.mark.parametrize("source", SERVICE_FILES)
def test_each_service_gives_the_place_with_what_it_knows(source):
    [place] = read(SERVICE_FILES[source]).places.values()
    assert (place["name"], place["lat"], place["lon"]) == ("Lantern Museum", 51.511, -0.121)
    assert {field: place.get(field) for field in WANTED[source]} == WANTED[source]
    if source in WITHOUT_HOURS:
        assert "opening_hours" not in place
    else:
        assert_same_hours(read_hours(place["opening_hours"]), "Su 10:00-17:00")


OTHER = NEW | {"id": "B", "displayName": {"text": "Tile Garden"}}
OTHER_LEGACY = LEGACY | {"place_id": "B", "name": "Tile Garden"}


@pytest.mark.parametrize(
    "reply",
    [
        [NEW, OTHER],
        [{"places": [NEW], "nextPageToken": "x"}, {}, {"places": [OTHER]}],
        f"{json.dumps(NEW)}\n{json.dumps(OTHER)}\n",
        {"results": [LEGACY, OTHER_LEGACY], "status": "OK"},
        [{"result": LEGACY}, {"result": OTHER_LEGACY}],
        {"A": LEGACY, "B": OTHER_LEGACY},
        {"Lantern Museum": {"lat": 1.5, "lon": 2.5}, "Tile Garden": {"lat": 1.6, "lon": 2.5}},
        {
            "name": {"0": "Lantern Museum", "1": "Tile Garden"},
            "lat": {"0": 1.5, "1": 1.6},
            "lon": {"0": 2.5, "1": 2.5},
        },
        {"days": [{"day": 1, "stops": [LEGACY]}, {"day": 2, "stops": [OTHER_LEGACY]}]},
        {"name": "London", "lat": 51.5, "lon": 0.1, "attractions": [LEGACY, OTHER_LEGACY]},
    ],
)
def test_places_are_found_however_the_replies_are_gathered(reply):
    assert column(read(reply), "name") == ["Lantern Museum", "Tile Garden"]


def test_a_grouped_place_without_a_location_is_not_passed_over():
    grouped = {"Rome": [{"name": "A", "lat": 41.8, "lon": 12.4}, {"name": "Lost"}], "Bari": []}
    assert '"Lost" has no coordinates' in notes(read({"trip": grouped}))


def test_a_place_that_two_searches_found_is_read_once():
    catalog = read({"places": [NEW, NEW | {"rating": 4.4}]})
    assert column(catalog, "rating") == [4.5]
    assert "place 2: the same as an earlier place" in notes(catalog)


def test_a_reply_that_is_an_error_is_quoted():
    reply = {"results": [], "status": "REQUEST_DENIED", "error_message": "The key is invalid."}
    assert "The key is invalid." in refusal(reply)


@pytest.mark.parametrize(
    "closed",
    [
        NEW | {"businessStatus": "CLOSED_PERMANENTLY"},
        NEW | {"businessStatus": "CLOSED_TEMPORARILY"},
        LEGACY | {"permanently_closed": True},
        {"fsq_place_id": "A", "name": "A", "lat": 1.5, "lon": 2.5, "date_closed": "2020-01-01"},
    ],
)
def test_a_place_that_has_closed_is_never_open(closed):
    catalog = read([closed])
    assert column(catalog, "opening_hours") == ["closed"]
    assert "marked as closed" in notes(catalog)


@pytest.mark.parametrize(
    "places",
    [
        [NEW, OTHER | {"types": ["hotel", "restaurant", "point_of_interest"]}],
        collection(
            feature({"name": "A", "place_id": "A", "address_line1": "A"}),
            feature({"name": "B", "place_id": "B", "categories": ["accommodation.hut", "fee"]}),
        ),
    ],
)
def test_a_hotel_is_one_whatever_else_it_lists(places):
    catalog = read(places)
    assert (list(catalog.places), list(catalog.hotels)) == (["A"], ["B"])


def test_a_score_is_not_mixed_with_counts_of_ratings():
    spot = {"latitude": 1.5, "longitude": 2.5, "popularity": 0.9}
    rows = [{"fsq_id": "A", "stats": {"total_ratings": 40}, **spot}, {"fsq_id": "B", **spot}]
    assert column(read(rows), "popularity") == [40, None]


def test_a_services_days_and_hours_may_have_become_decimals_or_text():
    periods = [{"open": {"day": 0.0, "hour": "10"}, "close": {"day": "0", "hour": 17.0}}]
    catalog = read(NEW | {"regularOpeningHours": {"periods": periods}})
    assert read_hours(*column(catalog, "opening_hours")) == "Su 10:00-17:00"


def test_foursquares_nights_run_past_midnight():
    night = {"regular": [{"day": 7, "open": "1800", "close": "+0200"}]}
    catalog = read([{"fsq_id": "A", "latitude": 1.5, "longitude": 2.5, "hours": night}])
    assert_same_hours(read_hours(*column(catalog, "opening_hours")), "Su 18:00-02:00")


def test_takeout_keeps_dropped_pins_and_names_what_it_has_lost():
    def saved(link, spot=(0, 0), **more):
        return feature({"date": "2024-01-01", "google_maps_url": link, **more}, coordinates=spot)

    catalog = read(
        collection(
            saved("http://maps.google.com/?q=38.712345,-9.131234"),
            saved("http://maps.google.com/?q=Tile+Garden"),
            saved("http://maps.google.com/?cid=1", (-9.14, 38.71), location={"name": "Cork Cafe"}),
        )
    )
    assert column(catalog, "name") == ["Dropped pin", "Cork Cafe"]
    assert column(catalog, "lat") == [38.712345, 38.71]
    assert '"Tile Garden" has no coordinates' in notes(catalog)


def test_a_site_that_is_saved_only_as_its_parts_stands_at_their_middle():
    site = [{"role": "", "rel": 9, "reltags": {"type": "site", "name": "Fort Heron"}}]
    parts = (
        feature({"@id": f"node/{n}", "@relations": site}, coordinates=(-1.0 - n, 49.0 + n))
        for n in (0, 1)
    )
    [place] = read(collection(*parts)).places.values()
    assert (place["name"], place["lat"], place["lon"]) == ("Fort Heron", 49.5, -1.5)


def test_a_map_s_unreadable_hours_are_a_note():
    catalog = read(SERVICE_FILES["overpass table"].replace("Su 10:00-17:00", "ring the bell"))
    assert 'kept in its note: Cannot read the opening hours "ring the bell"' in notes(catalog)


def test_gpx_names_the_tracks_that_it_leaves_out():
    track = "<trk><name>Ridge</name></trk></gpx>"
    assert '"Ridge"' in notes(read(SERVICE_FILES["osmand"].replace("</gpx>", track)))
    assert "only tracks or routes" in refusal(f"<gpx>{track}")

"""Files shaped like the exports that people really have. The contents are made up."""

import pytest

from tests.support.files import (
    collection,
    column,
    feature,
    kml,
    notes,
    placemark,
    read,
    refusal,
    zipped,
)
from tripsmith.files.hours import UNKNOWN_HOURS

SQUARE = [[2.0, 48.0], [2.2, 48.0], [2.2, 48.2], [2.0, 48.2], [2.0, 48.0]]


def test_a_tourism_data_set_with_half_its_durations_blank():
    catalog = read(
        "Place_Id,Place_Name,Description,Category,Price,Rating,Time_Minutes,Coordinate,Lat,Long,,\n"
        '1,Tugu,"A pillar,\nwhite",Budaya,20000,4.6,15,"{\'lat\': -7.78}",-7.78,110.36,,1\n'
        "2,Kebun,Trees,Taman,0,4.5,,\"{'lat': -7.8}\",-7.8,110.39,,2\n"
    )
    assert catalog.places["1"] == {
        "id": "1",
        "name": "Tugu",
        "lat": -7.78,
        "lon": 110.36,
        "visit_minutes": 15,
        "rating": 4.6,
        "cost": 20000,
        "tags": ["Budaya"],
        "note": "A pillar,\nwhite",
    }
    assert "visit_minutes" not in catalog.places["2"]
    assert 'not used: "Coordinate" and "[column L]"' in notes(catalog)


def test_a_my_maps_csv_with_a_point_an_area_and_a_route():
    catalog = read(
        "WKT,name,description\n"
        '"POINT (2.2945 48.8584)",Tower,Go early\n'
        '"POLYGON ((2 48, 2.2 48, 2.2 48.2, 2 48.2, 2 48))",Park,\n'
        '"LINESTRING (2 48, 2.2 48)",Walk,\n'
    )
    assert (column(catalog, "lat"), column(catalog, "lon")) == ([48.8584, 48.1], [2.2945, 2.1])
    assert 'row 3, column "WKT": an area; its centre was used' in notes(catalog)
    assert "row 4: a line, not a place, so left out" in notes(catalog)


def test_a_takeout_list_is_told_that_it_has_no_coordinates_and_what_to_add():
    link = "https://www.google.com/maps/place/Louvre/@48.8,2.3,12z/data=!4m2!3m1!1s0x47e6:0xb975"
    message = refusal(f'Title,Note,URL\n,,\nLouvre,Go early,"{link}"\n')
    assert "no coordinates" in message
    assert "--catalog REGION" in message


def test_takeouts_saved_places_leave_out_those_at_zero_zero():
    catalog = read(
        collection(
            feature({"location": {"name": "Louvre", "address": "Paris"}}),
            feature({"Comment": "No location information"}, coordinates=(0, 0)),
        )
    )
    assert list(catalog.places) == ["Louvre"]
    assert "feature 2: " in notes(catalog)


def test_overpass_features_survive_areas_missing_names_and_unreadable_tags():
    catalog = read(
        collection(
            feature({"@id": "node/1", "name": "Museum", "opening_hours": "Tu-Su 10:00-18:00"}),
            feature({"@id": "way/2", "leisure": "park", "fee": "no"}, "Polygon", [SQUARE]),
            feature({"@id": "node/3", "name:en": "Tower", "fee": "yes", "charge": "12.50 EUR"}),
            feature({"@id": "node/4", "name": "Crypt", "opening_hours": "ask Marie", "fee": "yes"}),
            feature({"@id": "node/5", "name": "Inn", "tourism": "hotel", "stars": "3"}),
            feature({"@id": "way/6", "name": "Wall"}, "LineString", SQUARE[:2]),
            feature({"@id": "node/7", "@relations": [{"role": "label", "rel": 8}]}),
        )
    )
    assert column(catalog, "name") == ["Museum", "Unnamed park (way/2)", "Tower", "Crypt", "Wall"]
    assert column(catalog, "cost") == [None, 0, 12.5, None, None]
    assert column(catalog, "opening_hours") == [
        "Tu-Su 10:00-18:00",
        None,
        None,
        UNKNOWN_HOURS,
        None,
    ]
    assert catalog.places["way/6"]["lon"] == 2.1
    assert catalog.places["way/2"]["lat"] == 48.1
    assert catalog.hotels["node/5"].keys() == {"id", "name", "lat", "lon", "tags"}
    for expected in (
        'Cannot read the opening hours "ask Marie"',
        "a fee of unknown size",
        "its middle",
        "feature 7: only",
    ):
        assert expected in notes(catalog)


def test_overpass_json_is_read_by_its_centres():
    way = {"type": "way", "id": 2, "tags": {"name": "Park"}}
    corner = {"type": "node", "id": 3, "lat": 48.0, "lon": 2.0}
    catalog = read({"elements": [way | {"center": {"lat": 48.1, "lon": 2.1}}, corner]})
    assert catalog.places == {"way/2": {"id": "way/2", "name": "Park", "lat": 48.1, "lon": 2.1}}
    assert '"out center"' in refusal({"elements": [way]})


def test_a_pin_outranks_the_table_that_it_was_made_from():
    moved = feature({"name": "Moved", "lat": 40.5, "lon": 3.5})
    unpinned = feature({"name": "Unpinned", "lat": 40.5, "lon": 3.5}, kind=None)
    catalog = read(collection(moved, feature({"name": "Added"}), unpinned))
    assert column(catalog, "lat") == [48.85, 48.85, 40.5]


def test_each_row_is_located_by_whichever_column_it_fills():
    catalog = read("name;lat;lon;GPS;URL\nA;48.1;2.3;1.5, 1.5;\nB;;;48.2, 2.3;\nC;;;;geo:48.3,2.3")
    assert column(catalog, "lat") == [48.1, 48.2, 48.3]


def test_an_id_among_the_properties_outranks_the_features_own():
    assert list(read(collection(feature({"ID": "fort"}, id=0))).places) == ["fort"]


def test_a_features_bad_value_is_named_by_its_field():
    message = notes(read(collection(feature({"name": "Fort", "Price": "dear"}))))
    assert 'places.csv, feature 1, field "Price": kept in its note' in message


def test_the_spot_for_a_horseshoe_lies_inside_it():
    ring = [[0, 40], [3, 40], [3, 43], [2, 43], [2, 41], [1, 41], [1, 43], [0, 43], [0, 40]]
    place = read(feature({"name": "U"}, "Polygon", [ring])).places["U"]
    assert not (1 < place["lon"] < 2 and place["lat"] > 41)


@pytest.mark.slow
def test_an_outline_that_crosses_itself_endlessly_still_has_a_spot():
    place = read(feature({"name": "Knot"}, "Polygon", [[[1, 42], [3, 44], [5, 41]] * 30_000]))
    assert 41 < place.places["Knot"]["lat"] < 44


@pytest.mark.parametrize(
    ("kind", "coordinates", "cause"),
    [
        ("Point", [261600, 6250000], "must be in degrees"),
        ("Point", ["east", "north"], "not a valid GeoJSON"),
        ("Polygon", [[2, 48]], "not a valid GeoJSON"),
        ("Blob", [2, 48], "not a valid GeoJSON"),
    ],
)
def test_a_bad_geometry_names_its_feature(kind, coordinates, cause):
    message = refusal(collection(feature({"name": "Fort"}, kind, coordinates)))
    assert "feature 1" in message
    assert cause in message


def test_places_of_one_name_get_ids_of_their_own_and_an_exact_repeat_is_read_once():
    catalog = read("name,lat,lon\nCafe,48.1,2.3\nCafe,48.2,2.3\nCafe,48.1,2.3\nBar,48.1,2.3")
    assert list(catalog.places) == ["Cafe", "Cafe (2)", "Bar"]
    assert "row 4: the same as an earlier place" in notes(catalog)


def test_of_two_places_with_one_id_the_first_keeps_it():
    catalog = read("id,name,lat,lon\n7,A,48,2\n7.0,B,49,2")
    assert list(catalog.places) == ["7", "B"]
    assert "row 3: its id is also an earlier row's" in notes(catalog)


DATA = (
    '<ExtendedData><Data name="Duration"><value>1h30</value></Data>'
    '<Data name="Price"><value/></Data>'
    '<SchemaData><SimpleData name="rating">4,5</SimpleData></SchemaData></ExtendedData>'
)
RING = " ".join(f"{lon},{lat},0" for lon, lat in SQUARE)
AREA = f"<Polygon><outerBoundaryIs><LinearRing><coordinates>{RING}</coordinates></LinearRing></outerBoundaryIs></Polygon>"  # noqa: E501
MY_MAP = kml(
    "<Folder><name>Sights</name>"
    + placemark("<![CDATA[Café & Bar]]>", "2.33, 48.85", DATA)
    + placemark("Park", None, AREA)
    + placemark("Walk", None, f"<LineString><coordinates>{RING}</coordinates></LineString>")
    + placemark("Shop", None, "<address>1 High Street</address>")
    + f"</Folder><Folder><name>Hotels</name>{placemark('Inn')}</Folder>"
)


@pytest.mark.parametrize(
    "content",
    [
        MY_MAP,
        "\n" + MY_MAP,
        MY_MAP.encode("utf-16"),
        MY_MAP.encode("cp1252"),
        MY_MAP.replace("UTF-8", "ISO-8859-1").encode("latin-1"),
        zipped({"images/icon.png": b"\x89PNG", "doc.kml": MY_MAP}),
    ],
    ids=["kml", "blank line", "utf-16", "cp1252", "declared", "kmz"],
)
def test_a_my_maps_export_keeps_its_folders_and_its_table(content):
    catalog = read(content)
    assert catalog.places["Café & Bar"] == {
        "id": "Café & Bar",
        "name": "Café & Bar",
        "lat": 48.85,
        "lon": 2.33,
        "visit_minutes": 90,
        "rating": 4.5,
        "tags": ["Sights"],
    }
    assert (list(catalog.places), list(catalog.hotels)) == (["Café & Bar", "Park"], ["Inn"])
    assert "placemark 3: a line" in notes(catalog)
    assert 'placemark 4: "Shop" has no coordinates' in notes(catalog)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (kml("<NetworkLink><Link><href>map.kml</href></Link></NetworkLink>"), "only a link"),
        (kml(placemark("Fort", "2,35,48,85")), "not written as lon,lat"),
        (kml(placemark("Fish & Chips")), "not well-formed XML"),
        ("<html><body/></html>", "not KML"),
        ('// Paris\n{"places": []}', "Not valid JSON at line 1"),
        ('{"type": "Topology"}', "neither GeoJSON"),
    ],
)
def test_a_file_that_holds_no_readable_places_says_why(content, cause):
    assert cause in refusal(content)


def test_an_opendocument_spreadsheet_is_told_how_to_save():
    content = zipped({"mimetype": "application/vnd.oasis.opendocument.spreadsheet"})
    assert "save it as xlsx or CSV" in refusal(content)


def test_blank_hours_get_a_note_but_not_a_hotels():
    places = "name,lat,lon,tags,hours\nFort,48.1,2.3,,\nInn,48.2,2.3,hotel,\nZoo,48,2.3,,24/7"
    [blank] = [note for note in read(places).notes if "always open" in note]
    assert blank.startswith("places.csv, row 2: ")


def test_a_hotels_file_with_no_rows_gets_a_note():
    catalog = read("name,lat,lon\nFort,48.1,2.3", hotels="name,lat,lon\n")
    assert "hotels.csv: has no hotels in it" in catalog.notes


def test_a_markdown_table_is_read_without_the_rule_under_its_header():
    catalog = read("| Name | Lat | Lon |\n|:--|---|--:|\n| Tower | 48.85 | 2.29 |\n")
    assert column(catalog, "lon") == [2.29]


def test_the_nan_that_python_writes_for_a_blank_cell_is_blank():
    place = '[{"name": "Tower", "lat": 48.85, "lon": 2.29, "rating": %s}]'
    assert column(read(place % "NaN"), "rating") == [None]
    assert "Infinity is not a JSON number" in refusal(place % "Infinity")


def test_a_web_pages_structured_data_gives_hours_rating_and_reviews():
    hours = [{"@type": "Hours", "dayOfWeek": ["Tuesday"], "opens": "09:00", "closes": "17:00"}]
    page = {"@type": "Museum", "name": "Lamp Hall", "geo": {"latitude": 1.5, "longitude": 2.5}}
    page["aggregateRating"] = {"ratingValue": "4.5", "reviewCount": "120"}
    place = read(page | {"openingHoursSpecification": hours}).places["Lamp Hall"]
    assert (place["opening_hours"], place["rating"], place["popularity"]) == (hours, 4.5, 120)

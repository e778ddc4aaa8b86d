"""Small files of places, and ways to read them. The figures are illustrative."""

import io
import json
import zipfile

import openpyxl
import pytest

from tripsmith.catalogs.loading import read_catalog
from tripsmith.files.report import FileError
from tripsmith.files.source import Hints, Source

CLEAN = """id,name,lat,lon,rating,cost,visit_minutes,opening_hours
1,Musée d'Orsay,48.86,2.3266,4.8,16,150,09:30-18:00
2,"Café de Flore, Paris",48.8541,2.3326,4.1,1250.5,45,24/7
3,Sacré-Cœur,48.8867,2.3431,4.7,0,60,"09:00-12:00,13:00-22:30"
"""
FIELDS = ["id", "name", "lat", "lon", "rating", "cost", "visit_minutes", "opening_hours"]
ROWS = [
    ["1", "Musée d'Orsay", 48.86, 2.3266, 4.8, 16, 150, "09:30-18:00"],
    ["2", "Café de Flore, Paris", 48.8541, 2.3326, 4.1, 1250.5, 45, "24/7"],
    ["3", "Sacré-Cœur", 48.8867, 2.3431, 4.7, 0, 60, "09:00-12:00,13:00-22:30"],
]
PLACES = {row[0]: dict(zip(FIELDS, row, strict=True)) for row in ROWS}


def source(content, name="places.csv"):
    if isinstance(content, dict | list):
        content = json.dumps(content)
    return Source(name, content.encode() if isinstance(content, str) else content)


def read(content, matrix=None, hotels=None, **hints):
    matrix = matrix and source(matrix, "travel_seconds.csv")
    hotels = hotels and source(hotels, "hotels.csv")
    return read_catalog("test", source(content), hotels, matrix, Hints(**hints))


def refusal(content, **options):
    with pytest.raises(FileError) as caught:
        read(content, **options)
    return str(caught.value)


def notes(catalog):
    return "\n".join(catalog.notes)


def unread(content, **options):
    """The notes on the cells that were kept as text."""
    return "\n".join(each for each in read(content, **options).notes if "kept in its note" in each)


def with_column(header, cells, decimal_mark="."):
    """Tab-separated, so that the cells need no quoting."""
    place = "48.85\t2.35".replace(".", decimal_mark)
    rows = [f"Place {number}\t{place}\t{cell}" for number, cell in enumerate(cells)]
    return "\n".join([f"name\tlat\tlon\t{header}", *rows])


def column(catalog, field):
    return [place.get(field) for place in catalog.places.values()]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


def zipped(members):
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return saved.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def kml(body):
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{body}</Document></kml>'
    )


def placemark(name, coordinates="2.35,48.85,0", extra=""):
    point = f"<Point><coordinates>\n  {coordinates}\n</coordinates></Point>" if coordinates else ""
    return f"<Placemark><name>{name}</name>{extra}{point}</Placemark>"


def feature(properties, kind="Point", coordinates=(2.35, 48.85), **members):
    geometry = kind and {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "properties": properties, "geometry": geometry, **members}


def collection(*features):
    return {"type": "FeatureCollection", "features": features}


def clean_places_as_saved():
    """The places of CLEAN in every format, by file name."""
    tables = [
        {key: place[key] for key in FIELDS if key not in ("lat", "lon")}
        for place in PLACES.values()
    ]
    pins = [(place["lon"], place["lat"]) for place in PLACES.values()]
    features, placemarks = [], ""
    for table, (lon, lat) in zip(tables, pins, strict=True):
        features.append(feature(table, coordinates=(lon, lat)))
        data = "".join(f'<Data name="{key}"><value>{table[key]}</value></Data>' for key in table)
        placemarks += placemark(
            table["name"], f"{lon},{lat}", f"<ExtendedData>{data}</ExtendedData>"
        )
    european = (
        "Paris 2027;;\r\n\r\n"
        " ID ;Place Name;LATITUDE;Long;Rating;Price;Duration;Opening Hours;;\r\n"
        "1;Musée d'Orsay;48,86;2,3266;4,8;16 €;2h30;09:30-18:00;;\r\n;;;;;;;;;\r\n"
        "2;Café de Flore, Paris;48,8541;2,3326;4,1;1.250,50 €;0:45;24/7;;\r\n"
        "3;Sacré-Cœur;48,8867;2,3431;4,7;free;1 h;09:00-12:00,13:00-22:30;;\r\n"
    )
    return {
        "marked.csv": CLEAN.encode("utf-8-sig"),
        "european.csv": european.encode("cp1252"),
        "unicode.tsv": european.replace(";", "\t").encode("utf-16"),
        "book.xlsx": workbook(Trip=[["Paris"], FIELDS, *ROWS]),
        "map.geojson": json.dumps(collection(*features)).encode(),
        "map.kml": kml(placemarks).encode(),
        "map.kmz": zipped({"doc.kml": kml(placemarks)}),
    }


_SUNDAY = [{"open": {"day": 0, "hour": 10}, "close": {"day": 0, "hour": 17}}]
_NAME, _LAT, _LON, _HOURS = "Lantern Museum", 51.511, -0.121, "Su 10:00-17:00"
_SPOT = {"latitude": _LAT, "longitude": _LON}
GOOGLE_NEW = {
    "name": "places/A",
    "id": "A",
    "displayName": {"text": _NAME, "languageCode": "en"},
    "location": _SPOT,
    "types": ["museum", "point_of_interest"],
    "rating": 4.5,
    "userRatingCount": 1203,
    "regularOpeningHours": {"openNow": True, "periods": _SUNDAY},
    "businessStatus": "OPERATIONAL",
    "priceLevel": "PRICE_LEVEL_MODERATE",
    "editorialSummary": {"text": "Lamps."},
    "reviews": [{"rating": 5}],
}
GOOGLE_LEGACY = {
    "place_id": "A",
    "name": _NAME,
    "geometry": {"location": {"lat": _LAT, "lng": _LON}, "viewport": {}},
    "types": ["museum", "establishment"],
    "rating": 4.5,
    "user_ratings_total": 1203,
    "price_level": 2,
    "opening_hours": {"open_now": True, "weekday_text": ["Sunday: 10:00 AM - 5:00 PM"]},
}


def _pinned(properties):
    return collection(feature(properties, coordinates=(_LON, _LAT)))


def _row(**cells):
    quoted = (json.dumps(cell) if isinstance(cell, dict) else str(cell) for cell in cells.values())
    return f"{','.join(cells)}\n" + ",".join('"{}"'.format(c.replace('"', '""')) for c in quoted)


SERVICE_FILES = {
    "google": GOOGLE_NEW,
    "google legacy": {"html_attributions": [], "result": GOOGLE_LEGACY, "status": "OK"},
    "google in a data frame": _row(
        name=_NAME,
        geometry=str(GOOGLE_LEGACY["geometry"]),
        opening_hours="{'open_now': True}",
        types=["museum"],
        user_ratings_total="1203.0",
    ),
    "outscraper": _row(
        name=_NAME,
        site="https://example.org",
        **_SPOT,
        reviews=1203,
        range="$$",
        working_hours={"Saturday": "Closed", "Sunday": "10AM-5PM"},
        typical_time_spent="People typically spend up to 1.5 hours here",
    ),
    "foursquare": {
        "results": [
            {
                "fsq_id": "A",
                "name": _NAME,
                "geocodes": {"main": _SPOT},
                "location": {"address": "1 Wick St"},
                "categories": [{"id": 1, "name": "Museum"}],
                "rating": 9.1,
                "price": 2,
                "stats": {"total_ratings": 1203},
                "hours": {"regular": [{"day": 7, "open": "1000", "close": "1700"}]},
            }
        ]
    },
    "foursquare's open places": _row(
        fsq_place_id="A",
        name=_NAME,
        **_SPOT,
        fsq_category_labels=["Arts > Museum"],
        geom="0101000020E6",
    ),
    "google's python client": {
        "name": "places/A",
        "display_name": {"text": _NAME},
        "location": _SPOT,
        "user_rating_count": 1203,
        "regular_opening_hours": {"periods": [{"open": {"hour": 10}, "close": {"hour": 17}}]},
    },
    "foursquare 2": {
        "response": {
            "venue": {
                "name": _NAME,
                "location": {"lat": 51.511, "lng": -0.121, "cc": "GB"},
                "categories": [{"id": "1", "name": "Museum"}],
                "ratingSignals": 1203,
                "price": {"tier": 2},
                "hours": {"status": "Open until 5 PM", "isOpen": True},
            }
        }
    },
    "overture from duckdb": _row(
        geometry="POINT (-0.121 51.511)",
        names=f"{{'primary': {_NAME}, 'common': NULL}}",
        categories="{'primary': art_museum, 'alternate': [museum]}",
        websites="[https://example.org]",
    ),
    "wikivoyage in french": (
        "* {{Voir | nom=Lantern Museum | latitude=51.511 | longitude=-0.121\n"
        "| horaire={{Horaire|7||10||17|00}} | prix={{Prix|8|€}} | description=Lamps.}}\n"
        "* {{Se loger | nom=Inn | latitude=51.5 | longitude=-0.1}}"
    ),
    "overture": _pinned(
        {
            "names": {"primary": _NAME},
            "type": "place",
            "categories": {"primary": "art_museum", "alternate": ["museum"]},
            "websites": ["https://example.org"],
        }
    ),
    "geoapify": _pinned(
        {
            "name": _NAME,
            "place_id": "A",
            "categories": ["entertainment.museum", "wheelchair.yes"],
            "datasource": {"raw": {"opening_hours": _HOURS, "charge": "17 GBP"}},
        }
    ),
    "opentripmap": {
        "xid": "W1",
        "name": _NAME,
        "rate": "3h",
        "kinds": "cultural,museums,interesting_places",
        "point": {"lon": _LON, "lat": _LAT},
    },
    "serpapi": {
        "local_results": [
            {
                "position": 1,
                "title": _NAME,
                "gps_coordinates": _SPOT,
                "reviews": 1203,
                "price": "$$",
                "hours": "Closes soon",
                "operating_hours": {"sunday": "10 AM-5 PM"},
            }
        ]
    },
    "yelp": {
        "businesses": [
            {
                "name": _NAME,
                "coordinates": _SPOT,
                "is_closed": False,
                "review_count": 1203,
                "price": "$$",
                "categories": [{"alias": "museums", "title": "Museums"}],
            }
        ]
    },
    "tripadvisor": {
        "location_id": "1",
        "name": _NAME,
        **_SPOT,
        "num_reviews": "1203",
        "subcategory": [{"name": "Museums"}],
        "hours": {"periods": [{"open": {"day": 7}}], "weekday_text": ["Sunday: 10:00 - 17:00"]},
    },
    "nominatim": [
        {
            "place_id": 1,
            "osm_type": "way",
            "osm_id": 2,
            "display_name": _NAME,
            **_SPOT,
            "type": "museum",
            "extratags": {"opening_hours": _HOURS},
        }
    ],
    "wikidata": {
        "results": {
            "bindings": [
                {
                    "itemLabel": {"type": "literal", "value": _NAME},
                    "coord": {"type": "literal", "value": f"Point({_LON} {_LAT})"},
                    "sitelinks": {"type": "literal", "value": "12"},
                }
            ]
        }
    },
    "wikivoyage's table": _row(
        article="London",
        type="see",
        title=_NAME,
        **_SPOT,
        hours="Su 10AM-5PM",
        price="£8, under 18 free",
        description="Lamps.",
    ),
    "wikivoyage's source": f"""==See==
* {{{{see | name=[[{_NAME}]] | url=https://example.org | lat={_LAT} | long={_LON}
| hours=Su 10AM-5PM | price={{{{GBP|8}}}} | content=\'\'\'Old\'\'\' lamps.<ref>A book</ref> }}}}
""",
    "quickosm": _pinned(
        {
            **{"full_id": "n1", "osm_id": "1", "osm_type": "node", "name": _NAME},
            **{"tourism": "museum", "stars": "4", "opening_hours": _HOURS},
        }
    ),
    "overpass table": "@id\t@lat\t@lon\tname\ttourism\topening_hours\n"
    f"1\t{_LAT}\t{_LON}\t{_NAME}\tmuseum\t{_HOURS}\n",
    "osmand": f"""<gpx xmlns="http://www.topografix.com/GPX/1/1" xmlns:osmand="https://osmand.net">
<wpt lat="{_LAT}" lon="{_LON}"><name>{_NAME}</name><desc>Lamps.</desc><type>Sights</type>
<link href="https://example.org"/><extensions>
<osmand:amenity_opening_hours>{_HOURS}</osmand:amenity_opening_hours></extensions></wpt></gpx>""",
    "organic maps": kml(
        placemark(
            _NAME,
            f"{_LON},{_LAT}",
            '<ExtendedData xmlns:mwm="https://omaps.app"><mwm:featureTypes>'
            "<mwm:value>tourism-museum</mwm:value></mwm:featureTypes></ExtendedData>",
        )
    ),
}
"""One museum, as each service gives it."""

ITINERARIES = {
    "days written once": """Munich!,,,,
Day,Date,Time,Activity,Location
Day 1,Tue 8 June 2027,9:30 AM,See the treasury,Residenz
,,Evening,Beer,Hofbräuhaus
Day 2,Wed 9 June 2027,10am,Science,Deutsches Museum
,,,Total,""",
    "in german": """Datum;Uhrzeit;Was
Di, 08.06.2027;9.30;Residenz
;evening;Hofbräuhaus
Mi, 09.06.2027;10 Uhr;Deutsches Museum""",
    "month first": """Name,Date
Residenz,6/8/27 9:30
Hofbräuhaus,6/8/27 evening
Deutsches Museum,6/9/27 10:00""",
    "bookings": """Place,Booked?,When
Residenz,"yes, 8 June 2027 at 9:30",
Hofbräuhaus,no,2027-06-08 evening
Deutsches Museum,9 Jun 2027 10:00,""",
    "markdown": """## Day 1 - 8 June 2027
| Time | Place |
|---|---|
| 09:30 | [Residenz](https://example.org/a) |
| Evening | **Hofbräuhaus** |

## Day 2 - June 9, 2027
| Time | Place |
|---|---|
| 10:00 | Deutsches Museum |""",
    "json": {
        "title": "Munich",
        "days": [
            {
                "date": "2027-06-08",
                "title": "Old town",
                "activities": [
                    {"time": "09:30", "place": "Residenz"},
                    {"time": "Evening", "place": "Hofbräuhaus"},
                ],
            },
            {"date": "2027-06-09", "activities": [{"time": "10:00", "place": "Deutsches Museum"}]},
        ],
    },
}
"""One trip, as people keep it."""

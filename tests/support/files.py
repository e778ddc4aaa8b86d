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

import gzip
import random
import struct
from collections import Counter

import pytest

from tests.support.files import (
    CLEAN,
    FIELDS,
    ROWS,
    kml,
    placemark,
    read,
    refusal,
    unzipped,
    workbook,
    zipped,
)
from tripsmith.files.limits import MAX_FILE_BYTES, MAX_ROWS
from tripsmith.files.report import FileError

BOOK = workbook(Trip=[FIELDS, *ROWS])
DEEP = 100_000


def book_with_sheet(xml):
    return zipped(unzipped(BOOK) | {"xl/worksheets/sheet1.xml": xml})


def understated():
    """A KMZ whose directory says that its large member is small."""
    data = bytearray(zipped({"doc.kml": b" " * (2 * MAX_FILE_BYTES)}))
    struct.pack_into("<I", data, data.rindex(b"PK\x01\x02") + 24, 100)
    return bytes(data)


def wide_sheet():
    rows = "".join(f'<row r="{n}"><c r="XFD{n}"><v>1</v></c></row>' for n in range(1, 1000))
    space = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    return book_with_sheet(f'<worksheet xmlns="{space}"><sheetData>{rows}</sheetData></worksheet>')


def long_hours():
    return "lat,lon,opening_hours\n" + "".join(f"1,2,{n}{'x' * 1500}\n" for n in range(1000))


REFUSED = {
    "oversized": (lambda: b"x" * (MAX_FILE_BYTES + 1), "limit of 16 MB"),
    "many rows": (lambda: "lat,lon\n" + "1,2\n" * (MAX_ROWS + 1), "limit of 10,000"),
    "many columns": (lambda: "lat,lon" + ",x" * 3000, "more columns than the limit"),
    "long cell": (lambda: "name,lat,lon\n" + "a" * 5_000_000, "row 2 has a cell longer"),
    "different keys": (lambda: dict.fromkeys(range(60_000), 1), "more different JSON keys"),
    "many hours": (long_hours, "more opening hours than the limit"),
    "many keys": (
        lambda: [dict.fromkeys(["name", *range(3000)], 1)],
        "more columns than the limit",
    ),
    "many objects": (lambda: "[" + "{}," * 300_000, "more JSON objects"),
    "many values": (lambda: '["a"' + ",1" * 2_000_001 + "]", "more JSON values"),
    "many strings": (lambda: [{"tags": ["a"] * 1000}] * 601, "more JSON strings"),
    "many names, unparsed": (lambda: "[" + '"a",' * 30_000, "more rows than the limit"),
    "many elements": (lambda: kml("<a/>" * 600_000), "more XML elements"),
    "deep json": (lambda: '{"features":' + "[" * DEEP + "]" * DEEP + "}", "32"),
    "deep kml": (lambda: kml("<Folder>" * DEEP + "</Folder>" * DEEP), "nested deeper"),
    "deep wkt": (lambda: "name;WKT\nA;" + "GEOMETRYCOLLECTION(" * DEEP, "nested deeper"),
    "deep sheet": (lambda: book_with_sheet("<a>" * DEEP + "</a>" * DEEP), "nested deeper"),
    "wide sheet": (wide_sheet, "more cells than the limit"),
    "entities": (lambda: '<!DOCTYPE kml [<!ENTITY a "aa">]><kml>&a;</kml>', "XML entities"),
    "kmz that swells": (lambda: zipped({"doc.kml": b" " * (MAX_FILE_BYTES + 1)}), "once unpacked"),
    "kmz that understates": (understated, "damaged"),
    "zip in a zip": (lambda: zipped({"a.kmz": zipped({"doc.kml": kml("")})}), "not xlsx or KMZ"),
    "many members": (lambda: zipped({f"{n}.kml": "" for n in range(2001)}), "more files"),
    "half a workbook": (lambda: BOOK[:2000], "damaged"),
    "a word document": (lambda: zipped({"[Content_Types].xml": "<Types/>"}), "as an xlsx"),
    "gzip": (lambda: gzip.compress(CLEAN.encode()), "unpack it first"),
    "xls": (lambda: b"\xd0\xcf\x11\xe0" + bytes(500), "old .xls"),
    "binary": (lambda: bytes(range(256)) * 10, "is not text"),
}


@pytest.mark.parametrize("kind", REFUSED)
def test_a_file_past_a_limit_or_of_another_kind_is_refused_by_name(kind):
    make, cause = REFUSED[kind]
    assert cause in refusal(make())


SAMPLES = [
    CLEAN.encode(),
    b'WKT;name;Duration;Price\n"POLYGON ((2 48, 3 48, 3 49, 2 48))";Park;1h30;Rp 15.000',
    kml(placemark("Fort")).encode(),
    b'{"type":"Feature","id":"node/1","properties":{"name":"A","tourism":"zoo","fee":"no"},'
    b'"geometry":{"type":"Polygon","coordinates":[[[2,48],[3,48],[3,49],[2,48]]]}}',
    zipped({"doc.kml": kml(placemark("Fort"))}),
]
SCRAPS = [b"", b'"', b",", b"\n", b"-", b"e999", b"nan", b"[]", b"null", b"\xff", b"\0", b"0", b" "]


def test_a_damaged_file_gives_sound_places_or_a_message():
    rng = random.Random(0)
    for sample in SAMPLES:
        assert read(sample).places
        outcomes = Counter()
        for _ in range(80):
            start = rng.randrange(len(sample))
            damaged = sample[:start] + rng.choice(SCRAPS) + sample[start + rng.randrange(4) :]
            try:
                places = read(damaged).places.values()
            except FileError as error:
                assert str(error).startswith("places.csv")
                outcomes["refused"] += 1
            else:
                assert all(abs(each["lat"]) <= 90 and abs(each["lon"]) <= 180 for each in places)
                outcomes["read"] += bool(places)
        assert min(outcomes["read"], outcomes["refused"]) >= 3, (sample, outcomes)

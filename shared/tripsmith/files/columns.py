"""Which place field a column holds, and in which unit, whatever its header's spelling."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from functools import lru_cache

from tripsmith.files.currencies import Currency, currency_of
from tripsmith.files.durations import UNIT_MINUTES
from tripsmith.files.limits import MAX_VALUE_CHARACTERS
from tripsmith.files.report import listing, quote
from tripsmith.files.table import Cell, Table, is_placeholder, plain_or_empty
from tripsmith.model.week import WEEKDAYS

# Headers without case, accents, spaces or punctuation. Where a file has two, the earlier one wins.
HEADERS = {
    "id": "id placeid hotelid poiid osmid identifier code",
    "name": "name placename hotelname title place attraction attractionname sight poi poiname "
    "locationname sitename venue nom nombre nome naam nama namatempat nazwa nazev titel titre "
    "titulo sehenswurdigkeit название 名称 名前 nameplace site spot activity hotel",
    "lat": "lat latitude latitud latitudine breite breitengrad lintang широта 纬度 緯度 y",
    "lon": "lon longitude lng long longitud longitudine lange langengrad bujur долгота 经度 経度 x",
    "point": "wkt geometry geom thegeom coordinates coordinate coords latlon latlng latlong "
    "latitudelongitude lonlat lnglat longlat longitudelatitude gps gpscoordinates coordonnees "
    "coordenadas koordinaten koordinat position location",
    "link": "url googlemapsurl googlemapslink googlemaps mapsurl mapslink maplink link",
    "visit_minutes": "visit visitduration visittime visitlength duration timeneeded timespent "
    "timetospend timerequired estimatedtime stay dwelltime dauer duree duracion durata duracao "
    "durasi durationvisit lengthvisit lengthstay howlong minutes mins time",
    "opening_hours": "openinghours openhours openingtimes businesshours workinghours "
    "operatinghours hoursofoperation visitinghours offnungszeiten oeffnungszeiten horaires horario "
    "horarios orari hours",
    "opens": "opens open opensat opentime openingtime opening openfrom jambuka",
    "closes": "closes close closesat closetime closingtime closing openuntil jamtutup",
    "rating": "rating googlerating averagerating avgrating reviewrating stars score bewertung "
    "valoracion",
    "cost": "cost price ticketprice entryfee entrancefee entryprice admission admissionfee charge "
    "fee preis eintritt prix precio prezzo preco prijs cena harga tarif цена entrycost ticketcost "
    "adultprice",
    "priority": "priority importance",
    "must_visit": "mustvisit mustsee mustdo must",
    "day": "day",
    "at": "at bookedat bookingtime",
    "tags": "tags category categories type kind folder layer",
    **{weekday: f"{weekday} {weekday[:3]}" for weekday in WEEKDAYS},
}
FIELDS = {
    header: (field, rank)
    for field, headers in HEADERS.items()
    for rank, header in enumerate(headers.split())
}
LOCATION_FIELDS = ("lat", "lon", "point", "link")
SHAPE_HEADERS = ("wkt", "geometry", "geom", "thegeom")
BRACKETS = re.compile(r"[(\[].*?[)\]]")
# Words that leave a header's meaning as it is.
FILLER = re.compile(
    r"\b(in|of|the|deg|degrees|dd|est|estimated|approx|suggested|recommended"
    r"|per (person|adult)|pp|out of \d+)\b"
)
# Words that give a column's numbers another size or sign than they show, and what to write.
RESCALING = {
    "visit_minutes": (r"days?|nights?|(?<!h )mm ss", "lengths in minutes or hours"),
    "cost": (r"k|000s?|thousands?|ribu|millions?|juta|cents?|pence", "whole amounts"),
    "lat": (r"s|south", "southern latitudes with a minus sign"),
    "lon": (r"w|west", "western longitudes with a minus sign"),
}
NOT_RESCALING = re.compile(r"\b(n s|e w|north south|east west|d m s|(per|column) \w+)\b")
DAY_GROUPS = {"weekday": WEEKDAYS[:5], "weekend": WEEKDAYS[5:]}


@dataclass(frozen=True)
class Column:
    """`unit_minutes` and `currency` are what the header says of its cells, if anything."""

    header: str
    field: str
    rank: int = 0
    unit_minutes: float | None = None
    currency: Currency | None = None


def header_words(header: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header[:MAX_VALUE_CHARACTERS])
    letters = unicodedata.normalize("NFKD", spaced.casefold())
    return re.findall(r"[^\W_]+|[$€£¥₹₩₫฿]", re.sub("[\u0300-\u036f]", "", letters))


@lru_cache(maxsize=1024)
def recognise(header: str) -> Column | None:
    words = header_words(header)
    unit = next((UNIT_MINUTES[word] for word in words if word in UNIT_MINUTES), None)
    currency = next(filter(None, map(currency_of, words)), None)
    outside = header_words(BRACKETS.sub(" ", header))
    bare = FILLER.sub("", " ".join(outside)).split()
    attempts = [
        (words, None),
        (outside, None),
        (bare, None),
        # "min price" is not a price in minutes, so a unit only comes off the field that it fits.
        ([word for word in bare if word not in UNIT_MINUTES], "visit_minutes"),
        ([word for word in bare if not currency_of(word)], "cost"),
    ]
    for attempt, only in attempts:
        key = "".join(attempt)
        field, rank = FIELDS.get(key, ("", 0))
        if field and only in (None, field):
            return Column(header, field, rank, unit, currency)
        if glued := re.fullmatch(r"(visit|duration|time)(min|mins|minutes|hours|seconds)", key):
            return Column(header, *FIELDS[glued[1]], UNIT_MINUTES[glued[2]])
    return None


def known_field_count(cells: Iterable[Cell]) -> int:
    columns = [recognise(cell[:MAX_VALUE_CHARACTERS]) for cell in cells if isinstance(cell, str)]
    return len({column.field for column in columns if column})


def map_columns(table: Table) -> dict[str, Column]:
    """The column for each field. Notes say how headers were taken and which are not used."""
    filled = {header for row in table.rows for header in row.cells}
    known = [recognise(header[:MAX_VALUE_CHARACTERS]) for header in table.columns]
    columns: dict[str, Column] = {}
    for found in sorted(filter(None, known), key=lambda each: each.rank):
        if found.header in filled and (column := _by_content(found, table)):
            _claim(columns, column, table)
    for header in filter(filled.__contains__, table.columns):
        for weekday in _days_of(header):
            columns.setdefault(weekday, Column(header, weekday))
    _drop_spare_locations(columns, table)
    _refuse_rescaling(columns, table)
    _drop_spare_hours(columns)
    _note_mapping(table, columns, filled)
    return columns


def _by_content(column: Column, table: Table) -> Column | None:
    """Headers such as Hours, Time and Location mean two things, and their cells tell which."""
    key = "".join(header_words(column.header))
    if key not in ("hours", "time", "location", "position", "fee"):
        return column
    cells = [cell for cell in table.values(column.header) if not is_placeholder(cell)]
    texts = [plain_or_empty(cell) for cell in cells]
    if key == "hours":
        is_length = all(re.fullmatch(r"\d([.,]\d+|:\d\d)? ?[a-z]*", text) for text in texts)
        return Column(column.header, "visit_minutes", len(FIELDS), 60) if is_length else column
    if key == "time":
        is_clock = any(
            re.search(r"(?<![\d:])(0?[6-9]|[12]\d)[:h]\d\d|\d ?[ap]\.?m", text) for text in texts
        )
        return None if is_clock else column
    if key == "fee":
        return None if "yes" in texts else column
    if any(re.search(r"\d[.,]\d+\D+\d+[.,]\d", text) for text in texts):
        return column
    return Column(column.header, "name", len(FIELDS)) if key == "location" else None


def _days_of(header: str) -> tuple[str, ...]:
    """The weekdays that share a column such as Mon-Fri, Sat & Sun or Weekends."""
    words = [word for word in header_words(header) if word not in ("opening", "hours")]
    if len(words) == 1:
        return DAY_GROUPS.get(words[0].removesuffix("s"), ())
    days = [FIELDS.get(word, ("", 0))[0] for word in words if word not in ("to", "and")]
    if not set(days) <= set(WEEKDAYS):
        return ()
    if len(days) == 2 and re.search(r"[-\u2013]|\bto\b", header, re.IGNORECASE):
        first, last = map(WEEKDAYS.index, days)
        return (WEEKDAYS * 2)[first : first + (last - first) % 7 + 1]
    return tuple(days)


def _refuse_rescaling(columns: dict[str, Column], table: Table) -> None:
    for field, (words, advice) in RESCALING.items():
        header = columns[field].header if field in columns else ""
        text = NOT_RESCALING.sub("", " ".join(header_words(header)))
        if unit := re.search(rf"\b({words})\b", text):
            raise table.report.refusal(
                f"the column {quote(header)} is headed {quote(unit[0])}, which is not applied to "
                f"its numbers; write {advice}, and take that out of the header"
            )


def _claim(columns: dict[str, Column], column: Column, table: Table) -> None:
    first = columns.setdefault(column.field, column)
    if first is column or first.rank != column.rank:
        return
    if any(row.cells.get(first.header) != row.cells.get(column.header) for row in table.rows):
        raise table.report.refusal(
            f"the columns {quote(first.header)} and {quote(column.header)} both give "
            f"{column.field}, and they differ; remove or rename one"
        )


def location_sources(columns: dict[str, Column]) -> list[tuple[str, ...]]:
    """The fields that can locate a row, best first. A map's own shape outranks its table."""
    sources = [("lat", "lon"), ("point",), ("link",)]
    point = columns.get("point")
    if point and "".join(header_words(point.header)) in SHAPE_HEADERS:
        sources[:2] = reversed(sources[:2])
    return [fields for fields in sources if columns.keys() & fields]


def _drop_spare_locations(columns: dict[str, Column], table: Table) -> None:
    """Those that no row needs, and half a pair beside a whole point."""
    rows = table.rows
    for fields in location_sources(columns):
        headers = {columns[field].header for field in fields if field in columns}
        if rows and (len(headers) == len(fields) or "point" not in columns):
            rows = [row for row in rows if not headers <= row.cells.keys()]
        else:
            for field in fields:
                columns.pop(field, None)


def _drop_spare_hours(columns: dict[str, Column]) -> None:
    spare = []
    if "opening_hours" in columns:
        spare += ["opens", "closes", *WEEKDAYS]
    elif any(weekday in columns for weekday in WEEKDAYS):
        spare += ["opens", "closes"]
    if "opens" in columns and "closes" not in columns:
        columns["opening_hours"] = Column(columns.pop("opens").header, "opening_hours")
    for field in spare:
        columns.pop(field, None)


def _note_mapping(table: Table, columns: dict[str, Column], filled: set[str]) -> None:
    renamed = [
        f"{quote(column.header)} as {field}"
        for field, column in columns.items()
        if "_".join(header_words(column.header)) != field and field not in ("point", "link")
    ]
    if renamed:
        table.report.note(f"read {listing(renamed, most=len(renamed))}")
    used = {column.header for column in columns.values()}
    unused = [header for header in table.columns if header in filled - used]
    if unused:
        missing = [field for field in HEADERS if field not in columns and field not in WEEKDAYS]
        named = [quote(header) + _suggestion(header, missing) for header in unused[:20]]
        table.report.note(f"not used: {listing(named + unused[20:], most=19)}")


def _suggestion(header: str, fields: list[str]) -> str:
    close = get_close_matches("_".join(header_words(header)), fields, n=1, cutoff=0.8)
    return f" (if it is {close[0]}, name it so)" if close and not recognise(header) else ""

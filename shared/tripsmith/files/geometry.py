"""Where a place is: from degrees, a pair, a map link, WKT or a GeoJSON geometry."""

import re
from urllib.parse import unquote, unquote_plus

import numpy as np

from tripsmith.files.limits import MAX_NESTING, MAX_VALUE_CHARACTERS
from tripsmith.files.numbers import PLAIN_DECIMAL, finite, small_number
from tripsmith.files.report import CellError, Note, quote
from tripsmith.files.table import Cell, as_plain, as_text, embedded_json, is_number

LatLon = tuple[float, float]

LIMITS = {"lat": 90, "lon": 180}
HEMISPHERES = {"lat": "ns", "lon": "ew"}
DECIMAL = r"[-+]?\d{1,3}(?:\.\d+)?"
PART = r"\d{1,3}(?:[.,]\d+)?"
SEXAGESIMAL = re.compile(
    rf"(?P<before>[nsew-])? ?(?P<degrees>{PART}) ?(?:[°o]|deg)?"
    rf"(?: ?(?<!\d)(?P<minutes>{PART}) ?['\u2032]?"
    rf"(?: ?(?<!\d)(?P<seconds>{PART}) ?(?:\"|\u201d|['\u2032]{{2}}))?)? ?(?P<after>[nsew])?"
)
WKT = re.compile(r"(?:SRID=4326;)?\s*((?:MULTI|POINT|LINE|POLYGON|GEOMETRY).*)", re.I | re.S)
# As Socrata's portals write a location.
PAIR_AFTER_ADDRESS = re.compile(r"\w (\(-?\d+\.\d+, -?\d+\.\d+\))$")
# A link's "@lat,lon" is only the middle of the view, so it is not among these.
PINS = (
    re.compile(rf"!3d({DECIMAL})!4d({DECIMAL})"),
    re.compile(
        r"(?:/search/|/place/|[?&](?:q|query|daddr|destination|coordinate)=|^geo:"
        rf"|apple\.com/\S{{0,200}}[?&]ll=)({DECIMAL}),[+ ]?({DECIMAL})(?![\w.])"
    ),
    re.compile(rf"[?&]mlat=({DECIMAL})&mlon=({DECIMAL})"),
)
ASKED = re.compile(r"(?:[?&](?:q|query)=|/maps/(?:place|search)/)(?!data=)([^/&?#]+)")


class NotAPlaceError(CellError):
    """The geometry is a route or a border."""


def degrees(cell: Cell, axis: str) -> float:
    if (isinstance(cell, str) and PLAIN_DECIMAL.fullmatch(cell)) or is_number(cell):
        return _within_range(float(cell) if isinstance(cell, str) else finite(cell), axis)
    text = as_plain(cell)
    is_sexagesimal = re.search(r"[°o]|deg|^[nsew] ?\d|[\d ][nsew]$", text)
    if is_sexagesimal and (match := SEXAGESIMAL.fullmatch(text)):
        return _within_range(_sexagesimal(match, axis), axis)
    if re.fullmatch(r"-?\d{1,3}([.,]\d{3}){2,}", text):
        raise CellError(
            f"{quote(cell)} has lost its decimal mark, as happens when a spreadsheet takes it for "
            "a thousands separator; import the column as text"
        )
    if re.fullmatch(r"-?\d+\.\d+, ?-?\d+\.\d+", text):
        raise CellError(f"{quote(cell)} is both lat and lon; call its column coordinates")
    return _within_range(small_number(cell), axis)


def point_of(
    cell: Cell, note: Note, lon_first: bool = False, takes_lines: bool = False
) -> LatLon | None:
    """One cell that holds the whole location."""
    match embedded_json(cell):  # The second is ArcGIS's.
        case {"type": "Point", "coordinates": [float(x), float(y)]} | {"x": x, "y": y}:
            lon = degrees(x, "lon")
            return degrees(y, "lat"), lon
        case {"type": kind} as geometry if "lat" not in geometry:
            return _centre(geometry, f"is not a valid GeoJSON {quote(kind)}", note, takes_lines)
        case dict(named):
            return _named_pair(str(named).lower())
    text = ", ".join(map(as_text, cell)) if isinstance(cell, list) else as_text(cell)
    if wkt := WKT.fullmatch(text):
        # GEOS reads collections by recursion, which a deep enough nest would overflow.
        if text.upper().count("COLLECTION") > MAX_NESTING:
            raise CellError(f"is nested deeper than the limit of {MAX_NESTING}")
        return _centre(
            wkt[1], f"{quote(text)} is not WKT such as POINT (lon lat)", note, takes_lines
        )
    if "://" in text or text.startswith("geo:"):
        return pin_of(text, note)
    if after_address := PAIR_AFTER_ADDRESS.search(text[-MAX_VALUE_CHARACTERS:]):
        text = after_address[1]
    text = as_plain(text)
    return _named_pair(text) if "lat" in text else _pair(text, lon_first, note)


def pin_of(link: Cell, note: Note) -> LatLon | None:
    text = unquote(as_text(link))
    for pattern in PINS:
        if pin := pattern.search(text):
            note("the coordinates were taken from the link")
            return degrees(pin[1], "lat"), degrees(pin[2], "lon")
    return None


def name_in(link: Cell) -> str:
    """What a map's link asks for."""
    asked = ASKED.search(link) if isinstance(link, str) and "map" in link else None
    name = as_text(unquote_plus(asked[1]))[:MAX_VALUE_CHARACTERS] if asked else ""
    return name if not asked or re.search(r"[^\W\d]{2}", name) else "Dropped pin"


def _sexagesimal(match: re.Match[str], axis: str) -> float:
    side = match["after"] or match["before"] or ""
    if side not in ("-", *HEMISPHERES[axis], "") or (match["after"] and match["before"]):
        raise CellError(f"{quote(match[0])} is not a {axis}; are lat and lon swapped?")
    whole, minutes, seconds = (
        small_number(part or 0) for part in match.group("degrees", "minutes", "seconds")
    )
    if max(minutes, seconds) >= 60:
        raise CellError(f"{quote(match[0])} has more than 59 minutes or seconds")
    value = round(whole + minutes / 60 + seconds / 3600, 9)
    return -value if side in ("-", "s", "w") else value


def _within_range(value: float, axis: str) -> float:
    if abs(value) <= LIMITS[axis]:
        return value
    cause = "are lat and lon swapped?" if abs(value) <= 180 else "it must be in degrees (WGS 84)"
    raise CellError(
        f"{axis} {value:.10g} is not between -{LIMITS[axis]} and {LIMITS[axis]}; {cause}"
    )


def _named_pair(text: str) -> LatLon:
    lat = re.search(rf"\blat(?:itude)?\W+?({DECIMAL})(?!\d)", text)
    lon = re.search(rf"\b(?:lng|lon|long|longitude)\W+?({DECIMAL})(?!\d)", text)
    if not (lat and lon):
        raise _not_a_point(text)
    return degrees(lat[1], "lat"), degrees(lon[1], "lon")


def _pair(text: str, lon_first: bool, note: Note) -> LatLon:
    inner = text.strip("()[] ")
    for separator in (r" ?; ?", r"(?<=[ns]),? ", r", ", r" ?, ?", r" "):
        halves = re.split(separator, inner)
        if len(halves) == 2:
            note(f"pairs were read as {'lon, lat' if lon_first else 'lat, lon'}")
            lat, lon = reversed(halves) if lon_first else halves
            return degrees(lat, "lat"), degrees(lon, "lon")
    raise _not_a_point(text)


def _not_a_point(text: str) -> CellError:
    return CellError(f"{quote(text)} is not a location; write lat, lon such as 48.8584, 2.2945")


@np.errstate(all="ignore")
def _centre(given: Cell, fault: str, note: Note, takes_lines: bool) -> LatLon | None:
    """Of WKT or GeoJSON."""
    import shapely.geometry  # Slow to load, and most locations are points.

    try:
        is_wkt = isinstance(given, str)
        geometry = shapely.from_wkt(given) if is_wkt else shapely.geometry.shape(given)
    except Exception:  # shapely lets through whatever malformed coordinates happen to raise.
        raise CellError(fault) from None
    corners = shapely.get_coordinates(geometry)
    if not len(corners):
        return None
    for lon, lat in (corners.min(axis=0), corners.max(axis=0)):
        degrees(float(lon), "lon"), degrees(float(lat), "lat")
    parts = shapely.get_parts(shapely.get_parts(geometry))
    parts = parts[~shapely.is_empty(parts)]
    dimensions = shapely.get_dimensions(parts)
    # A pin beside an outline marks the entrance or the label, and is the better spot.
    if (dimensions == 0).any():
        if len(parts) > 1:
            note("has several shapes; its first point was used")
        lon, lat = shapely.get_coordinates(parts[dimensions == 0])[0]
        return float(lat), float(lon)
    if not (dimensions == 2).any():
        if not takes_lines:
            raise NotAPlaceError("a line, not a place, so left out")
        note("a line; its middle was used")
        middle = parts[np.argmax(shapely.length(parts))].interpolate(0.5, normalized=True)
        return round(middle.y, 7), round(middle.x, 7)
    note("an area; its centre was used")
    area = parts[np.argmax(shapely.area(parts))]
    centre = area.centroid
    # Asking whether the outline is valid first could take minutes, if it crosses itself often.
    if not shapely.contains_xy(area, centre.x, centre.y):
        centre = area.point_on_surface()
    return round(centre.y, 7), round(centre.x, 7)

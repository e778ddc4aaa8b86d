"""KML placemarks, as Google My Maps, Google Earth and Organic Maps save them."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

import shapely

from tripsmith.files.limits import MAX_ROWS, MAX_SHAPES, TOO_MANY_ROWS
from tripsmith.files.markup import plain_text, with_attributes
from tripsmith.files.moments import names_a_day
from tripsmith.files.report import Position, Report
from tripsmith.files.table import SECTION, Cell, Row, Table, Unreadable
from tripsmith.files.values import main_kinds

LINES = ("LineString", "LinearRing", "Track")
ONLY_A_LINK = (
    "holds only a link to a map; export it again without "
    '"Keep data up to date with network link KML"'
)


def read_kml(roots: list[Element], report: Report) -> Table:
    """Several documents come from a KMZ that has one for each list of bookmarks."""
    placemarks = [each for root in roots for each in _placemarks(root, folder=None)]
    if len(placemarks) > MAX_ROWS:
        raise report.refusal(TOO_MANY_ROWS)
    if len(roots) == 1 and roots[0].find(".//NetworkLink") is not None:
        if not placemarks:
            raise report.refusal(ONLY_A_LINK)
        report.note("its links to other maps were not followed")
    rows = [
        Row(Position("placemark", number), _cells(placemark, folder))
        for number, (placemark, folder) in enumerate(placemarks, 1)
    ]
    return Table.of_rows(report, rows)


def _placemarks(element: Element, folder: str | None) -> Iterator[tuple[Element, str | None]]:
    if element.tag == "Placemark":
        yield element, folder
        return
    if element.tag == "Folder":
        folder = _text(element.find("name"))
    for child in element:
        yield from _placemarks(child, folder)


def _text(element: Element | None) -> str | None:
    return None if element is None else "".join(element.itertext())


def _cells(placemark: Element, folder: str | None) -> dict[str, Cell]:
    cells: dict[str, Cell] = {SECTION if folder and names_a_day(folder) else "folder": folder}
    for data in placemark.iterfind("ExtendedData/Data"):
        cells[data.get("name") or _text(data.find("displayName")) or ""] = _text(data.find("value"))
    for data in placemark.iterfind("ExtendedData/SchemaData/SimpleData"):
        cells[data.get("name", "")] = _text(data)
    own = {tag: _text(placemark.find(tag)) for tag in ("name", "description", "address")}
    own = with_attributes(own)
    own["description"] = plain_text(own.get("description") or "").strip()
    # Organic Maps and its kin have OpenStreetMap's key and value, as in "tourism-museum".
    if kinds := placemark.findall("ExtendedData/featureTypes/value"):
        cells["category"] = main_kinds([(kind.text or "").split("-")[:2][-1] for kind in kinds])
    own["geometry"] = _geometry(placemark)
    # The placemark's own name and pin are what the map shows, whatever its table once said.
    others = {key: cell for key, cell in cells.items() if not own.get(key.strip().lower())}
    return {key: cell for key, cell in own.items() if cell} | others


def _geometry(placemark: Element) -> Cell:
    if len(placemark.findall(".//coordinates")) > MAX_SHAPES:
        return Unreadable(f"has more shapes than the limit of {MAX_SHAPES:,}")
    try:
        shapes: list[shapely.Geometry] = [
            shapely.Point(*_corners(point)) for point in placemark.iter("Point")
        ]
        shapes += [shapely.Polygon(_corners(ring)) for ring in placemark.iter("outerBoundaryIs")]
    except (ValueError, TypeError, shapely.errors.ShapelyError):
        return Unreadable("its coordinates are not written as lon,lat with decimal points")
    if shapes:
        return shapely.GeometryCollection(shapes)
    is_line = any(element.tag in LINES for element in placemark.iter())
    return shapely.LineString([(0, 0), (0, 0)]) if is_line else None


def _corners(shape: Element) -> list[tuple[float, float]]:
    text = ",".join(part.strip() for part in (shape.findtext(".//coordinates") or "").split(","))
    corners = []
    for corner in text.split():
        lon, lat, *altitude = map(float, corner.split(","))
        if len(altitude) > 1 or not abs(lon) + abs(lat) < 1e12:
            raise ValueError(corner)
        corners.append((lon, lat))
    return corners

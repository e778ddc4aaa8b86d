"""KML placemarks, as Google My Maps, Google Earth and Organic Maps save them."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from tripsmith.files.markup import plain_text, with_attributes
from tripsmith.files.moments import names_a_day
from tripsmith.files.report import Report
from tripsmith.files.table import SECTION, Cell, Cells, Table, Unreadable, numbered

LINES = ("LineString", "LinearRing", "Track")
ONLY_A_LINK = (
    "holds only a link to a map; export it again without "
    '"Keep data up to date with network link KML"'
)


def read_kml(roots: list[Element], report: Report) -> Table:
    """Several documents come from a KMZ that has one for each list of bookmarks."""
    placemarks = (cells for root in roots for cells in _placemarks(root, {}, _repeats(root)))
    table = Table.of_rows(report, numbered("placemark", placemarks))
    if len(roots) == 1 and roots[0].find(".//NetworkLink") is not None:
        if not table.rows:
            raise report.refusal(ONLY_A_LINK)
        report.note("its links to other maps were not followed")
    return table


def _repeats(root: Element) -> set[Element]:
    """My Maps saves directions as a line with its layer's name, and a pin for each stop again."""
    stops: set[Element] = set()
    for folder in root.iter("Folder"):
        line, *pins = folder.findall("Placemark") or [folder]
        if line.find("LineString") is not None and _name(line) == _name(folder):
            stops.update(pins)
    pinned = {_spot(each) for each in root.iter("Placemark") if stops and each not in stops}
    return {stop for stop in stops if _spot(stop) in pinned}


def _spot(placemark: Element) -> str:
    """To about a hundred metres."""
    return re.sub(r"(\.\d{3})\d+|,0$", r"\1", _text(placemark.find("Point/coordinates")).strip())


def _placemarks(element: Element, above: Cells, repeats: set[Element]) -> Iterator[Cells]:
    if element.tag == "Placemark":
        if element not in repeats:
            yield _cells(element, dict(above))
        return
    if element.tag == "Folder" and (name := _name(element)):
        above = above | {SECTION if names_a_day(name) else "folder": name}
    for child in element:
        yield from _placemarks(child, above, repeats)


def _name(element: Element) -> str:
    return _text(element.find("name"))


def _text(element: Element | None) -> str:
    return "" if element is None else "".join(element.itertext())


def _cells(placemark: Element, cells: Cells) -> Cells:
    for data in placemark.iter("Data"):
        cells[data.get("name") or _text(data.find("displayName"))] = _text(data.find("value"))
    cells |= {data.get("name", ""): _text(data) for data in placemark.iter("SimpleData")}
    # Organic Maps and its kin have OpenStreetMap's key and value, as in "tourism-museum".
    for kinds in placemark.iter("featureTypes"):
        cells["category"] = [_text(kind).split("-")[:2][-1] for kind in kinds]
    own = with_attributes({tag: _text(placemark.find(tag)) for tag in ("name", "description")})
    own["description"] = plain_text(own.get("description", "")).strip()
    own["geometry"] = _geometry(placemark)
    # The placemark's own name and pin are what the map shows, whatever its table once said.
    others = {key: cell for key, cell in cells.items() if not own.get(key.strip().lower())}
    return {key: cell for key, cell in own.items() if cell} | others


def _geometry(placemark: Element) -> Cell:
    """As GeoJSON. A pin beside an outline marks the entrance, and is the better spot."""
    try:
        for point in placemark.iter("Point"):
            [corner] = _corners(point)
            return {"type": "Point", "coordinates": corner}
        if rings := [[_corners(ring)] for ring in placemark.iter("outerBoundaryIs")]:
            return {"type": "MultiPolygon", "coordinates": rings}
    except ValueError:
        return Unreadable("its coordinates are not written as lon,lat with decimal points")
    is_line = any(element.tag in LINES for element in placemark.iter())
    return {"type": "LineString", "coordinates": [[0, 0], [0, 0]]} if is_line else None


def _corners(shape: Element) -> list[list[float]]:
    text = re.sub(" ?, ?", ",", " ".join(_text(next(shape.iter("coordinates"), None)).split()))
    corners = [list(map(float, corner.split(","))) for corner in text.split()]
    if not all(2 <= len(corner) <= 3 for corner in corners):
        raise ValueError(text)
    return [corner[:2] for corner in corners]

"""GPX waypoints, as GPS devices, OsmAnd and Organic Maps save them."""

from xml.etree.ElementTree import Element

from tripsmith.files.markup import plain_text
from tripsmith.files.report import Position, Report, quote
from tripsmith.files.table import Cells, Table, numbered


def read_gpx(root: Element, report: Report) -> Table:
    """A route's named points are places too, if there are no waypoints."""
    waypoints = root.findall("wpt")
    named = root.findall("rte/rtept[name]")
    lines = root.findall("trk") + (root.findall("rte") if waypoints or not named else [])
    if not (waypoints or named):
        raise report.refusal("has no waypoints in it" + ", only tracks or routes" * bool(lines))
    for number, line in enumerate(lines, 1):
        name = f" ({quote(line.findtext('name'))})" if line.findtext("name") else ""
        report.left_out(f"a line, not a place, so left out{name}", Position("track", number))
    return Table.of_rows(report, numbered("waypoint", map(_cells, waypoints or named)))


def _cells(waypoint: Element) -> Cells:
    """Its time is when it was saved."""
    parts = (*waypoint.iterfind("extensions//*"), *waypoint)
    cells = {part.tag: part.get("href") or plain_text(part.text or "") for part in parts}
    return cells | {"time": None, "lat": waypoint.get("lat"), "lon": waypoint.get("lon")}

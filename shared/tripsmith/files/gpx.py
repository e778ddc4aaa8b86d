"""GPX waypoints, as GPS devices, OsmAnd and Organic Maps save them."""

from xml.etree.ElementTree import Element

from tripsmith.files.limits import MAX_ROWS, TOO_MANY_ROWS
from tripsmith.files.markup import plain_text
from tripsmith.files.report import Position, Report, quote
from tripsmith.files.table import Cell, Row, Table


def read_gpx(root: Element, report: Report) -> Table:
    """A route's named points are places too, if there are no waypoints."""
    waypoints = root.findall("wpt")
    named = [point for point in root.iterfind("rte/rtept") if point.findtext("name")]
    lines = root.findall("trk") + (root.findall("rte") if waypoints or not named else [])
    if not (waypoints := waypoints or named):
        raise report.refusal(
            "has no waypoints in it" + (", only tracks or routes" if lines else "")
        )
    if len(waypoints) > MAX_ROWS:
        raise report.refusal(TOO_MANY_ROWS)
    for number, line in enumerate(lines, 1):
        name = f" ({quote(line.findtext('name'))})" if line.findtext("name") else ""
        report.left_out(f"a line, not a place, so left out{name}", Position("track", number))
    rows = [Row(Position("waypoint", n), _cells(each)) for n, each in enumerate(waypoints, 1)]
    return Table.of_rows(report, rows, is_export=True)


def _cells(waypoint: Element) -> dict[str, Cell]:
    link = waypoint.find("link")
    return {
        "name": waypoint.findtext("name"),
        "lat": waypoint.get("lat"),
        "lon": waypoint.get("lon"),
        "type": waypoint.findtext("type"),
        "opening_hours": _osmand_hours(waypoint),
        "description": plain_text(waypoint.findtext("desc") or waypoint.findtext("cmt") or ""),
        "website": waypoint.findtext("url") if link is None else link.get("href"),
    }


def _osmand_hours(waypoint: Element) -> str | None:
    tags = ("extensions/amenity_opening_hours", "extensions/osm_tag_opening_hours")
    return next(filter(None, map(waypoint.findtext, tags)), None)

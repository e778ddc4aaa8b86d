"""OpenStreetMap's data, as Overpass, QuickOSM and OSMnx save it."""

import re
from statistics import fmean
from typing import Any

from tripsmith.files.report import Position, Report
from tripsmith.files.table import Cell, Row, Table, is_number

OSM_ID = re.compile(r"(node|way|relation)/\d+")
OSM_KINDS = ("tourism", "historic", "leisure", "amenity", "natural", "shop", "man_made")
OSM_NAMES = ("name", "name:en", "int_name", "official_name", "alt_name")
OSM_LINKS = ("website", "contact:website", "url")
# Fields that the file's owner may have added to the export.
OWN_FIELDS = ("visit_minutes", "rating", "must_visit", "cost", "popularity")

Json = dict[str, Any]


def osm_id(feature: Json, properties: Json) -> str | None:
    ids = (properties.get("@id"), feature.get("id"), properties.get("id"))
    return next((each for each in ids if isinstance(each, str) and OSM_ID.fullmatch(each)), None)


def osm_cells(id_: str, tags: Json) -> dict[str, Cell]:
    """Other tags, such as stars, duration and type, do not mean what a spreadsheet's would."""
    kind = next(
        (key if tags[key] == "yes" else tags[key] for key in OSM_KINDS if tags.get(key)), None
    )
    fee = tags.get("fee")
    is_gone = not kind and any(tags.get(f"disused:{key}") for key in OSM_KINDS)
    return {
        "id": id_,
        "name": next((tags[key] for key in OSM_NAMES if tags.get(key)), None),
        "opening_hours": tags.get("opening_hours"),
        "cost": tags.get("charge") or ("a fee of unknown size" if fee == "yes" else fee),
        "tags": kind,
        "website": next((tags[key] for key in OSM_LINKS if tags.get(key)), None),
        "description": tags.get("description"),
        "status": "closed" if is_gone else None,
        **{key: tags[key] for key in OWN_FIELDS if key in tags},
    }


def osm_table(rows: list[Row], report: Report) -> Table:
    report.note(
        "OpenStreetMap data: only the name, opening_hours, charge, fee, kind, website and "
        "description are used"
    )
    advice = '; end the Overpass query with "out center"'
    return Table.of_rows(report, rows, is_export=True, takes_lines=True, how_to_locate=advice)


class Sites:
    """Relations that Overpass turbo saves only as their members, such as a fort's buildings."""

    def __init__(self) -> None:
        self._members: dict[str, tuple[Json, list[tuple[Position, Any]]]] = {}

    def add(self, position: Position, relations: Any, geometry: Any) -> None:
        for relation in relations if isinstance(relations, list) else []:
            tags = relation.get("reltags") if isinstance(relation, dict) else None
            if isinstance(tags, dict) and tags.get("type") not in ("route", "boundary"):
                _, members = self._members.setdefault(f"relation/{relation.get('rel')}", (tags, []))
                members.append((position, geometry))

    def rows(self, taken_ids: set[Any], report: Report) -> list[Row]:
        """One for each that has no feature of its own, at the middle of its members."""
        rows = []
        for id_, (tags, members) in self._members.items():
            cells = osm_cells(id_, tags)
            corners = [_corners(geometry) for _, geometry in members]
            middles = [_middle(each) for each in corners if each]
            if id_ not in taken_ids and middles and (cells["name"] or cells["tags"]):
                position = members[0][0]
                report.note("a part of a site, which stands at the middle of its parts", position)
                point = {"type": "Point", "coordinates": _middle(middles)}
                rows.append(Row(position, cells | {"geometry": point}))
        return rows


def read_elements(elements: list[tuple[Position, Json]], all_: list[Any], report: Report) -> Table:
    """Overpass's own JSON. `elements` are those of `all_` that have tags."""
    by_id = {
        _key(each.get("type"), each.get("id")): each for each in all_ if isinstance(each, dict)
    }
    rows = []
    for position, element in elements:
        tags = element["tags"] if isinstance(element["tags"], dict) else {}
        cells = osm_cells(_key(element.get("type"), element.get("id")), tags)
        spot = element.get("center", element)
        if isinstance(spot, dict):
            cells |= {"lat": spot.get("lat"), "lon": spot.get("lon")}
        if cells.get("lat") is None and (corners := _element_corners(element, by_id)):
            report.note("an outline; its middle was used", position)
            cells["lon"], cells["lat"] = _middle(corners)
        rows.append(Row(Position(position.noun, position.number), cells))
    return osm_table(rows, report)


def _key(kind: Any, number: Any) -> str:
    return f"{kind}/{number}"


def _element_corners(element: Json, by_id: dict[str, Json]) -> list[list[float]]:
    """From `out geom` or `out bb`, or from the nodes that `>; out skel` adds."""
    bounds, nodes = element.get("bounds"), element.get("nodes")
    if isinstance(bounds, dict):
        pairs = [[bounds.get(f"{end}lon"), bounds.get(f"{end}lat")] for end in ("min", "max")]
    else:
        found = (
            [by_id.get(_key("node", each), {}) for each in nodes or []]
            if isinstance(nodes, list)
            else []
        )
        pairs = [[node.get("lon"), node.get("lat")] for node in found]
    return _corners({"coordinates": pairs})


def _corners(geometry: Any) -> list[list[float]]:
    corners = []
    pending = [geometry.get("coordinates")] if isinstance(geometry, dict) else []
    while pending:
        each = pending.pop()
        if isinstance(each, list) and len(each) > 1 and all(map(is_number, each)):
            corners += [each[:2]] if max(map(abs, each[:2])) <= 180 else []
        elif isinstance(each, list):
            pending += each
    return corners


def _middle(corners: list[list[float]]) -> list[float]:
    return [round(fmean(values), 7) for values in zip(*corners, strict=True)]

"""OpenStreetMap's data, as Overpass, QuickOSM and OSMnx save it."""

import re
from collections.abc import Collection, Iterator
from statistics import fmean
from typing import Any

from tripsmith.files.columns import LOCATION_FIELDS, field_of
from tripsmith.files.report import Report
from tripsmith.files.table import Cells, Row, is_number

OSM_ID = re.compile(r"(node|way|relation)/\d+")
MARKS = ("full_id osm_id", "osm_id osm_type", "osmid element_type", "@id @lat", "@id geometry")
KINDS = ("tourism", "historic", "leisure", "amenity", "natural", "shop", "man_made")
NAMES = ("name", "name:en", "int_name", "official_name", "alt_name")
LINKS = ("website", "contact:website", "url")
# The tags that mean what they seem to, and what the file's owner may have added.
KEPT = re.compile(
    r"opening_hours|description|visit_minutes|rating|must_visit|cost|popularity|[^:]*[A-Z ][^:]*"
)


def is_osm(columns: Collection[str]) -> bool:
    """Nominatim's replies have the ids, but not the tags."""
    is_marked = any(set(mark.split()).issubset(columns) for mark in MARKS)
    return is_marked and "display_name" not in columns


def osm_cells(tags: Cells) -> Cells:
    """Other tags, such as stars, duration and type, do not mean what a spreadsheet's would."""
    kind = next((key if tags[key] == "yes" else tags[key] for key in KINDS if key in tags), None)
    fee = "a fee of unknown size" if tags.get("fee") == "yes" else tags.get("fee")
    is_gone = not kind and any(f"disused:{key}" in tags for key in KINDS)
    return {
        "name": next(filter(None, map(tags.get, NAMES)), None),
        "charge": tags.get("charge", fee),
        "tags": kind,
        "website": next(filter(None, map(tags.get, LINKS)), None),
        "status": "closed" if is_gone else None,
    } | {
        key: cell
        for key, cell in tags.items()
        if KEPT.fullmatch(key) or (":" not in key and field_of(key) in ("id", *LOCATION_FIELDS))
    }


def overpass_features(elements: list[Any], report: Report) -> Iterator[Cells]:
    """From `out center`, `geom` or `bb`, or the nodes of `>; out skel`, which have no tags."""
    objects = [each for each in elements if isinstance(each, dict)]
    nodes = {str(each.get("id")): each for each in objects if "lat" in each}
    tagged = [each for each in objects if "tags" in each]
    if len(tagged) < len(elements):
        report.note(f"{len(elements) - len(tagged)} elements have no tags, so are not places")
    for element in tagged:
        match element:
            case {"center": {"lat": lat, "lon": lon}} | {"lat": lat, "lon": lon}:
                corners = [[lon, lat]]
            case {"bounds": dict(box)}:
                corners = [[box.get(f"{end}lon"), box.get(f"{end}lat")] for end in ("min", "max")]
            case {"nodes": list(refs)}:
                found = (nodes.get(str(each), {}) for each in refs)
                corners = [[node.get("lon"), node.get("lat")] for node in found]
            case _:
                corners = []
        id_ = f"{element.get('type')}/{element.get('id')}"
        feature = {"type": "Feature", "id": id_, "properties": element["tags"]}
        yield feature | {"geometry": _middle(corners)}


def with_sites(rows: list[Row], report: Report) -> Iterator[Row]:
    """Overpass turbo saves a relation, such as a fort, only as the features that are its parts."""
    sites: dict[str, tuple[Row, list[Any]]] = {}
    for row in rows:
        relations = row.cells.get("@relations")
        for relation in relations if isinstance(relations, list) else ():
            match relation:
                case {"reltags": dict(tags)} if tags.get("type") not in ("route", "boundary"):
                    site = Row(row.position, tags | {"@id": f"relation/{relation.get('rel')}"})
                    sites.setdefault(site.cells["@id"], (site, []))[1].append(
                        row.cells.get("geometry")
                    )
        if relations and all(key.startswith("@") or key == "geometry" for key in row.cells):
            report.left_out("only a part of another feature, so not a place itself", row.position)
        else:
            yield row
    taken = {str(row.cells.get("@id")) for row in rows if sites}
    for id_, (site, parts) in sites.items():
        if id_ not in taken and site.cells.keys() & {*NAMES, *KINDS}:
            report.note("a part of a site, which stands at the middle of its parts", site.position)
            yield Row(site.position, site.cells | {"geometry": _middle(parts)})


def _middle(pending: list[Any]) -> Cells | None:
    """The point amid all the corners of these geometries."""
    corners = []
    while pending:
        match pending.pop():
            case [x, y, *_] if is_number(x) and is_number(y):
                corners += [(x, y)] if max(abs(x), abs(y)) <= 180 else []
            case {"coordinates": list(inner)}:
                pending.append(inner)
            case list(inner):
                pending += inner
    middle = [round(fmean(values), 7) for values in zip(*corners, strict=True)]
    return {"type": "Point", "coordinates": middle} if corners else None

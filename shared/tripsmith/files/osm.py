"""OpenStreetMap's data, as Overpass, QuickOSM and OSMnx save it."""

import re
from statistics import fmean
from typing import Any

from tripsmith.files.report import Note, Position, Report
from tripsmith.files.table import Cell, Row, is_number

OSM_ID = re.compile(r"(node|way|relation)/\d+")
OSM_KINDS = ("tourism", "historic", "leisure", "amenity", "natural", "shop", "man_made")
OSM_NAMES = ("name", "name:en", "int_name", "official_name", "alt_name")
OSM_LINKS = ("website", "contact:website", "url")
# Fields that the file's owner may have added to the export.
OWN_FIELDS = ("visit_minutes", "rating", "must_visit", "cost", "popularity")

Json = dict[str, Any]


def osm_id(feature: Json) -> str | None:
    properties = feature["properties"]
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


def as_feature(element: Json, nodes: dict[str, Json], note: Note) -> Json:
    """One of Overpass's own: from `out center`, `geom` or `bb`, or the nodes of `>; out skel`."""
    spot, bounds, refs = element.get("center", element), element.get("bounds"), element.get("nodes")
    pairs = []
    if isinstance(bounds, dict):
        pairs = [[bounds.get(f"{end}lon"), bounds.get(f"{end}lat")] for end in ("min", "max")]
    elif isinstance(refs, list):
        found = (nodes.get(str(each), {}) for each in refs)
        pairs = [[node.get("lon"), node.get("lat")] for node in found]
    if isinstance(spot, dict) and spot.get("lat") is not None:
        geometry: Json | None = {"x": spot.get("lon"), "y": spot["lat"]}
    elif geometry := _middle([{"coordinates": pairs}]):
        note("an outline; its middle was used")
    id_ = f"{element.get('type')}/{element.get('id')}"
    return {"id": id_, "properties": {"tags": element["tags"]}, "geometry": geometry}


def site_rows(features: list[tuple[Position, Json]], report: Report) -> list[Row]:
    """Relations that Overpass turbo saves only as their members, such as a fort's buildings."""
    sites: dict[str, tuple[Position, Json, list[Any]]] = {}
    for position, feature in features:
        relations = feature["properties"].get("@relations")
        for relation in relations if isinstance(relations, list) else []:
            tags = relation.get("reltags") if isinstance(relation, dict) else None
            if isinstance(tags, dict) and tags.get("type") not in ("route", "boundary"):
                site = sites.setdefault(f"relation/{relation.get('rel')}", (position, tags, []))
                site[2].append(_middle([feature.get("geometry")]))
    taken = {osm_id(feature) for _, feature in features} if sites else set()
    rows = []
    for id_, (position, tags, members) in sites.items():
        cells = osm_cells(id_, tags) | {"geometry": _middle(members)}
        if id_ not in taken and cells["geometry"] and (cells["name"] or cells["tags"]):
            report.note("a part of a site, which stands at the middle of its parts", position)
            rows.append(Row(position, cells))
    return rows


def _middle(geometries: list[Any]) -> Json | None:
    """The point amid all their corners."""
    corners = []
    pending = [each.get("coordinates") for each in geometries if isinstance(each, dict)]
    while pending:
        each = pending.pop()
        if isinstance(each, list) and len(each) > 1 and all(map(is_number, each)):
            corners += [each[:2]] if max(map(abs, each[:2])) <= 180 else []
        elif isinstance(each, list):
            pending += each
    middle = [round(fmean(values), 7) for values in zip(*corners, strict=True)]
    return {"type": "Point", "coordinates": middle} if corners else None

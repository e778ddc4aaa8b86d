"""GeoJSON features, Overpass's own JSON, and plain JSON lists of places."""

import re
from typing import Any

from tripsmith.files.limits import MAX_ROWS, TOO_MANY_ROWS
from tripsmith.files.report import Position, Report
from tripsmith.files.table import Cell, Row, Table

OSM_ID = re.compile(r"(node|way|relation)/\d+")
OSM_KINDS = ("tourism", "historic", "leisure", "amenity", "natural", "shop", "man_made")
OSM_NAMES = ("name", "name:en", "int_name", "official_name", "alt_name")


def read_features(document: dict[str, Any], report: Report) -> Table:
    features = document.get("features", [document])
    rows, crowdsourced = [], False
    for position, feature in _objects(features, "feature", "/features", report):
        properties = feature.get("properties")
        properties = dict(properties) if isinstance(properties, dict) else {}
        position = Position(position.noun, position.number)
        if "@relations" in properties and all(key.startswith("@") for key in properties):
            report.note("only a part of another feature's outline, so not a place", position)
            continue
        if osm_id := _osm_id(feature, properties):
            crowdsourced = True
            tags = properties.get("tags")
            cells = _osm_cells(osm_id, tags if isinstance(tags, dict) else properties)
        else:
            cells = _lift_takeout_name(properties)
            if "id" not in map(str.lower, cells):
                cells = {"id": feature.get("id")} | cells
        rows.append(Row(position, cells | {"geometry": feature.get("geometry")}))
    return _table(rows, report, crowdsourced)


def read_elements(document: dict[str, Any], report: Report) -> Table:
    """Overpass with `out center`. An element with no tags is only a corner of an outline."""
    elements = document["elements"]
    if isinstance(elements, list):
        tagged = [each for each in elements if not isinstance(each, dict) or "tags" in each]
        if len(tagged) < len(elements):
            report.note(f"{len(elements) - len(tagged)} elements have no tags, so are not places")
        elements = tagged
    rows = []
    for position, element in _objects(elements, "element", "", report):
        tags, spot = element["tags"], element.get("center", element)
        osm_id = f"{element.get('type')}/{element.get('id')}"
        cells = _osm_cells(osm_id, tags if isinstance(tags, dict) else {})
        if isinstance(spot, dict):
            cells |= {"lat": spot.get("lat"), "lon": spot.get("lon")}
        rows.append(Row(Position(position.noun, position.number), cells))
    return _table(rows, report, crowdsourced=True)


def read_objects(items: Any, noun: str, pointer: str, report: Report) -> Table:
    """Places written as in a request."""
    rows = [Row(position, item) for position, item in _objects(items, noun, pointer, report)]
    return Table.of_rows(report, rows)


def _objects(
    items: Any, noun: str, pointer: str, report: Report
) -> list[tuple[Position, dict[str, Any]]]:
    if not isinstance(items, list):
        raise report.refusal(f"its {noun}s must be a list")
    if len(items) > MAX_ROWS:
        raise report.refusal(TOO_MANY_ROWS)
    found = [(Position(noun, i + 1, f"{pointer}/{i}"), item) for i, item in enumerate(items)]
    for position, item in found:
        if not isinstance(item, dict):
            report.fault("must be an object", position)
    report.raise_faults()
    return found


def _table(rows: list[Row], report: Report, crowdsourced: bool) -> Table:
    if crowdsourced:
        report.note(
            "OpenStreetMap data: only the name, opening_hours, charge, fee and kind are used"
        )
    return Table.of_rows(report, rows, crowdsourced)


def _osm_id(feature: dict[str, Any], properties: dict[str, Any]) -> str | None:
    ids = (properties.get("@id"), feature.get("id"), properties.get("id"))
    return next((each for each in ids if isinstance(each, str) and OSM_ID.fullmatch(each)), None)


def _osm_cells(osm_id: str, tags: dict[str, Any]) -> dict[str, Cell]:
    """Other tags, such as stars, duration and type, do not mean what a spreadsheet's would."""
    kind = next(
        (key if tags[key] == "yes" else tags[key] for key in OSM_KINDS if key in tags), None
    )
    fee = tags.get("fee")
    return {
        "id": osm_id,
        "name": next((tags[key] for key in OSM_NAMES if tags.get(key)), None),
        "opening_hours": tags.get("opening_hours"),
        "cost": tags.get("charge") or ("a fee of unknown size" if fee == "yes" else fee),
        "tags": kind,
        # Fields that the file's owner has added to the export.
        **{key: tags[key] for key in ("visit_minutes", "rating", "must_visit") if key in tags},
        **({"cost": tags["cost"]} if "cost" in tags else {}),
    }


def _lift_takeout_name(properties: dict[str, Any]) -> dict[str, Cell]:
    """Google Takeout's saved places keep their names inside `location`."""
    for key in ("location", "Location"):
        location = properties.get(key)
        if isinstance(location, dict) and "name" in location:
            del properties[key]
            return {"name": location["name"]} | properties
    return properties

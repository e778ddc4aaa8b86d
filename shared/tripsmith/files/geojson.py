"""JSON: GeoJSON features, Overpass's elements, and lists of places wherever a service puts them."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import islice
from typing import Any

from tripsmith.errors import child_pointer
from tripsmith.files.columns import LOCATION_FIELDS, field_of, known_fields
from tripsmith.files.limits import MAX_COLUMNS, MAX_ROWS
from tripsmith.files.markup import with_attributes
from tripsmith.files.moments import names_a_day
from tripsmith.files.osm import OSM_ID, overpass_features, with_sites
from tripsmith.files.report import Report, listing, quote
from tripsmith.files.table import SECTION, Cells, Table, numbered
from tripsmith.limits import MAX_DAYS

# Where services put their places, or the one place of a reply with details.
LIST_KEYS = {
    *("places", "features", "results", "result", "candidates", "data", "records", "items", "item"),
    *("businesses", "venues", "venue", "groups", "response", "body", "local_results", "@graph"),
    *("place", "pois", "attractions", "listings", "locations", "days", "itinerary", "stops"),
    *("activities", "bindings"),
}
# Portals keep each row's own columns in one of these.
WRAPPER_KEYS = ("fields", "attributes", "properties", "record", "venue", "place", "result")
ERROR_KEYS = ("error_message", "error", "message", "status")
SEARCHED_KEYS = 200


def read_places_json(document: Any, report: Report) -> tuple[Table, Table | None]:
    """The places, and the hotels if it has a list of them."""
    top = document if isinstance(document, dict) else {}
    if isinstance(top.get("elements"), list):
        return _table("element", overpass_features(top["elements"], report), report), None
    places = _table("place", _places_in(_as_rows(document), {}), report, document)
    if not places.rows:
        raise report.refusal(_why_no_places(top))
    if "places" in top and (unused := [quote(k) for k in top if k not in ("places", "hotels")]):
        report.note(f"not used: {listing(unused)}")
    if not isinstance(top.get("hotels"), list):
        return places, None
    return places, _table("hotel", _places_in(top["hotels"], {}), report.of_part(""), document)


def _table(noun: str, found: Iterator[Cells], report: Report, document: Any = None) -> Table:
    items = list(islice(found, MAX_ROWS + 1))
    noun = "feature" if noun == "place" and any(map(_is_feature, items)) else noun
    cells = [_feature_cells(each) if _is_feature(each) else _unwrapped(each) for each in items]
    members = document.items() if isinstance(document, dict) else ()
    lists = [("", document), *((child_pointer("", key), each) for key, each in members)]
    report.pointer = next((pointer for pointer, each in lists if each == cells), None)
    return Table.of_rows(report, with_sites(list(numbered(noun, cells)), report))


def _as_rows(document: Any) -> Any:
    """A data frame saved by columns, or places that have their names as keys. Else unchanged."""
    members = list(document.values()) if isinstance(document, dict) else []
    if not 0 < len(members) <= MAX_ROWS or not all(isinstance(each, dict) for each in members):
        return document
    if {"lat", "lon"} <= _fields(document) and all(c.keys() == members[0].keys() for c in members):
        rows = islice(members[0], MAX_ROWS + 1)
        return [{header: cells[row] for header, cells in document.items()} for row in rows]
    if all(_fields(each) & {"lat", "lon", "name"} == {"lat", "lon"} for each in members):
        return [{"name": name} | each for name, each in document.items()]
    return document


def _places_in(value: Any, day: Cells, is_listed: bool = True) -> Iterator[Cells]:
    """However they are grouped, each with the day under which it stands.

    Where places are expected, `is_listed`, a bare name or an id is one.
    """
    if isinstance(value, list):
        for each in value:
            is_name = is_listed and isinstance(each, str)
            yield from _places_in({"name": each} if is_name else each, day, is_listed)
    elif isinstance(value, dict) and (_is_feature(value) or not _is_group(value, is_listed)):
        yield day | value
    elif isinstance(value, dict):
        members = dict(islice(value.items(), MAX_COLUMNS if day else MAX_ROWS))
        for key, each in islice(members.items(), SEARCHED_KEYS):
            if isinstance(each, str | int) and field_of(key) in ("day", "date"):
                day = day | {key: each}
            elif key in ("name", "title") and names_a_day(each):
                day = day | {SECTION: each}
        has_list = any(isinstance(members[key], list | dict) for key in LIST_KEYS & members.keys())
        for key, each in [("places", value["places"])] if "places" in value else members.items():
            if not isinstance(each, list | dict) or key == "hotels":
                continue
            if len(value) <= MAX_DAYS and key not in LIST_KEYS and names_a_day(key):
                yield from _places_in(each, day | {SECTION: key})
            elif key in LIST_KEYS or not has_list or _lists_places(each):
                yield from _places_in(each, day, key in LIST_KEYS)


def _is_group(value: Cells, is_listed: bool) -> bool:
    """A reply, a day or a city: not a place, but what holds some."""
    fields = _fields(_unwrapped(value))
    lists = {key: each for key, each in value.items() if isinstance(each, list) and each}
    if "name" in fields and not fields.isdisjoint(LOCATION_FIELDS):
        return any(_lists_places(lists[key]) for key in LIST_KEYS & lists.keys())
    is_one = "name" in fields or (is_listed and not fields.isdisjoint(("id", *LOCATION_FIELDS)))
    return not is_one or any(key in LIST_KEYS or _lists_places(lists[key]) for key in lists)


def _lists_places(value: Any) -> bool:
    """With a name and something that may be a location."""
    first = value[0] if isinstance(value, list) and value else None
    fields = _fields(first) if isinstance(first, dict) else set()
    return "name" in fields and not fields.isdisjoint(LOCATION_FIELDS)


def _fields(value: Cells) -> set[str]:
    """A `location` is a name if it is in words."""
    fields = _named_by(tuple(islice(value, SEARCHED_KEYS)))
    spot = str(value.get("location") or "")[:1]
    return fields | ({"name" if spot.isalpha() else "point"} if spot else set())


@lru_cache(maxsize=64)
def _named_by(keys: tuple[str, ...]) -> set[str]:
    return known_fields(key for key in keys if key != "location")


def _is_feature(value: Cells) -> bool:
    return value.get("type") == "Feature" or {"properties", "geometry"} <= value.keys()


def _feature_cells(feature: Cells) -> Cells:
    cells = feature["properties"] if isinstance(feature.get("properties"), dict) else {}
    ids = (cells.get("@id"), feature.get("id"), cells.get("id"))
    if osm_id := next((each for each in ids if OSM_ID.fullmatch(str(each))), None):
        tags = cells["tags"] if isinstance(cells.get("tags"), dict) else cells
        cells = {key: each for key, each in tags.items() if key != "id"} | {"@id": osm_id}
    elif "id" not in map(str.lower, cells):
        cells = {"id": feature.get("id")} | cells
    return with_attributes(cells) | {"geometry": feature.get("geometry")}


def _unwrapped(item: Cells) -> Cells:
    """SPARQL, and so Wikidata, wraps each value with its type."""
    if all(isinstance(each, dict) and {"type", "value"} <= each.keys() for each in item.values()):
        return {key: each["value"] for key, each in item.items()}
    wrapper = next((key for key in WRAPPER_KEYS if isinstance(item.get(key), dict)), None)
    if wrapper is None or _lists_places([item]) or {"id", "lat"} <= item.keys():
        return item
    return {key: value for key, value in item.items() if key != wrapper} | _unwrapped(item[wrapper])


def _why_no_places(top: Cells) -> str:
    told = next((top[key] for key in ERROR_KEYS if top.get(key) not in (None, "OK")), None)
    if told := told.get("message") if isinstance(told, dict) else told:
        return f"has no places in it; it is a reply that says {quote(told)}"
    if not top or LIST_KEYS & top.keys():
        return "has no places in it"
    return 'is JSON, but neither GeoJSON features nor {"places": [...]}'

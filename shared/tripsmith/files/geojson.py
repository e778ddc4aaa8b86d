"""JSON: GeoJSON features, Overpass's elements, and lists of places wherever a service puts them."""

from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import Any

from tripsmith.files.columns import LOCATION_FIELDS, known_fields
from tripsmith.files.limits import MAX_ROWS, TOO_MANY_ROWS
from tripsmith.files.markup import with_attributes
from tripsmith.files.moments import names_a_day
from tripsmith.files.osm import Json, as_feature, osm_cells, osm_id, site_rows
from tripsmith.files.report import Position, Report, listing, quote
from tripsmith.files.table import SECTION, Row, Table
from tripsmith.limits import MAX_DAYS

# Where services put their places, or the one place of a reply with details.
LIST_KEYS = (
    *("places", "features", "results", "result", "candidates", "data", "records", "items", "item"),
    *("businesses", "venues", "venue", "groups", "response", "body", "local_results", "@graph"),
    *("place", "pois", "attractions", "listings", "locations", "days", "itinerary", "stops"),
    "activities",
)
# Portals keep each row's own columns in one of these.
WRAPPER_KEYS = ("fields", "attributes", "properties", "record", "venue", "place", "result")
NAME_KEYS = ("name", "displayName", "names", "title")
DAY_KEYS = ("day", "date", "dayNumber", "day_number")
ERROR_KEYS = ("error_message", "error", "message", "status")


def read_places_json(document: Any, report: Report) -> tuple[Table, Table | None]:
    """The places, and the hotels if it has a list of them."""
    if isinstance(document, dict) and "elements" in document:
        return _read_overpass(document["elements"], report), None
    if isinstance(document, dict) and document.get("type") in ("FeatureCollection", "Feature"):
        return _read_features(document.get("features", [document]), report), None
    items, pointer = _find_items(_as_rows(document), "")
    if not items:
        raise report.refusal(_why_no_places(document))
    if isinstance(items, list) and all(map(_is_feature, items)):
        return _read_features(items, report), None
    hotels = document.get("hotels") if isinstance(document, dict) else None
    if pointer.count("/") == 1 and isinstance(document, dict):
        unused = [quote(key) for key in document if key not in (pointer[1:], "hotels")]
        if unused:
            report.note(f"not used: {listing(unused)}")
    places = _read_objects(items, "place", pointer, report)
    if not hotels:
        return places, None
    return places, _read_objects(
        hotels, "hotel", "/hotels", Report(report.name, report.skips_invalid)
    )


def _as_rows(document: Any) -> Any:
    """A data frame saved by columns, or places that have their names as keys. Else unchanged."""
    if not isinstance(document, dict) or not 0 < len(document) <= MAX_ROWS:
        return document
    first, *others = members = list(document.values())
    if not all(isinstance(each, dict) for each in members):
        return document
    if {"lat", "lon"} <= _fields_of(document) and all(first.keys() == c.keys() for c in others):
        rows = islice(first, MAX_ROWS + 1)
        return [{header: cells[row] for header, cells in document.items()} for row in rows]
    if all({"lat", "lon"} <= _fields_of(each) and not _has_name(each) for each in members):
        return [{"name": name} | each for name, each in document.items()]
    return document


def _find_items(value: Any, pointer: str) -> tuple[Any, str]:
    """The list of places, and where it is if they are all in one."""
    if isinstance(value, dict) and "places" in value:
        return value["places"], f"{pointer}/places"
    if isinstance(value, dict) and _is_group(value) and value.keys().isdisjoint(DAY_KEYS):
        for key in filter(value.get, LIST_KEYS):
            if (found := _find_items(value[key], f"{pointer}/{key}"))[0]:
                return found
    if isinstance(value, list) and not any(map(_is_group, value[:MAX_ROWS])):
        return value, pointer
    within = list(islice(_places_within(value, {}), MAX_ROWS + 1))
    return within or (value if isinstance(value, list) and any(value) else []), ""


def _is_group(value: Any) -> bool:
    """A reply, a day or a city: not a place, but what holds some."""
    if not isinstance(value, dict) or _is_feature(value):
        return isinstance(value, list)
    lists = {key: each[0] for key, each in value.items() if isinstance(each, list) and each}
    if _is_place(value):
        return any(_is_place(lists[key]) for key in lists if key in LIST_KEYS)
    if _has_name(_unwrapped(value)):
        return any(key in LIST_KEYS or _is_place(each) for key, each in lists.items())
    return _fields_of(_unwrapped(value)).isdisjoint(("id", *LOCATION_FIELDS)) or bool(
        lists.keys() & LIST_KEYS
    )


def _places_within(value: Any, day: Json) -> Iterator[Json]:
    """However they are grouped, each with the day under which it is listed."""
    if isinstance(value, list):
        for each in value:
            yield from _places_within({"name": each} if isinstance(each, str) else each, day)
    elif isinstance(value, dict) and not _is_group(value):
        if _is_feature(value) or _has_name(_unwrapped(value)):
            yield day | value
    elif isinstance(value, dict):
        day = day | {key: value[key] for key in DAY_KEYS if key in value}
        if names_a_day(title := value.get("name") or value.get("title") or ""):
            day[SECTION] = title
        for key, each in islice(value.items(), MAX_ROWS):
            is_day = isinstance(each, list | dict) and len(value) <= MAX_DAYS and names_a_day(key)
            is_words = isinstance(each, list) and each and isinstance(each[0], str)
            if key != "hotels" and (is_day or not is_words or key in LIST_KEYS):
                yield from _places_within(each, day | ({SECTION: key} if is_day else {}))


def _values_of_bindings(item: Json) -> Json:
    """SPARQL, and so Wikidata, wraps each value with its type."""
    is_bound = all(
        isinstance(each, dict) and {"type", "value"} <= each.keys() for each in item.values()
    )
    return {key: each["value"] for key, each in item.items()} if is_bound else item


def _is_place(value: Any) -> bool:
    """Whether it has a name and something that may be a location."""
    if not isinstance(value, dict) or len(value) > MAX_ROWS or not _has_name(value):
        return False
    return "geocodes" in value or not _fields_of(value).isdisjoint(LOCATION_FIELDS[:3])


def _has_name(value: Json) -> bool:
    is_in_words = isinstance(spot := value.get("location"), str) and spot[:1].isalpha()
    return is_in_words or any(key in value for key in NAME_KEYS) or "name" in _fields_of(value)


def _fields_of(value: Json) -> set[str]:
    return known_fields(islice(value, 200))


def _is_feature(value: Any) -> bool:
    return isinstance(value, dict) and value.get("type") == "Feature" and "properties" in value


def _why_no_places(document: Any) -> str:
    if isinstance(document, list):
        return "has no places in it"
    told = next(
        (document[key] for key in ERROR_KEYS if document.get(key) not in (None, "OK")), None
    )
    if isinstance(told, dict):
        told = told.get("message")
    if told:
        return f"has no places in it; it is a reply that says {quote(told)}"
    if any(document.get(key) == [] for key in LIST_KEYS):
        return "has no places in it"
    return 'is JSON, but neither GeoJSON features nor {"places": [...]}'


def _read_features(items: Any, report: Report, noun: str = "feature") -> Table:
    features = [
        (Position(noun, position.number), feature | {"properties": _object(feature, "properties")})
        for position, feature in _objects(items, noun, f"/{noun}s", report)
    ]
    rows, is_osm = [], False
    for position, feature in features:
        cells = with_attributes(feature["properties"])
        if "@relations" in cells and all(key.startswith("@") for key in cells):
            report.left_out("only a part of another feature, so not a place itself", position)
            continue
        if id_ := osm_id(feature):
            is_osm, cells = True, osm_cells(id_, _object(cells, "tags") or cells)
        elif "id" not in map(str.lower, cells):
            cells = {"id": feature.get("id")} | cells
        rows.append(Row(position, cells | {"geometry": feature.get("geometry")}))
    if not (sites := site_rows(features, report)) and not is_osm:
        return Table.of_rows(report, rows)
    report.note(
        "OpenStreetMap data: only the name, opening_hours, charge, fee, kind, website and "
        "description are used"
    )
    return Table.of_rows(report, rows + sites, is_export=True, takes_lines=True)


def _read_overpass(elements: Any, report: Report) -> Table:
    """An element with no tags is only a corner of an outline."""
    tagged, nodes = elements, {}
    if isinstance(elements, list):
        tagged = [each for each in elements if not isinstance(each, dict) or "tags" in each]
        nodes = {str(e.get("id")): e for e in elements if isinstance(e, dict) and "lat" in e}
        if len(tagged) < len(elements):
            report.note(f"{len(elements) - len(tagged)} elements have no tags, so are not places")
    features = [
        as_feature(element, nodes, partial(report.note, position=Position("element", at.number)))
        for at, element in _objects(tagged, "element", "", report)
    ]
    return _read_features(features, report, "element")


def _object(value: Json, key: str) -> Json:
    return value[key] if isinstance(value.get(key), dict) else {}


def _read_objects(items: Any, noun: str, pointer: str, report: Report) -> Table:
    objects = _objects(items, noun, pointer, report)
    return Table.of_rows(
        report, [Row(position, _unwrapped(_values_of_bindings(item))) for position, item in objects]
    )


def _unwrapped(item: Json) -> Json:
    wrapper = next((key for key in WRAPPER_KEYS if isinstance(item.get(key), dict)), None)
    if wrapper is None or _is_place(item) or item.keys() & {"id", "lat"} == {"id", "lat"}:
        return item
    return {key: value for key, value in item.items() if key != wrapper} | _unwrapped(item[wrapper])


def _objects(items: Any, noun: str, pointer: str, report: Report) -> list[tuple[Position, Json]]:
    if not isinstance(items, list):
        raise report.refusal(f"its {noun}s must be a list")
    if len(items) > MAX_ROWS:
        raise report.refusal(TOO_MANY_ROWS)
    found = [(Position(noun, i + 1, f"{pointer}/{i}"), item) for i, item in enumerate(items)]
    found = [(at, {"name": item} if isinstance(item, str) else item) for at, item in found]
    for position, item in found:
        if not isinstance(item, dict):
            report.left_out("neither an object nor a name, so left out", position)
    return [(position, item) for position, item in found if isinstance(item, dict)]

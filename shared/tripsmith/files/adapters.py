"""What each service's data needs, beyond the aliases, to read as a table of places."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any
from urllib.parse import parse_qs

from tripsmith.files.geometry import pin_of
from tripsmith.files.osm import OSM_KINDS, osm_cells
from tripsmith.files.report import CellError
from tripsmith.files.table import Cell, Row, Table, embedded_json, is_blank, plain_or_empty
from tripsmith.files.values import is_lodging, main_kinds
from tripsmith.files.wikitext import listing_kind
from tripsmith.limits import MAX_TAGS
from tripsmith.model.week import DAY_CODES

Cells = dict[str, Cell]

SEARCHED_ROWS = 30
# What Geoapify lists among a place's categories, but is none.
FACILITIES = ("building", "wheelchair", "internet_access", "fee", "no_fee", "access", "dogs")


@dataclass(frozen=True)
class Adapter:
    """A table is the service's if it has one of `marks`: paths, joined by "&".

    `takes` has the paths that may hold each field, best first, and `converts` what to do with the
    value. `adds` makes cells out of a whole row. `drops` are columns that would be misread. All
    other columns go by their headers, as in any file.
    """

    name: str
    marks: tuple[str, ...]
    takes: dict[str, str] = field(default_factory=dict)
    converts: dict[str, Callable[[Any], Cell]] = field(default_factory=dict)
    adds: Callable[[Cells], Cells] | None = None
    drops: str = ""


def adapted(table: Table) -> Table:
    adapter = next((each for each in ADAPTERS if any(_has(table, m) for m in each.marks)), None)
    # Wikidata's query service names an item's column after it.
    if item := next((each for each in table.columns if f"{each}Label" in table.columns), None):
        adapter = adapter or Adapter(
            "Wikidata", (), {"name": f"{item}Label", "code": item}, {"code": _item}
        )
    if adapter is None:
        return table
    table.report.note(f"read as data from {adapter.name}")
    if table.rows and table.rows[0].position.noun == "row":
        # Without a column of that name, requests know a spreadsheet's places by their names.
        adapter = replace(adapter, takes={k: v for k, v in adapter.takes.items() if k != "id"})
    taken_from: dict[str, str] = {}
    rows = [Row(row.position, _cells(adapter, row.cells, taken_from)) for row in table.rows]
    made = Table.of_rows(table.report, rows)
    return replace(
        table, columns=made.columns, rows=made.rows, is_export=True, taken_from=taken_from
    )


def _has(table: Table, mark: str) -> bool:
    return all(
        path in table.columns or any(_at(row.cells, path) for row in table.rows[:SEARCHED_ROWS])
        for path in mark.split("&")
    )


def _cells(adapter: Adapter, given: Cells, taken_from: dict[str, str]) -> Cells:
    spent, taken = set(adapter.drops.split()), {}
    for name, paths in adapter.takes.items():
        for path in paths.split("|"):
            spent.add(path)
            if name not in taken and not is_blank(value := _at(given, path)):
                taken[name] = adapter.converts[name](value) if name in adapter.converts else value
                taken_from.setdefault(name, path)
    spent |= {path.partition(".")[0] for path in spent} - {"geometry"}
    added = adapter.adds(given) if adapter.adds else {}
    return {key: cell for key, cell in given.items() if key not in spent} | taken | added


def _at(cells: Cells, path: str) -> Cell:
    """Spreadsheets and data frames have a path as one header, or its object as JSON in one cell."""
    for joint in "./_":
        if (header := path.replace(".", joint)) in cells:
            return cells[header]
    value: Any = cells
    for key in path.split("."):
        value = _object_in(value)
        value = value.get(key) if isinstance(value, dict) else None
    return value


def _object_in(cell: Cell) -> Any:
    """DuckDB, which Overture's guides use, writes `{'primary': Old Fort, 'common': NULL}`."""
    value = embedded_json(cell)
    if not (isinstance(value, str) and value.startswith("{'") and value.endswith("}")):
        return value
    _, *parts = re.split(r"(?:^|, )'(\w+)': ", value[1:-1])
    members: dict[str, Any] = {}
    for key, text in zip(parts[::2], parts[1::2], strict=True):
        text = text[1:-1].replace("\\'", "'") if text.startswith("'") else text
        members.setdefault(key, None if text == "NULL" else _list_in(text))
    return members


def _list_in(cell: Cell) -> Any:
    value = embedded_json(cell)
    is_bare = isinstance(value, str) and value.startswith("[") and value.endswith("]")
    return [each.strip("'") for each in value[1:-1].split(", ") if each] if is_bare else value


def _item(address: Any) -> Cell:
    return str(address).rpartition("/")[2]


def _kinds(value: Any) -> Cell:
    """Without those that every place has."""
    value = embedded_json(value)
    names = value if isinstance(value, list) else re.split(" ?[,;|] ?", str(value))
    general = ("point_of_interest", "establishment", "interesting_places")
    names = [each.get("name") if isinstance(each, dict) else each for each in names]
    kinds = [each for each in names if isinstance(each, str) and each not in general]
    return main_kinds(kinds)


def _kind_paths(value: Any) -> Cell:
    """With each step of "entertainment.museum" or "Arts > Museum", so that interests find it."""
    kinds = _kinds(value)
    paths = [re.split(r"\.(?! )| > ", each) for each in kinds]
    steps = [step for path in paths if path[0] not in FACILITIES for step in reversed(path)]
    if paths and any(is_lodging([step]) for step in paths[0]):
        return ["accommodation"]
    return list(dict.fromkeys([*kinds, *steps]))[:MAX_TAGS]


def _google_hours(value: Any) -> Cell:
    """A search tells only whether the place is open now."""
    value = embedded_json(value)
    is_only_now = isinstance(value, dict) and value.keys() <= {"open_now", "openNow"}
    return None if is_only_now else _with_whole_numbers(value)


def _with_whole_numbers(value: Any, key: str = "") -> Any:
    """A data frame or a converter may have turned the day 1 into 1.0 or "1"."""
    if isinstance(value, dict):
        return {name: _with_whole_numbers(each, name) for name, each in value.items()}
    if isinstance(value, list):
        return list(map(_with_whole_numbers, value))
    is_whole = key in ("day", "hour", "minute") and re.fullmatch(r"[0-9]{1,2}(\.0)?", str(value))
    return int(float(value)) if is_whole else value


def _foursquare_hours(spans: Any) -> Cell:
    """Its Monday is 1, and "+0200" is after midnight."""
    try:
        return [
            f"{DAY_CODES[span['day'] - 1]} {span['open'][:2]}:{span['open'][2:]}-"
            f"{span['close'][-4:-2]}:{span['close'][-2:]}"
            for span in _with_whole_numbers(spans)
        ]
    except (LookupError, TypeError):
        return spans


def _overture_name(value: Any) -> Cell:
    """Early releases list a name in each language."""
    first = value[0] if isinstance(value, list) else None
    return first.get("value") if isinstance(first, dict) else value


def _overture_kinds(value: Any) -> Cell:
    value = _object_in(value)
    if not isinstance(value, dict):
        return value
    others = value.get("alternate") or value.get("alternates")
    return _kinds([value.get("primary"), *(others if isinstance(others, list) else [])])


def _opentripmap_fame(rate: Any) -> Cell:
    """Its rate is 1 to 3, with 4 or an h added for heritage. Worth takes the cube root."""
    level = re.match(r"[0-7]", plain_or_empty(rate))
    return (int(level[0]) % 4) ** 3 if level else None


def _takeout_pin(cells: Cells) -> Cells:
    """A dropped pin, or a place that Google has lost, is at 0, 0 and has only its link."""
    link = plain_or_empty(cells.get("google_maps_url")) and cells["google_maps_url"]
    link = link or cells.get("Google Maps URL")
    is_lost = "geometry" not in cells or _at(cells, "geometry.coordinates") == [0, 0]
    if not isinstance(link, str) or not is_lost:
        return {}
    try:
        pin = pin_of(link, lambda _: None)
    except CellError:
        pin = None
    asked = parse_qs(link.partition("?")[2]).get("q", [None])[0]
    name = next(filter(None, (_at(cells, path) for path in TAKEOUT_NAMES.split("|"))), None)
    added = {"name": name or ("Dropped pin" if pin else asked), "Comment": None}
    return added | {"geometry": pin and {"type": "Point", "coordinates": pin[::-1]}}


def _osm_columns(cells: Cells) -> Cells:
    """Where every tag is a column. The number stays the id, so a row has the same in any export."""
    made = osm_cells("", cells)
    keys = ("name", "tags", "cost", "website", "status")
    return {key: made[key] for key in keys if made[key] is not None}


TAKEOUT_NAMES = (
    "name|location.name|Location.name|Title|Location.Business Name|location.address|"
    "Location.Address"
)
ADAPTERS = (
    Adapter(
        "Outscraper",
        ("working_hours&reviews", "working_hours_old_format", "google_id&location_link"),
        takes={
            "opening_hours": "opening_hours|working_hours|working_hours_old_format",
            "url": "url|website|site|location_link",
        },
        drops="range prices",
    ),
    Adapter(
        "Google Places",
        (
            *("displayName.text", "regularOpeningHours", "googleMapsUri", "googleMapsURI"),
            "display_name.text",  # As Google's Python client has it.
        ),
        takes={
            "name": "displayName.text|display_name.text|displayName|name",
            "opening_hours": "opening_hours|regularOpeningHours|regular_opening_hours|"
            "currentOpeningHours|current_opening_hours",
            "tags": "tags|types|primaryType",
            "url": "url|websiteUri|websiteURI|website_uri|googleMapsUri|googleMapsURI",
            "note": "note|editorialSummary.text|editorial_summary.text|editorialSummary",
        },
        converts={"opening_hours": _google_hours, "tags": _kinds},
        drops="reviews priceRange price_range",
    ),
    Adapter(
        "Google Places",
        ("geometry.location", "geometry.location.lat"),
        takes={
            "geometry": "geometry.location",
            "opening_hours": "opening_hours|opening_hours.weekday_text|current_opening_hours",
            "tags": "tags|category|types",
            "url": "website|url",
            "note": "note|editorial_summary.overview",
        },
        converts={"opening_hours": _google_hours, "tags": _kinds},
        drops="reviews",
    ),
    Adapter(
        "Google Takeout",
        (
            *("google_maps_url&date&geometry", "Google Maps URL&Published&geometry"),
            *("location.name&geometry", "Location.name&geometry", "Location.Business Name"),
        ),
        takes={"name": TAKEOUT_NAMES},
        adds=_takeout_pin,
    ),
    Adapter(
        "Foursquare",
        ("fsq_id", "fsq_place_id"),
        takes={
            "id": "id|fsq_place_id|fsq_id",
            "coordinates": "geocodes.main",
            "opening_hours": "opening_hours|hours.regular",
            "popularity": "stats.total_ratings",
            "tags": "tags|categories|fsq_category_labels",
        },
        converts={"opening_hours": _foursquare_hours, "tags": _kind_paths},
        drops="price popularity link tips location placemaker_url",
    ),
    Adapter(
        "Foursquare",
        ("location.labeledLatLngs", "location.cc&location.lat"),
        takes={"popularity": "ratingSignals"},
        drops="hours price",
    ),
    Adapter(
        "Overture",
        ("names.primary", "names.common"),
        takes={
            "name": "name|names.primary|names.common",
            "tags": "tags|categories|categories.primary|taxonomy|basic_category",
            "url": "websites",
        },
        converts={"name": _overture_name, "tags": _overture_kinds, "url": _list_in},
        drops="type theme",
    ),
    Adapter(
        "Geoapify",
        ("place_id&datasource", "place_id&address_line1"),
        takes={
            "name": "name|address_line1",
            "opening_hours": "opening_hours|datasource.raw.opening_hours",
            "cost": "cost|datasource.raw.charge",
            "tags": "tags|categories",
            "url": "website|datasource.raw.website",
        },
        converts={"tags": _kind_paths},
    ),
    Adapter(
        "OpenTripMap",
        ("xid&kinds",),
        takes={
            "id": "id|xid",
            "popularity": "rate",
            "tags": "tags|kinds",
            "url": "url|wikipedia|otm",
            "note": "note|wikipedia_extracts.text|info.descr",
        },
        converts={"popularity": _opentripmap_fame, "tags": _kinds},
    ),
    Adapter(
        "Tripadvisor",
        ("location_id&num_reviews",),
        takes={"opening_hours": "hours.weekday_text", "tags": "subcategory|category"},
        drops="price",
    ),
    Adapter(
        "Nominatim",
        ("place_id&osm_type&display_name",),
        takes={"name": "name|display_name", "opening_hours": "extratags.opening_hours"},
    ),
    Adapter(
        "schema.org",
        ("@type&geo.latitude",),
        takes={
            "opening_hours": "opening_hours|openingHours|openingHoursSpecification",
            "rating": "rating|aggregateRating.ratingValue",
            "popularity": "aggregateRating.reviewCount|aggregateRating.ratingCount",
        },
    ),
    Adapter(
        "Wikivoyage",
        ("article&type&title",),
        takes={"tags": "tags|category|type"},
        converts={"tags": listing_kind},
    ),
    Adapter(
        "OpenStreetMap",
        ("full_id&osm_id", "osm_id&osm_type", "osmid&element_type", "@id&@lat&@lon"),
        adds=_osm_columns,
        drops=" ".join(["type stars duration fee charge note osm_type", *OSM_KINDS]),
    ),
)

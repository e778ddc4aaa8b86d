"""From the map's features to a catalog's rows, the best known first."""

from collections import Counter
from collections.abc import Mapping
from itertools import compress
from typing import Any

import numpy as np
import shapely

from tripsmith.files.limits import MAX_HOURS_CHARACTERS, MAX_ROWS
from tripsmith.regions.as_read import Entry
from tripsmith.regions.osm import fields, visits
from tripsmith.regions.osm.fame import fame_points, popularity, with_counts, without_borrowed_fame
from tripsmith.regions.osm.hours import map_hours
from tripsmith.regions.osm.kinds import has_a_gate
from tripsmith.regions.osm.merging import merged
from tripsmith.regions.osm.reading import Extract, Feature, LonLat
from tripsmith.regions.region import Region
from tripsmith.regions.streets import Streets
from tripsmith.travel.estimate import Floats, unit_vectors

MOST_ROWS = MAX_ROWS - 500
"""Of each file. The rest is left for the operator's own."""
MOST_SIGHTS = 3_000
_OPEN_GROUND = ("park", "nature", "beach", "square", "market", "district", "waterfront")
_OPEN_AT_NIGHT = ("market", "casino", "baths", "viewpoint", "beach", "park", "attraction")
_MOST_STATIONS = 500
_FAR_INSIDE_METERS = 60
_EDGE_SAMPLES = 12


def read_entries(
    extract: Extract, region: Region, language: str | None, counts: Mapping[str, float]
) -> tuple[list[Entry], int]:
    """The entries, and how many more there were than the files hold. `counts` go by Wikidata."""
    features = merged(list(map(without_borrowed_fame, extract.features)))
    features = [each for each in features if fields.tidy_name(each.tags["name"])]
    _add_what_is_inside(features, extract)
    # An extract has the whole outline of all that touches it, such as the next country's park.
    is_inside = region.holds(np.array([_spot(each) for each in features]).reshape(-1, 2))
    features = list(compress(features, is_inside))
    if not features:
        return [], 0
    points = with_counts(features, fame_points(features, extract.signs), counts)
    ranked = sorted(zip(features, points, strict=True), key=lambda pair: -pair[1])
    sights, eateries, hotels, stations = (
        [pair for pair in ranked if pair[0].kind.role == role]
        for role in ("sight", "food", "hotel", "transport")
    )
    sights = sights[:MOST_SIGHTS]
    stations = stations[:_MOST_STATIONS]
    routed = sights + hotels[:MOST_ROWS] + stations
    kept = routed + _handiest(eateries, sights, MOST_ROWS - len(sights) - len(stations))
    spots = np.array([_spot(feature) for feature, _ in kept])
    off_streets = _settle_on_streets([feature for feature, _ in routed], spots, region)
    entries = [_entry(*pair, spot, language) for pair, spot in zip(kept, spots, strict=True)]
    for entry, modes in zip(entries, off_streets, strict=False):
        entry.off_streets = modes
    _keep_hours_within_the_limit(entries)
    names = Counter(entry.cells["name"] for entry in entries[: len(sights)])
    for entry, (feature, _) in zip(entries, sights, strict=False):
        if names[entry.cells["name"]] > 1:  # A museum's two houses may share a translation.
            entry.cells["name"] = fields.tidy_name(feature.tags["name"])
    return entries, len(features) - len(kept)


def _add_what_is_inside(features: list[Feature], extract: Extract) -> None:
    """A park has its playground, and an airport is entered by a terminal."""
    playgrounds, terminals = (
        shapely.STRtree([shapely.Point(spot) for spot in spots])
        for spots in (extract.playgrounds, extract.terminals)
    )
    for each in features:
        if each.kind.name in ("park", "garden") and len(playgrounds.query(each.shape, "contains")):
            each.tags["playground"] = "yes"
        if each.kind.name == "airport":
            near = terminals.query(each.shape, "dwithin", 0.001 if each.shape.area else 0.02)
            each.entrances = [(True, extract.terminals[n]) for n in sorted(near)]


def _handiest(
    eateries: list[tuple[Feature, float]], sights: list[tuple[Feature, float]], room: int
) -> list[tuple[Feature, float]]:
    """As many as there is room for: the well documented, near the best sights."""
    if len(eateries) <= room or not sights:
        return eateries[:room]
    tables, best = (
        unit_vectors(np.array([_spot(feature) for feature, _ in group]))
        for group in (eateries, sights[:300])
    )
    km = 6371 * np.arccos((tables @ best.T).max(axis=1).clip(-1, 1))
    handiness = np.array([points for _, points in eateries]) - 2 * np.log2(1 + km / 0.3)
    return [eateries[index] for index in np.sort(np.argsort(-handiness)[:room])]


def _spot(feature: Feature) -> tuple[float, float]:
    """(lat, lon) of its entrance, else of its middle."""
    if doors := _doors(feature):
        return doors[0][::-1]
    middle = shapely.centroid(feature.shape)
    if not shapely.intersects(feature.shape, middle):
        middle = shapely.point_on_surface(feature.shape)
    return middle.y, middle.x


def _doors(feature: Feature) -> list[LonLat]:
    """The main ones first. Any gate of a free park is not the way in."""
    kind, tags = feature.kind, feature.tags
    is_open = kind.tags.startswith(_OPEN_GROUND) and "building" not in tags
    doors = [spot for is_main, spot in feature.entrances if is_main]
    if is_open and not has_a_gate(kind, tags):
        return doors
    return doors + [spot for _, spot in feature.entrances]


def _settle_on_streets(features: list[Feature], spots: Floats, region: Region) -> list[list[str]]:
    """Moves the middle of a lake or a forest to its edge. Returns each one's `off_streets`."""
    if not features:
        return []
    spots = spots[: len(features)]
    gaps = {mode: Streets(region, mode).gap_meters(spots) for mode in region.networks}
    for index, feature in enumerate(features):
        is_remote = [mode for mode in region.modes if np.isinf(gaps[mode][index])]
        is_far_inside = "foot" in gaps and gaps["foot"][index] > _FAR_INSIDE_METERS
        is_ground = feature.kind.role == "sight" and feature.shape.area
        if is_ground and (is_remote or (is_far_inside and not _doors(feature))):
            mode = "car" if "car" in is_remote else (is_remote or ["foot"])[0]
            edge = _edge_points(feature.shape)
            edge_gaps = Streets(region, mode).gap_meters(edge)
            if edge_gaps.min() < gaps[mode][index]:
                spots[index] = edge[edge_gaps.argmin()]
                for each in gaps:
                    (gaps[each][index],) = Streets(region, each).gap_meters(spots[index, None])
    return [[mode for mode in gaps if np.isinf(gaps[mode][n])] for n in range(len(features))]


def _edge_points(shape: Any) -> Floats:
    corners = shapely.get_coordinates(shape)[:, ::-1]
    count = _EDGE_SAMPLES * (1 if len(corners) < 200 else 8)
    return np.asarray(corners[np.linspace(0, len(corners) - 1, count).astype(int)])


def _entry(feature: Feature, points: float, spot: Floats, language: str | None) -> Entry:
    kind, tags = feature.kind, feature.tags
    name = fields.tidy_name(tags.get(f"name:{language}", "")) or fields.tidy_name(tags["name"])
    cells = {
        "name": name,
        "lat": f"{spot[0]:.6f}",
        "lon": f"{spot[1]:.6f}",
        "popularity": str(popularity(points)),
        "tags": "; ".join(fields.catalog_tags(feature)),
        "url": fields.link(feature),
    }
    guessed = []
    if kind.role != "hotel":
        hours, is_guess = _hours(feature)
        guessed = ["visit_minutes", *["opening_hours"] * is_guess]
        cost = 0 if visits.is_always_free(feature) else fields.cost(feature)
        cells |= {
            "visit_minutes": str(visits.visit_minutes(feature, points)),
            "opening_hours": hours,
            "cost": "" if cost is None else f"{cost:.2f}".removesuffix(".00"),
        }
    refs = [*feature.refs, *([tags["wikidata"]] if "wikidata" in tags else [])]
    names = [*fields.other_names(feature, name), *fields.part_names(feature)]
    return Entry(kind.role, cells, refs, names, guessed, latin_name=fields.latin_name(feature))


def _hours(feature: Feature) -> tuple[str, bool]:
    """And whether they are a guess."""
    kind = feature.kind
    if visits.is_always_free(feature) or kind.role == "transport":
        return "", False
    written = feature.tags.get("opening_hours") or visits.off_season(feature)
    is_by_day = "food" not in kind.tags.split() and kind.name not in _OPEN_AT_NIGHT
    return map_hours(written, visits.usual_hours(feature), is_by_day)


def _keep_hours_within_the_limit(entries: list[Entry]) -> None:
    """A file may hold only so much of them, and the last entries matter least."""
    seen: set[str] = set()
    characters = 0
    for entry in entries:
        hours = entry.cells.get("opening_hours", "")
        characters += 0 if hours in seen else len(hours)
        if hours not in seen and characters > 0.9 * MAX_HOURS_CHARACTERS:
            entry.cells["opening_hours"] = "12:00-17:00"
            entry.guessed = ["visit_minutes", "opening_hours"]
        else:
            seen.add(hours)

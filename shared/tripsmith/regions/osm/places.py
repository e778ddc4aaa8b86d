"""From the map's features to a catalog's rows, the best known first."""

from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import compress

import numpy as np
import shapely

from tripsmith.files.limits import MAX_HOURS_CHARACTERS, MAX_ROWS
from tripsmith.regions.as_read import Entry
from tripsmith.regions.osm import fields, visits
from tripsmith.regions.osm.fame import fame_points, with_counts, without_borrowed_fame
from tripsmith.regions.osm.hours import map_hours
from tripsmith.regions.osm.kinds import has_a_gate
from tripsmith.regions.osm.merging import merged
from tripsmith.regions.osm.reading import Extract, Feature, LonLat, count_near, pairs_within
from tripsmith.regions.region import Region
from tripsmith.regions.streets import Streets
from tripsmith.travel.estimate import Floats, distance_km

MOST_ROWS = MAX_ROWS - 500
"""Of each file. The rest is left for the operator's own."""
MOST_SIGHTS = 3_000
_OPEN_GROUND = ("park", "nature", "beach", "square", "market", "district", "waterfront")
_OPEN_AT_NIGHT = ("market", "casino", "baths", "viewpoint", "beach", "park", "attraction")
_MOST_STATIONS = 500
_FAR_INSIDE_METERS = 60
_EDGE_SAMPLES = 48
_WALKED_TO = ("hike", "lake", "waterfall", "hot_spring")
_WALK_KM, _KM_MINUTES = 2.5, 45
"""The furthest that they are from a car park, and the time there and back for each km of that."""
_RESORT_HOTELS, _RESORT_METERS = 4, 400


def read_entries(
    extract: Extract, region: Region, language: str | None, counts: Mapping[str, float]
) -> tuple[list[Entry], int]:
    """The entries, and how many more there were than the files hold. `counts` go by Wikidata."""
    features = merged(list(map(without_borrowed_fame, _without_quiet_villages(extract.features))))
    features = [each for each in features if fields.tidy_name(each.tags["name"])]
    _add_what_is_inside(features, extract)
    # An extract has the whole outline of all that touches it, such as the next country's park.
    is_inside = region.holds(np.array([_spot(each) for each in features]).reshape(-1, 2))
    features = list(compress(features, is_inside))
    if not features:
        return [], 0
    points = with_counts(features, fame_points(features, extract), counts)
    ranked = sorted(zip(features, points, strict=True), key=lambda pair: -pair[1])
    sights, eateries, hotels, stations = (
        [pair for pair in ranked if pair[0].kind.role == role]
        for role in ("sight", "food", "hotel", "transport")
    )
    sights = sights[:MOST_SIGHTS]
    stations = stations[:_MOST_STATIONS]
    routed = sights + hotels[:MOST_ROWS] + stations
    kept = routed + _handiest(eateries, sights, MOST_ROWS - len(sights) - len(stations))
    entries = [_entry(*pair, language) for pair in kept]
    _settle_on_streets([feature for feature, _ in routed], entries, region, extract)
    _keep_hours_within_the_limit(entries)
    names = Counter(entry.cells["name"] for entry in entries[: len(sights)])
    for entry, (feature, _) in zip(entries, sights, strict=False):
        if names[entry.cells["name"]] > 1:  # A museum's two houses may share a translation.
            entry.cells["name"] = fields.tidy_name(feature.tags["name"])
    return entries, len(features) - len(kept)


def _without_quiet_villages(features: list[Feature]) -> list[Feature]:
    hotels = [each.shape for each in features if each.kind.role == "hotel"]
    near = count_near([each.shape for each in features], hotels, _RESORT_METERS)
    needs_them = np.array([each.kind.needs_evidence == "hotels" for each in features])
    return list(compress(features, near >= _RESORT_HOTELS * needs_them))


def _add_what_is_inside(features: list[Feature], extract: Extract) -> None:
    """A park has its playground, and an airport is entered by a terminal."""
    parks = [each for each in features if each.kind.name in ("park", "garden")]
    for n in pairs_within([each.shape for each in parks], extract.marks["playground"], 0)[0]:
        parks[n].tags["playground"] = "yes"
    terminals = extract.marks["terminal"]
    for airport in (each for each in features if each.kind.name == "airport"):
        _, near = pairs_within([airport.shape], terminals, 100 if airport.shape.area else 2_000)
        airport.entrances = [(True, terminals[n].bounds[:2]) for n in sorted(near)]


def _handiest(
    eateries: list[tuple[Feature, float]], sights: list[tuple[Feature, float]], room: int
) -> list[tuple[Feature, float]]:
    """As many as there is room for: the well documented, near the best sights."""
    if len(eateries) <= room or not sights:
        return eateries[:room]
    tables = np.array([_spot(feature) for feature, _ in eateries])
    km = np.min([distance_km(np.array(_spot(each)), tables) for each, _ in sights[:300]], axis=0)
    handiness = np.array([points for _, points in eateries]) - 2 * np.log2(1 + km / 0.3)
    return [eateries[index] for index in np.sort(np.argsort(-handiness)[:room])]


def _spot(feature: Feature) -> tuple[float, float]:
    """(lat, lon) of its entrance, else of its middle."""
    if doors := _doors(feature):
        return doors[0][::-1]
    shape = feature.shape
    middle = shape.centroid if shape.intersects(shape.centroid) else shape.representative_point()
    return middle.y, middle.x


def _doors(feature: Feature) -> list[LonLat]:
    """The main ones first. Any gate of a free park is not the way in."""
    kind, tags = feature.kind, feature.tags
    is_open = kind.tags.startswith(_OPEN_GROUND) and "building" not in tags
    others = [] if is_open and not has_a_gate(kind, tags) else feature.entrances
    return [spot for is_main, spot in feature.entrances if is_main] + [spot for _, spot in others]


def _settle_on_streets(
    features: list[Feature], entries: list[Entry], region: Region, extract: Extract
) -> None:
    """The middle of a lake or a forest moves to its edge, and a walk begins at its car park."""
    streets = {mode: Streets(region, mode) for mode in region.networks}
    parks = np.array([(park.lat, park.lon) for park in extract.car_parks]).reshape(-1, 2)

    def gaps() -> dict[str, Floats]:
        spots = np.array([each.spot for each in entries[: len(features)]]).reshape(-1, 2)
        return {mode: each.gap_meters(spots) for mode, each in streets.items()}

    before = gaps()
    for n, (feature, entry) in enumerate(zip(features, entries, strict=False)):
        remote = [mode for mode in region.modes if np.isinf(before[mode][n])]
        is_deep = "foot" in before and before["foot"][n] > _FAR_INSIDE_METERS
        if entry.role == "sight" and (remote or (is_deep and not _doors(feature))):
            mode = "car" if "car" in remote else [*remote, "foot"][0]
            corners = shapely.get_coordinates(feature.shape)[:, ::-1]
            edge = corners[:: 1 + len(corners) // _EDGE_SAMPLES]
            km = distance_km(parks[:, None], edge).min(axis=1)
            if (meters := streets[mode].gap_meters(edge)).min() < before[mode][n]:
                entry.cells |= _position(edge[meters.argmin()])
            elif mode == "car" and feature.kind.name in _WALKED_TO and (km < _WALK_KM).any():
                minutes = int(entry.cells["visit_minutes"]) + 5 * round(km.min() * _KM_MINUTES / 5)
                entry.cells |= _position(parks[km.argmin()]) | {"visit_minutes": str(minutes)}
                entry.cells["tags"] += "; hike" * (feature.kind.name != "hike")
    for mode, meters in gaps().items():
        for entry in compress(entries, np.isinf(meters)):
            entry.off_streets.append(mode)


def _position(spot: Iterable[float]) -> dict[str, str]:
    return {key: f"{degrees:.6f}" for key, degrees in zip(("lat", "lon"), spot, strict=True)}


def _entry(feature: Feature, points: float, language: str | None) -> Entry:
    kind, tags = feature.kind, feature.tags
    name = fields.tidy_name(tags.get(f"name:{language}", "")) or fields.tidy_name(tags["name"])
    cells = {
        "name": name,
        **_position(_spot(feature)),
        "popularity": str(max(1, round(10 * 2**points))),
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
    refs, names = feature.refs + tags.get("wikidata", "").split(), fields.other_names(feature, name)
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
    distinct = list(dict.fromkeys(entry.cells.get("opening_hours", "") for entry in entries))
    is_beyond = np.cumsum([len(each) for each in distinct]) > 0.9 * MAX_HOURS_CHARACTERS
    beyond = set(compress(distinct, is_beyond)) - {""}
    for entry in entries:
        if entry.cells.get("opening_hours") in beyond:
            entry.cells["opening_hours"] = "12:00-17:00"
            entry.guessed = ["visit_minutes", "opening_hours"]

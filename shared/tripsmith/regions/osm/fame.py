"""How well known each place is, from the map's evidence alone.

Points add up, and each doubles the `popularity`, which then spreads much as review counts do.
"""

import math
import re
from collections import Counter

import numpy as np
import shapely

from tripsmith.model.names import folded
from tripsmith.regions.osm.kinds import Tags, is_charged, is_world_heritage
from tripsmith.regions.osm.reading import METERS_PER_DEGREE, Feature

_LANGUAGE_KEY = re.compile(r"name:[a-z]{2,3}(-\w+)?")
_OLD = re.compile(
    r"^\D*(1[0-7]\d\d|\d{3})\b|^\W*C(\d|1[0-8])\b|(?<!neo.)(romanesque|gothic|baroque)"
)
_LOCAL_SHARE = 0.3
"""A language in which this share of the sights is named is a local one, and no sign of fame."""
_BUSTLE_METERS = 300
_LATE_ITEM = 20_000_000
_POINTS_FOR = [
    (2.0, ("wikipedia",)),
    (1.0, ("wikidata",)),
    (0.4, ("wikimedia_commons", "image")),
    (0.4, ("heritage", "listed_status")),
    (0.4, ("architect", "building:architecture", "artist_name")),
    (0.3, ("website", "contact:website", "url")),
    (0.3, ("opening_hours",)),
    (0.3, ("fee", "charge")),
]


def fame_points(features: list[Feature], signs: Counter[str]) -> list[float]:
    sights = [each for each in features if each.kind.role == "sight"]
    usage = Counter(key for each in sights for key in language_keys(each.tags))
    local = {key for key, count in usage.items() if count > max(_LOCAL_SHARE * len(sights), 10)}
    return [
        max(_own_points(each, local, signs) for each in (feature, *feature.parts)) + bustle
        for feature, bustle in zip(features, _bustle(features), strict=True)
    ]


def _own_points(feature: Feature, local_languages: set[str], signs: Counter[str]) -> float:
    evidence = _evidence(feature.tags, local_languages) + _item_age(feature.tags)
    points = feature.kind.points + evidence + _size(feature) + _signs(feature, signs)
    return points - _is_a_neglected_museum(feature)


def _is_a_neglected_museum(feature: Feature) -> bool:
    """The smallest has an article, but one that many visit has had its hours or its site mapped."""
    keys = ("opening_hours", "website", "contact:website", "url")
    return feature.kind.name == "museum" and feature.tags.keys().isdisjoint(keys)


def popularity(points: float) -> int:
    return max(1, round(10 * 2**points))


def language_keys(tags: Tags) -> list[str]:
    return [key for key in tags if _LANGUAGE_KEY.fullmatch(key)]


def _evidence(tags: Tags, local_languages: set[str]) -> float:
    stems = {*tags, *(key.split(":")[0] for key in tags if key.startswith(("wikip", "herit")))}
    points = sum(worth for worth, keys in _POINTS_FOR if not stems.isdisjoint(keys))
    if tags.get("tourism") == "attraction":  # Anyone may say so, of anything.
        points += 1 if stems.isdisjoint(("wikipedia", "wikidata")) else 2
    points += 2 * is_world_heritage(tags) + 0.5 * is_charged(tags)
    points += math.log2(1 + len(set(language_keys(tags)) - local_languages))
    points += 0.5 * bool(
        _OLD.search(f"{tags.get('start_date')} {tags.get('building:architecture')}")
    )
    # Mappers lavish detail on what matters to them.
    details = sum(not key.startswith(("name", "addr", "source")) for key in tags)
    return points + min(details, 25) / 25


def _item_age(tags: Tags) -> float:
    """Wikidata began with what many Wikipedias had articles on, so a low number is a fair sign."""
    item = re.match(r"Q([1-9]\d{0,9})", tags.get("wikidata", ""))
    return min(max(0.3 * math.log10(_LATE_ITEM / int(item[1])), 0), 1) if item else 0


def _size(feature: Feature) -> float:
    usual, area = feature.kind.usual_square_meters, feature.square_meters
    if usual and area:
        return min(max(math.log2(area / usual) / 2, -0.7), 1)
    return -0.7 if usual and feature.kind.is_indoors else 0


def _signs(feature: Feature, signs: Counter[str]) -> float:
    return 0.7 * (feature.kind.role == "sight" and signs[folded(feature.tags["name"])] > 0)


def _bustle(features: list[Feature]) -> list[float]:
    """Up to 1.5 for lying among as many hotels and places to eat as anywhere in the region."""
    spots = shapely.get_coordinates(shapely.centroid([each.shape for each in features]))
    spots[:, 0] *= np.cos(np.radians(np.median(spots[:, 1])))
    points = np.asarray(shapely.points(spots * METERS_PER_DEGREE))
    is_sight = np.array([each.kind.role == "sight" for each in features])
    near = shapely.STRtree(points[~is_sight]).query(points[is_sight], "dwithin", _BUSTLE_METERS)
    counts = np.zeros(len(features))
    counts[is_sight] = np.bincount(near[0], minlength=is_sight.sum())
    shares: list[float] = (1.5 * np.sqrt(counts / max(counts.max(), 1))).tolist()
    return shares

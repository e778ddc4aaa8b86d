"""How well known each place is, from the map's evidence alone.

Points add up, and each doubles the `popularity`, which then spreads much as review counts do.
"""

import math
import re
from collections import Counter
from collections.abc import Mapping

import numpy as np

from tripsmith.model.names import folded
from tripsmith.regions.osm.kinds import Tags, fits, language_keys
from tripsmith.regions.osm.reading import Extract, Feature, count_near

EXHIBITS = ("sculpture", "memorial", "monument", "fountain")
_MONUMENT_WORD = re.compile(
    "monum|memori|m[ée]mori|denkmal|gedenk|statu|estatu|sculpt|skulpt|pomnik|patsas|muistomerkki|"
    "brunnen|fount|font|fuente|säule|colum|colon|obelis|памятник",
    re.I,
)
_BISHOPS = re.compile("bishop|bisch[oö]f|episcop|épiscop|obisp|vescov|évêché|biskup", re.I)
_OWN_FAME_NAMES = 3
_LOCAL_SHARE = 0.3
"""A language in which this share of the sights is named is a local one, and no sign of fame."""
_BUSTLE_METERS, _BOARD_METERS = 300, 50
_LATE_ITEM = 20_000_000
SITE_KEYS = ("website", "contact:website", "url")
_POINTS_FOR = {
    "wikipedia": 2,
    "wikidata": 1,
    "@unesco": 2,
    "@attraction": 1,  # Anyone may say so, of anything.
    "@attraction&@known": 1,
    "@charged": 0.5,
    "start_date~long_ago building:architecture~old_style": 0.5,
    "wikimedia_commons image": 0.4,
    "heritage heritage:operator listed_status": 0.4,
    "architect building:architecture artist_name": 0.4,
    " ".join(SITE_KEYS): 0.3,
    "opening_hours": 0.3,
    "fee~. charge": 0.3,
}


def fame_points(features: list[Feature], extract: Extract) -> list[float]:
    sights = [each for each in features if each.kind.role == "sight"]
    usage = Counter(key for each in sights for key in language_keys(each.tags))
    local = {key for key, count in usage.items() if count > max(_LOCAL_SHARE * len(sights), 10)}
    articles = Counter(each.kind.name for each in sights if "wikipedia" in each.tags)

    def own_points(feature: Feature) -> float:
        kind, tags = feature.kind, feature.tags
        points = kind.points + _evidence(tags, local) + _item_age(tags) + _size(feature)
        points += 0.7 * (kind.role == "sight" and folded(tags["name"]) in extract.signs)
        if "wikipedia" in tags:  # Where every fountain has an article, that says little of one.
            points -= min(math.log2(articles[kind.name] or 1) / 4, 1)
        if kind.name == "museum":  # One that many visit has had its hours or its site mapped.
            points -= tags.keys().isdisjoint(("opening_hours", *SITE_KEYS))
        return points - 1.5 * _is_an_office(feature)

    trade = [each.shape.centroid for each in features if each.kind.role in ("food", "hotel")]
    bustle = count_near([each.shape.centroid for each in sights], trade, _BUSTLE_METERS)
    for_visitors = extract.marks["board"] + extract.marks["souvenirs"]
    boards = count_near([each.shape for each in sights], for_visitors, _BOARD_METERS)
    around = iter(1.5 * np.sqrt(bustle / bustle.max(initial=1)) + 0.35 * boards.clip(max=3))
    return [
        max(map(own_points, (each, *each.parts))) + (each.kind.role == "sight" and next(around))
        for each in features
    ]


def _is_an_office(feature: Feature) -> bool:
    """Its articles and its many names come with the office, whatever there is to see."""
    tags = feature.tags
    is_visited = fits(tags, "@attraction&opening_hours @attraction&@charged")
    is_a_seat = (feature.kind.name == "town_hall" or "office" in tags) and not is_visited
    is_a_bishops = feature.kind.name != "museum" and _BISHOPS.search(tags["name"])
    return bool(is_a_bishops or is_a_seat) and not fits(tags, "@unesco")


def without_borrowed_fame(feature: Feature) -> Feature:
    """A statue's article and item are often those of the person that it shows."""
    tags = feature.tags
    title = tags.get("wikipedia", "").partition(":")[2]
    subjects = {tags[key] for key in tags if key.startswith(("subject:", "name:etymology:"))}
    is_borrowed = not subjects.isdisjoint((tags.get("wikidata"), tags.get("wikipedia")))
    if title and not _MONUMENT_WORD.search(title):
        is_a_work = "artist_name" in tags or len(language_keys(tags)) >= _OWN_FAME_NAMES
        is_named_after = _MONUMENT_WORD.search(tags["name"]) and len(title.split()) > 1
        is_a_person = re.fullmatch(r"[A-ZÀ-Þ]\S+( \S+)* [A-ZÀ-Þ]\S*( \(.*\))?", title)
        is_borrowed |= title == tags.get("artist_name")
        is_borrowed |= bool(is_a_person and (is_named_after or not is_a_work))
    if feature.kind.name in EXHIBITS and is_borrowed:
        feature.tags = {k: v for k, v in tags.items() if k not in ("wikipedia", "wikidata")}
    return feature


def with_counts(
    features: list[Feature], points: list[float], counts: Mapping[str, float]
) -> list[float]:
    """The sight with the highest count is the best known, and the others in proportion."""
    own = [
        max(counts.get(part.tags.get("wikidata", ""), 0) for part in (each, *each.parts))
        * (each.kind.role == "sight")
        for each in features
    ]
    best, most = max(points) + 1, max(own)
    return [best + math.log2(n / most) if n else old for n, old in zip(own, points, strict=True)]


def _evidence(tags: Tags, local_languages: set[str]) -> float:
    tags = {"wikipedia" if key.startswith("wikipedia:") else key: tags[key] for key in tags}
    points: float = sum(worth for match, worth in _POINTS_FOR.items() if fits(tags, match))
    points += math.log2(1 + len(set(language_keys(tags)) - local_languages))
    # Mappers lavish detail on what matters to them.
    details = sum(not key.startswith(("name", "addr", "source")) for key in tags)
    return points + min(details, 25) / 25


def _item_age(tags: Tags) -> float:
    """Wikidata began with what many Wikipedias had articles on, so a low number is a fair sign."""
    item = re.match(r"Q([1-9]\d{0,9})", tags.get("wikidata", ""))
    return min(max(0.3 * math.log10(_LATE_ITEM / int(item[1])), 0), 1) if item else 0


def _size(feature: Feature) -> float:
    usual, area = feature.kind.usual_square_meters, feature.shape.area and feature.square_meters
    if usual and area:
        return min(max(math.log2(area / usual) / 2, -0.7), 1)
    return -0.7 if usual and feature.kind.is_entered else 0

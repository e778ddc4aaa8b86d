"""Each real thing once. A museum is often a node, its building and a relation as well."""

import math
from collections import defaultdict

import shapely

from tripsmith.model.names import folded
from tripsmith.regions.osm.kinds import Tags, has_a_gate, has_evidence
from tripsmith.regions.osm.reading import METERS_PER_DEGREE, Feature

_NAMESAKE_METERS = {"sight": 150, "hotel": 60, "food": 25}
_SAME_ARTICLE_METERS = 500
_LANDSCAPE_METERS = 8_000
"""A valley may be marked at each way in."""
_SEEN_FROM_OUTSIDE = ("building", "attraction", "tower", "street", "footbridge")
_GROUNDS = ("zoo", "theme_park", "aquarium")
_EXHIBITS = ("sculpture", "memorial", "monument", "fountain", "attraction")
_OWN_VISITS = (*_GROUNDS, "museum", "castle", "cathedral")
_LARGEST_SITE_SQUARE_METERS = 1e6
"""What is larger is not seen in one walk."""
_SHARED_BY_PARTS = ("wikidata", "wikipedia")


def merged(features: list[Feature]) -> list[Feature]:
    """What is seen on a visit to something else, as a zoo's aviary is, joins its `parts`."""
    leader = list(range(len(features)))

    def leader_of(index: int) -> int:
        while leader[index] != index:
            leader[index] = index = leader[leader[index]]
        return index

    for first, second in [*_namesakes(features), *_tenants(features)]:
        leader[leader_of(first)] = leader_of(second)
    groups = defaultdict(list)
    for index, feature in enumerate(features):
        groups[leader_of(index)].append(feature)
    whole = [_joined(group) for group in groups.values()]
    return _with_parts_folded([each for each in whole if _is_of_interest(each)])


def _is_of_interest(feature: Feature) -> bool:
    return not feature.kind.needs_evidence or has_evidence(feature.tags)


def _namesakes(features: list[Feature]) -> list[tuple[int, int]]:
    """Pairs close together that have the same name, or the same article."""
    groups: dict[tuple[str, str, int], list[int]] = defaultdict(list)
    for index, feature in enumerate(features):
        role, tags = feature.kind.role, feature.tags
        groups[role, folded(tags["name"]), _NAMESAKE_METERS[role]].append(index)
        if feature.kind.name in ("hike", "attraction"):
            groups["landscape", folded(tags["name"]), _LANDSCAPE_METERS].append(index)
        for key in _SHARED_BY_PARTS:
            if role == "sight" and key in tags:
                groups[key, tags[key], _SAME_ARTICLE_METERS].append(index)
    pairs = []
    for (_, _, meters), group in groups.items():
        if len(group) > 1:
            shapes = [features[index].shape for index in group]
            stretch = math.sqrt(math.cos(math.radians(shapes[0].bounds[1])))
            degrees = meters / METERS_PER_DEGREE / max(stretch, 0.1)
            near = shapely.STRtree(shapes).query(shapes, "dwithin", degrees)
            pairs += [(group[a], group[b]) for a, b in near.T.tolist() if a < b]
    return pairs


def _tenants(features: list[Feature]) -> list[tuple[int, int]]:
    """A building and the one place that fills it, or one that is named after it."""
    pairs = []
    for outer, inners in _contents(features).items():
        house = features[outer]
        tenants = [
            n for n in inners if features[n].kind.is_indoors and _is_of_interest(features[n])
        ]
        is_only_a_shell = house.kind.name in (*_SEEN_FROM_OUTSIDE, "castle")
        if "building" in house.tags and is_only_a_shell and len(tenants) == 1:
            pairs.append((outer, tenants[0]))
        name = folded(house.tags["name"])
        for inner in inners:
            other = features[inner]
            if other.kind.name == house.kind.name or (is_only_a_shell and inner in tenants):
                shorter, longer = sorted([name, folded(other.tags["name"])], key=len)
                if f" {shorter} " in f" {longer} ":
                    pairs.append((outer, inner))
    return pairs


def _contents(features: list[Feature]) -> dict[int, list[int]]:
    """For each sight with an outline, the other sights in it."""
    sights = [index for index, each in enumerate(features) if each.kind.role == "sight"]
    contents = defaultdict(list)
    if sights:
        shapes = [features[index].shape for index in sights]
        inside = shapely.STRtree(shapely.point_on_surface(shapes)).query(shapes, "intersects")
        for outer, inner in inside.T.tolist():
            if shapes[outer].area > shapes[inner].area:
                contents[sights[outer]].append(sights[inner])
    return contents


def _joined(group: list[Feature]) -> Feature:
    if len(group) == 1:
        return group[0]
    group = sorted(group, key=_standing, reverse=True)
    main = group[0]
    tags: dict[str, str] = {}
    for each in reversed(group):
        # A square's hours are not those of the museum that shares its name.
        is_alike = (
            each.kind.name in (main.kind.name, *_SEEN_FROM_OUTSIDE) or "building" in each.tags
        )
        tags |= {
            k: v for k, v in each.tags.items() if is_alike or k not in ("opening_hours", "fee")
        }
    if any(each.tags.get("tourism") == "attraction" for each in group):
        tags["tourism"] = "attraction"
    others = {each.tags["name"] for each in group} - {tags["name"]}
    tags["alt_name"] = ";".join(filter(None, [tags.get("alt_name"), *sorted(others)]))
    around = [each for each in group if each.shape.intersects(main.shape)] or [main]
    is_housed = main.kind.is_indoors and any("building" in each.tags for each in around)
    outlines = [each for each in around if "building" in each.tags] if is_housed else around
    outline = main if main.shape.area else max(outlines, key=lambda each: each.shape.area)
    entrances = outline.entrances
    if outline is not main and shapely.get_dimensions(main.shape) == 0:
        # A large building has many doors, of which the tenant's own is the nearest.
        entrances = sorted(entrances, key=lambda door: main.shape.distance(shapely.Point(door[1])))
    refs = [ref for each in group for ref in each.refs]
    return Feature(refs, tags, main.kind, outline.shape, entrances)


def _standing(feature: Feature) -> tuple[bool, float, int, float]:
    is_specific = feature.kind.name not in _SEEN_FROM_OUTSIDE
    return is_specific, feature.kind.points, len(feature.tags), feature.shape.area


def _with_parts_folded(features: list[Feature]) -> list[Feature]:
    parts: set[int] = set()
    contents = _contents(features)
    for outer in sorted(contents, key=lambda index: -features[index].shape.area):
        for inner in contents[outer]:
            is_free = not {outer, inner} & parts
            if is_free and _is_part(features[inner], features[outer]):
                parts.add(inner)
                features[outer].parts.append(features[inner])
    return [each for index, each in enumerate(features) if index not in parts]


def _is_part(inner: Feature, outer: Feature) -> bool:
    """A forum's temples and a cemetery's graves are. A free park's museum and statues are not."""
    kind, tags = outer.kind, outer.tags
    if inner.kind.name in _OWN_VISITS or _is_underground(tags):
        return False
    if kind.name in _GROUNDS:
        return True
    if outer.square_meters > _LARGEST_SITE_SQUARE_METERS:
        return False
    if kind.name == "museum" or has_a_gate(kind, tags):
        return True
    if has_a_gate(inner.kind, inner.tags):
        return False
    if kind.name == "ruins":  # A living town may stand on it.
        return inner.kind.name in ("ruins", "gate")
    if "building" in tags or kind.name in ("cathedral", "castle"):
        return inner.kind.name in (*_EXHIBITS, "tower", "viewpoint")
    return kind.name == "cemetery" and inner.kind.name in _EXHIBITS


def _is_underground(tags: Tags) -> bool:
    return tags.get("location") == "underground" or tags.get("layer", "").startswith("-")

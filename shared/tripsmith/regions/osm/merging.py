"""Each real thing once. A museum is often a node, its building and a relation as well."""

from collections import defaultdict
from dataclasses import replace

import shapely
from shapely.geometry.base import BaseGeometry

from tripsmith.model.names import folded
from tripsmith.regions.osm.fame import EXHIBITS
from tripsmith.regions.osm.kinds import fits, has_a_gate, has_evidence, language_keys
from tripsmith.regions.osm.reading import Feature, pairs_within

_NAMESAKE_METERS = {"sight": 150, "hotel": 60, "food": 25, "transport": 500}
_BRIDGE_METERS = 12
_PUBLIC_GARDEN_SQUARE_METERS = 5_000
_SAME_ARTICLE_METERS = 500
_LANDSCAPE_METERS = 8_000
"""A valley may be marked at each way in."""
_SEEN_FROM_OUTSIDE = ("building", "attraction", "tower", "street", "footbridge")
_GROUNDS = ("zoo", "theme_park", "aquarium")
_EXHIBITS = (*EXHIBITS, "attraction")
_OWN_VISITS = (*_GROUNDS, "museum", "castle", "cathedral")
_LARGEST_SITE_SQUARE_METERS = 1e6
"""What is larger is not seen in one walk."""
_OF_THE_VISIT = ("opening_hours", "fee")
_SHARED_BY_PARTS = ("wikidata", "wikipedia")


def merged(features: list[Feature]) -> list[Feature]:
    """What is seen on a visit to something else, as a zoo's aviary is, joins its `parts`."""
    groups = {index: [index] for index in range(len(features))}
    for first, second in [*_namesakes(features), *_tenants(features)]:
        if groups[first] is not groups[second]:
            both = groups[first] + groups[second]
            groups |= dict.fromkeys(both, both)
    whole = [_joined([features[n] for n in each]) for at, each in groups.items() if at == each[0]]
    return _with_parts_folded([each for each in whole if _is_of_interest(each)])


def _is_of_interest(feature: Feature) -> bool:
    kind, tags = feature.kind, feature.tags
    if kind.name == "garden" and feature.square_meters > _PUBLIC_GARDEN_SQUARE_METERS:
        return True
    has_item = kind.needs_evidence == "item" and "wikidata" in tags
    return kind.needs_evidence not in ("yes", "item") or has_item or has_evidence(tags)


def _namesakes(features: list[Feature]) -> list[tuple[int, int]]:
    """Pairs close together that have the same name, or the same article. Or a bridge's decks."""
    groups: dict[tuple[str, str, int], list[int]] = defaultdict(list)
    for index, feature in enumerate(features):
        role, tags = feature.kind.role, feature.tags
        groups[role, folded(tags["name"]), _NAMESAKE_METERS[role]].append(index)
        if feature.kind.name in ("hike", "attraction"):
            groups["landscape", folded(tags["name"]), _LANDSCAPE_METERS].append(index)
        if feature.kind.name in ("bridge", "footbridge"):
            groups["bridge", "", _BRIDGE_METERS].append(index)
        if "food" in feature.kind.tags.split():  # A famous inn's garden is a part of it.
            groups["inn", folded(tags["name"]), _NAMESAKE_METERS["food"]].append(index)
        for key in _SHARED_BY_PARTS:
            if role == "sight" and key in tags:
                groups[key, tags[key], _SAME_ARTICLE_METERS].append(index)
    pairs = []
    for (_, _, meters), group in groups.items():
        if len(group) > 1:
            shapes = [features[index].shape for index in group]
            near = pairs_within(shapes, shapes, meters)
            pairs += [(group[a], group[b]) for a, b in near.T.tolist() if a < b]
    return pairs


def _tenants(features: list[Feature]) -> list[tuple[int, int]]:
    """A building and the one place that fills it, or one that is named after it."""
    pairs = []
    for outer, inners in _contents(features).items():
        house = features[outer]
        is_a_shell = house.kind.name in (*_SEEN_FROM_OUTSIDE, "castle")
        tenants = [n for n in inners if is_a_shell and _is_a_tenant(features[n])]
        if "building" in house.tags and len(tenants) == 1:
            pairs.append((outer, tenants[0]))
        alike = [n for n in inners if n in tenants or features[n].kind.name == house.kind.name]
        pairs += [(outer, n) for n in alike if _is_called_after(features[n], house)]
    return pairs


def _is_called_after(inner: Feature, house: Feature) -> bool:
    shorter, longer = sorted((folded(each.tags["name"]) for each in (inner, house)), key=len)
    if inner.kind.name == "museum" != house.kind.name:
        return shorter in longer or house.tags.get("website", "") == inner.tags.get("website")
    return f" {shorter} " in f" {longer} "


def _is_a_tenant(feature: Feature) -> bool:
    is_an_inn = "food" in feature.kind.tags.split()
    return feature.kind.is_entered and not is_an_inn and _is_of_interest(feature)


def _contents(features: list[Feature]) -> dict[int, list[int]]:
    """For each sight with an outline, the other sights in it."""
    sights = [index for index, each in enumerate(features) if each.kind.role == "sight"]
    shapes, contents = [_ground(features[index]) for index in sights], defaultdict(list)
    middles = [shape.representative_point() for shape in shapes]
    for outer, inner in pairs_within(shapes, middles, 0).T.tolist():
        if shapes[outer].area > shapes[inner].area:
            contents[sights[outer]].append(sights[inner])
    return contents


def _ground(feature: Feature) -> BaseGeometry:
    """A square is drawn with holes for its fountains."""
    if feature.kind.name == "square" and isinstance(feature.shape, shapely.Polygon):
        return shapely.Polygon(feature.shape.exterior)
    return feature.shape


def _joined(group: list[Feature]) -> Feature:
    if len(group) == 1:
        return group[0]
    group = sorted(group, key=_standing, reverse=True)
    main = group[0]
    tags: dict[str, str] = {}
    for each in reversed(group):
        # A square's hours are not those of the museum that shares its name.
        is_alike = not each.kind.is_shut and (
            each.kind.name in (main.kind.name, *_SEEN_FROM_OUTSIDE) or "building" in each.tags
        )
        tags |= {k: v for k, v in each.tags.items() if is_alike or k not in _OF_THE_VISIT}
    kind, castle = main.kind, next((each for each in group if each.kind.name == "castle"), None)
    if kind.name == "museum" and castle:  # It is visited as a museum, under the better known name.
        kind = replace(kind, tags=f"{castle.kind.tags} museum")
        if _renown(castle) > _renown(main):
            tags |= dict.fromkeys(language_keys(main.tags), castle.tags["name"])
            tags |= {k: v for k, v in castle.tags.items() if k.startswith(("name", "wiki"))}
    if any(fits(each.tags, "@attraction") for each in group):
        tags["tourism"] = "attraction"
    others = {each.tags[key] for each in group for key in ("name", *language_keys(each.tags))}
    others -= {tags[key] for key in tags if key.startswith("name")}
    tags["alt_name"] = ";".join(filter(None, [tags.get("alt_name"), *sorted(others)]))
    around = [each for each in group if each.shape.intersects(main.shape)] or [main]
    is_housed = main.kind.is_entered and any("building" in each.tags for each in around)
    outlines = [each for each in around if "building" in each.tags] if is_housed else around
    outline = main if main.shape.area else max(outlines, key=lambda each: each.shape.area)
    entrances = outline.entrances
    if outline is not main and shapely.get_dimensions(main.shape) == 0:
        # A large building has many doors, of which the tenant's own is the nearest.
        entrances = sorted(entrances, key=lambda door: main.shape.distance(shapely.Point(door[1])))
    refs = [ref for each in group for ref in each.refs]
    shape = outline.shape
    if kind.name in ("street", "waterfront", "hike") and not shape.area:
        shape = shapely.union_all([each.shape for each in group if not each.shape.area])
    return Feature(refs, tags, kind, shape, entrances)


def _renown(feature: Feature) -> int:
    tags = feature.tags
    return 2 * fits(tags, "@attraction") + 2 * ("wikipedia" in tags) + len(language_keys(tags))


def _standing(feature: Feature) -> tuple[bool, bool, float, int, int, float]:
    kind = feature.kind
    is_specific = kind.name not in _SEEN_FROM_OUTSIDE and kind.role == "sight"
    size = len(feature.tags), feature.shape.area
    return is_specific, not kind.is_shut, kind.points, _renown(feature), *size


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
    if inner.kind.name in _OWN_VISITS or fits(tags, "location=underground layer~^-"):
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
    if kind.name in ("square", "market") and inner.kind.name in EXHIBITS:
        return _renown(outer) + 2 >= _renown(inner)  # Unless the fountain is what people come for.
    if "building" in tags or kind.name in ("cathedral", "castle", "bridge"):
        return inner.kind.name in (*_EXHIBITS, "tower", "viewpoint")
    return kind.name == "cemetery" and inner.kind.name in _EXHIBITS

"""What a visit to a sight is like: whether it is gone into, when, and for how long."""

import math

from tripsmith.model.tags import INDOORS, LIT, OUTDOORS, OUTSIDE_ONLY
from tripsmith.regions.osm.kinds import fits, has_a_gate
from tripsmith.regions.osm.reading import Feature

_UNMAPPED_SIZE = 0.5
"""What is mapped as a mere point tends to be small."""
_LONGER_IF_FAMOUS = ("museum", "castle", "ruins", "gallery", "zoo", "aquarium", "park", "garden")
_LONGEST_OUTSIDE_MINUTES = 20
_UNTICKETED_CASTLE_MINUTES = 45
_TICKETED_MINUTES = 45
_INTERIOR_MINUTES = 30
_DAYTIME_HOURS = "10:00-17:00"
_WINTRY_LATITUDE = 42
_SNOWY_METERS = 1_800
_BOTANIC = "garden:type~botani name~bot[aá]ni name:en~botani"
_NEVER_ENTERED = ("theatre", "stadium")
"""Their hours and prices are a box office's."""


def is_seen_from_outside(feature: Feature) -> bool:
    kind, tags = feature.kind, feature.tags
    if kind.is_shut or kind.name in _NEVER_ENTERED:
        return True
    if has_a_gate(kind, tags):
        return False
    keeps_hours = tags.get("opening_hours", "24/7") != "24/7"
    if kind.name == "castle":  # Many a palace is an office or a home.
        return not (keeps_hours or fits(tags, "@attraction") or _is_ruined(feature))
    return _is_a_house(feature) and not (keeps_hours and fits(tags, "@attraction"))


def _is_a_house(feature: Feature) -> bool:
    """One of those of which most are seen only from the street."""
    kind = feature.kind
    is_built = kind.name == "attraction" and "building" in feature.tags and not kind.is_entered
    return kind.setting == "front" or is_built


def is_always_free(feature: Feature) -> bool:
    """Any hours and prices that it has are a tenant's."""
    kind = feature.kind
    return is_seen_from_outside(feature) or (
        kind.setting == "town" and not has_a_gate(kind, feature.tags)
    )


def setting_tags(feature: Feature) -> list[str]:
    kind, tags = feature.kind, feature.tags
    if is_seen_from_outside(feature):
        return [OUTSIDE_ONLY, OUTDOORS, *[LIT] * (kind.name not in ("castle", "tower"))]
    if kind.setting == "town":
        return [OUTDOORS, LIT]
    is_for_the_view = kind.name in ("viewpoint", "tower")
    is_roofed = kind.setting != "outdoors" or fits(tags, "building")
    return [INDOORS if is_roofed and not is_for_the_view and not _is_ruined(feature) else OUTDOORS]


def _is_ruined(feature: Feature) -> bool:
    return feature.kind.name == "castle" and fits(feature.tags, "ruins building=ruins")


def visit_minutes(feature: Feature, fame_points: float) -> int:
    """Twice as long for eight times the ground. A famous museum holds more; a church does not."""
    kind, tags = feature.kind, feature.tags
    shortest, usual, longest = kind.minutes
    ground = feature.square_meters
    size = ground / kind.usual_square_meters if kind.usual_square_meters else 1
    for_fame = 2 ** ((fame_points - 6) / 10) if kind.name in _LONGER_IF_FAMOUS else 1
    minutes = min(max(usual * math.cbrt(size or _UNMAPPED_SIZE) * for_fame, shortest), longest)
    if kind.name == "zoo" and not ground:  # One of any size has its outline mapped.
        minutes = shortest
    elif is_seen_from_outside(feature):
        minutes = min(minutes, _LONGEST_OUTSIDE_MINUTES)
    elif has_a_gate(kind, tags):  # It is gone into, though most of its kind are only looked at.
        minutes = max(minutes, _TICKETED_MINUTES * max(for_fame, 1))
    elif kind.name == "castle" and "opening_hours" not in tags:
        minutes = min(minutes, _UNTICKETED_CASTLE_MINUTES * max(for_fame, 1))
    elif _is_a_house(feature):
        minutes = max(minutes, _INTERIOR_MINUTES)
    return 5 * round(minutes / 5)


def usual_hours(feature: Feature) -> str:
    """Assumed where the map has none. Empty for what can be seen at any time."""
    kind, tags = feature.kind, feature.tags
    if is_always_free(feature):
        return ""
    if kind.name == "religion" and tags.get("religion", "christian") != "christian":
        return _DAYTIME_HOURS  # Sunday morning is free of services.
    is_botanical = kind.name in ("garden", "park") and fits(tags, _BOTANIC)
    is_locked = has_a_gate(kind, tags) or is_botanical or INDOORS in setting_tags(feature)
    return kind.hours or _DAYTIME_HOURS * is_locked


def off_season(feature: Feature) -> str:
    """Hours that close it for the winter, if it has none of its own and is a thing of summer."""
    kind, tags, latitude = feature.kind, feature.tags, feature.shape.bounds[1]
    is_wintry = abs(latitude) > _WINTRY_LATITUDE and OUTDOORS in setting_tags(feature)
    is_high = kind.role == "sight" and (feature.height_meters or 0) > _SNOWY_METERS
    is_for_summer = kind.name == "theme_park" or (is_high and "nature" in kind.tags)
    if "summer" in tags.get("seasonal", "") or (is_wintry and is_for_summer):
        return "Nov-Mar off" if latitude > 0 else "May-Sep off"
    return ""

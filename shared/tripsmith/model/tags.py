"""How tags are compared, and which of them mean that a place is outdoors."""

from collections.abc import Iterable

RESTRICTED = "restricted"
"""The map limits who may enter, by age or sex. Such a place is found, and never proposed."""
_OUTDOOR_WORDS = ("park", "garden", "beach", "nature", "hike")
_OUTDOORS = frozenset(
    {*_OUTDOOR_WORDS, "parks", "gardens", "beaches", "hikes", "hiking", "outdoor", "outdoors"}
    | {"national park", "nature reserve", "botanical garden", "waterfall"}
)


def tag_key(tag: str) -> str:
    """`Street_Art` and `street art` are one tag."""
    return " ".join(tag.casefold().replace("_", " ").split())


def is_outdoors(tags: Iterable[str]) -> bool:
    return not _OUTDOORS.isdisjoint(map(tag_key, tags))


def has_tag(tags: Iterable[str], key: str) -> bool:
    """A park is `outdoors` without saying so."""
    return key in map(tag_key, tags) or (key == "outdoors" and is_outdoors(tags))

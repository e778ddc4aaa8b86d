"""How tags are compared, and what they and the names of breaks and hotels mean."""

import re
from collections.abc import Collection, Iterable
from functools import lru_cache

INDOORS, OUTDOORS = "indoors", "outdoors"
LIT = "lit"
"""Though outdoors, it can be seen after dark."""
OUTSIDE_ONLY = "outside_only"
FAMILY = "family"
CHILDREN = "children"
"""It is made for them, and is proposed only to a family."""
GATEWAYS = ("station", "airport")
RESTRICTED = "restricted"
"""It is only for one sex, or for children. Such a place is found, and never proposed."""
MIN_AGE = "min_age_"
"""With the years after it."""
WHEELCHAIR_TAGS = {"yes": "wheelchair", "limited": "wheelchair_limited", "no": "no_wheelchair"}
_OUTDOOR_WORDS = ("park", "garden", "beach", "nature", "hike")
_OUTDOORS = frozenset(
    {*_OUTDOOR_WORDS, "parks", "gardens", "beaches", "hikes", "hiking", "outdoor", "outdoors"}
    | {"national park", "nature reserve", "botanical garden", "waterfall"}
)
_RESTAURANTS = frozenset(
    {"restaurant", "restaurants", "restaurante", "ristorante", "trattoria", "osteria", "pizzeria"}
    | {"bistro", "brasserie", "diner", "eatery", "steakhouse", "taverna", "gastropub", "izakaya"}
)
_MEALS = frozenset({"breakfast", "brunch", "lunch", "dinner", "supper", "meal"})
_RESTS = frozenset({"rest", "nap", "siesta", "sleep", "pool"})
_NO_MEALS = _RESTS | {"work", "call", "prayer", "coffee"}
_MEAL_SECONDS = 45 * 60
_LODGING = re.compile(
    r"h[oô]s?tel|hostal|motel|apart|airbnb|b&b|guest ?house|pension|albergo|ryokan|resort|"
    r"\b(inn|lodge|villa|suites)\b",
    re.IGNORECASE,
)


@lru_cache(maxsize=4096)
def tag_key(tag: str) -> str:
    """`Street_Art` and `street art` are one tag."""
    return " ".join(tag.casefold().replace("_", " ").split())


def kinds_among(tags: Iterable[str]) -> list[str]:
    """In words, and without those that are only facts for the planner."""
    facts = {INDOORS, OUTDOORS, LIT, OUTSIDE_ONLY, RESTRICTED, *WHEELCHAIR_TAGS.values()}
    return [t.replace("_", " ") for t in tags if t not in facts and not t.startswith(MIN_AGE)]


def is_restaurant(tags: Iterable[str]) -> bool:
    """Also `Thai restaurant`, and a map's fast food and its pubs that serve food."""
    keys = set(map(tag_key, tags))
    is_named = any(key.rpartition(" ")[2] in _RESTAURANTS for key in keys)
    return is_named or "fast food" in keys or {"food", "pub"} <= keys


def is_meal(name: str, seconds: int) -> bool:
    """Of a break. A name in another language says nothing, so its length decides."""
    words = tag_key(name).split()
    return not _MEALS.isdisjoint(words) or (
        seconds >= _MEAL_SECONDS and _NO_MEALS.isdisjoint(words)
    )


def is_rest(name: str, seconds: int) -> bool:
    """Of a break that is worth going to the hotel for."""
    is_named = not _RESTS.isdisjoint(tag_key(name).split())
    return is_named and seconds >= _MEAL_SECONDS and not is_meal(name, seconds)


def sounds_like_lodging(name: str) -> bool:
    return bool(_LODGING.search(name))


def needs_daylight(tags: Collection[str]) -> bool:
    return is_outdoors(tags) and LIT not in map(tag_key, tags)


def kind_of(tags: Iterable[str]) -> str:
    """The first. A statue is a statue, whether it is art or a memorial."""
    keys = [tag_key(tag) for tag in tags]
    return "monument" if "sculpture" in keys else "".join(keys[:1])


def is_outdoors(tags: Iterable[str]) -> bool:
    return not _OUTDOORS.isdisjoint(map(tag_key, tags))


def has_tag(tags: Iterable[str], key: str) -> bool:
    """A park is `outdoors` without saying so."""
    return key in map(tag_key, tags) or (key == "outdoors" and is_outdoors(tags))

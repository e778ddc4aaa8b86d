"""What each kind of thing on the map is to a traveller, and what is assumed of it.

The kinds are the rows of kinds.csv. The first whose `matches` fit decides; `*` is any value.
"""

import csv
import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

Tags = Mapping[str, str]


@dataclass(frozen=True)
class Kind:
    tags: str
    """The catalog's tags for it, the broadest first."""
    points: float
    """Its fame before any evidence: see `fame`."""
    minutes: tuple[int, ...]
    """The shortest, the usual and the longest visit."""
    usual_square_meters: float
    hours: str
    """Assumed where the map has none. Empty for what can be seen at any time."""
    needs_evidence: str
    """Where most of a kind are of no interest: `yes` for any that `has_evidence`, or `attraction`
    for those that a mapper has marked so."""

    @property
    def name(self) -> str:
        return self.tags.split()[-1]

    @property
    def role(self) -> str:
        """sight, food or hotel."""
        broadest = self.tags.split()[0]
        return broadest if broadest in ("food", "hotel") else "sight"

    @property
    def is_indoors(self) -> bool:
        return bool(self.hours)


def _read_kinds() -> Iterator[tuple[tuple[str, str], tuple[int, Kind]]]:
    """Each key and value, with the rank of its row and its kind."""
    lines = Path(__file__).with_name("kinds.csv").read_text("utf-8").splitlines()
    for rank, row in enumerate(csv.DictReader(lines)):
        kind = Kind(
            tags=row["tags"],
            points=float(row["points"]),
            minutes=tuple(map(int, row["minutes"].split())),
            usual_square_meters=float(row["usual_square_meters"]),
            hours=row["hours"],
            needs_evidence=row["needs_evidence"],
        )
        for key, values in (match.split("=") for match in row["matches"].split()):
            yield from (((key, value), (rank, kind)) for value in values.split("|"))


_BY_TAG = dict(_read_kinds())
_KEYS = sorted({key for key, _ in _BY_TAG})

_UNMAPPED_SIZE = 0.5
"""What is mapped as a mere point tends to be small."""
_NOT_PUBLIC = ("private", "no", "military", "members", "employees", "students")
_GONE = ("disused", "abandoned", "demolished", "razed", "closed", "construction", "proposed")
_CLOSED_NAME = re.compile(r"\((permanently )?(closed|geschlossen|ferm[ée]|cerrado|chiuso)", re.I)
_ALWAYS_CLOSED = re.compile(r'\s*(closed|off)\s*(\|\|\s*)?("[^"]*")?\s*', re.I)
_CULTURAL_PROTECTION = re.compile(r"2\d")
_LONGEST_OUTSIDE_MINUTES = 45
_TICKETED_MINUTES = 45
_INTERIOR_MINUTES = 30
_FAMOUS_STADIUM_NAMES = 5
_BOTANIC = re.compile("bot[aá]ni", re.I)
_BARE_NOUNS = re.compile(
    "view ?point|view|panorama|mirador|miradouro|belvedere|aussicht(spunkt)?|point de vue|rock|"
    "waterfall|cascad[ae]|cascata|wasserfall|fountain|fontaine|fontana|fuente|(spring)?brunnen|"
    "statue|estatua|sculpture|skulptur|monument|monumento|denkmal|memorial|mural|graffiti|"
    "park|parc|parque|parco|beach|plage|playa|strand|ruins?|ruine",
    re.I,
)
"""What a thing is, put where its name should be."""
_SMALL_MEMORIALS = (
    "stolperstein",
    "plaque",
    "blue_plaque",
    "ghost_bike",
    "bench",
    "pavement_plaque",
)
_WORKPLACES = (
    "amenity",
    "tourism",
    "office",
    "shop",
    "healthcare",
    "military",
    "power",
    "diplomatic",
)
_WORKADAY_BUILDINGS = re.compile(
    "apartments|residential|office|commercial|industrial|school|hospital|dormitory|parking|hotel"
)


def kind_of(tags: Tags) -> Kind | None:
    """None for what is private, disused, unnamed or of no interest."""
    matches = [
        found
        for key in _KEYS
        if tags.get(key, "no") != "no"
        and (found := _BY_TAG.get((key, tags[key])) or _BY_TAG.get((key, "*")))
    ]
    if tags.get("tourism") != "attraction":
        matches = [match for match in matches if match[1].needs_evidence != "attraction"]
    if not matches or not tags.get("name", "").strip():
        return None
    kind = _refined(min(matches, key=lambda match: match[0])[1], tags)
    if _is_shut(tags, kind) or _is_minor(tags, kind):
        return None
    return kind


def _refined(kind: Kind, tags: Tags) -> Kind:
    """Where it takes a second tag to tell."""
    if kind.name == "street" and (tags.get("area") == "yes" or tags.get("type") == "multipolygon"):
        return _BY_TAG["place", "square"][1]
    if kind.name == "hike" and _is_protected_as_a_town(tags):
        return _BY_TAG["historic", "district"][1]
    return kind


def _is_protected_as_a_town(tags: Tags) -> bool:
    """World Heritage criteria (i) to (vi) are the cultural ones."""
    if "natural" in tags or "leisure" in tags or tags.get("boundary") != "protected_area":
        return False
    is_cultural = re.fullmatch(r"(\W*\b(i{1,3}|iv|vi?|[1-6])\b)+\W*", tags.get("whc:criteria", ""))
    return bool(is_cultural or _CULTURAL_PROTECTION.fullmatch(tags.get("protect_class", "")))


def has_evidence(tags: Tags) -> bool:
    """Wikidata alone is not enough: whole registers of buildings and peaks are in it."""
    return (
        any(key.startswith("wikipedia") for key in tags)
        or tags.get("tourism") in ("attraction", "viewpoint")
        or is_world_heritage(tags)
        or ("wikidata" in tags and any(key.startswith(("name:", "heritage")) for key in tags))
    )


def is_world_heritage(tags: Tags) -> bool:
    is_listed = "whc" in tags.get("heritage:operator", "").lower() or "ref:whc" in tags
    return is_listed or tags.get("heritage") == "1"


def is_charged(tags: Tags) -> bool:
    return tags.get("fee", "yes" if "charge" in tags else "") == "yes"


def _is_shut(tags: Tags, kind: Kind) -> bool:
    if tags.get("access") in _NOT_PUBLIC and tags.get("foot") not in ("yes", "permissive"):
        return True
    if _ALWAYS_CLOSED.fullmatch(tags.get("opening_hours", "")):
        return True
    if _CLOSED_NAME.search(tags["name"]) or tags.get("building") in _GONE:
        return True
    is_gone = any(tags.get(key) == "yes" for key in _GONE)
    is_relic = kind.tags.startswith("history") and not any(key in tags for key in _GONE[2:])
    return is_gone and not is_relic


def _is_minor(tags: Tags, kind: Kind) -> bool:
    is_attraction = tags.get("tourism") == "attraction"
    if tags.get("attraction") == "animal" or tags.get("zoo") == "enclosure":
        return True
    if kind.role == "sight" and _BARE_NOUNS.fullmatch(tags["name"]) and "wikidata" not in tags:
        return True
    if kind.name == "attraction" and _is_a_climb(tags):
        return True
    if kind.name == "stadium":  # Every club's ground has an article.
        names = sum(key.startswith("name:") for key in dict(tags))
        return not is_attraction and names < _FAMOUS_STADIUM_NAMES
    if tags.get("memorial", tags.get("memorial:type")) in _SMALL_MEMORIALS:
        return not is_attraction
    if kind.name == "pub":
        return tags.get("food") != "yes" and "cuisine" not in tags and tags["amenity"] == "pub"
    if kind.name == "footbridge":  # The article on a road's bridge is mostly the road's.
        return tags.get("highway") not in ("footway", "path", "cycleway")
    if kind.name == "hike":
        return "yes" in (tags.get("maritime"), tags.get("marine"))
    if kind.name == "district" and "boundary" in tags:  # A city has hundreds of conservation areas.
        return not is_attraction and not is_world_heritage(tags)
    if kind.name == "gallery":
        return "shop" in tags
    if kind.name == "tower" and tags.get("tower:type") in ("communication", "lighting", "cooling"):
        return not is_attraction and tags.get("tourism") != "viewpoint"
    if kind.tags == "architecture building":
        is_in_use = any(key in tags for key in _WORKPLACES)
        is_workaday = is_in_use or _WORKADAY_BUILDINGS.fullmatch(tags["building"])
        return bool(is_workaday) and "heritage" not in tags
    return False


def _is_a_climb(tags: Tags) -> bool:
    sport = f"{tags.get('sport')} {tags.get('highway')} {tags['name']}".lower()
    return "climbing" in sport or "ferrata" in sport


def visit_minutes(kind: Kind, tags: Tags, square_meters: float, fame_points: float) -> int:
    """Twice as long for eight times the ground, and longer for the famous."""
    shortest, usual, longest = kind.minutes
    size = square_meters / kind.usual_square_meters if kind.usual_square_meters else 1
    for_fame = 2 ** ((fame_points - 6) / 10)
    minutes = min(max(usual * math.cbrt(size or _UNMAPPED_SIZE) * for_fame, shortest), longest)
    if has_a_gate(kind, tags):  # It is gone into, though most of its kind are only looked at.
        minutes = max(minutes, _TICKETED_MINUTES * max(for_fame, 1))
    elif kind.name == "castle" and "opening_hours" not in tags:  # Many a palace is an office.
        minutes = min(minutes, _LONGEST_OUTSIDE_MINUTES * max(for_fame, 1))
    elif _shows_its_interior(kind, tags):
        minutes = max(minutes, _INTERIOR_MINUTES * max(for_fame, 1))
    return 5 * round(minutes / 5)


def _shows_its_interior(kind: Kind, tags: Tags) -> bool:
    """An attraction that keeps hours, though most of its kind are seen from the street."""
    keeps_hours = tags.get("opening_hours", "24/7") != "24/7"
    is_a_house = (
        kind.name in ("town_hall", "building", "tower", "attraction") and "building" in tags
    )
    return is_a_house and keeps_hours and tags.get("tourism") == "attraction"


def is_a_front(kind: Kind, tags: Tags) -> bool:
    """It is seen from the street, and its hours and prices are a box office's or a tenant's."""
    if kind.name == "building":
        return tags.get("tourism") != "attraction" and "fee" not in tags
    return kind.name in ("theatre", "stadium", "bridge", "footbridge", "street", "district")


def is_botanical(kind: Kind, tags: Tags) -> bool:
    """Such a garden is locked at night, free or not."""
    words = " ".join(tags.get(key, "") for key in ("garden:type", "name", "name:en"))
    return kind.name in ("garden", "park") and bool(_BOTANIC.search(words))


def has_a_gate(kind: Kind, tags: Tags) -> bool:
    return is_charged(tags) and kind.name != "waterfront" and not is_a_front(kind, tags)

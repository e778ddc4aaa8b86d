"""What each kind of thing on the map is to a traveller, and what is assumed of it.

The kinds are the rows of kinds.csv. The first whose `matches` fit decides; `*` is any value.
"""

import csv
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

Tags = Mapping[str, str]

_ROLES = {"food": "food", "hotel": "hotel", "station": "transport", "airport": "transport"}


@dataclass(frozen=True)
class Kind:
    tags: str
    """The catalog's tags for it, the broadest first."""
    points: float
    """Its fame before any evidence: see `fame`."""
    minutes: tuple[int, ...]
    """The shortest, the usual and the longest visit."""
    usual_square_meters: float
    setting: str
    """indoors, outdoors, town for streets and what stands in them, or front for a facade."""
    hours: str
    """Assumed where the map has none. Empty for what can be seen at any time."""
    needs_evidence: str
    """Where most of a kind are of no interest: `yes` for any that `has_evidence`, `item` if
    Wikidata is enough, or `attraction` for those that a mapper has marked so."""
    is_shut: bool = False
    """This one is private or closed, but famous enough to be looked at."""

    @property
    def name(self) -> str:
        return self.tags.split()[-1]

    @property
    def role(self) -> str:
        """sight, food, hotel or transport."""
        return _ROLES.get(self.tags.split()[0], "sight")

    @property
    def is_entered(self) -> bool:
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
            setting=row["setting"],
            hours=row["hours"],
            needs_evidence=row["needs_evidence"],
        )
        for key, values in (match.split("=") for match in row["matches"].split()):
            yield from (((key, value), (rank, kind)) for value in values.split("|"))


_BY_TAG = dict(_read_kinds())
_KEYS = sorted({key for key, _ in _BY_TAG})

_NOT_PUBLIC = ("private", "no", "military", "members", "employees", "students")
_GONE = ("disused", "abandoned", "demolished", "razed", "closed", "construction", "proposed")
_CLOSED_NAME = re.compile(r"\((permanently )?(closed|geschlossen|ferm[ée]|cerrado|chiuso)", re.I)
_ALWAYS_CLOSED = re.compile(r'\s*(closed|off)\s*(\|\|\s*)?("[^"]*")?\s*', re.I)
_CULTURAL_PROTECTION = re.compile(r"2\d")
_OF_A_MONUMENT = ("heritage", "historic", "architect")
_FAMOUS_NAMES = 5
_LANGUAGE_KEY = re.compile(r"name:[a-z]{2,3}(-\w+)?")
_OLD_TOWN = re.compile(
    r"(old|historic) (town|city|quarter|cent\w+)|altstadt|vieille.ville|vieux.\w+|gamla stan|"
    r"(centro|casco|barri|bairro|barrio|ciutat|ciudad|cidade|citt[aà]) "
    r"(hist[oó]rico?|storico|anti\w+|viej[oa]|vel[hl]a|vecchia|g[oò]tic)|"
    r"star[eéiy] (miasto|m[eě]sto|grad)|vanalinn|medina",
    re.I,
)
_QUAY = re.compile(
    r"\b(quay|quai|cais|riva|ribeira|lungo\w+|waterfront|riverside|harbou?r|promenade)\b|ufer\b",
    re.I,
)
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
    """None for what is unnamed or of no interest, and for most that is private or disused."""
    matches = [
        found
        for key in _KEYS
        if tags.get(key, "no") != "no"
        and (found := _BY_TAG.get((key, tags[key])) or _BY_TAG.get((key, "*")))
    ]
    name = tags.get("name", "").strip()
    if "place" in tags and "wikidata" in tags and _OLD_TOWN.fullmatch(name):
        matches.append(_BY_TAG["historic", "district"])
    if tags.get("place") in ("quarter", "neighbourhood") and _QUAY.search(name):
        matches.append(_BY_TAG["man_made", "quay"])
    if not is_attraction(tags):
        matches = [match for match in matches if match[1].needs_evidence != "attraction"]
    if not matches or not name:
        return None
    tags = dict(tags)
    kind = _refined(min(matches, key=lambda match: match[0])[1], tags)
    if _is_minor(tags, kind) or _is_gone(tags, kind):
        return None
    if _is_shut(tags):
        return replace(kind, is_shut=True) if _is_a_landmark(tags, kind) else None
    return kind


def _refined(kind: Kind, tags: Tags) -> Kind:
    """Where it takes a second tag to tell."""
    if kind.name in ("street", "square", "attraction") and _QUAY.search(tags["name"]):
        return kind if "building" in tags else _BY_TAG["man_made", "quay"][1]
    if kind.name == "street" and (tags.get("area") == "yes" or tags.get("type") == "multipolygon"):
        return _BY_TAG["place", "square"][1]
    if kind.name in ("building", "attraction", "street") and tags.get("bridge", "no") != "no":
        return _BY_TAG["man_made", "bridge"][1]
    if kind.name == "attraction" and "shop" in tags:
        return replace(kind, setting="indoors", hours="Mo-Sa 10:00-18:00")
    if kind.name == "attraction" and tags.get("highway") == "pedestrian":
        return replace(_BY_TAG["highway", "pedestrian"][1], points=kind.points)
    if kind.name == "hike" and _is_protected_as_a_town(tags):
        return _BY_TAG["historic", "district"][1]
    if kind.role == "food" and _is_an_institution(tags, kind):
        known = f"attraction {kind.tags}"
        return replace(kind, tags=known, points=0.5, setting="indoors")
    is_admired = "wikipedia" in tags and not tags.keys().isdisjoint(_OF_A_MONUMENT)
    if kind.name == "station" and (is_attraction(tags) or is_admired):
        return replace(kind, tags="architecture attraction station", points=0, setting="front")
    return kind


def _is_an_institution(tags: Tags, kind: Kind) -> bool:
    """A chain has an article too, and so has any restaurant with a star."""
    is_old = not tags.keys().isdisjoint(("historic", "heritage"))
    if "brand" in tags or kind.name == "fast_food":
        return False
    if "wikipedia" in tags and (is_old or kind.name in ("cafe", "pub")):
        return True
    return is_attraction(tags) and (is_old or "wikidata" in tags or "wikipedia" in tags)


def _is_a_landmark(tags: Tags, kind: Kind) -> bool:
    is_a_facade = kind.setting == "front" or kind.name in ("castle", "cathedral", "bridge")
    is_grand = kind.name in ("castle", "cathedral") or len(language_keys(tags)) >= _FAMOUS_NAMES
    return is_a_facade and "wikipedia" in tags and (is_grand or is_attraction(tags))


def is_attraction(tags: Tags) -> bool:
    return tags.get("tourism") == "attraction"


def language_keys(tags: Tags) -> list[str]:
    return [key for key in tags if _LANGUAGE_KEY.fullmatch(key)]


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


def _is_shut(tags: Tags) -> bool:
    if tags.get("access") in _NOT_PUBLIC and tags.get("foot") not in ("yes", "permissive"):
        return True
    is_closed = _ALWAYS_CLOSED.fullmatch(tags.get("opening_hours", ""))
    return bool(is_closed or _CLOSED_NAME.search(tags["name"]))


def _is_gone(tags: Tags, kind: Kind) -> bool:
    if tags.get("building") in _GONE:
        return True
    is_gone = any(tags.get(key) == "yes" for key in _GONE)
    is_relic = kind.tags.startswith("history") and not any(key in tags for key in _GONE[2:])
    return is_gone and not is_relic


def _is_minor(tags: Tags, kind: Kind) -> bool:
    is_marked = is_attraction(tags)
    if tags.get("attraction") == "animal" or tags.get("zoo") == "enclosure":
        return True
    if kind.role == "sight" and _BARE_NOUNS.fullmatch(tags["name"]) and "wikidata" not in tags:
        return True
    if kind.name == "attraction" and _is_a_climb(tags):
        return True
    if kind.name == "stadium":  # Every club's ground has an article.
        return not is_marked and len(language_keys(tags)) < _FAMOUS_NAMES
    if kind.name == "station":  # A city has hundreds, and no journey to it ends at one.
        return tags.get("station") in ("subway", "light_rail", "funicular", "miniature")
    if kind.name == "airport":
        return "iata" not in tags
    if tags.get("memorial", tags.get("memorial:type")) in _SMALL_MEMORIALS:
        return not is_marked
    if kind.tags == "food pub":
        return tags.get("food") != "yes" and "cuisine" not in tags and not is_a_beer_hall(tags)
    if kind.name == "footbridge":  # The article on a road's bridge is mostly the road's.
        return tags.get("highway") not in ("footway", "path", "cycleway")
    if kind.name == "hike":
        return "yes" in (tags.get("maritime"), tags.get("marine"))
    if kind.name == "district" and "boundary" in tags:  # A city has hundreds of conservation areas.
        return not is_marked and not is_world_heritage(tags)
    if kind.name == "gallery":
        return "shop" in tags
    if kind.name == "tower" and tags.get("tower:type") in ("communication", "lighting", "cooling"):
        return not is_marked and tags.get("tourism") != "viewpoint"
    if kind.tags == "architecture building":
        is_in_use = any(key in tags for key in _WORKPLACES)
        is_workaday = is_in_use or _WORKADAY_BUILDINGS.fullmatch(tags["building"])
        return bool(is_workaday) and "heritage" not in tags
    return False


def _is_a_climb(tags: Tags) -> bool:
    sport = f"{tags.get('sport')} {tags.get('highway')} {tags['name']}".lower()
    return "climbing" in sport or "ferrata" in sport


def is_a_beer_hall(tags: Tags) -> bool:
    is_a_brewerys = "brewery" in tags and tags.get("amenity") == "restaurant"
    is_garden = tags.get("amenity") == "biergarten" or tags.get("biergarten") == "yes"
    return is_a_brewerys or is_garden or tags.get("microbrewery") == "yes"


def has_a_gate(kind: Kind, tags: Tags) -> bool:
    """A marina's fee is for boats, a bridge's for cars and a theatre's for the evening."""
    is_for_others = kind.name in (
        "waterfront",
        "bridge",
        "street",
        "district",
        "theatre",
        "stadium",
    )
    return is_charged(tags) and not is_for_others and not kind.is_shut

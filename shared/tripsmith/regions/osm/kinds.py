"""What each kind of thing on the map is to a traveller, and what is assumed of it.

The kinds are the rows of kinds.csv. The first with a match decides, and one with no tags is of no
interest. A match is conditions joined by `&`: `key`, `key=this|that`, or `@sign` for one of
`_SIGNS`. `!` negates one. A row with only tags and matches adds to the kind of those tags.
"""

import csv
import re
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass, replace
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
    Wikidata is enough, or `hotels` for a village or a quarter that people come to stay in."""
    _: KW_ONLY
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


def _read_matches() -> dict[str, list[tuple[int, list[str], Kind | None]]]:
    """Each with the rank of its row and its kind, under the key of its first condition."""
    matches, kinds = defaultdict(list), dict[str, Kind]()
    _, *rows = csv.reader(Path(__file__).with_name("kinds.csv").read_text("utf-8").splitlines())
    for rank, (tags, points, minutes, size, *rest, written) in enumerate(rows):
        if points:
            lengths = tuple(map(int, minutes.split()))
            kinds[tags] = Kind(tags, float(points), lengths, float(size), *rest)
        for conditions in (match.split("&") for match in written.split()):
            matches[conditions[0].partition("=")[0]].append((rank, conditions, kinds.get(tags)))
    return dict(matches)


_MATCHES = _read_matches()
_NOT_PUBLIC = ("private", "no", "military", "members", "employees", "students")
_GONE = ("disused", "abandoned", "demolished", "razed", "closed", "construction", "proposed")
_CLOSED_NAME = re.compile(r"\((permanently )?(closed|geschlossen|ferm[ée]|cerrado|chiuso)", re.I)
_ALWAYS_CLOSED = re.compile(r'\s*(closed|off)\s*(\|\|\s*)?("[^"]*")?\s*', re.I)
_CULTURAL_CRITERIA = re.compile(r"(\W*\b(i{1,3}|iv|vi?|[1-6])\b)+\W*")
"""Of World Heritage, (i) to (vi)."""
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
_CLIMB = re.compile("climbing|ferrata", re.I)
_BARE_NOUNS = re.compile(
    "view ?point|view|panorama|mirador|miradouro|belvedere|aussicht(spunkt)?|point de vue|rock|"
    "waterfall|cascad[ae]|cascata|wasserfall|fountain|fontaine|fontana|fuente|(spring)?brunnen|"
    "statue|estatua|sculpture|skulptur|monument|monumento|denkmal|memorial|mural|graffiti|"
    "park|parc|parque|parco|beach|plage|playa|strand|ruins?|ruine",
    re.I,
)
"""What a thing is, put where its name should be."""
_CHARGED_TO_OTHERS = ("waterfront", "bridge", "street", "district", "theatre", "stadium")
_USES = ("amenity", "tourism", "office", "shop", "healthcare", "military", "power", "diplomatic")
_WORKADAY_BUILDINGS = re.compile(
    "apartments|residential|office|commercial|industrial|school|hospital|dormitory|parking|hotel"
)


def kind_of(tags: Tags) -> Kind | None:
    """None for what is unnamed or of no interest, and for most that is private or disused."""
    found = [
        (rank, kind)
        for key in (tags if tags.get("name", "").strip() else ())
        for rank, conditions, kind in _MATCHES.get(key, ())
        if all(_holds(each, tags) for each in conditions)
    ]
    _, kind = min(found, key=lambda match: match[0], default=(0, None))
    if not kind or _is_gone(tags, kind):
        return None
    if kind.role == "sight" and _BARE_NOUNS.fullmatch(tags["name"]) and "wikidata" not in tags:
        return None
    if _is_shut(tags):
        return replace(kind, is_shut=True) if _is_a_landmark(tags, kind) else None
    return kind


def _holds(condition: str, tags: Tags) -> bool:
    if condition[0] == "!":
        return not _holds(condition[1:], tags)
    if condition[0] == "@":
        return bool(_SIGNS[condition[1:]](tags))
    key, _, values = condition.partition("=")
    return tags.get(key) in values.split("|") if values else tags.get(key, "no") != "no"


def has_any(tags: Tags, *keys: str) -> bool:
    return not tags.keys().isdisjoint(keys)


def _is_an_institution(tags: Tags) -> bool:
    """A chain has an article too, and so has any restaurant with a star."""
    signs = has_any(tags, "historic", "heritage"), has_any(tags, "wikipedia"), is_attraction(tags)
    return "brand" not in tags and (sum(signs) > 1 or (signs[2] and "wikidata" in tags))


def _is_a_landmark(tags: Tags, kind: Kind) -> bool:
    is_a_facade = kind.setting == "front" or kind.name == "bridge"
    is_grand = is_a_facade and (is_attraction(tags) or _holds("@famous", tags))
    return "wikipedia" in tags and (is_grand or kind.name in ("castle", "cathedral"))


def is_attraction(tags: Tags) -> bool:
    return tags.get("tourism") == "attraction"


def language_keys(tags: Tags) -> list[str]:
    return [key for key in tags if _LANGUAGE_KEY.fullmatch(key)]


def _is_protected_as_a_town(tags: Tags) -> bool:
    is_cultural = _CULTURAL_CRITERIA.fullmatch(tags.get("whc:criteria", ""))
    is_built = is_cultural or re.fullmatch(r"2\d", tags.get("protect_class", ""))
    return bool(is_built) and not has_any(tags, "natural", "leisure")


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
    """A relic is disused or abandoned as a matter of course."""
    states = _GONE[2:] if kind.tags.startswith("history") else _GONE
    return tags.get("building") in _GONE or any(tags.get(key) == "yes" for key in states)


def is_a_beer_hall(tags: Tags) -> bool:
    is_a_brewerys = "brewery" in tags and tags.get("amenity") == "restaurant"
    is_garden = tags.get("amenity") == "biergarten" or tags.get("biergarten") == "yes"
    return is_a_brewerys or is_garden or tags.get("microbrewery") == "yes"


def has_a_gate(kind: Kind, tags: Tags) -> bool:
    """A marina's fee is for boats, a bridge's for cars and a theatre's for the evening."""
    return is_charged(tags) and kind.name not in _CHARGED_TO_OTHERS and not kind.is_shut


_SIGNS: dict[str, Callable[[Tags], object]] = {
    "attraction": is_attraction,
    "beer_hall": is_a_beer_hall,
    "climb": lambda tags: any(_CLIMB.search(tags.get(k, "")) for k in ("sport", "highway", "name")),
    "cultural": _is_protected_as_a_town,
    "famous": lambda tags: len(language_keys(tags)) >= 5,
    "in_use": lambda tags: has_any(tags, *_USES) or _WORKADAY_BUILDINGS.fullmatch(tags["building"]),
    "institution": _is_an_institution,
    "monument": lambda tags: has_any(tags, "heritage", "historic", "architect"),
    "old_town": lambda tags: _OLD_TOWN.fullmatch(tags["name"]),
    "quay": lambda tags: _QUAY.search(tags["name"]),
    "translated": lambda tags: len(language_keys(tags)) >= 3,
    "world_heritage": is_world_heritage,
}

"""What each kind of thing on the map is to a traveller, and what is assumed of it.

The kinds are the rows of kinds.csv. The first with a match decides, and one with no tags is of no
interest. A row with only tags and matches adds to the kind of those tags. See `fits`.
"""

import csv
import re
from collections import defaultdict
from collections.abc import Mapping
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


def _read_matches() -> dict[str, list[tuple[int, str, Kind | None]]]:
    """Each with the rank of its row and its kind, under the key of its first condition."""
    matches, kinds = defaultdict(list), dict[str, Kind]()
    _, *rows = csv.reader(Path(__file__).with_name("kinds.csv").read_text("utf-8").splitlines())
    for rank, (tags, points, minutes, size, *rest, written) in enumerate(rows):
        if points:
            lengths = tuple(map(int, minutes.split()))
            kinds[tags] = Kind(tags, float(points), lengths, float(size), *rest)
        for match in written.split():
            matches[re.split("[=&]", match)[0]].append((rank, match, kinds.get(tags)))
    return dict(matches)


_MATCHES = _read_matches()
_GONE = ("disused", "abandoned", "demolished", "razed", "closed", "construction", "proposed")
_LANGUAGE_KEY = re.compile(r"name:[a-z]{2,3}(-\w+)?")
_CHARGED_TO_OTHERS = ("waterfront", "bridge", "street", "district", "theatre", "stadium")
_WORDS = {
    "old_town": r"^((old|historic) (town|city|quarter|cent\w+)|altstadt|vieille.ville|vieux.\w+|"
    r"(centro|casco|barri|bairro|barrio|ciutat|ciudad|cidade|citt[aà]) "
    r"(hist[oó]rico?|storico|anti\w+|viej[oa]|vel[hl]a|vecchia|g[oò]tic)|"
    r"gamla stan|star[eéiy] (miasto|m[eě]sto|grad)|vanalinn|medina)$",
    "quay": r"\b(quay|quai|cais|riva|ribeira|lungo\w+|waterfront|riverside|harbou?r|promenade)\b|"
    r"ufer\b",
    "bare_noun": "^(view ?point|view|panorama|mirador|miradouro|belvedere|aussicht(spunkt)?|rock|"
    "point de vue|waterfall|cascad[ae]|cascata|wasserfall|fountain|fontaine|fontana|fuente|"
    "(spring)?brunnen|statue|estatua|sculpture|skulptur|monument|monumento|denkmal|memorial|mural|"
    "graffiti|park|parc|parque|parco|beach|plage|playa|strand|ruins?|ruine)$",
    "long_ago": r"^\D*(1[0-7]\d\d|\d{3})\b|^\W*C(\d|1[0-8])\b",
    "old_style": "(?<!neo.)(romanesque|gothic|baroque)",
    "closed": r"\((permanently )?(closed|geschlossen|ferm[ée]|cerrado|chiuso)",
    "never": r'^\s*(closed|off)\s*(\|\|\s*)?("[^"]*")?\s*$',
    "cultural_criteria": r"^(\W*\b(i{1,3}|iv|vi?|[1-6])\b)+\W*$",
}
_SIGNS = {
    "attraction": "tourism=attraction",
    "beer_hall": "brewery&amenity=restaurant amenity=biergarten biergarten=yes microbrewery=yes",
    "charged": "fee=yes charge&!fee~.",
    "climb": "sport~climbing highway=via_ferrata name~climbing|ferrata",
    "cultural": "whc:criteria~cultural_criteria protect_class=21|22|23|24|25|26|27|28|29",
    "in_use": "amenity tourism office shop healthcare military power diplomatic building="
    "apartments|residential|office|commercial|industrial|school|hospital|dormitory|parking|hotel",
    # A chain has an article too, and so has any restaurant with a star.
    "institution": "wikipedia&@old&!brand @attraction&@old&!brand @attraction&@known&!brand",
    "known": "wikipedia wikidata",
    "old": "historic heritage",
    "shut": "access=private|no|military|members|employees|students&!foot=yes|permissive "
    "opening_hours~never name~closed",
    "unesco": "heritage:operator~whc ref:whc heritage=1",
}


def fits(tags: Tags, matches: str) -> bool:
    """Whether any of the matches does. Spaces part them, and `&` the conditions of each.

    A condition is `key`, `key=this|that`, `key~pattern` or the name of one of `_WORDS`, `@sign`
    for one of `_SIGNS`, or `N+` for so many translations. `!` negates it.
    """
    return any(all(_holds(tags, each) for each in match.split("&")) for match in matches.split())


def _holds(tags: Tags, condition: str) -> bool:
    if condition[0] == "!":
        return not _holds(tags, condition[1:])
    if condition[0] == "@":
        return fits(tags, _SIGNS[condition[1:]])
    if condition[-1] == "+":
        return len(language_keys(tags)) >= int(condition[:-1])
    if "~" in condition:
        key, words = condition.split("~")
        return key in tags and bool(re.search(_WORDS.get(words, words), tags[key], re.I))
    key, _, values = condition.partition("=")
    return tags.get(key) in values.split("|") if values else tags.get(key, "no") != "no"


def kind_of(tags: Tags) -> Kind | None:
    """None for what is unnamed or of no interest, and for most that is private or disused."""
    found = [
        (rank, kind)
        for key in (tags if tags.get("name", "").strip() else ())
        for rank, match, kind in _MATCHES.get(key, ())
        if fits(tags, match)
    ]
    _, kind = min(found, key=lambda match: match[0], default=(0, None))
    if not kind or (kind.role == "sight" and fits(tags, "name~bare_noun&!wikidata")):
        return None
    states = _GONE[2:] if kind.tags.startswith("history") else _GONE  # Any relic is disused.
    if tags.get("building") in _GONE or any(tags.get(key) == "yes" for key in states):
        return None
    if not fits(tags, "@shut"):
        return kind
    is_a_front = kind.setting == "front" or kind.name == "bridge"
    is_grand = kind.name in ("castle", "cathedral") or (is_a_front and fits(tags, "@attraction 5+"))
    return replace(kind, is_shut=True) if is_grand and "wikipedia" in tags else None


def language_keys(tags: Tags) -> list[str]:
    return [key for key in tags if _LANGUAGE_KEY.fullmatch(key)]


def has_evidence(tags: Tags) -> bool:
    """Wikidata alone is not enough: whole registers of buildings and peaks are in it."""
    signs = ("wikipedia", "name:", "heritage") if "wikidata" in tags else "wikipedia"
    is_marked = fits(tags, "tourism=attraction|viewpoint @unesco")
    return is_marked or any(key.startswith(signs) for key in tags)


def has_a_gate(kind: Kind, tags: Tags) -> bool:
    """A marina's fee is for boats, a bridge's for cars and a theatre's for the evening."""
    return fits(tags, "@charged") and kind.name not in _CHARGED_TO_OTHERS and not kind.is_shut

"""A catalog row's price, link, tags and names, out of a feature's free-form tags."""

import re
import unicodedata
from contextlib import suppress
from urllib.parse import quote

from tripsmith.files.currencies import currencies_of
from tripsmith.files.numbers import Notation
from tripsmith.files.prices import Prices
from tripsmith.files.report import CellError
from tripsmith.files.tariffs import ADULT
from tripsmith.model.tags import CHILDREN, MIN_AGE, RESTRICTED, WHEELCHAIR_TAGS
from tripsmith.regions.osm.fame import SITE_KEYS
from tripsmith.regions.osm.kinds import fits, language_keys
from tripsmith.regions.osm.reading import Feature
from tripsmith.regions.osm.visits import is_seen_from_outside, setting_tags
from tripsmith.travel.zones import country_of, timezone_at

_LONGEST_NAME = 120
_LONGEST_URL = 300
_MOST_OTHER_NAMES = 300
_NAME_KEYS = ("name", "int_name", "alt_name", "short_name", "official_name", "loc_name", "old_name")
_VARIANT_KEY = re.compile(r"(alt|short|official)_name:[a-z]{2,3}")
_ALWAYS = "name"
_TAGS_FOR = {
    "food": {
        "beer_hall": "@beer_hall",
        "vegetarian": "diet:vegetarian=yes|only",
        "vegan": "diet:vegan=yes|only",
    },
    "religion": {
        "church": "religion=christian",
        "mosque": "religion=muslim",
        "synagogue": "religion=jewish",
        "temple": "religion&!religion=christian|muslim|jewish",
        "architecture": _ALWAYS,
    },
    "park": {"nature": "!landuse=cemetery&!amenity=grave_yard", "playground family": "playground"},
    "beach": {"nature": _ALWAYS},
    "market": {"food shopping": _ALWAYS},
    "viewpoint": {"nature": "!building&!man_made"},
    "sight": {"history": "heritage historic&!historic=memorial", "world_heritage": "@unesco"},
    "paid": {"free": "fee=no|donation", "fee": "fee&!fee=donation charge&!fee~."},
    "entered": {
        RESTRICTED: "female=only|no male=only|no gay:men=only gay:women=only max_age~[1-9]",
        WHEELCHAIR_TAGS["yes"]: "wheelchair=yes|designated",
        WHEELCHAIR_TAGS["limited"]: "wheelchair=limited",
        WHEELCHAIR_TAGS["no"]: "wheelchair=no",
    },
}
"""For places of each sort, the tags that they get where the map's match."""
_MUSEUM_TOPICS = {
    "art": r"\b(arts?|arte|galer\w+|galler\w+)\b|kunst|konst|pinacot|pinakot|sculpt|photogra",
    "history": r"(?<!natural )(?<!natur)histor|geschicht|\bstoria|archa?eolog|archäolog|\blocal\b",
    "science": r"scien[cz]|ciencia|wissenschaft|\btechn|natur(al histor|kunde|histor|e\b)",
    "family": r"child|kinder|enfant|\btoys?\b|spielzeug|railway|transport|maritime|"
    r"o[cz][eé]an|aquari|\bcars\b|automob|chocola|schokolad|dinosaur|miniatur",
}
"""Looked for in its `museum` tag, its description and its names."""
_FOR_CHILDREN = r"\b(children|kids)\b|kindermuseum|des enfants|de los ni[ñn]os|dei bambini"


def tidy_name(text: str) -> str:
    """On one line, and with nothing that a terminal would obey."""
    text = re.sub(r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]", " ", text.replace("\xad", ""))
    return " ".join(text.split())[:_LONGEST_NAME].strip()


def other_names(feature: Feature, shown: str) -> list[str]:
    """Its own, and then those of its parts, the best documented first."""
    variants = [key for key in feature.tags if _VARIANT_KEY.fullmatch(key)]
    keys = [*_NAME_KEYS, "name:en", "alt_name:en", *language_keys(feature.tags), *variants]
    names = [name for key in keys for name in feature.tags.get(key, "").split(";")]
    parts = sorted(feature.parts, key=lambda part: -len(part.tags))
    names += [part.tags.get(key, "") for part in parts for key in ("name", "name:en")]
    distinct = dict.fromkeys(map(tidy_name, names))
    return [name for name in distinct if name and name != shown][:_MOST_OTHER_NAMES]


def latin_name(feature: Feature) -> str:
    """One to make an id of, if its own is in another script."""
    own, *others = (tidy_name(feature.tags.get(key, "")) for key in ("name", "name:en", "int_name"))
    return "" if _is_latin(own) else next(filter(_is_latin, filter(None, others)), "")


def _is_latin(name: str) -> bool:
    return all("LATIN" in unicodedata.name(letter, "") for letter in name if letter.isalpha())


def cost(feature: Feature) -> float | None:
    """The most that an adult pays, if the map has that in the local money."""
    tags = feature.tags
    if tags.get("fee") == "no" and "yes" not in tags.get("fee:conditional", ""):
        return 0
    for key in ("charge:adult", "charge", "fee"):
        text = tags.get(key, "").lower()
        if not re.search(r"\d", text) or re.search(r"\d:\d\d|://|\b(mo|tu|we|th|sa|su)\b", text):
            continue
        lon, lat = feature.shape.representative_point().coords[0]
        local = currencies_of(country_of(timezone_at(lat, lon)))
        parts = text.split(";")
        prices = []
        for part in [each for each in parts if re.search(ADULT, each)] or parts:
            with suppress(CellError):
                prices.append(Prices([], Notation(), local).read(part, lambda _: None))
        if prices:
            return max(prices)
    return None


def link(feature: Feature) -> str:
    """Its own site, or its article, or its page on OpenStreetMap."""
    for key in SITE_KEYS:
        url = feature.tags.get(key, "").split(";")[0].strip()
        url = f"https://{url}" if url.startswith("www.") else url
        is_plain = re.fullmatch(r"https?://[\w-]+(\.[\w-]+)+([/?#][!-~]*)?", url, re.ASCII)
        if is_plain and len(url) <= _LONGEST_URL and not re.search(r'[<>"\\]', url):
            return url
    if article := re.fullmatch(r"([a-z-]{2,12}):(?!//)(.+)", feature.tags.get("wikipedia", "")):
        url = f"https://{article[1]}.wikipedia.org/wiki/{quote(article[2].replace(' ', '_'))}"
        if len(url) <= _LONGEST_URL:
            return url
    type_ = {"n": "node", "w": "way", "r": "relation"}[feature.refs[0][0]]
    return f"https://www.openstreetmap.org/{type_}/{feature.refs[0][1:]}"


def _museum_topics(feature: Feature) -> list[str]:
    keys = ["museum", "description", "description:en", *_NAME_KEYS, *language_keys(feature.tags)]
    text = " ".join(feature.tags.get(key, "") for key in keys).lower()
    topics = [topic for topic, words in _MUSEUM_TOPICS.items() if re.search(words, text)]
    names = " ".join(feature.tags.get(key, "") for key in keys if "description" not in key)
    is_childrens = bool(re.search(_FOR_CHILDREN, names, re.IGNORECASE))
    return topics + ["family"] * ("science" in topics or is_childrens) + [CHILDREN] * is_childrens


def catalog_tags(feature: Feature) -> list[str]:
    tags, kind = feature.tags, feature.kind

    def of(*sorts: str) -> list[str]:
        rules = (rule for sort in sorts for rule in _TAGS_FOR.get(sort, {}).items())
        return [tag for added, match in rules if fits(tags, match) for tag in added.split()]

    found, is_entered = kind.tags.split(), not is_seen_from_outside(feature)
    cuisines = re.findall(r"(?:^|[;,]) ?([a-z_]{3,20})(?=$|[;,])", tags.get("cuisine", "").lower())
    found += cuisines[:3] if "food" in found else []
    found += of(*kind.tags.split()) + (_museum_topics(feature) if kind.name == "museum" else [])
    if kind.role == "sight":
        found += of("sight", "paid" * is_entered) + setting_tags(feature)
    least = re.match(r"[1-9]\d?\b", "18" if fits(tags, "adult=only") else tags.get("min_age", ""))
    if is_entered:
        found += of("entered") + ([f"{MIN_AGE}{least[0]}"] if least else [])
    return list(dict.fromkeys(found))

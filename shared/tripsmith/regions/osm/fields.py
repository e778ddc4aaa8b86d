"""A catalog row's hours, price, link, tags and names, out of a feature's free-form tags."""

import re
import unicodedata
from datetime import date
from functools import lru_cache
from urllib.parse import quote

from tripsmith.hours.expression import SUN, HoursError, Setting, open_spans, without_comments
from tripsmith.hours.reading import read_hours
from tripsmith.regions.osm.fame import language_keys
from tripsmith.regions.osm.kinds import is_world_heritage
from tripsmith.regions.osm.reading import Feature

_LONGEST_NAME = 120
_LONGEST_HOURS = 255
_LONGEST_URL = 300
_MOST_OTHER_NAMES = 150
_TIME = re.compile(rf"\d[:.]\d\d|\d ?- ?\d+ ?(?:;|$)|{SUN}|24/7")
_AMOUNT = re.compile(r"\D{0,4}?(\d{1,3}(?:[,. ]\d{3})+|\d{1,7})(?:[.,](\d{1,2}))?(?!\d)")
_NAME_KEYS = ("name", "int_name", "alt_name", "short_name", "official_name", "loc_name", "old_name")
_VARIANT_KEY = re.compile(r"(alt|short|official)_name:[a-z]{2,3}")
_WORSHIP_HOUSES = {"christian": "church", "muslim": "mosque", "jewish": "synagogue"}
_MUSEUM_TOPICS = {
    "art": r"\b(arts?|arte|galer\w+|galler\w+)\b|kunst|konst|pinacot|pinakot|sculpt|photogra",
    "history": r"(?<!natural )(?<!natur)histor|geschicht|\bstoria|archa?eolog|archäolog|\blocal\b",
    "science": r"scien[cz]|ciencia|wissenschaft|\btechn|natur(al histor|kunde|histor|e\b)",
    "family": r"child|kinder|enfant|\btoys?\b|spielzeug|railway|transport|maritime",
}
"""Looked for in its `museum` tag, its description and its names."""


def tidy_name(text: str) -> str:
    """On one line, and with nothing that a terminal would obey."""
    text = re.sub(r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]", " ", text.replace("\xad", ""))
    return " ".join(text.split())[:_LONGEST_NAME].strip()


def other_names(feature: Feature, shown: str) -> list[str]:
    variants = [key for key in feature.tags if _VARIANT_KEY.fullmatch(key)]
    keys = [*_NAME_KEYS, "name:en", "alt_name:en", *language_keys(feature.tags), *variants]
    names = [tidy_name(name) for key in keys for name in feature.tags.get(key, "").split(";")]
    return [name for name in dict.fromkeys(names) if name and name != shown][:_MOST_OTHER_NAMES]


def part_names(feature: Feature) -> list[str]:
    """The best documented first."""
    parts = sorted(feature.parts, key=lambda part: -len(part.tags))
    names = (tidy_name(part.tags.get(key, "")) for part in parts for key in ("name", "name:en"))
    return list(filter(None, dict.fromkeys(names)))[:_MOST_OTHER_NAMES]


def latin_name(feature: Feature) -> str:
    """One to make an id of, if its own is in another script."""
    if is_latin(feature.tags["name"]):
        return ""
    names = (tidy_name(feature.tags.get(key, "")) for key in ("name:en", "int_name"))
    return next((name for name in names if name and is_latin(name)), "")


def is_latin(name: str) -> bool:
    return all("LATIN" in unicodedata.name(letter, "") for letter in name if letter.isalpha())


@lru_cache(maxsize=4096)
def usable_hours(written: str) -> str | None:
    """None unless they say at what times it is open.

    A rule such as "by appointment" is dropped, since it would count as open all night.
    """
    rules = re.findall(r'(?:"[^"]*"|[^;"])+', written.split("||")[0])
    kept = [
        rule.strip()
        for rule in rules
        if _TIME.search(bare := without_comments(rule)) or re.search(r"\b(off|closed)\b", bare)
    ]
    text = "; ".join(kept)
    if len(text) > _LONGEST_HOURS or not _TIME.search(without_comments(text)):
        return None
    try:
        expression = read_hours(text)
        # Hours of a bygone year would leave it shut for ever.
        is_ever_open = open_spans(expression, Setting(), date.today(), 366)
    except HoursError:
        return None
    return expression if is_ever_open and "only closures" not in expression else None


def cost(feature: Feature) -> float | None:
    """The first price that is named, which is an adult's as a rule, in the local money."""
    tags = feature.tags
    if tags.get("fee") == "no":
        return 0
    for key in ("charge", "charge:adult", "fee"):
        found = _AMOUNT.match(tags.get(key, ""))
        if found and not re.search(r"\d:\d\d|\b(Mo|Tu|We|Th|Fr|Sa|Su)\b", tags[key]):
            return float(f"{re.sub('[,. ]', '', found[1])}.{found[2] or 0}")
    return None


def link(feature: Feature) -> str:
    """Its own site, or its article, or its page on OpenStreetMap."""
    for key in ("website", "contact:website", "url"):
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
    return topics + ["family"] * ("science" in topics)


def catalog_tags(feature: Feature) -> list[str]:
    tags, kind = feature.tags, feature.kind
    found = kind.tags.split()
    if kind.role == "food":
        cuisines = re.split("[;,]", tags.get("cuisine", "").lower())
        found += [each.strip() for each in cuisines if re.fullmatch(r" ?[a-z_]{3,20}", each)][:3]
        found += [d for d in ("vegetarian", "vegan") if tags.get(f"diet:{d}") in ("yes", "only")]
    if kind.role != "sight":
        return list(dict.fromkeys(found))
    if found[0] == "religion":
        found += [_WORSHIP_HOUSES.get(tags.get("religion", ""), "temple" * ("religion" in tags))]
        found += ["architecture"]
    if kind.name == "museum":
        found += _museum_topics(feature)
    if kind.name in ("park", "garden", "beach"):
        found.append("nature")
    if kind.name == "market":
        found += ["food", "shopping"]
    if kind.name == "viewpoint" and "building" not in tags and "man_made" not in tags:
        found.append("nature")  # So that it is visited by daylight.
    is_historic = "heritage" in tags or tags.get("historic", "memorial") != "memorial"
    found += ["history" * is_historic, "world_heritage" * is_world_heritage(tags)]
    fee = tags.get("fee", "yes" if "charge" in tags else "")
    found.append({"no": "free", "": "", "donation": "free"}.get(fee, "fee"))
    return [tag for tag in dict.fromkeys(found) if tag]

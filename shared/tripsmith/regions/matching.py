"""Finding a catalog's place by what a person calls it, and a file's rows in a region."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from difflib import SequenceMatcher
from functools import lru_cache
from itertools import chain
from weakref import WeakKeyDictionary

import numpy as np
from msgspec.structs import replace as changed

from tripsmith.files.hours import UNKNOWN_HOURS
from tripsmith.files.report import listing, quote
from tripsmith.limits import MAX_TAGS
from tripsmith.model.catalog import Catalog, RowMatch
from tripsmith.model.names import LONGEST_QUERY, folded
from tripsmith.regions.search import TAG_WORDS, index_of
from tripsmith.types import CatalogPlace

MOST_CANDIDATES = 5
MOST_ROWS_SEARCHED = 1_000
_FAR_BETTER_KNOWN = 10
_MOST_NAMESAKES = 3
_SHORTEST_PART, _ALIKE = 5, 0.8
_LITTLE_WORDS = re.compile(
    r"\b(the|of|and|der|die|das|und|la|le|les|l|d|de|du|des|et|el|los|del|y|il|di|della|do|da)\b"
)
_SPELLINGS = {
    r"\b(saint|sankt|sainte|ste)\b": "st",
    r"(?<=[aou])e": "",  # Umlauts typed without their dots.
    r"\b(theat|cent)er\b": r"\1re",
}
_KIND_WORDS = (
    "museum gallery church cathedral chapel temple castle palace fortress park garden gardens "
    "square market tower bridge beach lake town city hall old new national art history hotel "
    "restaurant cafe bar lunch dinner breakfast"
)
_MEAL = re.compile(r"(?i)(breakfast|brunch|lunch|dinner|coffee|drinks)( at| @|:) ")
_ERRAND = re.compile(
    r"(?i)^(visit|see|explore|climb|(guided )?tour of|(go|walk|head) to|check.?in(to| at|:)) "
    rf"|^{_MEAL.pattern[4:]}| (guided )?(tour|visit)$"
)
_ASIDE = re.compile(r"[,(\[:]| [-\u2013\u2014/|] ")

_finders: WeakKeyDictionary[Catalog, "_Finder"] = WeakKeyDictionary()


def clear_match(catalog: Catalog, text: str, *, is_hotel: bool = False) -> CatalogPlace | None:
    """The one row that `text` stands for. With `is_hotel`, a hotel beats a namesake."""
    rows = rows_meant(catalog, text, is_hotel=is_hotel)
    return _best_known(rows) if rows else None


def rows_meant(catalog: Catalog, text: str, *, is_hotel: bool = False) -> list[CatalogPlace]:
    text = text[:LONGEST_QUERY]
    wanted = "hotel" if is_hotel else "food" if _MEAL.match(text) else "sight"
    for wording in dict.fromkeys([text, _bare(text), _bare(_parts(text)[0])]):
        if rows := _finder(catalog).rows_called(wording, wanted):
            return rows
    return []


def _candidates(catalog: Catalog, text: str) -> Iterator[str]:
    """Ids. To share only a word such as "museum", or a part of one, is not enough."""
    index, finder = index_of(catalog), _finder(catalog)
    for part in dict.fromkeys([*_parts(text), *_bare(text).split(" & ")[:3]]):
        telling = " ".join(word for word in _words(part) if finder.telling([word]))
        queries = [each for each in (part, telling) if each.strip() and _words(part) != ["hotel"]]
        hits = (hit for each in queries for hit in index.search(each, limit=20))
        ids = (hit["id"] for hit in hits if finder.resembles(part, hit, index.names_of(hit)[:-1]))
        yield from list(dict.fromkeys(ids))[:MOST_CANDIDATES]


def _finder(catalog: Catalog) -> "_Finder":
    if catalog not in _finders:
        _finders[catalog] = _Finder(catalog)
    return _finders[catalog]


def _bare(text: str) -> str:
    letters = "".join(each for each in text if unicodedata.category(each) != "So")  # No emoji.
    return _ERRAND.sub("", re.sub(r"^\d\d?[.)] ", "", letters.strip("\ufe0f ")))


def _parts(text: str) -> list[str]:
    """A name, and then what is said beside it, such as a town or a remark."""
    return _ASIDE.split(_bare(text), maxsplit=3)


def _words(name: str) -> list[str]:
    text = folded(re.sub(r"['\u2019]s\b", "", re.sub(r"\b([lLdD])['\u2019]", r"\1 ", name)))
    for spelling, plain in _SPELLINGS.items():
        text = re.sub(spelling, plain, text)
    return _LITTLE_WORDS.sub("", text).split()


def _is_like(word: str, other: str) -> bool:
    """German and Finnish join their words."""
    is_inside = len(word) >= _SHORTEST_PART and word in other
    return is_inside or SequenceMatcher(None, word, other).ratio() >= _ALIKE


def _best_known(rows: list[CatalogPlace]) -> CatalogPlace | None:
    first, *others = sorted(rows, key=lambda row: -row.get("popularity", 0))
    rival = max((row.get("popularity", 0) for row in others), default=0)
    return (
        None if others and first.get("popularity", 0) < _FAR_BETTER_KNOWN * (rival + 1) else first
    )


class _Finder:
    def __init__(self, catalog: Catalog) -> None:
        index = index_of(catalog)
        self._rows = index.rows
        is_eatery = index.has_tag(["food"]) & ~index.has_tag(["market"])
        self._roles = np.select(
            [index.is_hotel, is_eatery, index.has_tag(["station", "airport"])],
            ["hotel", "food", "station"],
            "sight",
        ).tolist()
        self._kinds = set(_words(" ".join([_KIND_WORDS, *index.tag_counts])))
        self._by_letters: dict[str, set[int]] = defaultdict(set)
        self._by_word: dict[str, list[tuple[int, set[str]]]] = defaultdict(list)
        for number, row in enumerate(self._rows):
            names = index.names_of(row)[:-1]  # The last is its id.
            for name in {part for each in names for part in (each, *each.split(" / "))}:
                words = _words(name)
                self._by_letters["".join(words)].add(number)
                for word in words:
                    self._by_word[word].append((number, set(words)))
        self._by_letters.pop("", None)
        town = tuple(w for w in _words(catalog.region.name) if len(w) > 3) if catalog.region else ()
        self._town = {*town, *(word for word in self._by_word if word.startswith(town))}

    def telling(self, words: Iterable[str]) -> set[str]:
        return set(words) - self._kinds - self._town

    def rows_called(self, text: str, wanted: str) -> list[CatalogPlace]:
        """By the whole name; else but for the town and the kind of place; else by part of it."""
        words = _words(text)
        own = set(words)
        longest = max(sorted(self.telling(own) or own or {""}), key=len)
        names = self._by_word.get(longest, [])
        bearers = {number for number, name in names if own <= name}
        # Cafes and hotels are named after villages and squares that the map may not list.
        is_locality = len(bearers) > _MOST_NAMESAKES
        whole = self._by_letters.get("".join(words), set())
        if is_locality and len(whole) == 1:
            whole = {n for n in whole if self._roles[n] in (wanted, "sight") or self._is_known(n)}
        most_fame = max((self._fame(n) for n in bearers if self._roles[n] == wanted), default=0)
        alike = set()
        for number, name in names:
            role = self._roles[number]
            tags = [*self._rows[number].get("tags", ()), role]
            kinds = set(_words(" ".join([*tags, *(TAG_WORDS.get(tag, "") for tag in tags)])))
            lacking = name - own - self._town
            if own - name - kinds - self._town:
                continue
            may_lack = self.telling(own) and (role in (wanted, "station") or self._is_known(number))
            is_kind = lacking <= kinds and not is_locality and self._fame(number) >= most_fame
            is_part = bearers <= {number} and 2 * len(own & name) >= len(self.telling(name - kinds))
            is_whole = not lacking and (role in (wanted, "sight") or not is_locality)
            if is_whole or (may_lack and (is_kind or is_part)):
                alike.add(number)
        of_role = ({n for n in each if self._roles[n] == wanted} for each in (whole, alike))
        tiers = [next(of_role), whole, *of_role] if wanted == "sight" else [*of_role, whole]
        tiers += [{n for n in alike if self._roles[n] == "station"}] * (wanted == "hotel")
        found = next(filter(None, tiers), alike if wanted == "sight" else set())
        return [self._rows[number] for number in sorted(found)]

    def resembles(self, text: str, row: CatalogPlace, names: list[str]) -> bool:
        """Whether a name has most of the text's words but for slips, or the text has all of its."""
        own, kinds = set(_words(text)) - self._town, _words(" ".join(row.get("tags", ())))
        for name in map(_words, names):
            met = {word for word in own if any(_is_like(word, each) for each in (*name, *kinds))}
            is_most = 2 * len(met) > len(own) and (self.telling(met) or not self.telling(own))
            if is_most or set() < self.telling(name) <= own:
                return True
        return False

    def _fame(self, number: int) -> float:
        return float(self._rows[number].get("popularity", 0))

    def _is_known(self, number: int) -> bool:
        return self._roles[number] == "food" and self._fame(number) > 0


def matched(own: Catalog, region: Catalog) -> Catalog:
    """A row that is found takes the map's id, and the map's facts where it has none of its own."""
    rows = {"place": dict(own.places), "hotel": dict(own.hotels)}
    matches = [
        _match(each, region) if number < MOST_ROWS_SEARCHED else each
        for number, each in enumerate(own.matches)
    ]
    ids, notes = {}, list(own.notes)
    for match in matches:
        called = f"{match.origin}: {quote(match.place['name'])}"
        choices = [f"{quote(each['name'])} ({each['id']})" for each in match.candidates]
        if match.status != "found":
            doubt = f"may be {listing(choices).replace(') and ', ') or ')}" if choices else ""
            notes.append(
                f"{called} {doubt or f'is not on the map of {region.name}'}, so was left out; "
                "give the map's name or id, or its lat and lon"
            )
            continue
        row = _with_facts(match.place, match.candidates[0])
        if row["id"] in rows[match.kind]:  # A second visit.
            row["id"] = match.place["id"]
        rows[match.kind].setdefault(row["id"], row)
        ids[match.place["id"]] = row["id"]
        if folded(row["name"]) != folded(match.candidates[0]["name"]):
            notes.append(f"{called} was taken as {choices[0]}")
    for id_, row in rows["place"].items():
        if "after" in row:
            rows["place"][id_] = {**row, "after": [ids.get(str(k), k) for k in row["after"]]}
    return replace(
        own,
        places=rows["place"],
        hotels=rows["hotel"],
        notes=tuple(notes),
        origins=own.origins | {new: own.origins[old] for old, new in ids.items()},
        matches=tuple(matches),
        matched_in=region.name,
    )


def _match(row: RowMatch, region: Catalog) -> RowMatch:
    name, is_hotel = row.place["name"], row.kind == "hotel"
    by_id = (region.places.get(key) or region.hotels.get(key) for key in (row.place["id"], name))
    names = [name, *row.other_names[:3]]
    by_name = (clear_match(region, each, is_hotel=is_hotel) for each in names)
    if found := next(filter(None, chain(by_id, by_name)), None):
        kind = "hotel" if is_hotel or found["id"] in region.hotels else "place"
        return changed(row, status="found", kind=kind, candidates=[found])
    hits = (id_ for each in names for id_ in _candidates(region, each[:LONGEST_QUERY]))
    near = [region.places.get(id_) or region.hotels[id_] for id_ in dict.fromkeys(hits)]
    return changed(row, status="doubtful", candidates=near[:MOST_CANDIDATES]) if near else row


def _with_facts(own: CatalogPlace, facts: CatalogPlace) -> CatalogPlace:
    row = facts | own | {"id": facts["id"]}
    if own.get("opening_hours") == UNKNOWN_HOURS:
        row["opening_hours"] = facts.get("opening_hours", UNKNOWN_HOURS)
    if "tags" in facts:
        row["tags"] = list(dict.fromkeys([*own.get("tags", ()), *facts["tags"]]))[:MAX_TAGS]
    if own["name"] == facts["id"]:
        row["name"] = facts["name"]
    return row


@lru_cache(maxsize=4)
def on_its_region(own: Catalog, region: Catalog) -> Catalog:
    """What requests see of a matched file: the region, with the file's rows on top."""
    return replace(
        own,
        places=region.places | own.places,
        hotels=region.hotels | own.hotels,
        origins=region.origins | own.origins,
        region=region.region,
        wanted=tuple(own.places),
    )

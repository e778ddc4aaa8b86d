"""Looking for places and hotels in any catalog, by name, tag and position."""

import re
from collections import Counter
from collections.abc import Collection
from functools import cached_property
from typing import Annotated, Literal, cast
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from tripsmith.model.catalog import Catalog
from tripsmith.model.names import NameIndex, folded
from tripsmith.model.tags import GATEWAYS, tag_key
from tripsmith.model.travelers import Travelers
from tripsmith.regions.as_read import entries_of_catalog, guessed_fields
from tripsmith.shapes import Shape, to_json
from tripsmith.travel.estimate import distance_km
from tripsmith.types import CatalogPlace, FoundPlace

_QUALITY_PER_DOUBLING = 0.015
"""Of popularity: a cathedral that has the word in its name goes before a cafe called just that."""
_QUALITY_PER_DISTANCE_DOUBLING = 0.03
_TAG_QUALITY = 0.8
"""Of a query that is a tag, such as "church": as good as a part of a name."""
TAG_WORDS = {
    "winery": "wine cellar|wine tasting|vineyard|port lodge|bodega",
    "beer hall": "beer|beer garden|biergarten|beer cellar|brewery|brewpub",
    "station": "train|train station|railway station|bus station|ferry|ferry terminal",
    "viewpoint": "view|lookout|panorama|observation deck",
    "castle": "palace|fortress|fort",
    "baths": "spa|thermal baths|sauna",
    "waterfront": "harbour|harbor|port|marina|riverside",
    "district": "old town|quarter",
    "family": "kids|children",
    "cafe": "coffee|coffee shop",
    "pub": "bar",
    "theatre": "theater|opera",
    "sculpture": "statue",
    "theme park": "amusement park",
}
"""What else a traveller may call a tag."""

_indexes: WeakKeyDictionary[Catalog, "CatalogIndex"] = WeakKeyDictionary()


class Match(Shape, frozen=True):
    """What a hit has besides its place's own fields."""

    kind: Literal["place", "hotel"]
    guessed: Annotated[list[str], "Fields that are only guesses"]
    matched_name: Annotated[str | None, "The other name that `q` matched"] = None
    distance_meters: Annotated[int | None, "From `near`, in a straight line"] = None


def index_of(catalog: Catalog) -> "CatalogIndex":
    """It is made once, and lasts as long as the catalog."""
    if catalog not in _indexes:
        _indexes[catalog] = CatalogIndex(catalog)
    return _indexes[catalog]


def nearest_id(catalog: Catalog, text: str, among: Collection[str]) -> str | None:
    """For telling whoever sent an unknown id, or a name, which id they may have meant."""
    index = index_of(catalog)
    is_for_an_end = any(id_ in among for id_ in catalog.hotels)
    rows = [*index.named(text, hotels_first=is_for_an_end), *index.search(text, limit=50)]
    return next((row["id"] for row in rows if row["id"] in among), None)


def _tags_meant(query: str) -> list[str]:
    text = tag_key(query).replace("café", "cafe")
    forms = {text, text.removesuffix("s"), text.removesuffix("es"), re.sub("ies$", "y", text)}
    return [*forms, *(tag for tag, words in TAG_WORDS.items() if forms & set(words.split("|")))]


class CatalogIndex:
    """The arrays have one element for each of `rows`: the places, and then the hotels."""

    def __init__(self, catalog: Catalog) -> None:
        self.rows = [*catalog.places.values(), *catalog.hotels.values()]
        self.entries = entries_of_catalog(catalog)
        self.is_hotel = np.arange(len(self.rows)) >= len(catalog.places)
        spots = [(row.get("lat"), row.get("lon")) for row in self.rows]
        self.spots = np.array(spots, np.float64).reshape(-1, 2)
        self.popularity = np.array([row.get("popularity") for row in self.rows], np.float64)
        self._welcome: dict[Travelers, NDArray[np.bool_]] = {}
        counts = Counter(tag for row in catalog.places.values() for tag in row.get("tags", ()))
        self.tag_counts = dict(counts.most_common())
        self._by_tag: dict[str, list[int]] = {}
        for index, row in enumerate(self.rows):
            for tag in row.get("tags", ()):
                self._by_tag.setdefault(tag_key(tag), []).append(index)

    @cached_property
    def _names(self) -> NameIndex:
        return NameIndex(self.names_of(row) for row in self.rows)

    def names_of(self, row: CatalogPlace) -> list[str]:
        entry = self.entries.get(row["id"])
        from_map = [entry.cells.get("name", ""), *entry.other_names] if entry else []
        return [row.get("name", row["id"]), *from_map, row["id"]]

    def is_off_streets(self, id_: str, mode: str) -> bool:
        """Whether the region's streets for this mode of travel do not come near it."""
        entry = self.entries.get(id_)
        return entry is not None and mode.replace("transit", "foot") in entry.off_streets

    def has_tag(self, tags: Collection[str]) -> NDArray[np.bool_]:
        """Any of them."""
        found = np.zeros(len(self.rows), np.bool_)
        for tag in tags:
            found[self._by_tag.get(tag_key(tag), [])] = True
        return found

    def welcomes(self, travelers: Travelers) -> NDArray[np.bool_]:
        """Whether each may be proposed to them."""
        if travelers not in self._welcome:
            is_welcome = [travelers.are_welcome(row.get("tags", ())) for row in self.rows]
            self._welcome[travelers] = np.array(is_welcome, np.bool_)
        return self._welcome[travelers]

    def search(
        self,
        query: str = "",
        *,
        near: tuple[float, float] | None = None,
        tags: Collection[str] = (),
        kind: str = "all",
        limit: int = 20,
    ) -> list[FoundPlace]:
        """The best match first. With no query the nearest, or else the most popular."""
        is_wanted = self.has_tag(tags) if tags else np.ones(len(self.rows), np.bool_)
        if kind != "all":
            is_wanted &= self.is_hotel == (kind == "hotels")
        km = distance_km(np.array(near), self.spots) if near else None
        far = None if km is None else np.log2(1 + np.nan_to_num(km, nan=20_000))
        merit = _QUALITY_PER_DOUBLING * np.log2(1 + np.nan_to_num(self.popularity))
        matched = np.full(len(self.rows), -1)
        if query.strip():
            matches = self._names.match(query)
            matched[matches.items] = matches.name_indexes
            quality = _TAG_QUALITY * self.has_tag(_tags_meant(query))
            quality[matches.items] = np.maximum(quality[matches.items], matches.quality)
            is_wanted &= quality > 0
            merit += quality
            merit -= 0 if far is None else _QUALITY_PER_DISTANCE_DOUBLING * far
        elif far is not None:
            merit = -far
        hits = np.flatnonzero(is_wanted)
        best = hits[np.argsort(-merit[hits], kind="stable")[:limit]].tolist()
        return [self._hit(n, matched[n], np.nan if km is None else km[n]) for n in best]

    def _hit(self, index: int, name_index: int, km: float) -> FoundPlace:
        row = self.rows[index]
        name = self._names.names[name_index] if name_index >= 0 else None
        match = Match(
            "hotel" if self.is_hotel[index] else "place",
            list(guessed_fields(self.entries.get(row["id"]), row)),
            None if name in (row.get("name"), row["id"]) else name,
            None if np.isnan(km) else round(km * 1000),
        )
        return cast(FoundPlace, {**row, **to_json(match)})

    def named(self, text: str, *, hotels_first: bool) -> list[CatalogPlace]:
        """The rows that `text` may well stand for: one, if there is no doubt.

        A whole name beats whole words of one, and those beat parts of words. Slips do not count.
        """
        matches = self._names.match(text)
        words, is_gateway = set(folded(text).split()), self.has_tag(GATEWAYS)
        tiers: dict[tuple[bool, ...], list[CatalogPlace]] = {}
        sure = matches.is_sure
        for index, name_index in zip(matches.items[sure], matches.name_indexes[sure], strict=True):
            found = set(folded(self._names.names[name_index]).split())
            tier = (words <= found, self.is_hotel[index] == hotels_first, words == found)
            # A station is often called after a sight.
            tiers.setdefault((*tier, not is_gateway[index]), []).append(self.rows[index])
        return tiers[max(tiers)] if tiers else []

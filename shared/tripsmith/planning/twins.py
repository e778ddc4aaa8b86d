"""The catalog's rows for places that the traveller has described for themselves."""

import re
from collections.abc import Iterable, Iterator

import numpy as np

from tripsmith.model.catalog import Catalog
from tripsmith.model.tags import is_restaurant
from tripsmith.regions.matching import rows_meant
from tripsmith.regions.search import index_of
from tripsmith.request.spec import PlaceSpec
from tripsmith.travel.estimate import coordinates, distance_km
from tripsmith.travel.geography import SAME_SPOT_KM

_SAME_NAME_KM = 2
"""A park's gate may be far from its middle."""
_NO_VISIT = re.compile(r"(?i)\b((views?|seen|photos?) (of|from)|pick[- ]?up|collect|buy|shop)\b")


def twins_of(places: Iterable[PlaceSpec], catalog: Catalog) -> set[str]:
    """Their ids. To suggest one would send the traveller there twice."""
    own = (place for place in places if place.id not in catalog.places)
    return {id_ for place in own for id_ in _twins(place, catalog)}


def _twins(place: PlaceSpec, catalog: Catalog) -> Iterator[str]:
    """A restaurant is not the sight that it is in, or is called after, and nor is an errand."""
    index, here = index_of(catalog), coordinates([place])[0]
    is_meal = place.meal or is_restaurant(place.tags or ())
    name = place.name or place.id
    for row in () if _NO_VISIT.search(name) else rows_meant(catalog, name):
        km = distance_km(here, np.array((row.get("lat"), row.get("lon")), np.float64))
        if not km > _SAME_NAME_KM and (not is_meal or "food" in row.get("tags", ())):
            yield row["id"]
    if not is_meal:
        is_there = distance_km(here, index.spots) < SAME_SPOT_KM
        yield from (index.rows[n]["id"] for n in np.flatnonzero(is_there))

"""Which of a region's hotels are worth choosing among."""

from collections.abc import Collection

import numpy as np

from tripsmith.model.catalog import Catalog
from tripsmith.model.tags import GATEWAYS
from tripsmith.model.travelers import Travelers
from tripsmith.regions.search import index_of
from tripsmith.travel.estimate import distance_km

_BEST_SIGHTS = 25


def likely_hotels(
    catalog: Catalog, mode: str, wanted_ids: Collection[str], travelers: Travelers
) -> list[str]:
    """Those that the streets reach, the nearest to a wanted place or a famous sight first.

    The rides from a mountain hut would be estimates, and look shorter than any real one.
    """
    index = index_of(catalog)
    ids = [row["id"] for row in index.rows]
    hotels = np.flatnonzero(index.is_hotel & index.welcomes(travelers))
    sights = np.flatnonzero(~index.is_hotel)
    fame = np.where(index.has_tag(GATEWAYS), 0, index.popularity)
    best = sights[np.argsort(-fame[sights], kind="stable")[:_BEST_SIGHTS]]
    goals = [n for n in sights if ids[n] in wanted_ids] + best.tolist()
    km = distance_km(index.spots[hotels, None], index.spots[goals])
    # Every goal gets its nearest hotel before any gets a second.
    turn = km.argsort(axis=0).argsort(axis=0).min(axis=1, initial=len(hotels))
    ranked = [ids[n] for n in hotels[np.argsort(turn, kind="stable")]]
    reached = [id_ for id_ in ranked if not index.is_off_streets(id_, mode)]
    return reached if 2 * len(reached) >= len(ranked) else ranked  # Venice has no car streets.

"""How far a trip ranges, which decides its mode if the request names none."""

from dataclasses import replace
from itertools import pairwise
from typing import Literal

import numpy as np

from tripsmith.model.catalog import Catalog
from tripsmith.model.trip import Trip
from tripsmith.planning.suggest import best_spots, furthest_km_on_foot
from tripsmith.regions.search import index_of
from tripsmith.travel.estimate import DETOUR, Floats, coordinates, distance_km, estimate_seconds
from tripsmith.travel.geography import TOWN_KM

Extent = Literal["walk", "town", "country"]

_OWN_WALK_KM, _SUGGESTED_WALK_KM = 2.5, 3
_CENTRE_KM = 10
_MIDWAY_KM, _FEWEST_IN_TOWN = 1, 5
"""With fewer of a map's places so near the middle of a ride, it is through open country."""
_SHORT_WALK_KM, _SPARE_SECONDS = 1.25, 15 * 60
_MOST_SHARE = 0.7


def extent(bare: Trip, suggested_from: Catalog | None) -> Extent:
    """With `hotels`, from the candidate that is best placed."""
    trips = [_staying_at(hotel, bare) for hotel in bare.hotels] or [bare]
    found = {_extent(trip, suggested_from) for trip in trips}
    return "walk" if "walk" in found else "town" if "town" in found else "country"


def _staying_at(hotel: int, trip: Trip) -> Trip:
    days = [
        replace(
            day,
            origin=hotel if day.chooses_origin else day.origin,
            destination=hotel if day.chooses_destination else day.destination,
        )
        for day in trip.days
    ]
    return replace(trip, days=days, hotels=())


def _extent(trip: Trip, catalog: Catalog | None) -> Extent:
    nodes = trip.nodes
    ends = coordinates([nodes[n] for day in trip.days for way in trip.stretches(day) for n in way])
    own = coordinates([place for place in trip.sights if not (catalog and place.suggested)])
    best = best_spots(trip, catalog) if catalog else own
    own_km, best_km = (distance_km(spots[:, None], ends).min(axis=1) for spots in (own, best))
    transfer_km = distance_km(ends[::2], ends[1::2]).max()

    def is_within(all_km: float, most_km: float) -> bool:
        is_most_near = np.sum(best_km <= most_km) >= _MOST_SHARE * len(best_km)
        return bool(is_most_near and transfer_km <= all_km and (own_km <= all_km).all())

    on_foot_km = furthest_km_on_foot(trip)
    is_near = is_within(min(_OWN_WALK_KM, on_foot_km), min(_SUGGESTED_WALK_KM, on_foot_km))
    if is_near and not _is_rushed(trip) and _can_be_walked(trip, ends[0], own, own_km):
        return "walk"
    # Whoever comes and goes by rides, with no hotel, has no car.
    is_passing = any(p.ride for p in trip.places) and not any(d.ends_at_hotel for d in trip.days)
    if catalog and catalog.region and not is_passing:
        midway = (np.unique(best[best_km > _SUGGESTED_WALK_KM], axis=0) + ends[1]) / 2
        around = (distance_km(midway[:, None], index_of(catalog).spots) < _MIDWAY_KM).sum(axis=1)
        if np.sum(around < _FEWEST_IN_TOWN) > (1 - _MOST_SHARE) * len(np.unique(best, axis=0)):
            return "country"
    most_km = TOWN_KM if is_passing or (trip.rides and not catalog) else _CENTRE_KM
    return "town" if is_within(TOWN_KM, most_km) else "country"


def _is_rushed(trip: Trip) -> bool:
    """Whether a long walk from one booking to the next would leave too little to spare."""
    booked = [p for p in trip.sights if p.booked_at is not None and p.booked_day is not None]
    booked.sort(key=lambda place: (place.booked_day, place.booked_at))
    for one, other in pairwise(booked):
        km = distance_km(*coordinates([one, other]))
        gap = (other.booked_at or 0) - (one.booked_at or 0) - one.visit_seconds - _SPARE_SECONDS
        is_far = km > _SHORT_WALK_KM and estimate_seconds(km, "foot") > gap
        if one.booked_day == other.booked_day and is_far:
            return True
    return False


def _can_be_walked(trip: Trip, hotel: Floats, spots: Floats, km_away: Floats) -> bool:
    """Whether as much of a round of them as the days have time for keeps the walking limits."""
    if not len(spots):
        return True
    round_km, here, left = 0.0, hotel, spots
    while len(left):
        km = distance_km(here, left)
        round_km += km.min()
        here, left = left[km.argmin()], np.delete(left, km.argmin(), 0)
    visit_seconds = sum(place.visit_seconds for place in trip.sights if not place.suggested)
    share = min(sum(day.max_busy_seconds for day in trip.days) / max(visit_seconds, 1), 1)
    there_and_back = (2 * len(trip.days) - 1) * np.median(km_away)
    meters = 1000 * DETOUR * (share * round_km + there_and_back)
    return bool(meters <= sum(day.max_walk_meters for day in trip.days))

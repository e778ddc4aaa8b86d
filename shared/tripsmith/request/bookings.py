"""With a pace, a length that was only guessed gives way to the traveller's bookings."""

from dataclasses import replace

import numpy as np

from tripsmith.hours.spans import opening_spans
from tripsmith.model.day import NEVER
from tripsmith.model.trip import Notice, Place, Trip
from tripsmith.travel.estimate import coordinates, distance_km, estimate_seconds

_LEAST_SHARE = 1 / 2
"""A booking that leaves less is more likely a mistake, and is refused."""
_WAY_CAUTION = 1.5
_MOST_BOOKINGS = 100


def with_lengths_fitted(trip: Trip) -> tuple[Trip, list[Notice]]:
    """Such a visit ends at closing time, or in time for the next booking."""
    booked = [n for n, place in enumerate(trip.sights) if place.booked_at is not None]
    guessed = [n for n in booked if "visit_minutes" in trip.places[n].guessed][:_MOST_BOOKINGS]
    if not (trip.pace and guessed):
        return trip, []
    places, spans = list(trip.places), opening_spans(trip, guessed)[0].tolist()
    for column, node in enumerate(guessed):
        place, rooms = places[node], [0]
        for index in filter(place.may_be_on, range(len(trip.days))):
            at = trip.days[index].on_clock(place.booked_at or 0)
            closes = max((b for a, b in spans[index][column] if a <= at < b), default=at)
            others = (places[n] for n in booked if places[n].booked_day == index)
            due = min((_leaving_by(trip, index, place, each) for each in others), default=NEVER)
            rooms.append(min(closes, due) - at)
        if _LEAST_SHARE * place.visit_seconds <= max(rooms) < place.visit_seconds:
            places[node] = replace(place, visit_seconds=max(rooms) // 300 * 300)
    cut = [place for place, was in zip(places, trip.places, strict=True) if place is not was]
    message = "its length was only a guess, and is cut short by closing time or the next booking."
    notices = [Notice.about([place], "visit_shortened", message) for place in cut]
    return replace(trip, places=places), notices


def _leaving_by(trip: Trip, index: int, place: Place, other: Place) -> int:
    day = trip.days[index]
    if (at := day.on_clock(other.booked_at or 0)) <= day.on_clock(place.booked_at or 0):
        return NEVER
    way = estimate_seconds(distance_km(*coordinates([place, other])), trip.mode_on(index))
    way = _WAY_CAUTION * np.nan_to_num(way) + trip.extra_seconds
    return int(at - day.booking_margin_seconds - way)

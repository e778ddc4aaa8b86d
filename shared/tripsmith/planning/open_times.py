"""When a catalog's place, which is not one of a trip's own, is open on that trip's days."""

from collections.abc import Iterable
from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from tripsmith.errors import RequestError
from tripsmith.hours.expression import HoursError, needs
from tripsmith.hours.reading import read_hours
from tripsmith.hours.spans import opening_spans
from tripsmith.model.trip import Place, Trip
from tripsmith.types import CatalogPlace

_known: WeakKeyDictionary[Trip, dict[object, NDArray[np.int32]]] = WeakKeyDictionary()


def open_times(
    trip: Trip, row: CatalogPlace, likely_next: Iterable[CatalogPlace] = ()
) -> NDArray[np.int32] | None:
    """[day, span] = (opens, closes). None if the trip's dates are not enough to work them out.

    Many take little longer than one, so those that are `likely_next` are worked out with it.
    """
    known = _known.setdefault(trip, {})
    try:
        if (key := _keyed(row)[0]) not in known:
            places = {each: p for each, p in map(_keyed, (row, *likely_next)) if each not in known}
            spans, _ = opening_spans(_with_only(trip, list(places.values())))
            known.update(zip(places, spans.swapaxes(0, 1), strict=True))
    except (HoursError, RequestError):
        return open_times(trip, row) if likely_next else None
    return known[key]


def _keyed(row: CatalogPlace) -> tuple[object, Place]:
    hours = read_hours(row.get("opening_hours", Place.opening_hours))
    place = Place(row["id"], row["id"], row.get("lat"), row.get("lon"), opening_hours=hours)
    is_local = needs(hours).sun or needs(hours).holiday_offsets
    return (hours, is_local and place.spot), place


def _with_only(trip: Trip, places: list[Place]) -> Trip:
    shift = len(places) - len(trip.places)
    days = [
        replace(day, origin=day.origin + shift, destination=day.destination + shift, fixed=())
        for day in trip.days
    ]
    return replace(trip, places=places, days=days, hotels=())

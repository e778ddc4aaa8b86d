"""When a catalog's place, which is not one of a trip's own, is open on that trip's days."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from tripsmith.errors import RequestError
from tripsmith.hours.expression import HoursError, needs
from tripsmith.hours.reading import read_hours
from tripsmith.hours.spans import opening_spans
from tripsmith.model.trip import Place, Trip

_known: WeakKeyDictionary[Trip, dict[object, NDArray[np.int32]]] = WeakKeyDictionary()


def open_times(trip: Trip, row: Mapping[str, Any]) -> NDArray[np.int32] | None:
    """[day, span] = (opens, closes). None if the trip's dates are not enough to work them out."""
    known = _known.setdefault(trip, {})
    try:
        hours = read_hours(row.get("opening_hours", Place.opening_hours))
        place = Place(row["id"], row["id"], row.get("lat"), row.get("lon"), opening_hours=hours)
        is_local = needs(hours).sun or needs(hours).holiday_offsets
        if (key := (hours, is_local and place.spot)) not in known:
            known[key] = opening_spans(_with_only(trip, place))[0][:, 0]
    except (HoursError, RequestError):
        return None
    return known[key]


def _with_only(trip: Trip, place: Place) -> Trip:
    shift = 1 - len(trip.places)
    days = [
        replace(day, origin=day.origin + shift, destination=day.destination + shift, fixed=())
        for day in trip.days
    ]
    return replace(trip, places=[place], days=days, hotels=())

"""When a catalog's place, which is not one of a trip's own, is open on that trip's days."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tripsmith.errors import RequestError
from tripsmith.hours.expression import HoursError
from tripsmith.hours.reading import read_hours
from tripsmith.hours.spans import opening_spans
from tripsmith.model.trip import Place, Trip


def open_times(trip: Trip, row: Mapping[str, Any]) -> NDArray[np.int32] | None:
    """[day, span] = (opens, closes). None if the trip's dates are not enough to work them out."""
    shift = 1 - len(trip.places)
    days = [
        replace(day, origin=day.origin + shift, destination=day.destination + shift, fixed=())
        for day in trip.days
    ]
    try:
        hours = read_hours(row.get("opening_hours", Place.opening_hours))
        place = Place(row["id"], row["id"], row.get("lat"), row.get("lon"), opening_hours=hours)
        return opening_spans(replace(trip, places=[place], days=days, hotels=()))[0][:, 0]
    except (HoursError, RequestError):
        return None

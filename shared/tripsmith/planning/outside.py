"""A suggested landmark that is shut throughout the trip is still seen, from outside."""

from collections.abc import Collection

import numpy as np
from msgspec.structs import replace
from numpy.typing import NDArray

from tripsmith.hours.spans import opening_spans
from tripsmith.model.tags import INDOORS, OUTDOORS, OUTSIDE_ONLY, WHEELCHAIR_TAGS
from tripsmith.model.trip import Trip
from tripsmith.request.spec import PlaceSpec, TripSpec

_LANDMARKS = frozenset(("castle", "architecture", "gate", "building"))
_OF_THE_INSIDE = (INDOORS, "museum", "fee", "free", *WHEELCHAIR_TAGS.values())
_SECONDS = 15 * 60


def seen_from_outside(spec: TripSpec, trip: Trip, earlier: Collection[str]) -> dict[str, PlaceSpec]:
    """Their rows. The `earlier` ones stay so while they are shut, even as the traveller's own."""
    landmarks = [
        (index, spec.facts.places[place.id])
        for index, place in enumerate(trip.places)
        if (place.suggested or place.id in earlier)
        and place.id in spec.facts.places
        and not _LANDMARKS.isdisjoint(place.tags)
    ]
    if not landmarks or not trip.region:
        return {}
    spans, _ = opening_spans(trip)
    return {
        row.id: front_of(row)
        for index, row in landmarks
        if not fits_a_day(trip, spans[:, index], trip.places[index].visit_seconds)
    }


def fits_a_day(trip: Trip, spans: NDArray[np.int32], visit_seconds: float) -> bool:
    """`spans[day, k]` are a place's (opens, closes)."""
    return any(
        (np.minimum(today[:, 1], day.end) - np.maximum(today[:, 0], day.start)).max()
        >= visit_seconds
        for day, today in zip(trip.days, spans.astype(np.int64), strict=True)
    )


def front_of(row: PlaceSpec) -> PlaceSpec:
    tags = [tag for tag in row.tags or () if tag not in _OF_THE_INSIDE]
    return replace(
        row,
        visit_seconds=min(row.visit_seconds or _SECONDS, _SECONDS),
        opening_hours=None,
        last_entry_seconds=None,
        entry_times=None,
        cost=0,
        tags=tuple(dict.fromkeys([*tags, OUTSIDE_ONLY, OUTDOORS])),
        note=" ".join(filter(None, ["Its hours allow no visit on this trip.", row.note])),
    )

"""The hours that a place's `when` leaves it, and daylight for those outdoors."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from tripsmith.deadline import NO_DEADLINE, Deadline
from tripsmith.hours.outline import spans_of
from tripsmith.hours.spans import span_table
from tripsmith.model.problem import DAY_SECONDS, NEVER
from tripsmith.model.tags import needs_daylight
from tripsmith.model.trip import Notice, Place, Trip
from tripsmith.travel.clocks import clock_shifts

WhenSpans = dict[int, NDArray[np.int32]]
"""[place][day, k] = (from, to), padded with (`NEVER`, 0)."""

_PARTS_OF_DAY = {
    "morning": (0, 12 * 3600),
    "afternoon": (12 * 3600, 18 * 3600),
    "evening": (18 * 3600, 2 * DAY_SECONDS),
}
SUN_WORDS = ("daylight", "sunset")
WHEN_WORDS = (*_PARTS_OF_DAY, *SUN_WORDS)

_DAYLIGHT_WITHOUT_DATE = "07:00-19:00"
_POLAR_LATITUDE = 66
"""Beyond it, twilight is all the daylight that a winter has."""
_SUNSET_MARGIN_SECONDS = 15 * 60
"""On both sides of it, or a quarter of a shorter visit."""


def is_visited_by_daylight(trip: Trip, place: Place) -> bool:
    """Under a pace, an outdoor place is, unless anything else says when to go."""
    has_own_time = place.when or place.meal or place.entry_times or place.booked_at is not None
    # A park's or a viewpoint's hours may well run past dusk, and only the traveller's own hold.
    is_ours = place.suggested or "opening_hours" in place.guessed
    has_no_hours = is_ours or place.opening_hours == Place.opening_hours
    return bool(trip.pace) and has_no_hours and not has_own_time and needs_daylight(place.tags)


def when_spans(trip: Trip, deadline: Deadline = NO_DEADLINE) -> tuple[WhenSpans, list[Notice]]:
    """`Problem.when_spans`, and warnings about them. Raises RequestError."""
    whens = {
        index: place.when or "daylight"
        for index, place in enumerate(trip.places)
        if place.when or is_visited_by_daylight(trip, place)
    }
    if not whens:
        return {}, []
    places = {
        n: replace(trip.places[n], opening_hours=_expression(trip, trip.places[n], when))
        for n, when in whens.items()
    }
    spans, notices = span_table(trip, places, spans_of, deadline, field="when")
    shifts = clock_shifts(trip, [trip.zone_of(trip.places[index]) for index in whens])
    found = {}
    for column, (index, when) in enumerate(whens.items()):
        found[index] = spans[:, column]
        if when in _PARTS_OF_DAY:
            found[index] = np.array(_PARTS_OF_DAY[when], np.int32) - shifts[:, column, None, None]
        elif when == "sunset":
            found[index] = _around_sunset(found[index], trip.places[index].visit_seconds)
    # A midnight sun needs no remark where only daylight is wanted.
    doubtful = {trip.places[index].id for index, when in whens.items() if when != "daylight"}
    return found, [
        each for each in notices if each.code == "hours_skipped" or doubtful.intersection(each.ids)
    ]


def _expression(trip: Trip, place: Place, when: str) -> str:
    if when in SUN_WORDS:
        if trip.start_date is None or place.spot is None:
            return _DAYLIGHT_WITHOUT_DATE
        takes_twilight = when == "daylight" and abs(place.spot[0]) > _POLAR_LATITUDE
        return "dawn-dusk" if takes_twilight else "sunrise-sunset"
    return "24/7" if when in _PARTS_OF_DAY else when


def _around_sunset(daylight: NDArray[np.int32], visit_seconds: int) -> NDArray[np.int32]:
    """The span that holds just those visits during which the daylight ends."""
    sunsets = daylight[..., 1]
    reach = visit_seconds - min(_SUNSET_MARGIN_SECONDS, visit_seconds // 4)
    spans = np.stack([sunsets - reach, sunsets + reach], axis=-1)
    spans[(sunsets <= 0) | (sunsets >= 2 * DAY_SECONDS)] = NEVER, 0
    return spans

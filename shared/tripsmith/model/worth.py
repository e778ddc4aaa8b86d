"""How much a traveller would miss each place."""

from collections.abc import Iterable, Mapping, Sequence
from statistics import median

import numpy as np
from numpy.typing import NDArray

from tripsmith.model.tags import kind_of, tag_key
from tripsmith.model.trip import Place

MINUTES_FOR_BEING_THERE = 10
"""Any stop is worth this much beyond its length. More, and short stops push out great museums."""
_RATING_SCALES = (5, 10, 100)
_MOST_FACTOR = 4
OWN_FACTOR = 3
_LEAST_WORTH = 1e-100
"""Of any that is not 0, so that dividing by one cannot overflow."""


def worth(places: Sequence[Place], interests: Mapping[str, float]) -> NDArray[np.float64]:
    """In minutes: priority x (minutes + 10) x stars x fame x interest, and 3 times that if own."""
    # Priorities that are mostly fractions rank the places, and make none less worth a ride.
    usual = min(median([place.priority for place in places if place.priority] or [1]), 1)
    own = [
        min(place.priority / usual, 1 / _LEAST_WORTH)
        * (place.visit_seconds / 60 + MINUTES_FOR_BEING_THERE)
        * interest(place.tags, interests)
        * (1 if place.suggested else OWN_FACTOR)
        for place in places
    ]
    own = [each and max(each, _LEAST_WORTH) for each in own]
    return np.array(own, np.float64) * _stars(places) * _fame(places)


def interest(tags: Iterable[str], interests: Mapping[str, float]) -> float:
    """The highest factor named for any of the tags. The keys of `interests` are `tag_key`s."""
    keys = map(tag_key, tags if interests else ())
    return max((interests[key] for key in keys if key in interests), default=1.0)


def kinds(places: Sequence[Place], interests: Mapping[str, float]) -> tuple[str, ...]:
    """What a day tires of. It is empty for a meal, and where the interest is above 1."""
    return tuple(
        "" if place.meal or interest(place.tags, interests) > 1 else kind_of(place.tags)
        for place in places
    )


def _stars(places: Sequence[Place]) -> NDArray[np.float64]:
    """Doubles with each tenth of the scale above the median."""
    ratings, usual = _with_median([place.rating for place in places])
    best = float(ratings.max())
    scale = next((each for each in _RATING_SCALES if best <= each), best)
    return _bounded(np.exp2((ratings - usual) / (scale / 10)))


def _fame(places: Sequence[Place]) -> NDArray[np.float64]:
    """Doubles with eight times the median popularity."""
    counts, usual = _with_median([place.popularity for place in places])
    with np.errstate(over="ignore"):
        return _bounded(np.cbrt(counts / usual if usual else counts + 1))


def _with_median(values: list[float | None]) -> tuple[NDArray[np.float64], float]:
    """The values, with their median for each that is missing, and that median."""
    usual = median([value for value in values if value is not None] or [0])
    return np.array([usual if value is None else value for value in values], np.float64), usual


def _bounded(factors: NDArray[np.float64]) -> NDArray[np.float64]:
    return factors.clip(1 / _MOST_FACTOR, _MOST_FACTOR)

"""How much a traveller would miss each place."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from tripsmith.model.tags import tag_key
from tripsmith.model.trip import Place

_MINUTES_FOR_BEING_THERE = 10
"""Any stop is worth this much beyond its length. More, and short stops push out great museums."""
_RATING_SCALES = (5, 10, 100)
_MOST_FACTOR = 4
_SUGGESTED_SHARE = 1 / 3
_LEAST_WORTH = 1e-100
"""Of any that is not 0, so that dividing by one cannot overflow."""


def worth(places: Sequence[Place], interests: Mapping[str, float]) -> NDArray[np.float64]:
    """priority x (minutes + 10) x stars x fame x interest, and a third of that if suggested."""
    own = [
        place.priority
        * (place.visit_seconds / 60 + _MINUTES_FOR_BEING_THERE)
        * interest(place, interests)
        * (_SUGGESTED_SHARE if place.suggested else 1)
        for place in places
    ]
    own = [each and max(each, _LEAST_WORTH) for each in own]
    return np.array(own, np.float64) * _stars(places) * _fame(places)


def interest(place: Place, interests: Mapping[str, float]) -> float:
    """The highest factor named for any of its tags. The keys of `interests` are `tag_key`s."""
    keys = map(tag_key, place.tags if interests else ())
    return max((interests[key] for key in keys if key in interests), default=1.0)


def _stars(places: Sequence[Place]) -> NDArray[np.float64]:
    """Doubles with each tenth of the scale above the median."""
    ratings, median = _with_median([place.rating for place in places])
    best = float(ratings.max())
    scale = next((each for each in _RATING_SCALES if best <= each), best)
    return _bounded(np.exp2((ratings - median) / (scale / 10)))


def _fame(places: Sequence[Place]) -> NDArray[np.float64]:
    """Doubles with eight times the median popularity."""
    counts, median = _with_median([place.popularity for place in places])
    with np.errstate(over="ignore"):
        return _bounded(np.cbrt(counts / median if median else counts + 1))


def _with_median(values: list[float | None]) -> tuple[NDArray[np.float64], float]:
    """The values, with their median for each that is missing, and that median."""
    median = float(np.median([value for value in values if value is not None] or [0]))
    return np.array([median if value is None else value for value in values], np.float64), median


def _bounded(factors: NDArray[np.float64]) -> NDArray[np.float64]:
    return factors.clip(1 / _MOST_FACTOR, _MOST_FACTOR)

"""Distances, and the travel times guessed from them when nothing better is known."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from tripsmith.model.trip import Location

Floats = NDArray[np.float64]

_EARTH_RADIUS_KM = 6371.0088
_DETOUR = 1.3
"""How much longer than the straight line a way through streets tends to be."""

MODES: dict[str, Callable[[Floats], Floats]] = {
    # Short rides are slower per kilometre. This is fitted to Yogyakarta's driving times.
    "car": lambda km: 359 * km**0.72,
    "bicycle": lambda km: km * _DETOUR / 15 * 3600,
    "foot": lambda km: km * _DETOUR / 4.8 * 3600,
}
"""Seconds for a straight-line distance."""


def coordinates(locations: Sequence[Location]) -> Floats:
    """[location] = (lat, lon), NaN where there are none."""
    return np.array([(each.lat, each.lon) for each in locations], np.float64).reshape(-1, 2)


def unit_vectors(points: Floats) -> Floats:
    lat, lon = np.radians(points[..., 0]), np.radians(points[..., 1])
    return np.stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)], axis=-1)


def distance_km(here: Floats, there: Floats) -> Floats:
    """Great-circle distances between arrays of (lat, lon), which broadcast."""
    a, b = unit_vectors(here), unit_vectors(there)
    chord = np.sqrt(sum((a[..., axis] - b[..., axis]) ** 2 for axis in range(3)))
    return np.asarray(2 * _EARTH_RADIUS_KM * np.arcsin(np.minimum(chord / 2, 1)))


def estimate_seconds(points: Floats, mode: str) -> Floats:
    """[from, to], NaN without coordinates. Only equal coordinates are no time apart."""
    km = distance_km(points[:, None], points[None, :])
    return np.maximum(np.rint(MODES[mode](km)), km > 0)

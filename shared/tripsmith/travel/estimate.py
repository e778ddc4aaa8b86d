"""Distances, and the travel times guessed from them when nothing better is known."""

from collections.abc import Callable, Iterable
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Spot = tuple[float, float]
"""(lat, lon)"""

_EARTH_RADIUS_KM = 6371.0088
DETOUR = 1.3
"""How much longer than the straight line a way through streets tends to be."""
WALKING_KM_PER_HOUR = 4.8
_TOWN_KM = 20
_OPEN_ROAD_SECONDS_PER_KM = 42


def _car_seconds(km: Floats) -> Floats:
    """In town, short rides are slower per kilometre: that is fitted to Yogyakarta's driving times.

    The rest of a longer ride is on the open road, so that it averages about 80 km/h in the end.
    """
    in_town = np.minimum(km, _TOWN_KM)
    return np.asarray(359 * in_town**0.72 + _OPEN_ROAD_SECONDS_PER_KM * (km - in_town))


def _transit_seconds(km: Floats) -> Floats:
    """Ten minutes of walking and waiting, then 20 km/h in town and 40 beyond it."""
    return np.asarray(600 + 90 * (km + np.minimum(km, _TOWN_KM / 2)))


MODES: dict[str, Callable[[Floats], Floats]] = {
    "car": _car_seconds,
    "taxi": _car_seconds,
    "bicycle": lambda km: km * DETOUR / 15 * 3600,
    "foot": lambda km: km * DETOUR / WALKING_KM_PER_HOUR * 3600,
    "transit": _transit_seconds,
}
"""Seconds for a straight-line distance."""


class _Located(Protocol):
    @property
    def lat(self) -> float | None: ...
    @property
    def lon(self) -> float | None: ...


def coordinates(locations: Iterable[_Located]) -> Floats:
    """[location] = (lat, lon), NaN where there are none."""
    return np.array([(each.lat, each.lon) for each in locations], np.float64).reshape(-1, 2)


def unit_vectors(points: Floats) -> Floats:
    lat, lon = np.radians(points[..., 0]), np.radians(points[..., 1])
    return np.stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)], axis=-1)


def distance_km(here: Floats, there: Floats) -> Floats:
    """Great-circle distances between arrays of (lat, lon), which broadcast."""
    a, b = unit_vectors(here), unit_vectors(there)
    km = np.zeros(np.broadcast_shapes(a.shape, b.shape)[:-1])
    for axis in range(3):
        km += (a[..., axis] - b[..., axis]) ** 2
    np.arcsin(np.sqrt(km.clip(max=4) / 4, out=km), out=km)
    return np.multiply(km, 2 * _EARTH_RADIUS_KM, out=km)


def straight_km(points: Floats) -> Floats:
    """[from, to], NaN without coordinates."""
    return distance_km(points[:, None], points[None, :])


def estimate_seconds(km: Floats, mode: str) -> Floats:
    """For straight-line distances. Only equal coordinates are no time apart."""
    return np.maximum(np.rint(MODES[mode](km)), km > 0)


def estimate_meters(km: Floats) -> Floats:
    return np.rint(km * DETOUR * 1_000)

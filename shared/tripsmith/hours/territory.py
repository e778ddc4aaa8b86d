"""The country and the subdivision at a spot, from the nearest of GeoNames' 235,000 towns.

Only towns in the spot's own timezone count, which keeps to most borders between countries exactly.
`.ci/towns.py` makes the table. Its data is from geonames.org, under CC BY 4.0.
"""

import math
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tripsmith.travel.zones import timezone_at

KM_PER_DEGREE = 111.2
STEPS_PER_DEGREE = 500
_REACH_KM, _HARBOUR_KM = 330, 30
_RIVAL_FACTOR = 1.5
"""A town that is at most so much further than the nearest may be the spot's own."""


class Town(NamedTuple):
    """`areas` are its subdivisions' ISO codes without the country's, the narrowest first."""

    zone: str
    country: str
    areas: list[str]


def towns_near(lat: float, lon: float) -> list[Town]:
    """Those to which the spot may belong, the nearest first. None on the open sea or the ice."""
    zone = timezone_at(lat, lon) or "Etc/"
    is_at_sea = zone.startswith("Etc/")
    towns, owners, (lats, lons) = _table() if is_at_sea else _in_zone(zone)
    km = KM_PER_DEGREE * np.hypot(lats - lat, (lons - lon) * math.cos(math.radians(lat)))
    reach = min(_HARBOUR_KM if is_at_sea else _REACH_KM, _RIVAL_FACTOR * km.min(initial=np.inf))
    near = np.flatnonzero(km <= reach)
    return [towns[owner] for owner in owners[near[km[near].argsort()]]]


@lru_cache(maxsize=32)
def _in_zone(zone: str) -> tuple[list[Town], NDArray[np.uint16], NDArray[np.float32]]:
    towns, owners, spots = _table()
    is_in = np.array([town.zone == zone for town in towns])[owners]
    return towns, owners[is_in], spots[:, is_in]


@cache
def _table() -> tuple[list[Town], NDArray[np.uint16], NDArray[np.float32]]:
    """The different towns, which of them stands at each spot, and the spots' lats and lons."""
    with np.load(Path(__file__).with_name("towns.npz")) as file:
        labels = (label.split("|") for label in file["labels"].tolist())
        towns = [Town(zone, country, areas) for zone, country, *areas in labels]
        spots = file["steps"].cumsum(axis=1, dtype=np.int32).astype(np.float32) / STEPS_PER_DEGREE
        return towns, np.repeat(np.arange(len(towns), dtype=np.uint16), file["counts"]), spots

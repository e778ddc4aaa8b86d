"""Trips beyond the paper's: fresh samples of its catalog, and made-up cities of any size."""

import csv
import random
from functools import cache
from typing import cast

from benchmarks.reference import Request, folder, yogyakarta
from tests.support.oracle.request import WEEKDAYS
from tests.support.trips import HOTEL, LUNCH, MONDAY

CITY_HOURS = [
    "24/7",
    "09:00-17:00",
    "Tu-Su 10:00-18:00",
    "Mo-Sa 09:00-12:30,14:00-18:00",
    "We-Mo 09:30-19:00",
    "Mo-Fr 08:30-16:00; Sa 10:00-13:00",
    "17:00-23:00",
]


def fresh_sample(seed: int, coverage: str) -> Request:
    """Another hotel, weekday, set of places, weights and number of days than the paper's."""
    rng = random.Random(seed)
    hours, hotels = _catalog_column("places", "opening_hours"), _catalog_column("hotels", "name")
    count = rng.choice([20, 25, 30, 30, 40, 50, 65, 90])
    request = yogyakarta(rng.choice(list(hotels)), rng.sample(list(hours), count))
    for place in request["places"]:
        place["opening_hours"] = hours[place["id"]]
    return request | {
        "weekday": rng.choice(WEEKDAYS),
        "days": rng.randint(2, min(5, count // 8)),
        "weights": {name: rng.choice([0, 0.5, 1, 1]) for name in ("rating", "cost", "duration")},
        "coverage": coverage,
    }


def city(places: int, days: int, seed: int = 0) -> Request:
    """Places in districts some 20 km apart, with weekly hours, lunch and estimated rides."""
    rng = random.Random(seed)
    districts = [(rng.gauss(0, 0.06), rng.gauss(0, 0.09)) for _ in range(12)]
    lat, lon = (cast(float, HOTEL[axis]) for axis in ("lat", "lon"))
    spots = [rng.choice(districts) for _ in range(places)]
    return {
        "hotel": HOTEL,
        "places": [
            {
                "id": f"p{number}",
                "lat": round(lat + rng.gauss(north, 0.012), 6),
                "lon": round(lon + rng.gauss(east, 0.018), 6),
                "visit_minutes": rng.choice([20, 30, 45, 60, 60, 90, 120, 180]),
                "opening_hours": rng.choice(CITY_HOURS),
                "rating": rng.randint(35, 50) / 10,
                "cost": rng.choice([0, 0, 5, 10, 15, 30]),
            }
            for number, (north, east) in enumerate(spots)
        ],
        "days": days,
        "start_date": MONDAY,
        "breaks": [LUNCH],
        "coverage": "balanced",
    }


@cache
def _catalog_column(table: str, column: str) -> dict[str, str]:
    path = folder() / "catalogs" / "yogyakarta" / f"{table}.csv"
    with path.open(encoding="utf-8", newline="") as file:
        return {row["id"]: row[column] for row in csv.DictReader(file)}

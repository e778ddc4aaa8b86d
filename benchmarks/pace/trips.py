"""Seeded trips through the model-written cities in `cities/`."""

import csv
import random
import re
from collections.abc import Callable, Collection
from copy import deepcopy
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cache
from pathlib import Path
from typing import Any

from benchmarks.reference import Request
from tests.support.trips import LUNCH

Place = dict[str, Any]

FOLDER = Path(__file__).with_name("cities")
MODES = {
    "rome": ["foot", "foot", "car"],
    "london": ["foot", "car", "bicycle"],
    "kyoto": ["car", "bicycle"],
    "new-york": ["foot", "car"],
    "barcelona": ["foot", "foot", "car"],
    "istanbul": ["foot", "car"],
    "prague": ["foot"],
    "los-angeles": ["car"],
    "iceland": ["car"],
    "tuscany": ["car"],
}
ROAD_TRIPS = ("iceland", "tuscany")
PACES = ("relaxed", "moderate", "packed")
DINNER = {"name": "Dinner", "minutes": 75, "from": "18:30", "to": "21:30"}
_MEALS = {"lunch": "Lunch", "dinner": "Dinner"}


@dataclass(frozen=True)
class CityTrip:
    name: str
    city: str
    request: Request
    """With `pace`, and none of the rules that need it."""
    famous: frozenset[str]

    @property
    def has_popularity(self) -> bool:
        return "popularity" in self.request["places"][0]

    def without_pace(self) -> Request:
        kept = {key: value for key, value in self.request.items() if key != "pace"}
        return kept | {"coverage": "balanced"}


def seeded_trip(seed: int) -> CityTrip:
    """Each run of 60 seeds has every city at every pace, with and without popularity."""
    rng = random.Random(seed)
    city, pace = list(MODES)[seed % len(MODES)], PACES[seed % len(PACES)]
    sights = [place for place in places_of(city) if not _MEALS.keys() & place["tags"]]
    famous = frozenset(_slug(row["name"]) for row in _rows(city) if row["famous"])
    others = [place for place in sights if place["id"] not in famous]
    count = rng.randint(15, len(sights))
    places = [p for p in sights if p["id"] in famous] + rng.sample(others, count - len(famous))
    rng.shuffle(places)
    if (seed + seed // len(MODES)) % 2:
        places = [{k: v for k, v in place.items() if k != "popularity"} for place in places]
    hotels = hotels_of(city)
    request = {
        "hotel": hotels[0] if city in ROAD_TRIPS else rng.choice(hotels),
        "places": places,
        "days": rng.choice([1, 2, 2, 3, 3, 3, 4, 4, 5, 7]),
        "start_date": str(date(2027, 1, 4) + timedelta(rng.randrange(350))),
        "pace": pace,
        "breaks": [LUNCH] * (rng.random() < 0.7),
        "travel": {"mode": rng.choice(MODES[city])},
    }
    return CityTrip(f"{seed}-{city}", city, request, famous)


def places_of(city: str) -> list[Place]:
    numbers = ("lat", "lon", "visit_minutes", "rating", "cost")
    return [
        {"id": _slug(row["name"]), "name": row["name"], "tags": row["tags"].split("|")}
        | {field: float(row[field]) for field in numbers}
        | {"popularity": int(row["popularity"])}
        | ({"opening_hours": row["opening_hours"]} if row["opening_hours"] else {})
        for row in _rows(city)
    ]


def hotels_of(city: str) -> list[Place]:
    return [
        {"id": f"hotel-{_slug(row['name'])}", "name": f"{row['name']} hotel"}
        | {axis: float(row[axis]) for axis in ("lat", "lon")}
        for row in _rows("hotels")
        if row["city"] == city
    ]


def with_rules(request: Request, city: str, rules: Collection[str], seed: int = 0) -> Request:
    """The request with the named `RULES`, used about as much as a traveller might."""
    request = deepcopy(request)
    request["days"] = [{} for _ in range(request["days"])]
    for rule, add in RULES.items():
        if rule in rules:
            add(request, city, random.Random(f"{rule} {seed}"))
    return request


def _sample(request: Request, rng: random.Random, one_in: int) -> list[Place]:
    sights = [place for place in request["places"] if not _MEALS.keys() & place["tags"]]
    return rng.sample(sights, max(2, len(sights) // one_in))


def _meal(request: Request, city: str, _rng: random.Random) -> None:
    ids = {place["id"] for place in request["places"]}
    tables = [place for place in places_of(city) if _MEALS.keys() & place["tags"]]
    request["places"] += [place for place in tables if place["id"] not in ids]
    request |= {"breaks": [LUNCH, DINNER], "end_time": "22:30"}
    for place in request["places"]:
        if meals := [name for tag, name in _MEALS.items() if tag in place["tags"]]:
            place["meal"] = meals


def _breaks(request: Request, _city: str, _rng: random.Random) -> None:
    request["breaks"] = [pause | {"inside": True} for pause in request["breaks"]]
    request["days"][-1]["breaks"] = [pause | {"minutes": 30} for pause in request["breaks"]]


def _when(request: Request, _city: str, rng: random.Random) -> None:
    for place in _sample(request, rng, 8):
        place["when"] = rng.choice(["morning", "afternoon", "daylight"])
    for place in request["places"]:
        place.update({"when": "evening"} if "evening" in place["tags"] else {})


def _entry_times(request: Request, _city: str, rng: random.Random) -> None:
    for place in _sample(request, rng, 10):
        place["entry_times"] = [f"{hour}:{m}" for hour in range(10, 19) for m in ("00", "30")]


def _last_entry(request: Request, _city: str, rng: random.Random) -> None:
    for place in _sample(request, rng, 4):
        place["last_entry_minutes"] = rng.choice([45, 60, 90])


def _on_days(request: Request, _city: str, rng: random.Random) -> None:
    numbers = range(1, len(request["days"]) + 1)
    for place in _sample(request, rng, 10):
        place["on_days"] = sorted(rng.sample(numbers, (len(numbers) + 1) // 2))


def _after(request: Request, _city: str, rng: random.Random) -> None:
    places = _sample(request, rng, 6)
    for first, second in zip(places[::2], places[1::2], strict=False):
        second["after"] = [first["id"]]


def _groups(request: Request, _city: str, rng: random.Random) -> None:
    ids = [place["id"] for place in _sample(request, rng, 4)]
    request["groups"] = [{"name": "A few of these", "places": ids, "min": 1, "max": 3}]
    if any("museum" in place["tags"] for place in request["places"]):
        request["groups"].append({"name": "Museums", "tag": "museum", "max": 2, "per": "day"})


def _open_end(request: Request, _city: str, _rng: random.Random) -> None:
    request["days"][-1]["open_end"] = True


def _hotels(request: Request, city: str, _rng: random.Random) -> None:
    start = request.pop("hotel")
    request["hotels"] = hotels_of(city)
    if city in ROAD_TRIPS:
        request["max_hotel_changes"] = len(request["days"])
        request["days"][0]["from"] = start["id"]


RULES: dict[str, Callable[[Request, str, random.Random], None]] = {
    "meal": _meal,
    "breaks": _breaks,
    "when": _when,
    "entry_times": _entry_times,
    "last_entry_minutes": _last_entry,
    "on_days": _on_days,
    "after": _after,
    "groups": _groups,
    "open_end": _open_end,
    "hotels": _hotels,
}


@cache
def _rows(name: str) -> list[dict[str, str]]:
    with (FOLDER / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def _slug(name: str) -> str:
    return re.sub(r"\W+", "-", name.lower().replace("'", "")).strip("-")

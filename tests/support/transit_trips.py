"""Seeded trips by transit, and a check of a plan against the request and the feed."""

import random
from datetime import date
from functools import cache
from typing import NamedTuple

import tripsmith
from tests.support.feeds import meters_between, rows_in, seconds
from tests.support.timetables import Timetable

LIMITS = {"relaxed": (360, 5, 20), "moderate": (510, 10, 15), "packed": (660, 16, 10)}
"""Busy minutes, kilometres on foot, and minutes early for a booking."""
LUNCH = {"name": "Lunch", "minutes": 45, "from": "12:00", "to": "14:45"}
HOURS = ["09:00-17:00", "10:00-18:00", "11:00-14:00", "13:00-20:00", "08:00-12:00", "00:00-24:00"]


class City(NamedTuple):
    zone: str
    first_date: str
    most_days: int
    bounds: tuple[float, float, float, float]


CITIES = {
    "helsinki": City("Europe/Helsinki", "2022-02-22", 1, (60.161, 24.932, 60.182, 24.956)),
    "sao_paulo": City("America/Sao_Paulo", "2019-05-10", 3, (-23.58, -46.665, -23.525, -46.605)),
}


def seeded_trip(seed, city=None, place_count=None, days=None):
    """Every fourth has no pace. The Helsinki feed has one date, and São Paulo's trips a weekend."""
    rng, name = random.Random(seed), city or list(CITIES)[seed % 2]
    south, west, north, east = CITIES[name].bounds
    days = days or rng.randint(1, CITIES[name].most_days)

    def somewhere(id_):
        return {"id": id_, "lat": rng.uniform(south, north), "lon": rng.uniform(west, east)}

    places = [
        somewhere(f"p{n}")
        | {"visit_minutes": rng.choice([20, 30, 45, 60, 90]), "rating": rng.randint(35, 50) / 10}
        | {"opening_hours": rng.choice(HOURS)}
        for n in range(place_count or rng.randint(8, 14) * days)
    ]
    places[0] |= {"opening_hours": HOURS[-1], "day": 1, "at": rng.choice(["11:00", "15:00"])}
    places[1] |= {"opening_hours": HOURS[1], "must_visit": True}
    style = {"pace": rng.choice(list(LIMITS))}
    if seed // 2 % 4 == 3:
        style = {"coverage": "most", "late_return": "forbid"}
    return style | {
        "catalog": name,
        "hotel": somewhere("hotel"),
        "places": places,
        "days": days,
        "start_date": CITIES[name].first_date,
        "start_time": "09:00",
        "end_time": rng.choice(["18:00", "19:30", "21:00"]),
        "breaks": [LUNCH] * rng.randint(0, 1),
        "travel": {"mode": "transit"},
    }


@cache
def city_timetable(data, city, on):
    return Timetable([_rows(data / "regions" / f"{city}_gtfs.zip")], on, CITIES[city].zone)


_rows = cache(rows_in)


def audit(request, result, timetable_on, catalogs=None):
    """Assert that the plan can be followed and keeps the rules. Returns its count of rides.

    A day that passes the walking limit is evaluated in `catalogs` with only its must-visits.
    """
    places = {place["id"]: place for place in request["places"]}
    visited = [stop["id"] for day in result["days"] for stop in day["stops"] if stop["id"]]
    assert len(visited) == len(set(visited))
    required = {id_ for id_, place in places.items() if place.keys() & {"must_visit", "day"}}
    assert required <= set(visited)
    assert "rule_broken" not in {each["code"] for each in result["warnings"]}
    most_meters = 1000 * LIMITS[request["pace"]][1] if "pace" in request else 1e9
    for index, day in enumerate(result["days"]):
        if day["walk_meters"] > most_meters:
            routes = [[s["id"] for s in d["stops"] if s["id"] in required] for d in result["days"]]
            bare = tripsmith.evaluate(request | {"routes": routes}, catalogs=catalogs)
            assert day["walk_meters"] <= bare["days"][index]["walk_meters"]
    return sum(
        _audit_day(request, places, required, day, timetable_on(date.fromisoformat(day["date"])))
        for day in result["days"]
    )


def _audit_day(request, places, required, day, timetable):
    busy_minutes, _, margin_minutes = LIMITS.get(request.get("pace"), (1e9, 1e9, 0))
    here, now, busy, walked, ride_count = day["from"], seconds(day["start"]), 0, 0, 0
    assert now >= seconds(request.get("start_time", "09:00" if "pace" in request else "08:00"))

    def travel(there, arrive, mode, travel_seconds, meters, legs):
        nonlocal busy, walked, ride_count
        assert now + travel_seconds == arrive
        busy += travel_seconds
        if mode == "transit":
            timetable.audit(legs, here, there, now, arrive)
            walked += sum(leg["meters"] for leg in legs if leg["mode"] == "foot")
            ride_count += sum(leg["mode"] != "foot" for leg in legs)
        else:
            assert not legs
            straight = meters_between(*((each["lat"], each["lon"]) for each in (here, there)))
            assert travel_seconds >= 0.7 * straight
            walked += meters or 0

    for stop in day["stops"]:
        arrive, start, end = (seconds(stop[key]) for key in ("arrive", "start", "end"))
        if stop["id"] or stop["travel_seconds"]:
            way = (stop[f"travel_{key}"] for key in ("mode", "seconds", "meters"))
            travel(stop, arrive, *way, stop.get("legs"))
            here = stop
        if stop["kind"] == "break":
            assert seconds(LUNCH["from"]) <= start < end <= seconds(LUNCH["to"])
            assert now <= start
        else:
            place = places[stop["id"]]
            opens, closes = map(seconds, place.get("opening_hours", HOURS[-1]).split("-"))
            assert max(opens, arrive) <= start < end <= closes
            assert end - start == 60 * place.get("visit_minutes", 60)
            assert day["day"] == place.get("day", day["day"])
            if "at" in place:
                assert start == seconds(place["at"])
            busy += end - start
        now = end
    way = (day[f"return_{key}"] for key in ("mode", "seconds", "meters"))
    travel(day["to"], seconds(day["end"]), *way, day.get("return_legs"))
    assert seconds(day["end"]) <= seconds(request.get("end_time", "21:00"))
    if request.get("breaks") and seconds(day["start"]) <= seconds("14:00") < seconds(day["end"]):
        assert any(stop["kind"] == "break" for stop in day["stops"])
    assert day["walk_meters"] == walked
    assert day["busy_seconds"] == busy
    visits = [stop for stop in day["stops"] if stop["id"]]
    if not required >= {stop["id"] for stop in visits}:
        assert busy <= 60 * busy_minutes or len(visits) == 1
        booked = [stop for stop in visits if stop["booked"]]
        assert all(
            seconds(s["start"]) - seconds(s["arrive"]) >= 60 * margin_minutes for s in booked
        )
    return ride_count

"""Requests for tests: seeded random ones that use every rule at once, and small plain ones."""

import random
from datetime import date, timedelta

from tests.support.oracle.request import WEEKDAYS

HOTEL = {"id": "hotel", "name": "Hotel", "lat": 48.8566, "lon": 2.3522}
MONDAY = "2027-01-04"

WEEKLY_HOURS = [
    "24/7",
    "09:00-17:00",
    "Tu-Su 10:00-18:00",
    "09:00-12:00,14:00-18:00",
    "07:00-09:00,11:30-13:30,16:00-22:00",
    "Mo-Fr 08:30-15:00; Sa 10:00-13:00",
    "18:00-02:00",
    "Fr-Sa 22:00-05:00",
    "Sa,Su 06:00-11:00",
    "13:00-14:15",
    "closed",
]
DATED_HOURS = [
    "09:00-19:00; PH off",
    "Apr-Sep 08:00-20:00; Oct-Mar 10:00-16:00",
    "10:00-21:00; Dec 24-Jan 02 off; May 01 off",
    "Mo-Sa 09:00-18:00; Su[1] 09:00-13:00",
]
DAY_HOURS = [
    ("08:00", "20:00"),
    ("09:30", "17:00"),
    ("14:00", "22:00"),
    ("07:00", "12:00"),
    ("12:45", "19:10:30"),
    ("19:00", "03:00"),
    ("00:00", "24:00"),
]
LUNCH = {"name": "Lunch", "minutes": 60, "from": "12:00", "to": "14:00"}
BREAKS = [
    LUNCH,
    {"name": "Coffee", "minutes": 15.5, "from": "10:00", "to": "16:30"},
    {"name": "Dinner", "minutes": 75, "from": "18:30", "to": "21:00"},
    {"name": "Snack", "minutes": 20, "from": "00:30", "to": "01:30"},
]


def plain(request):
    """With nothing assumed: by car, with no lunch, and by the paper's score if it has no pace."""
    score = {} if request.get("pace") else {"coverage": "balanced"}
    travel = {"travel": {"mode": "car"} | (request.get("travel") or {})}
    return score | {"breaks": []} | request | travel


def even_trip(places, ride_minutes=10, ends=("hotel",), legs=None, **fields):
    """One day on which all rides are equally long, but for `legs`: {(from, to): seconds}.

    It has no breaks, and the paper's score unless it is given a pace.
    """
    ids = [*ends, *(place if isinstance(place, str) else place["id"] for place in places)]
    seconds = [[(legs or {}).get((a, b), ride_minutes * 60 * (a != b)) for b in ids] for a in ids]
    matrix = {"ids": ids, "seconds": seconds}
    request = {"hotel": ends[0], "places": places, "days": 1, "travel": {"matrix": matrix}}
    return plain(request | fields)


def island_legs(island, others):
    """For `even_trip`: no way between `island` and any of `others`."""
    return {leg: None for other in others for leg in ((island, other), (other, island))}


def near_hotel(id_, step=1, **fields):
    """A place in Paris, about `step` times 700 m from `HOTEL`."""
    return {"id": id_, "lat": HOTEL["lat"] + step / 200, "lon": HOTEL["lon"] + step / 170} | fields


def random_trip(seed, places=(1, 16), days=(1, 4), demands=True):
    """`places` and `days` are ranges. Without `demands` a valid plan always exists."""
    rng = random.Random(seed)
    day_count, is_dated = rng.randint(*days), rng.random() < 0.7
    request = {
        "hotel": "hotel",
        "places": [
            _place(rng, f"p{n}", day_count, is_dated, demands) for n in range(rng.randint(*places))
        ],
        "days": [_day(rng, demands) for _ in range(day_count)],
        "coverage": rng.choice(["balanced", "most", "selective"]),
        "weights": {name: rng.choice([0, 0.3, 1]) for name in ("rating", "cost", "duration")},
        "late_return": rng.choice(["penalize", "forbid"]),
        "breaks": [pause for pause in BREAKS if rng.random() < 0.35],
        "solver": {"seed": rng.randrange(2**63)},
    }
    if is_dated:
        first = rng.choice([date(2026, 12, 23), date(2027, 3, 29), date(2027, 4, 29)])
        request |= {"start_date": str(first + timedelta(rng.randrange(5))), "country": "FR"}
    else:
        request["weekday"] = rng.choice(WEEKDAYS)
    if rng.random() < 0.35:
        request["budget"] = rng.choice([0, 0.3, 25, 60, 120])
    if rng.random() < 0.3:
        request["max_places_per_day"] = rng.randint(1, 5)
    ids = ["hotel", "inn", "airport", *(place["id"] for place in request["places"])]
    return request | {"travel": {"matrix": _matrix(rng, ids)}}


def _place(rng, id_, day_count, is_dated, demands):
    choices = {
        "visit_minutes": (0.9, rng.choice([0, 20, 30, 45.5, 60, 90, 90, 150, 240])),
        "opening_hours": (0.65, rng.choice(WEEKLY_HOURS + DATED_HOURS * is_dated)),
        "rating": (0.8, rng.randint(25, 50) / 10),
        "cost": (0.55, rng.choice([0.1, 0.2, 5, 12.5, 20, 40, 100])),
        "priority": (0.3, rng.choice([0.5, 2, 3, 10])),
    }
    if demands and rng.random() < 0.15:
        choices |= {
            "opening_hours": (0.4, rng.choice(WEEKLY_HOURS[:4])),
            "must_visit": (0.8, True),
            "day": (0.4, rng.randint(1, day_count)),
            "at": (0.35, rng.choice(["10:00", "11:15", "14:30", "15:00", "16:00", "00:15"])),
        }
    return {"id": id_} | {
        key: value for key, (odds, value) in choices.items() if rng.random() < odds
    }


def _day(rng, demands):
    day = {}
    if rng.random() < 0.55:
        day["start_time"], day["end_time"] = rng.choice(DAY_HOURS)
    if rng.random() < 0.25:
        day["from"] = day["to"] = rng.choice(["inn", "airport"])
        if demands:
            day[rng.choice(["from", "to"])] = rng.choice(["hotel", "inn"])
    if rng.random() < 0.15:
        day["late_return"] = rng.choice(["penalize", "forbid"])
    if rng.random() < 0.15:
        day["max_places"] = rng.randint(0, 4)
    return day


def _matrix(rng, ids):
    """Asymmetric, with detours far quicker than the direct leg, null legs and perhaps an island."""
    spots = {id_: complex(rng.random(), rng.random()) for id_ in ids}
    scale, null_odds = rng.choice([900, 2400, 6000]), rng.choice([0, 0, 0.05, 0.3])
    island = rng.choice(ids[3:]) if rng.random() < 0.15 else None

    def leg(a, b):
        if a == b:
            return 0
        if island in (a, b) or rng.random() < null_odds:
            return None
        slowness = rng.choice([0.7, 1, 1, 1, 1.2, 1.5, 5])
        return round(abs(spots[a] - spots[b]) * scale * slowness, 1)

    return {"ids": ids, "seconds": [[leg(a, b) for b in ids] for a in ids]}

"""Seeded random trips that mix `pace` and the rules that came with it into `random_trip`'s."""

import random
from datetime import date, timedelta

from tests.support.trips import HOTEL, random_trip

BADAJOZ = {"lat": 38.88, "lon": -7.0}
TAGS = ["art", "park", "food", "view"]
ENTRY_TIMES = ["09:30", "10:00", "11:15", "13:00", "14:30", "15:00", "16:00", "19:30", "00:15"]
LAST = ("usual_lunch", "restaurants")
"""The rules that read what others have added."""
LIMITS = {
    "max_busy_minutes": [150, 300, 480, 700],
    "max_walk_km": [1.5, 4, 12],
    "booking_margin_minutes": [0, 5, 40],
}


def mixed_trip(seed, places=(1, 16), days=(1, 4), demands=True, rules=None):
    """With `pace` or `most`, and the named `RULES`, or else each of them by chance."""
    rng = random.Random(f"mixed {seed}")
    request = random_trip(seed, places, days, demands) | {"coverage": "most"}
    if rng.random() < 0.75:
        del request["coverage"], request["weights"]
        request["pace"] = rng.choice(["relaxed", "moderate", "packed"])
        request["luggage"] = False
        if rng.random() < 0.6:
            del request["late_return"]
    for place in request["places"]:
        place["tags"] = rng.sample(TAGS, rng.randint(0, 2))
        if rng.random() < 0.12:
            place["visit_minutes"] = rng.choice([240, 300, 420])
    rules = _some(rng, RULES, 0.33) if rules is None else rules
    for rule in sorted(rules, key=LAST.__contains__):
        RULES[rule](rng, request, demands)
    _add_suggestions(random.Random(f"suggestions {seed}"), request)
    return request


def _add_suggestions(rng, request):
    """To some paced trips. Most are of one kind, so that a day repeats itself."""
    for place in _some(
        rng, _free(request) if "pace" in request and rng.random() < 0.4 else [], 0.7
    ):
        place["suggested"] = True
        place["tags"] = ["church"] * (rng.random() < 0.8) + place["tags"]


def _some(rng, items, odds):
    return [item for item in items if rng.random() < odds]


def _free(request):
    """The places that are no must-visits, and so can take any rule without a contradiction."""
    return [p for p in request["places"] if not {"must_visit", "day", "date", "at"} & p.keys()]


def _add_limits(rng, request, _demands):
    for field in _some(rng, LIMITS, 0.5):
        rng.choice([request, *request["days"]])[field] = rng.choice(LIMITS[field])


def _add_worth(rng, request, _demands):
    for place in _some(rng, request["places"], 0.8):
        place["popularity"] = rng.choice([3, 40, 900, 1200, 25_000, 400_000])
    used = sorted({tag for place in request["places"] for tag in place["tags"]})
    if "pace" in request:
        request["interests"] = {tag: rng.choice([0, 0.5, 2, 4]) for tag in _some(rng, used, 0.4)}


def _add_breaks(rng, request, _demands):
    siesta = {"name": "Siesta", "minutes": 40, "from": "13:00", "to": "16:00"}
    for day in _some(rng, request["days"], 0.4):
        day["breaks"] = _some(rng, [*request["breaks"], siesta], 0.5)
    for owner in (request, *request["days"]):
        if "breaks" in owner:
            chosen = [{}, {"inside": True}, {"inside": True}, {"inside": False}]
            owner["breaks"] = [pause | rng.choice(chosen) for pause in owner["breaks"]]


def _add_meal(rng, request, _demands):
    names = {pause["name"] for day in request["days"] for pause in (request | day)["breaks"]}
    for place in _some(rng, _free(request) if names else [], 0.35):
        meals = rng.sample(sorted(names), min(len(names), rng.randint(1, 2)))
        place |= {"meal": meals[0] if len(meals) == 1 else meals}
        place["visit_minutes"] = rng.choice([30, 60, 100])


def _add_when(rng, request, _demands):
    for place in _some(rng, _free(request), 0.4):
        place["when"] = rng.choice(["morning", "afternoon", "evening", "10:30-15:00"])


def _add_entry_times(rng, request, _demands):
    for place in _some(rng, _free(request), 0.35):
        place["entry_times"] = rng.sample(ENTRY_TIMES, rng.randint(1, 4))


def _add_last_entry(rng, request, _demands):
    for place in _some(rng, _free(request), 0.5):
        place["last_entry_minutes"] = rng.choice([30, 90, 200])


def _add_on_days(rng, request, _demands):
    numbers = range(1, len(request["days"]) + 1)
    for place in _some(rng, _free(request), 0.4):
        place["on_days"] = sorted(rng.sample(numbers, rng.randint(1, len(numbers))))


def _add_after(rng, request, demands):
    places = rng.sample(request["places"], len(request["places"]))
    for count, place in enumerate(places):
        if count and rng.random() < 0.45 and (demands or place in _free(request)):
            earlier = rng.sample(places[:count], min(count, rng.choice([1, 1, 2])))
            place["after"] = [each["id"] for each in earlier]


def _add_groups(rng, request, demands):
    request["groups"] = []
    for number in range(rng.randint(1, 2)):
        members = rng.sample(request["places"], rng.randint(1, len(request["places"])))
        tags = members[0]["tags"]
        by_tag = tags and rng.random() < 0.4
        group = {"tag": tags[0]} if by_tag else {"places": [each["id"] for each in members]}
        bounds = [{"max": 1}, {"max": 2}, *[{"min": 1}, {"min": 1, "max": 1}] * demands]
        group |= rng.choice(bounds) | rng.choice([{}, {"per": "trip"}, {"per": "day"}])
        request["groups"].append({"name": f"Group {number}"} | group)


def _add_open_end(rng, request, _demands):
    for day in _some(rng, request["days"], 0.5):
        day.pop("to", None)
        day["open_end"] = True


def _add_hotels(rng, request, demands):
    del request["hotel"]
    request["hotels"] = ["hotel", "inn", "airport"][: rng.randint(2, 3)]
    request["max_hotel_changes"] = rng.randint(0, 2)
    for day in request["days"]:
        for field in ("from", "to", "open_end"):
            day.pop(field, None)
    for day, side in _some(rng, [(0, "from"), (-1, "to")] * demands, 0.3):
        request["days"][day][side] = "airport"


def _add_keep_days(rng, request, _demands):
    routes = [[] for _ in request["days"]]
    for place in _some(rng, request["places"], 0.7):
        rng.choice(routes).append(place["id"])
    request |= {"initial_routes": routes, "keep_days": True}


def _add_travel(rng, request, _demands):
    """On foot by the matrix, or by estimates between points near Paris or on both sides of a
    border between time zones."""
    if rng.random() < 0.4:
        request["travel"]["mode"] = "foot"
        return
    spread = rng.choice([0.01, 0.03, 0.6])
    centre = BADAJOZ if spread > 0.1 and "hotel" in request and rng.random() < 0.6 else HOTEL

    def located(id_):
        lat, lon = (
            round(centre[axis] + rng.uniform(-spread, spread), 5) for axis in ("lat", "lon")
        )
        return {"id": id_, "lat": lat, "lon": lon}

    ends = {id_: located(id_) for id_ in ("hotel", "inn", "airport")}
    for owner in (request, *request["days"]):
        owner.update({key: ends[owner[key]] for key in ("hotel", "from", "to") if key in owner})
    if "hotels" in request:
        request["hotels"] = [ends[id_] for id_ in request["hotels"]]
    for place in request["places"]:
        place |= located(place["id"])
    for place in _some(rng, _free(request) if "start_date" in request else [], 0.2):
        place["when"] = rng.choice(["daylight", "sunset"])
    options = {"walk_under_minutes": rng.choice([0, 15]), "extra_minutes": rng.choice([3, 7.5])}
    request["travel"] = {"mode": rng.choice(["car", "taxi", "bicycle"] + ["foot"] * (spread < 0.1))}
    request["travel"] |= dict(_some(rng, options.items(), 0.5))


def _add_to(rng, request, _demands):
    if "matrix" in request["travel"] and not any("open_end" in day for day in request["days"]):
        for place in _some(rng, request["places"], 0.4):
            place["to"] = rng.choice(["inn", "airport"])


def _add_own_days(rng, request, _demands):
    for day in request["days"]:
        if "pace" in request and rng.random() < 0.5:
            day["pace"] = rng.choice(["relaxed", "moderate", "packed"])
        if rng.random() < 0.5:
            day["avoid"] = rng.sample([*TAGS, "outdoors"], rng.randint(1, 2))
    for place in request["places"] if "start_date" in request else ():
        if "day" in place and rng.random() < 0.5:
            first = date.fromisoformat(request["start_date"])
            place["date"] = str(first + timedelta(place.pop("day") - 1))


def _add_order(rng, request, demands):
    narrowing = {"opening_hours", "when", "entry_times", "on_days", "meal"}
    free = [p["id"] for p in _free(request) if not narrowing & p.keys()] * demands
    for day in _some(rng, request["days"], 0.6):
        count = min(len(free), rng.randint(0, 3))
        day["order"] = [free.pop(rng.randrange(len(free))) for _ in range(count)]
        day["locked"] = rng.random() < 0.3 and (demands or not {"from", "to"} & day.keys())


def _add_usual_lunch(rng, request, _demands):
    """Also with a visit that only a lunch may interrupt."""
    rng.choice(request["places"])["visit_minutes"] = 180
    if "pace" in request and all(p.get("meal", "Lunch") == "Lunch" for p in request["places"]):
        del request["breaks"]


def _add_restaurants(rng, request, _demands):
    needed = {id_ for place in request["places"] for id_ in place.get("after", [])}
    needed |= {id_ for day in request["days"] for id_ in day.get("order", [])}
    for place in _some(rng, [p for p in _free(request) if p["id"] not in needed], 0.4):
        place["tags"] = [*place["tags"], "restaurant"]


RULES = {
    "limits": _add_limits,
    "worth": _add_worth,
    "breaks": _add_breaks,
    "meal": _add_meal,
    "when": _add_when,
    "entry_times": _add_entry_times,
    "last_entry": _add_last_entry,
    "on_days": _add_on_days,
    "after": _add_after,
    "groups": _add_groups,
    "open_end": _add_open_end,
    "hotels": _add_hotels,
    "keep_days": _add_keep_days,
    "travel": _add_travel,
    "to": _add_to,
    "own_days": _add_own_days,
    "order": _add_order,
    "usual_lunch": _add_usual_lunch,
    "restaurants": _add_restaurants,
}

"""A request with what it leaves to the defaults spelled out."""

import math
from itertools import pairwise
from statistics import median

from tests.support.oracle.hours import Hours
from tests.support.oracle.request import DAY, Request, seconds
from tests.support.oracle.restaurants import seat
from tests.support.oracle.travel import Travel, kilometres

LUNCH = {"name": "Lunch", "minutes": 60, "from": "12:00", "to": "14:30", "is_asked": False}
HOUR = 3600


def spelled_out(said, catalog):
    said = {key: value for key, value in said.items() if value is not None}
    days = [{}] * said["days"] if isinstance(said["days"], int) else said["days"]
    algorithm = said.get("solver", {}).get("algorithm", "acs-bso-plus")
    request = dict(said)
    if algorithm == "acs-bso-plus" and not {"weights", "coverage"} & said.keys():
        request = {"pace": "moderate", "breaks": [LUNCH]} | said
    days = [{"end_is_default": "end_time" not in said | day} | day for day in days]
    days = list(_staying_on(request, days)) if "pace" in request and "hotel" in request else days
    request["days"] = [day | _other_time(request, day) for day in days]
    if "pace" in request and not {"mode", "matrix"} & said.get("travel", {}).keys():
        request["travel"] = said.get("travel", {}) | {"mode": _mode(Request(request, catalog))}
    trip = Request(request, catalog)
    trip.hours = Hours(trip)
    seat(trip)
    dawns = list(_dawns(trip, [n for n, own in enumerate(days) if "start_time" not in said | own]))
    request["days"] = [
        filled | _wider(trip, day, said | own, dawns, moved=filled != own)
        for day, own, filled in zip(trip.days, days, request["days"], strict=True)
    ]
    return request


def _staying_on(request, days):
    """Each day with its `base`. One that ends at another hotel moves the traveller there."""
    base = request["hotel"]
    for day, following in zip(days, [*days[1:], {"from": None}], strict=True):
        moves = "to" in day and "from" not in following
        if moves and "end_time" in day:
            ends = (day["to"], base)
            moves = all(isinstance(end, dict) for end in ends) and kilometres(*ends) > 65
        yield day | {"base": base, "moves": moves}
        base = day["to"] if moves else base


def _clock(time):
    return f"{time // HOUR:02}:{time // 60 % 60:02}:{time % 60:02}"


def _other_time(request, day):
    first, last = (9 * HOUR, 21 * HOUR) if "pace" in request else (8 * HOUR, 20 * HOUR)
    start, end = ((request | day).get(key) for key in ("start_time", "end_time"))
    if start and not end and seconds(start) >= last:
        return {"end_time": _clock(seconds(start) + (1 if {"from", "to"} & {*day} else 3) * HOUR)}
    if end and not start and first - 4 * HOUR < seconds(end) <= first:
        return {"start_time": _clock(seconds(end) - HOUR)}
    return {}


def _mode(trip):
    """Where no region has a timetable."""
    if trip.catalog and trip.catalog.matrix_ids.keys() & trip.points.keys():
        return "car"
    modes = {_mode_from(trip, hotel) for hotel in trip.hotels or [None]}
    return next(mode for mode in ("foot", "taxi", "car") if mode in modes)


def _mode_from(trip, hotel):
    def km(a, b):
        return kilometres(trip.points[a], trip.points[b])

    ends = [(day.origin or hotel, day.destination or hotel or day.origin) for day in trip.days]
    away = [min(km(place, end) for pair in ends for end in pair) for place in trip.places]
    furthest = max(*away, *(km(*pair) for pair in ends))
    here, left, round_km = ends[0][0], list(trip.places), 0
    while left:
        nearest = min(left, key=lambda place: km(here, place))
        round_km, here = round_km + km(here, nearest), left.pop(left.index(nearest))
    visits = sum(map(trip.visit_seconds, trip.places))
    share = min(1, sum(day.busy.value for day in trip.days) / max(visits, 1))
    walked = 1300 * (share * round_km + (2 * len(ends) - 1) * median(away))
    limits = [day.walk.value for day in trip.days]
    booked = sorted(
        (point["day"] - 1, seconds(point["at"]), place)
        for place in trip.places
        if {"day", "at"} <= (point := trip.points[place]).keys()
    )
    is_rushed = any(
        day == same and at + trip.visit_seconds(a) + 975 * km(a, b) + 900 > then and km(a, b) > 1.25
        for (day, at, a), (same, then, b) in pairwise(booked)
    )
    if furthest <= min(2.5, max(limits) / 2500) and walked <= sum(limits) and not is_rushed:
        return "foot"
    return "taxi" if furthest <= 65 and sum(d <= 10 for d in away) >= 0.7 * len(away) else "car"


def _starts(trip, place, day):
    """(first, last) on the day's own date, whatever its hours."""
    point, length = trip.points[place], trip.visit_seconds(place)
    days = [point["day"]] if "day" in point else point.get("on_days", [day.index + 1])
    entries = [*map(seconds, point.get("entry_times", []))] or [0, math.inf]
    wished = trip.hours.when(place, day.index) if "when" in point else [(0, 0, math.inf)]
    both = [
        (max(opens, begins, min(entries)), min(closes - length, ends - length, max(entries)))
        for opens, closes in trip.hours.spans(place, day.index)
        for begins, _, ends in wished
    ]
    return [(a, b) for a, b in both if a <= b and a < DAY and day.index + 1 in days]


def _first_start(trip, place, day):
    meal = min((b.first for b in day.breaks if b.name in trip.meals(place)), default=0)
    starts = ((max(a, day.start, meal), b) for a, b in _starts(trip, place, day))
    return min((a for a, b in starts if a <= b), default=math.inf)


def _dawns(trip, free):
    """(day, place, last start) for those that are over before any day begins."""
    for place in trip.places if trip.pace else ():
        if not ({"at", "meal"} & trip.points[place].keys() or trip.points[place].get("suggested")):
            lasts = [max((b for _, b in _starts(trip, place, d)), default=0) for d in trip.days]
            if all(last <= day.start for last, day in zip(lasts, trip.days, strict=True)):
                yield from [(n, place, lasts[n]) for n in free if lasts[n] >= 4 * HOUR][:1]


def _wider(trip, day, said, dawns, moved):
    if not trip.pace and not moved:
        return {}
    travel = Travel(trip)

    def allowed(origins, destinations):
        legs = [travel.leg(a, b) for a in origins for b in destinations]
        return math.floor((1.5 * max(leg.seconds if leg else 0 for leg in legs) + 1200) / 60) * 60

    origins, destinations = ([end] if end else trip.hotels for end in (day.origin, day.destination))
    local_end = day.end + (
        0 if day.open_end else trip.ahead(day.destination, day.origin, day.index)
    )
    starts, ends = [day.start], [local_end]
    is_transfer = not day.open_end and origins[0] != destinations[0]
    if is_transfer:
        way = allowed(origins[:1], destinations[:1])
        starts += [local_end - way] * ("end_time" in said)
        ends += [day.start + way]
    is_booked = False
    for place, point in ((place, trip.points[place]) for place in trip.places):
        days = [point["day"]] if "day" in point else point.get("on_days", [day.index + 1])
        is_booked |= day.index + 1 in days and bool({"day", "at"} & point.keys())
        if trip.pace and "at" in point and day.index + 1 in days:
            at = seconds(point["at"])
            at += DAY * (at < day.start and at + DAY <= local_end)
            if at >= 4 * HOUR:
                starts.append(at - day.margin.value - allowed(origins, [place]))
                back = 0 if day.open_end else allowed([place], destinations)
                ends.append(at + trip.visit_seconds(place) + back)
        if trip.pace and not point.get("suggested") and "at" not in point:
            firsts = [_first_start(trip, place, each) for each in trip.days]
            is_timed = {"when", "entry_times", "meal"} & point.keys()
            is_timed = is_timed or point.get("opening_hours", "24/7") != "24/7"
            if is_timed and min(firsts) >= 17 * HOUR and firsts[day.index] < DAY:
                back = 0 if day.open_end else allowed([place], destinations)
                ends.append(firsts[day.index] + trip.visit_seconds(place) + back)
    early = [last - allowed(origins, [place]) for on, place, last in dawns if on == day.index]
    starts += early
    start = day.start if "start_time" in said else max(min(starts), 0, local_end - DAY)
    wider = {"start_time": _clock(round(start))}
    if trip.pace and "start_time" not in said and start < 9 * HOUR < local_end and not early:
        wider["sights_from"] = 9 * HOUR
    if "end_time" not in said:
        wider["end_time"] = _clock(round(min(max(ends), start + DAY)))
        if is_transfer and day.start >= (21 if trip.pace else 20) * HOUR and not is_booked:
            wider["max_places"] = said.get("max_places", 0)
    return wider

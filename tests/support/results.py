"""Results written out in full, so that tests of exports know every time in them."""

from datetime import date, timedelta

import polyline

from tripsmith.exports import FORMATS, Options
from tripsmith.model.itinerary import Itinerary, Utilities
from tripsmith.model.migration import migrated

_AWKWARD_NAMES = [
    "=SUM(A1)",
    "<script>alert(1)</script>",
    '"><img src=x onerror=alert(1)>',
    "[bold red]x[/] [/nothing] :smile:",
    "Fish, chips; peas \\North \\n",
    "{{ 7 * 7 }} &amp; ]]> %2C",
    "Café 東京タワー 🗼 " * 8 + "end",
]
NAMES_AS_PRINTED = [
    *((name, name) for name in _AWKWARD_NAMES),
    ("a\x1b[2Jb\x00c\r\nEND:VEVENT\u202ed\ud800e\x9bf", "a [2Jb c END:VEVENT d e f"),
]

HOTEL = {"id": "hotel", "name": "Hôtel", "lat": 48.85, "lon": 2.33}


def visit(name, start="10:00:00", end="11:00:00", **fields):
    place = {"kind": "place", "id": name, "name": name, "lat": 48.86, "lon": 2.34}
    times = {"travel_seconds": 600, "arrive": start, "start": start, "end": end}
    return {**place, **times, "cost": 0, "rating": None, **fields}


def lunch(start="12:00:00", end="13:00:00", **fields):
    return visit("Lunch", start, end, kind="break", id=None, travel_seconds=0, **fields)


def day(*stops, **fields):
    ends = {"from": HOTEL, "to": HOTEL, "start": "09:00:00", "latest_start": "09:00:00"}
    last_ride = {"end": "18:00:00", "return_seconds": 900}
    free = {"end": "09:00:00", "return_seconds": 0}
    return {**ends, **(last_ride if stops else free), "stops": list(stops), **fields}


def left_out(name, reason="closed", message="Closed on every day of the trip."):
    return {"id": name, "name": name, "lat": 48.9, "lon": 2.3, "reason": reason, "message": message}


def result(*days, start_date="2026-10-24", weekday=None, skipped=(), **fields):
    dated = []
    for index, content in enumerate(days):
        when = start_date and date.fromisoformat(start_date) + timedelta(days=index)
        calendar = {
            "date": when and when.isoformat(),
            "weekday": f"{when:%A}".lower() if when else weekday,
        }
        dated.append({"day": index + 1, **calendar, **content})
    places = [stop for each in days for stop in each["stops"] if stop["kind"] == "place"]
    summary = {
        "requested": len(places) + len(skipped),
        "visited": len(places),
        "cost": sum(place["cost"] or 0 for place in places),
        "average_rating": None,
        "travel_seconds": sum(place["travel_seconds"] for place in places),
        **dict.fromkeys(("days_used", "duration_seconds", "wait_seconds"), 0),
        "late_seconds": 0,
    }
    defaults = {"fitness": 0.5, "warnings": [], "timezone": "Europe/Paris", "travel_mode": "car"}
    defaults["utilities"] = dict.fromkeys(Utilities.__struct_fields__, 0.5)
    return {**defaults, "summary": summary, "days": dated, "skipped": list(skipped), **fields}


def weekend():
    """Three days in Paris around the end of summer time, the second of them free."""
    louvre = visit("Louvre", arrive="09:10:00", cost=22.5, rating=4.7)
    tower = visit("Tower", "13:20:00", "15:00:00", lat=48.8583, lon=2.2945, travel_seconds=1200)
    bar = visit("Bar", "23:45:00", "25:15:00", lat=48.87, lon=2.37, cost=1200)
    return result(
        day(louvre, lunch(), tower, latest_start="09:50:00", end="15:15:00"),
        day(),
        day(bar, start="23:35:00", latest_start="23:35:00", end="25:30:00"),
        skipped=[left_out("Market")],
        warnings=[{"code": "estimated_travel", "message": "Travel times are estimates."}],
    )


def named(name):
    """A plan with one name in every place where a user's text can appear."""
    hotel = {**HOTEL, "id": name, "name": name}
    return result(
        day(visit(name), {**lunch(), "name": name}, to=hotel, **{"from": hotel}),
        skipped=[left_out(name, message=name)],
        warnings=[{"code": "far_away", "message": name}],
    )


def without_coordinates():
    hotel = {**HOTEL, "lat": None, "lon": None}
    stop = visit("Louvre", lat=None, lon=None)
    return result(day(stop, to=hotel, **{"from": hotel}), timezone=None)


def read(plan):
    return migrated(Itinerary, plan)


def export(name, plan, **options):
    return FORMATS[name].render(read(plan), Options(**options))


def line(*points):
    return polyline.encode(points)


def tram_legs():
    def leg(mode, origin, destination, depart, arrive, **fields):
        ends = {"from": HOTEL | {"name": origin}, "to": HOTEL | {"name": destination}}
        times = {"depart": depart, "arrive": arrive}
        return {"mode": mode, "line": None, "headsign": None, **ends, **times, **fields}

    ride = {"line": "4", "headsign": "Harbour", "stops": 6, "meters": 1200, "color": "#00985F"}
    path = line((48.851, 2.331), (48.855, 2.338), (48.86, 2.34))
    return [
        leg("foot", "Hôtel", "Square", "09:00:00", "09:03:00", meters=230),
        leg("tram", "Square", "Opera", "09:07:00", "09:20:00", path=path, **ride),
    ]


def with_a_pace():
    """One day with all that a result may hold beyond what the first release wrote."""
    carried = {
        "note": "Side door\n=code 12",
        "url": "https://example.com/?a=1&b=2",
        "tags": ["museum", "art"],
        "metadata": {"ref": "A7", "party": [2, 1]},
    }
    path = line((48.851, 2.331), (48.855, 2.338), (48.86, 2.34))
    tram = {"travel_mode": "transit", "travel_seconds": 1200, "legs": tram_legs(), "path": path}
    louvre = visit("Louvre", "09:20:00", "15:20:00", cost=22, **tram, **carried)
    cafe = {**HOTEL, "id": "c", "name": "Café", "walk_meters": 120, "hours_known": False}
    walk = {"travel_mode": "foot", "travel_meters": 1240, "travel_seconds": 900, "lon": 2.35}
    table = {"booked": True, "meal": "Dinner", "guessed": ["visit_minutes"], "free_seconds": 11400}
    bistro = visit("Bistro", "19:00:00", "20:30:00", arrive="15:35:00", **walk, **table)
    load = {"busy_seconds": 25500, "busy_limit_seconds": 30600, "walk_meters": 1470}
    end = {"open_end": True, "end": "20:30:00", "return_seconds": 0}
    remedies = [{"day": 1, "drop": ["Louvre"]}, {"day": 1, "add_minutes": 75}]
    zone = {"timezone": "Europe/Paris"}
    stops = [each | zone for each in (louvre, lunch(during="visit", nearby=[cafe]), bistro)]
    end |= {"from": HOTEL | zone, "to": bistro | zone}
    plan = result(
        day(*stops, holiday="All Saints' Day", **load, **end),
        skipped=[left_out("Orsay", "no_room", "No room.") | {"remedies": remedies}],
        pace="moderate",
        title="Autumn, in Paris",
        currency="EUR",
        attribution="© OpenStreetMap contributors",
        hotel_alternatives=[
            {**HOTEL, "id": "inn", "name": "Inn", "extra_travel_seconds": 1500, "keeps_plan": True}
        ],
    )
    plan["summary"] |= {"busy_seconds": 25500, "walk_meters": 1470, "wait_seconds": 12300}
    return plan


def into_spain():
    """A drive of four hours, with lunch on the way, to where the clocks are an hour ahead."""

    def instants(start, end, offset):
        return {"start_at": f"2026-10-20T{start}{offset}", "end_at": f"2026-10-20T{end}{offset}"}

    pause = lunch(during="ride", timezone="Europe/Lisbon", **instants("12:00", "13:00", "+01:00"))
    spain = {"timezone": "Europe/Madrid", **instants("15:00", "16:00", "+02:00")}
    castle = visit("Castle", "15:00:00", "16:00:00", travel_seconds=4 * 3600, **spain)
    inn = {**HOTEL, "id": "inn", "name": "Inn", "timezone": "Europe/Madrid"}
    ends = {"start_at": "2026-10-20T09:00+01:00", "end_at": "2026-10-20T16:15+02:00"}
    journey = day(pause, castle, to=inn, end="16:15:00", **ends)
    return result(journey, start_date="2026-10-20", timezone="Europe/Lisbon")

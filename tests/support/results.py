"""Results written out in full, so that tests of exports know every time in them."""

from datetime import date, timedelta

from tripsmith.exports import FORMATS, Options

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
        "cost": sum(place["cost"] for place in places),
        "average_rating": None,
        "travel_seconds": sum(place["travel_seconds"] for place in places),
        "wait_seconds": 0,
        "late_seconds": 0,
    }
    defaults = {"fitness": 0.5, "warnings": [], "timezone": "Europe/Paris", "travel_mode": "car"}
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


def export(name, plan, **options):
    return FORMATS[name].render(plan, Options(**options))

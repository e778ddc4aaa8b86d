"""A city to revise, and ways to read its plans."""

import tripsmith
from tests.support.trips import LUNCH, plain

SIGHTS = [
    *("eiffel-tower", "louvre", "orsay", "notre-dame", "sainte-chapelle", "arc-de-triomphe"),
    *("sacre-coeur", "luxembourg", "orangerie", "pantheon", "rodin"),
]
WEEKLY = [id_ for id_ in SIGHTS if id_ not in ("sainte-chapelle", "luxembourg")]
"""Those whose hours need no date."""
CAFE = {"id": "cafe", "name": "Café", "lat": 48.854, "lon": 2.333, "visit_minutes": 20}


def paris(**fields):
    """Three days from a Wednesday, with room for all its sights."""
    request = {"catalog": "paris", "hotel": "hotel-marais", "places": SIGHTS, "days": 3}
    request |= {"start_date": "2027-05-05", "pace": "packed", "breaks": [LUNCH]} | fields
    return plain({key: value for key, value in request.items() if value is not None})


def planned(request, **options):
    """A result that holds its request, as that of a revision does."""
    return tripsmith.plan(request, **options) | {"request": request}


def revised(plan, **parts):
    return tripsmith.revise(plan["request"], plan, **parts)


def ids(day):
    return [stop["id"] for stop in day["stops"] if stop["kind"] == "place"]


def days_of(plan):
    return {id_: day["day"] for day in plan["days"] for id_ in ids(day)}


def stop_of(plan, id_):
    return next(stop for day in plan["days"] for stop in day["stops"] if stop["id"] == id_)


def changed_days(plan):
    return {part: plan["changes"][part] for part in ("added", "removed", "moved")}

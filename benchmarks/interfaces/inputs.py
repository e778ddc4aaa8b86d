"""What every interface is given. A `scale` of 10 has ten times the places."""

import csv
import io
import json
from pathlib import Path
from typing import Any

from benchmarks.page import trip
from benchmarks.reference import Request

SCALES = (1, 10)
EXAMPLE = Path(__file__).parents[2] / "examples" / "trip.json"


def listed(scale: int) -> Request:
    return trip(40 * scale, 4 * min(scale, 5))


def in_region(scale: int) -> Request:
    where = {"catalog": "aachen", "hotel": {"lat": 50.7762, "lon": 6.0838}}
    return where | _suggested(scale, "2027-06-01", "foot")


def by_transit(scale: int) -> Request:
    """Its feed has one day."""
    where = {"catalog": "helsinki", "hotel": {"lat": 60.1679, "lon": 24.9385}}
    return where | _suggested(scale, "2022-02-22", "transit") | {"days": 1, "suggest": 12 * scale}


def _suggested(scale: int, date: str, mode: str) -> Request:
    size = {"suggest": 30 * scale, "days": 3 * min(scale, 3)}
    return size | {"start_date": date, "pace": "moderate", "travel": {"mode": mode}}


PLANS = {"plan": listed, "plan in a region": in_region, "plan by transit": by_transit}


def routes(result: dict[str, Any]) -> list[list[str]]:
    return [[stop["id"] for stop in day["stops"] if stop["id"]] for day in result["days"]]


def edit(result: dict[str, Any], number: int = 0) -> dict[str, list[str]]:
    stops = [id_ for route in routes(result) for id_ in route]
    return {"remove": [stops[number % len(stops)]]}


def places_file(scale: int) -> str:
    places = trip(500 * scale, 1)["places"]
    writer = csv.DictWriter(text := io.StringIO(), places[0])
    writer.writeheader()
    writer.writerows(places)
    return text.getvalue()


def saved(request: Request, folder: Path) -> Path:
    (path := folder / "request.json").write_text(json.dumps(request))
    return path

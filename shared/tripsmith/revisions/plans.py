"""Reading a result for what a revision needs of it."""

from collections.abc import Mapping
from typing import Any

Result = Mapping[str, Any]


def visits(day: Mapping[str, Any]) -> list[dict[str, Any]]:
    """A day's places in order, those that are done included."""
    return [stop for stop in (*day.get("done", ()), *day["stops"]) if stop["kind"] == "place"]


def routes_of(result: Result) -> list[list[str]]:
    return [[stop["id"] for stop in visits(day)] for day in result["days"]]


def days_by_id(result: Result) -> dict[str, int]:
    return {stop["id"]: day["day"] for day in result["days"] for stop in visits(day)}


def as_location(point: Mapping[str, Any]) -> dict[str, Any]:
    """A result's point as a request would give it."""
    return {key: point[key] for key in ("id", "name", "lat", "lon") if point.get(key) is not None}


def seconds_of(clock: str) -> int:
    hours, minutes, seconds = map(int, clock.split(":"))
    return hours * 3600 + minutes * 60 + seconds

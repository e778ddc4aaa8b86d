"""The trip's dates, where the rows of `--places` have their own."""

from contextlib import suppress
from datetime import date
from typing import Any

from tripsmith.limits import MAX_DAYS
from tripsmith.types import CatalogPlace
from tripsmith_cli.terminal import say


def take_dates(request: dict[str, Any], rows: dict[str, CatalogPlace]) -> None:
    """They stand in for flags that are left out, and follow a trip that is on other dates."""
    dates = {id_: date.fromisoformat(row["date"]) for id_, row in rows.items() if "date" in row}
    days = [row["day"] for row in rows.values() if "day" in row]
    if dates and "weekday" not in request:
        request.setdefault("start_date", min(dates.values()).isoformat())
    start = None
    with suppress(TypeError, ValueError):  # Validation will say what is wrong with it.
        start = date.fromisoformat(request.get("start_date", ""))
    count = given if isinstance(given := request.get("days"), int) else MAX_DAYS
    is_in_trip = start and any(0 <= (each - start).days < count for each in dates.values())
    if dates:
        first = start if start and is_in_trip else min(dates.values())
        day_of = {id_: (each - first).days + 1 for id_, each in dates.items()}
        days += day_of.values()
    if dates and not is_in_trip and isinstance(request.get("places"), list):
        say([f"none of the file's dates is in the trip, so {first} is taken as day 1"], "Note: ")
        request["places"] = [
            {"id": each, "day": day_of[each]} if isinstance(each, str) and each in dates else each
            for each in request["places"]
        ]
    if days and "end_date" not in request:
        request.setdefault("days", max(days))

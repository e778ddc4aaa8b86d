"""The flags of `tripsmith plan` for single days and for booked rides."""

from contextlib import suppress
from typing import Any, NamedTuple

import click

from tripsmith.errors import CellError, RequestError
from tripsmith.files.geometry import point_of
from tripsmith.request.schema import read_request

FLAG_OF_FIELD = {"pace": "--day-pace", "avoid": "--avoid", "order": "--order", "locked": "--lock"}


class DayFlags(NamedTuple):
    ride: tuple[tuple[str, str, str, str, str, str], ...]
    day_pace: tuple[tuple[int, str], ...]
    avoid: tuple[tuple[int, str], ...]
    order: tuple[tuple[int, str], ...]
    lock: tuple[int, ...]


def day_or_date(text: str) -> dict[str, int | str]:
    return {"day": int(text)} if text.isascii() and text.isdigit() else {"date": text}


def day_count(request: dict[str, Any]) -> int | None:
    """None if validation has something to say of it."""
    dates = {key: request.get(key) for key in ("days", "start_date", "end_date")}
    with suppress(RequestError):
        return len(read_request({"places": ["any"], **dates}).each_day)
    return None


def add_to_days(request: dict[str, Any], flags: DayFlags) -> None:
    """Names are left for the request to settle."""
    if flags.ride and isinstance(rides := request.setdefault("rides", []), list):
        rides += [
            {"mode": mode, "from": _end(origin), "to": _end(to), **day_or_date(day)}
            | {"depart": depart, "arrive": arrive}
            for mode, origin, to, day, depart, arrive in flags.ride
        ]
    changes: list[tuple[int, str, object]] = [
        *((day, "pace", pace) for day, pace in flags.day_pace),
        *((day, "avoid", _listed(flags.avoid, day)) for day, _ in flags.avoid),
        *((day, "order", _listed(flags.order, day)) for day, _ in flags.order),
        *((day, "locked", True) for day in flags.lock),
    ]
    if not changes or not (count := day_count(request)):
        return
    days = request["days"] if isinstance(request.get("days"), list) else [{}] * count
    for day, field, value in changes:
        if not 1 <= day <= count:
            raise click.UsageError(f"{FLAG_OF_FIELD[field]}: the days are 1 to {count}, not {day}.")
        days[day - 1] = days[day - 1] | {field: value}
        if field == "locked":
            days[day - 1].setdefault("order", [])
    request["days"] = days


def _listed(given: tuple[tuple[int, str], ...], day: int) -> list[str]:
    words = (word.strip() for its_day, text in given if its_day == day for word in text.split(";"))
    return list(filter(None, words))


def _end(text: str) -> str | dict[str, object]:
    """`Orly@48.726,2.365` gives a point its name."""
    name, _, where = text.rpartition("@")
    with suppress(CellError):
        if "," in where and (point := point_of(where, lambda _: None)):
            return {"name": name.strip() or None, "lat": point[0], "lon": point[1]}
    return text

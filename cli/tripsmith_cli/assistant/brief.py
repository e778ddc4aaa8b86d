"""A plan in few words: what happens when, what was left out, and how to fit that in."""

from collections.abc import Iterator, Mapping

from tripsmith.model.itinerary import Result, Skipped
from tripsmith.model.planned_day import PlannedDay
from tripsmith.shapes import encode, to_json
from tripsmith.text import watch

_MOST_EXPLAINED = 8
_BYTES_A_DAY = 2_000
_MOST_NAMED = 12
_SAID_ALREADY = frozenset({"shifted", "names", "listed", "unlisted", "places", "settings"})
"""Of `changes`: what the timetable shows, and what the assistant itself has just asked for."""


def brief(trip_id: str, result: Result) -> Mapping[str, object]:
    """It explains as many of the places left out as there is room for, and names the rest."""
    for explained in range(_MOST_EXPLAINED, 0, -1):
        told = _brief(trip_id, result, explained)
        if len(encode(told)) <= _BYTES_A_DAY * max(len(result.days), 2):
            break
    return told


def _brief(trip_id: str, result: Result, explained: int) -> Mapping[str, object]:
    wanted = [place for place in result.skipped if not place.suggested]
    ideas = [place.id for place in result.skipped if place.suggested]
    changes = to_json(result.changes) if result.changes else {}
    return _filled(
        trip_id=trip_id,
        title=result.title,
        pace=result.pace,
        travel_mode=result.travel_mode,
        changes=_filled(**{key: changes[key] for key in changes if key not in _SAID_ALREADY}),
        days=[_day(day) for day in result.days],
        left_out=list(map(_left_out, wanted[:explained])),
        also_left_out=[place.id for place in wanted[explained:]],
        other_ideas=ideas[:_MOST_NAMED],
        warnings=[warning.message for warning in result.warnings],
        credit=result.attribution,
    )


def _filled(**fields: object) -> Mapping[str, object]:
    return {key: value for key, value in fields.items() if value}


def _day(day: PlannedDay) -> Mapping[str, object]:
    return _filled(
        day=day.day,
        date=day.date and f"{day.weekday} {day.date}",
        holiday=day.holiday,
        done=[stop.name for stop in day.done or ()],
        steps=list(_lines(day)) or ["A free day"],
    )


def _lines(day: PlannedDay) -> Iterator[str]:
    if day.steps:
        yield f"{watch(day.start)} Leave {day.origin.name}"
    for step in day.steps:
        stop = None if step.stop is None else day.stops[step.stop]
        if step.text or stop is None:
            rides = [
                str(leg) for leg in (stop.legs if stop else day.return_legs) or () if leg.vehicle
            ]
            yield "; ".join([step.text, *rides * (step.kind == "travel")])
            continue
        remarks = [f"id {stop.id}"] if stop.kind == "place" else []
        remarks += ["booked"] * stop.booked + [f"as {stop.meal}"] * bool(stop.meal)
        remarks += [stop.purpose.replace("_", " ")] if stop.purpose else []
        remarks += [f"to {stop.exit.name}"] * (stop.exit is not stop)
        remarks += ["hours guessed"] * ("opening_hours" in stop.guessed)
        remarks += [f"try {each.name}, id {each.id}" for each in (stop.nearby or ())[:1]]
        about = f" ({'; '.join(remarks)})" if remarks else ""
        yield f"{watch(step.start)}-{watch(step.end)} {stop.name}{about}"
    if day.steps and not day.open_end:
        yield f"{watch(day.end)} At {day.to.name}"


def _left_out(place: Skipped) -> Mapping[str, object]:
    remedies = [{"id": place.id, **to_json(each)} for each in place.remedies]
    return _filled(id=place.id, why=place.cause or place.message, remedies=remedies)

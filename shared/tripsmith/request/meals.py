"""With a pace, a restaurant on the list is lunch or dinner without being told so."""

from collections.abc import Iterator
from dataclasses import replace

from tripsmith.hours.spans import opening_spans
from tripsmith.limits import MAX_BREAKS
from tripsmith.model.day import NEVER, Break, Day
from tripsmith.model.tags import is_meal, is_restaurant
from tripsmith.model.trip import Place, Trip
from tripsmith.request.defaults import DINNER, breaks_on
from tripsmith.request.spec import TripSpec

_DINNERTIME = 18 * 3600
_MOST_STRETCH = 3600
"""Of a break's hours, to take in a table that is booked."""

Slot = tuple[int, str]
"""A day, and the name of one of its breaks."""


def with_meals(spec: TripSpec, trip: Trip) -> Trip:
    """One whose hours or booking suit no meal is a plain visit, as is a must-visit left without."""
    entries = spec.all_places if trip.pace else ()
    untold = [
        index
        for index, place in enumerate(trip.places[: len(entries)])
        if is_restaurant(place.tags) and spec.in_full(entries[index]).meal is None
    ]
    dinners = [n for n, place in enumerate(trip.places[: len(entries)]) if DINNER in place.meal]
    if not (untold or dinners):
        return trip
    days = []
    for index, (day, said) in enumerate(zip(trip.days, spec.each_day, strict=True)):
        has_meals = any(is_meal(each.title, each.seconds) for each in breaks_on(spec, said))
        fed = _with_dinner(day, has_meals)
        days.append(_stretched(trip, index, fed, untold + dinners * (fed is not day)))
    spans, required = opening_spans(trip, untold)[0], trip.required_places()
    slots = {
        node: list(_slots(trip.places[node], days, spans[:, column].tolist(), node in required))
        for column, node in enumerate(untold)
    }
    taken: set[Slot] = set()
    for node in sorted(required):
        place = trip.places[node]
        taken.update([(n, name) for n in _days(place, days) for name in place.meal][:1])
    places = list(trip.places)
    for node in sorted(untold, key=lambda node: len(slots[node])):
        if node in required:
            if not (free := [slot for slot in slots[node] if slot not in taken]):
                continue
            taken.add(free[0])
        places[node] = replace(places[node], meal=tuple({name: 0 for _, name in slots[node]}))
    return replace(trip, places=places, days=days)


def _is_served(pause: Break) -> bool:
    return pause.is_lunch or pause.is_dinner


def _with_dinner(day: Day, has_meals: bool) -> Day:
    """A day that has meals but no dinner gets one with no length, which never falls due."""
    if (
        not has_meals
        or any(pause.is_dinner for pause in day.breaks)
        or len(day.breaks) == MAX_BREAKS
    ):
        return day
    latest = max([day.end + 12 * 3600, *(pause.latest_start for pause in day.breaks)])
    return replace(day, breaks=(*day.breaks, Break(DINNER, 0, _DINNERTIME, latest, is_asked=False)))


def _stretched(trip: Trip, index: int, day: Day, restaurants: list[int]) -> Day:
    """A table at 11:30 is the lunch, and not a visit before it."""
    breaks = list(day.breaks)
    for place in (trip.places[node] for node in restaurants):
        if place.booked_at is None or list(_days(place, trip.days)) != [index]:
            continue
        at = day.on_clock(place.booked_at)
        for number, pause in enumerate(breaks):
            off = max(pause.earliest_start - at, at - pause.latest_end)
            if _is_served(pause) and off <= _MOST_STRETCH:
                last = max(pause.latest_start, at - pause.seconds)
                first = min(pause.earliest_start, at)
                breaks[number] = replace(pause, earliest_start=first, latest_start=last)
                break
    return replace(day, breaks=tuple(sorted(breaks, key=lambda pause: pause.latest_start)))


def _days(place: Place, days: list[Day]) -> Iterator[int]:
    return filter(place.may_be_on, range(len(days)))


def _slots(
    place: Place, days: list[Day], spans: list[list[list[int]]], is_required: bool
) -> Iterator[Slot]:
    """Any other rule about its time of day is the traveller's word, and leaves none."""
    if place.entry_times or place.when not in (None, "evening"):
        return
    for index in _days(place, days):
        day, seconds = days[index], place.visit_seconds
        first, last = (
            max(day.start, _DINNERTIME * bool(place.when)),
            (day.end if is_required else NEVER) - seconds,
        )
        if place.booked_at is not None:
            first = last = day.on_clock(place.booked_at)
        for pause in filter(_is_served, day.breaks):
            if any(
                max(first, opens, pause.earliest_start)
                <= min(last, closes - seconds, pause.latest_end)
                for opens, closes in spans[index]
            ):
                yield index, pause.name

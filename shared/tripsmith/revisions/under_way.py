"""What is left of a trip that is under way.

The trip keeps all its days and places, so that their numbers and their worth stay the same. The
days that are over take no stops, and the places that are done are open on no day.
"""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from itertools import pairwise

from tripsmith.errors import refusal
from tripsmith.limits import MAX_GROUPS
from tripsmith.model.day import DAY_SECONDS, NEVER, Break, Day
from tripsmith.model.trip import Group, Notice, Place, Trip
from tripsmith.revisions.past import Past
from tripsmith.text import brief_clock, quoted
from tripsmith.travel.clocks import planned_days

BOOKING_MISSED = "booking_missed"
_HURRIED_SECONDS = 5 * 60

Path = list[str]
"""The parts of a pointer to a demand."""


def remainder(trip: Trip, past: Past) -> Trip:
    today, done_ids = past.now.day - 1, past.done_ids
    done = {index for index, place in enumerate(trip.sights) if place.id in done_ids}
    ids_today = {stop.id for stop in past.done}
    done_today = {index for index in done if trip.places[index].id in ids_today}
    origin = trip.days[today].origin
    over = [_over(day, origin) for day in trip.days[:today]]
    places = [
        _shut(place) if index in done else replace(place, after=_less(place.after, done))
        for index, place in enumerate(trip.places)
    ]
    routes = trip.initial_routes and [list(_less(route, done)) for route in trip.initial_routes]
    spent = sum(stop.cost or 0 for stop in past.visits)
    here = trip.nodes[origin].id
    left = replace(
        trip,
        days=[*over, _rest_of_day(trip, past, done_today), *trip.days[today + 1 :]],
        places=places,
        budget=None if trip.budget is None else max(trip.budget - spent, 0),
        initial_routes=routes,
        groups=tuple(_groups(trip, today, done))[:MAX_GROUPS],
        notices=[n for n in trip.notices if (n.code, n.ids[1:]) != ("days_not_joined", [here])],
    )
    left = _within_daily_counts(left, today, trip.groups, done_today)
    for index, place in enumerate(places):
        if place.booked_day is not None and place.booked_day < today:
            left = _released(left, index, "day" if place.booked_at is None else "at")
    return left


def given_way(trip: Trip, paths: Iterable[Path], today: int, firm: Collection[str]) -> Trip:
    """The trip less those of the demands at `paths` that may go, or else the very same trip.

    A traveller who is late needs a plan, not a refusal. `firm` are the places that stay demanded.
    """
    eased = trip
    todays_calls = [trip.day_pointer(node).split("/")[1:] for node in trip.days[today].fixed]
    for path in paths:
        match path:
            case ["places", index, "at" | "day" | "date" | "must_visit" | "after" as demand]:
                if (place := trip.places[int(index)]).must_visit and place.id not in firm:
                    eased = _released(eased, int(index), demand)
            case ["days", day, "order", *position]:
                # An order that fails as a whole loses its last place.
                order = trip.days[int(day)].order
                order = order[int(position[0]) :][:1] if position else order
                booked = [each for each in order if trip.places[each].booked_day is not None]
                if booked and (place := trip.places[booked[-1]]).id not in firm:
                    eased = _released(eased, booked[-1], "day" if place.booked_at is None else "at")
            case ["groups", number, "min"]:
                eased = _with_lower_minimum(eased, int(number))
            case ["days", index] | ["days", index, "luggage"] if int(index) == today:
                eased = _hurrying(eased, today)
            case ["rides", *_] if path in todays_calls:
                eased = _hurrying(eased, today)
    return eased


def _hurrying(trip: Trip, today: int) -> Trip:
    """Straight to the next ride, with no margin and no lingering over the bags. If that is not
    enough, likewise for the rest of the day."""
    days, places, notices = list(trip.days), list(trip.places), list(trip.notices)
    if (day := days[today]).is_over:
        return trip
    rides = [(number, places[node].ride) for number, node in enumerate(day.fixed, 1)]
    count = next((number for number, ride in rides if ride), 0)
    if count and (ride := rides[count - 1][1]) and ride.margin_seconds:
        breaks = tuple(each for each in day.breaks if each.latest_start > ride.arrive)
        days[today] = replace(day, direct=(*range(count), *day.direct), breaks=breaks)
    else:
        days[today], count = _on_way_home(day), len(day.fixed)
    for node in day.fixed[:count]:
        if places[node].purpose == "fetch_bags":
            places[node] = replace(places[node], visit_seconds=_HURRIED_SECONDS)
        if ride := places[node].ride:
            places[node] = replace(places[node], ride=replace(ride, margin_seconds=0))
            message = "there is no time to spare, so the plan goes straight there."
            notice = Notice.about([places[node]], "ride_at_risk", message)
            notices += [notice] * (notice not in notices)
    return replace(trip, days=days, places=places, notices=notices)


def unmet_demands(trip: Trip, code: str, visited: Collection[str], today: int) -> list[Path]:
    """What a search that failed with `code` has left undone."""
    if code == "transfer_impossible":
        return [["days", str(today)]]
    missing = [
        trip.demand_pointer(index).split("/")[1:]
        for index, place in enumerate(trip.places)
        if place.must_visit and place.id not in visited and not place.is_fixed
    ]
    short = [
        ["groups", str(number), "min"]
        for number, group in enumerate(trip.groups)
        if sum(trip.places[index].id in visited for index in group.places) < group.least
    ]
    return missing or short or [["days", str(today)]]


def _with_lower_minimum(trip: Trip, number: int) -> Trip:
    groups = list(trip.groups)
    group = groups[number] = replace(groups[number], least=groups[number].least - 1)
    message = f"The `min` of {quoted(group.name)} no longer fits what is left of the trip."
    notice = Notice("group_missed", message)
    notices = trip.notices if notice in trip.notices else [*trip.notices, notice]
    return replace(trip, groups=tuple(groups), notices=notices)


def _released(trip: Trip, index: int, demand: str) -> Trip:
    places = list(trip.places)
    place = places[index]
    if demand == "at":
        places[index] = _shut(place)
        code, at = BOOKING_MISSED, brief_clock(place.booked_at or 0)
        message = f"its booking at {at} has passed or is out of reach, so it is left out."
        message += " If you are there now, send your position."
    elif demand in ("day", "date"):
        # To be in a day's order is not to be a must-visit of the other days.
        is_ordered = any(index in day.order for day in trip.days)
        places[index] = replace(place, booked_day=None, must_visit=not is_ordered)
        code, message = "day_missed", "it no longer fits the day it was pinned to."
    else:
        places[index] = replace(place, must_visit=False)
        code, message = "must_visit_missed", "it no longer fits what is left of the trip."
    notices = [*trip.notices, Notice.about([place], code, message)]
    return replace(trip, places=places, notices=notices)


def _shut(place: Place) -> Place:
    return replace(place, must_visit=False, booked_day=None, booked_at=None, on_days=(), after=())


def _less(indexes: Collection[int], done: Collection[int]) -> tuple[int, ...]:
    return tuple(index for index in indexes if index not in done)


def _over(day: Day, node: int) -> Day:
    return Day(node, node, day.start, day.end, may_return_late=False, max_places=0, is_over=True)


def _on_way_home(day: Day) -> Day:
    """There is time for no more than the last ride, however late or long that is."""
    unlimited = replace(day, max_busy_seconds=NEVER, max_walk_meters=NEVER, may_return_late=True)
    end = day.start + DAY_SECONDS if day.fixed else day.end
    return replace(unlimited, end=end, max_places=len(day.fixed), breaks=(), is_over=True)


def _rest_of_day(trip: Trip, past: Past, done: set[int]) -> Day:
    day = trip.days[past.now.day - 1]
    now = day.on_clock(past.now.time)
    if now >= day.start + DAY_SECONDS:
        raise refusal("/now/time", f"That is a whole day after day {past.now.day} starts.")
    for stop, after in pairwise([*past.done, *past.done[-1:]]):
        if stop.kind == "ride" and now < (stop.end or 0):
            now = (after if after.purpose == "arrival" else stop).end or 0
    if now >= planned_days(trip)[past.now.day - 1].end:
        return _on_way_home(replace(day, start=now, end=now + 1))
    # To look at the plan over breakfast is not to set out.
    start = now if past.done else max(now, day.start)
    taken = {stop.name for stop in past.done if stop.kind == "break"}
    for meals in (trip.places[index].meal for index in sorted(done)):
        taken |= set([b.name for b in day.breaks if b.name in meals and b.name not in taken][:1])
    return replace(
        day,
        start=start,
        end=min(day.end, start + DAY_SECONDS),
        breaks=_still_due([b for b in day.breaks if b.name not in taken], start, trip.places),
        max_places=max(day.max_places - len(done), len(day.fixed)),
        max_busy_seconds=_left(day.max_busy_seconds, sum(stop.busy_seconds for stop in past.done)),
        max_walk_meters=_left(day.max_walk_meters, sum(stop.walk_meters for stop in past.done)),
        is_resumed=bool(past.done) or now > day.start,
        done_visit_seconds=sum(trip.places[index].visit_seconds for index in done),
    )


def _still_due(breaks: list[Break], start: int, places: list[Place]) -> tuple[Break, ...]:
    """A meal may start later than its break may. For its sake the break stays, with no length."""
    meals = {name for place in places for name in place.meal}
    due = [
        each
        if each.latest_start >= start
        else replace(each, seconds=0, latest_start=each.latest_end)
        for each in breaks
        if start <= (each.latest_end if each.name in meals else each.latest_start)
    ]
    return tuple(sorted(due, key=lambda each: each.latest_start))


def _left(limit: int, used: int) -> int:
    return limit if limit == NEVER else max(limit - used, 1)


def _groups(trip: Trip, today: int, done: set[int]) -> Iterator[Group]:
    """Days that are over cannot meet a daily `min`, so it becomes a total for the days to come."""
    totals = []
    for group in trip.groups:
        left = _less(group.places, done)
        visited = len(group.places) - len(left)
        if not left:
            continue
        if not group.per_day:
            least, most = (max(count - visited, 0) for count in (group.least, group.most))
            yield replace(group, places=left, least=least, most=most)
            continue
        yield replace(group, places=left, least=0, most=min(group.most, len(left)))
        if least := min(group.least * (len(trip.days) - today - 1), len(left)):
            totals.append(Group(group.name, left, least, len(left), per_day=False))
    yield from totals


def _within_daily_counts(
    trip: Trip, today: int, groups: Collection[Group], done_today: set[int]
) -> Trip:
    """Of a group that has had visits today, only as many more stay open today as its `max` allows.

    Those that are booked or planned for today come first.
    """
    places, planned = list(trip.places), (trip.initial_routes or [[]] * len(trip.days))[today]
    for group in groups:
        visited = len(done_today.intersection(group.places))
        if not group.per_day or not visited:
            continue
        waiting = [index for index in group.places if places[index].on_days != ()]
        waiting.sort(key=lambda index: (places[index].booked_day != today, index not in planned))
        for index in waiting[max(group.most - visited, 0) :]:
            days = places[index].on_days or range(len(trip.days))
            places[index] = replace(places[index], on_days=_less(days, {today}))
    return replace(trip, places=places)

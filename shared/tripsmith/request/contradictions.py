"""Rules that no plan can keep together, whatever the travel times are."""

from collections import Counter
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from tripsmith.errors import Fault, refusal, refuse_any
from tripsmith.model.problem import DAY_SECONDS
from tripsmith.model.trip import Group, Place, Trip, labels
from tripsmith.model.worth import interest
from tripsmith.text import brief_clock, listed, quoted

_Found = Iterator[tuple[str, str]]


def refuse_contradictions(trip: Trip) -> None:
    required = trip.required_places()
    found = [*_bookings(trip), *_order(trip, required), *_meals(trip, required)]
    for index, group in enumerate(trip.groups):
        found += [(f"/groups/{index}/{key}", why) for key, why in _counts(trip, group, required)]
    refuse_any(Fault(pointer, detail, "contradiction") for pointer, detail in found)


def _bookings(trip: Trip) -> _Found:
    for index, place in enumerate(trip.places):
        day, at, times = place.booked_day, place.booked_at, place.entry_times
        if day is not None and place.on_days is not None and day not in place.on_days:
            yield trip.day_pointer(index), f"Day {day + 1} is not one of its `on_days`."
        if day is not None and (tags := trip.days[day].avoids(place.tags)):
            yield (
                f"/days/{day}/avoid",
                f"{place.label} is booked for day {day + 1}, and has the tag {quoted(tags[0])}.",
            )
        if day is not None and day in trip.days_locked_to(index):
            yield (
                trip.day_pointer(index),
                f"Day {day + 1} is locked, and {place.label} is not in its `order`.",
            )
        if at is not None and times and all((at - time) % DAY_SECONDS for time in times):
            yield (
                f"/places/{index}/at",
                f"{brief_clock(at)} is not one of its `entry_times`, which are "
                f"{listed(list(map(brief_clock, times)))}.",
            )


def _days_of(trip: Trip, place: Place) -> list[int]:
    if place.booked_day is not None:
        return [place.booked_day]
    return list(range(len(trip.days)) if place.on_days is None else place.on_days)


def _order(trip: Trip, required: set[int]) -> _Found:
    """Carry the earliest (day, time) at which each place can be over along the chains."""
    places = trip.places
    over_at: dict[int, tuple[int, int]] = {}
    cause: dict[int, int] = {}
    for index in _in_order(trip):
        place = places[index]
        if trip.zone_of(place) != trip.timezone or place.is_fixed:
            continue  # Its times are on another clock. The search finds any clash.
        before = max(
            (n for n in trip.after[index] if n in over_at), key=over_at.__getitem__, default=-1
        )
        ready = over_at.get(before, (0, 0))
        start = next(_starts(trip, place, ready), None)
        if start is not None:
            over_at[index] = (start[0], start[1] + place.visit_seconds)
            cause[index] = cause[before] if before >= 0 and start == ready else index
        elif before >= 0 and index in required:
            at = f" until {brief_clock(ready[1])}" if ready[0] in _days_of(trip, place) else ""
            when = f"is not over{at} on" if at else "cannot be visited before"
            via = f", because of {places[cause[before]].label}" * (cause[before] != before)
            yield (
                trip.order_pointer(index, before),
                f"{place.label} cannot come after {places[before].label}, which {when} day "
                f"{ready[0] + 1}{via}.",
            )


def _starts(trip: Trip, place: Place, ready: tuple[int, int]) -> Iterator[tuple[int, int]]:
    """The (day, time) of its first start on each day, from `ready` on, by its booking alone."""
    for day in _days_of(trip, place):
        if place.booked_at is None:
            start = (day, ready[1] if day == ready[0] else 0)
        else:
            start = (day, trip.days[day].on_clock(place.booked_at))
        if start >= ready:
            yield start


def _in_order(trip: Trip) -> list[int]:
    """Those that `after` ties together, each behind all that it follows."""
    graph = {index: earlier for index, earlier in enumerate(trip.after) if earlier}
    try:
        return list(TopologicalSorter(graph).static_order())
    except CycleError as error:
        cycle = error.args[1][::-1]
        shown = [quoted(trip.places[index].id) for index in cycle]
        chain = " after ".join(shown if len(shown) <= 10 else [*shown[:8], "...", shown[-1]])
        pointers = [trip.order_pointer(*pair) for pair in pairwise(cycle)]
        pointer = next((each for each in pointers if "/order/" in each), pointers[0])
        fields = "`order` and `after` make" if "/order/" in pointer else "`after` makes"
        detail = f"{fields} a cycle: {chain}."
        raise refusal(pointer, detail, "contradiction") from None


def _meals(trip: Trip, required: set[int]) -> _Found:
    """Required places that compete for the same breaks on the same days."""
    rivals: dict[tuple[tuple[int, int], ...], list[int]] = {}
    for index in sorted(required):
        if (place := trip.places[index]).meal:
            breaks = tuple(
                (day, k)
                for day in _days_of(trip, place)
                for k, each in enumerate(trip.days[day].breaks)
                if each.name in place.meal
            )
            rivals.setdefault(breaks, []).append(index)
    for breaks, indexes in rivals.items():
        if len(indexes) > len(breaks):
            places = [trip.places[index] for index in indexes]
            names = " or ".join(map(quoted, places[-1].meal))
            count = f"only {len(breaks)}" if breaks else "no"
            yield (
                f"/places/{indexes[-1]}/meal",
                f"{labels(places)} must be visited as {names}, one place to a break, but there "
                f"{'are' if len(breaks) > 1 else 'is'} {count} such break{'s' * (len(breaks) > 1)} "
                f"on the days that {'they' if len(places) > 1 else 'it'} can be visited.",
            )


def _counts(trip: Trip, group: Group, required: set[int]) -> _Found:
    places = trip.places
    needed = [places[index] for index in group.places if index in required]
    if len(needed) > group.most * (len(trip.days) if group.per_day else 1):
        allowed = f"{group.most} a day" if group.per_day else f"{group.most}"
        yield "max", f"At most {allowed} may be visited, but {labels(needed)} must be."
    elif group.per_day:
        booked = Counter(place.booked_day for place in needed if place.booked_day is not None)
        for day in (day for day, count in booked.items() if count > group.most):
            names = labels([place for place in needed if place.booked_day == day])
            yield "max", f"At most {group.most} a day, but {names} are booked on day {day + 1}."
    wanted = [
        n for n in group.places if n in required or interest(places[n].tags, trip.interests or {})
    ]
    if len(wanted) < group.least:
        yield "min", f"`interests` of 0 leave {_only(len(wanted))} of the group's places."
    elif group.per_day and group.least:
        for index, cap in enumerate(each.max_places - len(each.fixed) for each in trip.days):
            count = min(cap, sum(index in _days_of(trip, places[n]) for n in wanted))
            if count < group.least:
                yield "min", f"Day {index + 1} can have {_only(count)} of the group's places."
                break


def _only(count: int) -> str:
    return f"only {count}" if count else "none"

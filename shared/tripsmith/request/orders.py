"""A day's `order` books its places on that day. `Trip.after` then chains them."""

from dataclasses import replace

from tripsmith.errors import Faults
from tripsmith.model.day import Day
from tripsmith.model.trip import Place
from tripsmith.request.places import not_a_place
from tripsmith.request.spec import TripSpec


def with_orders(
    spec: TripSpec, places: list[Place], days: list[Day], faults: Faults
) -> tuple[list[Place], list[Day]]:
    index_of = {place.id: index for index, place in enumerate(places)}
    places, days, listed_at = list(places), list(days), dict[int, str]()
    for day, own in enumerate(spec.each_day):
        order = []
        for position, id_ in enumerate(own.order or ()):
            pointer = f"/days/{day}/order/{position}"
            if (index := index_of.get(id_)) is None:
                faults.add(pointer, not_a_place(id_, index_of), "unknown_name")
                continue
            place = places[index]
            if listed_at.setdefault(index, pointer) != pointer:
                faults.add(pointer, f"{place.label} is also {listed_at[index]}.", "duplicate")
            elif place.booked_day is not None and place.booked_day != day:
                detail = f"{place.label} is booked for day {place.booked_day + 1}."
                faults.add(pointer, detail, "contradiction")
            # An order that serves one search to place a stop is not the traveller's word.
            suggested = place.suggested and own.may_join is not None
            places[index] = replace(place, must_visit=True, booked_day=day, suggested=suggested)
            order.append(index)
        may_join = tuple(index_of[id_] for id_ in own.may_join or () if id_ in index_of)
        days[day] = replace(days[day], order=tuple(order), may_join=may_join)
    return places, days

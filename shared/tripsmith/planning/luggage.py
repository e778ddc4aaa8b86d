"""A call at the hotel that nobody asked for gives way to what the traveller did ask for."""

from dataclasses import replace

from tripsmith.hours.spans import opening_spans
from tripsmith.model.legs import Legs
from tripsmith.model.trip import Trip
from tripsmith.planning.build import assemble
from tripsmith.request.spec import TripSpec
from tripsmith.rules.checker import Checker

_LEAST_SPARE_SECONDS = 3600
"""A day with less has no time for sights, and so is only the way to the hotel or from it."""
_MOST_TRIED = 30


def days_going_straight_on(spec: TripSpec, trip: Trip, legs: Legs) -> set[int]:
    resting = {place.booked_day or 0 for place in trip.places if place.purpose == "rest"}
    assumed = resting | {
        index
        for index, (own, day) in enumerate(zip(spec.each_day, trip.days, strict=True))
        if not (own.luggage or spec.luggage) and any(trip.places[n].purpose for n in day.fixed)
    }
    if not assumed:
        return assumed
    days = [replace(d, breaks=tuple(b for b in d.breaks if b.is_asked)) for d in trip.days]
    asked = {each.name for day in days for each in day.breaks}
    places = [p if asked.issuperset(p.meal) else replace(p, meal=()) for p in trip.places]
    trip = replace(trip, days=days, places=places)
    problem = assemble(trip, opening_spans(trip)[0], legs)
    checker, routes, found = Checker(problem), [list(day.fixed) for day in days], set()
    for index in assumed:
        day, bare = problem.days[index], checker.day(index, routes[index])
        has_ride = any(trip.places[node].ride for node in day.fixed)
        is_brief = day.max_places == len(day.fixed) or day.end - bare.end < _LEAST_SPARE_SECONDS
        if bare.broken or (is_brief and not has_ride and index not in resting):
            found.add(index)
    lost = {node for node, place in enumerate(trip.sights) if resting and not place.suggested}
    for index, route in enumerate(routes):
        lost -= checker.fitting(index, route, lost) if lost else lost
    for index in sorted(resting):
        if fitting := lost and checker.fitting(index, [], lost):
            found.add(index)
            lost.remove(min(fitting))
    required = [node for node in trip.required_places() if not trip.places[node].is_fixed]
    required.sort(key=lambda node: (len(problem.open_days(node)), problem.booked_at[node] < 0))
    for node in required[:_MOST_TRIED]:
        open_days = problem.open_days(node)
        for index in sorted(open_days, key=lambda index: len(routes[index])):
            if added := checker.additions(index, routes[index], [node], on_time=False):
                routes[index] = added[node].route
                break
        else:
            found |= assumed.intersection(open_days)
    return found

"""Refusing at once what no search could plan."""

from collections import Counter
from collections.abc import Iterator
from functools import cache, partial
from itertools import islice

from tripsmith.errors import Fault, refuse_any
from tripsmith.hours.spans import check_hours, opening_spans
from tripsmith.itinerary.day_facts import other_clocks
from tripsmith.itinerary.detours import Detours
from tripsmith.itinerary.fixed import first_fault, with_fixed_stops
from tripsmith.itinerary.obstacles import Obstacles, Reason
from tripsmith.itinerary.relaxations import with_nearest_hotel
from tripsmith.itinerary.schedule import schedule_day
from tripsmith.itinerary.violations import day_faults
from tripsmith.itinerary.wording import Fact, worded
from tripsmith.model.problem import NEVER, Problem
from tripsmith.model.trip import Trip
from tripsmith.planning.build import assemble
from tripsmith.rules.checker import Checker
from tripsmith.sources import least_legs
from tripsmith.travel.osrm import Roads

Refusals = Iterator[tuple[str, list[Fact]]]
"""Each with its pointer."""


def refuse_the_impossible(trip: Trip, roads: Roads | None) -> None:
    """Raise RequestError for hours that cannot be worked out, or a demand that cannot be met."""
    has_transfer = any(day.origin != day.destination for day in trip.days)
    has_minimum = any(group.least for group in trip.groups)
    if not (has_transfer or has_minimum or any(place.must_visit for place in trip.places)):
        check_hours(trip)
        return
    spans, _ = opening_spans(trip)
    problem = with_nearest_hotel(assemble(trip, spans, least_legs(trip, roads)))
    detours = Detours(problem)
    for check in (
        _impossible_rides,
        _impossible_transfers,
        _impossible_visits,
        _impossible_locked_days,
    ):
        found = check(problem, detours)
        refuse_any(
            Fault(pointer, worded(facts), "impossible", worded(facts, is_plain=True))
            for pointer, facts in found
        )


def _impossible_transfers(problem: Problem, detours: Detours) -> Refusals:
    nodes, checker = problem.trip.nodes, Checker(problem)
    for index, day in enumerate(problem.days):
        if day.fixed or not checker.day(index, []).broken or detours.may_finish(index):
            continue
        origin = Fact("any_hotel") if day.chooses_origin else nodes[day.origin]
        end = Fact("any_hotel") if day.chooses_destination else nodes[day.destination]
        seconds = int(problem.legs.on(index).seconds[day.origin, day.destination])
        ride = partial(Fact, origin=origin, end=end, ride=seconds)
        faults = list(day_faults(problem, index, schedule_day(problem, index, [])))
        if seconds >= NEVER:
            facts = [ride("transfer.no_way")]
        elif faults and all(each.code != "late_return" for each in faults):
            advice = [Fact("widen_break.ride")] * (faults[0].code == "missed_break")
            facts = [ride("transfer"), *faults[0].facts, *advice]
        else:
            limit = problem.clock(index, day.destination, day.end)
            clocks = other_clocks(problem, index, day.destination)
            facts = [ride("transfer.too_long", limit=limit), *clocks, Fact("lengthen_day")]
        yield f"/days/{index}", facts


def _impossible_visits(problem: Problem, detours: Detours) -> Refusals:
    obstacles, required = Obstacles(problem), sorted(problem.trip.required_places())

    @cache
    def certain_obstacle(place: int) -> Reason | None:
        found = obstacles.of(place)
        return None if found and found.only_alone and detours.may_visit(place) else found

    for index in required:
        if not (why := certain_obstacle(index)):
            continue
        place = problem.places[index]
        cannot = partial(Fact, place=place, reason=why.code)
        if place.must_visit:
            yield problem.trip.demand_pointer(index), [cannot("cannot_visit"), *why.facts]
        else:
            follower = next(each for each in required if index in problem.places[each].after)
            told = cannot("cannot_visit.earlier", follower=problem.places[follower])
            yield f"/places/{follower}/after", [told, *why.facts]
    for number, group in enumerate(problem.groups):
        pointer, needed = f"/groups/{number}/min", group.least
        needed *= len(problem.days) if group.per_day else 1
        possible = islice((p for p in group.places if not certain_obstacle(p)), needed)
        if (count := len(list(possible))) < needed:
            shut_out = ((problem.places[p], certain_obstacle(p)) for p in group.places)
            examples = (Fact("of_place", place=place, cause=why) for place, why in shut_out if why)
            told = Fact("too_few", group=group.name, needed=needed, count=count)
            yield pointer, [told, *islice(examples, 1)]
        elif group.per_day and group.least:
            counts = Counter(day for place in group.places for day in problem.open_days(place))
            for day in [day for day in range(len(problem.days)) if counts[day] < group.least][:1]:
                lack = partial(Fact, group=group.name, needed=group.least, count=counts[day])
                yield pointer, [lack("too_few.on_day", day=day)]


def _impossible_rides(problem: Problem, _: Detours) -> Refusals:
    for index, day in enumerate(problem.days):
        if day.fixed and (found := first_fault(problem, index, list(day.fixed))):
            node, fault = found
            told = Fact("cannot_keep_rides", day=index, fault=fault)
            rides = [each for each in day.fixed if problem.places[each].ride] or day.fixed
            yield problem.trip.day_pointer(rides[-1] if node is None else node), [told]


def _impossible_locked_days(problem: Problem, _: Detours) -> Refusals:
    """Each has one route, so no search is needed."""
    orders = [
        [place for place in day.order if day.is_locked and problem.booked_day[place] == index]
        for index, day in enumerate(problem.days)
    ]
    for index, route in enumerate(with_fixed_stops(problem, orders) if any(orders) else []):
        if orders[index] and (found := first_fault(problem, index, route)):
            node, fault = found
            pointer = (
                problem.trip.day_pointer(node)
                if node is not None and node in orders[index]
                else f"/days/{index}/order"
            )
            yield pointer, [Fact("cannot_keep_order", day=index, fault=fault)]

"""Naming the demands that stand in each other's way, when a search could not meet them all."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from tripsmith.deadline import Deadline
from tripsmith.itinerary.crowding import Crowding
from tripsmith.itinerary.fixed import first_fault
from tripsmith.itinerary.obstacles import Obstacles
from tripsmith.itinerary.reasons import NO_ROOM, Reasons
from tripsmith.itinerary.schedule import schedule
from tripsmith.itinerary.violations import about_visits, citing
from tripsmith.itinerary.wording import Fact, Finding
from tripsmith.model.problem import Problem, Routes
from tripsmith.model.solver import Snapshot
from tripsmith.model.trip import Group, Place
from tripsmith.rules.checker import Checker
from tripsmith.rules.layout import data_of

_MOST_SECONDS = 0.2
"""After this the places that are not yet explained blame whole days."""
_MOST_EXPLAINED = 3


def conflict(problem: Problem, best: Snapshot, violations: list[Finding]) -> Finding:
    if broken := about_visits(violations):
        # The search may leave a day empty even if its transfer cannot be made without stops.
        is_transfer = all(each.day is not None and not best.routes[each.day] for each in broken)
        return citing("transfer_impossible" if is_transfer else "invalid_plan", broken)
    with problem.legs.timetables.rationed(1):
        for index, day in enumerate(problem.days):
            is_lacking = not set(day.fixed).issubset(best.routes[index])
            if is_lacking and (found := first_fault(problem, index, list(day.fixed))):
                return citing("transfer_impossible", [replace(found[1], day=index)])
    facts, places = unmet_demand(problem, best.routes, best.nights)
    facts += [Fact("no_departures")] * bool(problem.legs.timetables.known)
    return Finding(facts, [problem.places[place] for place in places])


def unmet_demand(
    problem: Problem, routes: Routes, nights: Sequence[int]
) -> tuple[list[Fact], list[int]]:
    """Of a plan that lacks a must-visit, or is short of a group's `min`, and who is at odds."""
    visited = {place for route in routes for place in route}
    is_demanded = data_of(problem).may_exceed
    kept = [[place for place in route if is_demanded[place]] for route in routes]
    if missing := sorted(problem.trip.required_places() - visited):
        lack = Fact("must_visit_conflict")
    else:
        group, day = next(_short_groups(problem, routes))
        missing = [place for place in group.places if place not in visited]
        obstacles = Obstacles(problem, nights)
        missing = [place for place in missing if not obstacles.of(place)] or missing
        on_day = None if day is None else Fact("booking.day", day=day)
        lack = Fact("group_conflict", count=group.least, group=group.name, day=on_day)
        if not missing:
            members = [problem.places[place] for place in group.places]
            return [lack, Fact("on_other_days", places=members)], list(group.places)
    others = rivals(problem, kept, missing, nights)
    why = _Explanation(problem, kept, nights).of(missing, others)
    return [lack, *why], sorted(missing + others)


def _short_groups(problem: Problem, routes: Routes) -> Iterator[tuple[Group, int | None]]:
    plan = Checker(problem).trip(routes)
    for number, group in enumerate(problem.groups):
        if plan.short_groups >> number & 1:
            yield group, None
        for day in range(len(routes)):
            if plan.routes[day].short_groups >> number & 1:
                yield group, day


class _Explanation:
    def __init__(self, problem: Problem, kept: Routes, nights: Sequence[int]) -> None:
        self._problem, self._kept, self._nights = problem, kept, nights

    def of(self, missing: list[int], others: list[int]) -> Iterator[Fact]:
        problem, required = self._problem, sorted(self._problem.trip.required_places())
        if (cost := problem.cost_of(required)) > problem.spending_limit:
            dear = self._places([place for place in required if problem.cost[place]])
            yield Fact("too_dear", places=dear, cost=cost, limit=problem.budget)
            return
        kind = "rivals" if others else "lacks"
        yield Fact(kind, places=self._places(missing), rivals=self._places(others))
        if not others or not data_of(problem).is_plain:
            yield from self._causes(missing)
        yield from self._rules_between(missing, others)

    def _causes(self, missing: list[int]) -> Iterator[Fact]:
        """Why each does not fit, even with the stops that nothing demands taken out."""
        problem, nights = self._problem, self._nights
        reasons = Reasons(problem, nights).left_out(self._kept, searched=False)
        timetables = schedule(problem, self._kept, nights)
        crowding = Crowding(problem, timetables, nights)
        # One that only follows another that is missing tells nothing new.
        first = [place for place in missing if set(missing).isdisjoint(problem.after[place])]
        first, told = [place for place in first if not problem.places[place].is_fixed], []
        for place in first[:_MOST_EXPLAINED]:
            why = reasons[place]
            cause = Finding(crowding.cause(place) if why is NO_ROOM else why.facts)
            if why.code != "not_chosen" and cause.message not in told:
                told.append(cause.message)
                named = Fact("of_place", place=problem.places[place], cause=cause)
                yield from cause.facts if len(missing) == 1 else [named]

    def _rules_between(self, missing: list[int], others: list[int]) -> Iterator[Fact]:
        problem, places = self._problem, self._problem.places
        required, involved = problem.trip.required_places(), {*missing, *others}
        followers = [p for p in sorted(required) if involved.intersection(problem.after[p])]
        # The causes have told of the others.
        followers = [p for p in followers if p not in missing or set(missing) & {*problem.after[p]}]
        followers = [p for p in followers if not places[p].is_fixed]
        for place in followers[:_MOST_EXPLAINED]:
            yield Fact("follows", place=places[place], earlier=self._places(problem.after[place]))
        for group in problem.groups:
            if group.least and set(group.places) & set(others) - required:
                per = Fact("a_day") if group.per_day else None
                yield Fact("group_min", group=group.name, limit=group.least, per=per)
        if len(problem.hotels) > 1 and problem.max_hotel_changes < len(self._nights) - 1:
            yield Fact("hotel_changes", limit=problem.max_hotel_changes)

    def _places(self, places: Sequence[int]) -> list[Place]:
        return [self._problem.places[place] for place in places]


def rivals(problem: Problem, kept: Routes, missing: list[int], nights: Sequence[int]) -> list[int]:
    """The demanded stops, of those in `kept`, that keep out the `missing` ones.

    Those are the ones whose removal would make room. If no one removal would, they are all those
    of the days that could hold a missing place; if money is short, all that cost any.
    """
    deadline = Deadline(0).assuring(_MOST_SECONDS)
    everyone = [place for route in kept for place in route]
    found = set()
    if problem.cost_of(everyone + missing) > problem.spending_limit:
        found = {place for place in everyone if problem.cost[place] > 0}
    unexplained = {place for place in missing if not (found and problem.cost[place] > 0)}
    checker = Checker(problem, nights)
    for index, route in enumerate(kept):
        blocked = set(missing) - checker.fitting(index, route, missing)
        for place in route if blocked else ():
            if deadline.has_passed():
                break
            if freed := checker.fitting(index, [each for each in route if each != place], blocked):
                found.add(place)
                unexplained -= freed
    for index, route in enumerate(kept):
        if checker.fitting(index, [], unexplained):
            found.update(route)
    return sorted(found)

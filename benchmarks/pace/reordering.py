"""A search of its own for an order in which a day takes one more place.

Each answer is None if the search ran out of steps, which shows nothing either way.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from tests.support.rules import Rules

Route = tuple[str, ...]
Plan = Sequence[Route]

_MOST_STEPS = 20_000
"""For one day and place. Orders that begin with the nearest stops are tried first."""


class _OutOfStepsError(Exception):
    pass


def fits_somewhere(rules: Rules, routes: Plan, place: str) -> bool | None:
    """Whether some day takes it, in any order, with every stop kept on its day."""
    return _any(fits_day(rules, routes, day, {*route, place}) for day, route in enumerate(routes))


def _any(answers: Iterator[bool | None]) -> bool | None:
    found: bool | None = False
    for answer in answers:
        if answer:
            return True
        found = None if answer is None else found
    return found


def fits_day(rules: Rules, routes: Plan, day: int, stops: set[str]) -> bool | None:
    """Whether the day may have these stops in place of its own."""
    with suppress(_OutOfStepsError):
        orders = _Orders(rules, day, rules.timing(day, routes[day]).excess, stops)
        return any(rules.can_replace(routes, day, order) for order in orders)
    return None


class _Orders:
    """Depth first through the orders that could do if there were no breaks."""

    def __init__(self, rules: Rules, day: int, excess: int, stops: set[str]) -> None:
        self._rules, self._day, self._stops, self._steps = rules, rules.days[day], stops, 0
        limits = rules.timing(day, ())
        visits = sum(map(rules.visit_seconds, stops))
        busy = limits.busy_limit + excess if len(stops) > 1 else float("inf")
        self._most_travel = min(busy, self._day.end - self._day.start) - visits
        self._most_walk = limits.walk_limit + excess * 4 / 3 + 1
        starts = stops | {self._day.origin}
        self._shortest_in = {
            stop: min(rules.leg(a, stop) for a in starts - {stop}) for stop in stops
        }

    def __iter__(self) -> Iterator[Route]:
        return self._onward((), self._day.start, 0, 0)

    def _onward(self, route: Route, now: int, travel: int, walk: int) -> Iterator[Route]:
        self._steps += 1
        if self._steps > _MOST_STEPS:
            raise _OutOfStepsError
        rules, here, left = self._rules, (self._day.origin, *route)[-1], self._stops - set(route)
        if not left:
            yield route
            return
        home = 0 if self._day.open_end else min(rules.leg(a, self._day.destination) for a in left)
        least_travel = travel + home + sum(self._shortest_in[stop] for stop in left)
        if least_travel > self._most_travel or walk > self._most_walk:
            return
        starts = {stop: self._start(stop, now + rules.leg(here, stop)) for stop in sorted(left)}
        if None in starts.values():
            return
        for stop in sorted(starts, key=lambda each: starts[each] or 0):
            leg, end = rules.travel.leg(here, stop), starts[stop] + rules.visit_seconds(stop)
            yield from self._onward(
                (*route, stop), end, travel + leg.seconds, walk + leg.walk_meters
            )

    def _start(self, stop: str, arrive: int) -> int | None:
        windows = self._rules.hours.windows(stop, self._day.index)
        return next((max(arrive, first) for first, last, _ in windows if arrive <= last), None)

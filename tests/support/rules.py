"""The naive oracle's view of whole plans: which are valid, which complete, and which better."""

import math
import statistics
from copy import copy
from functools import cache
from itertools import pairwise, product

from tests.support.oracle import effort, score
from tests.support.oracle.defaults import spelled_out
from tests.support.oracle.hours import Hours
from tests.support.oracle.request import Request
from tests.support.oracle.restaurants import seat
from tests.support.oracle.timing import Timing
from tests.support.oracle.travel import Travel

HOTEL_CHANGE_SECONDS = 45 * 60


class Rules(Request):
    """With `hotels`, plans are judged by `lodged(nights)`."""

    def __init__(self, request, catalog=None):
        super().__init__(spelled_out(request, catalog), catalog)
        self.said = request
        self.travel, self.hours = Travel(self), Hours(self)
        seat(self)
        self.spans, self.nights = self.hours.spans, ()
        self._timing = cache(lambda day, route: Timing(self, day, route))

    def lodged(self, nights):
        """These rules with a hotel for each night."""
        lodged = copy(self)
        lodged.nights = tuple(nights)
        lodged.days = [
            day._replace(
                origin=day.origin or nights[max(day.index - 1, 0)],
                destination=day.destination or nights[min(day.index, len(nights) - 1)],
            )
            for day in self.days
        ]
        return lodged

    def lodgings(self):
        """These rules under every allowed choice of hotels."""
        if not self.hotels:
            return [self]
        choices = map(self.lodged, product(self.hotels, repeat=max(1, len(self.days) - 1)))
        return [each for each in choices if not each.changes_too_often]

    @property
    def hotel_changes(self):
        return sum(a != b for a, b in pairwise(self.nights))

    @property
    def changes_too_often(self):
        return self.hotel_changes > self.request.get("max_hotel_changes", 0)

    def leg(self, a, b):
        """Seconds, or None where there is no way."""
        leg = self.travel.leg(a, b)
        return leg and leg.seconds

    def timing(self, day, route):
        return self._timing(self.days[day], tuple(route))

    def timings(self, routes):
        return [self.timing(day, route) for day, route in enumerate(routes)]

    def end_of(self, day, route):
        """The day's earliest valid end over every way to place its breaks, or None."""
        return self.timing(day, route).end

    def spent(self, routes):
        return math.fsum(self.cost[place] for route in routes for place in route)

    def group_counts(self, routes):
        """(group, how many of it), once for the trip or once for each day."""
        for group in self.groups:
            for part in routes if group.per_day else [[p for route in routes for p in route]]:
                yield group, sum(place in group.places for place in part)

    def broken_across_days(self, routes):
        """The violation codes of the rules that no one day's timing shows."""
        visited = [place for route in routes for place in route]
        counts = list(self.group_counts(routes))
        broken = {
            "duplicate": len(visited) != len(set(visited)),
            "must_visit_missing": not self.must <= set(visited),
            "over_budget": self.spent(routes) > self.budget,
            "out_of_order": any(
                str(earlier) not in visited[:position]
                for position, place in enumerate(visited)
                for earlier in self.points[place].get("after", [])
            ),
            "group_over_max": any(count > group.most for group, count in counts),
            "group_under_min": any(count < group.least for group, count in counts),
            "too_many_hotel_changes": self.changes_too_often,
        }
        return {code for code, is_broken in broken.items() if is_broken}

    def is_valid(self, routes):
        return not self.broken_across_days(routes) and all(
            timing.end is not None for timing in self.timings(routes)
        )

    def fits_alone(self, place):
        """A break gives way only for a place that is needed."""
        alone = ((self.timing(day, [place]), self.timing(day, [])) for day in range(len(self.days)))
        return any(
            timing.end is not None
            and (timing.gives_way <= empty.gives_way or self.is_needed(place))
            for timing, empty in alone
        )

    def can_replace(self, routes, day, route, *, late=False):
        """Whether the day may become `route`, no further over its pace, and on time or `late`."""
        old, new = self.timing(day, routes[day]), self.timing(day, route)
        if new.end is None or (new.end > self.days[day].end and not late and not self.pace):
            return False
        changed = [*routes[:day], route, *routes[day + 1 :]]
        lacking = {"must_visit_missing", "group_under_min"} & self.broken_across_days(routes)
        is_within_pace = old.end is None or new.excess <= old.excess
        return is_within_pace and self.broken_across_days(changed) <= lacking

    def can_add(self, place, routes, *, late=False):
        """Whether it can be inserted with its day ending by `end_time`, or also `late`."""
        return any(
            self.can_replace(routes, day, (*route[:at], place, *route[at:]), late=late)
            for day, route in enumerate(routes)
            for at in range(len(route) + 1)
        )

    def shortcomings(self, routes):
        """Why a valid plan is not complete."""
        visited = {place for route in routes for place in route}
        if self.pace:
            yield from self._wronged(routes, set(self.places) - visited)
            return
        for place in self.places:
            if place not in visited and self.can_add(place, routes):
                yield f"{place} could be added"
        for day, route in enumerate(routes):
            for old, place in enumerate(route):
                rest = (*route[:old], *route[old + 1 :])
                for new in range(len(route)):
                    moved = (*rest[:new], place, *rest[new:])
                    end = self.end_of(day, moved)
                    is_earlier = end is not None and end < self.end_of(day, route)
                    if is_earlier and self.can_replace(routes, day, moved, late=True):
                        yield f"moving {place} to position {new} would end day {day + 1} earlier"

    def _wronged(self, routes, left_out):
        """The own places that fit a free day, or a day without its suggestions."""
        for day, route in enumerate(routes):
            own = tuple(stop for stop in route if not self.is_suggested(stop))
            is_free = not route
            for place in left_out if is_free or own != tuple(route) else ():
                orders = ((*own[:at], place, *own[at:]) for at in range(len(own) + 1))
                is_own = self.worth[place] and not self.is_suggested(place)
                if is_own and any(self.can_replace(routes, day, order) for order in orders):
                    yield f"{place} is left out, though day {day + 1} has room for it"

    def is_suggested(self, place):
        return bool(self.pace and self.points[place].get("suggested") and place not in self.must)

    @property
    def has_suggestions(self):
        return any(map(self.is_suggested, self.places))

    def fitness(self, routes):
        return score.weighted_mean(self, dict(enumerate(routes)), 6)

    def worth_of(self, routes):
        return math.fsum(self.worth[place] for route in routes for place in route)

    def effort(self, routes):
        return sum(effort.of_day(self, timing) for timing in self.timings(routes))

    def score(self, routes):
        """With a pace, in seconds."""
        moving = 1.5 * HOTEL_CHANGE_SECONDS * self.hotel_changes
        return (
            60 * self.worth_of(routes) - self.effort(routes) - moving - 259_200 * (not any(routes))
        )

    def moved(self, routes, *, suggested=False):
        """Under `keep_days` a stop on another day counts 1, and one dropped as the typical stops
        that it is worth, from 1 to 20."""
        prizes = self.worth if self.pace else self.priority
        typical = statistics.median([prizes[place] for place in self.kept_day] or [0]) or math.inf
        visited = {place for route in routes for place in route}
        return sum(
            1 if place in visited else min(max(int(prizes[place] / typical + 0.5), 1), 20)
            for place, day in self.kept_day.items()
            if place not in routes[day] and self.is_suggested(place) == suggested
        )

    def rank(self, routes):
        """Of two valid and complete plans, the one with the higher rank is better."""
        if self.pace:
            excess = sum(timing.excess for timing in self.timings(routes))
            own = [place for route in routes for place in route if not self.is_suggested(place)]
            first = round(self.worth_of([own]), 7) * self.has_suggestions
            moved = self.moved(routes), self.moved(routes, suggested=True)
            return -excess, -moved[0], first, -moved[1], self.score(routes)
        visited = set().union(*routes)
        if self.coverage == "most":
            covered = round(sum(self.priority[place] for place in visited), 9)
        else:
            left_out = (place for place in self.places if place not in visited)
            covered = self.coverage == "balanced" and not any(
                self.fits_alone(place) and self.cost[place] <= self.budget for place in left_out
            )
        return -self.moved(routes), covered, round(self.fitness(routes), 10)

"""Days with booked rides and calls for the bags, timed by trying every order of all their stops.

It is told what each day's calls are, and knows no breaks. Rides are given their real length.
"""

from itertools import combinations_with_replacement, permutations, product

from tests.support.oracle.request import seconds
from tests.support.rules import Rules

BAG_SECONDS = 20 * 60


class Journey:
    def __init__(self, request, calls):
        """`calls` has for each day: `("fetch_bags" or "leave_bags", id)`, or `("ride", ride)`."""
        self.rules, self.calls = Rules(request), calls
        for ride in request.get("rides", []):
            self.rules.points |= {ride[side]["id"]: ride[side] for side in ("from", "to")}

    def is_valid(self, routes):
        return not self.rules.broken_across_days(routes) and all(
            any(self.busy_seconds(day, stops) is not None for stops in self.orders(day, route))
            for day, route in enumerate(routes)
        )

    def valid_plans(self):
        places, days = self.rules.places, range(len(self.calls))
        for chosen in product([None, *days], repeat=len(places)):
            shares = ([p for p, n in zip(places, chosen, strict=True) if n == day] for day in days)
            yield from filter(self.is_valid, product(*map(permutations, shares)))

    def orders(self, day, route):
        calls = self.calls[day]
        for positions in combinations_with_replacement(range(len(route) + 1), len(calls)):
            stops = [("place", place) for place in route]
            for position, call in reversed(list(zip(positions, calls, strict=True))):
                stops.insert(position, call)
            yield stops

    def busy_seconds(self, index, stops):
        """None if the day breaks a rule."""
        rules, day, kinds = self.rules, self.rules.days[index], [kind for kind, _ in stops]
        for before, after in zip([None, *kinds], [*kinds, None], strict=True):
            if (before, after) in (("fetch_bags", "place"), ("place", "leave_bags")):
                return None
        here, now, busy = day.origin, day.start, 0
        for kind, what in stops:
            there = what["from"]["id"] if kind == "ride" else what
            leg = rules.leg(here, there)
            here, now, busy = there, now + leg, busy + leg
            if kind == "ride":
                here = what["to"]["id"]
                depart = seconds(what["depart"]) - rules.ahead(there, day.origin, index)
                if now > depart - what["margin_minutes"] * 60:
                    return None
                now = seconds(what["arrive"]) - rules.ahead(here, day.origin, index)
                continue
            length = rules.visit_seconds(what) if kind == "place" else BAG_SECONDS
            if kind == "place":
                starts = [max(now, a) for a, b, _ in rules.hours.windows(what, index) if now <= b]
                if not starts:
                    return None
                now = starts[0]
            now, busy = now + length, busy + length
        leg = rules.leg(here, day.destination)
        is_kept = now + leg <= day.end and busy + leg <= day.busy.value
        return busy + leg if is_kept and kinds.count("place") <= day.cap else None

"""What the peers are told of a trip. It is exact for the trips that they are given here: equal
days from one hotel, one opening span a place, no breaks, and no weight on the mean rating."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from benchmarks.reference import Request
from tests.support.oracle.request import DAY
from tests.support.rules import Rules

Routes = list[tuple[str, ...]]
LEAST_PRIZE = 2_000
"""For each unit of priority, where time costs nothing."""


@dataclass(frozen=True)
class Site:
    id: str
    visit_seconds: int
    earliest_start: int
    latest_start: int
    prize: int


@dataclass(frozen=True)
class Model:
    """Costs and prizes are in one unit. Times count from the start of the day."""

    sites: list[Site]
    rides: NDArray[np.int64]
    """The hotel comes first, then the sites."""
    day_count: int
    day_seconds: int
    most_late_seconds: int
    second_cost: int
    late_second_cost: int
    visits_all: bool

    def routes(self, days: list[list[int]]) -> Routes:
        """From indexes into `sites`. Days that are missing are empty."""
        routes = [tuple(self.sites[index].id for index in day) for day in days]
        return routes + [()] * (self.day_count - len(routes))


def model_of(request: Request, visits_all: bool) -> Model:
    rules = Rules(request)
    day, weights = rules.days[0], request["weights"]
    day_seconds = day.end - day.start
    # The time penalty is spread over a day's length plus 24 h, and the duration over its length.
    second_cost = round(weights["duration"] * (day_seconds + DAY) / day_seconds)
    whole_utility = len(rules.days) * (day_seconds + DAY)
    cost_range = sum(rules.cost.values()) - min(rules.cost.values())
    per_money = weights["cost"] * whole_utility / cost_range if cost_range else 0
    # Priority comes first, so a unit of it outweighs a whole day and the dearest ticket. Far larger
    # prizes would be surer of that, but both peers then find worse plans.
    per_priority = max(second_cost * day_seconds, LEAST_PRIZE) + per_money * max(
        rules.cost.values()
    )
    sites = []
    for place in filter(rules.fits_alone, rules.places):
        visit = rules.visit_seconds(place)
        opens, closes = next(span for span in rules.spans(place, 0) if span[1] > day.start)
        window = max(opens - day.start, 0), min(closes, day.end) - visit - day.start
        prize = round(per_priority * rules.priority[place] - per_money * rules.cost[place])
        sites.append(Site(place, visit, *window, prize))
    nodes = [day.origin, *(site.id for site in sites)]
    rides = np.array([[rules.leg(a, b) for b in nodes] for a in nodes])
    most_late = int(rides[:, 0].max()) if day.may_be_late else 0
    return Model(sites, rides, len(rules.days), day_seconds, most_late, second_cost, 1, visits_all)

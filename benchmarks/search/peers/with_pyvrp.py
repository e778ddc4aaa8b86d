"""A day is a vehicle that must leave when the day starts, and a place is a client with a prize."""

import warnings

import pyvrp
from pyvrp.exceptions import PenaltyBoundWarning
from pyvrp.stop import MaxRuntime

from benchmarks.search.peers.model import Model, Routes


def solve(model: Model, seconds: float, seed: int) -> Routes | None:
    clients = [
        pyvrp.Client(
            index,
            service_duration=site.visit_seconds,
            tw_early=site.earliest_start,
            tw_late=site.latest_start,
            prize=0 if model.visits_all else site.prize,
            required=model.visits_all,
        )
        for index, site in enumerate(model.sites, start=1)
    ]
    days = pyvrp.VehicleType(
        model.day_count,
        start_late=0,
        tw_late=model.day_seconds + model.most_late_seconds,
        shift_duration=model.day_seconds,
        max_overtime=model.most_late_seconds,
        # With nothing to tell equal scores apart, its plans are four times as far from the best.
        unit_distance_cost=0 if model.second_cost else 1,
        unit_duration_cost=model.second_cost,
        unit_overtime_cost=model.late_second_cost,
    )
    locations = [pyvrp.Location(0, 0) for _ in model.rides]
    data = pyvrp.ProblemData(
        locations, clients, [pyvrp.Depot(0)], [days], [model.rides], [model.rides]
    )
    with warnings.catch_warnings(action="ignore", category=PenaltyBoundWarning):
        best = pyvrp.solve(data, MaxRuntime(seconds), seed, collect_stats=False).best
    if not best.is_feasible():
        return None
    return model.routes(
        [[each.idx for each in route.schedule() if each.is_client()] for route in best.routes()]
    )

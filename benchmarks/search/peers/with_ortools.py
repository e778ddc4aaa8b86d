"""The routing library with guided local search. Its search has no seed."""

from ortools.constraint_solver import pywrapcp, routing_enums_pb2

from benchmarks.search.peers.model import Model, Routes

RIDE_COST = 5
"""A second, where time costs nothing: the guidance needs arc costs near the size of the prizes."""


def solve(model: Model, seconds: float, seed: int) -> Routes | None:
    manager = pywrapcp.RoutingIndexManager(len(model.rides), model.day_count, 0)
    routing = pywrapcp.RoutingModel(manager)
    visits = [[0], *([site.visit_seconds] for site in model.sites)]
    busy_seconds = model.rides + visits
    # A matrix, unlike a Python callback, is read at the solver's own speed.
    transit = routing.RegisterTransitMatrix(busy_seconds.tolist())
    horizon = model.day_seconds + model.most_late_seconds
    routing.AddDimension(transit, horizon, horizon, True, "time")
    clock = routing.GetDimensionOrDie("time")
    # Guided local search steers by the arcs' costs, so only waiting is priced on the clock.
    arc_costs = busy_seconds * model.second_cost if model.second_cost else model.rides * RIDE_COST
    routing.SetArcCostEvaluatorOfAllVehicles(routing.RegisterTransitMatrix(arc_costs.tolist()))
    clock.SetSlackCostCoefficientForAllVehicles(model.second_cost)
    for day in range(model.day_count):
        clock.SetCumulVarSoftUpperBound(routing.End(day), model.day_seconds, model.late_second_cost)
    for node, site in enumerate(model.sites, start=1):
        index = manager.NodeToIndex(node)
        clock.CumulVar(index).SetRange(site.earliest_start, site.latest_start)
        routing.AddDisjunction([index], site.prize)
    settings = pywrapcp.DefaultRoutingSearchParameters()
    settings.first_solution_strategy = (
        routing_enums_pb2.FirstSolutionStrategy.PARALLEL_CHEAPEST_INSERTION
    )
    settings.local_search_metaheuristic = (
        routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    )
    settings.time_limit.FromMilliseconds(round(1000 * seconds))
    solution = routing.SolveWithParameters(settings)
    if not solution:
        return None
    days: list[list[int]] = [[] for _ in range(model.day_count)]
    for day, stops in enumerate(days):
        index = routing.Start(day)
        while not routing.IsEnd(index := solution.Value(routing.NextVar(index))):
            stops.append(manager.IndexToNode(index) - 1)
    return model.routes(days)

"""The paper's methods taken apart, on trips small enough to work out by hand."""

from tests.support.outcomes import built
from tripsmith.deadline import Deadline
from tripsmith.search.driver import warm_up
from tripsmith.search.paper.method_run import MethodRun, parts_of
from tripsmith.search.session import Search


def method_run_of(request, algorithm="acs-bso", approach="vrp", seed=0, **parameters):
    """Under `selective`, unless the request says otherwise, so merit goes by fitness."""
    warm_up()
    solver = {"algorithm": algorithm, "approach": approach, "seed": seed, "parameters": parameters}
    ready = built({"coverage": "selective"} | request | {"solver": solver})
    return MethodRun(
        Search(
            ready.problem,
            ready.problem.trip.solver,
            ready.problem.trip.initial_routes,
            Deadline(),
            None,
        )
    )


def parts(method, solution):
    """The days, or the halves of a tour, and then the places left out."""
    return parts_of(solution, method.evaluator.rest + 1)


def along_a_street(blocks, visit_minutes=30, **fields):
    """Place n is `blocks[n]` ten-minute rides from the hotel, all in the same direction."""
    spots = [0, *blocks]
    ids = [str(place) for place in range(len(blocks))]
    seconds = [[600 * abs(a - b) for b in spots] for a in spots]
    return {
        "hotel": "hotel",
        "places": [{"id": place, "visit_minutes": visit_minutes} for place in ids],
        "days": 1,
        "travel": {"matrix": {"ids": ["hotel", *ids], "seconds": seconds}},
    } | fields

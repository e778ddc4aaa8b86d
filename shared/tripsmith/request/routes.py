"""A plan that the traveller brings: routes of ids, and a hotel for each night."""

from collections.abc import Sequence

from tripsmith.errors import Fault, Faults, refusal, refuse_any
from tripsmith.limits import MAX_PLACES
from tripsmith.model.problem import Routes
from tripsmith.model.trip import Place, Trip
from tripsmith.request.places import indexes_of
from tripsmith.request.spec import Ids
from tripsmith.text import quoted, suggestion


def lay_out_routes(
    given: Sequence[Ids], pointer: str, places: list[Place], day_count: int, *, may_repeat: bool
) -> Routes:
    if any(given[day_count:]):
        detail = f"There are {len(given)} routes, but day {day_count} is the last."
        raise refusal(pointer, detail, "beyond_trip")
    if sum(map(len, given)) > 2 * MAX_PLACES:
        raise refusal(pointer, f"Must hold at most {2 * MAX_PLACES:,} stops in all.", "over_limit")
    index_of = {place.id: index for index, place in enumerate(places)}
    faults, routes, routed = Faults(), [], set()
    for day, ids in enumerate(given[:day_count]):
        routes.append(indexes_of(ids, index_of, f"{pointer}/{day}", faults))
        for position, id_ in enumerate(ids):
            if id_ in routed and id_ in index_of and not may_repeat:
                detail = f"{quoted(id_)} is visited more than once."
                faults.add(f"{pointer}/{day}/{position}", detail, "duplicate")
            routed.add(id_)
    faults.raise_any()
    return routes + [[] for _ in range(day_count - len(routes))]


def night_nodes(ids: Sequence[str], trip: Trip) -> list[int] | None:
    """A trip of one day has no night, but a base all the same."""
    if not trip.hotels:
        return None
    count = max(len(trip.days) - 1, 1)
    if len(ids) != count:
        raise refusal("/nights", f"Must name a hotel for each night: {count}, not {len(ids)}.")
    nodes = trip.nodes
    node_of = {nodes[node].id: node for node in trip.hotels}
    unknown = "is not one of the request's `hotels`."
    refuse_any(
        Fault(f"/nights/{n}", f"{quoted(id_)} {unknown}{suggestion(id_, node_of)}", "unknown_name")
        for n, id_ in enumerate(ids)
        if id_ not in node_of
    )
    return [node_of[id_] for id_ in ids]

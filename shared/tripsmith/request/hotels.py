"""The candidate hotels, and an evaluation's own choice among them."""

from collections.abc import Mapping, Sequence
from typing import Any

from tripsmith.errors import Faults, refusal
from tripsmith.model.trip import Trip
from tripsmith.text import quoted, suggestion


def hotel_nodes(
    request: Mapping[str, Any], nodes: Mapping[str, int], faults: Faults
) -> tuple[int, ...]:
    """`nodes` has the node for each pointer of `days.given_ends`."""
    hotels = tuple(nodes[f"/hotels/{index}"] for index in range(len(request.get("hotels", []))))
    for index, node in enumerate(hotels):
        if (first := hotels.index(node)) != index:
            faults.add(f"/hotels/{index}", f"This hotel is also /hotels/{first}.")
    return hotels


def night_nodes(ids: Sequence[str], trip: Trip) -> list[int] | None:
    """A trip of one day has no night, but a base all the same."""
    if not trip.hotels:
        return None
    count = max(len(trip.days) - 1, 1)
    if len(ids) != count:
        raise refusal("/nights", f"Must name a hotel for each night: {count}, not {len(ids)}.")
    nodes = trip.nodes
    node_of = {nodes[node].id: node for node in trip.hotels}
    faults = Faults()
    for index, id_ in enumerate(ids):
        if id_ not in node_of:
            detail = f"{quoted(id_)} is not one of the request's `hotels`."
            faults.add(f"/nights/{index}", detail + suggestion(id_, node_of))
    faults.raise_any()
    return [node_of[id_] for id_ in ids]

"""How soon a point could be reached from each stop with no waiting, which steers the router."""

from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from tripsmith.model.problem import NEVER
from tripsmith.transit.network import Network
from tripsmith.transit.raptor import MAX_RIDES, Ints
from tripsmith.transit.service_day import ints

_CLOCKS: WeakKeyDictionary[Network, NDArray[np.int64]] = WeakKeyDictionary()


def least_seconds(network: Network, stops: Ints, seconds: Ints) -> tuple[Ints, Ints]:
    """[stop]: from getting off and from getting on, given the walks from some `stops`."""
    if network not in _CLOCKS:
        _CLOCKS[network] = _clocks(network)
    clocks, changes = _CLOCKS[network], network.changes
    stop_of, here, there = (
        each.astype(np.intp)
        for each in (network.calls["stop"], changes["from_stop"], changes["to_stop"])
    )
    off, on = np.full((2, len(network.stops)), NEVER)
    off[stops] = seconds
    for _ in range(MAX_RIDES):
        np.minimum.at(
            on, stop_of, np.minimum.accumulate((off[stop_of] + clocks)[::-1])[::-1] - clocks
        )
        np.minimum.at(off, here, on[there] + changes["seconds"])
    return ints(off), ints(on)


def _clocks(network: Network) -> NDArray[np.int64]:
    """[call]: a time at which each hop is at its quickest, and patterns are `NEVER` apart."""
    trips, hops = network.trips, np.full(len(network.calls), NEVER)
    order = np.argsort(trips["pattern"], kind="stable")
    patterns, starts = np.unique(trips["pattern"][order], return_index=True)
    for pattern, own in zip(network.patterns[patterns], np.split(order, starts[1:]), strict=False):
        first, count = pattern["first_call"], pattern["call_count"]
        times = network.offsets[np.unique(trips["first_offset"][own])[:, None] + np.arange(count)]
        hops[first + 1 : first + count] = (times["arrive"][:, 1:] - times["depart"][:, :-1]).min(0)
    return hops.cumsum()

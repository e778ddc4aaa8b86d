"""The times that the router counts on, where a feed's own are not certain."""

from typing import NamedTuple

import numpy as np

from tripsmith.transit.network import Network, Records, ranges

_ROWS_AT_ONCE = 200_000


class Cautious(NamedTuple):
    """Like the network's `offsets`, and each trip's first row in them."""

    first_offset: Records
    depart: Records
    arrive: Records


def cautious_offsets(network: Network) -> Cautious:
    """A vehicle may be early or late by a call's `doubt`, and later by a headway."""
    trips = network.trips
    keys = trips["first_offset"].astype(np.int64) << 32 | trips["headway_seconds"]
    _, models, kind_of = np.unique(keys, return_index=True, return_inverse=True)
    counts = network.patterns["call_count"][trips["pattern"][models]]
    parts = np.array_split(np.arange(len(models)), 1 + counts.sum() // _ROWS_AT_ONCE)
    times = [_times(network, models[part], counts[part]) for part in parts]
    return Cautious((counts.cumsum() - counts)[kind_of], *np.hstack(times))


def _times(network: Network, models: Records, counts: Records) -> Records:
    trips, offsets = network.trips, network.offsets
    rows = ranges(trips["first_offset"][models], counts)
    doubt = offsets["doubt"][rows]
    arrive = offsets["arrive"][rows] + doubt + trips["headway_seconds"][models].repeat(counts)
    # It is at no stop later than at the next.
    apart = np.arange(len(models), dtype=np.int64).repeat(counts) << 32
    arrive = np.minimum.accumulate((arrive + apart)[::-1])[::-1] - apart
    return np.array([offsets["depart"][rows] - doubt, arrive], np.int32)

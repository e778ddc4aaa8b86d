"""pathways.txt as the walks between platforms."""

import heapq
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from tripsmith.transit.gtfs.archive import Archive
from tripsmith.transit.gtfs.columns import BLANK, Ids, decimal, whole
from tripsmith.transit.gtfs.table import Table, read_table

_LONGEST_SECONDS = 1800
_BOARDING_AREA, _ELEVATOR = 4, 5
_SECONDS_PER_METER, _ELEVATOR_SECONDS, _UNSAID_SECONDS = 0.8, 60, 30


def read_pathways(archive: Archive, ids: Ids, stops: Table) -> list[tuple[int, int, int]]:
    """Each is from a platform, to another, in seconds."""
    columns = {
        "from_stop_id": ids.referring_or(BLANK),
        "to_stop_id": ids.referring_or(BLANK),
        "pathway_mode": decimal(),
        "is_bidirectional": whole(most=1),
        "length": decimal(),
        "traversal_time": decimal(),
    }
    rows = read_table(archive, "pathways.txt", columns)
    rows.keep((rows["from_stop_id"] != BLANK) & (rows["to_stop_id"] != BLANK))
    seconds = np.select(
        [rows["traversal_time"] > 0, rows["pathway_mode"] == _ELEVATOR, rows["length"] >= 0],
        [rows["traversal_time"], _ELEVATOR_SECONDS, rows["length"] * _SECONDS_PER_METER],
        _UNSAID_SECONDS,
    )
    kinds, parents = stops["location_type"], stops["parent_station"]
    is_part = (kinds == _BOARDING_AREA) & (parents != BLANK)
    node = np.where(is_part, parents, np.arange(len(stops)))
    onward = defaultdict(list)
    ends = node[rows["from_stop_id"]].tolist(), node[rows["to_stop_id"]].tolist()
    for here, there, each, both in zip(*ends, seconds, rows["is_bidirectional"], strict=True):
        onward[here].append((there, round(each)))
        if both:
            onward[there].append((here, round(each)))
    return [
        (here, there, each)
        for here in list(onward)
        if kinds[here] <= 0
        for there, each in _reached(onward, here)
        if kinds[there] <= 0 and there != here
    ]


def _reached(onward: dict[int, list[tuple[int, int]]], start: int) -> Iterator[tuple[int, int]]:
    queue, seen = [(0, start)], set()
    while queue and queue[0][0] <= _LONGEST_SECONDS:
        seconds, here = heapq.heappop(queue)
        if here not in seen:
            seen.add(here)
            yield here, seconds
            for there, more in onward[here]:
                heapq.heappush(queue, (seconds + more, there))

"""A table of travel times in few bytes."""

import math

import numpy as np
from msgspec import msgpack

from tripsmith.request.matrix import Series, Table
from tripsmith.service.jobs.packing import pack, unpack


def pack_table(table: Table) -> bytes:
    """Each row less that of the nearest earlier node, then each column: by road little is left.

    The sign goes in the lowest bit, and the bytes lowest first, so the rest are mostly zero.
    """
    if isinstance(table, Series):
        return msgpack.encode({time: pack_table(each) for time, each in table.tables.items()})
    rest = table.cells.copy()
    round_trips = (rest + rest.T).view("<u4")  # Unknown is then far.
    nearest = [int(round_trips[n, : n or 1].argmin()) for n in range(len(rest))]
    for lines in (rest, rest.T):
        lines[1:] -= lines[nearest[1:]]
    cells = np.vstack([nearest, (rest << 1) ^ (rest >> 31)]).astype("<i4")
    return pack(cells.view(np.uint8).reshape(-1, 4).T.tobytes())


def unpack_series(stored: bytes) -> Series:
    return Series({time: unpack_table(each) for time, each in msgpack.decode(stored).items()})


def unpack_table(stored: bytes) -> Table:
    planes = np.frombuffer(unpack(stored), np.uint8).reshape(4, -1)
    cells = np.frombuffer(planes.T.tobytes(), "<i4")
    side = math.isqrt(len(cells))
    nearest, rest = cells[:side], cells[side:].reshape(side, side)
    seconds = (rest >> 1) ^ -(rest & 1)
    for lines in (seconds, seconds.T):
        for node in range(1, side):
            lines[node] += lines[nearest[node]]
    return Table(seconds)

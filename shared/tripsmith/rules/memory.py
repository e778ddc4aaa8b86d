"""The days that a plan has lately had, so that one which comes again is not worked out again.

Annealing goes round the same few thousand days, and most of its time went on repeating them.
"""

from collections.abc import Sequence
from hashlib import sha256
from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from tripsmith.kernels.lanes import LANES
from tripsmith.kernels.links import Follower, tie
from tripsmith.kernels.marks import inline
from tripsmith.kernels.structs import Struct, new
from tripsmith.rules.data import PLACE_SLOTS, Data
from tripsmith.rules.plan import Plan, Totals

SLOTS = 4096
SALTS = np.array([int.from_bytes(sha256(b"%d" % each).digest()) >> 205 for each in range(2048)])
"""51 random bits for each node, and from the end for each day. Keys are made of them."""


class KnownDay(Struct):
    """What `check_day` and `scan` found."""

    key: int
    broken: int
    end: int
    short_groups: int
    totals: Totals
    deadline: int
    blocks: int
    """Those of its insertions that have been scanned, for that deadline."""


class Memory(Struct):
    stride: int
    days: Annotated[Sequence[KnownDay], SLOTS]
    insertions: Annotated[NDArray[np.int32], SLOTS * PLACE_SLOTS]
    """Each slot's table, in the next `stride` numbers."""


memory_at = Follower(Memory)


def give_memory(data: Data, plan: Plan) -> None:
    """An empty one, for as long as the rides and the scan's weights stay as they are."""
    memory = new(Memory)
    memory.stride = LANES * data.all_blocks.bit_length()
    tie(plan.memory, memory)


@inline
def key_of(plan: Plan, day: int) -> int:
    route, key = plan.routes[day], int(SALTS[-1 - day])
    for position in range(route.count + 2):
        key ^= int(SALTS[route.stops[position]]) * (2 * position + 1)
    return key

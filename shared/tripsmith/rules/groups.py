"""How many of a group's places are visited, against how many may and must be."""

from tripsmith.kernels.lanes import lowest_bit
from tripsmith.kernels.marks import inline
from tripsmith.rules.data import Data
from tripsmith.rules.plan import Totals


@inline
def count_in_groups(data: Data, totals: Totals, place: int) -> None:
    groups = int(data.groups[place])
    while groups:
        totals.group_counts[lowest_bit(groups)] += 1
        groups &= groups - 1


@inline
def judge_groups(data: Data, totals: Totals, groups: int) -> tuple[int, int, int, int]:
    """Those of `groups` that are over, full and short, as bits, and the visits that they lack."""
    over = full = short = lacking = 0
    while groups:
        group = lowest_bit(groups)
        groups &= groups - 1
        count, least = int(totals.group_counts[group]), int(data.group_least[group])
        over |= int(count > data.group_most[group]) << group
        full |= int(count >= data.group_most[group]) << group
        short |= int(count < least) << group
        lacking += max(0, least - count)
    return over, full, short, lacking

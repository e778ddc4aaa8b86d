"""Column pricing: the pool's best days, each with one place swapped, added or dropped."""

from tripsmith.kernels.marks import inline, kernel
from tripsmith.model.problem import NEVER
from tripsmith.rules.data import Data
from tripsmith.rules.insertion import fit_in
from tripsmith.rules.plan import LEFT_OUT, Plan, clear, insert, position_of, remove
from tripsmith.rules.scan import NO_INSERTION, position_in, refresh
from tripsmith.search.completion import Workspace, relocate
from tripsmith.search.plus.duals import Duals
from tripsmith.search.plus.pool import COLUMNS, RoutePool, collect

NEAR = 0.1
"""A variant this near to the top surplus is always kept."""


@inline
def _add_each(
    data: Data,
    pool: RoutePool,
    duals: Duals,
    plan: Plan,
    workspace: Workspace,
    day: int,
    least: float,
) -> None:
    """Collect the day as it is, and with each place that fits and has a surplus above `least`."""
    refresh(data, plan, workspace.slack, day, data.all_blocks)
    if least < 0:
        collect(data, pool, plan, day)
    workspace.slack.work += 2 * data.place_count
    for place in range(data.place_count):
        insertion = plan.routes[day].insertions.table[place]
        is_new = insertion != NO_INSERTION and plan.day_of[place] == LEFT_OUT
        if is_new and duals.gain[place] - duals.dual[place] > least:
            if fit_in(data, plan, day, place, position_in(insertion), NEVER):
                collect(data, pool, plan, day)
                remove(plan, day, position_of(plan, place))
            workspace.slack.work += 120


@kernel
def price_columns(
    data: Data, pool: RoutePool, duals: Duals, plan: Plan, workspace: Workspace, work: int
) -> None:
    """The columns must be in order of surplus. Variants behind the last of them are not kept."""
    last, stop = pool.count - 1, workspace.slack.work + work
    for number in range(last + 1):
        column = pool.columns[number]
        if workspace.slack.work > stop or pool.count == COLUMNS:
            break
        if column.is_priced:
            continue
        day, least = int(column.day_type), min(duals.surplus[last], -NEAR) - duals.surplus[number]
        clear(data, plan)
        for position in range(column.count):
            insert(plan, day, position + 1, column.stops[position])
        relocate(data, plan, workspace, day)
        _add_each(data, pool, duals, plan, workspace, day, least)
        for position in range(1, plan.routes[day].count + 1):
            place = remove(plan, day, position)
            lost = duals.gain[place] - duals.dual[place]
            _add_each(data, pool, duals, plan, workspace, day, least + lost)
            insert(plan, day, position, place)
        column.is_priced = True

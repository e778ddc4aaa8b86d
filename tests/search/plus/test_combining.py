from itertools import chain, combinations, islice, product

from tests.support.searches import named, random_routes, random_searches, search_of
from tests.support.trips import even_trip
from tripsmith.kernels.structs import new
from tripsmith.rules.plan import routes_of
from tripsmith.rules.trip import plan_from
from tripsmith.search.completion import Workspace
from tripsmith.search.plus import combining
from tripsmith.search.plus.budget import WorkBudget
from tripsmith.search.plus.combining import Combiner
from tripsmith.search.plus.phases import Phase
from tripsmith.search.plus.pool import COLUMNS, RoutePool, collect, is_worth_combining


def combiner_with(search, plans):
    """The combiner, its pool with every day of these plans, and its pace."""
    pool, workspace = new(RoutePool), new(Workspace)
    combiner = Combiner(search, pool, workspace, score_share=1e-3)
    for routes in plans:
        plan = plan_from(search.data, routes)
        for day in range(search.data.day_count):
            collect(search.data, pool, plan, day)
    return combiner, pool, WorkBudget(search, workspace.slack)


def stops_of(pool):
    return [
        column.stops[: column.count].tolist()
        for column in map(pool.columns.__getitem__, range(pool.count))
    ]


def test_equal_days_share_one_column_for_a_set_of_places_which_keeps_its_quickest_order():
    places = [f"p{n}" for n in range(100)]
    search = search_of(even_trip(places, days=2, legs={("p90", "p1"): 60}))
    _, pool, _ = combiner_with(search, [[[1, 90], [2]], [[2], [90, 1]], [[1, 90], [27, 1]]])
    assert stops_of(pool) == [[90, 1], [2], [27, 1]]


def test_packing_finds_as_much_priority_as_trying_every_choice_of_columns():
    gained = 0
    for search, rules, dice in random_searches(60, places=(8, 14), days=(2, 3), demands=False):
        if rules.budget < float("inf"):
            continue
        search = search_of(rules.said | {"coverage": "selective"})
        plans = [plan_from(search.data, random_routes(rules, dice)) for _ in range(12)]
        plans = [routes_of(search.data, plan) for plan in [*plans, search.new_plan()]]
        day_types = search.day_types()
        choices = [
            {
                tuple(plan[other])
                for plan in plans
                for other, its in enumerate(day_types)
                if its == own
            }
            for own in day_types
        ]
        visits = (sum(days, ()) for days in product(*choices))
        priority = search.problem.priority
        most = max(priority[list(each)].sum() for each in visits if len(set(each)) == len(each))
        combiner, _, _ = combiner_with(search, plans)
        combiner._rank(combining.FINE)
        routes = combiner._pack() or plans[-1]
        assert rules.is_valid([named(rules, route) for route in routes])
        assert priority[[*chain(*routes)]].sum() == most
        gained += most > max(priority[[*chain(*plan)]].sum() for plan in plans)
    assert gained > 15


def test_pricing_finds_the_days_that_fill_a_trip_exactly():
    minutes = [350, 250, 120, 330, 230, 160, 310, 270, 140]
    places = [{"id": f"p{n}", "visit_minutes": each} for n, each in enumerate(minutes)]
    search = search_of(even_trip(places, 0, days=3, coverage="most"))
    combiner, _, budget = combiner_with(search, [[[0, 3], [6, 7, 2], [1, 4, 5]]])
    budget.work = 1e9
    combiner.combine(budget, 0.02)
    assert search.has_all()


def test_a_full_pool_takes_no_more_until_room_is_made():
    search = search_of(even_trip([f"p{n}" for n in range(60)], days=2))
    combiner, pool, _ = combiner_with(search, [])
    plan = plan_from(search.data, [[0, 1, 2]])
    stops = plan.routes[0].stops
    for triple in islice(combinations(range(60), 3), COLUMNS + 10):
        stops[1:4] = triple
        collect(search.data, pool, plan, 0)
    assert pool.count == COLUMNS
    combiner.make_room()
    assert len({frozenset(stops) for stops in stops_of(pool)}) == pool.count == COLUMNS // 4


def test_combined_plans_keep_every_rule():
    """The packing is judged as it comes, before `plan_from` could repair it."""
    packed = 0
    for search, rules, dice in random_searches(40, places=(24, 70), days=(2, 5), demands=False):
        if search.data.has_trip_rules:
            continue
        combiner, _, _ = combiner_with(search, [random_routes(rules, dice) for _ in range(30)])
        combiner._rank(combining.FINE)
        if routes := combiner._pack():
            assert rules.is_valid([named(rules, route) for route in routes])
            packed += 1
    assert packed > 15


def test_days_are_not_combined_under_a_budget_that_could_bind():
    places = [{"id": f"p{n}", "cost": 1} for n in range(30)]
    within, over = (search_of(even_trip(places, days=3, budget=each)).data for each in (30, 29))
    phase = Phase(1, 1, combining=0.5)
    assert is_worth_combining(within, phase, 1e9) and not is_worth_combining(over, phase, 1e9)

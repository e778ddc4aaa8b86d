"""Fills a plan again, most appealing place first."""

from tripsmith.search.compiling import inline, kernel
from tripsmith.search.dice import Dice, below, uniform
from tripsmith.search.lanes import (
    LANES,
    as_floats,
    bits,
    highest,
    load,
    lower,
    lowest_bit,
    spread,
    store,
    where,
)
from tripsmith.search.offers import NO_OFFER, POSITION_BITS, position_of, refresh
from tripsmith.search.plan import Plan, insert
from tripsmith.search.plus.storm import LUCK_DRAWS, Storm
from tripsmith.search.scoring import tally
from tripsmith.search.trip import Trip

UNWANTED = -1e30
LEAD_APPEAL = 1e3
"""Above any place but a must-visit."""


@inline
def _appraise(trip: Trip, storm: Storm, plan: Plan, dice: Dice) -> None:
    """Draw each place's appeal for this round, and the most time that it is worth."""
    aim, totals = storm.aim, plan.totals
    per_rating = aim.picky / aim.place_value / (totals.count + 1)
    mean_rating_gain = totals.rating_gain / max(totals.count, 1)
    noise, frugality = aim.noise * uniform(dice), 2 * uniform(dice) / storm.place_cost
    seconds_per_place = aim.place_value / (trip.loss_per_second + storm.second_price)
    draw = below(dice, LUCK_DRAWS)
    for first in range(0, trip.place_count, LANES):
        gain = load(storm.gain, first)
        gain = gain + (load(storm.rating_gain, first) - mean_rating_gain) * per_rating
        luck = load(storm.luck, draw + first) * noise
        store(storm.appeal, first, gain + luck - load(storm.cost, first) * frugality)
        worth = (gain + luck * aim.whim) * seconds_per_place
        store(storm.worth_seconds, first, worth if aim.choosy else spread(-UNWANTED))


@inline
def _choose(trip: Trip, storm: Storm, plan: Plan, haste: float, money: float) -> tuple[int, int]:
    """The most appealing place left out and the day with its cheapest offer, or -1 for both."""
    blocks = 0
    for day in range(trip.day_count):
        blocks |= plan.routes[day].offers.wanted
    best, chosen = UNWANTED, -1
    while blocks:
        first = lowest_bit(blocks) * LANES
        blocks &= blocks - 1
        cheapest = spread(NO_OFFER)
        for day in range(trip.day_count):
            cheapest = lower(cheapest, load(plan.routes[day].offers.table, first))
        price = as_floats(cheapest >> POSITION_BITS)
        wanted = (cheapest < NO_OFFER) & (load(plan.day_of, first) < 0)
        wanted = wanted & (price < load(storm.worth_seconds, first))
        wanted = wanted & (load(storm.cost, first) <= money)
        keys = where(wanted, load(storm.appeal, first) - price * haste, UNWANTED * 2)
        top = highest(keys)
        place = first + lowest_bit(bits(top <= keys))
        best, chosen = (float(top), place) if top > best else (best, chosen)
        storm.bench.survey.work += 8 + trip.day_count
    offer, day = NO_OFFER, -1
    for other in range(trip.day_count if chosen >= 0 else 0):
        each = int(plan.routes[other].offers.table[chosen])
        offer, day = (each, other) if each < offer else (offer, day)
    return chosen, day


@kernel
def rebuild(trip: Trip, storm: Storm, plan: Plan, dice: Dice, centre: int) -> None:
    """A changed day's offers are kept up only in the blocks where they are still wanted."""
    survey = storm.bench.survey
    for day in range(trip.day_count):
        if plan.routes[day].changed:
            refresh(trip, plan, survey, day, trip.all_blocks)
        else:
            plan.routes[day].offers.wanted = trip.all_blocks
    tally(trip, plan)
    _appraise(trip, storm, plan, dice)
    if uniform(dice) < storm.aim.lead_chance:
        storm.appeal[centre] += LEAD_APPEAL
    haste = (storm.aim.least_haste + 2 * uniform(dice)) / storm.aim.stop_seconds
    spent = plan.totals.cost
    while True:
        # Lanes are too coarse for a budget, so they pass a little more and the sum is checked here.
        money = (trip.spending_limit - spent) * (1 + 1e-6)
        place, day = _choose(trip, storm, plan, haste, money)
        if place < 0:
            break
        if spent + trip.cost[place] > trip.spending_limit:
            storm.worth_seconds[place] = UNWANTED
            continue
        offers = plan.routes[day].offers
        blocks = offers.wanted if plan.routes[day].changed else trip.all_blocks
        insert(plan, day, position_of(offers.table[place]), place)
        spent += trip.cost[place]
        refresh(trip, plan, survey, day, blocks)
    tally(trip, plan)

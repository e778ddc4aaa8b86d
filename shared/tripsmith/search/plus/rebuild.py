"""Fills a plan again."""

import numpy as np

from tripsmith.search.compiling import inline, kernel
from tripsmith.search.dice import Dice, uniform
from tripsmith.search.offers import NO_OFFER, position_of, price_of, refresh
from tripsmith.search.plan import LEFT_OUT, Plan, insert
from tripsmith.search.plus.storm import SHORTFALL_PRICE, Storm
from tripsmith.search.scoring import gain_of, tally
from tripsmith.search.trip import Trip


@inline
def _find_cheapest(trip: Trip, storm: Storm, plan: Plan) -> None:
    for place in range(np.uint64(trip.lane_count)):
        storm.cheapest[place] = NO_OFFER
    for day in range(trip.day_count):
        offers = plan.routes[day].offers
        for place in range(np.uint64(trip.lane_count)):
            storm.cheapest[place] = min(storm.cheapest[place], offers[place])


@kernel
def rebuild(trip: Trip, storm: Storm, plan: Plan, dice: Dice, centre: int) -> None:
    for day in range(trip.day_count):
        if plan.routes[day].changed:
            refresh(trip, plan, storm.gap, day, trip.days[day].deadline)
    tally(trip, plan)
    _find_cheapest(trip, storm, plan)
    count = 0
    for place in range(trip.place_count):
        storm.candidates[count] = place
        count += (plan.day_of[place] == LEFT_OUT) & (storm.cheapest[place] != NO_OFFER)
    noise = storm.place_value * storm.k[6] * uniform(dice)
    thrift = storm.place_value / storm.place_seconds * (storm.k[7] + storm.k[8] * uniform(dice))
    loss = storm.fitness_weight * trip.loss_per_second + storm.second_price + storm.busy_price
    lead = centre if uniform(dice) < storm.k[9] else -1
    for index in range(count):
        place = storm.candidates[index]
        gain = storm.fitness_weight * gain_of(trip, plan.totals, place)
        gain += storm.priority_weight * trip.priority[place]
        gain += SHORTFALL_PRICE * (trip.must_visit[place] + 0.5 * (place == lead))
        luck = noise * (uniform(dice) - 0.5)
        storm.appeal[place] = gain + luck
        storm.worth[place] = (gain + luck * storm.k[10]) / loss if storm.choosy else NO_OFFER
    spent = plan.totals.cost
    while True:
        best, chosen, kept = -np.inf, -1, 0
        for index in range(count):
            place = storm.candidates[index]
            offer = storm.cheapest[place]
            if offer == NO_OFFER or plan.day_of[place] != LEFT_OUT:
                continue
            if spent + trip.cost[place] > trip.spending_limit:
                continue
            storm.candidates[kept] = place
            kept += 1
            key = storm.appeal[place] - thrift * price_of(offer)
            if key > best and price_of(offer) < storm.worth[place]:
                best, chosen = key, place
        if chosen < 0:
            break
        count = kept
        offer, day = NO_OFFER, 0
        for other in range(trip.day_count):
            each = plan.routes[other].offers[chosen]
            if each < offer and (offer == NO_OFFER or uniform(dice) > storm.k[11]):
                offer, day = each, other
        insert(plan, day, position_of(offer), chosen)
        spent += trip.cost[chosen]
        refresh(trip, plan, storm.gap, day, trip.days[day].deadline)
        _find_cheapest(trip, storm, plan)
    tally(trip, plan)

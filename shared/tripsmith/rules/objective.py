"""What a plan scores, what a change is worth, and which of two plans is better."""

import numpy as np
from numpy.typing import NDArray

from tripsmith.kernels.marks import inline
from tripsmith.model.problem import Problem
from tripsmith.model.worth import MINUTES_FOR_BEING_THERE, OWN_FACTOR
from tripsmith.rules.data import Data, Objective
from tripsmith.rules.effort import REPETITION, TRAVEL_WEIGHT
from tripsmith.rules.fitness import Fitness
from tripsmith.rules.plan import Rank, Totals

TIE = 1e-12
"""Sums of the same numbers in another order differ by less than this."""
LEAST_LOSS_PER_SECOND = 1e-15
"""Too small to outweigh any score, but it makes the shorter of two equal days win."""

HOTEL_CHANGE_SECONDS = 45 * 60
NO_STOP_SECONDS = 3 * 86_400
"""With a pace, the best of poor suggestions is better than no plan."""
MOST_KEPT_WEIGHT = 20

_FLAGS = {
    "pace": ("prize_comes_first", "adds_late"),
    "most": ("prize_comes_first", "needs_complete", "adds_late"),
    "balanced": ("all_come_first", "needs_complete"),
    "selective": ("adds_late",),
}


def objective_name(problem: Problem) -> str:
    return "pace" if problem.pace else problem.coverage


def set_objective(objective: Objective, problem: Problem) -> None:
    for flag in _FLAGS[objective_name(problem)]:
        setattr(objective, flag, True)
    (_set_worth_and_effort if problem.pace else _set_priority_and_fitness)(objective, problem)


def kept_weights(problem: Problem) -> NDArray[np.int64]:
    """How many moves to another day are as bad as dropping each stop that is to keep its day.

    If all counted alike, the longest would always go, and that is often the most famous.
    """
    prizes, is_kept = problem.worth if problem.pace else problem.priority, problem.kept_day >= 0
    typical = float(np.median(prizes[is_kept])) if is_kept.any() else 0.0
    weights = np.minimum(prizes, MOST_KEPT_WEIGHT * typical) / (typical or 1)
    return np.where(is_kept, np.maximum(weights + 0.5, 1).astype(np.int64), 0)


def _set_worth_and_effort(objective: Objective, problem: Problem) -> None:
    """The score is worth less effort, scaled so that no two differ by much more than 1."""
    count, is_suggested = problem.place_count, problem.is_suggested & ~problem.must_visit
    whole = 60 * problem.worth.sum() + 3 * sum(day.end - day.start + 1 for day in problem.days)
    objective.prize[:count] = 60 * problem.worth / whole
    objective.gain_per_prize, objective.loss_per_effort = 1, 1 / whole
    objective.is_suggested[:count] = is_suggested
    objective.has_suggestions = bool(is_suggested.any())
    objective.is_favoured[:count] = ~is_suggested & (problem.is_added | is_suggested.any())
    objective.kind[:count] = np.unique(["", *problem.kinds], return_inverse=True)[1][1:]
    seconds = problem.visit_seconds + 60 * MINUTES_FOR_BEING_THERE
    room = sum(day.max_busy_seconds for day in problem.days if not day.is_over)
    is_ahead = np.array([rules.on_days != () for rules in problem.visit_rules])
    objective.is_crowded = bool(seconds[is_ahead & (problem.busy_seconds > 0)].sum() > room)
    # Whoever lists ten temples is not to cross the town for the sake of variety.
    objective.repetition[:count] = REPETITION * seconds / np.where(is_suggested, 1, OWN_FACTOR)


def _set_priority_and_fitness(objective: Objective, problem: Problem) -> None:
    fitness, count = Fitness(problem), problem.place_count
    least, slopes = fitness.least, fitness.slopes()
    objective.prize[:count] = problem.priority / problem.priority.sum()
    objective.rating_gain[:count] = (problem.rating - least.mean_rating) * slopes.mean_rating
    objective.base = fitness.of(least) - slopes.cost * least.cost
    objective.gain_per_prize = slopes.priority * fitness.most.priority
    objective.loss_per_cost = -slopes.cost
    objective.loss_per_second = -slopes.seconds
    objective.loss_per_late_second = -slopes.late_seconds


@inline
def time_loss(objective: Objective, seconds: int, late_seconds: int) -> float:
    """The score that time costs. Where length has no weight, the quicker order still wins."""
    length_loss = max(objective.loss_per_second, LEAST_LOSS_PER_SECOND) * seconds
    return length_loss + objective.loss_per_late_second * late_seconds


@inline
def loss_of(objective: Objective, totals: Totals) -> float:
    """All of the score that depends on the order of the visits."""
    effort_loss = objective.loss_per_effort * totals.effort_seconds
    return effort_loss or time_loss(objective, totals.seconds, totals.late_seconds)


@inline
def first_prize(objective: Objective, totals: Totals) -> float:
    """The prizes that may come before the score."""
    return totals.favoured if objective.loss_per_effort else totals.prize


@inline
def score_of(objective: Objective, totals: Totals) -> float:
    effort_loss = objective.loss_per_effort * totals.effort_seconds
    if totals.count == 0:
        return -effort_loss - objective.loss_per_effort * NO_STOP_SECONDS
    return (
        objective.base
        + totals.rating_gain / totals.count
        + objective.gain_per_prize * totals.prize
        - objective.loss_per_cost * totals.cost
        - objective.loss_per_second * totals.seconds
        - objective.loss_per_late_second * totals.late_seconds
        - effort_loss
    )


@inline
def gain_of(data: Data, totals: Totals, place: int) -> float:
    """The score that visiting `place` adds, before the time that it takes."""
    objective, mean_rating_gain = data.objective, totals.rating_gain / max(totals.count, 1)
    return float(
        objective.gain_per_prize * objective.prize[place]
        - objective.loss_per_cost * data.cost[place]
        + (objective.rating_gain[place] - mean_rating_gain) / (totals.count + 1)
    )


@inline
def has_all(data: Data, totals: Totals) -> bool:
    """Whether every place that fits some day alone is visited."""
    return totals.visitable == data.visitable_count


@inline
def evaluate(data: Data, totals: Totals, hotel_changes: int, rank: Rank) -> None:
    """Fill in the objective's part of a rank."""
    objective = data.objective
    counts = objective.prize_comes_first or (objective.all_come_first and has_all(data, totals))
    rank.coverage = first_prize(objective, totals) if counts else 0.0
    rank.excess, rank.moved = totals.excess, data.kept_weight - data.kept_suggestions - totals.kept
    rank.moved_suggestions = data.kept_suggestions - totals.kept_suggestions
    moving_seconds = HOTEL_CHANGE_SECONDS * hotel_changes
    moving_loss = objective.loss_per_effort * TRAVEL_WEIGHT * moving_seconds
    rank.score = score_of(objective, totals) - moving_loss
    rank.seconds = totals.seconds + moving_seconds


@inline
def is_better(rank: Rank, other: Rank) -> bool:
    if rank.is_valid != other.is_valid:
        return rank.is_valid
    if rank.missing != other.missing:
        return rank.missing < other.missing
    if rank.excess != other.excess:
        return rank.excess < other.excess
    if rank.moved != other.moved:
        return rank.moved < other.moved
    if abs(rank.coverage - other.coverage) > TIE:
        return rank.coverage > other.coverage
    if rank.moved_suggestions != other.moved_suggestions:
        return rank.moved_suggestions < other.moved_suggestions
    if abs(rank.score - other.score) > TIE:
        return rank.score > other.score
    return rank.seconds < other.seconds


@inline
def merit_of(rank: Rank) -> float:
    """The order of `is_better` as one number, for the paper's methods and the rules they take."""
    return rank.score - 1e3 * rank.missing + 1e2 * rank.coverage - 1e-11 * rank.seconds

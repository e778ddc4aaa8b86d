"""What a plan scores, what a change is worth, and which of two plans is better."""

from tripsmith.kernels.marks import inline
from tripsmith.model.problem import Problem
from tripsmith.rules.data import Data, Objective
from tripsmith.rules.fitness import Fitness
from tripsmith.rules.plan import Rank, Totals

TIE = 1e-12
"""Sums of the same numbers in another order differ by less than this."""
LEAST_LOSS_PER_SECOND = 1e-15
"""Too small to outweigh any score, but it makes the shorter of two equal days win."""

_COVERAGES = {
    "most": ("prize_comes_first", "needs_complete", "adds_late"),
    "balanced": ("all_come_first", "needs_complete"),
    "selective": ("adds_late",),
}


def set_objective(objective: Objective, problem: Problem) -> None:
    """The prize is priority and the score is fitness. The coverage says which comes first."""
    for flag in _COVERAGES[problem.coverage]:
        setattr(objective, flag, True)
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
    return time_loss(objective, totals.seconds, totals.late_seconds)


@inline
def score_of(objective: Objective, totals: Totals) -> float:
    if totals.count == 0:
        return 0.0
    return (
        objective.base
        + totals.rating_gain / totals.count
        + objective.gain_per_prize * totals.prize
        - objective.loss_per_cost * totals.cost
        - objective.loss_per_second * totals.seconds
        - objective.loss_per_late_second * totals.late_seconds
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
def evaluate(data: Data, totals: Totals, rank: Rank) -> None:
    """Fill in the objective's part of a rank."""
    objective = data.objective
    counts = objective.prize_comes_first or (objective.all_come_first and has_all(data, totals))
    rank.coverage = totals.prize if counts else 0.0
    rank.score, rank.seconds = score_of(objective, totals), totals.seconds


@inline
def is_better(rank: Rank, other: Rank) -> bool:
    if rank.is_valid != other.is_valid:
        return rank.is_valid
    if rank.missing != other.missing:
        return rank.missing < other.missing
    if abs(rank.coverage - other.coverage) > TIE:
        return rank.coverage > other.coverage
    if abs(rank.score - other.score) > TIE:
        return rank.score > other.score
    return rank.seconds < other.seconds


@inline
def merit_of(rank: Rank) -> float:
    """The order of `is_better` folded into one number, for the paper's methods."""
    return rank.score - 1e3 * rank.missing + 1e2 * rank.coverage - 1e-11 * rank.seconds

"""What each phase maximises, and how boldly. docs/search.md says how the numbers were chosen.

Values are measured in typical places and times in typical stops, so one set of numbers serves
trips of any size and currency.
"""

from dataclasses import dataclass, replace
from statistics import median

import numpy as np

from tripsmith.kernels.structs import Struct
from tripsmith.model.problem import NEVER, Problem
from tripsmith.rules.data import Data

NEAREST = 5
"""A typical ride is one to any of this many nearest places."""


@dataclass(frozen=True)
class Phase(Struct):
    place_value: float
    """What a typical place adds to a plan's value."""
    stop_seconds: float
    """A typical visit with the ride to it."""
    score_weight: float = 0.0
    prize_weight: float = 0.0
    time_weight: float = 0.0
    """The places' worth of value that a stop's worth of time costs, which favours tight plans."""
    time_weight_decay: float = 0.0
    """At 1 that falls with the temperature, and at 0 it stays."""
    spare_weight: float = 0.0
    """Spare time on the emptiest day counts this much more, since another place must fit in one."""
    is_selective: bool = False
    """Whether a place that fits is left out if it would lower the value."""
    needs_complete: bool = False
    """Whether only complete plans are accepted."""
    has_ants: bool = True
    """Without them every plan begins as the start, if there is one."""
    breadth: float = 0.0
    """There are more plans by this power of the places for each stop: more choices to try."""
    combining: float = 0.0
    """The share of the work that goes to combining days."""
    score_share: float = 0.1
    """How much fitness counts then, against priority."""

    hot: float = 0.5
    cold: float = 0.1
    """The first and last temperature, in places."""

    tail_chance: float = 0.25
    borrow_chance: float = 0.1
    shift_chance: float = 0.0
    swap_chance: float = 0.0
    hotel_chance: float = 0.3
    """At 0 every plan has the hotels of the best."""
    most_days: int = 3
    longest_string: int = 10

    quality_weight: float = 0.0
    """How much cost and rating count in an insertion score, from 0 to their share of fitness."""
    noise: float = 2.0
    """The most that noise changes a place's insertion score, in places."""
    selection_noise: float = 0.0
    """The share of that noise which also counts in leaving a place out."""
    insertion_time_weight: float = -0.1
    """What a stop's time takes from an insertion score: between this and two places more."""
    lead_chance: float = 0.2
    """That the place at the centre of the ruin goes in first."""
    delay_weight: int = 4
    balance_weight: float = 0.0
    """These two are the weights of `Slack`."""


def typical_prize(data: Data) -> float:
    prizes = data.objective.prize[: data.place_count]
    return float(median(prizes[prizes > 0].tolist() or [1]))


def unevenness(data: Data) -> float:
    """0 if most prizes are equal, rising to 1 as they typically differ by 40%."""
    differences = np.abs(data.objective.prize[: data.place_count] / typical_prize(data) - 1)
    return min(1.0, float(np.minimum(differences, 1).mean()) / 0.4)


class Phases:
    def __init__(self, problem: Problem, data: Data) -> None:
        self._problem, self._data = problem, data
        self._priority = typical_prize(data)
        self._ride_seconds = _typical_ride_seconds(problem)
        self._stop_seconds = float(problem.visit_seconds.mean()) + self._ride_seconds

    def most(self) -> Phase:
        """The most priority. Among equal places that is a matter of saving time, in small steps."""
        uneven = unevenness(self._data)

        def between(if_even: float, if_uneven: float) -> float:
            return if_even + (if_uneven - if_even) * uneven

        ride = self._ride_seconds / self._stop_seconds
        return Phase(
            self._priority,
            self._stop_seconds,
            prize_weight=1,
            time_weight=between(0.4, 0.1),
            spare_weight=between(0.8, 0),
            combining=0.55,
            breadth=between(0, 1.5),
            hot=between(0.45 * ride, 0.7),
            cold=between(0.05 * ride, 0.12),
            tail_chance=between(0.2, 0.25),
            shift_chance=between(0, 0.1),
            most_days=round(between(3, 2)),
            longest_string=round(between(5, 6)),
            noise=1,
            insertion_time_weight=between(2, -0.25),
        )

    def fittest_of_most(self) -> Phase:
        """The best fitness without giving up priority."""
        return replace(
            self._fitness(),
            prize_weight=6 * self._data.objective.gain_per_prize,
            time_weight=0.4,
            combining=0.55,
            score_share=1,
            time_weight_decay=1,
            hot=0.1,
            cold=0.01,
            longest_string=6,
            quality_weight=1,
            insertion_time_weight=1,
        )

    def quickest(self) -> Phase:
        """The least time, for when every place fits and only their order is open."""
        data = self._data
        # Where length has no weight it is still the tie-break, after lateness.
        per_second = data.objective.loss_per_second or data.objective.loss_per_late_second / 20
        ride = self._ride_seconds / self._stop_seconds
        return Phase(
            per_second * self._stop_seconds,
            self._stop_seconds,
            score_weight=1,
            prize_weight=100,
            time_weight=1e-3 if data.objective.loss_per_second else 1,
            hot=0.8 * ride,
            cold=0.1 * ride,
            most_days=2,
            noise=4,
            insertion_time_weight=-1,
        )

    def best_score(self) -> Phase:
        """With a pace. Favoured places weigh so much more, and against kept suggestions all."""
        return Phase(
            self._priority,
            self._stop_seconds,
            score_weight=1,
            prize_weight=1e5 if self._data.kept_weight else 20,
            is_selective=True,
            has_ants=not self._data.kept_weight,
            combining=0.3,
            score_share=1,
            hot=0.2,
            cold=0.025,
            tail_chance=0.12,
            shift_chance=0.05,
            swap_chance=0.2,
            longest_string=5,
            noise=1.5,
            insertion_time_weight=-0.7,
            quality_weight=1,
            selection_noise=0.2,
            lead_chance=0.3,
            delay_weight=0,
            balance_weight=1,
        )

    def least_effort(self) -> Phase:
        """The same in finer steps, of rides and not of places."""
        ride_loss = self._data.objective.loss_per_effort * self._ride_seconds / self._priority
        return replace(
            self.best_score(),
            prize_weight=1e5,
            has_ants=False,
            combining=0,
            hot=ride_loss,
            cold=0.05 * ride_loss,
            most_days=2,
        )

    def fittest(self) -> Phase:
        """The best fitness, among complete plans if the coverage is `balanced`."""
        return replace(
            self._fitness(),
            time_weight=0.02,
            time_weight_decay=1,
            is_selective=True,
            needs_complete=self._data.objective.all_come_first,
            hot=0.25,
            cold=0.015,
            most_days=2,
            longest_string=6,
            quality_weight=1,
            selection_noise=0.3,
            lead_chance=0.3,
            delay_weight=13,
        )

    def _fitness(self) -> Phase:
        place_value = self._data.objective.gain_per_prize * self._priority
        return Phase(place_value, self._stop_seconds, score_weight=1)


def _typical_ride_seconds(problem: Problem) -> float:
    """At least a fiftieth of a visit: where rides are negligible, waits still have to be cut."""
    rides = problem.travel_seconds[: problem.place_count]
    count = min(NEAREST, rides.shape[1] - 1)
    nearest = np.partition(rides, count, axis=1)[:, : count + 1]
    possible = nearest[(nearest > 0) & (nearest < NEVER)]
    mean = float(np.minimum(possible, 10 * np.median(possible)).mean()) if len(possible) else 0.0
    return max(mean, float(problem.visit_seconds.mean()) / 50, 1.0)

"""Ant Colony System: Algorithm 1."""

from collections.abc import Callable

from tripsmith.search.bundles import new
from tripsmith.search.paper.colony import Colony, deposit, heuristic, release_ants
from tripsmith.search.paper.solution import INVALID, Solution, keep_if_better
from tripsmith.search.paper.trial import Trial, blank
from tripsmith.search.session import Search


class Ants:
    def __init__(self, trial: Trial) -> None:
        self._trial = trial
        settings, appeal = trial.settings, heuristic(trial.search.problem)
        nodes, places = appeal.shape
        self.colony = colony = new(Colony)
        colony.alpha_t, colony.q0, colony.rho = settings["alpha_t"], settings["q0"], settings["rho"]
        colony.appeal[:nodes, :places] = appeal ** settings["beta"]
        self.pheromone = colony.pheromone[:nodes, :nodes]
        self.pheromone[:] = settings["tau0"]
        colony.ant.merit = INVALID
        keep_if_better(trial.trip, trial.solution_of([[]] * trial.day_count), colony.ant)

    def best_of_a_generation(self) -> Solution:
        """Local updates guide the later ants of this generation only."""
        best, before = blank(), self.pheromone.copy()
        self.colony.ants_left = int(self._trial.settings["num_ant"])
        self._trial.complete(release_ants, self.colony, best)
        self.pheromone[:] = before
        return best

    def update_globally(self, best: Solution) -> None:
        """Eq. 15 and 16."""
        alpha = self._trial.settings["alpha"]
        self.pheromone *= 1 - alpha
        deposit(self._trial.trip, self._trial.desk, self.colony, best, 1.0, alpha)


def forage(trial: Trial, improve: Callable[[Solution], None] | None = None) -> None:
    """The outer loop. `improve` may change each generation's best before it lays its trail."""
    ants, given = Ants(trial), trial.given_start()
    if given is not None:
        ants.update_globally(given)
    for _ in trial.iterations(trial.settings["max_iter_acs"], trial.settings["max_idem_acs"]):
        best = ants.best_of_a_generation()
        if improve:
            improve(best)
        ants.update_globally(best)
    trial.hand_in()


def run(search: Search) -> None:
    forage(Trial(search))

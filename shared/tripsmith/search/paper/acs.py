"""Ant Colony System: Algorithm 1."""

from collections.abc import Callable

from tripsmith.kernels.structs import new
from tripsmith.search.paper.colony import Colony, deposit, heuristic, release_ants
from tripsmith.search.paper.method_run import MethodRun, blank
from tripsmith.search.paper.solution import Solution, copy
from tripsmith.search.session import Search


class Ants:
    def __init__(self, method: MethodRun) -> None:
        self._method = method
        settings, values = method.settings, heuristic(method.search.problem)
        nodes, places = values.shape
        self.colony = colony = new(Colony)
        colony.alpha_t, colony.q0, colony.rho = settings["alpha_t"], settings["q0"], settings["rho"]
        colony.heuristic_power[:nodes, :places] = values ** settings["beta"]
        self.pheromone = colony.pheromone[:nodes, :nodes]
        self.pheromone[:] = settings["tau0"]
        copy(method.data, method.solution_of([[]] * method.day_count), colony.ant)

    def best_of_a_generation(self) -> Solution:
        """Local updates guide the later ants of this generation only."""
        best, before = blank(), self.pheromone.copy()
        self.colony.ants_left = int(self._method.settings["num_ant"])
        self._method.run_sliced(release_ants, self.colony, best)
        self.pheromone[:] = before
        return best

    def update_globally(self, best: Solution) -> None:
        """Eq. 15 and 16."""
        alpha = self._method.settings["alpha"]
        self.pheromone *= 1 - alpha
        deposit(self._method.data, self._method.evaluator, self.colony, best, 1.0, alpha)


def forage(method: MethodRun, improve: Callable[[Solution], None] | None = None) -> None:
    """The outer loop. `improve` may change each generation's best before it lays its trail."""
    ants, given = Ants(method), method.given_start()
    if given is not None:
        ants.update_globally(given)
    for _ in method.iterations(method.settings["max_iter_acs"], method.settings["max_idem_acs"]):
        best = ants.best_of_a_generation()
        if improve:
            improve(best)
        ants.update_globally(best)
    method.submit_best()


def run(search: Search) -> None:
    forage(MethodRun(search))

"""The paper's hybrid of Ant Colony System and Brainstorm Optimization: Algorithm 3."""

from tripsmith.search.paper.acs import forage
from tripsmith.search.paper.bso import brainstorm, new_brainstorm
from tripsmith.search.paper.method_run import MethodRun
from tripsmith.search.paper.solution import Solution
from tripsmith.search.rng import uniform
from tripsmith.search.session import Search


def run(search: Search) -> None:
    method, settings = MethodRun(search), search.parameters
    state = new_brainstorm(method, until_local_optimum=False)

    def improve(best: Solution) -> None:
        if uniform(method.rng) >= settings["p0"]:
            for _ in method.until_settled(best, settings["max_iter_bso"], settings["max_idem_bso"]):
                method.run_sliced(brainstorm, state, best)

    forage(method, improve)

"""The paper's hybrid of Ant Colony System and Brainstorm Optimization: Algorithm 3."""

from tripsmith.search.dice import uniform
from tripsmith.search.paper.acs import forage
from tripsmith.search.paper.bso import brainstorm, new_storm
from tripsmith.search.paper.solution import Solution
from tripsmith.search.paper.trial import Trial
from tripsmith.search.session import Search


def run(search: Search) -> None:
    trial, settings = Trial(search), search.parameters
    storm = new_storm(trial, to_the_bottom=False)

    def improve(best: Solution) -> None:
        if uniform(trial.dice) >= settings["p0"]:
            for _ in trial.until_settled(best, settings["max_iter_bso"], settings["max_idem_bso"]):
                trial.complete(brainstorm, storm, best)

    forage(trial, improve)

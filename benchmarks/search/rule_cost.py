"""What the rules cost in time: 60 places of London without any, with each, and with all."""

import time
from statistics import fmean

import tripsmith
from benchmarks.figures import Figure, figure_table
from benchmarks.pace.trips import RULES, hotels_of, places_of, with_rules
from benchmarks.reference import Request
from benchmarks.report import markdown_table
from benchmarks.search.runs import Bench
from tests.support.checker import check
from tests.support.trips import LUNCH

NONE, ALL = "None", "All"


def sections(bench: Bench) -> dict[str, str]:
    plain = {
        "hotel": hotels_of("london")[0],
        "places": places_of("london"),
        "days": 5,
        "start_date": "2027-05-11",
        "pace": "moderate",
        "travel": {"mode": "car"},
        "breaks": [LUNCH | {"inside": False}],
    }
    choices = {NONE: [], **{f"`{rule}`": [rule] for rule in bench.chosen(RULES)}, ALL: list(RULES)}
    runs = [
        (name, with_rules(plain, "london", rules, seed) | {"solver": {"seed": seed}})
        for seed in range(bench.seeds)
        for name, rules in choices.items()
    ]
    measured = bench.map("The rules' cost", _cpu_seconds, [request for _, request in runs])
    seconds = {
        choice: fmean(
            each for (name, _), each in zip(runs, measured, strict=True) if name == choice
        )
        for choice in choices
    }
    rows = [[name, f"{s:.2f} s", f"{s / seconds[NONE]:.2f}"] for name, s in seconds.items()]
    target = Figure("All the rules over none", seconds[ALL] / seconds[NONE], "times", at_most=2)
    table = markdown_table(["Rules", "CPU time", "Over none"], rows)
    return {"rules": f"{table}\n\n{figure_table([target])}"}


def _cpu_seconds(request: Request) -> float:
    started = time.process_time()
    result = tripsmith.plan(request)
    seconds = time.process_time() - started
    check(request, result)
    return seconds

"""python -m benchmarks.evaluation: the dearest evaluations."""

import random
import sys
import time
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import click

import tripsmith
from benchmarks.figures import Figure, figure_table
from benchmarks.report import publish, update_pages, updates_docs
from tripsmith.limits import MAX_BREAKS, MAX_DAYS, MAX_HOTELS, MAX_PLACES

LUNCH = {"name": "Lunch", "minutes": 60, "from": "12:00", "to": "14:30"}
BREAKS = [
    {"name": f"Break {n}", "minutes": 5, "from": f"{10 + n}:00", "to": f"{12 + n}:00"}
    for n in range(MAX_BREAKS)
]
ENTRY_TIMES = [f"{hour:02}:{minute:02}" for hour in range(9, 19) for minute in (0, 30)]


def _somewhere(id_: str) -> dict[str, Any]:
    rng = random.Random(id_)
    return {"id": id_, "lat": rng.uniform(48.82, 48.88), "lon": rng.uniform(2.31, 2.39)}


def overfull_days(count: int, days: int, stops: int, **place: Any) -> dict[str, Any]:
    """Days that keep their hours and are far over their pace, so that much seems to fit them."""
    minutes = random.Random(0).choices([20, 30, 45, 60], k=count)
    return {
        "pace": "relaxed",
        "travel": {"mode": "car", "walk_under_minutes": 0},
        "hotel": _somewhere("hotel"),
        "places": [
            _somewhere(f"p{n}") | {"visit_minutes": minutes[n]} | place for n in range(count)
        ],
        "days": days,
        "start_date": "2027-05-10",
        "start_time": "05:00",
        "end_time": "04:00",
        "breaks": [LUNCH],
        "routes": [[f"p{(day * stops + n) % count}" for n in range(stops)] for day in range(days)],
    }


def measure() -> Iterator[Figure]:
    tripsmith.evaluate(overfull_days(5, 1, 2))
    yield _figure("300 places, 7 overfull days of 20", overfull_days(300, 7, 20), 0.5)
    hotels = [_somewhere(f"h{n}") for n in range(MAX_HOTELS)]
    at_the_limits = {
        "30 overfull days of 20": overfull_days(MAX_PLACES, 30, 20),
        "2,000 stops and 8 breaks": overfull_days(MAX_PLACES, MAX_DAYS, 33) | {"breaks": BREAKS},
        "one day of 900": overfull_days(MAX_PLACES, 1, 900) | {"breaks": BREAKS},
        "20 entry times each": overfull_days(MAX_PLACES, MAX_DAYS, 8, entry_times=ENTRY_TIMES),
        "all by daylight": overfull_days(MAX_PLACES, MAX_DAYS, 8, tags=["park"]),
        "100 hotels": overfull_days(MAX_PLACES, MAX_DAYS, 16)
        | {"hotel": None, "hotels": hotels, "max_hotel_changes": 20},
    }
    for name, request in at_the_limits.items():
        yield _figure(f"1,000 places, {name}", request, 2)


def _figure(name: str, request: dict[str, Any], target: float) -> Figure:
    started, is_refused = time.process_time(), True
    with suppress(tripsmith.RequestError):
        is_refused = not tripsmith.evaluate(request)["days"]
    return Figure(name + ", refused" * is_refused, time.process_time() - started, "s", target)


@click.command()
@updates_docs
def main(update_docs: bool) -> None:
    figures = list(measure())
    sections = {"evaluation": figure_table(figures)}
    publish("evaluation", sections)
    if update_docs:
        update_pages(sections)
    sys.exit(any(figure.is_missed for figure in figures))


if __name__ == "__main__":
    main()

"""Published orienteering instances as requests, each with its best known score."""

import math
from collections.abc import Callable
from typing import Literal

import numpy as np

from benchmarks.reference import Request, csv_rows, folder
from tripsmith.text import clock

Case = tuple[Request, int]

_ONLY_THE_SCORE = {
    "weekday": "sunday",
    "start_time": "00:00",
    "late_return": "forbid",
    "coverage": "most",
    "weights": {"rating": 0, "cost": 0, "duration": 0},
}
_STEPS_A_UNIT = {"toptw": 10, "cordeau": 100}
"""Each set rounds its distances down to so many steps."""
_OPTIMA_OVERRUN = 0.01
"""What the published optima with hotels allow each day over its limit."""
_LONGEST_DAY_SECONDS = 86_340


def team_cases(collection: Literal["toptw", "cordeau"]) -> dict[str, Case]:
    """Team orienteering with time windows, after Solomon or after Cordeau."""
    cases = {}
    requests: dict[str, Request] = {}
    for row in csv_rows(f"{collection}/best_known.csv"):
        name, days = row["instance"], int(row["days"])
        if name not in requests:
            requests[name] = _team(collection, name)
        cases[f"{name}-{days}"] = requests[name] | {"days": days}, int(row["score"])
    return cases


def hotel_cases() -> dict[str, Case]:
    """Orienteering with hotel selection."""
    rows = csv_rows("ophs/best_known.csv")
    return {row["instance"]: (_with_hotels(row["instance"]), int(row["score"])) for row in rows}


def timed_cases() -> dict[str, Case]:
    """Orienteering with time windows, and with times that depend on the departure."""
    rows = csv_rows("tdoptw/best_known.csv")
    return {row["instance"]: (_timed(row["instance"]), int(row["score"])) for row in rows}


def _timed(instance: str) -> Request:
    """Milliseconds are rounded up to seconds."""
    _, length, *lines = (folder() / f"tdoptw/{instance}.TXT").read_text().split()
    nodes = [[int(word) for word in line.split(";")] for line in lines]
    count, start = len(nodes), 6 * 3600
    words = (folder() / f"tdoptw/tt{count}.TXT").read_text().strip("; \n").split(";")
    seconds = -(-np.array(words, np.int64).reshape(count, count, -1) // 1000)
    tables = {clock(start + 900 * n): each.T.tolist() for n, each in enumerate(seconds.T)}

    def place(index: int) -> Request:
        _, score, _, *times = nodes[index]
        visit, opens, last_start = (math.ceil(each / 1000) for each in times)
        closes = math.ceil((last_start + visit) / 60)
        return {
            "id": str(index),
            "visit_minutes": visit / 60,
            "priority": score,
            "opening_hours": f"{_clock(opens / 60)}-{_clock(closes)}",
            "last_entry_minutes": closes - last_start / 60,
        }

    return _ONLY_THE_SCORE | {
        "start_time": clock(start),
        "end_time": clock(start + int(length) // 1000),
        "days": [{"from": "0", "to": str(count - 1)}],
        "places": [place(index) for index in range(1, count - 1) if nodes[index][1]],
        "travel": {"matrix": {"ids": list(map(str, range(count))), "seconds_by_time": tables}},
    }


def _team(collection: str, instance: str) -> Request:
    """One unit is a minute. A leg that is not a whole number of seconds is rounded up."""
    depot, *sites = nodes = _numbers(f"{collection}/{instance}.txt")[2:]
    steps = _STEPS_A_UNIT[collection]

    def seconds(distance: float) -> int:
        return -(-60 * math.floor(steps * distance + 1e-9) // steps)

    return _ONLY_THE_SCORE | {
        "hotel": {"id": "0"},
        "places": [
            {
                "id": str(index),
                "visit_minutes": site[3],
                "priority": site[4],
                "opening_hours": f"{_clock(site[-2])}-{_clock(site[-1] + site[3])}",
            }
            for index, site in enumerate(sites, start=1)
        ],
        "end_time": _clock(depot[-1]),
        "travel": _matrix([node[1:3] for node in nodes], seconds),
    }


def _with_hotels(instance: str) -> Request:
    """The longest day fills the clock, so that whole seconds lose little. Legs are rounded up and
    limits down: a plan that keeps this request keeps the instance's unrounded limits."""
    (_, extra_hotels, _), _, limits, *nodes = _numbers(f"ophs/{instance}.ophs")
    hotel_count = 2 + int(extra_hotels)
    scale = _LONGEST_DAY_SECONDS / (max(limits) + _OPTIMA_OVERRUN)
    days = [{"end_time": clock(math.floor((each + _OPTIMA_OVERRUN) * scale))} for each in limits]
    days[0]["from"], days[-1]["to"] = "0", "1"

    def seconds(distance: float) -> int | None:
        return math.ceil(distance * scale) if distance * scale <= _LONGEST_DAY_SECONDS else None

    return _ONLY_THE_SCORE | {
        "hotels": [str(index) for index in range(hotel_count)],
        "max_hotel_changes": len(days),
        "places": [
            {"id": str(index), "visit_minutes": 0, "priority": node[2]}
            for index, node in enumerate(nodes)
            if index >= hotel_count
        ],
        "days": days,
        "travel": _matrix([node[:2] for node in nodes], seconds),
    }


def _matrix(points: list[list[float]], seconds: Callable[[float], int | None]) -> Request:
    rows = [[seconds(math.dist(a, b)) for b in points] for a in points]
    return {"matrix": {"ids": [str(index) for index in range(len(points))], "seconds": rows}}


def _numbers(path: str) -> list[list[float]]:
    lines = (folder() / path).read_text().splitlines()
    return [[float(word) for word in line.split()] for line in lines if line.strip("- \t")]


def _clock(minutes: float) -> str:
    return "{:02}:{:02}".format(*divmod(int(minutes), 60))

"""Other people's instances, read from TRIPSMITH_REFERENCE_DATA as self-contained requests."""

import csv
import json
import math
import os
from functools import cache
from pathlib import Path
from typing import Any

Request = dict[str, Any]


def folder() -> Path:
    path = os.environ.get("TRIPSMITH_REFERENCE_DATA")
    if not path:
        raise SystemExit("Set TRIPSMITH_REFERENCE_DATA; docs/benchmarks.md says what it holds.")
    return Path(path)


@cache
def paper_cases() -> dict[str, dict[str, Any]]:
    """The paper's instances, each with `request` and its best known scores."""
    cases = {}
    for row in _rows(Path(__file__).with_name("paper_cases.csv")):
        weights = {name: float(row[name]) for name in ("rating", "cost", "duration")}
        cases[row["name"]] = {
            "request": yogyakarta(row["hotel"], row["places"].split())
            | {"days": int(row["days"]), "weights": weights},
            "best_fitness": {name: float(row[name]) for name in ("balanced", "most", "selective")},
            "most_visited": int(row["most_visited"]),
        }
    return cases


@cache
def published_plans() -> dict[str, list[dict[str, Any]]]:
    """The authors' own plans for each instance, where the folder has them."""
    path = folder() / "paper" / "cases.json"
    cases = json.loads(path.read_text()) if path.exists() else []
    return {case["name"]: case.get("published", []) for case in cases}


def yogyakarta(hotel: str, places: list[str]) -> Request:
    """A request, less its days, with Sunday's hours and the measured driving times."""
    rows, hours, seconds = _paper_tables()
    ids = [hotel, *places]
    return {
        "hotel": _location(rows[hotel]),
        "places": [
            _location(rows[place])
            | {
                "visit_minutes": int(rows[place]["durasi"]) / 60,
                "cost": int(rows[place]["tarif"]),
                "rating": float(rows[place]["rating"]),
                "opening_hours": hours[place],
            }
            for place in places
        ],
        "weekday": "sunday",
        "travel": {
            "matrix": {
                "ids": ids,
                "seconds": [[0 if a == b else seconds[a, b] for b in ids] for a in ids],
            }
        },
    }


def orienteering_cases() -> dict[str, tuple[Request, int]]:
    """Each team-orienteering request with its best known score."""
    return {
        f"{row['instance']}-{row['days']}": (
            _orienteering(row["instance"], int(row["days"])),
            int(row["score"]),
        )
        for row in _rows("toptw/best_known.csv")
    }


def _orienteering(instance: str, days: int) -> Request:
    """One unit of the instance is a minute; a distance is rounded down to a tenth of one."""
    lines = (folder() / "toptw" / f"{instance}.txt").read_text().splitlines()[2:]
    depot, *sites = nodes = [[float(x) for x in line.split()] for line in lines if line.strip()]
    return {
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
        "days": days,
        "weekday": "sunday",
        "start_time": "00:00",
        "end_time": _clock(depot[-1]),
        "late_return": "forbid",
        "coverage": "most",
        "weights": {"rating": 0, "cost": 0, "duration": 0},
        "travel": {
            "matrix": {
                "ids": [str(index) for index in range(len(nodes))],
                "seconds": [
                    [6 * math.floor(10 * math.dist(a[1:3], b[1:3]) + 1e-9) for b in nodes]
                    for a in nodes
                ],
            }
        },
    }


@cache
def _paper_tables() -> tuple[dict[str, dict[str, str]], dict[str, str], dict[tuple[str, str], int]]:
    places = {row["id"]: row for row in _rows("paper/places.csv")}
    hours = {
        row["id_tempat"]: f"{row['jam_buka']}-{row['jam_tutup']}".replace("00:00-00:00", "off")
        for row in _rows("paper/place_jadwal.csv")
    }
    legs = _rows("paper/place_timematrix.csv")
    return places, hours, {(row["id_a"], row["id_b"]): int(row["durasi"]) for row in legs}


def _location(row: dict[str, str]) -> dict[str, Any]:
    lat, lon = float(row["latitude"]), float(row["longitude"])
    return {"id": row["id"], "name": row["name"], "lat": lat, "lon": lon}


def _rows(name: str | Path) -> list[dict[str, str]]:
    with (folder() / name).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def _clock(minutes: float) -> str:
    return "{:02}:{:02}".format(*divmod(int(minutes), 60))

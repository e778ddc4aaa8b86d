"""The paper's instances, read from TRIPSMITH_REFERENCE_DATA as self-contained requests."""

import csv
import json
import os
from functools import cache
from pathlib import Path
from typing import Any

Request = dict[str, Any]


def folder() -> Path:
    path = os.environ.get("TRIPSMITH_REFERENCE_DATA")
    if not path:
        raise SystemExit("Set TRIPSMITH_REFERENCE_DATA; benchmarks/README.md says what it holds.")
    return Path(path)


@cache
def paper_cases() -> dict[str, dict[str, Any]]:
    """The paper's instances, each with `request` and its best known scores."""
    cases = {}
    for row in csv_rows(Path(__file__).with_name("paper_cases.csv")):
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
    from benchmarks.orienteering import team_cases

    return team_cases("toptw")


@cache
def _paper_tables() -> tuple[dict[str, dict[str, str]], dict[str, str], dict[tuple[str, str], int]]:
    places = {row["id"]: row for row in csv_rows("paper/places.csv")}
    hours = {
        row["id_tempat"]: f"{row['jam_buka']}-{row['jam_tutup']}".replace("00:00-00:00", "off")
        for row in csv_rows("paper/place_jadwal.csv")
    }
    legs = csv_rows("paper/place_timematrix.csv")
    return places, hours, {(row["id_a"], row["id_b"]): int(row["durasi"]) for row in legs}


def _location(row: dict[str, str]) -> dict[str, Any]:
    lat, lon = float(row["latitude"]), float(row["longitude"])
    return {"id": row["id"], "name": row["name"], "lat": lat, "lon": lon}


def csv_rows(name: str | Path) -> list[dict[str, str]]:
    with (folder() / name).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))

"""What a command loads decides how soon it starts. `benchmarks.interfaces` times it."""

import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.stack import environment

TRIP = Path(__file__).parents[2] / "examples" / "trip.json"
FOR_THE_SERVICE = {"celery", "flask", "redis"}
FOR_OTHER_FILES = {"gpxpy", "icalendar", "jinja2", "openpyxl", "osmium", "requests"}
FOR_PLANNING = {"marshmallow", "llvmlite", "numpy"}


def loaded_by(*arguments):
    command = [sys.executable, "-X", "importtime", "-m", "tripsmith_cli", *arguments]
    ended = subprocess.run(command, env=environment(), capture_output=True, text=True, check=True)
    return {line.rpartition("|")[2].strip() for line in ended.stderr.splitlines()}


def test_help_loads_nothing_that_is_slow_to_load():
    loaded = loaded_by("--help")
    assert "click" in loaded
    assert not loaded & (FOR_THE_SERVICE | FOR_OTHER_FILES | FOR_PLANNING | {"rich"})


@pytest.mark.slow
def test_planning_a_request_loads_only_the_planner():
    loaded = loaded_by("plan", TRIP)
    assert loaded >= FOR_PLANNING
    assert not loaded & (FOR_THE_SERVICE | FOR_OTHER_FILES | {"numba"})

"""What is derived from the schemas is fresh and true, and a type checker can use it."""

import re
import subprocess
import sys
from pathlib import Path

import msgspec
import pytest

import tripsmith
from tests.support.derive import ROOT, derived
from tests.support.trips import HOTEL, near_hotel

SCRIPT = """\
from typing import Any

import tripsmith

request: tripsmith.Request = {"hotel": "inn", "places": ["a", {"id": 7, "cost": 2}], "days": [{}]}
plain = {"hotel": "inn", "places": ["a"], "days": 2}
loose: dict[str, Any] = {}
results = [tripsmith.plan(request), tripsmith.plan(plain), tripsmith.plan(loose)]
broken = tripsmith.evaluate({"hotel": "inn", "routes": [], "budget": None})["violations"]
for day in results[0]["days"]:
    print(day["from"]["name"].upper(), [stop["name"] for stop in day["stops"]])
    print(day["stpos"])  # caught
request["pace"] = "fast"  # caught
place: tripsmith.Place = {"id": "a", "visit_minuts": 5}  # caught
tripsmith.plna(request)  # caught
"""


def test_nothing_that_is_derived_from_the_schemas_is_stale():
    files = derived()
    assert ROOT / "docs/requests/result.md" in files
    stale = [path for path, text in files.items() if path.read_text("utf-8") != text]
    assert stale == [], "Run `make derived`."


def test_a_result_has_the_keys_and_values_that_its_type_promises_and_no_others():
    lunch = {"minutes": 30, "from": "08:00", "to": "09:00"}
    request = {"hotel": HOTEL, "places": [near_hotel("a"), near_hotel("b", 2)], "days": 2}
    request |= {"coverage": "balanced", "breaks": [lunch], "routes": [["a"]]}
    result = tripsmith.evaluate(request)
    assert {stop["kind"] for stop in result["days"][0]["stops"]} == {"place", "break"}
    assert msgspec.convert(result, tripsmith.Evaluation) == result


@pytest.mark.slow
def test_mypy_catches_a_users_slips_and_takes_plain_dicts(tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT)
    (tmp_path / "mypy.ini").write_text(
        f"[mypy]\nstrict = true\nmypy_path = {Path(tripsmith.__file__).parents[1]}\n"
        # Nothing in the script depends on these, and reading them takes most of a minute.
        "[mypy-tripsmith.planning.*]\nfollow_imports = skip\n"
        "[mypy-tripsmith.*]\nignore_errors = true\n"
    )
    command = [sys.executable, "-m", "mypy", "script.py"]
    told = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    errors = {int(line.split(":")[1]) for line in told.splitlines() if ": error:" in line}
    lines = enumerate(SCRIPT.splitlines(), start=1)
    assert errors == {number for number, line in lines if line.endswith("# caught")}, told
    assert re.search('Did you mean .*"stops"', told)


def test_the_public_names_are_there_without_loading_the_planner():
    code = (
        "import sys, tripsmith;"
        "assert set(tripsmith.__all__) <= vars(tripsmith).keys();"
        "assert not {'numpy', 'marshmallow', 'requests', 'numba'} & sys.modules.keys()"
    )
    subprocess.run([sys.executable, "-c", code], check=True)

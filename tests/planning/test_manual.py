"""docs/requests.md and docs/requests/: their examples run, and they leave nothing out."""

import json
import re
from dataclasses import astuple
from pathlib import Path

import pytest
from marshmallow import Schema

import tripsmith
from tests.support.checker import check
from tests.support.derive import schemas
from tests.support.outcomes import find_example, warning_codes
from tests.support.schemas import EvaluationSchema
from tripsmith.hours import read_hours
from tripsmith.itinerary.sentences import REASONS, VIOLATIONS
from tripsmith.model.pace import PACES
from tripsmith.request.schema import EvaluateSchema

DOCS = Path(__file__).parents[2] / "docs"
PATHS = [DOCS / "requests.md", *sorted(DOCS.glob("requests/*.md"))]
PAGES = {path.stem: path.read_text("utf-8") for path in PATHS}
MANUAL = "\n".join(PAGES.values())
NAMED = {
    name
    for path in DOCS.rglob("*.md")
    for code in re.findall(r"(?<!`)`([^`\n]+)`", path.read_text("utf-8"))
    for name in re.findall(r"\w+", code)
}


def examples(page):
    return [json.loads(text) for text in re.findall(r"```json\n(.*?)```", page, re.DOTALL)]


REQUEST = examples(PAGES["requests"])[0]
RESULT, *EVALUATIONS = examples(PAGES["result"])
CHANGES = [change for name, page in PAGES.items() if name != "result" for change in examples(page)]


def applied(change):
    return {key: value for key, value in (REQUEST | change).items() if value is not None}


def field_names(part):
    """Of a schema or a field, and of all that it holds."""
    if isinstance(part, Schema):
        return {each.data_key or name for name, each in part.fields.items()}.union(
            *map(field_names, part.fields.values())
        )
    held = (getattr(part, name, None) for name in ("schema", "inner", "compound"))
    return set().union(*(field_names(each) for each in held if each))


def assert_holds(actual, shown):
    if isinstance(shown, dict):
        for key, value in shown.items():
            assert_holds(actual[key], value)
    elif isinstance(shown, list):
        for pair in zip(actual[: len(shown)], shown, strict=True):
            assert_holds(*pair)
    else:
        assert actual == pytest.approx(shown, abs=5e-4)


@pytest.mark.parametrize("change", CHANGES, ids="-".join)
def test_each_example_gives_a_valid_plan_with_no_surprise(change):
    request = applied(change)
    result = tripsmith.plan(request)
    if "coverage" in request:
        check(request, result, find_example("paris"))
    assert result["summary"]["visited"] > 0
    assert set(warning_codes(result)) <= {"estimated_travel_times"}


def test_the_result_shown_is_the_one_that_comes():
    assert_holds(tripsmith.plan(REQUEST), RESULT)


def test_the_routes_shown_find_both_museums_closed():
    violations = tripsmith.evaluate(applied(EVALUATIONS[0]))["violations"]
    assert [(v["id"], v["code"]) for v in violations] == [("orsay", "closed"), ("louvre", "closed")]


def test_the_python_example_prints_the_days(capsys):
    [code] = re.findall(r"```python\n(.*?)```", PAGES["requests"], re.DOTALL)
    exec(code, {"request": REQUEST})
    assert re.search("2027-01-04 .*'Louvre Museum'", capsys.readouterr().out)


def test_the_opening_hours_shown_can_be_read():
    table = MANUAL.partition("| `opening_hours` | Means |")[2].partition("\n\n")[0]
    cells = [row.split(" | ")[0] for row in table.splitlines()]
    values = [json.loads(text) for cell in cells for text in re.findall("`(.+?)`", cell)]
    assert len(values) > 8
    assert all(map(read_hours, values))


def test_the_paces_shown_are_those_that_apply():
    rows = re.findall(r"\| (\S+) \w+ \| (\S+) \w+ \| (\S+) \w+ \| `(\w+)` \|", PAGES["pace"])
    assert len(rows) == 3
    for (*shown, _), unit, limits in zip(
        rows, (3600, 1000, 60), zip(*map(astuple, PACES.values()), strict=True), strict=True
    ):
        assert tuple(float(each) * unit for each in shown) == limits


def test_the_example_of_steps_prints_a_day(capsys):
    [code] = re.findall(r"```python\n(.*?)```", PAGES["result"], re.DOTALL)
    exec(code, {"day": tripsmith.plan(REQUEST)["days"][0]})
    kinds = [line.split()[1] for line in capsys.readouterr().out.splitlines()]
    assert kinds[0] == kinds[-1] == "travel" and "place" in kinds


def test_every_field_of_a_request_is_shown():
    shown = set(re.findall(r'"(\w+)":', json.dumps([*CHANGES, *EVALUATIONS])))
    assert field_names(EvaluateSchema()) - shown - NAMED == set()


def test_every_reason_and_violation_is_named():
    codes = {kind.partition(".")[0] for kind in REASONS | VIOLATIONS}
    assert codes <= set(re.findall(r"`(\w+)`", PAGES["result"]))


def test_every_field_of_a_result_is_named_or_described_by_the_api():
    fields = [
        each for schema in schemas().values() for each in schema.get("properties", {}).items()
    ]
    described = {name for name, field in fields if field.get("description")}
    assert field_names(EvaluationSchema()) - NAMED - described <= {"first_plan"}

"""docs/requests.md: its examples run, and it leaves nothing out."""

import json
import re
from pathlib import Path

import pytest
from marshmallow import Schema

import tripsmith
from tests.support.checker import check
from tests.support.outcomes import find_example, warning_codes
from tripsmith.hours import read_hours
from tripsmith.itinerary.reasons import REASONS
from tripsmith.itinerary.schema import EvaluationSchema
from tripsmith.itinerary.violations import CODES
from tripsmith.request.schema import EvaluateSchema

MANUAL = (Path(__file__).parents[2] / "docs" / "requests.md").read_text("utf-8")
EXAMPLES = re.findall(r"```json\n(.*?)```", MANUAL, re.DOTALL)
*CHANGES, RESULT, ROUTES = map(json.loads, EXAMPLES)
REQUEST = CHANGES[0]
RULES_PAGE = (Path(__file__).parents[2] / "docs" / "requests" / "rules.md").read_text("utf-8")
RULES = json.loads(re.findall(r"```json\n(.*?)```", RULES_PAGE, re.DOTALL)[0])


def field_names(part):
    """Of a schema or a field, and of all that it holds."""
    if isinstance(part, Schema):
        return set(part.fields).union(*map(field_names, part.fields.values()))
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


@pytest.mark.parametrize("change", CHANGES, ids=lambda change: next(iter(change)))
def test_each_example_gives_a_valid_plan_with_no_surprise(change):
    request = {key: value for key, value in (REQUEST | change).items() if value is not None}
    result = tripsmith.plan(request)
    check(request, result, find_example("paris"))
    assert result["summary"]["visited"] > 0
    assert set(warning_codes(result)) <= {"estimated_travel_times"}


def test_the_rules_shown_are_accepted():
    assert tripsmith.evaluate(REQUEST | RULES)["summary"]["visited"] == 1


def test_the_result_shown_is_the_one_that_comes():
    assert_holds(tripsmith.plan(REQUEST), RESULT)


def test_the_routes_shown_find_both_museums_closed():
    violations = tripsmith.evaluate(REQUEST | ROUTES)["violations"]
    assert [(v["id"], v["code"]) for v in violations] == [("orsay", "closed"), ("louvre", "closed")]


def test_the_python_example_prints_the_days(capsys):
    [code] = re.findall(r"```python\n(.*?)```", MANUAL, re.DOTALL)
    exec(code, {"request": REQUEST})
    assert "2027-01-04 ['Louvre Museum']" in capsys.readouterr().out


def test_the_opening_hours_shown_can_be_read():
    table = MANUAL.partition("| `opening_hours` | Means |")[2].partition("\n\n")[0]
    cells = [row.split(" | ")[0] for row in table.splitlines()]
    values = [json.loads(text) for cell in cells for text in re.findall("`(.+?)`", cell)]
    assert len(values) > 8
    assert all(map(read_hours, values))


def test_every_field_of_a_request_has_an_example():
    shown = set(re.findall(r'"(\w+)":', "".join(map(json.dumps, [*CHANGES, ROUTES, RULES]))))
    assert field_names(EvaluateSchema()) == shown - {"num_ant", "order", "food"}


def test_every_field_reason_and_violation_of_a_result_is_explained():
    named = set(re.findall(r"(\w+)`", MANUAL))
    assert field_names(EvaluationSchema()) | {*REASONS, *CODES} <= named

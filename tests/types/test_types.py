"""The TypedDicts say what the schemas say, and a type checker can use them."""

import subprocess
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from types import NoneType, UnionType
from typing import Literal, Union, get_args, get_origin, get_type_hints, is_typeddict

import pytest
from marshmallow import fields, validate

import tripsmith
from tests.support.trips import HOTEL, near_hotel
from tripsmith.request.fields import Clock, Date, Either, Id
from tripsmith.request.matrix import Seconds
from tripsmith.request.place_fields import OpeningHours, When
from tripsmith.request.schema import EvaluateSchema, RequestSchema

KINDS = [
    (Id, {str, int}),
    ((Clock, Date, When, fields.String), {str}),
    (OpeningHours, {str, list, dict}),
    (fields.Boolean, {bool}),
    (fields.Integer, {int}),
    (fields.Float, {float}),
    ((fields.List, Seconds), {list}),
    ((fields.Dict, fields.Nested), {dict}),
]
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


def alternatives(hint):
    return get_args(hint) if get_origin(hint) in (Union, UnionType) else (hint,)


def kind_of(hint):
    origin = get_origin(hint) or hint
    if origin is Literal:
        return str
    return dict if is_typeddict(hint) else {Sequence: list, Mapping: dict}.get(origin, origin)


def schema_differences(schema, typed, path=""):
    hints = get_type_hints(typed)
    for name in sorted(hints.keys() ^ schema.fields.keys()):
        yield f"{path}/{name} is only in {typed.__name__ if name in hints else 'the schema'}"
    for name in hints.keys() & schema.fields.keys():
        field, is_required = schema.fields[name], name in typed.__required_keys__
        # Stored results of older versions lack fields that this one always writes.
        is_strict = typed.__module__.endswith("request")
        if field.required != is_required and (field.required or is_strict):
            yield f"{path}/{name} is required on one side only"
        if field.allow_none != (NoneType in alternatives(hints[name])):
            yield f"{path}/{name} may be null on one side only"
        yield from field_differences(field, alternatives(hints[name]), f"{path}/{name}")


def field_differences(field, hints, path):
    by_kind = {kind_of(hint): hint for hint in hints if hint is not NoneType}
    if isinstance(field, Either):
        for part, is_compound in ((field.simple, False), (field.compound, True)):
            some = [hint for kind, hint in by_kind.items() if (kind in (list, dict)) == is_compound]
            yield from field_differences(part, some, path)
    elif hints == (NoneType,):
        return
    elif by_kind.keys() != next((k for cls, k in KINDS if isinstance(field, cls)), by_kind.keys()):
        yield f"{path} is not typed as a {type(field).__name__}"
    elif isinstance(field, fields.Nested):
        yield from schema_differences(field.schema, by_kind[dict], path)
    elif isinstance(field, fields.List):
        yield from field_differences(field.inner, alternatives(get_args(by_kind[list])[0]), path)
    elif get_origin(by_kind.get(str)) is Literal:
        [choices] = [each.choices for each in field.validators if isinstance(each, validate.OneOf)]
        if set(get_args(by_kind[str])) != set(choices) - {None}:
            yield f"{path} has other choices"


def missing_keys(value, hint, path=""):
    for each in alternatives(hint):
        if is_typeddict(each) and isinstance(value, dict):
            yield from (f"{path}/{key}" for key in each.__required_keys__ - value.keys())
            for key, inner in value.items():
                yield from missing_keys(inner, get_type_hints(each)[key], f"{path}/{key}")
        elif get_origin(each) is list and isinstance(value, list):
            for inner in value:
                yield from missing_keys(inner, get_args(each)[0], path)


@pytest.mark.parametrize(
    ("schema", "typed"),
    [
        (RequestSchema, tripsmith.Request),
        (EvaluateSchema, tripsmith.EvaluationRequest),
    ],
)
def test_the_types_are_in_step_with_the_schemas(schema, typed):
    assert list(schema_differences(schema(), typed)) == []


def test_a_result_has_every_key_that_its_type_promises():
    lunch = {"minutes": 30, "from": "08:00", "to": "09:00"}
    request = {"hotel": HOTEL, "places": [near_hotel("a"), near_hotel("b", 2)], "days": 2}
    result = tripsmith.evaluate(
        request | {"start_time": "08:00", "breaks": [lunch], "routes": [["a"]]}
    )
    assert {stop["kind"] for stop in result["days"][0]["stops"]} == {"place", "break"}
    assert list(missing_keys(result, tripsmith.Evaluation)) == []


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
    assert 'Did you mean "stops"?' in told


def test_the_public_names_are_there_without_loading_the_planner():
    code = (
        "import sys, tripsmith;"
        "assert set(tripsmith.__all__) <= vars(tripsmith).keys();"
        "assert not {'numpy', 'marshmallow', 'requests', 'numba'} & sys.modules.keys()"
    )
    subprocess.run([sys.executable, "-c", code], check=True)

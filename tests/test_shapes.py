from typing import Annotated, Literal

import msgspec
import pytest
from marshmallow import ValidationError, fields, validate

from tripsmith.shapes import Clock, Shape, from_json, schema_of, to_json


class Visit(Shape, frozen=True, kw_only=True):
    start: Annotated[Clock, "When it begins"] = msgspec.field(name="from")
    minutes: float
    mode: Literal["foot", "car"] | None
    stars: Annotated[int, fields.Integer(validate=validate.Range(1, 5))] = 3


class Outing(Shape, frozen=True):
    visits: tuple[Visit, ...]


def test_a_shape_is_written_in_a_clients_units_and_read_back():
    outing = Outing((Visit(start=Clock(91_830), minutes=1.5, mode=None),))
    plain = {"visits": [{"from": "25:30:30", "minutes": 1.5, "mode": None}]}
    assert to_json(outing) == plain
    assert from_json(Outing, plain) == outing


def test_its_schema_names_what_is_missing_or_wrong():
    with pytest.raises(ValidationError) as refused:
        schema_of(Outing)().load({"visits": [{"from": "9", "mode": "boat", "stars": 6}]})
    assert refused.value.messages["visits"][0].keys() == {"from", "minutes", "mode", "stars"}
    assert schema_of(Visit)().fields["start"].metadata == {"description": "When it begins"}

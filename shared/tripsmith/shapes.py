"""A shape is declared once, as a frozen struct. Its JSON and its schema are derived from that.

A field's annotation may carry a description, and a marshmallow field that checks what clients send:

    rating: Annotated[float | None, "On any scale", Number(0, 100)] = None

A field that has a default is left out of the JSON while it has that value.
"""

import copy
from collections.abc import Mapping
from datetime import date, datetime
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Self, TypeVar, Union, get_args, get_origin, is_typeddict

import msgspec
from marshmallow import Schema, fields, post_load, validate
from msgspec.structs import FieldInfo

from tripsmith.text import clock

T = TypeVar("T")
S = TypeVar("S", bound="Shape")

INTERNAL = object()
"""Marks a field that is stored, but that clients neither send nor see."""


class Shape(msgspec.Struct, frozen=True, omit_defaults=True):
    """`msgspec.field(name="from")` gives a field another name in JSON."""


class Written(Shape, frozen=True, omit_defaults=False):
    """A part of a reply. Every field is written, unless it is `msgspec.UNSET`."""


class Instant(datetime):
    """Written with its offset, even where that is +00:00."""

    def written(self) -> str:
        return self.isoformat()

    @classmethod
    def read(cls, text: str) -> Self:
        return cls.fromisoformat(text)


class Clock(int):
    """Seconds since midnight, written "09:30:00". After midnight the hours go on counting."""

    def written(self) -> str:
        return clock(self)

    @classmethod
    def read(cls, text: str) -> Self:
        hours, minutes, seconds = map(int, text.split(":"))
        return cls(3600 * hours + 60 * minutes + seconds)


def _written(value: Any) -> Any:
    return value.item() if hasattr(value, "item") else value.written()  # NumPy's have `item`.


def _read(kind: Any, value: Any) -> Any:
    return kind.read(value)


encode = msgspec.json.Encoder(enc_hook=_written).encode


def decode(kind: type[T], text: bytes | str) -> T:
    """For what Tripsmith wrote itself. A client's JSON is loaded by `schema_of(kind)`."""
    return msgspec.json.decode(text, type=kind, dec_hook=_read)


def to_json(value: object) -> Any:
    """As dicts and lists that share nothing with `value`."""
    return msgspec.json.decode(encode(value))


def from_json(kind: type[T], plain: object) -> T:
    return msgspec.convert(plain, kind, dec_hook=_read)


def given(shape: Shape) -> dict[str, Any]:
    """Its fields that are not None."""
    return {name: each for name, each in msgspec.structs.asdict(shape).items() if each is not None}


def overlaid(under: S | None, over: S) -> S:
    return over if under is None else msgspec.structs.replace(under, **given(over))


def shaped(kind: type[S], source: object, /, **chosen: object) -> S:
    """Each field is as `chosen`, or else as `source` has it, or else its default."""
    names = kind.__struct_fields__
    values = ((name, chosen.get(name, getattr(source, name, msgspec.UNSET))) for name in names)
    return kind(**{name: value for name, value in values if value is not msgspec.UNSET})


def schema_of(kind: type[Shape], base: type[Schema] = Schema, name: str = "") -> type[Schema]:
    """It loads a request's part as a `kind`. The class is the same each time, as OpenAPI needs."""
    return _schema_of(kind, base, name or kind.__name__.removesuffix("Spec"))


@cache
def _schema_of(kind: type[Shape], base: type[Schema], name: str) -> type[Schema]:
    @post_load
    def build(_: Schema, loaded: Mapping[str, Any], **__: Any) -> object:
        return loaded if issubclass(kind, Written) else kind(**loaded)

    shown = [each for each in msgspec.structs.fields(kind) if INTERNAL not in get_args(each.type)]
    declared = {each.name: _field(each, base) for each in shown}
    for each in shown:
        if issubclass(kind, Written):
            declared[each.name].required = each.default is not msgspec.UNSET
        elif each.default is None:
            declared[each.name].allow_none = False
    members = {**declared, "_build": build, "__doc__": kind.__doc__}
    return type(f"{name}Schema", (base,), members)


def _field(declared: FieldInfo, base: type[Schema]) -> fields.Field[Any]:
    hint, *notes = (
        get_args(declared.type) if get_origin(declared.type) is Annotated else [declared.type]
    )
    own = next((each for each in notes if isinstance(each, fields.Field)), None)
    field = copy.copy(own) if own else _field_for(hint, base)
    for description in (each for each in notes if isinstance(each, str)):
        field.metadata = {**field.metadata, "description": description}
    field.data_key, field.required = field.data_key or declared.encode_name, declared.required
    return field


_PLAIN: dict[Any, type[fields.Field[Any]]] = {
    str: fields.String,
    int: fields.Integer,
    float: fields.Float,
    bool: fields.Boolean,
    Instant: fields.DateTime,
    date: fields.Date,
}


def _field_for(hint: Any, base: type[Schema], allow_none: bool = False) -> fields.Field[Any]:
    origin, inner = get_origin(hint), get_args(hint)
    if origin in (Union, UnionType):
        kinds = [each for each in inner if each not in (NoneType, msgspec.UnsetType)]
        if len(kinds) == 1 or set(kinds) == {int, float}:
            return _field_for(kinds[-1], base, NoneType in inner)
        return fields.Raw(allow_none=NoneType in inner)
    if origin is Literal:
        choices = validate.OneOf([*inner, *[None] * allow_none])
        return fields.String(validate=choices, allow_none=allow_none)
    if origin in (list, tuple):
        return fields.List(_field_for(inner[0], base), allow_none=allow_none)
    if origin in (dict, Mapping):
        values = None if inner[1] is Any else _field_for(inner[1], base)
        return fields.Dict(values=values, allow_none=allow_none)
    if is_typeddict(hint):
        return fields.Dict(allow_none=allow_none)
    if hint is NoneType or hint is None:
        return fields.Raw(allow_none=True, metadata={"type": []})
    if hint is Any:
        return fields.Raw(allow_none=True)
    if hint is Clock:
        pattern = validate.Regexp(r"^[0-9]{2,}:[0-5][0-9]:[0-5][0-9]$")
        return fields.String(validate=pattern, allow_none=allow_none)
    if issubclass(hint, Shape):
        return fields.Nested(schema_of(hint, base), allow_none=allow_none)
    return next(_PLAIN[each] for each in hint.__mro__ if each in _PLAIN)(allow_none=allow_none)

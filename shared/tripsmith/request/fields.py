"""Marshmallow fields that take only what JSON means: "3" and true are not numbers."""

import json
import math
import re
from collections.abc import Callable, Collection, Mapping, Sequence
from datetime import date
from functools import cached_property
from itertools import islice
from numbers import Integral, Real
from typing import Any

from marshmallow import Schema, ValidationError, fields, pre_load, validate

from tripsmith.errors import MOST_FAULTS, Fault, RequestError
from tripsmith.limits import MAX_METADATA_BYTES, MAX_TIMES_OF_DAY
from tripsmith.request.strict_json import check_structure
from tripsmith.shapes import Shape, given, schema_of
from tripsmith.text import brief_clock, quoted, suggestion

_HUGE = 1e30
"""Beyond any field, and within any float."""
_NOT_TEXT = re.compile("[\0\ud800-\udfff]")
_CLOCK = r"([0-9]{1,2}):([0-5][0-9])(?::([0-5][0-9]))?"


class StrictSchema(Schema):
    """Reads a null as a field left out, and suggests the nearest name for an unknown one."""

    error_messages = {"type": "Must be a JSON object."}  # noqa: RUF012

    @cached_property
    def by_key(self) -> dict[str, str]:
        """The name of each field, by its key in JSON."""
        return {field.data_key or name: name for name, field in self.fields.items()}

    def dump(self, obj: Any, *, many: bool | None = None) -> Any:
        """Of a shape's fields, only those that are given. Most are not."""
        said = (name for name in given(obj) if name in self.fields)
        written = {self.fields[n].data_key or n: self.fields[n].serialize(n, obj) for n in said}
        return {key: value for key, value in written.items() if value is not None}

    @pre_load
    def _drop_nulls(self, data: Any, **_: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        unknown = islice((key for key in data if key not in self.by_key), MOST_FAULTS)
        known = {key: data[key] for key in self.by_key if data.get(key) is not None}
        return known | dict.fromkeys(map(str, unknown))

    def handle_error(self, error: ValidationError, data: Any, **_: Any) -> None:
        if isinstance(error.messages, dict) and isinstance(data, Mapping):
            for key, messages in error.messages.items():
                if key in data and key not in self.by_key:
                    detail = f"Unknown field.{suggestion(key, self.by_key)}"
                    error.messages[key] = [Fault("", detail, "unknown_field")]
                elif key in self.by_key and data.get(key) is None:
                    error.messages[key] = [Fault("", str(messages[0]), "required")]


class Text(fields.String):
    def __init__(self, longest: int, shortest: int = 0, **options: Any) -> None:
        error = "Must be {min} to {max} characters long."
        super().__init__(validate=validate.Length(shortest, longest, error=error), **options)

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> str:
        if not isinstance(value, str):
            raise ValidationError("Must be a string.")
        if _NOT_TEXT.search(value):
            raise ValidationError("Must not hold a NUL character or half of a surrogate pair.")
        return value


class Id(Text):
    """A string, or a number read as its string."""

    def __init__(self, **metadata: str) -> None:
        super().__init__(256, 1, metadata={"type": ["string", "number"], **metadata})

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> str:
        if _is_number(value) and abs(value) < _HUGE:
            return str(int(value) if value == int(value) else float(value))
        if not isinstance(value, str):
            raise ValidationError("Must be an id: a string or a number.")
        return super()._deserialize(value)


class Choice(fields.String):
    """One of a few words, in any letter case."""

    def __init__(self, choices: Collection[str], **options: Any) -> None:
        super().__init__(validate=validate.OneOf(choices), **options)
        self._choices = choices

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> str:
        if isinstance(value, str) and value.lower() in self._choices:
            return value.lower()
        hint = suggestion(value, self._choices) if isinstance(value, str) else ""
        raise ValidationError(f"Must be one of: {', '.join(self._choices)}.{hint}")


class Named(Text):
    """A name from a long list. `canonical` gives its usual spelling or raises ValueError."""

    def __init__(self, canonical: Callable[[str], str], **options: Any) -> None:
        super().__init__(64, **options)
        self._canonical = canonical

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> str:
        try:
            return self._canonical(super()._deserialize(value))
        except ValueError as error:
            raise ValidationError(str(error)) from None


class Number(fields.Float):
    def __init__(
        self, low: float, high: float, *, above: bool = False, told: str = "", **options: Any
    ) -> None:
        """`told` replaces the range in the error."""
        start = f"above {low:,} and at most" if above else f"from {low:,} to"
        self._wanted = f"Must be a number {told or f'{start} {high:,}'}."
        bounds = validate.Range(low, high, min_inclusive=not above, error=self._wanted)
        super().__init__(validate=bounds, **options)

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> float:
        if not _is_number(value) or not abs(value) < _HUGE:
            raise ValidationError(self._wanted)
        return float(value)


class Minutes(Number):
    """Loaded as seconds."""

    def __init__(self, key: str, most: int, *, above: bool = False) -> None:
        told = f"{'above 0 and at most' if above else 'from 0 to'} {most:,}"
        super().__init__(0, most * 60, above=above, told=told, data_key=key)
        self._least_seconds = int(above)

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> int:
        seconds = super()._deserialize(value) * 60
        return max(round(seconds), self._least_seconds) if seconds > 0 else math.floor(seconds)

    def _serialize(self, value: float | None, *_: Any, **__: Any) -> float | None:
        return value and (value / 60 if value % 60 else value // 60)


class Whole(fields.Integer):
    def __init__(self, low: int, high: int, unit: str = "", **options: Any) -> None:
        self._wanted = f"Must be a whole number from {low:,} to {high:,} {unit}".strip() + "."
        super().__init__(validate=validate.Range(low, high, error=self._wanted), **options)

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> int:
        if not _is_number(value) or value != int(value):
            raise ValidationError(self._wanted)
        return int(value)


class Flag(fields.Boolean):
    def _deserialize(self, value: Any, *_: Any, **__: Any) -> bool:
        if not isinstance(value, bool):
            raise ValidationError("Must be true or false.")
        return value


class Clock(fields.Field[int]):
    """A time of day, loaded as seconds since midnight. It may pass 24:00, as results do."""

    def __init__(self, hours: int = 48, **options: Any) -> None:
        super().__init__(metadata={"type": "string", "pattern": f"^{_CLOCK}$"}, **options)
        self._hours = hours

    def _serialize(self, value: int | None, *_: Any, **__: Any) -> str | None:
        return None if value is None else brief_clock(value)

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> int:
        match = re.fullmatch(_CLOCK, value.strip()) if isinstance(value, str) else None
        if not match or int(match[1]) >= self._hours:
            raise ValidationError('Must be a time on the 24-hour clock, such as "09:30".')
        return int(match[1]) * 3600 + int(match[2]) * 60 + int(match[3] or 0)


class ByClock(fields.Dict):
    """A value for each of some times of day, loaded in their order."""

    def __init__(self, value: fields.Field[Any], example: str) -> None:
        super().__init__(values=value)
        self._value = value
        self._wanted = f"Must be an object of 1 to {MAX_TIMES_OF_DAY} times, such as {example}."

    def _serialize(self, value: Any, *_: Any, **__: Any) -> Any:
        return value and {brief_clock(time): each for time, each in value.items()}

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        if not isinstance(value, Mapping) or not 0 < len(value) <= MAX_TIMES_OF_DAY:
            raise ValidationError(self._wanted)
        loaded = {}
        for key, each in value.items():
            try:
                if (time := Clock()._deserialize(key)) in loaded:
                    raise ValidationError(f"The time {brief_clock(time)} is given twice.")
                loaded[time] = self._value.deserialize(each)
            except ValidationError as error:
                raise ValidationError({str(key): error.messages}) from None
        return dict(sorted(loaded.items()))


class Date(fields.Date):
    def _deserialize(self, value: Any, *_: Any, **__: Any) -> date:
        if not isinstance(value, str) or not re.fullmatch(r"2[0-9]{3}-[0-9]{2}-[0-9]{2}", value):
            raise ValidationError('Must be a date such as "2027-01-04", from 2000 to 2999.')
        try:
            return date.fromisoformat(value)
        except ValueError:
            raise ValidationError(f"There is no such date as {quoted(value)}.") from None


class Items(fields.List[Any]):
    """A list whose length is checked before any item is read."""

    def __init__(
        self, item: fields.Field[Any], noun: str, most: int, least: int = 0, **options: Any
    ) -> None:
        error = f"Must hold {most if least == most else f'{least} to {most:,}'} {noun}."
        self._length = validate.Length(least, most, error=error)
        super().__init__(item, validate=self._length, **options)

    def _deserialize(self, value: Any, *args: Any, **options: Any) -> Any:
        if not isinstance(value, list | tuple):
            raise ValidationError("Must be a list.")
        return tuple(super()._deserialize(self._length(value), *args, **options))


class Part(fields.Nested):
    """An object, loaded as a `kind`. `check` looks at it whole, and may raise ValidationError."""

    def __init__(self, kind: type[Shape], check: Callable[[Any], Shape] | None = None) -> None:
        super().__init__(schema_of(kind, StrictSchema))
        self._check = check

    def _deserialize(self, *args: Any, **options: Any) -> Any:
        loaded = super()._deserialize(*args, **options)
        return self._check(loaded) if self._check else loaded


class Either(fields.Field[Any]):
    """A `simple` value, or else a `compound` one: a list or an object."""

    def __init__(
        self, simple: fields.Field[Any], compound: fields.Field[Any], **options: Any
    ) -> None:
        super().__init__(**options)
        self.simple = simple
        self.compound = compound

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        is_compound = isinstance(value, Mapping | Sequence) and not isinstance(value, str)
        return (self.compound if is_compound else self.simple).deserialize(value)

    def _serialize(self, value: Any, *args: Any, **options: Any) -> Any:
        field = self.compound if isinstance(value, tuple | Shape) else self.simple
        return field._serialize(value, *args, **options)


class Reference(Either):
    """A `kind`, for which its id alone may stand."""

    def __init__(self, kind: Any, **options: Any) -> None:
        super().__init__(Id(), Part(kind), **options)
        self._kind = kind

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        if isinstance(value, dict):  # It requires nothing, and `partial` skips what is absent.
            return self.compound.deserialize(value, partial=True)
        loaded = super()._deserialize(value)
        return self._kind(id=loaded) if isinstance(loaded, str) else loaded

    def _serialize(self, value: Any, *args: Any, **options: Any) -> Any:
        return super()._serialize(value.id if value and is_only_id(value) else value, *args)


def is_only_id(reference: Shape) -> bool:
    return given(reference).keys() == {"id"}


def document_either(self: Any, field: fields.Field[Any], **_: Any) -> dict[str, Any]:
    """For apispec's `add_attribute_function`, which passes its converter as `self`."""
    if not isinstance(field, Either):
        return {}
    return {"anyOf": [self.field2property(field.simple), self.field2property(field.compound)]}


class Metadata(fields.Dict):
    def _deserialize(self, value: Any, *_: Any, **__: Any) -> dict[str, Any]:
        if not isinstance(value, dict):
            raise ValidationError("Must be a JSON object.")
        try:
            check_structure(value, depth=2)
            text = json.dumps(value, ensure_ascii=False, allow_nan=False, separators=(",", ":"))
            size = len(text.encode())
        except RequestError as error:
            raise ValidationError(error.errors[0].detail) from None
        except (TypeError, ValueError, RecursionError):
            raise ValidationError("Must hold only finite numbers and valid text.") from None
        if size > MAX_METADATA_BYTES:
            raise ValidationError(f"Must be at most {MAX_METADATA_BYTES // 1024} kB as JSON.")
        return value


def _is_number(value: Any) -> bool:
    """The built-in types come first only because they are quicker to test."""
    if isinstance(value, float):
        return math.isfinite(value)
    if isinstance(value, int | Integral):
        return not isinstance(value, bool)
    return isinstance(value, Real) and math.isfinite(value)

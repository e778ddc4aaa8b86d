"""Marshmallow fields that take only what JSON means: "3" and true are not numbers."""

import json
import math
import re
from collections.abc import Callable, Collection, Mapping, Sequence
from datetime import date
from itertools import islice
from numbers import Integral, Real
from typing import Any

from marshmallow import Schema, ValidationError, fields, pre_load, validate

from tripsmith.errors import MOST_FAULTS, RequestError
from tripsmith.limits import MAX_METADATA_BYTES
from tripsmith.request.strict_json import check_structure
from tripsmith.text import quoted, suggestion

_HUGE = 1e30
"""Beyond any field, and within any float."""
_NOT_TEXT = re.compile("[\0\ud800-\udfff]")
_CLOCK = r"([0-9]{1,2}):([0-5][0-9])(?::([0-5][0-9]))?"


def described(description: str, *, required: bool = False, **keywords: Any) -> dict[str, Any]:
    """A field's arguments. `keywords` are JSON Schema's, and only document it."""
    return {"required": required, "metadata": {"description": description, **keywords}}


class StrictSchema(Schema):
    """Reads a null as a field left out, and suggests the nearest name for an unknown one."""

    error_messages = {"type": "Must be a JSON object."}  # noqa: RUF012

    @pre_load
    def _drop_nulls(self, data: Any, **_: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        unknown = islice((key for key in data if key not in self.fields), MOST_FAULTS)
        known = {key: data[key] for key in self.fields if data.get(key) is not None}
        return known | dict.fromkeys(map(str, unknown))

    def handle_error(self, error: ValidationError, data: Any, **_: Any) -> None:
        if isinstance(error.messages, dict) and isinstance(data, Mapping):
            for key in error.messages.keys() & data.keys() - self.fields.keys():
                error.messages[key] = [f"Unknown field.{suggestion(key, self.fields)}"]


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

    def __init__(self, description: str = "An id", *, required: bool = False) -> None:
        options = described(description, required=required, type=["string", "number"])
        super().__init__(256, 1, **options)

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

    def __init__(self, description: str, *, hours: int = 48, required: bool = False) -> None:
        keywords = {"type": "string", "pattern": f"^{_CLOCK}$"}
        super().__init__(**described(description, required=required, **keywords))
        self._hours = hours

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> int:
        match = re.fullmatch(_CLOCK, value.strip()) if isinstance(value, str) else None
        if not match or int(match[1]) >= self._hours:
            raise ValidationError('Must be a time on the 24-hour clock, such as "09:30".')
        return int(match[1]) * 3600 + int(match[2]) * 60 + int(match[3] or 0)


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
        error = f"Must hold {least} to {most:,} {noun}."
        self._length = validate.Length(least, most, error=error)
        super().__init__(item, validate=self._length, **options)

    def _deserialize(self, value: Any, *args: Any, **options: Any) -> list[Any]:
        if not isinstance(value, list | tuple):
            raise ValidationError("Must be a list.")
        return super()._deserialize(self._length(value), *args, **options)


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

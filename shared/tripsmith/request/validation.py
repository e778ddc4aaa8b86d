"""Running a schema, and turning its errors into faults with pointers."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

from marshmallow import Schema, ValidationError
from marshmallow.exceptions import SCHEMA

from tripsmith.errors import MOST_FAULTS, Fault, RequestError, child_pointer


def load(schema: Schema, data: Any) -> Any:
    """Validate `data`, or raise RequestError."""
    try:
        return schema.load(data)
    except ValidationError as error:
        raise RequestError(islice(_flatten(error.messages, ""), MOST_FAULTS)) from None


def _flatten(messages: Any, pointer: str) -> Iterator[Fault]:
    if isinstance(messages, dict):
        for key, inner in messages.items():
            yield from _flatten(inner, pointer if key == SCHEMA else child_pointer(pointer, key))
    elif isinstance(messages, list):
        for inner in messages:
            yield from _flatten(inner, pointer)
    elif isinstance(messages, Fault):
        yield messages.at(pointer)
    else:
        yield Fault(pointer, str(messages))

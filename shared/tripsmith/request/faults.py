"""Saying where in a request something is wrong."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

from marshmallow import Schema, ValidationError
from marshmallow.exceptions import SCHEMA

from tripsmith.errors import Fault, RequestError
from tripsmith.request.wording import printable

MOST_FAULTS = 50


def child_pointer(pointer: str, key: object) -> str:
    """Extend a JSON Pointer (RFC 6901)."""
    return f"{pointer}/{printable(str(key)).replace('~', '~0').replace('/', '~1')}"


def refusal(pointer: str, detail: str) -> RequestError:
    return RequestError([Fault(pointer, detail)])


class Faults:
    """Gathers faults, so that a client can mend many in one go."""

    def __init__(self) -> None:
        self._found: list[Fault] = []

    def add(self, pointer: str, detail: str) -> None:
        self._found.append(Fault(pointer, detail))
        if len(self._found) >= MOST_FAULTS:
            self.raise_any()

    def raise_any(self, code: str = "invalid_request") -> None:
        if self._found:
            raise RequestError(self._found, code)


def load(schema: Schema, data: Any) -> dict[str, Any]:
    """Validate `data`, or raise RequestError."""
    try:
        loaded: dict[str, Any] = schema.load(data)
    except ValidationError as error:
        raise RequestError(islice(_flatten(error.messages, ""), MOST_FAULTS)) from None
    return loaded


def _flatten(messages: Any, pointer: str) -> Iterator[Fault]:
    if isinstance(messages, dict):
        for key, inner in messages.items():
            yield from _flatten(inner, pointer if key == SCHEMA else child_pointer(pointer, key))
    elif isinstance(messages, list):
        for inner in messages:
            yield from _flatten(inner, pointer)
    else:
        yield Fault(pointer, str(messages))

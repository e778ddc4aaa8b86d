"""Strict JSON, in any Unicode encoding."""

import json
from collections import Counter
from dataclasses import dataclass
from typing import Any

from tripsmith.errors import Fault, RequestError, child_pointer
from tripsmith.limits import MAX_BODY_BYTES, MAX_JSON_DEPTH

_TOO_DEEP = f"JSON may be nested at most {MAX_JSON_DEPTH} deep."


@dataclass(frozen=True)
class _Flaw:
    """Stands in for a value that the parser should not accept, until its pointer is known."""

    detail: str
    key: str | None = None


_WORTH_A_LOOK = frozenset({dict, list, _Flaw})


def parse_json(data: bytes, takes_nan: bool = False) -> Any:
    """Parse a request, or raise RequestError with the code `invalid_json` or `body_too_large`.

    With `takes_nan`, NaN is null: Python writes a table's blank cells so.
    """
    if len(data) > MAX_BODY_BYTES:
        detail = f"A request may be at most {MAX_BODY_BYTES >> 20} MB."
        raise RequestError([Fault("", detail, "over_limit")], "body_too_large")
    value = _parse(_decode(data), takes_nan)
    check_structure(value)
    return value


def check_structure(value: Any, pointer: str = "", depth: int = 1) -> None:
    """Refuse a value that is nested too deep, or in which the parser left a flaw."""
    if isinstance(value, _Flaw):
        at = pointer if value.key is None else child_pointer(pointer, value.key)
        raise _invalid(value.detail, at)
    if not isinstance(value, dict | list):
        return
    if depth > MAX_JSON_DEPTH:
        raise _invalid(_TOO_DEEP, pointer)
    # A matrix row is passed over without a Python step for each cell.
    if isinstance(value, list) and _WORTH_A_LOOK.isdisjoint(map(type, value)):
        return
    for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
        if type(inner) in _WORTH_A_LOOK and inner:
            check_structure(inner, child_pointer(pointer, key), depth + 1)
        elif depth == MAX_JSON_DEPTH and type(inner) in _WORTH_A_LOOK:
            raise _invalid(_TOO_DEEP, child_pointer(pointer, key))


def _decode(data: bytes) -> str:
    encoding = json.detect_encoding(data)
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = error.object.count(b"\n", 0, error.start) + 1
        raise _invalid(
            f"Line {line} has the byte 0x{error.object[error.start]:02x}, which is not valid "
            f"{encoding.removesuffix('-sig').upper()}. Save the request as UTF-8."
        ) from None


def _parse(text: str, takes_nan: bool) -> Any:
    def constant(name: str) -> _Flaw | None:
        return None if takes_nan and name == "NaN" else _Flaw(f"{name} is not a JSON number.")

    if not text.strip():
        raise _invalid("The request is empty. It must be a JSON object.")
    try:
        return json.loads(text, object_pairs_hook=_object, parse_constant=constant)
    except json.JSONDecodeError as error:
        where = f"line {error.lineno}, column {error.colno}"
        raise _invalid(f"Not valid JSON at {where}: {error.msg.removesuffix(' at')}.") from None
    except RecursionError:
        raise _invalid(_TOO_DEEP) from None
    except ValueError:
        raise _invalid("A number has thousands of digits.") from None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any] | _Flaw:
    members = dict(pairs)
    if len(members) == len(pairs):
        return members
    [(repeated, _)] = Counter(key for key, _ in pairs).most_common(1)
    return _Flaw("This field is given more than once.", repeated)


def _invalid(detail: str, pointer: str = "") -> RequestError:
    return RequestError([Fault(pointer, detail, "unreadable")], "invalid_json")

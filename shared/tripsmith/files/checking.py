"""Holds places to a request's own rules now, while a fault can still name its cell."""

from collections.abc import Iterable
from typing import Any

from marshmallow import ValidationError

from tripsmith.errors import RequestError
from tripsmith.files.columns import Column
from tripsmith.files.places import Entry
from tripsmith.files.report import Report
from tripsmith.request.schema import PlaceSchema
from tripsmith.request.validation import load

# These were checked with their cells, and opening hours are slow to read.
_SCHEMA = PlaceSchema(exclude=["opening_hours", "lat", "lon", "tags"], partial=True)


def check_entries(entries: Iterable[Entry], columns: dict[str, Column], report: Report) -> None:
    """A field that breaks one is taken out of its place."""
    passed: set[tuple[str, Any]] = set()
    for entry in entries:
        for field in [each for each in entry.place if each in _SCHEMA.fields]:
            value = entry.place[field]
            key = (field, repr(value) if isinstance(value, list | dict) else value)
            if key in passed:
                continue
            if (cause := _fault_in(field, value)) is None:
                passed.add(key)
                continue
            del entry.place[field]
            column = columns.get(field)
            if column and column.is_certain:
                report.fault(cause, entry.position, column.header, outcome="left blank")
            else:
                report.note(f"{field} was left blank: {cause}", entry.position)


def _fault_in(field: str, value: Any) -> str | None:
    try:
        _SCHEMA.fields[field].deserialize(value)
    except ValidationError:
        try:
            load(_SCHEMA, {field: value})  # Slower, but it words the fault as a request's is.
        except RequestError as error:
            return error.errors[0].detail
    return None

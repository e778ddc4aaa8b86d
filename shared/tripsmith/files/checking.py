"""Holds places to a request's own rules now, while a fault can still name its cell."""

from collections.abc import Iterable
from typing import Any

from marshmallow import ValidationError

from tripsmith.errors import RequestError
from tripsmith.files.columns import Column
from tripsmith.files.places import Entry
from tripsmith.files.report import Report
from tripsmith.request.schema import PlaceSchema, read_place

# These were checked with their cells, and opening hours are slow to read.
_UNCHECKED = ("opening_hours", "lat", "lon", "tags")
_FIELDS = {each.data_key: each for each in PlaceSchema(exclude=_UNCHECKED).fields.values()}


def check_entries(entries: Iterable[Entry], columns: dict[str, Column], report: Report) -> None:
    """A field that breaks one is taken out of its place."""
    passed: set[tuple[str, Any]] = set()
    for entry in entries:
        for field in [each for each in entry.place if each in _FIELDS]:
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
        _FIELDS[field].deserialize(value)
    except ValidationError:
        try:
            read_place({"id": "any", field: value})  # Slower, but worded as a request's fault is.
        except RequestError as error:
            return error.errors[0].detail
    return None

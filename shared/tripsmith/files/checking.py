"""Holds a place to a request's own rules now, while a fault can still name its cell."""

from tripsmith.errors import RequestError
from tripsmith.files.columns import Column
from tripsmith.files.places import Entry
from tripsmith.files.report import Report
from tripsmith.request.schema import PlaceSchema
from tripsmith.request.validation import load

# Opening hours are slow to read, and were checked with their cell.
_SCHEMA = PlaceSchema(exclude=["opening_hours"])


def check_entry(entry: Entry, columns: dict[str, Column], report: Report) -> None:
    try:
        load(_SCHEMA, {key: value for key, value in entry.place.items() if key in _SCHEMA.fields})
    except RequestError as error:
        for fault in error.errors:
            column = columns.get(fault.pointer.removeprefix("/"))
            report.fault(fault.detail, entry.position, column.header if column else "")

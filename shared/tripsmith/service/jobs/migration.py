"""Every job and link is read through here, and comes out as today's format would have stored it.

Nothing is written back. So an earlier record keeps its number, even once a worker of today has
given it progress and a result, and the steps for those two leave today's as they are.
"""

import json
from functools import lru_cache

import msgspec
from msgspec.structs import replace

from tripsmith.model.itinerary import Result
from tripsmith.model.migration import migrated
from tripsmith.service.jobs.packing import unpack, unpack_result
from tripsmith.service.jobs.record import RECORD_FORMAT, NewerRecordError, Record, Stored
from tripsmith.service.jobs.stored_trip import trip_json
from tripsmith.shapes import encode

_read_record = msgspec.json.Decoder(Record, strict=False).decode


def read_stored(record: bytes, *parts: bytes | None) -> Stored:
    """From what `stored` in lua/library/records.lua replies."""
    stored = Stored(_read_record(record), *parts)
    return stored if _is_current(stored.record.format) else _migrate(stored)


def read_result(stored_format: int, stored: bytes) -> bytes:
    """As JSON."""
    return unpack_result(stored) if _is_current(stored_format) else _migrate_result(stored)


def _is_current(stored_format: int) -> bool:
    if stored_format > RECORD_FORMAT:
        raise NewerRecordError
    return stored_format == RECORD_FORMAT


def _migrate(old: Stored) -> Stored:
    """The parts come out as plain JSON, since one may have been another's dictionary."""
    record = old.record
    if record.progress.startswith("{"):
        record = replace(record, progress=json.dumps(list(json.loads(record.progress).values())))
    trip = old.trip and trip_json(old.trip, old.result)
    request = old.request and unpack(old.request, trip or b"")
    result = old.result and _migrate_result(old.result)
    return replace(old, record=record, result=result, trip=trip, request=request)


@lru_cache(maxsize=16)
def _migrate_result(stored: bytes) -> bytes:
    return encode(migrated(Result, json.loads(unpack_result(stored))))

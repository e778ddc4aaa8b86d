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
from tripsmith.service.jobs.packing import unpack_result
from tripsmith.service.jobs.record import RECORD_FORMAT, NewerRecordError, Record, Stored
from tripsmith.service.jobs.released_inputs import migrated_inputs
from tripsmith.shapes import encode

_read_record = msgspec.json.Decoder(Record, strict=False).decode


def read_stored(record: bytes, *parts: bytes | None) -> Stored:
    """From what `stored` in lua/library/records.lua replies."""
    stored = Stored(*parts, record=_read_record(record))
    return stored if _is_current(stored.record.format) else _migrate(stored)


def read_result(stored_format: int, stored: bytes) -> bytes:
    """As JSON."""
    return unpack_result(stored) if _is_current(stored_format) else _migrate_result(stored)


def _is_current(stored_format: int) -> bool:
    if stored_format > RECORD_FORMAT:
        raise NewerRecordError
    return stored_format == RECORD_FORMAT


def _migrate(old: Stored) -> Stored:
    record = old.record
    if record.progress.startswith("{"):
        record = replace(record, progress=json.dumps(list(json.loads(record.progress).values())))
    result = old.result and _migrate_result(old.result)
    return replace(migrated_inputs(old) if old.trip else old, record=record, result=result)


@lru_cache(maxsize=16)
def _migrate_result(stored: bytes) -> bytes:
    return encode(migrated(Result, json.loads(unpack_result(stored))))

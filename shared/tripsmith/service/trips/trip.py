"""A trip and its versions, as they are read from Redis."""

from dataclasses import dataclass, field
from datetime import date
from functools import cached_property, lru_cache
from typing import Annotated, Any, Literal, Self

import msgspec

from tripsmith.model.itinerary import Result
from tripsmith.request.spec import TripSpec
from tripsmith.service.jobs.inputs import Inputs
from tripsmith.service.jobs.job import Job, JobError, Timestamp
from tripsmith.service.jobs.migration import read_result, read_stored
from tripsmith.service.jobs.packing import unpack
from tripsmith.service.jobs.record import RECORD_FORMAT, NewerRecordError, Parts
from tripsmith.service.jobs.shares import Share
from tripsmith.shapes import Written, decode, encode, shaped

EditKind = Literal["plan", "edit", "restore"]
EditStatus = Literal["pending", "applied", "failed", "cancelled"]


class Label(Written, frozen=True, kw_only=True):
    """What a list says of a trip's plan, so that it has to read none."""

    title: Annotated[str | None, "As in the request"] = None
    catalog: str | None = None
    start_date: date | None = None
    days: Annotated[int, "How many it has"] = 0
    visited: Annotated[int | None, "How many places its plan visits, or null"] = None


def label_of(spec: TripSpec, plan: Result | None) -> str:
    visited = plan.summary.visited if plan else None
    return encode(shaped(Label, spec, days=len(spec.each_day), visited=visited)).decode()


class Edit(Written, frozen=True, kw_only=True):
    id: Annotated[str, "That of its job"]
    kind: Annotated[EditKind, "The first `plan`, an `edit` or a `restore`"]
    key: Annotated[str | None, "Its `Idempotency-Key`, or null"] = None
    status: Annotated[EditStatus, "`pending`, then `applied`, `failed` or `cancelled`"]
    version: Annotated[int | None, "The version that it made, or null"] = None
    error: Annotated[JobError | None, "Why it failed, as for a job, or null"] = None


class _LoggedEdit(msgspec.Struct):
    number: int
    id: str
    kind: EditKind
    status: EditStatus
    key: str | None = None
    version: int | None = None
    error: str = ""


class _ListedShare(msgspec.Struct, frozen=True):
    token: str
    expires_ms: int | None = None


class Listed(msgspec.Struct, frozen=True, kw_only=True):
    id: str
    position: int
    version: int
    label: str
    """JSON, as is the next."""
    metadata: str
    pending: str | None = None
    created_ms: int
    updated_ms: int
    share: _ListedShare | None = None

    @property
    def link(self) -> Share | None:
        if self.share is None:
            return None
        expires_at = Timestamp.at(self.share.expires_ms) if self.share.expires_ms else None
        return Share(None, self.id, self.share.token, expires_at)


class TripRecord(Listed, frozen=True, kw_only=True):
    format: int
    client: str
    calendar_id: str
    """What its events' UIDs are made from."""
    first_sequence: int
    """Their SEQUENCE in version 1."""
    undo: int | None = None
    redo: int | None = None


class Version:
    """Each part is opened when it is first asked for."""

    def __init__(self, stored_format: bytes, *parts: bytes | None) -> None:
        if int(stored_format) > RECORD_FORMAT:
            raise NewerRecordError
        result, spec, request, matrix, self._rows = parts
        self.inputs = Inputs(Parts(result, spec, request, matrix=matrix))
        self.result_json = result and read_result(int(stored_format), result)

    @cached_property
    def result(self) -> Result | None:
        return decode(Result, self.result_json) if self.result_json else None

    @property
    def rows(self) -> bytes:
        """Its copy of the record of an uploaded catalog. Empty unless that was asked for."""
        return unpack(self._rows or b"")


_read_record = msgspec.json.Decoder(TripRecord, strict=False).decode
_read_edit = msgspec.json.Decoder(_LoggedEdit, strict=False).decode
read_listed = msgspec.json.Decoder(list[Listed], strict=False).decode


@lru_cache(maxsize=2_048)
def _edit(logged: bytes) -> tuple[int, Edit]:
    """With its number. Each reading of a trip has the same ones again."""
    each = _read_edit(logged)
    error = decode(JobError, each.error) if each.error else None
    return each.number, shaped(Edit, each, error=error)


@dataclass(frozen=True)
class KeptTrip:
    record: TripRecord
    edits: tuple[Edit, ...]
    """The oldest comes first."""
    share: Share | None
    job: Job | None
    """The one at work on it."""
    latest: Version = field(compare=False)

    @classmethod
    def of(cls, reply: Any, known: Version | None = None) -> Self:
        """From what `stored_trip` replies, which leaves out a version that is `known`."""
        record, log, share, job, version = reply
        return cls(
            _read_record(record),
            tuple(edit for _, edit in sorted(map(_edit, log))),
            share and Share.of(*share),
            job and Job.of(read_stored(*job)),
            known if known and not version else Version(*version),
        )

    @property
    def id(self) -> str:
        return self.record.id

    @property
    def client(self) -> str:
        return self.record.client

    @property
    def is_finished(self) -> bool:
        return self.record.pending is None

    @property
    def updated_at(self) -> Timestamp:
        return Timestamp.at(self.record.updated_ms)

    @property
    def sequence(self) -> int:
        """That of its calendar's events."""
        return self.record.first_sequence + self.record.version - 1

    def edit(self, edit_id: str | None) -> Edit | None:
        return next((each for each in self.edits if each.id == edit_id), None)

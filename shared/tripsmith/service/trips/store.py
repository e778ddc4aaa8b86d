"""What a client can do with its own trips."""

import hashlib
import uuid
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from itertools import chain, islice
from typing import Any

from msgspec.structs import replace

from tripsmith.exports.calendar_ids import MOST_CANCELLED, KnownEvents, events_of, next_calendar
from tripsmith.model.itinerary import Lineage, Result
from tripsmith.request.spec import TripSpec
from tripsmith.revisions.basis import Basis
from tripsmith.service.jobs.connection import KEY_PREFIX
from tripsmith.service.jobs.inputs import pack_inputs
from tripsmith.service.jobs.job import to_json
from tripsmith.service.jobs.packing import pack, pack_result
from tripsmith.service.jobs.replication import ClientStore
from tripsmith.service.jobs.store import (
    Idempotency,
    JobSpec,
    job_record,
    key_fields,
    newest_pages,
    send_inputs,
    webhook_fields,
)
from tripsmith.service.settings import Settings
from tripsmith.service.trips.trip import KeptTrip, Listed, Version, label_of, read_listed
from tripsmith.shapes import Shape, decode, encode

MOST_WAITING_EDITS = 100

HandedEvents = tuple[tuple[str, int, int], ...]
"""Those that a calendar may hold: each one's key, day and second."""


class Order(Shape, frozen=True):
    """An edit as it was sent, less any secret."""

    revision: Any = None
    restores: int | None = None


@dataclass(frozen=True)
class NextVersion:
    base: int
    """The version that it was made from."""
    spec: TripSpec
    basis: Basis
    rows: bytes | None = None
    """The record of a newly named catalog, which is empty unless that is an uploaded one."""


@dataclass(frozen=True)
class Origin:
    """What a new trip has besides its request. With no `plan`, a job makes one."""

    rows: bytes = b""
    plan: Result | None = None
    calendar_id: str | None = None
    sequence: int = 0
    events: HandedEvents = ()
    job_id: str | None = None
    """The job whose link it takes over."""


class TripStore(ClientStore):
    def create(self, spec: JobSpec, origin: Origin, limits: Settings) -> tuple[KeptTrip, bool]:
        """The trip, and False if it is an earlier one."""
        id_, key = str(uuid.uuid4()), spec.idempotency
        record = {
            "id": id_,
            "label": label_of(spec.trip, origin.plan),
            "metadata": to_json(spec.trip.metadata).decode(),
            "calendar_id": origin.calendar_id or id_,
            "first_sequence": origin.sequence,
        }
        copy, named = rows_arguments(origin.rows or None)
        reply = send_inputs(
            partial(self.write, "create_trip"),
            pack_inputs(spec.trip, None, spec.request),
            copy,
            pack_result(origin.plan),
            rows=named,
            trip=record | webhook_fields(spec.webhook, self.client) | key_fields(key),
            record=None if origin.plan else job_record(spec, self.client),
            edit={"kind": "plan", **_logged(key)},
            events=encode(origin.events).decode(),
            takes_link_of=origin.job_id,
            limit=limits.max_unfinished_jobs,
            max_bytes=limits.quota_bytes,
        )
        trip = KeptTrip.of(reply)
        return trip, trip.id == id_

    def find_repeat(self, key: Idempotency) -> KeptTrip | None:
        """The trip that this key and request already made."""
        # The first request may have been refused because no replica confirmed it.
        reply = self.write("find_trip", **key_fields(key))
        return KeptTrip.of(reply) if reply else None

    def edit(
        self,
        trip_id: str,
        order: Order,
        job: JobSpec,
        made: NextVersion | None,
        expected: int | None,
        limits: Settings,
    ) -> tuple[KeptTrip, str, bool]:
        """Queue an edit. Gives the trip, the edit's id, and False if it is an earlier one.

        What has been `made` of the order is used only if the trip has not changed since.
        """
        record = job_record(job, self.client)
        if order.restores is not None:
            record["restores"] = order.restores
        elif "webhook" in (order.revision.get("set") or {}):
            record["sets_webhook"] = 1
        (spec, _, basis), matrix = (
            pack_inputs(made.spec, made.basis, None) if made else ((b"", b"", b""), None)
        )
        copy, named = rows_arguments(made.rows if made else None)
        kind = "edit" if order.restores is None else "restore"
        reply = send_inputs(
            partial(self.write, "edit_trip", id=trip_id),
            ((spec, pack(encode(order)), basis), matrix),
            copy,
            rows=named,
            record=record,
            edit={"kind": kind, **_logged(job.idempotency)},
            base=made and made.base,
            expected=expected,
            most_waiting=MOST_WAITING_EDITS,
            limit=limits.max_unfinished_jobs,
            max_bytes=limits.quota_bytes,
        )
        edit_id = reply[0].decode()
        return KeptTrip.of(reply[1]), edit_id, edit_id == record["id"]

    def get(self, trip_id: str, with_rows: bool = False) -> KeptTrip | None:
        reply = self.run("get_trip", id=trip_id, with_rows=with_rows)
        return KeptTrip.of(reply) if reply else None

    def refreshed(self, trip: KeptTrip) -> KeptTrip | None:
        reply = self.run("get_trip", id=trip.id, known_version=trip.record.version)
        return KeptTrip.of(reply, trip.latest) if reply else None

    def version(self, trip_id: str, number: int) -> Version | None:
        reply = self.run("get_version", id=trip_id, number=number)
        return Version(*reply) if reply else None

    def newest(
        self, limit: int, before: int | None = None, metadata: Mapping[str, str] | None = None
    ) -> list[Listed]:
        pages = newest_pages(partial(self.run, "list_trips"), limit, before, metadata)
        return list(islice(chain.from_iterable(map(read_listed, pages)), limit))

    def count(self) -> int:
        return int(self.redis.zcard(f"{KEY_PREFIX}trips:{self.client}"))

    def delete(self, trip_id: str) -> None:
        self.write("delete_trip", id=trip_id)

    def handed_events(self, trip: KeptTrip) -> HandedEvents:
        return decode(HandedEvents, self.redis.get(f"{KEY_PREFIX}events:{trip.id}") or b"[]")

    def for_calendar(self, trip: KeptTrip, plan: Result) -> Result:
        """`plan` with the trip's own identity. It cancels only what an earlier download held."""
        events = [(key, *start) for key, start in events_of(plan).items()]
        reply = self.run("hand_out_events", id=trip.id, events=events, most_gone=MOST_CANCELLED)
        handed = {key: (day, second) for key, day, second in decode(HandedEvents, reply)}
        calendar = next_calendar(KnownEvents(trip.record.calendar_id, handed), plan)
        return replace(plan, revision=Lineage(trip.sequence, (), calendar))


def rows_arguments(record: bytes | None) -> tuple[bytes, str | None]:
    """A catalog's copy and its name, which is None to keep the copy before, and empty for none."""
    if not record:
        return b"", None if record is None else ""
    return pack(record), hashlib.sha256(record).hexdigest()[:32]


def _logged(key: Idempotency | None) -> dict[str, str]:
    return {"key": key.key, "fingerprint": key.fingerprint} if key else {}

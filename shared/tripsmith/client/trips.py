"""`tripsmith.Client.trips`"""

import datetime as dt
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

from tripsmith.client.webhooks import with_secret
from tripsmith.client.wire import (
    File,
    JobEvent,
    JobOrId,
    as_raised,
    filters,
    job_id,
    job_path,
    key_header,
    segment,
)
from tripsmith.errors import ServiceError
from tripsmith.types import Edit, Job, Request, Revision, Share, Trip, TripSummary

if TYPE_CHECKING:
    from tripsmith.client.transport import Transport

TripOrId = str | TripSummary | Trip
Body = Mapping[str, Any]


class Trips:
    """Trips last until they are deleted.

    `create`, `edit` and `restore` wait for the outcome, and raise as `Client.wait` does if nothing
    came of it. With `wait=False` the outcome is found in the trip's `edits` later.
    """

    def __init__(self, transport: "Transport") -> None:
        self._transport = transport

    def create(
        self, request: Request | Body, *, idempotency_key: str | None = None, wait: bool = True
    ) -> Trip:
        trip = self._post("/v1/trips", request, idempotency_key, wait)
        if wait and "edit" in trip and (error := self._failure(trip["edit"])):
            self.delete(trip)
            raise error
        return trip

    def keep(self, job: JobOrId, *, idempotency_key: str | None = None) -> Trip:
        """Make a trip of a finished job, with its plan and its link."""
        return self._post("/v1/trips", {"job_id": job_id(job)}, idempotency_key)

    def edit(
        self,
        trip: TripOrId,
        revision: Revision | Body | None = None,
        *,
        if_version: int | None = None,
        idempotency_key: str | None = None,
        wait: bool = True,
        **parts: Unpack[Revision],
    ) -> Trip:
        """As in `edit(trip, remove=["louvre"])`. `if_version` refuses it if another came first."""
        body = {**(revision or {}), **parts}
        return self._change(f"{_path(trip)}/edits", body, idempotency_key, wait, if_version)

    def restore(
        self,
        trip: TripOrId,
        version: int,
        *,
        if_version: int | None = None,
        idempotency_key: str | None = None,
        wait: bool = True,
    ) -> Trip:
        """Make a new version with an earlier one's plan, such as that of the trip's `undo`."""
        path, body = f"{_path(trip)}/restore", {"version": version}
        return self._change(path, body, idempotency_key, wait, if_version)

    def get(self, trip: TripOrId) -> Trip:
        return self._transport.ask(Trip, "GET", _path(trip))

    def wait(self, trip: TripOrId, *, timeout_seconds: float | None = None) -> Trip:
        """The trip, once nothing is pending."""
        return self._transport.poll(
            Trip, _path(trip), lambda it: not it["pending"], timeout_seconds
        )

    def events(self, trip: TripOrId, *, last_event_id: str = "") -> Iterator[JobEvent]:
        return self._transport.events(f"{_path(trip)}/events", last_event_id)

    def list(self, *, metadata: Mapping[str, str | float] | None = None) -> Iterator[TripSummary]:
        """The last made comes first."""
        return self._transport.pages("trips", filters(metadata))

    def delete(self, trip: TripOrId) -> None:
        self._transport.call("DELETE", _path(trip))

    def export(
        self, trip: TripOrId, extension: str, *, start_date: dt.date | str | None = None
    ) -> bytes:
        path = f"{_path(trip)}/itinerary.{segment(extension)}"
        return self._transport.call("GET", path, params={"start_date": start_date}).content

    def share(self, trip: TripOrId, *, lifetime_days: int | None = None) -> Share:
        """The read-only link that follows the trip."""
        body = {"lifetime_days": lifetime_days}
        return self._transport.ask(Share, "POST", f"{_path(trip)}/share", body)

    def unshare(self, trip: TripOrId) -> None:
        self._transport.call("DELETE", f"{_path(trip)}/share")

    def save(self, trip: TripOrId) -> bytes:
        """The trip as a file, for `load` on any server."""
        return self._transport.call("GET", f"{_path(trip)}/file").content

    def load(self, file: File, *, idempotency_key: str | None = None) -> Trip:
        body = file if isinstance(file, bytes) else Path(file).read_bytes()
        return self._post("/v1/trips", body, idempotency_key)

    def _change(
        self, path: str, body: Body, key: str | None, wait: bool, if_version: int | None
    ) -> Trip:
        trip = self._post(path, body, key, wait, if_version)
        if wait and (error := self._failure(trip["edit"])):
            raise error
        return trip

    def _post(
        self, path: str, body: object, key: str | None, wait: bool = False, at: int | None = None
    ) -> Trip:
        """`at` is the version that the trip must have."""
        body, secret = with_secret(body, key)
        headers = key_header(key) | ({} if at is None else {"If-Match": f'"{at}"'})
        trip = self._transport.ask(Trip, "POST", path, body, headers=headers)
        secret = secret or trip.get("webhook_secret")
        if wait and (sent := trip.get("edit")):
            trip = self._transport.poll(
                Trip, _path(trip), lambda it: _outcome(sent, it)["status"] != "pending", None
            )
            trip["edit"] = _outcome(sent, trip)
        if secret:
            trip["webhook_secret"] = secret
        return trip

    def _failure(self, edit: Edit) -> Exception | None:
        if edit["status"] == "applied":
            return None
        if edit["error"] is None:
            return ServiceError("cancelled", "Its job was cancelled.")
        best = None
        with suppress(ServiceError):
            best = self._transport.ask(Job, "GET", job_path(edit["id"]))["result"]
        return as_raised(edit["error"], best)


def _outcome(sent: Edit, trip: Trip) -> Edit:
    """Only those that were applied leave `edits` soon."""
    applied: Edit = {**sent, "status": "applied"}
    return next((each for each in trip["edits"] if each["id"] == sent["id"]), applied)


def _path(trip: TripOrId) -> str:
    return f"/v1/trips/{segment(trip if isinstance(trip, str) else trip['id'])}"

"""What a client can do with its own jobs."""

import hashlib
import uuid
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from itertools import chain, islice
from typing import Any

from msgspec.structs import replace

from tripsmith.request.matrix import Table
from tripsmith.request.spec import TripSpec
from tripsmith.revisions.basis import Basis
from tripsmith.service.jobs.inputs import Inputs, pack_inputs
from tripsmith.service.jobs.job import Job, to_json
from tripsmith.service.jobs.migration import read_stored
from tripsmith.service.jobs.packing import pack_result
from tripsmith.service.jobs.quotas import DEFAULT_QUOTA_MEGABYTES
from tripsmith.service.jobs.refusals import MEGABYTE
from tripsmith.service.jobs.replication import ClientStore
from tripsmith.service.jobs.tables import pack_table
from tripsmith.service.logs import log_fields


@dataclass(frozen=True)
class Idempotency:
    key: str
    fingerprint: str
    """A digest of the request."""


@dataclass(frozen=True)
class Webhook:
    url: str
    secret: str
    is_secret_new: bool = False
    """The client does not know it yet."""


@dataclass(frozen=True)
class JobSpec:
    """All that is stored of a request. A short one may overtake long solves."""

    trip: TripSpec
    is_short: bool
    webhook: Webhook | None = None
    idempotency: Idempotency | None = None
    request: dict[str, Any] | None = None
    """As sent, less the webhook's secret."""
    parent_id: str | None = None
    is_urgent: bool = False
    """It is short, and overtakes its own client's other short jobs too."""
    basis: Basis | None = None

    @property
    def made_secret(self) -> str | None:
        return self.webhook.secret if self.webhook and self.webhook.is_secret_new else None


class JobStore(ClientStore):
    def submit(
        self,
        spec: JobSpec,
        max_unfinished: int,
        max_bytes: int = DEFAULT_QUOTA_MEGABYTES * MEGABYTE,
    ) -> tuple[Job, bool]:
        """Store a job and wake a worker. Gives the job, and False if it is an earlier one."""
        record = job_record(spec, self.client) | key_fields(spec.idempotency)
        reply = send_inputs(
            partial(self.write, "submit"),
            pack_inputs(spec.trip, spec.basis, spec.request),
            record=record,
            limit=max_unfinished,
            max_bytes=max_bytes,
        )
        job = _job(reply)
        return job, job.id == record["id"]

    def find_repeat(self, idempotency: Idempotency) -> Job | None:
        """The job that this key and request already made."""
        # Its first submit may have been refused because no replica confirmed it.
        reply = self.write("find_repeat", **key_fields(idempotency))
        return _job(reply) if reply else None

    def get(self, job_id: str, with_result: bool = True) -> Job | None:
        reply = self.run("get", id=job_id, with_result=with_result)
        return _job(reply) if reply else None

    def refreshed(self, job: Job) -> Job | None:
        """With its result, which is read only if `job` does not have the latest."""
        known_version = job.plan_version if job.result_json else None
        reply = self.run("get", id=job.id, with_result=True, known_version=known_version)
        now = _job(reply) if reply else None
        return now and replace(now, result_json=now.result_json or job.result_json)

    def inputs(self, job_id: str) -> tuple[Inputs, Webhook | None]:
        stored, *hook = self.run("inputs", id=job_id)
        webhook = Webhook(hook[0].decode(), hook[1].decode()) if hook else None
        return Inputs(read_stored(*stored)), webhook

    def number_revision(self, parent_id: str, first_id: str, parent_number: int) -> int:
        """A number above the parent's, and above that of any earlier revision of the same trip."""
        arguments = {"id": parent_id, "first_id": first_id, "parent_number": parent_number}
        return int(self.run("number_revision", **arguments))

    def newest(
        self,
        limit: int,
        status: str | None = None,
        before: int | None = None,
        metadata: Mapping[str, str] | None = None,
    ) -> list[Job]:
        """Jobs without their results, from just below the position `before`."""
        run = partial(self.run, "list", status=status or "all")
        records = chain.from_iterable(newest_pages(run, limit, before, metadata))
        return list(map(_job, islice(records, limit)))

    def cancel(self, job_id: str) -> Job:
        """Cancel a queued job, or ask a running one's worker to stop."""
        return _job(self.write("cancel", id=job_id))

    def force_cancel(self, job: Job) -> Job:
        """Cancel without the worker, keeping the last plan that it stored."""
        if result := job.result:
            result = replace(result, solver=replace(result.solver, stopped_by="cancelled"))
        return _job(self.write("cancel", pack_result(result), id=job.id, force=True))

    def delete(self, job_id: str) -> None:
        self.write("delete", id=job_id)

    def redeliver(self, job_id: str) -> Job:
        """Start a finished job's webhook afresh. Any other job is left as it is."""
        return _job(self.write("redeliver", id=job_id))


def _job(reply: Any) -> Job:
    return Job.of(read_stored(*reply))


def job_record(spec: JobSpec, client: str) -> dict[str, object]:
    record = {
        "id": str(uuid.uuid4()),
        "length": "short" if spec.is_short else "long",
        "metadata": to_json(spec.trip.metadata).decode(),
        "request_id": log_fields().get("request_id"),
        "urgent": spec.is_urgent and "1",
        "parent_id": spec.parent_id,
    }
    hook = webhook_fields(spec.webhook, client)
    return {name: value for name, value in record.items() if value} | hook


def webhook_fields(webhook: Webhook | None, client: str) -> dict[str, object]:
    if webhook is None:
        return {}
    outbox = f"{client}:{_digest(webhook.url.partition('?')[0])}"
    return {"webhook_url": webhook.url, "webhook_secret": webhook.secret, "outbox": outbox}


def key_fields(key: Idempotency | None) -> dict[str, object]:
    return {"idempotency_key": _digest(key.key), "fingerprint": key.fingerprint} if key else {}


def send_inputs(
    run: Callable[..., Any],
    packed: tuple[tuple[bytes, bytes, bytes], Table | None],
    *others: bytes,
    **arguments: object,
) -> Any:
    """Run a script of lua/library/submitting.lua. A matrix is sent only if Redis lacks it."""
    parts, matrix = packed
    run = partial(run, *parts, matrix=matrix and matrix.digest, **arguments)
    reply = run(b"", *others)
    return run(pack_table(matrix), *others) if matrix and reply == b"send_matrix" else reply


def newest_pages(
    run: Callable[..., Any], limit: int, before: int | None, metadata: Mapping[str, str] | None
) -> Iterator[Any]:
    """What a script finds by `newest_in`, which searches only so far at a time."""
    start = "+inf" if before is None else f"({before}"
    while start:
        page, rest = run(start=start, limit=limit, metadata=metadata or None)
        yield page
        start = rest and f"({rest.decode()}"


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="surrogatepass")).hexdigest()[:32]

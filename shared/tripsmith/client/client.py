"""`tripsmith.Client`"""

import datetime as dt
import math
import string
import time
import uuid
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Self, TypeVar, Unpack, cast
from urllib.parse import quote

from tripsmith.client.webhooks import verified_event, with_secret
from tripsmith.client.wire import (
    File,
    JobEvent,
    JobOrId,
    catalog_path,
    job_id,
    job_path,
    json_body,
    segment,
    unless_failed,
    upload,
)
from tripsmith.errors import ServiceError
from tripsmith.types import (
    Catalog,
    CatalogSummary,
    Evaluation,
    EvaluationRequest,
    FoundPlace,
    Job,
    JobList,
    JobSummary,
    Notice,
    Request,
    Result,
    Revision,
    Share,
    WebhookEvent,
)

if TYPE_CHECKING:
    from requests import Response

T = TypeVar("T")
Body = Mapping[str, Any]

_WAIT_SECONDS = 30
_POLL_SECONDS = 0.25


class Client:
    """A Tripsmith server, from Python.

    A call is repeated up to `retries` times after a lost connection, a 429 or a 503, as late as
    `Retry-After` asks, and never makes a job twice. It raises RequestError and PlanningError where
    `tripsmith.plan` would, and ServiceError for whatever else the server refuses.
    """

    def __init__(
        self, url: str, key: str | None = None, *, timeout_seconds: float = 30, retries: int = 6
    ) -> None:
        # Here, or `import tripsmith` would load requests.
        from tripsmith.client.transport import Transport

        self._transport = Transport(url, key, timeout_seconds, retries)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._transport.close()

    def plan(self, request: Request | Body, *, timeout_seconds: float | None = None) -> Result:
        """Submit a trip and wait for its result, as `tripsmith.plan` would give it."""
        job = self.wait(self.submit(request), timeout_seconds=timeout_seconds)
        if job["result"] is None:
            raise ServiceError("no_plan", "The job was cancelled before it had a plan.")
        return job["result"]

    def submit(self, request: Request | Body, *, idempotency_key: str | None = None) -> Job:
        """Start a job. With a key of your own, a later run of your program gets the same job."""
        body, secret = (request, None) if idempotency_key else with_secret(request)
        return self._create("/v1/jobs", body, idempotency_key, secret)

    def revise(
        self,
        job: JobOrId,
        revision: Revision | Body | None = None,
        *,
        idempotency_key: str | None = None,
        **parts: Unpack[Revision],
    ) -> Job:
        """Start a job from this one's plan, as in `revise(job, remove=["louvre"])`."""
        body, secret = {**(revision or {}), **parts}, None
        if "set" in body and not idempotency_key:
            body["set"], secret = with_secret(body["set"])
        return self._create(f"{job_path(job)}/revise", body, idempotency_key, secret)

    def wait(self, job: JobOrId, *, timeout_seconds: float | None = None) -> Job:
        """The job, once it has succeeded or been cancelled. If it fails, its error is raised.

        After `timeout_seconds` it raises TimeoutError, and the job goes on.
        """
        deadline = time.monotonic() + (math.inf if timeout_seconds is None else timeout_seconds)
        while True:
            seconds = int(min(max(deadline - time.monotonic(), 0), _WAIT_SECONDS))
            reply = self._transport.call(
                "GET", job_path(job), wait_seconds=seconds, deadline=deadline
            )
            latest = _read(Job, reply)
            if latest["finished_at"]:
                return unless_failed(latest)
            if (left := deadline - time.monotonic()) <= 0:
                raise TimeoutError(f"The job {latest['id']} is still {latest['status']}.")
            if "Preference-Applied" not in reply.headers:
                time.sleep(min(_POLL_SECONDS, left))

    def events(self, job: JobOrId, *, last_event_id: str = "") -> Iterator[JobEvent]:
        """The job's events up to `finished`. A broken stream is resumed."""
        return self._transport.events(f"{job_path(job)}/events", last_event_id)

    def job(self, job: JobOrId) -> Job:
        return self._ask(Job, "GET", job_path(job))

    def status(self, job: JobOrId) -> JobSummary:
        """The job without its result."""
        return self._ask(JobSummary, "GET", job_path(job), params={"result": "false"})

    def jobs(self, status: str | None = None) -> Iterator[JobSummary]:
        """Newest first."""
        query = {"status": status, "limit": "200"}
        while True:
            page = self._ask(JobList, "GET", "/v1/jobs", params=query)
            yield from page["jobs"]
            if not page["next_cursor"]:
                return
            query["cursor"] = page["next_cursor"]

    def request(self, job: JobOrId) -> Request:
        """The job's request as it was sent, less the webhook's secret."""
        return self._ask(Request, "GET", f"{job_path(job)}/request")

    def cancel(self, job: JobOrId) -> Job:
        """Stop the job, which keeps its best plan."""
        return self._ask(Job, "POST", f"{job_path(job)}/cancel")

    def delete(self, job: JobOrId) -> None:
        self._transport.call("DELETE", job_path(job))

    def export(
        self, job: JobOrId, extension: str, *, start_date: dt.date | str | None = None
    ) -> bytes:
        """The plan as a file: `ics`, `gpx`, `geojson`, `csv` or `html`."""
        path = f"{job_path(job)}/itinerary.{segment(extension)}"
        return self._transport.call("GET", path, params={"start_date": start_date}).content

    def share(
        self, job: JobOrId, *, lifetime_days: int | None = None, replaces: JobOrId | None = None
    ) -> Share:
        """A read-only link to the plan. With `replaces`, that job's link now shows this plan."""
        body = {"lifetime_days": lifetime_days, "replaces": replaces and job_id(replaces)}
        return self._ask(Share, "POST", f"{job_path(job)}/share", body)

    def unshare(self, job: JobOrId) -> None:
        self._transport.call("DELETE", f"{job_path(job)}/share")

    def shares(self) -> list[Share]:
        return self._ask(dict[str, list[Share]], "GET", "/v1/shares")["shares"]

    def validate(self, request: Request | Body) -> list[Notice]:
        """The request's warnings. It raises what `submit` would, and stores nothing."""
        return self._ask(dict[str, list[Notice]], "POST", "/v1/validate", request)["warnings"]

    def evaluate(self, request: EvaluationRequest | Body) -> Evaluation:
        return self._ask(Evaluation, "POST", "/v1/evaluate", request)

    def catalogs(self) -> list[CatalogSummary]:
        return self._ask(dict[str, list[CatalogSummary]], "GET", "/v1/catalogs")["catalogs"]

    def catalog(self, name: str) -> Catalog:
        return self._ask(Catalog, "GET", catalog_path(name))

    def search_catalog(
        self,
        name: str,
        q: str | None = None,
        *,
        near: tuple[float, float] | None = None,
        tags: Sequence[str] = (),
        limit: int | None = None,
    ) -> list[FoundPlace]:
        query = {
            "q": q,
            "near": near and f"{near[0]},{near[1]}",
            "tags": (tags if isinstance(tags, str) else ",".join(tags)) or None,
            "limit": limit,
        }
        path = f"{catalog_path(name)}/search"
        return self._ask(dict[str, list[FoundPlace]], "GET", path, params=query)["places"]

    def put_catalog(
        self,
        name: str,
        places: File,
        *,
        hotels: File | None = None,
        travel_seconds: File | None = None,
        **hints: str | bool,
    ) -> Catalog:
        """Upload files, by path or as bytes. `hints` are the route's query, such as `encoding`."""
        given = {"places": places, "hotels": hotels, "travel_seconds": travel_seconds}
        files = {role: upload(role, file) for role, file in given.items() if file is not None}
        return self._ask(Catalog, "PUT", catalog_path(name), files=files, params=hints)

    def delete_catalog(self, name: str) -> None:
        self._transport.call("DELETE", catalog_path(name))

    @staticmethod
    def verify_webhook(body: bytes | str, headers: Mapping[str, str], secret: str) -> WebhookEvent:
        """The event in a webhook's raw body. Raises WebhookError if it is forged or stale."""
        return verified_event(body, headers, secret)

    def _create(
        self, path: str, body: Body, idempotency_key: str | None, secret: str | None
    ) -> Job:
        key = quote(idempotency_key or str(uuid.uuid4()), string.punctuation)
        job = self._ask(Job, "POST", path, body, headers={"Idempotency-Key": key})
        if secret and job["webhook"]:
            job["webhook"]["secret"] = secret
        return job

    def _ask(
        self, kind: type[T], method: str, path: str, body: Body | None = None, **options: Any
    ) -> T:
        if body is not None:
            options["data"] = json_body(body)
            options.setdefault("headers", {})["Content-Type"] = "application/json"
        return _read(kind, self._transport.call(method, path, **options))


def _read(kind: type[T], reply: "Response") -> T:
    """It is not checked against `kind`, so a later server may add to it."""
    try:
        return cast(T, reply.json())
    except ValueError:
        message = "The reply is not JSON. Is this the URL of a Tripsmith server?"
        raise ServiceError("unexpected_reply", message, reply.status_code) from None

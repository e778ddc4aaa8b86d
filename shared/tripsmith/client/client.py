"""`tripsmith.Client`"""

import datetime as dt
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Self, Unpack

from tripsmith.client.trips import Trips
from tripsmith.client.webhooks import verified_event, with_secret
from tripsmith.client.wire import (
    File,
    JobEvent,
    JobOrId,
    catalog_path,
    filters,
    job_id,
    job_path,
    key_header,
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
    JobSummary,
    Notice,
    Request,
    Result,
    Revision,
    Share,
    WebhookEvent,
)

Body = Mapping[str, Any]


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
        self._ask = self._transport.ask
        self.trips = Trips(self._transport)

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
        return self._create("/v1/jobs", request, idempotency_key)

    def revise(
        self,
        job: JobOrId,
        revision: Revision | Body | None = None,
        *,
        idempotency_key: str | None = None,
        **parts: Unpack[Revision],
    ) -> Job:
        """Start a job from this one's plan, as in `revise(job, remove=["louvre"])`."""
        body = {**(revision or {}), **parts}
        return self._create(f"{job_path(job)}/revise", body, idempotency_key)

    def wait(self, job: JobOrId, *, timeout_seconds: float | None = None) -> Job:
        """The job, once it has succeeded or been cancelled. If it fails, its error is raised.

        After `timeout_seconds` it raises TimeoutError, and the job goes on.
        """
        return unless_failed(
            self._transport.poll(
                Job, job_path(job), lambda it: bool(it["finished_at"]), timeout_seconds
            )
        )

    def events(self, job: JobOrId, *, last_event_id: str = "") -> Iterator[JobEvent]:
        """The job's events up to `finished`. A broken stream is resumed."""
        return self._transport.events(f"{job_path(job)}/events", last_event_id)

    def job(self, job: JobOrId) -> Job:
        return self._ask(Job, "GET", job_path(job))

    def status(self, job: JobOrId) -> JobSummary:
        """The job without its result."""
        return self._ask(JobSummary, "GET", job_path(job), params={"result": "false"})

    def jobs(
        self, status: str | None = None, *, metadata: Mapping[str, str | float] | None = None
    ) -> Iterator[JobSummary]:
        """Newest first."""
        return self._transport.pages("jobs", {"status": status, **filters(metadata)})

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
        kind: str | None = None,
        limit: int | None = None,
    ) -> list[FoundPlace]:
        query = {
            "q": q,
            "near": near and f"{near[0]},{near[1]}",
            "tags": (tags if isinstance(tags, str) else ",".join(tags)) or None,
            "kind": kind,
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

    def _create(self, path: str, body: Body, idempotency_key: str | None) -> Job:
        body, secret = with_secret(body, idempotency_key)
        job = self._ask(Job, "POST", path, body, headers=key_header(idempotency_key))
        if secret and job["webhook"]:
            job["webhook"]["secret"] = secret
        return job

"""Turns a spec into what the job store keeps."""

import threading
from concurrent.futures import Future
from contextlib import suppress
from typing import Any

from msgspec.structs import replace

from tripsmith.client.webhooks import SECRET_FORM, is_usable_secret, new_secret
from tripsmith.errors import Fault, RequestError, refusal
from tripsmith.model.trip import Trip
from tripsmith.planning.resolve import resolve
from tripsmith.request.spec import TripSpec, WebhookSpec
from tripsmith.revisions.basis import Basis
from tripsmith.service.addresses import (
    ForbiddenTargetError,
    parse_target,
    permitted_addresses,
    resolve_host,
)
from tripsmith.service.jobs.store import JobSpec, Webhook
from tripsmith.travel.osrm import Roads
from tripsmith_api.context import find_catalog, settings

SHORT_SECONDS = 5
SHORT_PLACES = 200
LOOKUP_SECONDS = 1


def checked_job(body: object) -> tuple[JobSpec, Trip]:
    spec, trip = resolve(body, find_catalog, Roads.from_environment())
    return job_spec(spec, body), trip


def job_spec(spec: TripSpec, sent: Any = None, basis: Basis | None = None) -> JobSpec:
    """A revision has a `basis`, and any other job the request as it was `sent`."""
    webhook = checked_webhook(spec.webhook) if spec.webhook else None
    if webhook:
        spec = replace(spec, webhook=WebhookSpec(url=webhook.url))
        sent = sent and sent | {"webhook": {"url": webhook.url}}
    is_short = bool(basis and (basis.is_brief or basis.standing)) or is_short_solve(spec)
    is_urgent = is_short and basis is not None
    return JobSpec(spec, is_short, webhook, request=sent, is_urgent=is_urgent, basis=basis)


def is_short_solve(spec: TripSpec) -> bool:
    """With no time limit, only a modest trip with a search's default settings counts as brief."""
    if spec.solver.time_limit_seconds is not None:
        return spec.solver.time_limit_seconds <= SHORT_SECONDS
    return len(spec.all_places) <= SHORT_PLACES and not spec.solver.parameters


def checked_webhook(asked: WebhookSpec) -> Webhook:
    if asked.secret and not is_usable_secret(asked.secret):
        raise refusal("/webhook/secret", f"Must be {SECRET_FORM}. Leave it out to have one made.")
    _check_target(asked.url)
    return Webhook(asked.url, asked.secret or new_secret(), is_secret_new=not asked.secret)


def _check_target(url: str) -> None:
    """A name that does not resolve now may later, and every delivery checks it again."""
    try:
        with suppress(OSError):
            permitted_addresses(parse_target(url), settings().webhook_allow_hosts, _resolve_briefly)
    except ForbiddenTargetError as error:
        raise RequestError([Fault("/webhook/url", str(error))], "webhook_forbidden") from None


def _resolve_briefly(host: str) -> list[str]:
    """The system's resolver has no time-out that we can set, so it runs on the side."""
    addresses: Future[list[str]] = Future()

    def look_up() -> None:
        try:
            addresses.set_result(resolve_host(host))
        except OSError as error:
            addresses.set_exception(error)

    threading.Thread(target=look_up, daemon=True).start()
    return addresses.result(LOOKUP_SECONDS)

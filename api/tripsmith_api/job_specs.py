"""Turns a request's body into what the job store keeps."""

import threading
from concurrent.futures import Future
from contextlib import suppress
from functools import cache
from typing import Any

from tripsmith.errors import Fault, RequestError
from tripsmith.model.catalog import Catalog
from tripsmith.planning.resolve import Submission, resolve
from tripsmith.service.addresses import (
    ForbiddenTargetError,
    parse_target,
    permitted_addresses,
    resolve_host,
)
from tripsmith.service.jobs.store import JobSpec, Webhook
from tripsmith.service.webhooks.secret import SECRET_FORM, is_usable_secret, new_secret
from tripsmith.travel.osrm import Roads
from tripsmith_api.context import find_catalog, settings

SHORT_SECONDS = 5
SHORT_PLACES = 200
LOOKUP_SECONDS = 1


def make_job_spec(body: Any) -> JobSpec:
    find_once = cache(find_catalog)
    submission = resolve(body, find_once, Roads.from_environment())
    return job_spec(submission, body, find_once(body["catalog"]) if body.get("catalog") else None)


def job_spec(submission: Submission, body: dict[str, Any], catalog: Catalog | None) -> JobSpec:
    webhook = None
    if submission.webhook:
        url, secret = submission.webhook["url"], submission.webhook.get("secret")
        if secret and not is_usable_secret(secret):
            detail = f"Must be {SECRET_FORM}. Leave it out to have one made."
            raise RequestError([Fault("/webhook/secret", detail)])
        _check_target(url)
        webhook = Webhook(url, secret or new_secret(), is_secret_new=not secret)
    return JobSpec(
        submission.trip,
        _is_short(submission, body),
        submission.metadata,
        webhook,
        request=body | {"webhook": {"url": webhook.url}} if webhook else body,
        catalog=catalog,
    )


def _is_short(submission: Submission, body: dict[str, Any]) -> bool:
    """With no time limit, only a modest trip with a search's default settings counts as brief."""
    if submission.time_limit_seconds is not None:
        return submission.time_limit_seconds <= SHORT_SECONDS
    is_tuned = bool((body.get("solver") or {}).get("parameters"))
    return submission.place_count <= SHORT_PLACES and not is_tuned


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

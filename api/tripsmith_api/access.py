"""Who may call: bearer keys, rate limits, and the guard on a service that has no keys."""

import hmac
import logging

from flask import g, request

from tripsmith.errors import ServiceError
from tripsmith.service.addresses import is_forwarded_from_outside, is_local
from tripsmith.service.clients import ANONYMOUS, adopt, key_digest
from tripsmith.service.logs import log_fields, set_log_fields
from tripsmith_api.context import redis, service, settings

PUBLIC_BLUEPRINTS = ("health", "spec", "docs", "page", "shared")
"""Every other route needs a key, so a new one is closed until it is listed here."""

log = logging.getLogger(__name__)


def admit() -> None:
    is_public = request.blueprint in PUBLIC_BLUEPRINTS
    if request.endpoint == "health.metrics":  # They name the clients.
        is_public = not _is_forwarded()
    if is_public or request.routing_exception or request.method == "OPTIONS":
        return
    g.client_id = _authenticate() if settings().client_of_key else _admit_without_key()
    set_log_fields(**log_fields(), client=g.client_id)
    limit = settings().rate_limit_per_minute
    if seconds := service().throttle.wait_seconds(g.client_id, limit):
        raise ServiceError("rate_limited", f"The limit is {limit} requests a minute.", 429, seconds)


def _authenticate() -> str:
    scheme, _, token = request.headers.get("Authorization", "").partition(" ")
    offered = token.strip().encode()
    known = [key for key in settings().client_of_key if hmac.compare_digest(offered, key.encode())]
    if scheme.lower() != "bearer" or not known:
        detail = "Send a valid key as `Authorization: Bearer <key>`."
        raise ServiceError("unauthorized", detail, 401)
    key, client = known[0], settings().client_of_key[known[0]]
    if key not in service().settled_keys:
        _adopt_earlier_data(client, key)
    return client


def _adopt_earlier_data(client: str, key: str) -> None:
    """A key that is given a name brings along what it stored while it had none."""
    adoption = adopt(redis(), client, key_digest(key))
    service().settled_keys.add(key)
    if adoption.jobs or adoption.trips or adoption.catalogs:
        log.info("Adopted a key's data", extra={"client": client, **vars(adoption)})


def _admit_without_key() -> str:
    """Listening on loopback keeps out neither a proxy's clients nor the pages in a browser."""
    if not settings().allow_anonymous and is_from_afar():
        detail = (
            "Without keys this service answers only to localhost, and not through a proxy. "
            "Set TRIPSMITH_API_KEYS, or TRIPSMITH_ALLOW_ANONYMOUS=true."
        )
        raise ServiceError("forbidden_host", detail, 403)
    if _is_from_another_site():
        detail = "Pages of another origin may call only if it is in TRIPSMITH_CORS_ORIGINS."
        raise ServiceError("forbidden_origin", detail, 403)
    return ANONYMOUS


def is_from_afar() -> bool:
    return not is_local(request.host) or _is_forwarded()


def _is_forwarded() -> bool:
    return is_forwarded_from_outside(request.environ["SERVER_PROTOCOL"], request.headers.get)


def _is_from_another_site() -> bool:
    origin = request.headers.get("Origin", "").lower()
    if not origin or request.headers.get("Sec-Fetch-Site") == "same-origin":
        return False
    is_listed = not {origin, "*"}.isdisjoint(settings().cors_origins)
    return not is_listed and origin.partition("://")[2] != request.host.lower()

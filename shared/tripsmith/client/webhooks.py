"""A webhook's secret, and the check that a webhook came from the server."""

import base64
import secrets
from collections.abc import Mapping
from typing import Any

from tripsmith.errors import WebhookError
from tripsmith.types import WebhookEvent

_PREFIX = "whsec_"
_LEAST_BYTES, _MOST_BYTES = 24, 64  # As Standard Webhooks asks.
SECRET_FORM = f"`{_PREFIX}` and then {_LEAST_BYTES} to {_MOST_BYTES} random bytes in base64"


def new_secret() -> str:
    return _PREFIX + base64.b64encode(secrets.token_bytes(32)).decode()


def is_usable_secret(secret: str) -> bool:
    encoded = secret.removeprefix(_PREFIX).rstrip("=")
    try:
        key = base64.b64decode(encoded + "=" * (-len(encoded) % 4), validate=True)
    except ValueError:
        return False
    return secret.startswith(_PREFIX) and _LEAST_BYTES <= len(key) <= _MOST_BYTES


def with_secret(body: Any, idempotency_key: str | None) -> tuple[Any, str | None]:
    """The request or revision with a secret for a webhook that lacks one, and that secret.

    The server tells a secret of its own making only once, in a reply that may be lost. With the
    caller's own key, a later run must send the same body.
    """
    match body:
        case {"webhook": Mapping() as hook} if not (idempotency_key or hook.get("secret")):
            secret = new_secret()
            return {**body, "webhook": {**hook, "secret": secret}}, secret
        case {"set": fields}:
            fields, made = with_secret(fields, idempotency_key)
            return {**body, "set": fields}, made
    return body, None


def verified_event(body: bytes | str, headers: Mapping[str, str], secret: str) -> WebhookEvent:
    from standardwebhooks import Webhook, WebhookVerificationError  # Only receivers need it.

    verifier = Webhook(secret)
    try:
        event: WebhookEvent = verifier.verify(body, dict(headers.items()))
    except (WebhookVerificationError, ValueError) as error:
        raise WebhookError(f"The webhook cannot be trusted: {error}") from None
    return event

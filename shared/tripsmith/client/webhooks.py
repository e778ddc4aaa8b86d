"""A webhook's secret, and the check that a webhook came from the server."""

import base64
import secrets
from collections.abc import Mapping

from tripsmith.errors import WebhookError
from tripsmith.types.job import WebhookEvent

SECRET_PREFIX = "whsec_"


def new_secret() -> str:
    return SECRET_PREFIX + base64.b64encode(secrets.token_bytes(32)).decode()


def verified_event(body: bytes | str, headers: Mapping[str, str], secret: str) -> WebhookEvent:
    from standardwebhooks import Webhook, WebhookVerificationError  # Only receivers need it.

    verifier = Webhook(secret)
    try:
        event: WebhookEvent = verifier.verify(body, dict(headers.items()))
    except (WebhookVerificationError, ValueError) as error:
        raise WebhookError(f"The webhook cannot be trusted: {error}") from None
    return event

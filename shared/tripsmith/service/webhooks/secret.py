"""The secret that signs a job's webhook."""

import base64

from tripsmith.client.webhooks import SECRET_PREFIX as PREFIX
from tripsmith.client.webhooks import new_secret

__all__ = ["SECRET_FORM", "is_usable_secret", "new_secret"]

LEAST_BYTES, MOST_BYTES = 24, 64  # As Standard Webhooks asks.
SECRET_FORM = f"`{PREFIX}` and then {LEAST_BYTES} to {MOST_BYTES} random bytes in base64"


def is_usable_secret(secret: str) -> bool:
    encoded = secret.removeprefix(PREFIX).rstrip("=")
    try:
        key = base64.b64decode(encoded + "=" * (-len(encoded) % 4), validate=True)
    except ValueError:
        return False
    return secret.startswith(PREFIX) and LEAST_BYTES <= len(key) <= MOST_BYTES

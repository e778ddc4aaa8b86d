"""The secret that signs a job's webhook."""

import base64
import secrets

PREFIX = "whsec_"
LEAST_BYTES = 16
SECRET_FORM = f"`{PREFIX}` and then at least {LEAST_BYTES} random bytes in base64"


def new_secret() -> str:
    return PREFIX + base64.b64encode(secrets.token_bytes(32)).decode()


def is_usable_secret(secret: str) -> bool:
    encoded = secret.removeprefix(PREFIX).rstrip("=")
    try:
        key = base64.b64decode(encoded + "=" * (-len(encoded) % 4), validate=True)
    except ValueError:
        return False
    return secret.startswith(PREFIX) and len(key) >= LEAST_BYTES

"""How long a server has asked to be left alone."""

from collections.abc import Mapping


def retry_after_seconds(headers: Mapping[str, str]) -> float | None:
    from urllib3 import Retry, exceptions  # Slow to import, and most trips never get here.

    try:
        return Retry().parse_retry_after(headers["Retry-After"])
    except (KeyError, ValueError, OverflowError, exceptions.InvalidHeader):
        return None

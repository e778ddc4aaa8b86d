"""Limits on requests a minute, which all api processes share."""

import time

from redis import Redis

from tripsmith.service.jobs.connection import run_script

_TRUSTED_SHARE = 0.001
_TRUSTED_SECONDS = 1


class Throttle:
    """After a request that Redis allows, a few more pass unasked, and are counted with the next."""

    def __init__(self, redis: Redis) -> None:
        self._redis = redis
        self._trusted: dict[str, tuple[int, float]] = {}

    def wait_seconds(self, client: str, per_minute: int) -> float:
        """Count one request. Gives 0, or the seconds until one will be allowed."""
        most = int(per_minute * _TRUSTED_SHARE)
        uncounted, until = self._trusted.get(client, (0, 0))
        if uncounted < most and time.monotonic() < until:
            self._trusted[client] = uncounted + 1, until
            return 0
        self._trusted.pop(client, None)
        counts = {"uncounted": uncounted, "per_minute": per_minute}
        wait_ms = int(run_script(self._redis, "throttle", client=client, **counts))
        if most and not wait_ms:
            self._trusted[client] = 0, time.monotonic() + _TRUSTED_SECONDS
        return wait_ms / 1000

"""Road times kept in Redis, shared by every worker and api process."""

from typing import cast

from redis import Redis

from tripsmith.service.jobs.connection import KEY_PREFIX, run_script
from tripsmith.travel.osrm import Roads

KEEP_SECONDS = 86_400
MAX_BLOCKS = 500
"""About 40 MB. Redis evicts nothing, so a cache without a bound would crowd out the jobs."""


class RoadCache:
    def __init__(self, redis: Redis) -> None:
        self._redis = redis

    def get(self, key: str) -> bytes | None:
        return cast(bytes | None, self._redis.get(f"{KEY_PREFIX}roads:{key}"))

    def set(self, key: str, value: bytes) -> None:
        run_script(
            self._redis, "keep_roads", value, name=key, seconds=KEEP_SECONDS, most=MAX_BLOCKS
        )

    def take_turn(self, server: str, seconds: float) -> bool:
        """True for one caller in any `seconds`, so that all processes share a limit on requests."""
        key, milliseconds = f"{KEY_PREFIX}road-turn:{server}", max(1, round(seconds * 1000))
        return bool(self._redis.set(key, 1, nx=True, px=milliseconds))


def operator_roads(redis: Redis) -> Roads | None:
    return Roads.from_environment(RoadCache(redis))

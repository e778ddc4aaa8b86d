"""Who is working and how the queue stands. Kept in Redis, so every api process says the same."""

from dataclasses import dataclass
from typing import Any

from redis import Redis, ResponseError

from tripsmith.service.jobs.connection import read_counts, run_script

SOLVER, EXPRESS, DISPATCHER = "solver", "express", "dispatcher"
"""The roles in a worker. Each process is named `<role>-<id>@<host>`."""

OLDEST_REDIS = 7
"""The first whose scripts take flags."""

HISTOGRAM_BOUNDS_SECONDS = tuple(0.125 * 2**index for index in range(14))
"""The buckets that `observe` in lua/library/records.lua counts into."""


@dataclass(frozen=True)
class Statistics:
    queued: int
    running: int
    oldest_queued_seconds: float
    pending_webhooks: int
    counters: dict[str, int]


def announce(redis: Redis, name: str, seconds: float) -> None:
    """Count this process as alive for the next `seconds`; 0 signs it off."""
    run_script(redis, "announce", name=name, for_ms=round(seconds * 1000))


def live_processes(redis: Redis, role: str) -> list[str]:
    names = [name.decode() for name in run_script(redis, "live_processes")]
    return [name for name in names if name.startswith(f"{role}-")]


def check_writable(redis: Redis) -> None:
    """Raises what submitting a job would raise now."""
    run_script(redis, "check_writable")


def server_info(redis: Redis, *sections: str) -> dict[str, Any]:
    """Empty if the server hides INFO, or an ACL forbids it."""
    try:
        return dict(redis.info(*sections))
    except ResponseError:
        return {}


def server_faults(redis: Redis) -> list[str]:
    """What is wrong with how this Redis is set up, as far as it tells."""
    info = server_info(redis)
    faults = []
    if int(str(info.get("redis_version", OLDEST_REDIS)).partition(".")[0]) < OLDEST_REDIS:
        faults.append(
            f"Redis {info['redis_version']} is too old: it must be {OLDEST_REDIS} or later."
        )
    if not info.get("aof_enabled", True):
        faults.append("Redis will lose jobs when it restarts. Set `appendonly yes`.")
    if info.get("maxmemory_policy", "noeviction") != "noeviction":
        faults.append("Redis may drop jobs when it is full. Set `maxmemory-policy noeviction`.")
    return faults


def statistics(redis: Redis) -> Statistics:
    queued, running, oldest_ms, pending = run_script(redis, "statistics")
    return Statistics(queued, running, oldest_ms / 1000, pending, read_counts(redis, "counters"))

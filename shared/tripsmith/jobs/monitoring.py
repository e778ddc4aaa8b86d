"""Who is working and how the queue stands. Kept in Redis, so every api process says the same."""

from dataclasses import dataclass

from redis import Redis

from tripsmith.jobs.connection import run_script
from tripsmith.jobs.job import record_fields

SOLVER, EXPRESS, COURIER = "solver", "express", "courier"
"""The roles in a worker. Each process is named `<role>-<id>@<host>`."""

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


def statistics(redis: Redis) -> Statistics:
    queued, running, oldest_ms, pending, pairs = run_script(redis, "statistics")
    counters = {name: int(count) for name, count in record_fields(pairs).items()}
    return Statistics(queued, running, oldest_ms / 1000, pending, counters)

"""Writes that wait for Redis's replicas, so that a failover cannot undo what has been told.

Redis answers before its replicas have a write. And in a planned failover the old primary goes on
taking writes after it has lost them, so one that has just gone is still waited for.
"""

import time
from typing import Any

from redis import Redis, RedisError, ResponseError

from tripsmith.service.jobs.connection import KEY_PREFIX, run_script
from tripsmith.service.jobs.monitoring import server_info

MISSED_SECONDS = 5
"""How long writes are held up when a replica dies."""

_WAIT_MS = 200


class ReplicaBehindError(RedisError):
    """The primary has the write, and a replica that is connected has not confirmed it."""

    def __init__(self, reply: object) -> None:
        super().__init__("A replica of Redis does not confirm writes.")
        self.reply = reply


def expected_replicas(redis: Redis) -> int:
    try:
        role, _, replicas, *_ = redis.role()
        connected = len(replicas) if role == b"master" else 0
    except ResponseError:
        lines = server_info(redis, "replication").values()
        connected = sum(isinstance(line, dict) and line.get("state") == "online" for line in lines)
    missed_ms = 1000 * MISSED_SECONDS
    return int(run_script(redis, "count_replicas", connected=connected, missed_ms=missed_ms))


def run_replicated(redis: Redis, name: str, /, *payloads: bytes, **arguments: object) -> Any:
    """`run_script`, but a RedisError unless the replicas have all that it wrote or read."""
    with redis.client() as writer:
        reply = run_script(writer, name, *payloads, **arguments)
        deadline = time.monotonic() + MISSED_SECONDS + 1
        while count := expected_replicas(writer):
            # WAIT is about this connection's last write. A message is one that needs no disk.
            writer.publish(f"{KEY_PREFIX}replicas", "")
            if writer.wait(count, _WAIT_MS) >= count:
                break
            if time.monotonic() > deadline:
                raise ReplicaBehindError(reply)
            redis.ping()  # If that finds a new primary, the next command to the old one fails.
    return reply

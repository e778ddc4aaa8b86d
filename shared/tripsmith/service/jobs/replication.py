"""Writes that wait for Redis's replicas, so that a failover cannot undo what has been told.

Redis answers before its replicas have a write. And in a planned failover the old primary goes on
taking writes after it has lost them, so one that has just gone is still waited for.
"""

import time
from dataclasses import dataclass
from typing import Any

from redis import Redis, RedisError, ResponseError

from tripsmith.service.jobs.connection import KEY_PREFIX, Line, run_script, unless_refused

MISSED_SECONDS = 5
"""How long writes are held up when a replica dies."""

_WAIT_MS = 200
_REPLICAS = ("ROLE",), ("GET", f"{KEY_PREFIX}replicas")
"""Those that are connected, and how many were a moment ago."""


class ReplicaBehindError(RedisError):
    """The primary has the write, and a replica that is connected has not confirmed it."""

    def __init__(self, reply: object) -> None:
        super().__init__("A replica of Redis does not confirm writes.")
        self.reply = reply


@dataclass(frozen=True)
class ClientStore:
    """One client's things of some kind. Another's read as missing."""

    redis: Redis
    client: str

    def run(self, script: str, /, *payloads: bytes, **arguments: object) -> Any:
        return run_script(self.redis, script, *payloads, client=self.client, **arguments)

    def write(self, script: str, /, *payloads: bytes, **arguments: object) -> Any:
        return run_replicated(self.redis, script, *payloads, client=self.client, **arguments)


def note_replicas(redis: Redis) -> None:
    """So that one is missed even if no write has seen it."""
    with Line(redis) as line:
        _expected(line, *line.ask(*_REPLICAS))


def run_replicated(redis: Redis, name: str, /, *payloads: bytes, **arguments: object) -> Any:
    """`run_script`, but a RedisError unless the replicas have all that it wrote or read."""
    with Line(redis) as line:
        *replicas, reply = line.run(name, payloads, arguments, *_REPLICAS)
        deadline = time.monotonic() + MISSED_SECONDS + 1
        while count := _expected(line, *replicas):
            # WAIT is about this connection's last write. A message is one that needs no disk.
            line.ask(("PUBLISH", f"{KEY_PREFIX}replicas", ""))
            if line.ask(("WAIT", count, _WAIT_MS))[0] >= count:
                break
            if time.monotonic() > deadline:
                raise ReplicaBehindError(reply)
            redis.ping()  # If that finds a new primary, the next command to the old one fails.
            replicas = line.ask(*_REPLICAS)
    return unless_refused(reply, arguments)


def _expected(line: Line, role: Any, before: bytes | None) -> int:
    if isinstance(role, ResponseError):
        connected = str(line.ask(("INFO", "replication"))).count("state=online")
    else:
        connected = len(role[2]) if role[0] == b"master" else 0
    if not (connected or before):
        return 0
    counts = {"connected": connected, "missed_ms": 1000 * MISSED_SECONDS}
    return int(line.run("count_replicas", (), counts)[0])

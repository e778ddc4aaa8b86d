"""Writes that wait for Redis's replicas, so that a failover cannot undo what has been told.

Redis answers before its replicas have a write, and in a planned failover the old primary goes on
taking writes for a second or more after it has lost them. The sweeper notes on the primary how
many replicas are keeping up. The note outlasts that gap, but not a replica that is simply gone.
"""

from contextlib import suppress
from typing import Any

from redis import Redis, ResponseError

from tripsmith.service.jobs.connection import KEY_PREFIX, run_script

NOTE_SECONDS = 5
"""And so the longest that writes are held up when a replica dies."""

_REPLICAS = f"{KEY_PREFIX}replicas"
_MOST_REPLICAS = 64
_KEEPING_UP_MS = 100
_WAIT_MS = 200


def note_replicas(redis: Redis) -> None:
    """A server that refuses WAIT counts as having none."""
    with suppress(ResponseError), redis.pipeline(transaction=False) as commands:
        # WAIT is about this connection's last write. A message is one that needs no disk.
        commands.publish(_REPLICAS, "")
        commands.wait(_MOST_REPLICAS, _KEEPING_UP_MS)
        if count := commands.execute()[-1]:
            run_script(redis, "note_replicas", count=count, for_ms=1000 * NOTE_SECONDS)


def run_replicated(redis: Redis, name: str, /, *payloads: bytes, **arguments: Any) -> Any:
    """`run_script`, but a RedisError if the primary changes before its replicas have the write."""
    if not (expected := redis.get(_REPLICAS)):
        return run_script(redis, name, *payloads, **arguments)
    with redis.client() as writer:
        reply = run_script(writer, name, *payloads, **arguments)
        # Reading the note may find a new primary, and then the next WAIT on the old one fails.
        while writer.wait(count := int(expected or 0), _WAIT_MS) < count:
            expected = redis.get(_REPLICAS)
    return reply

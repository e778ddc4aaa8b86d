"""Connections to Redis, the scripts that run there, and what they announce."""

import json
import time
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from hashlib import sha1
from importlib.resources import files
from typing import Any

from redis import Redis, RedisError
from redis.exceptions import NoScriptError

from tripsmith.service.jobs.record import RECORD_FORMAT
from tripsmith.service.redis_pool import NotPrimaryError, create_pool

KEY_PREFIX = "tripsmith:"
SOLVE_QUEUE = f"{KEY_PREFIX}solve"
EXPRESS_QUEUE = f"{KEY_PREFIX}express"
CHANGED_CHANNEL = f"{KEY_PREFIX}changed"
WAITING_CHANNEL = f"{KEY_PREFIX}waiting"

_CONSTANTS = {
    "PREFIX": KEY_PREFIX,
    "SOLVE_QUEUE": SOLVE_QUEUE,
    "EXPRESS_QUEUE": EXPRESS_QUEUE,
    "CHANGED_CHANNEL": CHANGED_CHANNEL,
    "WAITING_CHANNEL": WAITING_CHANNEL,
    "RECORD_FORMAT": RECORD_FORMAT,
}
_LIBRARIES = (
    "records",
    "quotas",
    "turns",
    "outboxes",
    "lifecycle",
    "shares",
    "submitting",
    "trips",
)


def connect(url: str) -> Redis:
    return Redis.from_pool(create_pool(url))


def run_script(redis: Redis, name: str, /, *payloads: bytes, **arguments: object) -> Any:
    """Run `lua/<name>.lua`, which sees `args` and, unparsed because they may be large, payloads.

    The first of them is `payload`, and the others follow it in ARGV.
    """
    given = {key: value for key, value in arguments.items() if value is not None}
    source, digest = _script(name)
    words = [json.dumps(given).encode(), *(payloads or [b""])]
    try:
        return redis.evalsha(digest, 0, *words)
    except (NoScriptError, NotPrimaryError) as error:
        # A client with one connection counts on all its commands going to one server.
        if isinstance(error, NotPrimaryError) and redis.connection:
            raise
        return redis.eval(source, 0, *words)


def read_counts(redis: Redis, name: str) -> dict[str, int]:
    counts: dict[Any, Any] = redis.hgetall(KEY_PREFIX + name)
    return {field.decode(): int(count) for field, count in counts.items()}


def announcements(redis: Redis, channel: str, seconds: float) -> Iterator[str | None]:
    """Each message, or None after `seconds` of silence. Those sent during an outage are missed."""
    while True:
        with suppress(RedisError), redis.pubsub() as subscription:
            subscription.subscribe(channel)
            while True:
                if (message := subscription.get_message(timeout=seconds)) is None:
                    subscription.ping()  # Writing is what reveals a dead connection.
                    yield None
                elif message["type"] == "message":
                    yield message["data"].decode()
        yield None
        time.sleep(min(seconds, 0.5))


@cache
def _script(name: str) -> tuple[str, str]:
    """A script's first line holds its flags. `allow-oom` lets it run when Redis is full.

    Only new work is refused then: accepted jobs must still finish, and deleting is what makes room.
    """
    folder = files(__package__) / "lua"
    flags, body = (folder / f"{name}.lua").read_text("utf-8").split("\n", 1)
    constants = [f"local {key} = {json.dumps(value)}" for key, value in _CONSTANTS.items()]
    libraries = [(folder / "library" / f"{part}.lua").read_text("utf-8") for part in _LIBRARIES]
    source = "\n".join([flags, *constants, *libraries, body])
    return source, sha1(source.encode(), usedforsecurity=False).hexdigest()

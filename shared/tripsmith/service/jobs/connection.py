"""Connections to Redis, the scripts that run there, and what they announce."""

import json
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache
from hashlib import sha1
from importlib.resources import files
from typing import Any, Self

from redis import Redis, RedisError, ResponseError
from redis.exceptions import NoScriptError

from tripsmith.service.jobs.record import RECORD_FORMAT
from tripsmith.service.jobs.refusals import refused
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
_LIBRARIES = "records quotas turns outboxes lifecycle shares submitting trips"

Command = tuple[object, ...]


def connect(url: str) -> Redis:
    return Redis.from_pool(create_pool(url))


class Line:
    """One connection, held so that its commands all go to one server, several at a time."""

    def __init__(self, redis: Redis) -> None:
        self._pool = redis.connection_pool
        self._is_used = False

    def __enter__(self) -> Self:
        self._connection = self._pool.get_connection()
        return self

    def __exit__(self, *_: object) -> None:
        self._pool.release(self._connection)

    def ask(self, *commands: Command) -> list[Any]:
        """Their replies. A server may hide ROLE and INFO, whose reply is then the error."""
        self._connection.send_packed_command(self._connection.pack_commands(commands))
        replies = []
        for _ in commands:
            try:
                replies.append(self._connection.read_response())
            except ResponseError as error:
                replies.append(error)
        for (name, *_), reply in zip(commands, replies, strict=True):
            if isinstance(reply, ResponseError) and name not in ("ROLE", "INFO"):
                raise reply
        self._is_used = True
        return replies

    def run(
        self, name: str, payloads: Sequence[bytes], arguments: Mapping[str, object], *first: Command
    ) -> list[Any]:
        """The replies to the commands that go `first`, and to the script."""
        given = {key: value for key, value in arguments.items() if value is not None}
        source, digest = _script(name)
        words = (0, json.dumps(given), *(payloads or [b""]))
        try:
            return self.ask(*first, ("EVALSHA", digest, *words))
        except (NoScriptError, NotPrimaryError) as error:
            if isinstance(error, NotPrimaryError) and self._is_used:
                raise
            return self.ask(*first, ("EVAL", source, *words))


def run_script(redis: Redis, name: str, /, *payloads: bytes, **arguments: object) -> Any:
    """Run `lua/<name>.lua`, which sees `args` and, unparsed because they may be large, payloads.

    The first of them is `payload`, and the others follow it in ARGV.
    """
    with Line(redis) as line:
        return unless_refused(line.run(name, payloads, arguments)[0], arguments)


def unless_refused(reply: Any, arguments: Mapping[str, object]) -> Any:
    if isinstance(reply, list) and reply[:1] == [b"refused"]:
        raise refused(reply[1].decode(), *reply[2:], **arguments)
    return reply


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
    """Unless it has a first line of flags, it runs while Redis is full, and only on a primary.

    Only new work is refused then: accepted jobs must still finish, and deleting is what makes room.
    """
    body = _lua(name)
    flags, body = body.split("\n", 1) if body.startswith("#!") else ("#!lua flags=allow-oom", body)
    constants = [f"local {key} = {json.dumps(value)}" for key, value in _CONSTANTS.items()]
    libraries = [_lua(f"library/{part}") for part in _LIBRARIES.split()]
    source = "\n".join([flags, *constants, *libraries, body])
    return source, sha1(source.encode(), usedforsecurity=False).hexdigest()


@cache
def _lua(name: str) -> str:
    return (files(__package__) / f"lua/{name}.lua").read_text("utf-8")

"""Connections to Redis, and the scripts that run there."""

import json
from functools import cache
from importlib.resources import files
from typing import Any

from redis import Redis
from redis.backoff import NoBackoff
from redis.retry import Retry

from tripsmith.service.jobs.job import RECORD_FORMAT

KEY_PREFIX = "tripsmith:"
SOLVE_QUEUE = f"{KEY_PREFIX}solve"
EXPRESS_QUEUE = f"{KEY_PREFIX}express"
SOLVE_TASK = "tripsmith.solve"
FINISHED_CHANNEL = f"{KEY_PREFIX}finished"
TIMEOUT_SECONDS = 4

_CONSTANTS = {
    "PREFIX": KEY_PREFIX,
    "SOLVE_QUEUE": SOLVE_QUEUE,
    "EXPRESS_QUEUE": EXPRESS_QUEUE,
    "SOLVE_TASK": SOLVE_TASK,
    "FINISHED_CHANNEL": FINISHED_CHANNEL,
    "RECORD_FORMAT": RECORD_FORMAT,
}
_LIBRARIES = ("records", "waking", "outboxes", "lifecycle")


def connect(url: str) -> Redis:
    """A client that fails fast. It never repeats a command, which may already have been applied."""
    return Redis.from_url(
        url,
        socket_timeout=TIMEOUT_SECONDS,
        socket_connect_timeout=TIMEOUT_SECONDS,
        retry=Retry(NoBackoff(), 0),
        max_connections=1_024,
        protocol=2,
    )


def run_script(redis: Redis, name: str, payload: bytes = b"", /, **arguments: Any) -> Any:
    """Run `lua/<name>.lua`, which sees `args` and, unparsed because it may be large, `payload`."""
    given = {key: value for key, value in arguments.items() if value is not None}
    return redis.register_script(_source(name))(args=[json.dumps(given), payload])


@cache
def _source(name: str) -> bytes:
    """A script's first line holds its flags. `allow-oom` lets it run when Redis is full.

    Only new work is refused then: accepted jobs must still finish, and deleting is what makes room.
    """
    folder = files(__package__) / "lua"
    flags, body = (folder / f"{name}.lua").read_text("utf-8").split("\n", 1)
    constants = [f"local {key} = {json.dumps(value)}" for key, value in _CONSTANTS.items()]
    libraries = [(folder / "library" / f"{part}.lua").read_text("utf-8") for part in _LIBRARIES]
    return "\n".join([flags, *constants, *libraries, body]).encode()

"""Connections to Redis, and the scripts that run there."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from hashlib import sha1
from importlib.resources import files
from typing import Any

from redis import Redis
from redis.exceptions import NoScriptError

from tripsmith.service.jobs.job import RECORD_FORMAT, STATUSES
from tripsmith.service.redis_pool import NotPrimaryError, create_pool

KEY_PREFIX = "tripsmith:"
SOLVE_QUEUE = f"{KEY_PREFIX}solve"
EXPRESS_QUEUE = f"{KEY_PREFIX}express"
SOLVE_TASK = "tripsmith.solve"
FINISHED_CHANNEL = f"{KEY_PREFIX}finished"

_CONSTANTS = {
    "PREFIX": KEY_PREFIX,
    "SOLVE_QUEUE": SOLVE_QUEUE,
    "EXPRESS_QUEUE": EXPRESS_QUEUE,
    "SOLVE_TASK": SOLVE_TASK,
    "FINISHED_CHANNEL": FINISHED_CHANNEL,
    "RECORD_FORMAT": RECORD_FORMAT,
}
_LIBRARIES = ("records", "quotas", "waking", "outboxes", "lifecycle", "shares")
_USUAL_KEYS = (
    *(f"{part}:{{id}}" for part in ("job", "trip", "result", "request", "notes", "share")),
    *(f"jobs:{{client}}:{status}" for status in ("all", "urgent", *STATUSES)),
    *("charges:{client}", "outbox:{outbox}", "matrix:{matrix}", "matrix_users:{matrix}"),
    *("solve", "express", "turns", "leases", "long_solves", "finished", "outboxes"),
    *("bytes", "matrix_of", "counters"),
)
_KEYS_LINE = "-- keys:"


def connect(url: str) -> Redis:
    return Redis.from_pool(create_pool(url))


def run_script(redis: Redis, name: str, /, *payloads: bytes, **arguments: Any) -> Any:
    """Run `lua/<name>.lua`, which sees `args` and, unparsed because they may be large, payloads.

    The first of them is `payload`, and the others follow it in ARGV.
    """
    given = {key: value for key, value in arguments.items() if value is not None}
    script = _script(name)
    keys = script.keys(given)
    words = [*keys, json.dumps(given).encode(), *(payloads or [b""])]
    try:
        return redis.evalsha(script.digest, len(keys), *words)
    except (NoScriptError, NotPrimaryError):
        return redis.eval(script.source, len(keys), *words)


@dataclass(frozen=True)
class _Script:
    source: str
    digest: str
    key_templates: tuple[str, ...]

    def keys(self, arguments: Mapping[str, Any]) -> list[bytes]:
        """Those that the arguments tell. Others, such as the next job's, are found as it runs."""
        return [
            (KEY_PREFIX + template.format_map(arguments)).encode(errors="replace")
            for template in self.key_templates
            if "{" not in template or template.partition("{")[2].partition("}")[0] in arguments
        ]


@cache
def _script(name: str) -> _Script:
    """A script's first line holds its flags. `allow-oom` lets it run when Redis is full.

    Only new work is refused then: accepted jobs must still finish, and deleting is what makes room.
    A second line of `-- keys:` names the keys to declare in place of the usual ones.
    """
    folder = files(__package__) / "lua"
    flags, body = (folder / f"{name}.lua").read_text("utf-8").split("\n", 1)
    constants = [f"local {key} = {json.dumps(value)}" for key, value in _CONSTANTS.items()]
    libraries = [(folder / "library" / f"{part}.lua").read_text("utf-8") for part in _LIBRARIES]
    source = "\n".join([flags, *constants, *libraries, body])
    named = body.partition("\n")[0].removeprefix(_KEYS_LINE).split()
    templates = tuple(named) if body.startswith(_KEYS_LINE) else _USUAL_KEYS
    return _Script(source, sha1(source.encode(), usedforsecurity=False).hexdigest(), templates)

"""Read-only links to finished plans. lua/library/shares.lua says how they are kept."""

import hashlib
import json
import secrets
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any

from redis import Redis

from tripsmith.service.jobs.connection import run_script
from tripsmith.service.jobs.job import NewerRecordError, to_json
from tripsmith.service.jobs.packing import pack, unpack
from tripsmith.service.jobs.quotas import raise_if_over_quota

SHARE_FORMAT = 1
_TOKEN_BYTES = 24


class NoShareToReplaceError(Exception):
    """The job whose link was to be moved has none."""


class AlreadySharedError(Exception):
    """The job has a link of its own, which moving another to it would end."""


@dataclass(frozen=True)
class Share:
    job_id: str
    token: str
    expires_at: datetime


@dataclass(frozen=True)
class SharedPlan:
    result: dict[str, Any]
    planned_at: datetime


class ShareStore:
    """One client's links. Another's read as missing."""

    def __init__(self, redis: Redis, client: str) -> None:
        self._redis = redis
        self._client = client

    def put(
        self,
        job_id: str,
        result: dict[str, Any],
        lifetime: timedelta,
        *,
        is_lifetime_chosen: bool,
        replaces: str | None,
        max_bytes: int,
    ) -> tuple[Share, bool] | None:
        """The finished job's link and whether it is new, or None if the job has gone."""
        token = secrets.token_urlsafe(_TOKEN_BYTES)
        reply = self._run(
            "put_share",
            pack(to_json(result)),
            id=job_id,
            format=SHARE_FORMAT,
            token=token,
            digest=token_digest(token),
            lifetime_ms=round(lifetime.total_seconds() * 1000),
            is_lifetime_chosen=is_lifetime_chosen,
            replaces=replaces,
            max_bytes=max_bytes,
        )
        raise_if_over_quota(reply)
        if reply == b"no_share":
            raise NoShareToReplaceError
        if reply == b"has_share":
            raise AlreadySharedError
        return (_share(*reply[1]), bool(reply[0])) if reply else None

    def get(self, job_id: str) -> Share | None:
        reply = self._run("get_share", id=job_id)
        return _share(*reply) if reply else None

    def all(self) -> list[Share]:
        """The first to expire comes first."""
        found, cursor = set(), None
        while cursor != b"0":
            cursor, page = self._run("list_shares", cursor=(cursor or b"0").decode())
            found |= {_share(*each) for each in page}
        return sorted(found, key=lambda share: (share.expires_at, share.job_id))

    def revoke(self, job_id: str) -> bool:
        return bool(self._run("revoke_share", id=job_id))

    def _run(self, script: str, *payloads: bytes, **arguments: Any) -> Any:
        return run_script(self._redis, script, *payloads, client=self._client, **arguments)


def open_share(redis: Redis, token: str) -> SharedPlan | None:
    reply = run_script(redis, "open_share", digest=token_digest(token))
    if not reply:
        return None
    stored_format, result, planned_ms = reply
    if int(stored_format) > SHARE_FORMAT:
        raise NewerRecordError
    return SharedPlan(json.loads(unpack(result)), _moment(planned_ms))


def token_digest(token: str) -> str:
    """Keys are named by this, since their names turn up in Redis's errors and slow log."""
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()[:32]


def _share(job_id: bytes, token: bytes, expires_ms: bytes) -> Share:
    return Share(job_id.decode(), token.decode(), _moment(expires_ms))


def _moment(milliseconds: bytes) -> datetime:
    return datetime.fromtimestamp(int(milliseconds) / 1000, UTC)

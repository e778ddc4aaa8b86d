"""Read-only links to finished plans. lua/library/shares.lua says how they are kept."""

import hashlib
import secrets
from dataclasses import dataclass
from datetime import timedelta

from redis import Redis

from tripsmith.model.itinerary import Result
from tripsmith.service.jobs.connection import run_script
from tripsmith.service.jobs.job import Timestamp
from tripsmith.service.jobs.migration import read_result
from tripsmith.service.jobs.packing import pack_result
from tripsmith.service.jobs.quotas import raise_if_over_quota
from tripsmith.service.jobs.replication import run_replicated
from tripsmith.shapes import decode

_TOKEN_BYTES = 24


class NoShareToReplaceError(Exception):
    """The job whose link was to be moved has none."""


class AlreadySharedError(Exception):
    """The job has a link of its own, which moving another to it would end."""


@dataclass(frozen=True)
class Share:
    job_id: str
    token: str
    expires_at: Timestamp


@dataclass(frozen=True)
class SharedPlan:
    result: Result
    planned_at: Timestamp


class ShareStore:
    """One client's links. Another's read as missing."""

    def __init__(self, redis: Redis, client: str) -> None:
        self._redis = redis
        self._client = client

    def put(
        self,
        job_id: str,
        result: Result,
        lifetime: timedelta,
        *,
        is_lifetime_chosen: bool,
        replaces: str | None,
        max_bytes: int,
    ) -> tuple[Share, bool] | None:
        """The finished job's link and whether it is new, or None if the job has gone."""
        token = secrets.token_urlsafe(_TOKEN_BYTES)
        reply = run_replicated(
            self._redis,
            "put_share",
            pack_result(result),
            client=self._client,
            id=job_id,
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
        reply = run_script(self._redis, "get_share", client=self._client, id=job_id)
        return _share(*reply) if reply else None

    def all(self) -> list[Share]:
        """The first to expire comes first."""
        found, cursor = set(), None
        while cursor != b"0":
            cursor, page = run_script(
                self._redis, "list_shares", client=self._client, cursor=(cursor or b"0").decode()
            )
            found |= {_share(*each) for each in page}
        return sorted(found, key=lambda share: (share.expires_at, share.job_id))

    def revoke(self, job_id: str) -> bool:
        return bool(run_replicated(self._redis, "revoke_share", client=self._client, id=job_id))


def open_share(redis: Redis, token: str) -> SharedPlan | None:
    reply = run_script(redis, "open_share", digest=token_digest(token))
    if not reply:
        return None
    stored_format, result, planned_ms = reply
    plan = decode(Result, read_result(int(stored_format), result))
    return SharedPlan(plan, Timestamp.at(int(planned_ms)))


def token_digest(token: str) -> str:
    """Keys are named by this, since their names turn up in Redis's errors and slow log."""
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()[:32]


def _share(job_id: bytes, token: bytes, expires_ms: bytes) -> Share:
    return Share(job_id.decode(), token.decode(), Timestamp.at(int(expires_ms)))

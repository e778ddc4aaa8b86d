"""Read-only links to finished plans and to trips. lua/library/shares.lua says how they are kept."""

import hashlib
import math
import secrets
from dataclasses import dataclass
from datetime import timedelta
from typing import Any, Self

from redis import Redis

from tripsmith.errors import refusal
from tripsmith.model.itinerary import Result
from tripsmith.service.jobs.connection import run_script
from tripsmith.service.jobs.job import Timestamp
from tripsmith.service.jobs.migration import read_result
from tripsmith.service.jobs.packing import pack_result
from tripsmith.service.jobs.replication import ClientStore
from tripsmith.shapes import decode, from_json, to_json

_TOKEN_BYTES = 24
_PRIVATE_FIELDS = frozenset({"metadata", "changes"})


@dataclass(frozen=True)
class Share:
    job_id: str | None
    trip_id: str | None
    token: str
    expires_at: Timestamp | None

    @classmethod
    def of(cls, id_: bytes, token: bytes, expires_ms: bytes | None, follows: bytes | None) -> Self:
        job_id, trip_id = (None, id_.decode()) if follows else (id_.decode(), None)
        expires_at = Timestamp.at(int(expires_ms)) if expires_ms else None
        return cls(job_id, trip_id, token.decode(), expires_at)


@dataclass(frozen=True)
class SharedTrip:
    client: str
    id: str


@dataclass(frozen=True)
class SharedPlan:
    result: Result
    planned_at: Timestamp


class ShareStore(ClientStore):
    def put(
        self,
        id_: str,
        result: Result | None,
        lifetime: timedelta | None,
        *,
        is_lifetime_chosen: bool,
        replaces: str | None,
        max_bytes: int,
    ) -> tuple[Share, bool]:
        """The link of a job with its `result`, or of a trip, and whether it is new."""
        token = secrets.token_urlsafe(_TOKEN_BYTES)
        reply = self.write(
            "put_share",
            pack_result(result),
            id=id_,
            token=token,
            digest=token_digest(token),
            lifetime_ms=lifetime and round(lifetime.total_seconds() * 1000),
            is_lifetime_chosen=is_lifetime_chosen,
            replaces=replaces,
            max_bytes=max_bytes,
        )
        if reply is None:
            raise refusal("/replaces", "You have no link to a job of this id.", "unknown_name")
        return Share.of(*reply[1]), bool(reply[0])

    def get(self, id_: str) -> Share:
        return Share.of(*self.run("get_share", id=id_))

    def all(self) -> list[Share]:
        """The first to expire comes first."""
        found, cursor = set(), None
        while cursor != b"0":
            cursor, page = self.run("list_shares", cursor=(cursor or b"0").decode())
            found |= {Share.of(*each) for each in page}
        return sorted(found, key=_expiry)

    def revoke(self, id_: str) -> None:
        self.write("revoke_share", id=id_)


def open_share(redis: Redis, token: str) -> SharedPlan | SharedTrip | None:
    reply = run_script(redis, "open_share", digest=token_digest(token))
    if not reply:
        return None
    if len(reply) == 2:
        return SharedTrip(*(each.decode() for each in reply))
    stored_format, result, planned_ms = reply
    plan = decode(Result, read_result(int(stored_format), result))
    return SharedPlan(plan, Timestamp.at(int(planned_ms)))


def token_digest(token: str) -> str:
    """Keys are named by this, since their names turn up in Redis's errors and slow log."""
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()[:32]


def public(result: Result) -> Result:
    """What is not there cannot be shown, whatever an export comes to print."""

    def cleared(value: Any) -> Any:
        if isinstance(value, dict):
            return {k: cleared(inner) for k, inner in value.items() if k not in _PRIVATE_FIELDS}
        return [cleared(inner) for inner in value] if isinstance(value, list) else value

    return from_json(Result, cleared(to_json(result)))


def _expiry(share: Share) -> tuple[float, str | None]:
    seconds = share.expires_at.timestamp() if share.expires_at else math.inf
    return seconds, share.job_id or share.trip_id

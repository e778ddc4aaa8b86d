"""Who owns what is stored: a named client, or else the digest of a key."""

import hashlib
import re
from dataclasses import dataclass

from redis import Redis

from tripsmith.service.jobs.replication import run_replicated

ANONYMOUS = "anonymous"
NAME_FORM = "up to 64 letters, digits, dots, dashes and underscores"

_DIGEST = re.compile(r"[0-9a-f]{24}")


def key_digest(key: str) -> str:
    return hashlib.sha256(key.encode()).hexdigest()[:24]


def is_client_name(name: str) -> bool:
    """No name may stand for the owner of a bare key's data, or of a service without keys."""
    is_taken = name == ANONYMOUS or _DIGEST.fullmatch(name)
    return bool(re.fullmatch(r"\w[\w.-]{0,63}", name, re.ASCII)) and not is_taken


def public_label(client: str) -> str:
    """For /metrics, which needs no key. A whole digest would let anyone test guesses at one."""
    return client[:6] if _DIGEST.fullmatch(client) else client


@dataclass(frozen=True)
class Adoption:
    jobs: int
    trips: int
    catalogs: dict[str, str]
    """Each one's name before and after. They differ if the client had another of that name."""


def adopt(redis: Redis, client: str, former: str) -> Adoption:
    """Give `client` all that `former` owns. It is safe to interrupt, and to repeat."""
    if client == former:
        return Adoption(0, 0, {})
    jobs = trips = 0
    while True:
        *moved, catalogs = run_replicated(redis, "adopt", client=client, former=former)
        jobs, trips = jobs + moved[0], trips + moved[1]
        if not any(moved):
            return Adoption(jobs, trips, {old.decode(): new.decode() for old, new in catalogs})

"""The catalogs that one client keeps in Redis."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from redis import Redis

from tripsmith.catalogs.record import from_record, to_record
from tripsmith.model.catalog import Catalog
from tripsmith.service.catalog_summary import CatalogSummary, summary_of
from tripsmith.service.jobs.connection import KEY_PREFIX
from tripsmith.service.jobs.replication import run_replicated
from tripsmith.shapes import decode, encode

_LARGEST_KEPT_BYTES = 4 * 2**20


@dataclass(frozen=True)
class Quota:
    catalogs: int = 100
    megabytes: int = 64


class QuotaError(Exception):
    """Nothing was stored, and a catalog of the same name is as it was."""


@lru_cache(maxsize=4)
def _lately_read(name: str, stored: bytes) -> Catalog:
    """A search as one types asks for the same catalog at every key, and its index goes with it."""
    return from_record(name, stored)


def read_record(name: str, stored: bytes) -> Catalog:
    return (_lately_read if len(stored) <= _LARGEST_KEPT_BYTES else from_record)(name, stored)


class CatalogStore:
    """Summaries are kept apart from the records, so that listing reads no places."""

    def __init__(self, redis: Redis, client: str, quota: Quota | None = None) -> None:
        self._redis: Any = redis
        self._client = client
        self._records = f"{KEY_PREFIX}catalogs:{client}"
        self._summaries = f"{KEY_PREFIX}catalog-summaries:{client}"
        self._quota = quota or Quota()

    def put(self, catalog: Catalog) -> bool:
        """True if the name is new, False if it replaced a catalog."""
        quota = self._quota
        outcome = run_replicated(
            self._redis,
            "put_catalog",
            to_record(catalog),
            encode(summary_of(catalog)),
            client=self._client,
            name=catalog.name,
            most=quota.catalogs,
            max_bytes=quota.megabytes * 2**20,
        )
        if outcome is None:
            raise QuotaError(
                f"A client may keep {quota.catalogs} catalogs, of {quota.megabytes} MB in all. "
                "Delete one first."
            )
        return bool(outcome)

    def find(self, name: str) -> Catalog | None:
        stored = self.record(name)
        return read_record(name, stored) if stored else None

    def record(self, name: str | None) -> bytes:
        """Empty if there is none."""
        return (name and self._redis.hget(self._records, name.encode(errors="replace"))) or b""

    def summaries(self) -> list[CatalogSummary]:
        return [decode(CatalogSummary, each) for each in self._redis.hvals(self._summaries)]

    def delete(self, name: str) -> bool:
        stored_name = name.encode(errors="replace")
        return bool(run_replicated(self._redis, "delete_catalog", stored_name, client=self._client))

"""The catalogs that one client keeps in Redis."""

from functools import lru_cache
from typing import cast

from tripsmith.catalogs.record import from_record, to_record
from tripsmith.model.catalog import Catalog
from tripsmith.service.catalog_summary import CatalogSummary, summary_of
from tripsmith.service.jobs.connection import KEY_PREFIX
from tripsmith.service.jobs.replication import ClientStore
from tripsmith.shapes import decode, encode

QUOTA = {"most": 100, "megabytes": 64}

_LARGEST_KEPT_BYTES = 4 * 2**20


@lru_cache(maxsize=4)
def _lately_read(name: str, stored: bytes) -> Catalog:
    """A search as one types asks for the same catalog at every key, and its index goes with it."""
    return from_record(name, stored)


def read_record(name: str, stored: bytes) -> Catalog:
    return (_lately_read if len(stored) <= _LARGEST_KEPT_BYTES else from_record)(name, stored)


class CatalogStore(ClientStore):
    """Summaries are kept apart from the records, so that listing reads no places."""

    def put(self, catalog: Catalog) -> bool:
        """True if the name is new, False if it replaced a catalog."""
        parts = to_record(catalog), encode(summary_of(catalog))
        return bool(self.write("put_catalog", *parts, name=catalog.name, **QUOTA))

    def find(self, name: str) -> Catalog | None:
        stored = self.record(name)
        return read_record(name, stored) if stored else None

    def record(self, name: str | None) -> bytes:
        """Empty if there is none."""
        records, field = (
            f"{KEY_PREFIX}catalogs:{self.client}",
            (name or "").encode(errors="replace"),
        )
        return cast(bytes, (name and self.redis.hget(records, field)) or b"")

    def summaries(self) -> list[CatalogSummary]:
        stored = self.redis.hvals(f"{KEY_PREFIX}catalog-summaries:{self.client}")
        return [decode(CatalogSummary, each) for each in stored]

    def delete(self, name: str) -> bool:
        return bool(self.write("delete_catalog", name.encode(errors="replace")))

"""The catalogs that one client keeps in Redis."""

import json
from dataclasses import dataclass
from typing import Any

from redis import Redis

from tripsmith.catalogs.record import from_record, to_record
from tripsmith.model.catalog import Catalog

# One script, so that uploads at the same moment cannot pass a quota together.
PUT = """
local name, record = ARGV[1], ARGV[2]
local count, bytes = 1, #record
for _, other in ipairs(redis.call('HKEYS', KEYS[1])) do
  if other ~= name then
    count, bytes = count + 1, bytes + redis.call('HSTRLEN', KEYS[1], other)
  end
end
if count > tonumber(ARGV[4]) or bytes > tonumber(ARGV[5]) then return -1 end
local is_new = redis.call('HSET', KEYS[1], name, record)
redis.call('HSET', KEYS[2], name, ARGV[3])
return is_new
"""


@dataclass(frozen=True)
class Quota:
    catalogs: int = 100
    megabytes: int = 64


class QuotaError(Exception):
    """Nothing was stored, and a catalog of the same name is as it was."""


def summary_of(catalog: Catalog) -> dict[str, Any]:
    return {
        "name": catalog.name,
        "description": catalog.description,
        "place_count": len(catalog.places),
        "hotel_count": len(catalog.hotels),
        "has_travel_times": catalog.travel_seconds is not None,
    }


class CatalogStore:
    """Summaries are kept apart from the records, so that listing reads no places."""

    def __init__(self, redis: Redis, client: str, quota: Quota | None = None) -> None:
        self._redis: Any = redis
        self._records = f"tripsmith:catalogs:{client}"
        self._summaries = f"tripsmith:catalog-summaries:{client}"
        self._quota = quota or Quota()

    def put(self, catalog: Catalog) -> bool:
        """True if the name is new, False if it replaced a catalog."""
        quota = self._quota
        outcome = self._redis.register_script(PUT)(
            keys=[self._records, self._summaries],
            args=[
                catalog.name,
                to_record(catalog),
                json.dumps(summary_of(catalog)),
                quota.catalogs,
                quota.megabytes * 2**20,
            ],
        )
        if outcome < 0:
            raise QuotaError(
                f"A client may keep {quota.catalogs} catalogs, of {quota.megabytes} MB in all. "
                "Delete one first."
            )
        return bool(outcome)

    def find(self, name: str) -> Catalog | None:
        stored = self._redis.hget(self._records, name.encode(errors="replace"))
        return None if stored is None else from_record(name, stored)

    def summaries(self) -> list[dict[str, Any]]:
        return [json.loads(summary) for summary in self._redis.hvals(self._summaries)]

    def delete(self, name: str) -> bool:
        with self._redis.pipeline() as transaction:
            transaction.hdel(self._records, name).hdel(self._summaries, name)
            return bool(transaction.execute()[0])

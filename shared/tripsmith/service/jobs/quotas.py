"""The bytes that each client has stored. lua/library/quotas.lua keeps the count."""

from redis import Redis

from tripsmith.service.jobs.connection import read_counts, run_script

DEFAULT_QUOTA_MEGABYTES = 256


def bytes_by_client(redis: Redis) -> dict[str, int]:
    return read_counts(redis, "bytes")


class ChargeAudit:
    """Walks all charges, a batch at a time, and releases those for links that have expired."""

    def __init__(self, redis: Redis) -> None:
        self._redis = redis
        self._clients: list[str] = []
        self._cursor = "0"

    def step(self) -> None:
        self._clients = self._clients or list(bytes_by_client(self._redis))
        if self._clients:
            client = self._clients[-1]
            reply = run_script(self._redis, "audit_charges", client=client, cursor=self._cursor)
            self._cursor = reply.decode()
            if self._cursor == "0":
                self._clients.pop()

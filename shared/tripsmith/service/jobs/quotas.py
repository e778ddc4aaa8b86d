"""The bytes that each client has stored. lua/library/quotas.lua keeps the count."""

from redis import Redis

from tripsmith.service.jobs.connection import read_counts, run_script

DEFAULT_QUOTA_MEGABYTES = 256
MEGABYTE = 2**20


class QuotaExceededError(Exception):
    """Nothing was stored. The message is for the client."""

    def __init__(self, used_bytes: int, needed_bytes: int, quota_bytes: int) -> None:
        super().__init__(
            f"Your jobs, trips and links take {_size(used_bytes)} of your quota of "
            f"{_size(quota_bytes)}, and this needs {_size(needed_bytes)}. "
            + (
                "Delete some, or wait until they expire."
                if needed_bytes <= quota_bytes
                else "The operator can raise TRIPSMITH_QUOTA_MEGABYTES."
            )
        )


def raise_if_over_quota(reply: object) -> None:
    if isinstance(reply, list) and reply[:1] == [b"over_quota"]:
        raise QuotaExceededError(*reply[1:])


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


def _size(count: int) -> str:
    return f"{count / MEGABYTE:,.1f} MB" if count >= MEGABYTE else f"{count / 1024:,.1f} kB"

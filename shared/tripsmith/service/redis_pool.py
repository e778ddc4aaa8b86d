"""Pools of connections that follow Redis's primary through a failover.

A name or a proxy leads new connections to the new primary, but open ones stay where they are. So
once any connection finds its server demoted or silent, all that this process has are given up.
"""

import time
from contextlib import suppress
from functools import cache
from typing import Any

from redis import ConnectionPool, RedisError, ResponseError, Sentinel
from redis.backoff import NoBackoff
from redis.exceptions import ConnectionError, ReadOnlyError, TimeoutError
from redis.retry import Retry

from tripsmith.service.redis_url import RedisUrl

TIMEOUT_SECONDS = 4
_SENTINEL_TIMEOUT_SECONDS = 1
_SENTINEL_POLL_SECONDS = 0.5
"""In a planned failover the old primary takes writes for seconds more, and they are lost."""
_SIGNS_OF_DEMOTION = ("UNBLOCKED", "NOREPLICAS", "readonly replica", "with replica", "MASTERDOWN")


class NotPrimaryError(ConnectionError):
    """The server refused the command, so it is safe to send again on a new connection."""


class Primary:
    """Where the primary is. `generation` rises whenever it may have moved."""

    def __init__(self, url: RedisUrl) -> None:
        self.url = url
        self.generation = 0
        self.address: tuple[str, int] | None = None
        self._ask_at = 0.0
        self._sentinels = url.sentinels and Sentinel(
            url.sentinels,
            sentinel_kwargs={
                **url.sentinel_options,
                "socket_timeout": _SENTINEL_TIMEOUT_SECONDS,
                "socket_connect_timeout": _SENTINEL_TIMEOUT_SECONDS,
                "retry": Retry(NoBackoff(), 0),
                "protocol": 2,
            },
        )

    def ask_sentinels(self) -> None:
        """While they cannot say, the last address stands, and they are asked less often."""
        if not self._sentinels or (self.address and time.monotonic() < self._ask_at):
            return
        self._ask_at = time.monotonic() + _SENTINEL_POLL_SECONDS
        started = time.monotonic()
        try:
            address = self._sentinels.discover_master(self.url.service)
        except RedisError as error:
            if not self.address:
                detail = f"No Sentinel names a primary for {self.url.service}."
                raise ConnectionError(detail) from error
            self._ask_at += 2 * (time.monotonic() - started)
            return
        if self.address and address != self.address:
            self.generation += 1
        self.address = address


@cache
def primary_at(url: str) -> Primary:
    return Primary(RedisUrl.parse(url))


class _Pool(ConnectionPool):
    primary: Primary

    def get_connection(self, *arguments: Any, **options: Any) -> Any:
        self.primary.ask_sentinels()
        connection: Any = super().get_connection(*arguments, **options)
        if connection.is_stale:
            connection.disconnect()  # Sending reconnects it.
        return connection


def create_pool(url: str, mixin: type = object, **overrides: Any) -> ConnectionPool:
    """It fails fast, and never repeats a command, which may already have been applied."""
    primary = primary_at(url)
    options = {
        "socket_timeout": TIMEOUT_SECONDS,
        "socket_connect_timeout": TIMEOUT_SECONDS,
        "max_connections": primary.url.max_connections or 1_024,
        **primary.url.options,
        "retry": Retry(NoBackoff(), 0),
        "protocol": 2,
        **overrides,
    }
    bases = [base for base in (mixin, _connection_class(primary)) if base is not object]
    pool = _Pool(type("Connection", tuple(bases), {}), **options)
    pool.primary = primary
    return pool


@cache
def _connection_class(primary: Primary) -> type:
    class FollowsPrimary(primary.url.connection_class):  # type: ignore[misc,name-defined]
        _generation = 0

        @property
        def is_stale(self) -> bool:
            return self._sock is not None and self._generation != primary.generation

        def _connect(self) -> Any:
            self._generation = primary.generation
            if primary.address:
                self.host, self.port = primary.address
            return super()._connect()

        def send_packed_command(self, *arguments: Any, **options: Any) -> None:
            """Subscribers and Celery keep their connections, and never ask the pool again."""
            if self.is_stale:
                self.disconnect()
                raise NotPrimaryError("Redis's primary may have moved.")
            super().send_packed_command(*arguments, **options)

        def read_response(self, *arguments: Any, **options: Any) -> Any:
            try:
                return super().read_response(*arguments, **options)
            except TimeoutError:
                self._give_up_generation()
                raise
            except (ResponseError, ConnectionError) as error:
                is_read_only = isinstance(error, ReadOnlyError)
                if not is_read_only and not any(s in str(error) for s in _SIGNS_OF_DEMOTION):
                    raise
                self._give_up_generation()
                with suppress(RedisError):
                    self.disconnect()
                raise NotPrimaryError(f"This Redis is not a working primary: {error}") from error

        def _give_up_generation(self) -> None:
            if self._generation == primary.generation:
                primary.generation += 1

    return FollowsPrimary

"""Celery, set up to do no more than wake a free process."""

import os
import ssl
from contextlib import suppress
from typing import Any
from urllib.parse import parse_qs, urlsplit

from celery import Celery
from kombu.transport import redis as kombu_redis
from redis.exceptions import OutOfMemoryError

from tripsmith.limits import MAX_SEARCH_SECONDS
from tripsmith.service.jobs.connection import SOLVE_QUEUE, TIMEOUT_SECONDS

HUNG_SOLVE_SECONDS = MAX_SEARCH_SECONDS + 300
"""A hung solve's heartbeat would hold its lease for ever, so its process is killed by then."""


class _ChannelForFullRedis(kombu_redis.Channel):
    """A full Redis refuses to declare a queue, which would keep a worker that connects then from
    working off the backlog. Consuming needs neither the stored binding nor the queue's length.
    """

    def _queue_bind(self, *binding: Any) -> None:
        with suppress(OutOfMemoryError):
            super()._queue_bind(*binding)  # type: ignore[no-untyped-call]

    def _size(self, queue: str) -> int:
        with suppress(OutOfMemoryError):
            return int(super()._size(queue))  # type: ignore[no-untyped-call]
        return 0


def create_celery(redis_url: str) -> Celery:
    kombu_redis.Transport.Channel = _ChannelForFullRedis
    # Celery would prefer these, which another application on the machine may have set.
    for variable in [name for name in os.environ if name.startswith("CELERY_")]:
        del os.environ[variable]
    app = Celery("tripsmith", broker=broker_url(redis_url))
    app.conf.update(
        task_default_queue=SOLVE_QUEUE,
        task_ignore_result=True,
        task_time_limit=HUNG_SOLVE_SECONDS,
        # A worker that holds an unacknowledged message exits when Redis restarts. Leases and the
        # sweeper make up for the messages that early acknowledgement can lose.
        task_acks_late=False,
        worker_disable_prefetch=True,
        worker_prefetch_multiplier=1,
        worker_enable_prefetch_count_reduction=False,
        worker_cancel_long_running_tasks_on_connection_loss=True,
        worker_send_task_events=True,
        worker_proc_alive_timeout=30,
        worker_lost_wait=1,
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        broker_channel_error_retry=True,
        broker_transport_options={
            "ack_emulation": False,
            "socket_timeout": TIMEOUT_SECONDS,
            "socket_connect_timeout": TIMEOUT_SECONDS,
            "health_check_interval": 5,
        },
    )
    if redis_url.startswith("rediss:") and "ssl_" not in urlsplit(redis_url).query:
        # kombu's default is not to check the certificate.
        app.conf.broker_use_ssl = {"ssl_cert_reqs": ssl.CERT_REQUIRED}
    return app


def broker_url(redis_url: str) -> str:
    """kombu has its own names for a socket and for a database given in the query."""
    parts = urlsplit(redis_url)
    database = parse_qs(parts.query).get("db")
    if parts.scheme == "unix":
        return f"redis+socket://{parts.netloc}{parts.path}?virtual_host={(database or ['0'])[0]}"
    if database:
        others = [pair for pair in parts.query.split("&") if not pair.startswith("db=")]
        return parts._replace(path=database[0], query="&".join(others)).geturl()
    return redis_url

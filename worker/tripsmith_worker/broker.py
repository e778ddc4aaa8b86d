"""Celery, set up to do no more than wake a free process.

This is the one file that overrides private parts of kombu, where no option will do.
"""

import json
import os
from contextlib import suppress
from typing import Any
from urllib.parse import quote

from celery import Celery
from kombu.transport import redis as kombu_redis
from redis import ConnectionPool
from redis.exceptions import OutOfMemoryError

from tripsmith.limits import MAX_SEARCH_SECONDS
from tripsmith.service.jobs.connection import EXPRESS_QUEUE, SOLVE_QUEUE, run_script
from tripsmith.service.redis_pool import TIMEOUT_SECONDS, create_pool, primary_at

SOLVE_TASK = "tripsmith.solve"
HUNG_SOLVE_SECONDS = MAX_SEARCH_SECONDS + 300
"""A hung solve's heartbeat would hold its lease for ever, so its process is killed by then."""


class _Channel(kombu_redis.Channel):
    """It connects as the job store does, since kombu reads a URL in its own way.

    And a full Redis refuses to declare a queue or to take a message, which would keep workers
    from working off the backlog. Consuming needs neither the stored binding nor the queue's length.
    """

    redis_url: str

    def _get_pool(self, asynchronous: bool = False) -> ConnectionPool:
        channel: Any = self

        class LeavesEventLoop:
            def disconnect(self, *arguments: Any, **options: Any) -> None:
                super().disconnect(*arguments, **options)  # type: ignore[misc]
                if channel._registered:
                    channel._on_connection_disconnect(self)

        database = primary_at(self.redis_url).url.database
        channel.keyprefix_fanout = channel.keyprefix_fanout.format(db=database)
        return create_pool(
            self.redis_url,
            LeavesEventLoop if asynchronous else object,
            socket_timeout=TIMEOUT_SECONDS,  # It must outlast a BRPOP.
            health_check_interval=5,
            max_connections=None,
        )

    def _put(self, queue: str, message: object, **options: Any) -> None:
        if queue in (SOLVE_QUEUE, EXPRESS_QUEUE):
            run_script(self.client, "push_message", json.dumps(message).encode(), queue=queue)
        else:
            super()._put(queue, message, **options)  # type: ignore[no-untyped-call]

    def _queue_bind(self, *binding: Any) -> None:
        with suppress(OutOfMemoryError):
            super()._queue_bind(*binding)  # type: ignore[no-untyped-call]

    def _size(self, queue: str) -> int:
        with suppress(OutOfMemoryError):
            return int(super()._size(queue))  # type: ignore[no-untyped-call]
        return 0


def create_celery(redis_url: str) -> Celery:
    _Channel.redis_url = redis_url
    kombu_redis.Transport.Channel = _Channel
    # Celery would prefer these, which another application on the machine may have set.
    for variable in [name for name in os.environ if name.startswith("CELERY_")]:
        del os.environ[variable]
    app = Celery("tripsmith", broker=_shown_url(redis_url))
    app.conf.update(
        task_default_queue=SOLVE_QUEUE,
        task_ignore_result=True,
        task_time_limit=HUNG_SOLVE_SECONDS,
        # A worker that holds an unacknowledged message exits when Redis restarts. Leases and the
        # waker make up for the messages that early acknowledgement can lose.
        task_acks_late=False,
        worker_disable_prefetch=True,
        worker_prefetch_multiplier=1,
        worker_enable_prefetch_count_reduction=False,
        worker_cancel_long_running_tasks_on_connection_loss=True,
        worker_proc_alive_timeout=30,
        worker_lost_wait=1,
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        broker_channel_error_retry=True,
        broker_transport_options={"ack_emulation": False, "health_check_interval": 2},
    )
    return app


def _shown_url(redis_url: str) -> str:
    """Celery logs it and Flower shows it, but nothing connects by it."""
    url = primary_at(redis_url).url
    host = quote(url.service or url.options.get("host", "localhost"), safe="")
    if "path" in url.options:
        return f"redis+socket://{quote(url.options['path'])}"
    return f"redis://{host}:{url.options.get('port', 6379)}/{url.database}"

"""Sends the Celery task that calls a free process, whenever the records have a job for one."""

import logging
from collections.abc import Callable
from contextlib import suppress

from kombu.exceptions import OperationalError
from redis import Redis, RedisError

from tripsmith.service.jobs.connection import WAITING_CHANNEL, announcements
from tripsmith.service.jobs.leases import due_calls
from tripsmith_worker.broker import SOLVE_TASK, create_celery

LOOK_SECONDS = 1
"""It also looks unasked, which makes up for an announcement or a message that was lost."""

log = logging.getLogger(__name__)


def wake_workers(redis: Redis, redis_url: str, wake_webhooks: Callable[[], None]) -> None:
    celery = create_celery(redis_url)
    for news in announcements(redis, WAITING_CHANNEL, LOOK_SECONDS):
        if news == "webhook":
            wake_webhooks()
        with suppress(RedisError, OperationalError):
            for queue, was_lost in due_calls(redis):
                celery.send_task(SOLVE_TASK, [queue], queue=queue, retry=False)
                if was_lost:
                    log.warning("Message was lost; sent again", extra={"queue": queue})

"""Sends webhooks, each on its own thread, in a process that never solves.

They are not Celery tasks: retries must wait in Redis anyway, and a pool's few slots would soon all
be held by one slow receiver.
"""

import logging
import os
import signal
import threading
import time
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from redis import Redis, RedisError

from tripsmith.service.jobs.connection import connect
from tripsmith.service.jobs.monitoring import announce
from tripsmith.service.jobs.record import NewerRecordError
from tripsmith.service.logs import logging_with
from tripsmith.service.settings import Settings
from tripsmith.service.webhooks.outbox import Delivery, claim_delivery, due_outboxes, settle
from tripsmith.service.webhooks.retries import JITTER, Failure, retry_delay_seconds
from tripsmith.service.webhooks.sending import send
from tripsmith_worker.sweeper import Sweeper
from tripsmith_worker.waker import wake_workers

MAX_PER_RECEIVER = 16
MAX_PER_CLIENT = 128
MAX_AT_ONCE = 384
SETTLE_SECONDS = 3
"""How long after its time-out an attempt may take to be recorded before it counts as lost."""
SHUTDOWN_GRACE_SECONDS = 2

log = logging.getLogger(__name__)


def run_dispatcher(settings: Settings, name: str) -> None:
    """Call workers, deliver and sweep until told to stop. If any loop breaks, the process ends."""
    redis, ends = connect(settings.redis_url), {signal.SIGTERM, signal.SIGINT}
    webhooks, stop = WebhookDispatcher(redis, settings), threading.Event()

    def run(loop: Callable[[], None]) -> None:
        try:
            loop()
        except Exception:
            log.exception("The dispatcher crashed")
            os._exit(1)

    signal.pthread_sigmask(signal.SIG_BLOCK, ends)
    for loop in (
        partial(wake_workers, redis, settings.redis_url, webhooks.news.set),
        partial(webhooks.run, stop),
        partial(Sweeper(redis, settings, name).run, stop),
    ):
        threading.Thread(target=run, args=[loop], daemon=True).start()
    signal.sigwait(ends)
    stop.set()
    webhooks.await_deliveries()
    with suppress(RedisError):
        announce(redis, name, 0)


class WebhookDispatcher:
    def __init__(self, redis: Redis, settings: Settings) -> None:
        self.news = threading.Event()
        """A webhook has fallen due, or a delivery has ended."""
        self._redis = redis
        self._settings = settings
        self._sending: dict[threading.Thread, str] = {}

    def run(self, stop: threading.Event) -> None:
        look_seconds = min(max(self._settings.webhook_retry_seconds * JITTER, 0.1), 1)
        while not stop.is_set():
            self.news.clear()
            if not self._start_round():
                self.news.wait(look_seconds)

    def await_deliveries(self) -> None:
        deadline = time.monotonic() + SHUTDOWN_GRACE_SECONDS
        for thread in list(self._sending):
            thread.join(max(0, deadline - time.monotonic()))

    def _start_round(self) -> bool:
        """Start one delivery for each receiver that has one due and room for it."""
        self._sending = {thread: box for thread, box in self._sending.items() if thread.is_alive()}
        per_receiver = Counter(self._sending.values())
        per_client = Counter(_client(outbox) for outbox in self._sending.values())
        before = len(self._sending)
        with suppress(RedisError, NewerRecordError):
            for outbox in due_outboxes(self._redis):
                has_room = (
                    len(self._sending) < MAX_AT_ONCE
                    and per_client[_client(outbox)] < MAX_PER_CLIENT
                    and per_receiver[outbox] < MAX_PER_RECEIVER
                )
                if has_room and self._start(outbox):
                    per_client[_client(outbox)] += 1
        return len(self._sending) > before

    def _start(self, outbox: str) -> bool:
        lease_seconds = self._settings.webhook_timeout_seconds + SETTLE_SECONDS
        delivery = claim_delivery(self._redis, outbox, lease_seconds)
        if delivery:
            thread = threading.Thread(target=self._deliver, args=[delivery], daemon=True)
            thread.start()
            self._sending[thread] = outbox
        return delivery is not None

    def _deliver(self, delivery: Delivery) -> None:
        # An outcome that cannot be recorded is no loss: the webhook falls due again.
        about = {"client": delivery.job.client, "request_id": delivery.job.request_id}
        with logging_with(job_id=delivery.job.id, **about), suppress(RedisError):
            try:
                failure = send(delivery, self._settings)
            except Exception:
                log.exception("Sending crashed")
                failure = Failure("Tripsmith could not send it. Its log says why.")
            self._record(delivery, failure)
        self.news.set()

    def _record(self, delivery: Delivery, failure: Failure | None) -> None:
        if failure is None:
            settle(self._redis, delivery, None, None)
            log.info("Webhook delivered")
            return
        delay = retry_delay_seconds(
            failure, delivery.failures, delivery.age_seconds, self._settings
        )
        status = settle(self._redis, delivery, failure.reason, delay)
        log.warning("Webhook failed", extra={"error": failure.reason, "status": status})


def _client(outbox: str) -> str:
    return outbox.partition(":")[0]

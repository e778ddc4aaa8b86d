"""Puts right what dead workers leave behind. Any number may run at once."""

import logging
import threading
import time

from redis import Redis, RedisError

from tripsmith.service.disk import is_redis_disk_full
from tripsmith.service.jobs.leases import forget_old_jobs, reclaim_expired
from tripsmith.service.jobs.monitoring import announce, server_faults
from tripsmith.service.jobs.quotas import ChargeAudit
from tripsmith.service.jobs.replication import note_replicas
from tripsmith.service.settings import Settings

SWEEP_SECONDS = 1
SWEEPS_PER_LEASE = 10
PRESENCE_SECONDS = 8
RECOVERY_SECONDS = 2
"""No one can renew a lease while Redis is away, so afterwards workers get this long to do so."""
BATCHES_PER_SWEEP = 10

log = logging.getLogger(__name__)


class Sweeper:
    def __init__(self, redis: Redis, settings: Settings, name: str) -> None:
        self._redis = redis
        self._settings = settings
        self._name = name
        self._audit = ChargeAudit(redis)
        self._steady_since = self._swept_at = time.monotonic()
        self._is_failing = self._has_looked_at_server = False

    def run(self, stop: threading.Event) -> None:
        while not stop.is_set():
            try:
                self._sweep()
                self._is_failing = False
            except RedisError as error:
                if not self._is_failing:
                    cause = "Redis's disk is full" if is_redis_disk_full(error) else "Redis failed"
                    log.warning("%s; waiting for it", cause, extra={"error": error})
                self._is_failing = True
            stop.wait(min(SWEEP_SECONDS, self._settings.lease_seconds / SWEEPS_PER_LEASE))

    def _look_at_server(self) -> None:
        for fault in server_faults(self._redis):
            log.warning(fault)
        self._has_looked_at_server = True

    def _sweep(self) -> None:
        if not self._has_looked_at_server:
            self._look_at_server()
        announce(self._redis, self._name, PRESENCE_SECONDS)
        now = time.monotonic()
        if self._is_failing or now - self._swept_at > RECOVERY_SECONDS:
            self._steady_since = now
        if now - self._steady_since >= RECOVERY_SECONDS:
            for job_id, status in reclaim_expired(self._redis).items():
                log.warning("Lease expired", extra={"job_id": job_id, "status": status})
        for _ in range(BATCHES_PER_SWEEP):
            if not forget_old_jobs(self._redis, self._settings.job_ttl_seconds):
                break
        self._audit.step()
        note_replicas(self._redis)
        self._swept_at = time.monotonic()

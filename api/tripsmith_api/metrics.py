"""The counts that the job store keeps, as Prometheus metrics."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from itertools import accumulate

from prometheus_client.core import (
    CounterMetricFamily,
    GaugeMetricFamily,
    HistogramMetricFamily,
    Metric,
)
from prometheus_client.registry import Collector
from redis import Redis

from tripsmith.service.clients import public_label
from tripsmith.service.jobs.job import FINAL_STATUSES
from tripsmith.service.jobs.monitoring import (
    DISPATCHER,
    HISTOGRAM_BOUNDS_SECONDS,
    SOLVER,
    live_processes,
    server_info,
    statistics,
)
from tripsmith.service.jobs.quotas import bytes_by_client


class ServiceMetrics(Collector):
    def __init__(self, redis: Redis, quota_bytes: int) -> None:
        self._quota_bytes = quota_bytes
        self._bytes = bytes_by_client(redis)
        self._memory = server_info(redis, "memory")
        self._now = statistics(redis)
        self._workers = len(live_processes(redis, SOLVER))
        self._dispatchers = len(live_processes(redis, DISPATCHER))
        self._counters = Counter(self._now.counters)

    def collect(self) -> Iterator[Metric]:
        for name, meaning, value in (
            ("queue_depth", "Jobs waiting for a worker", self._now.queued),
            ("oldest_queued_job_age_seconds", "0 if none waits", self._now.oldest_queued_seconds),
            ("jobs_running", "Jobs being solved", self._now.running),
            ("workers", "Workers taking jobs", self._workers),
            ("dispatchers", "Workers sending webhooks and recovering jobs", self._dispatchers),
            ("webhooks_pending", "Webhooks still owed", self._now.pending_webhooks),
            ("client_quota_bytes", "What each client may store", self._quota_bytes),
            ("redis_used_bytes", "Redis's memory", self._memory.get("used_memory")),
            ("redis_max_bytes", "Redis's maxmemory, 0 if none", self._memory.get("maxmemory")),
        ):
            if value is not None:
                yield GaugeMetricFamily(f"tripsmith_{name}", meaning, value)
        yield _by_client(GaugeMetricFamily, "stored_bytes", "Charged to its quota", self._bytes)
        submitted = {
            name.removeprefix("submitted_by:"): count
            for name, count in self._counters.items()
            if name.startswith("submitted_by:")
        }
        yield _by_client(CounterMetricFamily, "jobs_submitted", "Its accepted jobs", submitted)
        for name, meaning, counter in (
            ("jobs_submitted", "Jobs accepted", "submitted"),
            ("messages_resent", "Wake-up calls that were lost and sent again", "resent"),
            ("webhook_failures", "Delivery attempts that failed", "webhook_failures"),
            ("webhooks_delivered", "Webhooks accepted by their receiver", "webhooks:delivered"),
            ("webhooks_given_up", "Webhooks no longer retried", "webhooks:given_up"),
        ):
            yield CounterMetricFamily(f"tripsmith_{name}", meaning, self._counters[counter])
        yield self._jobs("finished", "status", FINAL_STATUSES)
        yield self._jobs("requeued", "reason", ("lease_expired", "shutdown"))
        yield self._histogram("solve", "From a job's last start to its end")
        yield self._histogram("wait", "From a job's submission to its first start")

    def _jobs(self, event: str, label: str, values: Iterable[str]) -> Metric:
        family = CounterMetricFamily(f"tripsmith_jobs_{event}", f"Jobs {event}", labels=[label])
        for value in values:
            family.add_metric([value], self._counters[f"{event}:{value}"])
        return family

    def _histogram(self, name: str, meaning: str) -> Metric:
        bounds = [str(bound) for bound in HISTOGRAM_BOUNDS_SECONDS]
        totals = accumulate(self._counters[f"{name}:{index}"] for index in range(len(bounds)))
        buckets = [*zip(bounds, totals, strict=True), ("+Inf", self._counters[f"{name}:count"])]
        seconds = self._counters[f"{name}:ms"] / 1000
        return HistogramMetricFamily(f"tripsmith_{name}_seconds", meaning, buckets, seconds)


def _by_client(
    kind: type[GaugeMetricFamily | CounterMetricFamily],
    name: str,
    meaning: str,
    values: Mapping[str, int],
) -> Metric:
    family, totals = kind(f"tripsmith_client_{name}", meaning, labels=["client"]), Counter[str]()
    for client, value in values.items():
        totals[public_label(client)] += value
    for label, total in sorted(totals.items()):
        family.add_metric([label], total)
    return family

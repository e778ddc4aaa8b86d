# List this file under `rule_files`, and scrape the api's /metrics as the job `tripsmith`.
# Every api reports the whole service, hence the `max`. docs/operations/monitoring.md has the metrics.
groups:
  - name: tripsmith
    rules:
      - alert: TripsmithDown
        expr: max(up{job="tripsmith"}) == 0 or absent(up{job="tripsmith"})
        for: 1m
        labels: {severity: critical}
        annotations: {summary: "No api answers, or Redis is away."}
      - alert: TripsmithNoWorker
        expr: max(tripsmith_workers) == 0
        for: 1m
        labels: {severity: critical}
        annotations: {summary: "No worker is taking jobs."}
      - alert: TripsmithNoDispatcher
        expr: max(tripsmith_dispatchers) == 0
        for: 1m
        labels: {severity: critical}
        annotations: {summary: "No worker is sending webhooks or recovering jobs."}
      - alert: TripsmithWorkersMissing
        expr: max(tripsmith_workers) < max(quantile_over_time(0.5, tripsmith_workers[6h]))
        for: 10m
        labels: {severity: warning}
        annotations: {summary: "There are fewer workers than is usual: {{ $value }}."}
      - alert: TripsmithQueueSlow
        expr: max(tripsmith_oldest_queued_job_age_seconds) > 120
        for: 5m
        labels: {severity: warning}
        annotations: {summary: "A job has waited {{ $value | humanizeDuration }}."}
      - alert: TripsmithJobsFailing
        expr: >-
          max(increase(tripsmith_jobs_finished_total{status="failed"}[15m]))
          > 5 + 0.2 * max(increase(tripsmith_jobs_submitted_total[15m]))
        labels: {severity: warning}
        annotations: {summary: "Over a fifth of jobs fail. See `tripsmith jobs list --status failed`."}
      - alert: TripsmithWorkersDying
        expr: max(increase(tripsmith_jobs_requeued_total{reason="lease_expired"}[15m])) > 2
        labels: {severity: warning}
        annotations: {summary: "Workers die during solves, perhaps for lack of memory."}
      - alert: TripsmithMessagesLost
        expr: max(increase(tripsmith_messages_resent_total[15m])) > 10
        labels: {severity: warning}
        annotations: {summary: "Wake-up calls are being lost."}
      - alert: TripsmithWebhooksPilingUp
        expr: max(tripsmith_webhooks_pending) > 100
        for: 15m
        labels: {severity: warning}
        annotations: {summary: "{{ $value }} webhooks are owed."}
      - alert: TripsmithWebhookGivenUp
        expr: max(increase(tripsmith_webhooks_given_up_total[1h])) > 0
        labels: {severity: warning}
        annotations: {summary: "A webhook is no longer retried."}
      - alert: TripsmithRedisNearlyFull
        expr: max(tripsmith_redis_used_bytes / (tripsmith_redis_max_bytes > 0)) > 0.85
        for: 2m
        labels: {severity: critical}
        annotations: {summary: "Redis is {{ $value | humanizePercentage }} full. At 100% it refuses jobs."}
      - alert: TripsmithClientNearQuota
        expr: max by (client) (tripsmith_client_stored_bytes) / scalar(max(tripsmith_client_quota_bytes)) > 0.9
        for: 5m
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.client }} has used {{ $value | humanizePercentage }} of its quota."}

"""prometheus-rules.yml, run by Prometheus's own `promtool` on series like the api's."""

import json
import re
import shutil
import subprocess

import pytest
import yaml

from tests.support.compose import ROOT
from tripsmith.service.jobs.connection import connect
from tripsmith_api.metrics import ServiceMetrics

RULES = ROOT / "prometheus-rules.yml"
ALERTS = {rule["alert"]: rule for rule in yaml.safe_load(RULES.read_text())["groups"][0]["rules"]}
UP = 'up{job="tripsmith"}'
FAILED = 'tripsmith_jobs_finished_total{status="failed"}'
EXPIRED = 'tripsmith_jobs_requeued_total{reason="lease_expired"}'
STORED = 'tripsmith_client_stored_bytes{client="acme"}'
# An hour of each series, a value a minute. `5+2x60` starts at 5 and adds 2 sixty times.
HEALTHY = {
    UP: "1x60",
    FAILED: "0+1x60",
    EXPIRED: "1x60",
    STORED: "80x60",
    "tripsmith_client_quota_bytes": "100x60",
    "tripsmith_workers": "3x60",
    "tripsmith_dispatchers": "3x60",
    "tripsmith_oldest_queued_job_age_seconds": "30x60",
    "tripsmith_jobs_submitted_total": "0+20x60",
    "tripsmith_messages_resent_total": "2x60",
    "tripsmith_webhooks_pending": "5x60",
    "tripsmith_webhooks_given_up_total": "1x60",
    "tripsmith_redis_used_bytes": "50x60",
    "tripsmith_redis_max_bytes": "100x60",
}
TROUBLES = {
    "Down": {UP: "1x40 0x20"},
    "NoWorker": {"tripsmith_workers": "3x55 0x5"},
    "NoDispatcher": {"tripsmith_dispatchers": "3x55 0x5"},
    "WorkersMissing": {"tripsmith_workers": "3x40 2x20"},
    "QueueSlow": {"tripsmith_oldest_queued_job_age_seconds": "0+60x60"},
    "JobsFailing": {FAILED: "0+8x60"},
    "WorkersDying": {EXPIRED: "0+1x60"},
    "MessagesLost": {"tripsmith_messages_resent_total": "0+2x60"},
    "WebhooksPilingUp": {"tripsmith_webhooks_pending": "0+10x60"},
    "WebhookGivenUp": {"tripsmith_webhooks_given_up_total": "0x30 1x30"},
    "RedisNearlyFull": {"tripsmith_redis_used_bytes": "90x60"},
    "ClientNearQuota": {STORED: "95x60"},
}


def scenario(changes, *firing):
    samples = [{"labels": f'{{alertname="Tripsmith{name}"}}', "value": 1} for name in firing]
    question = 'count by (alertname) (ALERTS{alertstate="firing"})'
    return {
        "interval": "1m",
        "input_series": [{"series": k, "values": v} for k, v in (HEALTHY | changes).items()],
        "promql_expr_test": [{"expr": question, "eval_time": "60m", "exp_samples": samples}],
    }


@pytest.mark.skipif(not shutil.which("promtool"), reason="needs Prometheus's promtool")
def test_each_alert_fires_for_its_own_trouble_and_none_for_a_healthy_service(tmp_path):
    assert {f"Tripsmith{name}" for name in TROUBLES} == set(ALERTS)
    scenarios = [scenario({}), scenario({"tripsmith_redis_max_bytes": "0x60"})]
    scenarios += [scenario(changes, name) for name, changes in TROUBLES.items()]
    (tmp_path / "tests.yml").write_text(
        json.dumps({"rule_files": [str(RULES)], "tests": scenarios})
    )
    command = ["promtool", "test", "rules", tmp_path / "tests.yml"]
    ended = subprocess.run(command, capture_output=True, text=True)
    assert ended.returncode == 0, ended.stdout + ended.stderr


def test_the_alerts_use_only_metrics_that_the_api_has(redis_server):
    with connect(redis_server.url) as redis:
        families = list(ServiceMetrics(redis, quota_bytes=1).collect())
    names = {each.name + ("_total" if each.type == "counter" else "") for each in families}
    used = set(re.findall(r"tripsmith_\w+", " ".join(rule["expr"] for rule in ALERTS.values())))
    assert used and used <= names


def test_the_manual_names_every_alert_and_no_other():
    manual = (ROOT / "docs" / "operations" / "monitoring.md").read_text("utf-8")
    assert set(re.findall(r"`(Tripsmith[A-Z]\w+)`", manual)) == set(ALERTS)

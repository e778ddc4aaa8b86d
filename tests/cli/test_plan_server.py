import json
import signal
import subprocess
from pathlib import Path

import pytest

from tests.support.commands import run
from tests.support.files import CLEAN
from tests.support.stack import KEYS, environment, eventually, small_trip, tripsmith

PARIS = "--catalog paris --hotel 'Marais hotel' --days 2 --start-date 2027-05-05 --pace moderate"


@pytest.fixture(autouse=True)
def _folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def there(keyed_stack):
    def plan(line, stdin=None, key=KEYS["bob"]):
        return run(f"plan {line} --format json --server {keyed_stack.url}", stdin, api_key=key)

    return plan


@pytest.mark.parametrize(
    "line",
    [
        f"{PARIS} --book louvre 1 10:00",
        PARIS.replace("--pace moderate", "--coverage most --skip rodin"),
        "--places - --encoding utf-16 --hotel 48.85,2.33 --days 1 --start-date 2027-05-03",
    ],
)
def test_a_server_gives_the_plan_that_is_made_here_and_keeps_no_file(there, keyed_stack, line):
    stdin = CLEAN.encode("utf-16")
    outcomes = [run(f"plan {line} --format json", stdin), there(line, stdin)]
    local, remote = (json.loads(outcome.stdout) for outcome in outcomes)
    assert remote["days"] == local["days"]
    assert "upload-" not in keyed_stack.client("bob").get("/v1/catalogs").text


def test_a_skipped_place_is_not_suggested(there):
    assert '"louvre"' in there(f"{PARIS} --suggest 5").stdout
    result = json.loads(there(f"{PARIS} --suggest 5 --skip louvre").stdout)
    assert '"louvre"' not in json.dumps([result["days"], result["skipped"]])
    assert result["summary"]["requested"] == 5


@pytest.mark.parametrize(
    "flags", ["--budget -1", "--book louvre 1 14:00 --book orsay 1 14:00", "--must-visit Luvre"]
)
def test_a_fault_is_told_as_it_is_without_a_server(there, flags):
    local, remote = run(f"plan {PARIS} {flags} --format json"), there(f"{PARIS} {flags}")
    assert remote.exit_code == local.exit_code == 1
    assert remote.stderr.split("Error: ")[1] == local.stderr.split("Error: ")[1]


def test_what_is_wrong_with_the_server_is_told(there):
    assert "Set TRIPSMITH_API_KEY" in there(PARIS, key="").stderr
    assert 'no catalog "rome", only paris' in there("--catalog rome --days 1").stderr
    assert "must look like http://" in run(f"plan {PARIS} --server localhost:8000").stderr


def test_ctrl_c_cancels_the_job_and_keeps_its_best_plan(keyed_stack):
    bob = keyed_stack.client("bob")
    Path("long.json").write_text(json.dumps(small_trip(seconds=600)))
    command = tripsmith("plan", "long.json", "--server", bob.url, "--format", "json")
    options = {"env": environment(api_key=bob.key), "stdout": subprocess.PIPE}
    with subprocess.Popen(command, **options) as process:
        try:
            [job] = eventually(lambda: bob.get("/v1/jobs?status=running").json()["jobs"])
            bob.running(job["id"])
            process.send_signal(signal.SIGINT)
            result = json.loads(process.communicate(timeout=60)[0])
        finally:
            process.kill()
    assert result["solver"]["stopped_by"] == bob.job(job["id"])["status"] == "cancelled"


def test_a_suggestion_that_the_servers_plan_did_not_use_can_be_skipped(there):
    unused = json.loads(there(PARIS).stdout)["skipped"][0]["id"]
    result = json.loads(there(f"{PARIS} --skip {unused}").stdout)
    assert unused not in [each["id"] for each in result["skipped"]]

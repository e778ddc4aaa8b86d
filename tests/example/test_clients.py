"""The scripts in examples/, run as a user would."""

import json
import os
import signal
import subprocess
import sys
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest
import vobject
from standardwebhooks import Webhook

from tests.support.stack import Client, Process, eventually, small_trip

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture
def receiver(tmp_path, monkeypatch):
    monkeypatch.delenv("WEBHOOK_SECRET", raising=False)
    command = [sys.executable, EXAMPLES / "webhook_receiver.py", "--port", "0"]
    with Process(command, tmp_path / "receiver.log") as process:
        eventually(lambda: "/\n" in process.output.partition("Listening")[2])
        process.secret = process.output.split("WEBHOOK_SECRET=")[1].split()[0]
        process.url = process.output.split("Listening on ")[1].split()[0]
        yield process


def start_client(stack, trip, *flags, **variables):
    command = [sys.executable, EXAMPLES / "polling_client.py", trip, "--url", stack.url, *flags]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen(command, env=os.environ | variables, text=True, **pipes)


def written(tmp_path, trip):
    path = tmp_path / "trip.json"
    path.write_text(json.dumps(trip))
    return path


def test_the_client_prints_and_saves_the_plan_and_the_receiver_hears_of_it(
    stack, receiver, tmp_path
):
    flags = ["--calendar", tmp_path / "trip.ics", "--webhook", receiver.url]
    client = start_client(stack, EXAMPLES / "trip.json", *flags, WEBHOOK_SECRET=receiver.secret)
    plan, errors = client.communicate(timeout=120)
    assert client.returncode == 0, errors
    assert "Day 2 2027-05-10" in plan
    assert "10:30-13:30 Vatican Museums" in plan
    calendar = vobject.readOne((tmp_path / "trip.ics").read_text("utf-8"))
    assert len(calendar.vevent_list) == plan.count("\n  ")
    eventually(lambda: "job.succeeded" in receiver.output)


def test_the_client_sends_its_key_and_says_what_is_wrong_with_a_trip(keyed_stack, tmp_path):
    trip, key = written(tmp_path, small_trip(days=-1)), keyed_stack.client("alice").key
    client = start_client(keyed_stack, trip, TRIPSMITH_API_KEY=key)
    assert "\n/days: " in client.communicate(timeout=120)[1]
    assert client.returncode == 1


def test_ctrl_c_cancels_the_job_and_prints_its_best_plan(stack, tmp_path):
    with start_client(stack, written(tmp_path, small_trip(seconds=100))) as client:
        client.stderr.readline()
        job_id = stack.get("/v1/jobs").json()["jobs"][0]["id"]
        stack.running(job_id)
        client.send_signal(signal.SIGINT)
        assert "Day 1" in client.communicate(timeout=60)[0]
    assert stack.job(job_id)["status"] == "cancelled"


def test_the_receiver_refuses_what_is_forged_or_old_and_handles_a_repeat_once(receiver):
    body = json.dumps({"type": "job.failed", "data": {"id": "j", "result": None}})

    def deliver(sent=body, age=timedelta(), signature=None):
        moment = datetime.now(UTC) - age
        headers = {
            "webhook-id": "msg_1",
            "webhook-timestamp": str(int(moment.timestamp())),
            "webhook-signature": signature or Webhook(receiver.secret).sign("msg_1", moment, body),
        }
        return Client(receiver.url).post("", headers=headers, data=sent).status_code

    assert deliver(sent=body.replace("failed", "succeeded")) == 401
    assert deliver(age=timedelta(hours=1)) == 401
    assert deliver(signature="nonsense") == 401
    assert Client(receiver.url).post("", data=body).status_code == 401
    assert "job." not in receiver.output
    assert [deliver(), deliver()] == [204, 204]
    assert receiver.output.count("job.failed j") == 1

import json
import uuid
from concurrent.futures import ThreadPoolExecutor

import pytest

import tripsmith
from tests.support.stack import eventually, small_trip
from tripsmith.example import example_request
from tripsmith.limits import MAX_BODY_BYTES

WAIT = {"Prefer": "wait=50"}


def assert_problem(reply, status, code):
    assert reply.headers["Content-Type"] == "application/problem+json"
    problem = reply.json()
    assert (reply.status_code, problem["status"], problem["code"]) == (status, status, code)
    assert problem["title"] and problem["detail"]
    return problem


def test_a_job_gives_the_same_plan_as_the_library(stack):
    metadata = {"order": [7, "é", None], "empty": {}}
    reply = stack.post("/v1/jobs", json=example_request() | {"metadata": metadata})
    assert reply.status_code == 202
    assert reply.headers["Location"] == f"/v1/jobs/{reply.json()['id']}"

    job = stack.get(reply.headers["Location"], headers=WAIT).json()
    assert (job["status"], job["attempts"], job["error"]) == ("succeeded", 1, None)
    assert (job["metadata"], job["webhook"]) == (metadata, None)
    assert job["created_at"] <= job["started_at"] <= job["finished_at"]
    assert job["progress"]["fraction"] == 1
    assert job["progress"]["best_fitness"] == job["result"]["fitness"]
    assert job["result"]["days"] == tripsmith.plan(example_request())["days"]


def test_a_running_job_shows_progress_and_a_cancel_keeps_its_best_plan(stack):
    job_id = stack.submit(small_trip(seconds=600))
    first = stack.running(job_id)
    later = stack.job_once(job_id, lambda job: job["progress"] != first["progress"])
    assert later["progress"]["iterations"] > first["progress"]["iterations"]

    cancelled = stack.cancel(job_id)
    assert cancelled["status"] == cancelled["result"]["solver"]["stopped_by"] == "cancelled"
    assert cancelled["result"]["summary"]["visited"] > 0
    assert stack.cancel(job_id) == stack.job(job_id) == cancelled


def test_cancelling_a_finished_job_changes_nothing(stack):
    job = stack.solve(small_trip())
    assert stack.cancel(job["id"]) == job


def test_deleting_a_running_job_frees_its_worker_and_its_waiters(stack):
    job_id = stack.submit(small_trip(seconds=600))
    stack.running(job_id)
    with ThreadPoolExecutor() as pool:
        waiting = pool.submit(stack.get, f"/v1/jobs/{job_id}", headers=WAIT)
        assert stack.delete(f"/v1/jobs/{job_id}").status_code == 204
        assert_problem(waiting.result(), 404, "job_not_found")
    eventually(lambda: stack.log_entries(job_id=job_id, level="warning", part="worker"))


def test_must_visits_that_clash_fail_the_job_with_their_names_and_the_best_plan(stack):
    request = small_trip()
    for place in request["places"][:2]:
        place.update(day=1, at="10:00")
    job = stack.solve(request)
    assert (job["status"], job["error"]["code"]) == ("failed", "must_visit_conflict")
    assert job["error"]["places"] == ["p0", "p1"]
    assert job["result"]["summary"]["visited"] > 0


def test_a_submission_can_wait_for_its_result(stack):
    reply = stack.post("/v1/jobs", json=small_trip(), headers={"Prefer": "respond-async, wait=999"})
    assert (reply.status_code, reply.json()["status"]) == (202, "succeeded")
    assert reply.headers["Preference-Applied"] == "wait=60"


@pytest.mark.parametrize(("prefer", "applied"), [("wait=1", "wait=1"), ("wait=soon", None)])
def test_a_wait_that_ends_first_gives_the_job_as_it_is(stack, prefer, applied):
    reply = stack.post("/v1/jobs", json=small_trip(seconds=600), headers={"Prefer": prefer})
    stack.cancel(reply.json()["id"])
    assert reply.json()["status"] in ("queued", "running")
    assert reply.headers.get("Preference-Applied") == applied


def test_concurrent_repeats_of_an_idempotency_key_make_one_job(stack):
    key, request = str(uuid.uuid4()), small_trip()

    def submit(index):
        body = json.dumps(request, sort_keys=index % 2 == 0, indent=index)
        header = f'"{key}"' if index % 3 else key
        return stack.post("/v1/jobs", data=body, headers={"Idempotency-Key": header})

    with ThreadPoolExecutor(12) as pool:
        replies = list(pool.map(submit, range(12)))
    assert {reply.status_code for reply in replies} == {202}
    assert len({reply.json()["id"] for reply in replies}) == 1
    assert sum("Idempotent-Replayed" not in reply.headers for reply in replies) == 1

    other = stack.post("/v1/jobs", json=small_trip(days=3), headers={"Idempotency-Key": key})
    assert_problem(other, 422, "idempotency_key_reused")


def test_jobs_are_listed_newest_first_by_cursor_and_by_status(keyed_stack):
    lister = keyed_stack.client("lister")
    done = [lister.solve(small_trip())["id"] for _ in range(4)]
    cancelled = lister.cancel(lister.submit(small_trip(seconds=600)))["id"]

    def listed(**query):
        page = lister.get("/v1/jobs", params=query).json()
        ids = [job["id"] for job in page["jobs"]]
        return ids + (
            listed(**query | {"cursor": page["next_cursor"]}) if page["next_cursor"] else []
        )

    assert listed(limit=2) == [cancelled, *reversed(done)]
    assert listed(limit=2, status="succeeded") == done[::-1]
    assert listed(status="running") == []


def _with_place(**fields):
    request = small_trip()
    request["places"][1].update(fields)
    return json.dumps(request)


def _with_secret(secret):
    return json.dumps(small_trip(webhook={"url": "ftp://hooks.test/", "secret": secret}))


BAD_BODIES = {
    "broken JSON": ('{"days": ', 400, ""),
    "no body": ("", 400, ""),
    "NaN": (_with_place(lat=float("nan")), 400, "/places/1/lat"),
    "a negative duration": (_with_place(visit_minutes=-5), 422, "/places/1/visit_minutes"),
    "a duplicate place": (_with_place(id="p0"), 422, "/places/1"),
    "too long a search": (json.dumps(small_trip(601)), 422, "/solver/time_limit_seconds"),
    "a secret of 23 bytes": (_with_secret("whsec_" + "A" * 31), 422, "/webhook/secret"),
    "a secret of 65 bytes": (_with_secret("whsec_" + "A" * 87), 422, "/webhook/secret"),
    "24 bytes, and a bad URL": (_with_secret("whsec_" + "A" * 32), 422, "/webhook/url"),
    "64 bytes, and a bad URL": (_with_secret("whsec_" + "A" * 86), 422, "/webhook/url"),
    "a malformed secret": (_with_secret("whsec_" + "é" * 32), 422, "/webhook/secret"),
    "too large": (b" " * (MAX_BODY_BYTES + 1), 413, ""),
    "too large, in chunks": ([b" " * MAX_BODY_BYTES, b" " * 2**20], 413, ""),
}


@pytest.mark.parametrize("kind", BAD_BODIES)
def test_bad_input_is_pointed_at_and_never_reaches_the_queue(stack, kind):
    body, status, pointer = BAD_BODIES[kind]
    before = stack.metric("jobs_submitted_total")
    reply = stack.post("/v1/jobs", data=iter(body) if isinstance(body, list) else body)
    problem = assert_problem(reply, status, reply.json()["code"])
    assert problem["errors"][0]["pointer"].startswith(pointer)
    assert stack.metric("jobs_submitted_total") == before


def test_a_body_is_read_as_json_whatever_curl_calls_it(stack):
    form = {"Content-Type": "application/x-www-form-urlencoded"}
    reply = stack.post("/v1/jobs", data=json.dumps(small_trip()), headers=form | WAIT)
    assert reply.json()["status"] == "succeeded"


@pytest.mark.parametrize(
    ("method", "path", "status", "code"),
    [
        ("GET", "/v1/jobs/unknown", 404, "job_not_found"),
        ("GET", "/v1/jobs/%00%ff*", 404, "job_not_found"),
        ("DELETE", "/v1/jobs/unknown", 404, "job_not_found"),
        ("POST", "/v1/jobs/unknown/cancel", 404, "job_not_found"),
        ("GET", "/v2/jobs", 404, "not_found"),
        ("PUT", "/v1/jobs", 405, "method_not_allowed"),
    ],
)
def test_what_does_not_exist_is_a_problem_document(stack, method, path, status, code):
    assert_problem(stack.request(method, path), status, code)


def test_a_travellers_own_plan_is_scored_at_once(stack):
    request = small_trip(routes=[["p0", "p1", "p2"]], max_places_per_day=2)
    evaluation = stack.post("/v1/evaluate", json=request).json()
    assert evaluation == tripsmith.evaluate(request)
    assert len(evaluation["violations"]) == 1

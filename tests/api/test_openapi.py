"""Schemathesis calls every documented operation, with input that fits its schema or breaks it."""

import pytest
import requests
import schemathesis
from hypothesis import HealthCheck, Phase, assume, given, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_headers_conformance,
    response_schema_conformance,
    status_code_conformance,
)

from tests.support.receiver import Receiver
from tests.support.stack import small_trip
from tripsmith.service.settings import Settings
from tripsmith_api.app import create_app

CHECKS = [
    not_a_server_error,
    status_code_conformance,
    content_type_conformance,
    response_headers_conformance,
    response_schema_conformance,
]
DOCUMENT = create_app(Settings()).test_client().get("/openapi.json").json
API = schemathesis.openapi.from_dict(DOCUMENT)
OPERATIONS = {each.ok().label: each.ok() for each in API.get_all_operations()}
REVISE = "POST /v1/jobs/{job_id}/revise"
VALID_BODIES = {
    "POST /v1/validate": small_trip(),
    "POST /v1/jobs": small_trip(),
    "POST /v1/evaluate": small_trip(routes=[["p0", "p1"], ["p2"]]),
}


def examples(count):
    phases = [Phase.generate]
    return settings(max_examples=count, phases=phases, suppress_health_check=list(HealthCheck))


class Fuzzer:
    """Its one webhook URL replaces any that is generated."""

    def __init__(self, client, session, webhook_url):
        self._client, self._session, self._webhook_url = client, session, webhook_url

    def new_job(self, request):
        return self._client.solve(request | {"webhook": {"url": self._webhook_url}})["id"]

    def call(self, case):
        if isinstance(case.body, dict) and isinstance(case.body.get("webhook"), dict):
            case.body["webhook"] = case.body["webhook"] | {"url": self._webhook_url}
        if isinstance(case.body, dict) and isinstance(case.body.get("set"), dict):
            case.body["set"].pop("webhook", None)
        headers = {"Authorization": f"Bearer {self._client.key}", "Prefer": "wait=1"}
        options = {"base_url": self._client.url, "session": self._session, "timeout": 90}
        reply = case.call(headers=headers, **options)
        if case.operation.label in ("POST /v1/jobs", REVISE) and reply.status_code == 202:
            job = self._client.cancel(reply.json()["id"])
            assert (job["error"] or {}).get("code") != "internal_error", case.body
        if reply.status_code != 414:  # gunicorn's own page, for a request line over 4 kB.
            case.validate_response(reply, checks=CHECKS)
        return reply.status_code


@pytest.fixture(scope="module")
def fuzzer(keyed_stack):
    with Receiver() as receiver, requests.Session() as session:
        session.trust_env = False
        receiver.status = 410  # So that nothing is retried once its port is free again.
        yield Fuzzer(keyed_stack.client("fuzzer"), session, receiver.url)


def test_the_document_is_valid_openapi():
    API.validate()


@pytest.mark.parametrize("label", OPERATIONS)
def test_generated_calls_get_no_5xx_and_no_reply_outside_the_schema(fuzzer, label):
    operation = OPERATIONS[label]

    @examples(30 if operation.body else 8)
    @given(st.one_of(*(operation.as_strategy(generation_mode=mode) for mode in GenerationMode)))
    def call(case):
        fuzzer.call(case)

    call()


@pytest.mark.parametrize("label", VALID_BODIES)
def test_a_generated_field_in_a_valid_request_is_planned_or_refused(fuzzer, label):
    """A request that is generated whole is almost always refused before it is planned."""
    statuses = set()

    @examples(40)
    @given(OPERATIONS[label].as_strategy(), st.data())
    def call(case, data):
        assume(case.body)
        name = data.draw(st.sampled_from(sorted(case.body)))
        case.body = VALID_BODIES[label] | {name: case.body[name]}
        statuses.add(fuzzer.call(case))

    call()
    assert min(statuses) < 300 and 422 in statuses


@pytest.mark.parametrize("clashes", [False, True], ids=["succeeded", "failed"])
def test_what_is_said_of_a_real_job_fits_the_schema(fuzzer, clashes):
    lunch = {"name": "Lunch", "minutes": 30, "from": "09:00", "to": "11:00"}
    request = small_trip(start_date="2027-05-10", breaks=[lunch], metadata={"order": 7})
    request["places"][5]["opening_hours"] = "off"
    for place in request["places"][: 1 + clashes]:
        place.update(day=1, at="12:00")
    job_id = fuzzer.new_job(request)
    about_a_job = [each for each in OPERATIONS.values() if "{job_id}" in each.path]
    order = ["POST", "GET", "DELETE"].index
    for operation in sorted(about_a_job, key=lambda op: (order(op.method.upper()), -len(op.path))):
        now = {"day": 1, "time": "13:00", "done": ["p0", "Lunch"]}
        body = {"body": {"now": now, "remove": ["p1"]}} if operation.label == REVISE else {}
        assert fuzzer.call(operation.Case(path_parameters={"job_id": job_id}, **body)) < 300


def test_a_generated_revision_of_a_real_job_is_planned_or_refused(fuzzer):
    statuses, job_id = set(), fuzzer.new_job(small_trip(pace="packed"))

    @examples(40)
    @given(OPERATIONS[REVISE].as_strategy(path_parameters={"job_id": job_id}))
    def call(case):
        statuses.add(fuzzer.call(case))

    call()
    assert statuses >= {202, 422}


def test_what_a_real_link_shows_fits_the_schema(fuzzer, keyed_stack):
    job_id = fuzzer.new_job(small_trip(start_date="2027-05-10"))
    link = keyed_stack.client("fuzzer").post(f"/v1/jobs/{job_id}/share").json()["path"]
    parameters = {"token": link.rpartition("/")[2]}
    shown = [each for each in OPERATIONS.values() if "{token}" in each.path]
    assert {fuzzer.call(each.Case(path_parameters=parameters)) for each in shown} == {200}

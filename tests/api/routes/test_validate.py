import pytest

import tripsmith
from tests.support.stack import small_trip


@pytest.mark.parametrize(
    "fields",
    [
        {"days": 0},
        {"catalog": "atlantis"},
        {"webhook": {"url": "http://127.0.0.1/hook"}},
        {"places": [{"id": "a", "lat": 48.85, "lon": 2.3, "at": "03:00"}]},
    ],
)
def test_it_refuses_exactly_what_a_submit_refuses(api_with, fields):
    api, request = api_with(), small_trip() | fields
    checked, submitted = (api.post(path, json=request) for path in ("/v1/validate", "/v1/jobs"))
    assert (checked.status_code, checked.json) == (422, submitted.json)


def test_it_gives_the_warnings_of_a_plan_and_stores_nothing(api_with, redis_server):
    request = small_trip(pace="moderate")
    request["places"][0]["opening_hours"] = "by appointment"
    reply = api_with().post("/v1/validate", json=request).json
    assert reply == {"valid": True, "warnings": tripsmith.plan(request)["warnings"]}
    assert len(reply["warnings"]) == 2
    assert redis_server.connection.keys() == [b"tripsmith:throttle:anonymous"]

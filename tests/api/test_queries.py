import re

import pytest

from tests.support.jobs import solve_next
from tests.support.stack import small_trip


def test_every_route_but_the_pages_refuses_a_parameter_that_it_does_not_have(api_with):
    api = api_with()
    for rule in api.application.url_map.iter_rules():
        is_page = rule.rule == "/" or rule.rule.startswith(("/static/", "/docs/", "/shared/"))
        is_page &= rule.rule != "/static/client.json"  # A call, which takes a key.
        for method in rule.methods - {"OPTIONS", "HEAD"}:
            path = re.sub("<.*?>", "x", rule.rule) + "?meta.order=1"
            reply = api.open(path, method=method, buffered=True)
            assert (reply.status_code == 422) != is_page, rule
            assert is_page or reply.json["errors"][0]["pointer"] == "/meta.order"


@pytest.mark.parametrize(
    ("call", "told"),
    [
        ("GET /v1/jobs?status=done", "/status: Must be one of: queued"),
        ("GET /v1/jobs?status=", "/status: Must be one of: queued"),
        ("GET /v1/jobs?status=queued&status=failed", "/status: Must be given only once"),
        ("GET /v1/jobs?stauts=failed", '/stauts: Unknown parameter. Did you mean "status"?'),
        ("GET /v1/jobs?limit=0", "/limit: Must be greater"),
        ("GET /v1/jobs?limit=many", "/limit: Not a valid integer"),
        ("GET /v1/jobs?cursor=(inf", "/cursor: Must be a page's"),
        ("GET /v1/jobs/x?result=maybe", "/result: Not a valid boolean"),
        ("GET /v1/catalogs/x/search?qq=", "/qq: Unknown parameter"),
        ("GET /shared/x?start_date=soon", "/start_date: Must be a date"),
        ("PUT /v1/catalogs/x?skip_invalid=maybe", "/skip_invalid: Not a valid boolean"),
    ],
)
def test_a_bad_query_is_refused_by_name(api_with, call, told):
    method, path = call.split()
    reply = api_with().open(path, method=method)
    assert (reply.status_code, reply.json["code"]) == (422, "invalid_query")
    assert reply.json["detail"].startswith(told)


def test_a_link_opens_with_what_a_messenger_has_added_to_it(api_with, redis_server):
    api = api_with()
    job = api.post("/v1/jobs", json=small_trip()).location
    solve_next(redis_server.connection)
    link = api.post(f"{job}/share").json["path"]
    assert api.get(f"{link}?fbclid=1&utm_source=chat").data == api.get(link).data

import json
import re
import subprocess

import pytest
import vobject

from tests.support.stack import environment, small_trip, tripsmith
from tripsmith.example import example_request
from tripsmith.exports import FORMATS


@pytest.fixture(scope="module")
def example(stack):
    return stack.solve(example_request())


def itinerary(client, job_id, extension, **query):
    return client.get(f"/v1/jobs/{job_id}/itinerary.{extension}", params=query)


def refusal(reply):
    assert reply.headers["Content-Type"] == "application/problem+json"
    return reply.status_code, reply.json()["code"]


@pytest.mark.parametrize("extension", FORMATS)
def test_each_export_names_every_visit_and_is_what_openapi_says(stack, example, extension):
    reply = itinerary(stack, example["id"], extension)
    operation = stack.get("/openapi.json").json()["paths"][
        f"/v1/jobs/{{job_id}}/itinerary.{extension}"
    ]
    (documented,) = operation["get"]["responses"]["200"]["content"]
    assert (reply.status_code, reply.headers["Content-Type"].split(";")[0]) == (200, documented)
    assert f'filename="itinerary.{extension}"' in reply.headers["Content-Disposition"]
    text = reply.content.decode().replace("&#39;", "'")
    assert all(
        stop["name"] in text
        for day in example["result"]["days"]
        for stop in day["stops"]
        if stop["id"]
    )
    assert itinerary(stack, example["id"], extension).content == reply.content


def test_the_calendar_holds_the_jobs_own_times(stack, example):
    events = vobject.readOne(itinerary(stack, example["id"], "ics").text).vevent_list
    assert [
        (e.summary.value, f"{e.dtstart.value:%F %T}", f"{e.dtend.value:%T}") for e in events
    ] == [
        (stop["name"], f"{day['date']} {stop['start']}", stop["end"])
        for day in example["result"]["days"]
        for stop in day["stops"]
    ]


def test_the_command_writes_the_same_calendar_down_to_its_uids(stack, example, tmp_path):
    (tmp_path / "trip.json").write_text(json.dumps(example_request()))
    command = tripsmith("plan", tmp_path / "trip.json", "--format", "ics")
    written = subprocess.run(command, env=environment(), capture_output=True, check=True).stdout
    served = itinerary(stack, example["id"], "ics").content
    assert re.sub(rb"DTSTAMP.*", b"", written) == re.sub(rb"DTSTAMP.*", b"", served)


def test_the_page_is_served_with_the_policy_that_it_carries(stack, example):
    reply = itinerary(stack, example["id"], "html")
    policy = reply.headers["Content-Security-Policy"]
    assert policy.startswith("default-src 'none'")
    assert policy.replace("'", "&#39;") in reply.text


def test_a_calendar_for_a_trip_without_dates_takes_a_start_date(stack):
    job_id = stack.solve(small_trip())["id"]
    assert refusal(itinerary(stack, job_id, "ics")) == (409, "dates_required")
    assert "Europe/Paris:20270104T" in itinerary(stack, job_id, "ics", start_date="2027-01-04").text


@pytest.mark.parametrize(
    ("start_date", "expected"),
    [
        ("soon", (422, "invalid_query")),
        ("2027-02-30", (422, "invalid_query")),
        ("9999-12-31", (409, "date_out_of_range")),
        ("2027-01-04", (409, "already_dated")),
    ],
)
def test_a_start_date_that_cannot_be_used_is_refused(stack, example, start_date, expected):
    assert refusal(itinerary(stack, example["id"], "ics", start_date=start_date)) == expected


def test_a_trip_planned_from_a_matrix_alone_has_no_map_formats(stack):
    matrix = {"ids": ["h", "a"], "seconds": [[0, 60], [60, 0]]}
    trip = {"hotel": {"id": "h"}, "places": [{"id": "a"}], "days": 1, "travel": {"matrix": matrix}}
    job_id = stack.solve({**trip, "start_date": "2027-01-04"})["id"]
    replies = {extension: itinerary(stack, job_id, extension) for extension in FORMATS}
    assert {extension: refusal(reply) for extension, reply in replies.items() if not reply.ok} == {
        "gpx": (409, "coordinates_required"),
        "geojson": (409, "coordinates_required"),
    }


def test_a_trip_with_nothing_open_exports_in_every_format(stack):
    trip = small_trip(places=1, start_date="2027-01-04")
    trip["places"][0]["opening_hours"] = "Su 10:00-12:00"
    job_id = stack.solve(trip)["id"]
    assert {itinerary(stack, job_id, extension).status_code for extension in FORMATS} == {200}


def test_a_running_job_gives_its_best_plan_and_one_without_a_plan_says_so(keyed_stack):
    alice = keyed_stack.client("alice")
    running = alice.running(alice.submit(small_trip(seconds=120)))["id"]
    queued = alice.submit(small_trip(seconds=120))
    try:
        assert itinerary(alice, running, "csv").status_code == 200
        assert refusal(itinerary(keyed_stack.client("bob"), running, "csv"))[0] == 404
        early = itinerary(alice, queued, "csv")
        assert (*refusal(early), early.headers["Retry-After"]) == (409, "no_plan_yet", "1")
    finally:
        alice.cancel(queued)
        alice.cancel(running)
    assert refusal(itinerary(alice, queued, "csv")) == (409, "no_plan")


def test_an_unknown_format_is_not_found(stack, example):
    assert refusal(itinerary(stack, example["id"], "pdf")) == (404, "not_found")

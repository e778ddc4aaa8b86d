"""`tripsmith mcp` through the SDK's own client, alone and before a server."""

import json
from contextlib import contextmanager

import anyio.from_thread
import jsonschema
import pytest
import requests
from mcp import Client, StdioServerParameters

from tests.support.stack import KEYS, environment, tripsmith

pytestmark = pytest.mark.slow

PARIS = {"catalog": "paris", "hotel": "Marais hotel", "days": 2, "start_date": "2027-05-05"}


class Assistant:
    def __init__(self, portal, client):
        self._portal, self._client = portal, client
        self.tools = {tool.name: tool for tool in portal.call(client.list_tools).tools}

    def call(self, tool, **arguments):
        reply = self._portal.call(self._client.call_tool, tool, arguments)
        return reply.content[0].text, reply.is_error

    def text(self, tool, **arguments):
        jsonschema.validate(arguments, self.tools[tool].input_schema)
        text, is_error = self.call(tool, **arguments)
        assert not is_error, text
        return text

    def ask(self, tool, **arguments):
        return json.loads(self.text(tool, **arguments))

    def refused(self, tool, **arguments):
        text, is_error = self.call(tool, **arguments)
        assert is_error, text
        return text


@contextmanager
def started(*flags, **settings):
    program, *arguments = tripsmith("mcp", *flags)
    server = StdioServerParameters(command=program, args=arguments, env=environment(**settings))
    with (
        anyio.from_thread.start_blocking_portal() as portal,
        portal.wrap_async_context_manager(Client(server)) as client,
    ):
        yield Assistant(portal, client)


@pytest.fixture(scope="module")
def alone():
    with started() as assistant:
        yield assistant


@pytest.fixture(scope="module")
def served(keyed_stack):
    with started("--server", keyed_stack.url, api_key=KEYS["bob"]) as assistant:
        yield assistant


@pytest.fixture(params=["alone", "served"])
def assistant(request):
    return request.getfixturevalue(request.param)


def steps(plan):
    return "\n".join(step for day in plan["days"] for step in day["steps"])


def test_the_tools_are_described_in_12_kb(alone):
    assert set(alone.tools) == {
        "search_places",
        "plan_trip",
        "edit_trip",
        "get_trip",
        "export_trip",
    }
    described = [tool.model_dump_json(exclude_none=True) for tool in alone.tools.values()]
    assert len("".join(described).encode()) <= 12_000
    said = alone.tools["plan_trip"].input_schema["properties"]
    assert {"hotel", "days", "places", "pace", "start_date"} <= set(said)
    assert "weights" not in said


def test_a_trip_is_found_planned_edited_read_and_exported(assistant):
    found = assistant.ask("search_places", query="louvre", catalog="paris", kind="places")
    assert found["paris"][0]["id"] == "louvre"
    text = assistant.text("plan_trip", **PARIS, places=["louvre", "orsay"], suggest=12)
    assert len(text.encode()) <= 4_000
    trip_id = json.loads(text)["trip_id"]
    assert "(id louvre" in steps(json.loads(text))

    edited = assistant.ask("edit_trip", trip_id=trip_id, remove=["louvre"])
    assert "(id louvre" not in steps(edited)
    assert "louvre" in json.dumps(edited["changes"])
    assert assistant.ask("get_trip", trip_id=trip_id)["days"] == edited["days"]
    calendar = assistant.text("export_trip", trip_id=trip_id, format="ics")
    assert "Orsay" in calendar
    assert "Louvre" not in calendar


def test_what_was_left_out_comes_with_a_remedy_that_fits_it_in(assistant):
    short = {**PARIS, "days": 1, "start_time": "09:00", "end_time": "12:00"}
    plan = assistant.ask("plan_trip", **short, places=["louvre", "orsay", "rodin"])
    left = next(place for place in plan["left_out"] if place.get("remedies"))
    assert left["why"]
    mended = assistant.ask("edit_trip", trip_id=plan["trip_id"], remedy=left["remedies"][0])
    assert f"(id {left['id']}" in steps(mended)


def test_a_refusal_says_how_to_mend_the_call_and_changes_nothing(assistant):
    refusal = assistant.refused("plan_trip", **PARIS, places=["luvre"])
    assert "/places/0" in refusal
    assert "search_places" in refusal
    plan = assistant.ask("plan_trip", **PARIS, places=["louvre"])
    assert "/remove/0" in assistant.refused("edit_trip", trip_id=plan["trip_id"], remove=["x"])
    assert assistant.ask("get_trip", trip_id=plan["trip_id"]) == plan
    assert "plan_trip gave" in assistant.refused("get_trip", trip_id="nothing")
    assert "paris" in assistant.refused("search_places", catalog="rome")
    assert '"paris"' in assistant.refused("plan_trip", **PARIS | {"catalog": "rome"})
    assert "takes query, catalog" in assistant.refused("search_places", q="louvre")
    assert "/format" in assistant.refused("export_trip", trip_id=plan["trip_id"], format="pdf")


def test_two_days_take_4_kb_however_much_is_left_out(alone):
    places = [
        {"name": f"The long-named sight {n}", "lat": 48.85 + n / 4000, "lon": 2.35}
        for n in range(40)
    ]
    text = alone.text("plan_trip", **PARIS, places=places)
    assert len(text.encode()) <= 4_000
    plan = json.loads(text)
    assert plan["left_out"][0]["remedies"]
    assert steps(plan).count("(id ") + len(plan["left_out"] + plan["also_left_out"]) == 40


def test_only_a_server_gives_a_link(alone, served):
    here, there = (each.ask("plan_trip", **PARIS, places=["rodin"]) for each in (alone, served))
    assert here["days"] == there["days"]
    assert "`html`" in alone.refused("export_trip", trip_id=here["trip_id"], format="link")
    link = served.text("export_trip", trip_id=there["trip_id"], format="link")
    assert "Rodin" in requests.get(link, timeout=30).text

import copy
import io
import json
import random

import pytest

from tests.support.kept_trips import HOTEL, PLACES, Trips, path
from tests.support.revisions import CAFE, days_of, paris
from tests.support.stack import small_trip


@pytest.fixture
def trips(api_with, redis_server):
    return Trips(api_with(webhook_allow_hosts=("127.0.0.1",)), redis_server.connection)


def moved(trips, trip):
    """To a server that has nothing."""
    saved = trips.api.get(f"{path(trip)}/file").json
    assert not any(word in json.dumps(saved) for word in ("whsec", "127.0.0.1", "/shared/"))
    trips.redis.flushall()
    return trips.make(saved)


@pytest.mark.parametrize(
    "request_",
    [paris(webhook={"url": "http://127.0.0.1:9/"}), paris(places=None), small_trip()],
    ids=["listed", "suggested", "inline"],
)
def test_a_loaded_trip_has_its_plan_and_an_edit_changes_one_thing(trips, request_):
    trip = trips.make(request_)
    loaded = moved(trips, trip)
    assert (loaded["result"], loaded["version"], loaded["pending"]) == (trip["result"], 1, None)
    changes = trips.edit(
        loaded, update=[{"id": (id_ := min(days_of(trip["result"]))), "note": "!"}]
    )["result"]["changes"]
    assert [each["id"] for each in changes["places"]] in ([id_], [id_] * 2)
    assert changes["settings"] == changes["moved"] == changes["removed"] == changes["listed"] == []


def test_a_loaded_trip_goes_on_with_its_calendar(trips):
    trip = trips.edit(trips.make(paris()), add=[CAFE])
    before = trips.calendar(trip)
    after = trips.calendar(trips.edit(moved(trips, trip), remove=["cafe"]))
    assert [after[uid].sequence - event.sequence for uid, event in before.items()] == [1] * len(
        before
    )


def test_a_loaded_trip_has_the_unused_rows_and_the_times_of_its_catalog(trips):
    times = b"from,a,b,c\na,0,1111,\nb,1111,0,\nc,,,0\n"
    files = {"places": PLACES, "travel_seconds": times}
    data = {role: (io.BytesIO(file), f"{role}.csv") for role, file in files.items()}
    assert trips.api.put("/v1/catalogs/mine", data=data).status_code == 201
    request = {"catalog": "mine", "hotel": HOTEL, "days": 1, "places": ["a"], "coverage": "most"}
    loaded = moved(trips, trips.make(request))
    stops = trips.edit(loaded, add=["b"])["result"]["days"][0]["stops"]
    assert ({stop["name"] for stop in stops}, stops[1]["travel_seconds"]) == (
        {"Abbey", "Bridge"},
        1111,
    )


@pytest.mark.parametrize(
    ("pointer", "value"),
    [
        ("/tripsmith_trip", 2),
        ("/request/webhook", {"url": "http://127.0.0.1:9/"}),
        ("/request/facts", {"region": "regions/town"}),
        ("/rows/region", "regions/town"),
        ("/rows/places/0/visit_minutes", -1),
        ("/result/days/0/stops/0/url", "javascript:alert(1)"),
        ("/result/days", []),
        ("/calendar/id", "x"),
    ],
)
def test_a_file_that_was_changed_is_refused_by_its_field(trips, pointer, value):
    saved = trips.api.get(f"{path(trips.make(paris()))}/file").json
    put_at(saved, pointer.split("/")[1:], value)
    reply = trips.api.post("/v1/trips", json=saved)
    assert (reply.status_code, reply.json["errors"][0]["pointer"]) == (422, pointer)


def test_a_loaded_region_is_a_name_and_no_path(trips, tmp_path):
    saved = trips.api.get(f"{path(trips.make(paris()))}/file").json
    saved["result"]["region"] = str(tmp_path)
    assert "/" not in trips.edit(trips.make(saved), add=[CAFE])["result"]["region"]


def test_a_damaged_file_is_refused_or_makes_a_trip_that_works(trips):
    trip = trips.edit(trips.make(paris(days=2, places=["louvre", "orsay"])), add=[CAFE])
    whole, rng = trips.api.get(f"{path(trip)}/file").json, random.Random(0)
    paths, statuses = list(paths_in(whole)), set()
    for _ in range(60):
        saved = copy.deepcopy(whole)
        damage = rng.choice(paths), rng.choice([None, -1, 10**30, "", "x", "99:00:00", [], {}])
        put_at(saved, *damage)
        reply = trips.api.post("/v1/trips", json=saved)
        statuses.add(reply.status_code)
        if reply.status_code == 201:
            edit = trips.api.post(f"{path(reply.json)}/edits", json={"remove": ["cafe"]})
            assert edit.status_code in (202, 422), damage
            assert "internal_error" not in str(trips.settled(reply.json)["edits"]), damage
        assert reply.status_code in (201, 422), damage
    assert statuses == {201, 422}


def paths_in(value):
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield (key,)
            yield from ((key, *rest) for rest in paths_in(value[key]))


def put_at(value, keys, new):
    *parents, last = (int(key) if str(key).isdigit() else key for key in keys)
    for key in parents:
        value = value[key]
    value[last] = new

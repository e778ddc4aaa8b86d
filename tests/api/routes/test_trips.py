import json

import pytest
from click.testing import CliRunner
from icalendar import Calendar

from tests.support.jobs import solve_next, take_next
from tests.support.kept_trips import HOTEL, PLACES, Trips, path
from tests.support.revisions import CAFE, days_of, paris
from tripsmith.service.jobs.leases import forget_old_jobs, reclaim_expired
from tripsmith.service.jobs.quotas import bytes_by_client
from tripsmith.service.webhooks.outbox import claim_delivery, due_outboxes
from tripsmith_cli.main import main
from tripsmith_worker.attempt import Attempt


@pytest.fixture
def trips(api_with, redis_server):
    return Trips(api_with(webhook_allow_hosts=("127.0.0.1",)), redis_server.connection)


def listed(trip):
    return [each if isinstance(each, str) else each["id"] for each in trip["request"]["places"]]


@pytest.mark.fakeredis
def test_a_trip_outlives_its_jobs_and_leaves_nothing_when_deleted(trips):
    trip = trips.edit(trips.make(paris(title="May")), remove=["louvre"])
    link = trips.api.post(f"{path(trip)}/share").json
    forget_old_jobs(trips.redis, -1)
    assert trips.api.get("/v1/jobs").json["jobs"] == []
    assert trips.read(trip) == trip | {"share": link}
    assert (trip["version"], trip["title"]) == (2, "May")
    (row,) = trips.api.get("/v1/trips").json["trips"]
    assert row.items() < trips.read(trip).items()
    trips.send(trip, {"add": [CAFE]})
    trips.send(trip, {"version": 1})
    assert trips.api.delete(path(trip)).status_code == 204
    assert trips.api.get(path(trip)).json["code"] == "trip_not_found"
    assert trips.api.get(link["path"]).status_code == 404
    kinds = {key.split(b":")[1] for key in trips.redis.keys("*")}
    assert kinds <= {b"counters", b"throttle"}


def test_edits_apply_in_order_and_each_alone(trips):
    trip = trips.api.post("/v1/trips", json=paris()).json
    assert (trip["version"], trip["result"], trip["pending"]) == (0, None, trip["edit"]["id"])
    for body in ({"add": [CAFE]}, {"remove": ["louvre", "nowhere"]}, {"remove": [CAFE["id"]]}):
        trips.send(trip, body)
    first = take_next(trips.redis)
    assert take_next(trips.redis) is None
    Attempt(first, lambda: False).run()
    trip = trips.settled(trip)
    outcomes = [(each["status"], each["version"]) for each in trip["edits"]]
    assert outcomes == [("applied", 1), ("applied", 2), ("failed", None), ("applied", 3)]
    assert trip["edits"][2]["error"]["errors"][0]["pointer"] == "/remove/1"
    assert "louvre" in listed(trip)
    assert CAFE["id"] not in listed(trip)
    assert trips.send(trip, {"remove": ["nowhere"]}, 422)["errors"][0]["pointer"] == "/remove/0"
    assert trips.read(trip) == trip


def test_an_edit_whose_worker_stalls_is_applied_once(trips):
    trip = trips.make(paris())
    trips.send(trip, {"add": [CAFE]})
    stalled = take_next(trips.redis, lease_seconds=0)
    reclaim_expired(trips.redis)
    assert trips.settled(trip)["version"] == 2
    assert Attempt(stalled, lambda: False).run() is None
    assert trips.read(trip)["version"] == 2


def test_edits_that_are_lost_cancelled_or_deleted_change_nothing_and_hold_up_none(trips):
    trip = trips.make(paris())
    ids = [trips.send(trip, {"set": {"title": title}})["edit"]["id"] for title in "abcd"]
    trips.api.post(f"/v1/jobs/{ids[2]}/cancel")
    for _ in range(3):
        take_next(trips.redis, lease_seconds=0)
        reclaim_expired(trips.redis)
    trips.api.delete(f"/v1/jobs/{ids[1]}")
    trip = trips.settled(trip)
    statuses = [each["status"] for each in trip["edits"][1:]]
    assert statuses == ["failed", "cancelled", "cancelled", "applied"]
    assert trip["edits"][1]["error"]["code"] == "worker_lost"
    assert (trip["version"], trip["title"]) == (2, "d")


def test_a_first_job_without_a_plan_leaves_a_trip_that_says_so(trips):
    trip = trips.api.post("/v1/trips", json=paris()).json
    assert trips.api.get(f"{path(trip)}/itinerary.html").json["code"] == "no_plan_yet"
    trips.api.post(f"/v1/jobs/{trip['pending']}/cancel")
    assert trips.send(trip, {"add": [CAFE]}, 409)["code"] == "no_plan"
    assert trips.read(trip)["request"] == paris()


def test_a_trip_of_names_gives_the_ids_that_its_plan_has(trips):
    bench = {"name": "A bench", "lat": 48.86, "lon": 2.33}
    trip = trips.make(paris(places=["Musée d'Orsay", bench]))
    assert set(listed(trip)) == set(days_of(trip["result"]))


def test_a_stale_version_is_refused_unless_the_edit_is_a_repeat(trips):
    trip = trips.make(paris())
    tag = trips.api.get(path(trip)).headers["ETag"]
    sent = trips.send(trip, {"remove": ["louvre"]}, If_Match=tag, Idempotency_Key="k")
    assert trips.send(trip, {"add": [CAFE]}, 412, If_Match='"1"')["code"] == "version_mismatch"
    trips.settled(trip)
    forget_old_jobs(trips.redis, -1)
    trips.send(trip, {"remove": ["louvre"]}, 412, If_Match='"1"')
    again = trips.send(trip, {"remove": ["louvre"]}, If_Match='"1"', Idempotency_Key="k")
    assert again["edit"] == sent["edit"] | {"status": "applied", "version": 2}
    assert trips.send(trip, {}, 422, Idempotency_Key="k")["code"] == "idempotency_key_reused"
    trips.send(trip, {}, 400, If_Match="soon")
    trips.send(trip, {"add": [CAFE]}, If_Match='"2"')


def test_one_key_makes_one_trip(trips):
    first, again, other = (
        trips.api.post("/v1/trips", json=paris(title=title), headers={"Idempotency-Key": "k"})
        for title in "aab"
    )
    assert (again.json, again.headers["Idempotent-Replayed"]) == (first.json, "true")
    assert other.status_code == 422


def test_undo_and_redo_walk_through_the_edits(trips):
    plans = [trips.make(paris())]
    plans.append(trips.edit(plans[0], remove=["louvre"]))
    plans.append(trip := trips.edit(plans[0], add=[CAFE]))
    for way, index in (("undo", 1), ("undo", 0), ("redo", 1), ("redo", 2)):
        trip = trips.edit(trip, version=trip[way])
        assert trip["result"]["days"] == plans[index]["result"]["days"]
        assert listed(trip) == listed(plans[index])
        assert (trip["undo"] is None, trip["redo"] is None) == (index == 0, index == 2)
    changes = trip["result"]["changes"]
    assert (changes["listed"], changes["restored"], trip["version"]) == ([CAFE["id"]], 3, 7)


def test_versions_edits_and_jobs_are_bounded(trips):
    trip, used = trips.make(paris(places=paris()["places"][:2])), []
    for number in range(230):
        trips.send(trip, {"set": {"title": f"{number:03}"}})
        solve_next(trips.redis)
        forget_old_jobs(trips.redis, 3600)
        used.append(bytes_by_client(trips.redis)["anonymous"])
    assert used[-1] == pytest.approx(used[205], abs=600)
    assert len(trips.api.get("/v1/jobs").json["jobs"]) == 10
    assert trips.send(trip, {"version": 181}, 422)["errors"][0]["pointer"] == "/version"
    assert trips.edit(trip, version=182)["title"] == "180"
    trips.api.delete(path(trip))
    assert bytes_by_client(trips.redis) == {}


@pytest.mark.parametrize("waits", [False, True])
def test_a_trip_keeps_its_catalog_until_it_asks_for_it_again(trips, waits):
    trips.api.put("/v1/catalogs/mine", data=PLACES, content_type="text/csv")
    trip = trips.make({"catalog": "mine", "hotel": HOTEL, "days": 1, "places": ["a"]})
    other = b"id,name,lat,lon\na,Arena,48.85,2.34\nb,Barn,48.86,2.35\nd,Dome,48.85,2.35\n"
    trips.api.put("/v1/catalogs/mine", data=other, content_type="text/csv")

    def names_after(**edit):
        if waits:
            trips.send(trip, {"set": {"title": "Ahead of it"}})
        day = trips.edit(trip, **edit)["result"]["days"][0]
        return {each["name"] for each in (day["from"], *day["stops"]) if each["id"]}

    hits = trips.api.get(f"/v1/catalogs/mine/search?trip={trip['id']}&q=b").json["places"]
    assert hits[0]["name"] == "Bridge"
    assert names_after(add=["b"]) == {"Inn", "Abbey", "Bridge"}
    assert names_after(set={"catalog": "mine"}) == {"Inn", "Arena", "Barn"}
    trips.api.delete("/v1/catalogs/mine")
    assert names_after(add=["d"]) == {"Inn", "Arena", "Barn", "Dome"}
    names_after(version=1)
    assert names_after(set={"hotel": "c"}) == {"Castle", "Abbey"}
    trips.api.delete(path(trip))
    assert not trips.redis.keys("*matrix*")


def test_one_link_follows_the_trip_until_it_is_ended(trips):
    trip = trips.make(paris())
    link = trips.api.post(f"{path(trip)}/share").json
    assert (link["trip_id"], link["job_id"], link["expires_at"]) == (trip["id"], None, None)
    trips.edit(trip, add=[CAFE | {"name": "Chez Nous", "must_visit": True, "metadata": {"a": 71}}])
    assert "Chez Nous" in trips.api.get(link["path"]).text
    assert trips.api.post(f"{path(trip)}/share").json == link
    assert trips.api.get("/v1/shares").json["shares"] == [link]
    ending = trips.api.post(f"{path(trip)}/share", json={"lifetime_days": 3}).json
    assert (ending["url"], bool(ending["expires_at"])) == (link["url"], True)
    assert trips.api.delete(f"{path(trip)}/share").status_code == 204
    assert trips.api.get(link["path"]).status_code == 404


def test_a_job_is_kept_with_its_plan_link_and_calendar(trips):
    job = trips.api.post("/v1/jobs", json=paris())
    assert trips.api.post("/v1/trips", json={"job_id": job.json["id"]}).status_code == 409
    solve_next(trips.redis)
    link = trips.api.post(f"{job.location}/share").json
    events = Calendar.from_ical(trips.api.get(f"{job.location}/itinerary.ics").data).events
    trip = trips.make({"job_id": job.json["id"]})
    assert trip["result"] == trips.api.get(job.location).json["result"]
    trips.api.delete(job.location)
    assert trip["share"]["url"] == link["url"]
    trips.edit(trip, set={"title": "Kept at last"}, remove=["louvre"])
    assert "Kept at last" in trips.api.get(link["path"]).text
    assert trips.calendar(trip).keys() >= {str(event["uid"]) for event in events}


def test_a_calendar_that_imports_each_download_holds_the_latest_plan(trips):
    """As calendar apps do, this takes an event that it has only if its SEQUENCE has risen."""
    trip, held = trips.edit(trips.make(paris()), remove=["louvre"]), {}
    assert not any("status" in event for event in trips.calendar(trip).values())
    gone = next(iter(days_of(trip["result"])))
    edits = ({}, {"remove": [gone]}, {"set": {"start_date": "2027-09-07"}}, {"version": 1}, {})
    for edit in edits:
        trip = trips.edit(trip, **edit)
        for uid, event in trips.calendar(trip).items():
            assert uid not in held or event.sequence > held[uid].sequence
            held[uid] = event
        standing = [(e["summary"], e.start.isoformat()) for e in held.values() if "status" not in e]
        stops = [stop for day in trip["result"]["days"] for stop in day["stops"]]
        assert sorted(standing) == sorted((stop["name"], stop["start_at"]) for stop in stops)
    assert held.keys().isdisjoint(trips.calendar(trips.make(paris())))


def test_each_edit_is_told_to_the_trips_webhook(trips):
    reply = trips.api.post("/v1/trips", json=paris(webhook={"url": "http://127.0.0.1:9/"})).json
    trips.send(reply, {"remove": ["nowhere"]})
    trips.send(reply, {"remove": ["louvre"]})
    trips.send(reply, {"set": {"webhook": None}})
    assert "whsec" not in str(trips.edit(reply, add=[CAFE]))
    (outbox,) = due_outboxes(trips.redis)
    told = list(iter(lambda: claim_delivery(trips.redis, outbox, 60), None))
    assert {(d.job.trip_id, d.secret) for d in told} == {(reply["id"], reply["webhook_secret"])}
    outcomes = [(each.job.status, each.job.trip_version) for each in told]
    assert outcomes == [("succeeded", 1), ("failed", None), ("succeeded", 2)]


@pytest.mark.fakeredis
@pytest.mark.parametrize("kind", ["trips", "jobs"])
def test_lists_are_filtered_by_metadata(trips, kind):
    for metadata in ({"user": "ann", "n": 7}, None, {"user": "bo", "paid": True}, {"user": "ann"}):
        trips.api.post(f"/v1/{kind}", json=paris(metadata=metadata))

    def found(query):
        return [each["metadata"] for each in trips.api.get(f"/v1/{kind}?{query}").json[kind]]

    cursor = trips.api.get(f"/v1/{kind}?metadata.user=ann&limit=1").json["next_cursor"]
    assert found(f"metadata.user=ann&cursor={cursor}") == [{"user": "ann", "n": 7}]
    assert found("metadata.user=ann&metadata.n=7") == [{"user": "ann", "n": 7}]
    assert found("metadata.paid=true") == [{"user": "bo", "paid": True}]
    assert found("metadata.user=an") == found("metadata.n=x") == []
    assert trips.api.get(f"/v1/{kind}?metadata=ann").status_code == 422


def test_the_operator_lists_moves_saves_and_deletes_trips(trips, api_with, redis_server):
    def run(*words):
        ran = CliRunner().invoke(main, words, env={"TRIPSMITH_REDIS_URL": redis_server.url})
        assert ran.exit_code == 0, ran.output
        return ran.output

    trips.api.put("/v1/catalogs/mine", data=PLACES, content_type="text/csv")
    trip = trips.make(
        {"catalog": "mine", "hotel": HOTEL, "days": 1, "places": ["a"], "title": "May"}
    )
    link = trips.api.post(f"{path(trip)}/share").json
    for id_ in "bc":
        trips.send(trip, {"add": [id_]})
    (used,) = bytes_by_client(trips.redis).values()
    assert "trips: 1" in run("clients", "adopt", "acme", "--from", "anonymous")
    assert bytes_by_client(trips.redis) == {"acme": used}
    assert trips.api.get(path(trip)).status_code == 404
    owner = Trips(api_with(clients=(("acme", "key"),)), trips.redis)
    owner.api.environ_base["HTTP_AUTHORIZATION"] = "Bearer key"
    assert listed(owner.settled(trip)) == ["a", "b", "c"]
    assert "Castle" in trips.api.get(link["path"]).text
    assert run("trips", "list").split()[7:10] == [trip["id"], "acme", "3"]
    assert json.loads(run("trips", "save", trip["id"]))["request"]["title"] == "May"
    run("trips", "delete", trip["id"])
    assert bytes_by_client(trips.redis) == {}


def test_a_trip_is_its_clients_alone_and_within_its_quota(trips, api_with):
    trip = trips.make(paris())
    other = api_with(api_keys=("key",))
    for rule in other.application.url_map.iter_rules():
        for method in rule.methods - {"OPTIONS"} if "<trip_id>" in rule.rule else ():
            url = rule.rule.replace("<trip_id>", trip["id"])
            body = {"version": 1} if url.endswith("restore") else {}
            reply = other.open(
                url, method=method, json=body, headers={"Authorization": "Bearer key"}
            )
            assert reply.status_code == 404, rule
    full = Trips(api_with(quota_megabytes=0), trips.redis)
    assert full.send(trip, {"add": [CAFE]}, 429)["code"] == "quota_exceeded"
    assert full.api.post("/v1/trips", json=paris()).status_code == 429
    assert full.read(trip) == trip


@pytest.mark.parametrize(("file", "status"), [(PLACES, 202), (PLACES.replace(b"Ab", b"Ca"), 422)])
def test_a_kept_job_takes_no_rows_from_another_file_of_its_catalogs_name(trips, file, status):
    trips.api.put("/v1/catalogs/mine", data=PLACES, content_type="text/csv")
    request = {"catalog": "mine", "hotel": HOTEL, "days": 1, "places": ["a"]}
    job = trips.api.post("/v1/jobs", json=request).json
    solve_next(trips.redis)
    trips.api.put("/v1/catalogs/mine", data=file, content_type="text/csv")
    trips.send(trips.make({"job_id": job["id"]}), {"add": ["b"]}, status)

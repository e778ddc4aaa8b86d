import gzip

import pytest

from tests.support.files import CLEAN, PLACES, clean_places_as_saved, kml, zipped
from tests.support.stack import Stack
from tripsmith.limits import MAX_BODY_BYTES

SAVED = clean_places_as_saved()
HOTEL = {"id": "hotel", "lat": 48.85, "lon": 2.33}
FORT = "name,lat,lon\nFort,48.86,2.34"
PATH = "/v1/catalogs/mine"


@pytest.fixture
def api(stack):
    yield stack
    stack.delete(PATH)


def places_of(reply):
    assert reply.ok, reply.text
    return {place["id"]: place for place in reply.json()["places"]}


def listed(client):
    return {each["name"]: each for each in client.get("/v1/catalogs").json()["catalogs"]}


@pytest.mark.parametrize("name", SAVED)
def test_a_file_is_read_by_its_content_as_the_body_or_in_a_form(api, name):
    as_curl_sends_it = {"Content-Type": "application/x-www-form-urlencoded"}
    assert places_of(api.put(PATH, data=SAVED[name], headers=as_curl_sends_it)) == PLACES
    assert places_of(api.put(PATH, files={"file": (name, SAVED[name])})) == PLACES


def test_a_catalog_is_made_listed_replaced_and_deleted(api):
    assert api.put(PATH, json={"places": list(PLACES.values())}).status_code == 201
    assert (listed(api)["mine"]["place_count"], listed(api)["mine"]["own"]) == (3, True)
    assert api.put(PATH, data=FORT).status_code == 200
    assert list(places_of(api.get(PATH))) == ["Fort"]
    assert api.get(PATH).json()["notes"] == ["the body, row 2: no id, so the name is the id"]
    assert [api.delete(PATH).status_code for _ in range(2)] == [204, 404]
    assert (api.get(PATH).json()["code"], "mine" in listed(api)) == ("catalog_not_found", False)


def test_the_rest_of_a_file_is_loaded_only_when_asked(api):
    flawed = f"{FORT}\nMoat,48,8,2,3"
    assert "?skip_invalid=true" in api.put(PATH, data=flawed).json()["errors"][-1]["detail"]
    reply = api.put(f"{PATH}?skip_invalid=true", data=flawed)
    assert list(places_of(reply)) == ["Fort"]
    assert any("row 3: left out" in note for note in reply.json()["notes"])


def test_a_job_carries_a_files_note_link_and_tags_and_keeps_its_last_entry_and_holidays(api):
    rows = (
        "name,lat,lon,category,notes,website,hours,metadata\n"
        'Fort,48.86,2.34,castle,=Bring a torch,www.example.org,,"{""ref"": 7}"\n'
        "Tower,48.86,2.35,,,,7am-6pm (last entry 7:30am),\n"
        "Hall,48.86,2.36,,,,09:00-17:00; PH off,"
    )
    assert api.put(PATH, data=rows).ok
    request = {"catalog": "mine", "places": ["Fort", "Tower", "Hall"], "hotel": HOTEL, "days": 1}
    request |= {"start_date": "2027-12-25", "coverage": "most"}
    job = api.post("/v1/jobs", json=request, headers={"Prefer": "wait=30"}).json()
    [day] = job["result"]["days"]
    [stop] = day["stops"]
    assert [stop[field] for field in ("id", "tags", "note", "url", "metadata")] == [
        *("Fort", ["castle"], "=Bring a torch", "https://www.example.org", {"ref": 7})
    ]
    assert day["holiday"] == "Christmas Day"


def test_a_job_uses_the_uploaded_hotels_and_times_and_outlives_the_catalog(api):
    files = {
        "places": "id,name\nfort,Fort",
        "hotels": "id,name\ninn,Inn",
        "travel_seconds": "from,inn,fort\ninn,0,600\nfort,900,0",
    }
    assert api.put(PATH, files=files).json()["has_travel_times"]
    job_id = api.submit({"catalog": "mine", "hotel": "inn", "places": ["fort"], "days": 1})
    api.delete(PATH)
    assert api.finished(job_id)["result"]["summary"]["travel_seconds"] == 1500


def test_a_bad_file_names_its_cell_and_leaves_the_stored_catalog_alone(api):
    api.put(PATH, data=CLEAN.encode())
    doubtful = {"places": ("sights.csv", "name,lat,lon,Date\nFort,48.86,2.34,06/07/2027")}
    reply = api.put(PATH, files=doubtful)
    assert (reply.status_code, reply.json()["code"]) == (422, "invalid_file")
    assert reply.json()["errors"][0]["detail"].startswith('sights.csv, row 2, column "Date": ')
    assert places_of(api.get(PATH)) == PLACES
    priced = "name,lat,lon,Price\nFort,48.86,2.34,15.000"
    assert places_of(api.put(f"{PATH}?decimal=point", data=priced))["Fort"]["cost"] == 15


REFUSED = {
    "oversized": (lambda: b"x" * (MAX_BODY_BYTES + 1), 413, "16 MB"),
    "nested json": (lambda: '{"features":' + "[" * 100_000, 422, "32 deep"),
    "nested kml": (lambda: kml("<Folder>" * 100_000), 422, "nested deeper"),
    "swelling kmz": (lambda: zipped({"doc.kml": bytes(2 * MAX_BODY_BYTES)}), 422, "once unpacked"),
    "gzip": (lambda: gzip.compress(FORT.encode()), 422, "unpack it first"),
    "empty": (lambda: b"", 422, "is empty"),
}


@pytest.mark.parametrize("kind", REFUSED)
def test_a_file_past_a_limit_is_refused_and_not_stored(api, kind):
    make, status, cause = REFUSED[kind]
    reply = api.put(PATH, data=make())
    assert (reply.status_code, cause in reply.json()["detail"]) == (status, True)
    assert api.get(PATH).status_code == 404


@pytest.mark.parametrize(
    ("path", "options", "cause"),
    [
        ("/v1/catalogs/two words", {"data": FORT}, "A name is up to 64"),
        (f"{PATH}?encoding=klingon", {"data": FORT}, "Must be an encoding"),
        (f"{PATH}?decimals=comma", {"data": FORT}, "Unknown parameter"),
        (PATH, {"files": {"places": FORT, "hotel": FORT}}, "may have hotels and travel_seconds"),
        (PATH, {"data": FORT, "headers": {"Content-Type": "multipart/form-data"}}, "multipart"),
    ],
)
def test_a_bad_name_option_or_form_is_explained(api, path, options, cause):
    reply = api.put(path, **options)
    assert (reply.status_code in (400, 422), cause in reply.json()["detail"]) == (True, True)


def test_one_keys_catalog_is_unknown_to_another(keyed_stack):
    alice, bob = keyed_stack.client("alice"), keyed_stack.client("bob")
    alice.put(PATH, data=FORT)
    trip = {"catalog": "mine", "hotel": HOTEL, "places": ["Fort"], "days": 1, "routes": [["Fort"]]}
    assert (bob.get(PATH).status_code, bob.delete(PATH).status_code) == (404, 404)
    assert "mine" not in listed(bob)
    assert [each.post("/v1/evaluate", json=trip).status_code for each in (alice, bob)] == [200, 422]
    assert bob.put(PATH, data=CLEAN.encode()).status_code == 201
    assert list(places_of(alice.get(PATH))) == ["Fort"]
    assert [each.delete(PATH).status_code for each in (alice, bob)] == [204, 204]


def test_a_client_can_hide_the_operators_catalog_from_itself_but_not_remove_it(keyed_stack):
    alice, bob, path = keyed_stack.client("alice"), keyed_stack.client("bob"), "/v1/catalogs/paris"
    alice.put(path, data=FORT)
    assert list(places_of(alice.get(path))) == ["Fort"]
    assert "louvre" in places_of(bob.get(path))
    assert [alice.delete(path).status_code for _ in range(2)] == [204, 403]
    assert "louvre" in places_of(alice.get(path))


def test_a_broken_catalog_stops_neither_the_service_nor_the_other_catalogs(tmp_path):
    for name, content in {"bad": "name,lat,lon\nFort,north,2.3", "city": CLEAN}.items():
        (tmp_path / "all" / name).mkdir(parents=True)
        (tmp_path / "all" / name / "places.csv").write_bytes(content.encode())
    trip = {"hotel": HOTEL, "places": list(PLACES), "days": 1}
    with Stack(tmp_path, "--catalogs", "all", workers=1) as service:
        [broken] = service.get("/v1/catalogs").json()["broken"]
        assert 'row 2, column "lat"' in broken["detail"]
        refusal = service.post("/v1/jobs", json=trip | {"catalog": "bad"})
        assert (refusal.status_code, refusal.json()["code"]) == (422, "catalog_broken")
        assert service.solve(trip | {"catalog": "city"})["result"]["summary"]["visited"] == 3
        (tmp_path / "all" / "bad" / "places.csv").write_text(FORT)
        assert list(listed(service)) == ["bad", "city", "paris"]


def test_a_file_that_curl_has_joined_into_one_line_is_told_how_to_send(api):
    as_curl_sends_it = {"Content-Type": "application/x-www-form-urlencoded"}
    reply = api.put(PATH, data=FORT.replace("\n", ""), headers=as_curl_sends_it)
    assert (reply.status_code, "send the file with -T" in reply.text) == (422, True)


@pytest.mark.parametrize("field", ["id", "name", "note", "tags", "url", "metadata", "\ud800"])
@pytest.mark.parametrize("query", ["", "?skip_invalid=true"])
def test_half_of_an_emoji_in_an_upload_is_no_fault_of_the_servers(api_with, field, query):
    api, place = api_with(), {"name": "Fort", "lat": 48.86, "lon": 2.34, field: "a\ud83d"}
    assert api.put(PATH + query, json={"places": [place]}).status_code in (201, 422)
    assert api.get(f"{PATH}/search").status_code in (200, 404)

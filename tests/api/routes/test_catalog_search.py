import pytest
import shapely

from tests.support.maps import point
from tests.support.town import needs_osrm, town_catalogs

pytestmark = [needs_osrm, pytest.mark.slow]
CREDIT = "© OpenStreetMap contributors"


@pytest.fixture
def api(api_with, tmp_path_factory):
    return api_with(catalogs=town_catalogs(tmp_path_factory))


def test_a_place_is_found_by_its_name_in_another_language(api):
    found = api.get("/v1/catalogs/town/search", query_string={"q": "храм стефана"}).json
    [place] = found["places"]
    assert (place["id"], place["matched_name"]) == ("stephansdom", "Храм Святого Стефана")
    assert (place["kind"], place["guessed"]) == ("place", ["visit_minutes"])
    assert found["attribution"] == CREDIT


def test_near_tags_and_limit_work_together(api):
    query = {
        "near": "{},{}".format(*point(405, 405)),
        "tags": "cafe,restaurant",
        "limit": 2,
        "q": "",
    }
    found = api.get("/v1/catalogs/town/search", query_string=query).json["places"]
    assert [(each["id"], each["distance_meters"]) for each in found] == [
        ("zur-post", 0),
        ("cafe-dom", 10),
    ]


def test_a_clients_own_catalog_is_searched_as_it_now_is(api):
    for name in ("Louvre", "Louvain"):
        api.put("/v1/catalogs/mine", json={"places": [{"name": name, "lat": 1, "lon": 2}]})
        found = api.get("/v1/catalogs/mine/search?q=louv").json
        assert ([each["name"] for each in found["places"]], found["attribution"]) == ([name], None)


@pytest.mark.parametrize(
    "query",
    [
        *("search?near=north", "search?near=91,0", "search?near=nan,0", "search?near=1,2,3"),
        *("search?limit=0", "search?limit=201", "search?kind=bars", f"search?q={'x' * 201}"),
        *("map?bbox=1,2,3", "map?bbox=3,2,1,4"),
    ],
    ids=lambda query: query[:20],
)
def test_a_bad_option_is_refused_by_name(api, query):
    reply = api.get(f"/v1/catalogs/town/{query}")
    option = query.split("?")[1].split("=")[0]
    assert (reply.status_code, reply.json["code"]) == (422, "invalid_query")
    assert [error["pointer"] for error in reply.json["errors"]] == [f"/{option}"]
    assert option in reply.json["detail"]


def test_a_region_is_listed_as_one_with_its_credit(api):
    regions = {each["name"]: each["region"] for each in api.get("/v1/catalogs").json["catalogs"]}
    assert regions["paris"] is None
    assert (regions["town"]["attribution"], regions["town"]["transit"]) == (CREDIT, None)
    assert shapely.box(*regions["town"]["bounds"]).contains(shapely.Point(point(500, 500)[::-1]))
    assert {"name": "art", "count": 10} in api.get("/v1/catalogs/town/tags").json["tags"][:3]


def test_the_map_has_the_streets_and_the_river_and_can_be_clipped(api):
    def shapes(query=""):
        collection = api.get(f"/v1/catalogs/town/map{query}").json
        assert collection["attribution"] == CREDIT
        features = collection["features"]
        return {f["properties"]["kind"]: shapely.geometry.shape(f["geometry"]) for f in features}

    whole = shapes()
    assert list(whole) == ["park", "water", "street", "road"]
    assert whole["water"].contains(shapely.Point(point(1_000, 400)[::-1]))
    box = (*point(20, 20)[::-1], *point(250, 250)[::-1])
    clipped = shapes(f"?bbox={','.join(map(str, box))}")
    assert list(clipped) == ["street"]
    assert clipped["street"].bounds == pytest.approx(box, abs=2e-5)


@pytest.mark.parametrize(
    ("path", "code"), [("paris/map", "map_not_found"), ("nowhere/search", "catalog_not_found")]
)
def test_what_is_not_there_is_a_404(api, path, code):
    reply = api.get(f"/v1/catalogs/{path}")
    assert (reply.status_code, reply.json["code"]) == (404, code)


def test_a_list_of_names_is_matched_and_planned_on_its_region(api):
    names = "name\nStephansdom\nAtlantis\n"
    assert api.put("/v1/catalogs/mine", data=names).json["errors"][0]["code"] == "required"
    assert api.put("/v1/catalogs/mine?match=nowhere", data=names).status_code == 422
    stored = api.put("/v1/catalogs/mine?match=town", data=names).json
    assert stored == api.get("/v1/catalogs/mine").json
    assert [each["status"] for each in stored["matches"]] == ["found", "not_found"]
    hotel = api.get("/v1/catalogs/town").json["hotels"][0]["name"]
    request = {"catalog": "mine", "hotel": hotel, "days": 1, "routes": [["Stephansdom"]]}
    plan = api.post("/v1/evaluate", json=request | {"weekday": "tuesday"}).json
    assert (plan["region"], plan["skipped"]) == ("town", [])
    assert plan["days"][0]["stops"][0]["id"] == "stephansdom"

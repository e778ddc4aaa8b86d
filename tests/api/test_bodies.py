import json

import pytest

from tests.support.stack import small_trip
from tripsmith.limits import MAX_BODY_BYTES
from tripsmith_api import bodies


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("item", ["[]", "{}", '"ab"', '{"a":0}', r'"\\",[]', '"\u2022",[]', "1.5"])
def test_a_body_of_tiny_parts_is_refused_unparsed(api_with, monkeypatch, item, encoding):
    monkeypatch.setattr(bodies, "parse_json", None)
    items = f"{item}," * (MAX_BODY_BYTES // 4 // len(f"{item},"))
    reply = api_with().post("/v1/jobs", data=f'{{"places":[{items}0]}}'.encode(encoding))
    assert reply.status_code == 422 and "may hold" in reply.json["detail"]


def test_a_matrix_of_one_endless_row_is_refused_unparsed(api_with, monkeypatch):
    monkeypatch.setattr(bodies, "parse_json", None)
    request = small_trip(travel={"matrix": {"ids": ["hotel"], "seconds": [[1.5] * 600_000]}})
    assert "may hold" in api_with().post("/v1/jobs", json=request).json["detail"]


def test_a_thousand_places_load_with_their_matrix_and_notes_that_look_like_json(api_with):
    request = small_trip(places=1_000)
    for place in request["places"]:
        place.update(note='[{"a",' * 300, tags=[f"tag {n}" for n in range(50)])
    ids = ["hotel", *(place["id"] for place in request["places"])]
    seconds = [[abs(a - b) * 1.5 for a in range(1_001)] for b in range(1_001)]
    request["travel"] = {"matrix": {"ids": ids, "seconds": seconds}}
    assert api_with().post("/v1/jobs", data=json.dumps(request)).status_code == 202

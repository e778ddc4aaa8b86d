"""A client that openapi-python-client generates from the running service is put to work."""

import io
import json
import subprocess
import sys
from importlib import import_module

import pytest

from tests.support.revisions import CAFE, paris
from tests.support.stack import KEYS
from tripsmith.example import example_request

# The generator knows no type that ends in +xml.
CONFIG = {"post_hooks": [], "content_type_overrides": {"application/gpx+xml": "text/xml"}}


@pytest.fixture(scope="module")
def models(keyed_stack, tmp_path_factory):
    folder = tmp_path_factory.mktemp("generated")
    (folder / "openapi.json").write_bytes(keyed_stack.get("/openapi.json").content)
    (folder / "config.json").write_text(json.dumps(CONFIG))
    line = "generate --path openapi.json --config config.json --meta none --output-path generated"
    command = [sys.executable, "-m", "openapi_python_client", *line.split(), "--fail-on-warning"]
    subprocess.run(command, cwd=folder, check=True)
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(folder)
        yield import_module("generated.models")


@pytest.fixture(scope="module")
def call(models, keyed_stack):
    options = {"raise_on_unexpected_status": True, "httpx_args": {"trust_env": False}}
    connect = import_module("generated").AuthenticatedClient
    with connect(keyed_stack.url, token=KEYS["bob"], **options) as client:

        def call(operation, *arguments, **fields):
            module = import_module(f"generated.api.{operation}")
            return module.sync_detailed(*arguments, client=client, **fields).parsed

        yield call


def test_it_submits_revises_exports_and_shares_a_job(models, call, keyed_stack):
    request = paris(places=["louvre", {"id": "orsay", "day": 2, "at": "14:00"}, "rodin"])
    job = call("jobs.submit_job", body=models.Request.from_dict(request), prefer="wait=60")
    assert job.result.summary.visited == 3
    assert job.result.to_dict() == keyed_stack.client("bob").job(job.id)["result"]
    assert call("jobs.get_request", job.id).to_dict() == request

    edit = models.Revision(add=[models.Place.from_dict(CAFE)], remove=["rodin"])
    child = call("revisions.revise_job", job.id, body=edit, prefer="wait=60")
    assert (child.parent_id, child.result.changes.removed) == (job.id, ["rodin"])
    assert call("jobs.get_job", child.id, result=False).status == "succeeded"
    assert "event: finished" in call("events.stream_events", child.id)
    for extension in ("ics", "gpx", "csv", "html"):
        assert "Café" in call(f"exports.export_{extension}", child.id)
    assert call("exports.export_geojson", child.id).to_dict()["type"] == "FeatureCollection"
    assert call("shares.share_job", child.id).job_id == child.id


def test_it_sends_a_matrix_and_reads_a_refusal(models, call):
    matrix = {"ids": ["inn", "fort"], "seconds": [[0, 600], [None, 0]]}
    request = {"hotel": "inn", "places": ["fort"], "days": 0, "travel": {"matrix": matrix}}
    problem = call("jobs.submit_job", body=models.Request.from_dict(request))
    assert [fault.pointer for fault in problem.errors] == ["/days"]
    assert call("validate.validate_request", body=models.Request.from_dict(example_request())).valid


def test_it_keeps_edits_finds_and_moves_a_trip(models, call):
    request = paris(places=["louvre", "orsay", "rodin"], metadata={"user": "generated"})
    trip = call("trips.create_trip", body=models.Request.from_dict(request), prefer="wait=60")
    edit = {"body": models.Revision(remove=["rodin"]), "prefer": "wait=60"}
    edited = call("trip_edits.edit_trip", trip.id, if_match=f'"{trip.version}"', **edit)
    assert (edited.edit.status, edited.result.summary.visited) == ("applied", 2)
    assert call("trip_edits.edit_trip", trip.id, if_match=f'"{trip.version}"', **edit).status == 412
    call("trip_edits.restore_trip", trip.id, body=models.Restore(edited.undo), prefer="wait=60")
    assert call("trips.get_trip", trip.id).result.summary.visited == 3
    assert "Rodin" in call("exports.export_trip_ics", trip.id)
    assert call("shares.share_trip", trip.id).trip_id == trip.id
    call("shares.revoke_trip_share", trip.id)

    copy = call("trips.create_trip", body=call("trips.save_trip", trip.id))
    assert copy.result.to_dict()["days"] == trip.result.to_dict()["days"]
    call("trips.delete_trip", trip.id)
    wanted = models.ListTripsMetadata.from_dict({"metadata.user": "generated"})
    assert [each.id for each in call("trips.list_trips", metadata=wanted).trips] == [copy.id]

    job = call("jobs.submit_job", body=models.Request.from_dict(request), prefer="wait=60")
    assert call("trips.create_trip", body=models.JobToKeep(job.id)).result.summary.visited == 3


def test_it_uploads_searches_and_evaluates(models, call):
    text = b"id,name,lat,lon\ninn,Inn,48.85,2.33\nfort,Old fort,48.86,2.34\n"
    file = import_module("generated.types").File(io.BytesIO(text), "places.csv")
    body = models.PutCatalogFilesBody(places=file)
    assert call("catalogs.put_catalog", "generated", body=body).name == "generated"
    found = call("catalog_search.search_catalog", "generated", q="old", near="48.85,2.33")
    assert [place.id for place in found.places] == ["fort"]
    own = {"catalog": "generated", "hotel": "inn", "places": ["fort"], "days": 1}
    evaluation = call(
        "evaluate.evaluate", body=models.Evaluate.from_dict(own | {"routes": [["fort"]]})
    )
    assert (evaluation.summary.visited, evaluation.violations) == (1, [])
    call("catalogs.delete_catalog", "generated")
    assert "generated" not in [each.name for each in call("catalogs.list_catalogs").catalogs]

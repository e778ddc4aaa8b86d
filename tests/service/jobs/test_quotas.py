import base64
import json
import os
from datetime import timedelta

import numpy as np
import pytest

from tests.support.jobs import submit, take_next
from tests.support.stack import small_trip
from tripsmith import ServiceError
from tripsmith.model.catalog import Catalog
from tripsmith.planning.resolve import resolve
from tripsmith.request.layout import lay_out
from tripsmith.request.matrix import Table
from tripsmith.request.spec import TripSpec
from tripsmith.service.jobs.leases import Report
from tripsmith.service.jobs.quotas import ChargeAudit, bytes_by_client
from tripsmith.service.jobs.shares import ShareStore
from tripsmith.service.jobs.store import JobSpec
from tripsmith.service.jobs.tables import pack_table, unpack_table
from tripsmith.shapes import from_json
from tripsmith.travel.known import LONGEST_LEG_SECONDS, UNKNOWN

pytestmark = pytest.mark.fakeredis


def noise(size):
    """Text that compresses to about `size` bytes."""
    return {"noise": base64.b64encode(os.urandom(size)).decode()}


def catalog_of(count, seed=0):
    places = {place["id"]: place for place in small_trip(places=count)["places"]}
    seconds = np.random.default_rng(seed).uniform(60, 3_000, (count, count))
    seconds[3, 5], seconds[5, 3] = np.nan, 1e12
    return Catalog("city", places, {}, {id_: row for row, id_ in enumerate(places)}, seconds)


def spec_from(catalog, ids, **fields):
    request = small_trip(**fields) | {"catalog": "city", "places": list(ids)}
    return JobSpec(resolve(request, lambda _: catalog).spec, True, request=request)


def legs(spec):
    return lay_out(spec).known_seconds.tolist()


def matrices(redis):
    return redis.keys("tripsmith:matrix:*")


def test_a_client_past_its_quota_is_refused_until_it_deletes_and_others_are_not(redis, alice, bob):
    large = JobSpec(TripSpec(days=1), True, request=noise(40_000))
    first, _ = alice.submit(large, 10, max_bytes=100_000)
    alice.submit(large, 10, max_bytes=100_000)
    before = set(redis.keys())
    with pytest.raises(ServiceError, match=r"take 8\d\.\d kB of your quota of 97\.7 kB"):
        alice.submit(large, 10, max_bytes=100_000)
    assert set(redis.keys()) == before
    assert bob.submit(large, 10, max_bytes=100_000)[1]
    alice.delete(first.id)
    assert alice.submit(large, 10, max_bytes=100_000)[1]


def test_a_result_is_charged_at_its_latest_size_and_stored_whatever_the_quota(redis, alice):
    job, _ = alice.submit(JobSpec(TripSpec(days=1), True), 10, max_bytes=2_000)
    empty, lease = bytes_by_client(redis)["alice"], take_next(redis)
    lease.renew(Report(result=noise(50_000)))
    assert bytes_by_client(redis)["alice"] - empty == pytest.approx(50_000, rel=0.05)
    lease.finish("succeeded", Report(result=(result := noise(10_000))))
    assert bytes_by_client(redis)["alice"] - empty == pytest.approx(10_000, rel=0.05)
    assert json.loads(alice.get(job.id).result_json) == result


def test_jobs_from_one_catalog_share_its_matrix_and_each_reads_back_its_own(redis, alice, bob):
    catalog = catalog_of(60)
    ids, own = list(catalog.places), {"ids": ["p1", "hotel"], "seconds": [[0, 7], [None, 0]]}
    specs = [
        spec_from(catalog, ids),
        spec_from(catalog, ids[:10:-1]),
        spec_from(catalog, ids[:40], travel={"matrix": own}),
    ]
    stores = (alice, alice, bob)
    jobs = [store.submit(spec, 10)[0] for store, spec in zip(stores, specs, strict=True)]
    [matrix] = matrices(redis)
    assert bytes_by_client(redis)["bob"] > redis.strlen(matrix) > 5_000
    assert legs(take_next(redis).inputs.spec) == legs(specs[0].trip)
    for store, job, spec in zip(stores, jobs, specs, strict=True):
        inputs, _ = store.inputs(job.id)
        assert legs(inputs.spec) == legs(spec.trip)
        assert inputs.request == spec.request
        store.delete(job.id)
    assert redis.keys() == [b"tripsmith:counters"]


def test_a_job_keeps_the_matrix_that_it_was_given_when_its_catalog_changes(redis, alice):
    specs = [spec_from(catalog, catalog.places) for catalog in (catalog_of(40), catalog_of(40, 1))]
    jobs = [alice.submit(spec, 10)[0] for spec in specs]
    stored = [legs(alice.inputs(job.id)[0].spec) for job in jobs]
    assert stored == [legs(spec.trip) for spec in specs] and stored[0] != stored[1]


def test_a_requests_own_matrix_is_stored_once_however_often_it_is_sent(redis, alice):
    catalog = catalog_of(40)
    ids = [*catalog.places, "hotel"]
    matrix = {"ids": ids, "seconds": np.random.default_rng(2).integers(900, size=(41, 41)).tolist()}
    spec = spec_from(catalog, catalog.places, travel={"matrix": matrix})
    jobs = [alice.submit(spec, 10)[0] for _ in range(2)]
    assert len(matrices(redis)) == 1
    assert legs(alice.inputs(jobs[1].id)[0].spec) == legs(spec.trip)


@pytest.mark.parametrize("odd_cell", [7, 7.0, 7.4, None])
def test_a_request_reads_back_as_sent_though_whole_seconds_are_not_kept_twice(
    redis, alice, odd_cell
):
    request = small_trip(places=60)
    ids = [*(place["id"] for place in reversed(request["places"])), "hotel"]
    seconds = np.random.default_rng(2).integers(900, size=(61, 61)) * (1 - np.eye(61, dtype=int))
    request["travel"] = {"matrix": {"ids": ids, "seconds": seconds.tolist()}}
    request["travel"]["matrix"]["seconds"][1][2] = odd_cell
    job, _ = alice.submit(JobSpec(resolve(request, {}.get).spec, True, request=request), 10)
    assert json.dumps(alice.inputs(job.id)[0].request) == json.dumps(request)
    assert (redis.strlen(f"tripsmith:request:{job.id}") < 2_000) == (
        repr(odd_cell) in ("7", "None")
    )


def test_a_finished_job_keeps_its_places_once_however_long_its_result(redis, alice):
    places = [{"id": "p", "name": noise(3_000)["noise"], "lat": 1.5, "lon": 2.5, "cost": 0}]
    request = {"places": places, "days": 2}
    trip = from_json(TripSpec, request)
    job, _ = alice.submit(JobSpec(trip, True, request=request), 10)
    take_next(redis).finish("succeeded", Report(result={"stops": places} | noise(40_000)))
    assert all(redis.strlen(f"tripsmith:{part}:{job.id}") < 300 for part in ("trip", "request"))
    assert alice.inputs(job.id)[0].spec == trip
    assert alice.inputs(job.id)[0].request == request


def test_a_matrix_of_roads_takes_under_a_byte_a_cell_and_any_reads_back_exactly():
    rng = np.random.default_rng(3)
    corners = rng.integers(3_000, size=(100, 1, 2))
    roads = np.abs(corners - corners.swapaxes(0, 1)).sum(axis=2).astype("<i4")
    assert len(pack_table(Table(roads))) < roads.size
    extremes = rng.choice([UNKNOWN, 0, LONGEST_LEG_SECONDS], (40, 40)).astype("<i4")
    for seconds in (roads, extremes):
        stored = pack_table(Table(seconds))
        assert np.array_equal(unpack_table(stored).cells, seconds)


def test_the_audit_releases_the_charge_for_a_link_that_has_expired(redis, alice):
    job_id, links = submit(alice), ShareStore(redis, "alice")
    take_next(redis).finish("succeeded", Report())
    charged, audit = bytes_by_client(redis), ChargeAudit(redis)
    options = {"is_lifetime_chosen": True, "replaces": None, "max_bytes": 10**6}
    links.put(job_id, {"plan": 1}, timedelta(1), **options)
    audit.step()
    assert bytes_by_client(redis)["alice"] > charged["alice"]
    redis.pexpire(f"tripsmith:share:{job_id}", 0)
    audit.step()
    assert bytes_by_client(redis) == charged

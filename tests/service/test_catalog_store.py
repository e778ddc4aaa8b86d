from dataclasses import replace

import pytest

from tests.support.files import CLEAN, PLACES, read
from tripsmith.service.catalog_store import CatalogStore, Quota, QuotaError

pytestmark = pytest.mark.fakeredis

CITY = read(CLEAN)


def test_a_client_at_its_quota_may_replace_a_catalog_but_not_add_one(redis_server):
    store = CatalogStore(redis_server.connection, "alice", Quota(catalogs=1))
    assert [store.put(CITY), store.put(CITY)] == [True, False]
    with pytest.raises(QuotaError):
        store.put(replace(CITY, name="second"))
    assert [summary.name for summary in store.summaries()] == [CITY.name]
    assert CatalogStore(redis_server.connection, "bob", Quota(catalogs=1)).put(CITY)


def test_a_replacement_that_is_too_large_leaves_the_catalog_as_it_was(redis_server):
    store = CatalogStore(redis_server.connection, "alice", Quota(megabytes=1))
    store.put(CITY)
    with pytest.raises(QuotaError, match="1 MB"):
        store.put(replace(CITY, places={}, notes=("x" * 2**20,)))
    assert store.find(CITY.name).places == PLACES

from dataclasses import replace

import pytest

from tests.support.files import CLEAN, PLACES, read
from tripsmith import ServiceError
from tripsmith.service.catalog_store import QUOTA, CatalogStore

pytestmark = pytest.mark.fakeredis

CITY = read(CLEAN)


def test_a_client_at_its_quota_may_replace_a_catalog_but_not_add_one(redis_server, monkeypatch):
    monkeypatch.setitem(QUOTA, "most", 1)
    store = CatalogStore(redis_server.connection, "alice")
    assert [store.put(CITY), store.put(CITY)] == [True, False]
    with pytest.raises(ServiceError, match="1 catalogs"):
        store.put(replace(CITY, name="second"))
    assert [summary.name for summary in store.summaries()] == [CITY.name]
    assert CatalogStore(redis_server.connection, "bob").put(CITY)


def test_a_replacement_that_is_too_large_leaves_the_catalog_as_it_was(redis_server, monkeypatch):
    monkeypatch.setitem(QUOTA, "megabytes", 1)
    store = CatalogStore(redis_server.connection, "alice")
    store.put(CITY)
    with pytest.raises(ServiceError, match="1 MB"):
        store.put(replace(CITY, places={}, notes=("x" * 2**20,)))
    assert store.find(CITY.name).places == PLACES

import pytest

import tripsmith
from tests.support.transit_trips import audit
from tests.support.valley import valley_catalogs, valley_timetable


@pytest.fixture(scope="session")
def catalogs(tmp_path_factory):
    return valley_catalogs(tmp_path_factory.mktemp("valley"))


@pytest.fixture
def plan(catalogs):
    """Every plan is audited against the feed's rows."""

    def audited(request):
        result = tripsmith.plan(request, catalogs=catalogs)
        audit(request, result, valley_timetable, catalogs)
        return result

    return audited


@pytest.fixture
def evaluate(catalogs):
    return lambda request, *routes: tripsmith.evaluate(
        request | {"routes": list(routes)}, catalogs=catalogs
    )

import pytest

from tests.support.town import copy_of_town, town_catalogs
from tripsmith.regions.servers import stop_servers


@pytest.fixture
def catalogs(tmp_path_factory):
    return town_catalogs(tmp_path_factory)


@pytest.fixture
def own_catalogs(tmp_path_factory, tmp_path):
    """A copy, which a test may change."""
    folder = copy_of_town(tmp_path_factory, tmp_path)
    yield folder
    stop_servers(folder / "town")

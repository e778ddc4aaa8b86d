import json
from pathlib import Path

import numpy as np
import pytest

from tests.support.files import CLEAN, PLACES, read
from tripsmith.catalogs.record import FORMAT_VERSION, from_record, to_record
from tripsmith.errors import RequestError

SAMPLES = Path(__file__).parent / "records"
MATRIX = "from,1,inn\n1,0,60.5\ninn,,0"
HOTELS = "id,name\ninn,Inn"


def assert_is_the_sample(catalog):
    assert catalog.places == PLACES
    assert catalog.hotels == {"inn": {"id": "inn", "name": "Inn"}}
    assert catalog.matrix_ids == {"1": 0, "inn": 1}
    np.testing.assert_array_equal(catalog.travel_seconds, [[0, 60.5], [np.nan, 0]])
    assert 'has no times for "2" and "3"' in catalog.notes[0]


def test_a_catalog_comes_back_as_it_was_stored():
    assert_is_the_sample(from_record("city", to_record(read(CLEAN, MATRIX, HOTELS))))


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_a_record_of_every_version_still_opens(version):
    assert_is_the_sample(from_record("city", (SAMPLES / f"version-{version}.json").read_bytes()))


def test_a_record_from_a_later_version_is_not_guessed_at():
    with pytest.raises(RequestError, match="newer"):
        from_record("city", json.dumps({"version": FORMAT_VERSION + 1}).encode())

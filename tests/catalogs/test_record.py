import json
from pathlib import Path

import numpy as np
import pytest

from tests.support.files import CLEAN, PLACES, read
from tripsmith.catalogs.record import FORMAT_VERSION, from_record, to_record
from tripsmith.errors import RequestError
from tripsmith.planning.resolve import resolve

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


@pytest.mark.parametrize(
    ("place", "ending"),
    [
        ("Fort", "closed on day 1. It is booked in places.csv, row 3."),
        ({"id": "Fort", "date": "2027-05-03"}, "closed on day 1."),
    ],
)
def test_a_stored_row_that_is_closed_on_its_date_is_refused_by_its_row(place, ending):
    rows = "Park,48.85,2.3,24/7,2027-05-04\nFort,48.86,2.34,Tu-Su 09:00-17:00,2027-05-03"
    catalog = from_record("city", to_record(read(f"name,lat,lon,hours,date\n{rows}")))
    request = {"catalog": "city", "hotel": {"lat": 48.85, "lon": 2.33}, "places": ["Park", place]}
    with pytest.raises(RequestError) as caught:
        resolve(request | {"start_date": "2027-05-03", "days": 2}, lambda _: catalog)
    (fault,) = caught.value.errors
    assert fault.pointer == "/places/1/date"
    assert fault.detail.endswith(ending)


def test_a_record_from_a_later_version_is_not_guessed_at():
    with pytest.raises(RequestError, match="newer"):
        from_record("city", json.dumps({"version": FORMAT_VERSION + 1}).encode())

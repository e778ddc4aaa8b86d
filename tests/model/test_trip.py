import json

import pytest

from tests.support.outcomes import find_example
from tests.support.trips import random_trip
from tripsmith.model.trip import Trip
from tripsmith.planning.resolve import resolve


@pytest.mark.parametrize("seed", range(5))
def test_a_stored_trip_reads_back_from_json_with_nothing_lost(seed):
    stored = resolve(random_trip(seed, demands=False), find_example).trip
    assert Trip.from_stored(json.loads(json.dumps(stored))).to_stored() == stored


def test_a_trip_of_a_later_format_is_not_misread():
    stored = resolve(random_trip(0, demands=False), find_example).trip
    with pytest.raises(ValueError, match="format 1, not 2"):
        Trip.from_stored(stored | {"format": 2})

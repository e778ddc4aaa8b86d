import msgspec
import pytest

from tests.support.mixed_trips import mixed_trip
from tests.support.outcomes import find_example
from tests.support.revisions import paris
from tripsmith.planning.resolve import settle
from tripsmith.request.layout import lay_out
from tripsmith.request.schema import as_request, read_request
from tripsmith.service.jobs.inputs import Inputs, pack_inputs
from tripsmith.service.jobs.record import Parts
from tripsmith.service.jobs.tables import pack_table

REQUESTS = [mixed_trip(seed, demands=False) for seed in range(25)]
REQUESTS += [paris(places=None, days=[{"end_time": "08:30"}, {}])]


def facts_of(trip):
    known = trip.known_seconds
    return vars(trip) | {"known_seconds": None if known is None else known.tolist()}


@pytest.mark.parametrize("sent", REQUESTS)
def test_a_stored_spec_gives_the_trip_that_was_accepted_with_no_catalog_at_hand(sent):
    spec, trip = settle(read_request(sent), find_example)
    (stored, request, _), apart = pack_inputs(spec, None, sent)
    inputs = Inputs(Parts(trip=stored, request=request))
    assert (facts_of(lay_out(inputs.spec)), inputs.request, apart) == (facts_of(trip), sent, None)


@pytest.mark.parametrize("sent", REQUESTS)
def test_a_spec_written_as_a_request_asks_for_the_same_trip(sent):
    spec, trip = settle(read_request(sent), find_example)
    again = read_request(msgspec.json.decode(msgspec.json.encode(as_request(spec))))
    assert facts_of(settle(again, find_example).trip) == facts_of(trip)


@pytest.mark.parametrize(("hours", "is_apart"), [(2, False), (24, True)])
def test_times_by_departure_come_back_as_they_were_sent(hours, is_apart):
    ids = list("abcdefgh")
    tables = {
        f"{hour:02}:00": [[None if a == hour else a * b + hour for b in range(8)] for a in range(8)]
        for hour in range(hours)
    }
    travel = {"matrix": {"ids": ids, "seconds_by_time": tables}}
    sent = {"hotel": "a", "places": ids[1:], "days": 1, "travel": travel}
    (stored, request, _), apart = pack_inputs(read_request(sent), None, sent)
    inputs = Inputs(Parts(trip=stored, request=request, matrix=apart and pack_table(apart)))
    assert (inputs.request, as_request(inputs.spec), bool(apart)) == (sent, sent, is_apart)

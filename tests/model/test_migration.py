"""Results as releases stored them."""

import pytest

from tests.support.results import day, left_out, read, result
from tests.support.samples import read_sample
from tests.support.schemas import ResultSchema
from tripsmith.model.itinerary import Result
from tripsmith.model.migration import migrated
from tripsmith.shapes import to_json


def stored(record_format):
    return read_sample(record_format)["replies"]["succeeded"]["result"]


@pytest.mark.parametrize("record_format", [1, 2])
def test_a_stored_result_becomes_one_of_today_and_stays_so(record_format):
    today = to_json(migrated(Result, stored(record_format)))
    assert ResultSchema().validate(today) == {}
    assert to_json(migrated(Result, today)) == today


def test_a_result_of_the_first_format_gains_its_steps_its_zone_and_its_load():
    plan = migrated(Result, stored(1))
    assert [(step.kind, step.start.written(), step.text) for step in plan.days[0].steps] == [
        ("travel", "08:00:00", "Drive 9 min"),
        ("wait", "08:09:16", "Wait 1 h 51 min"),
        ("place", "10:00:00", ""),
        ("travel", "12:30:00", "Drive 9 min"),
    ]
    assert plan.days[0].stops[0].timezone == plan.days[0].to.timezone == "Europe/Paris"
    assert plan.summary.busy_seconds == 2412 + 150 * 60 + 60 * 60


def test_a_stored_message_becomes_a_cause_that_a_traveller_can_read():
    message = 'No room. "Zoo" (id "z") takes the time: raise `max_busy_minutes`.'
    (place,) = read(result(day(), skipped=[left_out("A", "no_room", message)])).skipped
    assert place.cause == "Zoo takes the time: raise the most visiting and travel."

import pytest

from tests.support.outcomes import built
from tests.support.trips import even_trip
from tripsmith.itinerary.conflict import unmet_demand
from tripsmith.itinerary.wording import Finding

MUST = {"must_visit": True}
SPAS = {"name": "Spas", "places": ["b"], "min": 1}


@pytest.mark.parametrize(
    ("a", "b", "fields", "code", "told"),
    [
        (MUST, MUST, {"max_busy_minutes": 100}, "must_visit_conflict", "the limit is 1 h 40 min"),
        (
            {"when": "afternoon"},
            MUST | {"when": "morning", "after": ["a"]},
            {},
            "must_visit_conflict",
            'It must come after "a"',
        ),
        (
            MUST,
            {},
            {"groups": [SPAS], "max_places_per_day": 1},
            "group_conflict",
            '1 place of "Spas"',
        ),
    ],
)
def test_a_conflict_names_the_places_and_the_rules_that_clash(a, b, fields, code, told):
    made = built(even_trip([{"id": "a", **a}, {"id": "b", **b}], pace="packed", **fields))
    facts, places = unmet_demand(made.problem, [[0]], ())
    found = Finding(facts)
    assert (found.code, places) == (code, [0, 1])
    assert 'no room for "b" together with "a"' in found.message
    assert told in found.message

"""The short cuts round the library, held against the library itself on seeded expressions."""

import random
import re
from datetime import date, datetime, timedelta

import pytest
from opening_hours import OpeningHours, State

from tests.support.hours import random_expression
from tripsmith.hours.expression import Setting, usual_spelling
from tripsmith.hours.outline import outline_of, spans_of
from tripsmith.hours.spans import _most_spans_a_day

FIRST, DAYS = date(2027, 4, 26), 26
# France's, of which the library's own calendar is complete.
HOLIDAYS = frozenset(date(2027, 5, day) for day in (1, 6, 8, 17))
# Nights, remarks and fallbacks for every day, which the library gets wrong. See test_spans.
OURS = re.compile(r'(1[6-9]|2\d):\d\d-(0[0-6]|2[4-9])|(;|\|\|) (24/7|open|off|unknown|")')


def by_the_library(expression):
    midnight = datetime(FIRST.year, FIRST.month, FIRST.day)
    spans = []
    hours = OpeningHours(expression, country="FR")
    for *ends, state, _ in hours.intervals(midnight, midnight + timedelta(DAYS)):
        opens, closes = (int((end - midnight).total_seconds()) for end in ends)
        if state != State.CLOSED:
            spans.append([spans.pop()[0] if spans and spans[-1][1] == opens else opens, closes])
    return spans


@pytest.mark.parametrize("seed", range(4))
def test_outlines_and_stand_ins_for_holidays_change_no_hours(seed):
    rng = random.Random(seed)
    expressions = list(filter(usual_spelling, (random_expression(rng) for _ in range(500))))
    assert sum(not OURS.search(each) for each in expressions) > 200
    assert sum(bool(outline_of(each)[1]) for each in expressions) > 100
    for expression in expressions:
        spans = spans_of(expression, Setting(HOLIDAYS), FIRST, DAYS)
        if not OURS.search(expression):
            assert spans.tolist() == by_the_library(expression), expression
        assert len(spans) <= _most_spans_a_day(expression) * (DAYS + 1), expression


def test_an_outline_is_valid_just_if_its_expression_is():
    rng = random.Random(0)
    for _ in range(3000):
        text = random_expression(rng)
        cut = rng.randrange(len(text))
        text = (
            text[:cut] + rng.choice(["", " ", "1", "-", ",", '"']) + text[cut + rng.randrange(2) :]
        )
        assert bool(usual_spelling(outline_of(text)[0])) == bool(usual_spelling(text)), text


def test_hours_that_differ_only_in_their_times_share_an_outline():
    first, second = (
        outline_of(f"Mo-Fr {times}; PH off") for times in ("09:00-17:00", "08:15-24:00")
    )
    assert first[0] == second[0]
    assert second[1] == ["08:15-24:00"]

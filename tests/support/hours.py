"""Comparing opening hours by what they mean."""

from datetime import datetime

from opening_hours import OpeningHours, State


def assert_same_hours(expression, wanted):
    """Over a whole year in Paris."""
    assert _open_spans(expression) == _open_spans(wanted), expression


def _open_spans(expression):
    hours = OpeningHours(expression, coords=(48.86, 2.35))
    year = hours.intervals(datetime(2027, 1, 1), datetime(2028, 1, 1))
    return [(opens, closes) for opens, closes, state, _ in year if state == State.OPEN]

"""Comparing opening hours by what they mean."""

from datetime import datetime
from functools import cache

from opening_hours import OpeningHours, State


def assert_same_hours(expression, wanted):
    """Over a whole year in Paris."""
    assert _open_spans(expression) == _open_spans(wanted), expression


@cache
def _open_spans(expression):
    hours = OpeningHours(expression, coords=(48.86, 2.35))
    year = hours.intervals(datetime(2027, 1, 1), datetime(2028, 1, 1))
    return [(opens, closes) for opens, closes, state, _ in year if state == State.OPEN]


def random_expression(rng):
    """In OpenStreetMap's syntax, and nearly always valid."""

    def times():
        opens = rng.randrange(0, 22 * 60, 30)
        closes = opens + rng.choice([1, 30, 60, 240, 480])
        closes = closes % (24 * 60) if closes > 24 * 60 and rng.random() < 0.5 else closes
        text = "-".join(f"{each // 60:02}:{each % 60:02}" for each in (opens, closes))
        return rng.choice([text] * 30 + [f"{text}+", text[:5] + "+", text.removeprefix("0")])

    def rule():
        dates = ["Apr", "May", "Apr-Sep", "Apr 28-May 10", "May 08", "week 18-19", "2027", "May:"]
        days = ["Mo-Fr", "Sa,Su", "Th", "Fr-Mo", "Sa[1]", "PH", "Su,PH", "PH,Mo", "PH Su", "Sa PH"]
        days += ["PH -1 day", "PH +1 day,Tu", "PH,PH -1 day", "SH", "Mo,SH,PH"]
        parts = [
            rng.choice([""] * 12 + dates),
            rng.choice([""] * 4 + days),
            ",".join(times() for _ in range(rng.choice([0, 1, 1, 1, 2, 3]))),
            rng.choice([""] * 20 + ["off", "off", "open", "unknown", '"PH 10:00-11:00"', '"ring"']),
        ]
        return " ".join(filter(None, parts)) or "24/7"

    separators = ["; "] * 5 + [", ", ", ", " || "]
    return rule() + "".join(rng.choice(separators) + rule() for _ in range(rng.randrange(4)))

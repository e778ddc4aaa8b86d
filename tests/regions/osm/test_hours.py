from datetime import date

import pytest

from tripsmith.hours.expression import Setting, needs, open_spans
from tripsmith.regions.osm.hours import map_hours

MUSEUM = "Tu-Su 10:00-17:00"
YEAR = date.today().year + 1
# A Monday and a Tuesday in January, and then in July.
DATES = [date.fromisocalendar(YEAR, week, day) for week in (3, 28) for day in (1, 2)]


def open_hours(expression):
    days = (open_spans(expression, Setting(), on, 1) for on in DATES)
    return " ".join(",".join(f"{a // 3600}-{b // 3600}" for a, b in day) or "x" for day in days)


@pytest.mark.parametrize(
    ("written", "wanted", "is_guess"),
    [
        ("", "x 10-17 x 10-17", True),
        ("whenever Karl is in", "x 10-17 x 10-17", True),
        ("2019 Jun 01-2019 Aug 31 10:00-18:00", "x 10-17 x 10-17", True),
        ('"by appointment"', "x 10-17 x 10-17", True),
        ("Nov-Mar off", "x x x 10-17", True),
        ("Nov-Mar OFF; ask Karl", "x x x 10-17", True),
        ('Nov-Mar "closed in winter"', "x x x 10-17", True),
        ("Apr-Oct", "x x x 10-17", True),
        ('Apr-Oct "in dry weather"', "x x x 10-17", True),
        ("Mo", "10-17 x 10-17 x", True),
        ("closed Tuesdays", "x x x x", True),
        ("Mo-Su off", "x x x x", True),
        ('"closed for renovation"', "x x x x", True),
        (f"09:00-18:00; {YEAR - 1} Jan 01-{YEAR + 2} Dec 31 off", "x x x x", False),
        (f"{YEAR + 2} 09:00-18:00", "x x x x", False),
        ("Mo-Su 09:00-18:00, Nov-Mar off", "x x 9-18 9-18", False),
        ('09:00-18:00; Mo "by appointment"', "x 9-18 x 9-18", False),
        ('Tu 09:00-18:00 || "by appointment"', "x 9-18 x 9-18", False),
        ("Tu 09:00-18:00 || 14:00-15:00", "14-15 9-18 14-15 9-18", False),
    ],
)
def test_the_maps_closures_outrank_any_guess(written, wanted, is_guess):
    hours, guessed = map_hours(written, MUSEUM)
    assert (open_hours(hours), guessed) == (wanted, is_guess)


def test_what_is_always_open_keeps_its_closures_too():
    assert map_hours("", "") == ("", False)
    assert open_hours(map_hours("Nov-Mar off", "")[0]) == "x x 9-18 9-18"


def test_a_comment_reaches_the_traveller():
    assert "book first" in needs(map_hours('Tu 09:00-18:00; "book first"', MUSEUM)[0]).doubt

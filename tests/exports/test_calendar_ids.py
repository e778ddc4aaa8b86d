import datetime as dt

import pytest
from icalendar import Calendar

from tests.support.results import export
from tests.support.revisions import CAFE, WEEKLY, ids, paris, planned, revised


def events(plan, start_date=None):
    calendar = Calendar.from_ical(export("ics", plan, start_date=start_date))
    return {str(event["uid"]): event for event in calendar.events}


def uid_of(name, found):
    return next(uid for uid, event in found.items() if event["summary"] == name)


@pytest.mark.parametrize("is_dated", [True, False])
def test_a_second_import_updates_the_first(is_dated):
    date = None if is_dated else dt.date(2027, 5, 5)
    first = planned(
        paris() if is_dated else paris(start_date=None, weekday="friday", places=WEEKLY)
    )
    second = revised(first, remove=["louvre"], add=[CAFE], set={"hotel": "hotel-opera"})
    third = revised(second, remove=["cafe"])
    fourth = revised(third, add=["louvre"])
    imports = [events(plan, date) for plan in (first, second, third, fourth)]
    louvre, rodin = (uid_of(name, imports[0]) for name in ("Louvre Museum", "Rodin Museum"))
    for number, found in enumerate(imports):
        assert found.keys() >= imports[max(number - 1, 0)].keys()
        assert found[rodin]["summary"] == "Rodin Museum"
        assert {event.get("sequence", 0) for event in found.values()} == {number}
    cancelled = [found[louvre].get("status") == "CANCELLED" for found in imports]
    assert cancelled == [False, True, True, False]


def test_new_dates_move_the_events():
    first = planned(paris())
    before, after = events(first), events(revised(first, set={"start_date": "2027-05-12"}))
    assert after[uid_of("Rodin Museum", before)].start.date() >= dt.date(2027, 5, 12)


def test_what_is_done_is_not_cancelled():
    first = planned(paris())
    now = {"day": 1, "time": "14:00", "done": [*ids(first["days"][0])[:2], "Lunch"]}
    assert not any("status" in event for event in events(revised(first, now=now)).values())

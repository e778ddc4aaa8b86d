import pytest

import tripsmith
from tripsmith.request import matrix

TABLE = [[0, 60], [90, 0]]
BY_TIME = "/travel/matrix/seconds_by_time"


def by_time(tables, **others):
    return {"matrix": {"ids": ["inn", "mill"], "seconds_by_time": tables} | others}


@pytest.mark.parametrize(
    ("travel", "pointer", "words"),
    [
        (by_time({}), BY_TIME, "1 to 288 times"),
        (by_time([TABLE]), BY_TIME, "1 to 288 times"),
        (by_time({"noon": TABLE}), f"{BY_TIME}/noon", "24-hour clock"),
        (by_time({"8:00": TABLE, "08:00": TABLE}), f"{BY_TIME}/08:00", "given twice"),
        (by_time({"08:00": [[0, -1], [1, 0]]}), f"{BY_TIME}/08:00/0/1", "Must be seconds"),
        (by_time({"08:00": TABLE, "09:00": [[0]]}), f"{BY_TIME}/09:00", "like the other tables"),
        (by_time({"08:00": [[0]]}), BY_TIME, "each of the 2 ids"),
        (by_time({f"0{n}:00": TABLE for n in range(4)}), BY_TIME, "at most 12 cells"),
        (by_time({"08:00": TABLE}, seconds=TABLE), BY_TIME, "not both"),
        (by_time(None), "/travel/matrix/seconds", "Required"),
        (by_time({"08:00": TABLE}) | {"traffic": {"08:00": 2}}, "/travel/traffic", "not both"),
        (by_time({"08:00": TABLE}) | {"traffic": {"08:00": 0}}, "/travel/traffic/08:00", "0.1 to"),
    ],
)
def test_bad_times_of_day_are_refused_where_they_are(travel, pointer, words, monkeypatch):
    monkeypatch.setattr(matrix, "MAX_TIMED_CELLS", 12)
    with pytest.raises(tripsmith.RequestError) as refusal:
        tripsmith.plan({"hotel": "inn", "places": ["mill"], "days": 1, "travel": travel})
    [fault] = refusal.value.errors
    assert fault.pointer == pointer
    assert words in fault.detail

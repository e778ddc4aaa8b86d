import pytest

from tests.support.hours import assert_same_hours
from tripsmith.hours import HoursError, read_hours


def current(day, time):
    return {"day": day, "hour": int(time[:2]), "minute": int(time[2:])}


def older(day, time):
    return {"day": day, "time": time}


def without_zeros(day, time):
    return {key: value for key, value in current(day, time).items() if value} or {"day": 0}


@pytest.mark.parametrize("point", [current, older, without_zeros])
@pytest.mark.parametrize(
    ("periods", "wanted"),
    [
        ([(0, "0900", 0, "1730")], "Su 09:00-17:30"),
        ([(1, "1400", 1, "1800"), (1, "0900", 1, "1200")], "Mo 09:00-12:00,14:00-18:00"),
        ([(6, "1800", 0, "0200"), (0, "1000", 0, "1200")], "Sa 18:00-02:00, Su 10:00-12:00"),
        ([(0, "2200", 1, "0400")], "Su 22:00-04:00"),
        ([(2, "1000", 3, "0000")], "Tu 10:00-24:00"),
        ([(5, "0800", 1, "0600")], "Fr 08:00-24:00; Sa-Su 00:00-24:00; Mo 00:00-06:00"),
    ],
)
def test_periods_count_days_from_sunday_and_may_pass_midnight(point, periods, wanted):
    given = [{"open": point(*each[:2]), "close": point(*each[2:])} for each in periods]
    assert_same_hours(read_hours(given), wanted)
    assert read_hours({"openNow": False, "periods": given}) == read_hours(given)


@pytest.mark.parametrize("point", [current, older])
def test_a_lone_opening_at_midnight_is_googles_way_to_say_always_open(point):
    assert read_hours({"periods": [{"open": point(0, "0000")}]}) == "24/7"


def test_an_empty_list_of_periods_is_never_open():
    assert_same_hours(read_hours({"periods": []}), "off")


@pytest.mark.parametrize(
    "period",
    [
        {"open": current(1, "0900")},
        {"close": current(1, "0900")},
        {"open": current(7, "0900"), "close": current(7, "1700")},
        {"open": older(1, "9am"), "close": older(1, "1700")},
        {"open": current(1, "0960"), "close": current(1, "1700")},
        {"open": {"day": 1, "huor": 9}, "close": current(1, "1700")},
        "09:00-17:00",
    ],
)
def test_a_malformed_period_is_named(period):
    with pytest.raises(HoursError, match="Period 1 "):
        read_hours([{"open": current(2, "0900"), "close": current(2, "1700")}, period])

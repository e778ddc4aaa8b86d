import pytest

from tests.support.outcomes import built, refusal, trip_of
from tests.support.trips import HOTEL, MONDAY, even_trip
from tripsmith.deadline import Deadline
from tripsmith.errors import RequestError
from tripsmith.model.problem import NEVER
from tripsmith.planning.build import build_problem
from tripsmith.planning.resolve import resolve
from tripsmith.text import brief_clock

BANGKOK = {"lat": 13.75, "lon": 100.5}
NEW_YORK = {"lat": 40.75, "lon": -73.98}
TROMSO = {"lat": 69.65, "lon": 18.96}


def trip(hours, spot=None, days=1, **fields):
    place = HOTEL | {"id": "sight", "name": "Sight", "opening_hours": hours} | (spot or {})
    return even_trip([place], days=days, **fields)


def spans(request):
    """Each day's hours, as text."""
    return [
        ",".join(f"{brief_clock(a)}-{brief_clock(b)}" for a, b in day if a < NEVER)
        for day in built(request).problem.spans[:, 0].tolist()
    ]


def notices(request):
    return {notice.code: notice for notice in built(request).notices}


@pytest.mark.parametrize(
    ("hours", "start_date", "wanted"),
    [
        ("Tu-Su 10:00-18:00", "2027-01-03", ["10:00-18:00", "", "10:00-18:00"]),
        ("Mo 09:00-12:00,14:00-18:00", MONDAY, ["09:00-12:00,14:00-18:00", ""]),
        ("Mo 09:00-12:00,12:00-18:00", MONDAY, ["09:00-18:00"]),
        ("Apr-Sep 08:00-20:00; Oct-Mar 10:00-16:00", "2027-03-31", ["10:00-16:00", "08:00-20:00"]),
        ("09:00-17:00; Dec 31-Jan 01 off", "2026-12-30", ["09:00-17:00", "", "", "09:00-17:00"]),
        ("09:00-17:00; 2026 Jan 04 off", MONDAY, ["09:00-17:00"]),
        ("09:00-17:00; Feb 29 off", "2028-02-28", ["09:00-17:00", "", "09:00-17:00"]),
        ("09:00-17:00; easter off", "2027-03-27", ["09:00-17:00", ""]),
        ("Mo[1] 09:00-13:00", MONDAY, ["09:00-13:00", *[""] * 7]),
    ],
)
def test_each_day_gets_its_own_dates_hours(hours, start_date, wanted):
    request = trip(hours, days=len(wanted), start_date=start_date)
    assert spans(request) == wanted
    assert not notices(request)


def test_a_weekday_gives_every_day_the_same_hours():
    assert (
        spans(trip("Su 09:00-13:00; Mo 07:00-20:00", days=2, weekday="Sunday"))
        == ["09:00-13:00"] * 2
    )


@pytest.mark.parametrize("when", [{"start_date": "2027-01-03"}, {"weekday": "sunday"}])
@pytest.mark.parametrize("closure", ["", "; Aug 15 off"])
def test_a_night_belongs_to_both_of_its_dates(when, closure):
    hours = "Sa 22:00-05:00, Su 23:00-02:00, Mo 02:30-04:00" + closure
    request = trip(hours, start_time="04:00", end_time="03:00", **when)
    assert spans(request) == ["00:00-05:00,23:00-26:00,26:30-28:00"]


@pytest.mark.parametrize("dated", ["", "; Aug 15 off"])
@pytest.mark.parametrize(
    ("hours", "wanted"),
    [
        ("Su-Th 17:00-23:00; Fr-Sa 17:00-04:00", "17:00-28:00"),
        ("Sa 17:00-28:00; Su 12:00-14:00", "17:00-28:00"),
        ("Tu-Sa 18:00-2:00; Su off", "18:00-26:00"),
        ("Sa 12:00-12:00; Su off", "12:00-36:00"),
        ("18:00-02:00; Sa off", ""),
    ],
)
def test_a_night_belongs_to_the_day_on_which_it_begins(hours, wanted, dated):
    request = trip(hours + dated, start_date="2027-06-12", start_time="22:30", end_time="04:00")
    assert spans(request) == [wanted]


@pytest.mark.parametrize("dated", ["", "Aug 15 off; "])
@pytest.mark.parametrize(
    ("ending", "sunday"),
    [
        (' || "call ahead"', ""),
        ('; "call ahead"', ""),
        (' || unknown "call ahead"', ""),
        (" || closed", ""),
        (" || 24/7", "00:00-24:00"),
        (" || 10:00-12:00", "10:00-12:00"),
    ],
)
def test_a_fallback_or_a_remark_leaves_the_hours_before_it_as_they_are(ending, sunday, dated):
    request = trip(f"{dated}Mo-Sa 09:00-18:00{ending}", days=4, start_date="2027-06-11")
    assert spans(request) == ["09:00-18:00", "09:00-18:00", sunday, "09:00-18:00"]
    assert ("call ahead" in str(notices(request))) == ("call ahead" in ending)


@pytest.mark.parametrize("hours", ["Tu-Su 10:00-18:00", "Apr-Sep 09:00-17:00", "24/7; PH off"])
def test_hours_that_differ_by_day_need_a_date_or_a_weekday(hours):
    assert "`start_date` or `weekday`" in refusal(trip(hours))["/places/0/opening_hours"]


def test_hours_that_are_alike_every_day_need_neither():
    assert spans(trip("Mo-Fr 09:00-17:00; Sa-Su 09:00-17:00")) == ["09:00-17:00"]


def test_a_weekday_takes_the_usual_hours_and_warns_of_dated_exceptions():
    request = trip("09:00-17:00; Dec 25 off", weekday="friday")
    assert spans(request) == ["09:00-17:00"]
    assert notices(request)["hours_need_date"].ids == ["sight"]


@pytest.mark.parametrize("hours", ["Apr-Sep 08:00-20:00", "Su[1] 09:00-13:00", "sunrise-sunset"])
def test_a_weekday_is_not_enough_for_seasons_or_the_sun(hours):
    assert "`start_date`" in refusal(trip(hours, weekday="sunday"))["/places/0/opening_hours"]


@pytest.mark.parametrize(
    ("spot", "fields", "is_open"),
    [(None, {}, False), (NEW_YORK, {}, True), (NEW_YORK, {"country": "fr"}, False)],
)
def test_public_holidays_are_those_of_the_country_given_or_found(spot, fields, is_open):
    request = trip("09:00-17:00; PH off", spot, days=2, start_date="2027-07-13", **fields)
    assert spans(request) == ["09:00-17:00", "09:00-17:00" * is_open]
    assert not notices(request)


@pytest.mark.parametrize(
    ("spot", "fields", "cause"),
    [
        (None, {"start_date": "2040-01-09", "country": "IN"}, "those of IN in 2040"),
        (None, {"start_date": "2101-01-04"}, "in 2101"),
        ({"lat": None, "lon": None}, {"start_date": MONDAY}, "`country` is not known"),
        (None, {"weekday": "monday"}, "no `start_date`"),
    ],
)
def test_holidays_that_cannot_be_known_give_a_warning(spot, fields, cause):
    request = trip("09:00-17:00; PH off", spot, **fields)
    assert spans(request) == ["09:00-17:00"]
    assert cause in notices(request)["holidays_unknown"].message


@pytest.mark.parametrize(
    "hours",
    [
        "by appointment",
        '"by appointment"',
        "Mon-Fri 9am-5pm; Sat on request",
        "Hours vary",
        'Mo-Su 09:00-17:00 "ring first"',
        "09:00-17:00 unknown",
        "10:00+",
        "09:00-17:00; SH off",
        "10:00-16:00/01:30",
        "Tuesday: Closed",
        "Mo-Sa",
        "09:00-12:00; 14:00-18:00",
    ],
)
def test_hours_that_cannot_be_known_are_never_a_silent_guess(hours):
    notice = notices(trip(hours, start_date=MONDAY))["hours_uncertain"]
    assert notice.ids == ["sight"]
    assert "Sight" in notice.message


@pytest.mark.parametrize("hours", ["24/7", "Open 24 hours", "Closed", '24/7; Mo off "cleaning"'])
def test_plain_hours_give_no_warning(hours):
    assert not notices(trip(hours, start_date=MONDAY))


@pytest.mark.parametrize(
    ("spot", "start_date", "sunrise_hours", "sunset_hours"),
    [
        (None, "2027-06-21", 5.78, 21.97),
        (None, "2026-12-21", 8.68, 16.93),
        (NEW_YORK, "2027-06-21", 5.42, 20.52),
        (BANGKOK, "2027-06-21", 5.87, 18.8),
    ],
)
def test_the_sun_rises_and_sets_on_the_local_clock(spot, start_date, sunrise_hours, sunset_hours):
    problem = built(trip("sunrise-sunset", spot, start_date=start_date)).problem
    assert problem.spans[0, 0, 0] / 3600 == pytest.approx([sunrise_hours, sunset_hours], abs=0.1)


def test_the_sun_needs_coordinates():
    request = trip("sunrise-sunset", {"lat": None, "lon": None}, start_date=MONDAY)
    assert "`lat`" in refusal(request)["/places/0/opening_hours"]


def test_under_the_midnight_sun_it_is_open_all_day():
    assert spans(trip("sunrise-sunset", TROMSO, start_date="2027-06-21")) == ["00:00-48:00"]


@pytest.mark.parametrize(("hours", "spot"), [("sunrise-sunset", TROMSO), ("18:00-sunset", None)])
def test_a_sun_that_does_not_keep_to_the_hours_gives_a_warning(hours, spot):
    assert "hours_uncertain" in notices(trip(hours, spot, start_date="2026-12-21"))


@pytest.mark.parametrize(("start_date", "shift_hours"), [("2026-10-24", -1), ("2027-03-27", 1)])
def test_a_clock_change_moves_the_sun_but_not_fixed_hours(start_date, shift_hours):
    fixed = trip("09:00-17:00; PH 09:00-17:00", days=3, start_date=start_date)
    assert spans(fixed) == ["09:00-17:00"] * 3
    assert not notices(fixed)
    sunrises = built(trip("sunrise-sunset", days=2, start_date=start_date)).problem.spans[
        :, 0, 0, 0
    ]
    assert (sunrises[1] - sunrises[0]) / 3600 == pytest.approx(shift_hours, abs=0.1)


def test_a_day_during_which_the_clocks_change_gives_a_warning():
    request = trip("24/7", days=2, start_date="2026-10-23", start_time="20:00", end_time="04:00")
    assert "day 2" in notices(request)["clock_change"].message


def test_a_place_may_open_only_so_many_times_a_day():
    hours = ",".join(f"{h:02}:{m}0-{h:02}:{m}5" for h in range(8, 18) for m in range(6))
    assert "at most 48 times" in refusal(trip(hours))["/places/0/opening_hours"]


def starts(request):
    """Each day's windows in which a visit may start, as text."""
    return [
        ",".join(f"{brief_clock(a)}-{brief_clock(b)}" for a, b in day if a < NEVER)
        for day in built(request).problem.start_windows[:, 0].tolist()
    ]


@pytest.mark.parametrize(
    ("hours", "wanted"),
    [
        ("10:00-19:00 (last entry 17:15)", ["10:00-17:15"] * 2),
        ('Mo 09:00-18:00 "last admission 16:30"; Tu 09:00-18:00', ["09:00-16:30", "09:00-17:00"]),
        ("9am-1pm, 2pm-6pm, last entry 90 min before closing", ["09:00-11:30,14:00-16:30"] * 2),
        ("10:00-19:00 (last entry 18:45)", ["10:00-18:00"] * 2),
        ('10:00-19:00 "last entry 17:00"; PH off; Jan 05 off', ["10:00-17:00", ""]),
    ],
)
def test_no_visit_starts_after_a_last_entry_that_the_hours_name(hours, wanted):
    request = trip(hours, days=2, start_date=MONDAY)
    request["places"][0]["visit_minutes"] = 60
    assert starts(request) == wanted
    assert not notices(request)


def many_different_hours():
    places = [
        HOTEL | {"id": f"p{n}", "opening_hours": f"{8 + n // 60:02}:{n % 60:02}-18:00"}
        for n in range(150)
    ]
    places[-1]["must_visit"] = True
    return trip_of(even_trip(places, days=1, start_date=MONDAY))


@pytest.mark.parametrize("stop", [Deadline(is_cancelled=lambda: True), Deadline(1).earlier(1)])
def test_hours_stop_being_worked_out_at_a_cancel_or_the_time_limit(stop):
    late = build_problem(many_different_hours(), deadline=stop)
    is_open = late.problem.spans[0, :, 0, 0] < NEVER
    assert is_open.tolist() == [True] * 100 + [False] * 49 + [True]
    [notice] = [each for each in late.notices if each.code == "hours_skipped"]
    assert notice.ids == [f"p{n}" for n in range(100, 149)]


def test_too_many_openings_are_refused_at_submit_even_if_only_a_later_day_has_them():
    spans = ",".join(f"{h:02}:{m}0-{h:02}:{m}5" for h in range(8, 18) for m in range(6))
    request = trip(f"Mo 09:00-17:00; Tu {spans}", days=2, start_date=MONDAY)
    with pytest.raises(RequestError, match="at most 48 times"):
        resolve(request, lambda _: None)

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support.hours import assert_same_hours
from tripsmith.hours import HoursError, read_hours

NINE_TO_FIVE = [
    "9am-5pm",
    "9 AM - 5 PM",
    "9 a.m. to 5 p.m.",
    "9a-5p",
    "9:00\u202fAM\u2009\u2013\u20095:00\u202fPM",
    "9:00\u00a0am \u2014 5:00\u00a0pm",
    "\ufeff09:00\u200b-17:00",
    "9:00 - 5:00 PM",
    "9am-17:00",
    "09.00-17.00",
    "09.00\u201317.00 WIB",
    "9-17",
    "9h-17h",
    "0900-1700",
    "09:00:00-17:00:00",
    "\uff19\uff1a\uff10\uff10\uff5e\uff11\uff17\uff1a\uff10\uff10",
    "Daily 9am until 5pm",
    "Open every day from 9am till 5pm",
    "  09:00-17:00 ;",
    ["9am-5pm", ""],
]
PASTED = {
    "11:00 am \u2013 3:00 pm, 5:00 \u2013 8:00 pm": "11:00-15:00,17:00-20:00",
    "11:00 \u2013 2:00 PM": "11:00-14:00",
    "12:00 \u2013 3:00 PM": "12:00-15:00",
    "12:30 AM \u2013 12:30 PM": "00:30-12:30",
    "9am-12pm; 2pm-6pm": "09:00-12:00,14:00-18:00",
    "6 PM\u20132 AM": "18:00-02:00",
    "noon-midnight": "12:00-24:00",
    "12am-12am": "24/7",
    "Open 24 hours": "24/7",
    "Always open": "24/7",
    "Closed": "off",
    "Temporarily closed": "off",
    "Monday: 9:00\u202fAM\u2009\u2013\u20094:00\u202fPM": "Mo 09:00-16:00",
    "Mon-Fri 9am-5pm, Sat 10am-2pm": "Mo-Fr 09:00-17:00; Sa 10:00-14:00",
    "9am-5pm Mon-Fri, 10am-2pm Sat": "Mo-Fr 09:00-17:00; Sa 10:00-14:00",
    "Weekdays 9am-5pm, weekends 10am-4pm": "Mo-Fr 09:00-17:00; Sa-Su 10:00-16:00",
    "Fri-Mon 10am-4pm": "Mo,Fr-Su 10:00-16:00",
    "Sat & Sun 10am-4pm": "Sa-Su 10:00-16:00",
    "Sa, Su 10:00-16:00": "Sa-Su 10:00-16:00",
    "Daily 9am-6pm, Wed 9am-9pm": "09:00-18:00; We 09:00-21:00",
    "10am-6pm (closed Mon)": "Tu-Su 10:00-18:00",
    "Closed Mondays, 10am-6pm": "Tu-Su 10:00-18:00",
    "Daily 10am-6pm except Monday": "Tu-Su 10:00-18:00",
    "Every day except Monday, 10am-6pm": "Tu-Su 10:00-18:00",
    "Monday\t9 AM-5 PM\r\nTuesday\tClosed": "Mo 09:00-17:00",
    "Monday\nClosed\nTuesday\n9 AM-12 PM\n2-5 PM": "Tu 09:00-12:00,14:00-17:00",
    "Mon-Fri 9am-5pm; closed on public holidays": "Mo-Fr 09:00-17:00; PH off",
    "9am-5pm, closed 25th December and 1 January": "09:00-17:00; Dec 25,Jan 01 off",
    "9am-5pm (closed Dec 24-26)": "09:00-17:00; Dec 24-26 off",
    "Apr. 1 - Dec. 31: 9am-5pm, closed Dec. 24-26": "Apr-Dec 09:00-17:00; Dec 24-26 off",
    "9am-5pm, closed Dec 24, 25 & 31, 1 Jan": "09:00-17:00; Dec 24,Dec 25,Dec 31,Jan 01 off",
    "9am-5pm, closed in August": "09:00-17:00; Aug off",
    "April to October 9am-6pm, November to March 10am-4pm": (
        "Apr-Oct 09:00-18:00; Nov-Mar 10:00-16:00"
    ),
    "1 April - 15 October: 9am-6pm": "Apr 01-Oct 15 09:00-18:00",
    "Dawn till dusk": "dawn-dusk",
    "6am-sunset": "06:00-sunset",
    "Sunrise to 6pm": "sunrise-18:00",
    "Mo-Su 17:00-late": "17:00-24:00",
    "Fri & Sat 9pm till late": "Fr-Sa 21:00-24:00",
    "W\u2013M 09:00\u201321:00, Tu 09:00\u201316:00": "We-Mo 09:00-21:00; Tu 09:00-16:00",
    "M W F 9 A.M.-noon, Sa Su 10AM-4PM": "Mo,We,Fr 09:00-12:00; Sa-Su 10:00-16:00",
    "Daily 10:00-18:00, Thursdays until 9pm": "10:00-18:00; Th 10:00-21:00",
    "10am-6pm (Mondays closed)": "Tu-Su 10:00-18:00",
    "10am-6pm, closed Mondays and 25 December": "Tu-Su 10:00-18:00; Dec 25 off",
    "9am-6pm (Apr-Oct), 10am-4pm (Nov-Mar)": "Apr-Oct 09:00-18:00; Nov-Mar 10:00-16:00",
    "April-October: Mon-Fri 9am-6pm, Sat 10am-2pm; November-March: Mon-Fri 10am-4pm": (
        "Apr-Oct Mo-Fr 09:00-18:00; Apr-Oct Sa 10:00-14:00; Nov-Mar Mo-Fr 10:00-16:00"
    ),
    "9am-5pm Mon-Fri, closed 25 Dec": "Mo-Fr 09:00-17:00; Dec 25 off",
    "9am-5pm Mon-Fri, 25 Dec closed": "Mo-Fr 09:00-17:00; Dec 25 off",
    "9am-5pm daily except Christmas Day": "09:00-17:00; Dec 25 off",
    "10am-6pm (Mondays and 25 Dec closed)": "Tu-Su 10:00-18:00; Dec 25 off",
    "9am-5pm, closed Mondays Nov-Mar": "09:00-17:00; Nov-Mar Mo off",
    "9am-5pm, closed Good Friday and Christmas Day": "09:00-17:00; easter -2 days off; Dec 25 off",
    "9am-5pm, closed 1st and 3rd Monday": "09:00-17:00; Mo[1,3] off",
    "Tue-Sat 9am-5pm, last Sunday of the month 9am-2pm": "Tu-Sa 09:00-17:00; Su[-1] 09:00-14:00",
    "Summer (Apr-Sep): 9am-7pm; Winter (Oct-Mar): 9-17h": "Apr-Sep 09:00-19:00; Oct-Mar 9:00-17:00",
    "Lunch 12-3pm, Dinner 6-10pm": "12:00-15:00,18:00-22:00",
    "Closed for renovation": "off",
    "10.05-12.10": "10:05-12:10",
    "Monday:7AM-7PM|Tuesday:Closed|Wednesday:1-7PM": "Mo 07:00-19:00; We 13:00-19:00",
    "Monday\n(Labor Day)\n9 AM-5 PM\nHours might differ\nTuesday\n9 AM-1 PM\nSuggest new hours": (
        "Mo 09:00-17:00; Tu 09:00-13:00"
    ),
    "Open \u22c5 Closes 5 PM\nFriday (4th of July): 9 AM-2 PM Holiday hours\nSaturday: Closed": (
        "Fr 09:00-14:00"
    ),
    "Montag (Ostermontag): 10:00-18:00 Die Öffnungszeiten können abweichen": "Mo 10:00-18:00",
}
OPENSTREETMAP = [
    "24/7",
    "Tu-Su 10:00-18:00",
    "Mo-Fr 08:00-18:00; We 12:00-13:00 off",
    "18:00-26:00",
    "Apr 01-Oct 15 09:00-18:00; Dec 24-26 off",
    "Su[1] 09:00-13:00",
    "week 01-53/2 Fr 09:00-12:00",
    "2027 Jan 04-2027 Jan 06 10:00-12:00",
    "(sunrise+01:00)-(sunset-00:30)",
    "09:00-17:00; easter off",
]


@pytest.mark.parametrize("text", NINE_TO_FIVE, ids=ascii)
def test_nine_to_five_reads_the_same_however_it_is_typed(text):
    assert_same_hours(read_hours(text), "09:00-17:00")


@pytest.mark.parametrize("text", PASTED, ids=ascii)
def test_pasted_hours_mean_what_a_person_takes_them_to(text):
    expression = read_hours(text)
    assert_same_hours(expression, PASTED[text])
    assert read_hours(expression) == expression


@pytest.mark.parametrize("expression", OPENSTREETMAP)
def test_openstreetmap_syntax_is_kept_as_written(expression):
    assert read_hours(expression) == expression


@pytest.mark.parametrize("wrap", [list, "\n".join, "; ".join, lambda v: {"weekday_text": v}])
def test_a_week_of_lines_keeps_each_night_past_midnight(wrap):
    lines = [
        "Monday: Closed",
        "Tuesday: 11:30 AM \u2013 2:30 PM, 6:00 \u2013 10:00 PM",
        "Wednesday: Open 24 hours",
        "Thursday: 6:00 PM \u2013 1:00 AM",
        "Friday: 6:00 PM \u2013 3:00 AM",
        "Saturday: Closed",
        "Sunday: 8:00 PM \u2013 2:00 AM",
    ]
    week = "Tu 11:30-14:30,18:00-22:00, We 00:00-24:00, Th 18:00-01:00, Fr 18:00-03:00"
    assert_same_hours(read_hours(wrap(lines)), f"{week}, Su 20:00-02:00")


@pytest.mark.parametrize(
    ("value", "told"),
    [
        ("9-5", "morning or afternoon"),
        ("Mo-Fr 9:00-5:00", "morning or afternoon"),
        ("2:00-6:00", "morning or afternoon"),
        ("25:00-26:00", "not a range of times"),
        ("14am-5pm", "not a range of times"),
        ("09:60-17:00", "Cannot read"),
        ("9am", "Cannot read"),
        (["Monday: 9am-5pm", "Tuesday: whenever"], "Cannot read"),
        ("09:00-17:00; Feb 30 off", "no such date"),
        (" ", "blank"),
        ("9am-5pm " * 300, "at most 2,000 characters"),
        ([], "a list of 1 to 100"),
        ("Tue-Sun 10am-6pm (weather permitting)", '"weather permitting" in the'),
        ("01.04-31.10 9:00-18:00", "dates or times"),
        ("9am-5pm (lunch 12-1pm)", "Cannot read"),
        ("Summer 9am-7pm, winter 9am-5pm", "Cannot read"),
        ("10am-5pm, closed Mon, open Dec 26", "Cannot read"),
        ("Tue-Sun 10am-5pm and Easter Monday", "Cannot read"),
        ("9 till late", "Cannot read"),
        ("Thursdays until 9pm", "Cannot read"),
        (["Monday 9 AM-5 PM", "Tuesday (summer only) 9 AM-5 PM"], '"summer only" in the'),
        ("Mo-Fr 09:00-17:00; Dec 25 off; Sa whenever", '"Sa whenever" in the'),
        (9, "Must be a string"),
        ({"open_now": True}, "`periods`"),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_what_cannot_be_read_whole_is_refused_with_the_cause(value, told):
    with pytest.raises(HoursError, match=told):
        read_hours(value)


@pytest.mark.parametrize(
    "value",
    [
        {"Monday": "1-7PM", "Tuesday": "9AM-12PM,2-5PM", "Sunday": "Closed"},
        {"Monday": ["1-7PM"], "Tuesday": ["9AM-12PM", "2-5PM"], "Sunday": []},
        {"Mon": [["13:00", "19:00"]], "Tue": [["9:00", "12:00"], ["14:00", "17:00"]]},
        [{"day": "Monday", "hours": "1 to 7 PM"}, {"day": "Tuesday", "hours": "9-12, 14-17"}],
        [{"monday": "1-7 PM"}, {"tuesday": "9 AM-12 PM, 2-5 PM"}],
    ],
)
def test_a_week_may_come_as_scrapers_save_it(value):
    assert_same_hours(read_hours(value), "Mo 13:00-19:00; Tu 09:00-12:00,14:00-17:00")


def test_a_holidays_own_hours_are_marked_but_the_usual_ones_are_not():
    week = "Monday (Labor Day): 9 AM-1 PM {}\nTuesday: 9 AM-5 PM"
    assert "hours of a holiday" in read_hours(week.format("Holiday hours"))
    assert '"' not in read_hours(week.format("Hours might differ"))


def test_thanksgiving_is_closed_with_a_doubt_since_canadas_is_another_day():
    assert read_hours("9am-5pm, closed Thanksgiving") == (
        '09:00-17:00 "Thanksgiving is taken as that of the United States"; Nov Th[4] off'
    )


WORDS = (
    'Mo Tuesday - , ; \n : 9 12 31 09:00 24:00 5pm am off closed except Dec PH sunset " + [1] ||'
)


@given(st.lists(st.sampled_from([*WORDS.split(" "), " ", " "]), max_size=9).map("".join))
def test_any_jumble_is_either_refused_or_read_in_a_form_that_stays_as_it_is(text):
    try:
        expression = read_hours(text)
    except HoursError:
        return
    assert read_hours(expression) == expression


@pytest.mark.parametrize(
    "hours",
    [
        "<p><b>Mon-Fri:</b>&nbsp;9am-5pm</p><p>Sat: 10am-2pm</p>",
        "**Mon-Fri** 9am-5pm<br/>**Sat** 10am-2pm",
        {"Mon-Fri": {"open": "9am", "close": "5pm"}, "Sat": [{"open": "10am", "close": "2pm"}]},
        [{"day": "Mon-Fri", "from": "9am", "to": "5pm"}, {"day": "Sat", "hours": "10am-2pm"}],
        [
            {"dayOfWeek": ["Mon-Thu", "Friday"], "opens": "09:00", "closes": "17:00"},
            {"dayOfWeek": "https://schema.org/Saturday", "opens": "10:00", "closes": "14:00"},
            {"dayOfWeek": "Sunday", "opens": "10:00", "closes": "14:00", "closed": True},
        ],
    ],
)
def test_hours_may_come_with_markup_or_as_objects_of_times(hours):
    assert_same_hours(read_hours(hours), "Mo-Fr 09:00-17:00; Sa 10:00-14:00")

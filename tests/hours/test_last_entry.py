import pytest

from tripsmith.hours import HoursError, read_hours

AT_HALF_PAST_FIVE = [
    "10:00-18:00 (last entry 17:30)",
    "Daily 10am-6pm, last admission at 5:30pm",
    "10am-6pm. Last entry: 5.30 p.m.",
    "10:00-18:00; last tickets 17h30",
    "10:00-18:00 (ticket office closes at 17:30)",
    "10:00-18:00, no entry after 17:30",
    "10:00-18:00\nLast admission 17:30",
    '10:00-18:00; "last entry 17:30"',
    "täglich 10-18 Uhr, letzter Einlass um 17.30 Uhr",
    "de 10h à 18h (dernière entrée à 17h30)",
    "10:00-18:00 (última entrada a las 17:30)",
    "10.00-18.00, ultimo ingresso ore 17.30",
    "10:00\u301c18:00\uff08最終入場17:30\uff09",
    "10時\u301c18時 入館は17時30分まで",
    "10:00~18:00 (입장마감 17:30)",
    "10:00-18:00\uff0817:30停止入场\uff09",
]
BEFORE_CLOSING = {
    "10:00-18:00 (last entry 45 minutes before closing)": 45,
    "10am-6pm; last admission one hour before closing time": 60,
    "10am-6pm, last entry half an hour before close": 30,
    "10:00-18:00, last entry 1h30 prior to closing": 90,
    "10:00-18:00, last entry 1.5 hours before": 90,
    "10-18 Uhr, letzter Einlass 30 Minuten vor Schließung": 30,
    "10h-18h, dernière entrée 1h avant la fermeture": 60,
    "10:00-18:00 (ultimo ingresso un'ora prima della chiusura)": 60,
    "10:00-18:00 (入館は閉館の30分前まで)": 30,
    "10:00-18:00 (闭馆前1小时停止入馆)": 60,
}


@pytest.mark.parametrize("text", AT_HALF_PAST_FIVE, ids=ascii)
def test_a_last_entry_at_a_time_becomes_the_rules_comment(text):
    assert read_hours(text) == '10:00-18:00 "last entry 17:30"'


@pytest.mark.parametrize(("text", "minutes"), BEFORE_CLOSING.items(), ids=ascii)
def test_a_last_entry_may_be_counted_back_from_closing(text, minutes):
    assert read_hours(text) == f'10:00-18:00 "last entry {minutes} min before closing"'


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        (
            "Mon 9-18 (last entry 17:00), Sat 10-16 (last entry 15:30)",
            'Mo 09:00-18:00 "last entry 17:00", Sa 10:00-16:00 "last entry 15:30"',
        ),
        (
            "Mon 10-18, Thu 10-22, last entry 17:00",
            'Mo 10:00-18:00 "last entry 17:00", Th 10:00-22:00',
        ),
        (
            "Apr-Oct 09:00-19:00 (last entry 18:00); Nov-Mar 09:00-16:00",
            'Apr-Oct 09:00-19:00 "last entry 18:00"; Nov-Mar 09:00-16:00',
        ),
        (
            "Mon-Tue 10am-6pm, Tue until 9pm. Last entry 30 minutes before closing",
            'Mo 10:00-18:00 "last entry 30 min before closing", '
            'Tu 10:00-21:00 "last entry 30 min before closing"',
        ),
        (
            "Mon-Tue 10am-6pm (last entry 5pm), Tue until 9pm (last entry 8pm)",
            'Mo 10:00-18:00 "last entry 17:00", Tu 10:00-21:00 "last entry 20:00"',
        ),
        ("6pm-2am, last entry 1am", '18:00-02:00 "last entry 01:00"'),
    ],
)
def test_a_last_entry_goes_with_the_hours_that_it_is_about(text, wanted):
    assert read_hours(text) == wanted


def test_a_last_entry_outside_the_hours_is_refused():
    with pytest.raises(HoursError):
        read_hours("10:00-18:00 (last entry 19:00)")

import holidays
import pytest

import tripsmith
from tests.support.outcomes import built, refusal
from tripsmith.hours.territory import towns_near
from tripsmith.model.problem import NEVER

LONDON, EDINBURGH = (51.5194, -0.127), (55.9486, -3.1999)
MUNICH, BERLIN = (48.1374, 11.5755), (52.5163, 13.3777)
HANOI, BALI, CAIRO = (21.0285, 105.8542), (-8.5069, 115.2625), (30.0478, 31.2336)
NEW_YORK, SYDNEY = (40.7794, -73.9632), (-33.8568, 151.2153)
ROME, VATICAN = (41.8902, 12.4922), (41.9022, 12.4539)
PARIS, STRASBOURG, KEHL = (48.86, 2.34), (48.5818, 7.7509), (48.573, 7.815)
BARCELONA = (41.4036, 2.1744)
PH_OFF = "09:00-17:00; PH off"


def trip(spot, start_date, hours=PH_OFF, **fields):
    point = {"lat": spot[0], "lon": spot[1]} if spot else {}
    matrix = {"ids": ["hotel", "sight"], "seconds": [[0, 60], [60, 0]]}
    return {
        "hotel": {"id": "hotel", **point},
        "places": [{"id": "sight", "opening_hours": hours, **point}],
        "travel": {"matrix": matrix},
        "days": 1,
        "start_date": start_date,
        **fields,
    }


def is_open(request):
    return bool(built(request).problem.spans[0, 0, 0, 0] < NEVER)


def warnings(request):
    result = tripsmith.evaluate(request | {"routes": [["sight"]]})
    return {each["code"]: each["message"] for each in result["warnings"]}


def holiday(request):
    return tripsmith.evaluate(request | {"routes": [["sight"]]})["days"][0]["holiday"]


@pytest.mark.parametrize(
    ("spot", "on", "name"),
    [
        (LONDON, "2027-12-25", "Christmas Day"),
        (LONDON, "2027-12-27", "Christmas Day (observed)"),
        (LONDON, "2026-12-26", "Boxing Day"),
        (LONDON, "2027-03-29", "Easter Monday"),
        (EDINBURGH, "2027-03-29", None),
        (NEW_YORK, "2027-12-25", "Christmas Day"),
        (SYDNEY, "2027-12-25", "Christmas Day"),
        (BALI, "2026-03-19", "Day of Silence"),
        (BALI, "2026-03-21", "Eid al-Fitr"),
        (HANOI, "2027-02-06", "Lunar New Year"),
        (HANOI, "2027-04-13", None),  # Songkran, in the same timezone.
        (MUNICH, "2027-01-06", "Epiphany"),
        (BERLIN, "2027-01-06", None),
        (ROME, "2027-06-29", "Saints Peter and Paul's Day"),
        (STRASBOURG, "2027-03-26", "Good Friday"),
        (PARIS, "2027-03-26", None),
        (KEHL, "2027-07-14", None),
    ],
)
def test_a_place_keeps_the_holidays_of_its_own_country_and_subdivision(spot, on, name):
    request = trip(spot, on)
    assert is_open(request) == (name is None)
    assert holiday(request) == name
    assert not warnings(request)


def test_a_city_keeps_its_own_holidays_in_all_its_districts():
    assert not is_open(trip(BARCELONA, "2026-09-24"))


@pytest.mark.parametrize(
    ("spot", "country", "is_closed"),
    [
        (BERLIN, "de-by", True),
        (MUNICH, "DE-BE", False),
        (MUNICH, "DE", True),
        (None, "DE-BY", True),
    ],
)
def test_a_given_subdivision_outranks_the_coordinates(spot, country, is_closed):
    request = trip(spot, "2027-01-06", country=country)
    assert is_open(request) != is_closed
    assert not warnings(request)


def test_a_missing_subdivision_gives_a_warning_only_when_it_matters():
    told = warnings(trip(None, "2027-03-29", country="GB"))["holidays_unknown"]
    assert "Easter Monday in GB-ENG" in told
    assert not warnings(trip(None, "2027-03-30", country="GB"))


def test_a_place_between_two_subdivisions_gets_a_warning_only_when_they_differ():
    between_mannheim_and_ludwigshafen = (49.485, 8.455)
    told = warnings(trip(between_mannheim_and_ludwigshafen, "2027-01-06"))["holidays_unknown"]
    assert "Epiphany in DE-BW" in told
    assert not warnings(trip(between_mannheim_and_ludwigshafen, "2027-11-01"))


@pytest.mark.parametrize(
    ("country", "advice"),
    [("GB-EN", 'Did you mean "GB-ENG"?'), ("ID-BA", 'Write "ID".'), ("ZZ-BY", "two-letter")],
)
def test_an_unknown_subdivision_is_refused_with_advice(country, advice):
    assert advice in refusal(trip(LONDON, "2027-01-04", country=country))["/country"]


def test_a_timezone_gives_the_country_only_with_a_warning_and_never_one_that_it_shares():
    paris = trip(None, "2027-07-14", timezone="Europe/Paris")
    assert not is_open(paris)
    assert "Those of FR are assumed" in warnings(paris)["holidays_unknown"]
    shared = trip(None, "2027-04-13", timezone="Asia/Bangkok")
    assert is_open(shared)
    assert "`country` is not known" in warnings(shared)["holidays_unknown"]


def test_an_estimated_date_gives_a_warning_on_the_days_beside_it_too():
    year = holidays.country_holidays("EG", years=2033, language="en_US")
    eid = min(year.get_named("Eid al-Fitr"))
    for days_before, is_told in ((0, True), (1, True), (3, False)):
        on = eid.fromordinal(eid.toordinal() - days_before).isoformat()
        assert ("holiday_estimated" in warnings(trip(CAIRO, on))) == is_told


def test_a_holiday_is_told_even_if_no_hours_mention_it():
    request = trip(LONDON, "2027-12-25", "09:00-17:00")
    assert is_open(request)
    assert "Christmas Day on 2027-12-25" in warnings(request)["public_holiday"]
    next_week = tripsmith.evaluate(request | {"days": 7, "routes": [*[[]] * 6, ["sight"]]})
    assert "public_holiday" not in [each["code"] for each in next_week["warnings"]]
    always_open = trip(LONDON, "2027-12-25", "24/7")
    assert holiday(always_open) == "Christmas Day"
    assert not warnings(always_open)


def test_a_holiday_of_only_one_stop_says_whose_it_is():
    request = trip(ROME, "2027-03-19")
    request["places"][0] |= {"lat": VATICAN[0], "lon": VATICAN[1]}
    assert holiday(request) == "Saint Joseph's Day in VA"


@pytest.mark.parametrize(
    ("spot", "country"),
    [
        ((42.66, 21.16), "XK"),
        ((47.5596, 7.5886), "CH"),
        ((-0.18, -78.47), "EC"),
        ((0.31, 32.58), "UG"),
        ((-25.34, 131.03), "AU"),
        ((78.22, 15.63), "SJ"),
        ((0, -140), None),
    ],
)
def test_the_country_is_found_near_borders_the_equator_and_nothing_else(spot, country):
    assert next((town.country for town in towns_near(*spot)), None) == country

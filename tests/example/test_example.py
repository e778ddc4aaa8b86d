import tripsmith
from tripsmith.example import example_request


def test_the_example_fills_three_days_around_lunch_and_closing_days():
    result = tripsmith.plan(example_request())
    names = {day["weekday"]: [stop["name"] for stop in day["stops"]] for day in result["days"]}
    assert [day.count("Lunch") for day in names.values()] == [1, 1, 1]
    assert "Louvre Museum" in names["monday"] + names["wednesday"]
    assert result["summary"]["visited"] >= 12
    assert {place["id"]: place["reason"] for place in result["skipped"]}["flea-market"] == "closed"

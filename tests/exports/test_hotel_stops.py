import csv
import io

import gpxpy
from icalendar import Calendar

from tests.support.results import HOTEL, day, export, result, visit

REST = visit("Hôtel", "12:00:00", "19:00:00", kind="hotel", purpose="rest") | HOTEL
TABLE = visit("Table", "20:00:00", "21:00:00", spare_seconds=330)
PLAN = result(day(visit("Louvre"), REST, TABLE, end="21:15:00"))


def test_a_call_at_the_hotel_is_a_row_but_no_visit():
    rows = list(csv.DictReader(io.StringIO(export("csv", PLAN).decode("utf-8-sig"))))
    assert [row["kind"] for row in rows] == ["start", "place", "hotel", "place", "end"]
    assert (rows[2]["purpose"], rows[2]["cost"], rows[3]["spare_seconds"]) == ("rest", "", "330")


def test_the_route_passes_the_hotel():
    [route] = gpxpy.parse(export("gpx", PLAN).decode()).routes
    assert [(point.name, point.comment) for point in route.points[1:-1]] == [
        ("Louvre", "10:00"),
        ("Hôtel", "12:00"),
        ("Table", "20:00"),
    ]


def test_the_calendar_has_the_rest_and_the_way_on_from_it():
    _, rest, table = Calendar.from_ical(export("ics", PLAN)).walk("vevent")
    assert "Rest" in rest["description"].splitlines()
    assert "stop 2" in table["description"] and "5 min to spare" in table["description"]
    assert "from Hôtel to Table" in table["description"]

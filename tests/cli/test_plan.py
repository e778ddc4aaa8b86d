import json
import os
import pty
import select
import signal
import subprocess
from pathlib import Path

import pytest

import tripsmith
from tests.support import stack
from tests.support.commands import run
from tests.support.files import CLEAN, PLACES, clean_places_as_saved
from tests.support.results import export
from tripsmith.exports import FORMATS

SAVED = clean_places_as_saved()
HOTEL = {"id": "hotel", "name": "Hotel", "lat": 48.85, "lon": 2.33}
REQUEST = {"hotel": HOTEL, "places": list(PLACES.values()), "days": 1, "start_date": "2027-05-03"}
FLAGS = "--hotel 48.85,2.33 --days 1 --start-date 2027-05-03"


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("trip.json").write_text(json.dumps(REQUEST))
    Path("places.csv").write_bytes(CLEAN.encode())


@pytest.fixture(scope="module")
def expected():
    return tripsmith.plan(REQUEST)


def planned(line, **options):
    outcome = run(f"plan {line} --format json", **options)
    assert outcome.exit_code == 0, outcome.stderr
    return json.loads(outcome.stdout)


def stops(result):
    return [stop["id"] for day in result["days"] for stop in day["stops"]]


def visits(result):
    return [id_ for id_ in stops(result) if id_]


def test_the_timetable_shows_each_visit_of_the_plan_in_order(expected):
    lines = run("plan trip.json").stdout.splitlines()
    assert lines[0] == "Day 1, Monday 3 May 2027"
    visits = expected["days"][0]["stops"]
    rows = [line for line in lines if any(visit["name"] in line for visit in visits)]
    assert len(rows) == 4  # One is lunch.
    for row, visit in zip(rows, visits, strict=True):
        assert row.split()[0] == f"{visit['start'][:5]}-{visit['end'][:5]}"


@pytest.mark.parametrize("name", SAVED)
def test_places_in_every_format_give_the_plan_of_the_clean_request(name, expected):
    Path(name).write_bytes(SAVED[name])
    result = planned(f"--places {name} {FLAGS}")
    assert (result["days"], result["fitness"]) == (expected["days"], expected["fitness"])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_a_request_saved_by_a_windows_editor_gives_the_same_plan(encoding, expected):
    text = json.dumps(REQUEST, indent=2, ensure_ascii=False).replace("\n", "\r\n")
    option = " --encoding cp1252" * (encoding == "cp1252")
    assert planned(f"-{option}", stdin=text.encode(encoding))["days"] == expected["days"]


@pytest.mark.parametrize("name", FORMATS)
def test_each_export_goes_to_standard_output_or_to_a_file_named_for_it(name, expected):
    def undated(content):
        return [line for line in content.splitlines() if not line.startswith(b"DTSTAMP")]

    wanted = undated(export(name, expected))
    assert undated(run(f"plan trip.json --format {name}").stdout_bytes) == wanted
    assert run(f"plan trip.json -o out.{name}").stdout == ""
    assert undated(Path(f"out.{name}").read_bytes()) == wanted


def test_what_was_assumed_is_said_apart_from_the_plan():
    Path("few.csv").write_text("name,lat,lon,Time_Minutes\nFort,48.86,2.34,\nPark,48.87,2.35,30")
    outcome = run(f"plan --places few.csv {FLAGS} --format json")
    assert 'Note: few.csv: read "Time_Minutes" as the length of a visit' in outcome.stderr
    assert "Warning: " in outcome.stderr
    assert sorted(visits(json.loads(outcome.stdout))) == ["Fort", "Park"]


def test_flags_outrank_the_request():
    result = planned("trip.json --days 2 --start-time 10:00 --budget 20 --must-visit 'sacre coeur'")
    assert (len(result["days"]), sorted(visits(result))) == (2, ["1", "3"])
    assert {day["start"] for day in result["days"] if day["stops"]} == {"10:00:00"}
    assert visits(planned("trip.json --max-places-per-day 1 --must-visit 2")) == ["2"]


def test_a_hotel_picked_from_the_places_is_not_visited():
    result = planned("--places places.csv --hotel 'SACRE-CŒUR' --days 1")
    assert (result["days"][0]["from"]["id"], sorted(visits(result))) == ("3", ["1", "2"])
    told = run("plan --places places.csv --hotel orsay --days 1").stderr
    assert 'taking "orsay" as "Musée d\'Orsay"' in told


def test_the_hotel_flag_outranks_a_choice_of_hotels_and_its_changes():
    choice = {"hotel": None, "hotels": [HOTEL], "max_hotel_changes": 1, "pace": "relaxed"}
    Path("trip.json").write_text(json.dumps(REQUEST | choice))
    assert planned("trip.json --hotel 48.86,2.34")["days"][0]["from"]["lat"] == 48.86
    assert "`hotels`" in run("plan trip.json --hotel 48.86,2.34 --max-hotel-changes 1").stderr


def test_hotels_and_travel_times_may_come_in_files_of_their_own():
    Path("one.csv").write_text("id,name\nfort,Fort")
    Path("hotels.csv").write_text("id,name\ninn,Inn")
    Path("times.csv").write_text("from,inn,fort\ninn,0,600\nfort,900,0")
    result = planned("--places one.csv --hotels hotels.csv --travel-seconds times.csv --days 1")
    assert result["summary"]["travel_seconds"] == 1500


def test_a_request_may_name_a_catalog_in_the_folder_given(expected):
    Path("all/city").mkdir(parents=True)
    Path("all/city/places.csv").write_bytes(CLEAN.encode())
    Path("trip.json").write_text(json.dumps(REQUEST | {"catalog": "city", "places": [1, 2, 3]}))
    assert planned("trip.json --catalogs all")["days"] == expected["days"]
    assert planned("trip.json --catalogs all/city")["days"] == expected["days"]
    assert planned("trip.json", catalogs="all")["days"] == expected["days"]
    assert "Give the folder that holds it with --catalogs" in run("plan trip.json").stderr


def test_an_option_settles_an_ambiguous_price():
    Path("few.csv").write_text("name,lat,lon,Price\nFort,48.86,2.34,15.000")
    assert 'row 2, column "Price": a price such as' in run(f"plan --places few.csv {FLAGS}").stderr
    assert planned(f"--places few.csv {FLAGS} --decimal point")["summary"]["cost"] == 15


BAD_FILES = {
    "takeout.csv": "Title,Note,URL\nLouvre,,https://www.google.com/maps/place/Louvre",
    "weekly.csv": "name,lat,lon,opening_hours\nFort,48.86,2.34,Mo-Fr 09:00-17:00",
    "dated.csv": "name,lat,lon,hours,date\nFort,48.86,2.34,Tu-Su 09:00-17:00,2127-05-05",
    "many.csv": "lat,lon\n" + "".join(f"48.8{n:04},2.3\n" for n in range(1001)),
    "typo.json": json.dumps(REQUEST | {"wieghts": {}}),
    "cut.json": '{\n"days": ',
}


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("", "Give a request file, or --places"),
        ("places.csv", "give places with --places"),
        ("--places places.csv", 'Add --days N and --hotel with "lat,lon" or a name from'),
        (f"--catalog rome {FLAGS}", 'no catalog "rome", only paris. Give the folder'),
        ("--catalog paris --hotel 2.3,48.8 --days 1 --weekday tue", "Error: The catalog has no"),
        (f"--catalog paris {FLAGS} --algorithm acs --max-walk-km 3", "--pace or --coverage most."),
        (f"--catalog paris {FLAGS} --pace packed --weights cost=1", "Error: --weights belongs"),
        (
            f"--catalog paris {FLAGS} --must-visit louvre --max-busy-minutes 30",
            'Error: --must-visit: "Louvre Museum"',
        ),
        ("--places dated.csv --hotel 48.85,2.33", "dated.csv, row 2, date: "),
        ("--places dated.csv --hotel 48.85,2.33", "closed on day 1.\n"),
        ("--places places.csv --hotel 110.3,-7.7 --days 1", "are lat and lon swapped?"),
        ("--places places.csv --hotel 'Musee Orsey' --days 1", 'may be "Musée d\'Orsay" (1)'),
        ("--places places.csv --hotel 1 --days 1 --format ics", "add --start-date"),
        (f"--places takeout.csv {FLAGS}", "--catalog REGION"),
        ("--places weekly.csv --hotel 48.85,2.33 --days 1", "weekly.csv, row 2, opening_hours: "),
        ("--places weekly.csv --hotel 48.85,2.33 --days 1", "--start-date or --weekday"),
        (f"--places many.csv {FLAGS}", "has 1,001 places, and a trip may have 1,000"),
        ("trip.json --days 61", "--days: Must be a whole number from 1 to 60"),
        ("typo.json", 'typo.json, /wieghts: Unknown field. Did you mean "weights"?'),
        ("cut.json", "cut.json: Not valid JSON at line 2"),
        ("trip.json -o trip.json", "would overwrite trip.json"),
        ("trip.json -o nowhere/out.ics", "cannot write in the folder nowhere"),
    ],
)
def test_a_mistake_is_blamed_on_its_flag_its_row_or_its_field(line, message):
    for name, content in BAD_FILES.items():
        Path(name).write_text(content)
    outcome = run(f"plan {line}")
    assert message in outcome.stderr
    assert (outcome.exit_code > 0, outcome.stdout) == (True, "")


def test_must_visits_that_conflict_fail_the_command_but_show_the_best_plan():
    flags = "--must-visit 1 --must-visit 2 --max-places-per-day 1 --format json"
    outcome = run(f"plan --places places.csv {FLAGS} {flags}")
    assert (outcome.exit_code, len(visits(json.loads(outcome.stdout)))) == (1, 1)
    assert "places.csv, row 2: 1" in outcome.stderr


@pytest.mark.slow
def test_a_terminal_shows_progress_and_ctrl_c_keeps_the_best_plan():
    Path("long.json").write_text(json.dumps(stack.small_trip(seconds=600, coverage="balanced")))
    screen, terminal = pty.openpty()
    command = stack.tripsmith("plan", "long.json", "-o", "out.json")
    variables = stack.environment() | {"TERM": "xterm", "COLUMNS": "100"}
    with subprocess.Popen(command, stderr=terminal, env=variables) as process:
        shown = bytearray()

        def shows(text):
            while select.select([screen], [], [], 0)[0]:
                shown.extend(os.read(screen, 65536))
            return text in shown

        try:
            stack.eventually(lambda: shows(b"of 30 places, fitness"), stack.START_SECONDS)
            process.send_signal(signal.SIGINT)
            stack.eventually(lambda: shows(b"Stopped early"))
            assert process.wait(60) == 0
        finally:
            process.kill()
            os.close(screen)
            os.close(terminal)
    result = json.loads(Path("out.json").read_text())
    assert (result["solver"]["stopped_by"], bool(stops(result))) == ("cancelled", True)


def test_a_weekday_may_be_short_and_in_any_case():
    result = planned("trip.json --weekday Tue")
    assert result["days"][0]["weekday"] == "tuesday"


def test_an_output_named_for_no_format_is_refused_instead_of_filled_with_text():
    assert ".xlsx is not among the formats" in run("plan trip.json -o plan.xlsx").stderr
    assert not Path("plan.xlsx").exists()


def test_flags_book_a_place_leave_one_off_and_add_breaks():
    result = planned(
        "trip.json --book 1 1 14:00 --skip 2 --lunch --break Coffee 15 10:00 11:00 --coverage most"
    )
    starts = {stop["id"] or stop["name"]: stop["start"] for stop in result["days"][0]["stops"]}
    assert (set(starts), starts["1"]) == ({"1", "3", "Lunch", "Coffee"}, "14:00:00")
    assert result["summary"]["requested"] == 2


def test_lunch_can_be_left_out_and_a_catalog_alone_is_suggested_from():
    assert None not in stops(planned("trip.json --no-lunch"))
    result = planned("--catalog paris --hotel hotel-marais --days 1 --start-date 2027-05-12")
    assert (result["summary"]["requested"], None in stops(result)) == (12, True)


def test_a_catalog_may_be_named_with_no_request_file():
    result = planned("--catalog paris --hotel hotel-marais --days 1 --start-date 2027-05-03")
    assert "louvre" in stops(result) + [place["id"] for place in result["skipped"]]


def test_flags_give_rides_and_each_days_own_rules():
    trip = (
        "--catalog paris --hotel hotel-marais --start-date 2027-05-05 --end-date 2027-05-07 "
        "--ride train Lyon@45.76,4.86 Paris@48.844,2.374 2027-05-05 08:00 10:00 "
        "--day-pace 1 relaxed "
        "--order 2 'Rodin Museum; orsay' --lock 2 --avoid 3 museum --book pantheon 2027-05-05 15:00"
    )
    first, second, third = planned(trip)["days"]
    assert [stop["name"] for stop in first["stops"][:2]] == ["Train to Paris", "Marais hotel"]
    assert first["busy_limit_seconds"] == 6 * 3600
    assert [stop["start"] for stop in first["stops"] if stop["id"] == "pantheon"] == ["15:00:00"]
    assert [stop["id"] for stop in second["stops"] if stop["id"]] == ["rodin", "orsay"]
    assert third["stops"] and not any("museum" in stop["tags"] for stop in third["stops"])
    assert "--ride 1 arrive: Must be a time" in run(f"plan {trip.replace('10:00', '10h')}").stderr
    assert "the days are 1 to 3" in run(f"plan {trip} --lock 4").stderr


def test_a_file_says_where_a_visit_ends():
    Path("walks.csv").write_text(
        "Name,End lat,End lon,End name,Lat,Lon\n"
        "Boat,48.86,2.294,Pier,48.853,2.351\nCafe,,,,48.854,2.333\nWalk,48.85,,,48.851,2.34\n"
    )
    by_name = {s["name"]: s for s in planned(f"--places walks.csv {FLAGS}")["days"][0]["stops"]}
    boat = by_name["Boat"]
    assert (boat["lon"], boat["to"]["lon"], boat["to"]["name"]) == (2.351, 2.294, "Pier")
    assert (by_name["Cafe"]["to"], by_name["Walk"]["to"]) == (None, None)
    assert by_name["Walk"]["note"] == "End lat: 48.85"


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ("--hotel 48.85,2.33 --book louvre 1 25:00", 'Error: --book "louvre": '),
        ("--hotel 48.85,2.33 --book louvre 3 10:00", 'Error: --book "louvre": '),
        ("--hotel 48.85,2.33 --break Tea 0 15:00 16:00", "Error: --break 1 minutes: "),
        ("--hotel 48.85,2.33 --max-hotel-changes 1", "This needs --choose-hotel"),
        ("--hotel 48.85,2.33", "--start-date"),
        ("--hotel 48.85,2.33 --format json", "--start-date"),
        ("--hotel 48.85,2.33 --must-visit louvre --mode foot --max-walk-km 0.1", "--max-walk-km"),
    ],
)
def test_with_no_request_file_errors_and_warnings_name_flags(flags, said):
    outcome = run(f"plan --catalog paris --days 1 --weekday mon {flags}")
    shown = outcome.stderr + ("" if "json" in flags else outcome.stdout)
    assert said in shown and "`" not in shown

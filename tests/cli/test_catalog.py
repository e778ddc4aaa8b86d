from pathlib import Path

import pytest

from tests.support.commands import run
from tests.support.files import clean_places_as_saved


@pytest.fixture(autouse=True)
def _city(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("all/city").mkdir(parents=True)
    Path("all/city/places.csv").write_bytes(clean_places_as_saved()["european.csv"])


def test_check_reports_the_values_read_and_what_was_assumed():
    outcome = run("catalog check all/city")
    summary, _, first, *_ = outcome.stdout.splitlines()
    assert (outcome.exit_code, summary) == (0, "city: 3 places, 0 hotels, no travel times")
    assert " ".join(first.split()) == "1 Musée d'Orsay 48.86 2.3266 150 16 4.8 09:30-18:00"
    for assumed in (
        "read as cp1252",
        "row 1: above the header",
        '"Duration" as the length of a visit',
        "1:30 was read",
    ):
        assert assumed in outcome.stdout


def test_check_goes_on_past_a_broken_catalog_and_then_fails():
    Path("all/bad").mkdir()
    Path("all/bad/places.csv").write_text("name,lat,lon\nFort,north,2.3")
    Path("all/photos").mkdir()
    outcome = run("catalog check all")
    assert outcome.exit_code == 1
    assert 'can be read: row 2, column "lat": "north" is not a number' in outcome.stdout
    assert "city: 3 places" in outcome.stdout
    assert "photos: not a catalog" in outcome.stdout


def test_check_takes_one_file_and_shows_every_row_when_asked():
    rows = "".join(f"[b]Spot {n},48.{n},2.3\n" for n in range(1, 8))
    Path("spots.csv").write_text(f"name,lat,lon\n{rows}")
    assert "Spot 7" not in run("catalog check spots.csv").stdout
    assert "[b]Spot 7" in run("catalog check spots.csv --all").stdout


def test_check_and_plan_load_the_rest_of_a_file_when_asked():
    Path("spots.csv").write_text("name,lat,lon\nFort,48.86,2.34\nMoat,48,8,2,3")
    for command in ("catalog check spots.csv", "plan --places spots.csv --hotel 48.8,2.3 --days 1"):
        refused, loaded = run(command), run(f"{command} --skip-invalid")
        assert (bool(refused.exit_code), loaded.exit_code) == (True, 0)
        assert "--skip-invalid" in refused.stdout + refused.stderr
        assert "row 3: left out" in loaded.stdout + loaded.stderr


def test_check_says_what_an_empty_folder_lacks():
    Path("empty").mkdir()
    outcome = run("catalog check empty")
    assert (outcome.exit_code, "has no file called places" in outcome.stdout) == (1, True)


def test_check_takes_the_options_that_its_messages_name_but_only_for_one_file():
    Path("spots.csv").write_text("name,lat,lon,price\nFort,48.1,2.3,15.000")
    assert "the decimal option settles it" in run("catalog check spots.csv").stdout
    assert " 15 " in run("catalog check spots.csv --decimal point").stdout.splitlines()[2]
    assert "go with one file" in run("catalog check all --decimal comma").stderr


def test_check_shows_what_every_column_became():
    Path("spots.csv").write_text("Museo,Latitud,Longitud,Estado,Fax\nSal,48.1,2.3,cerrado,1")
    lines = [" ".join(line.split()) for line in run("catalog check spots.csv").stdout.splitlines()]
    start = lines.index("Columns of spots.csv:") + 1
    assert lines[start : start + 5] == [
        "Museo name",
        "Latitud lat",
        "Longitud lon",
        "Estado status (opening_hours)",
        "Fax not used",
    ]

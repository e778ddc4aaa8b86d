import json
import signal
import subprocess

import psutil
import pytest

from tests.support.commands import run
from tests.support.stack import environment, eventually, is_alive, tripsmith
from tests.support.town import TUESDAY, copy_of_town, needs_osrm, streets, town_catalogs

pytestmark = [needs_osrm, pytest.mark.slow]


@pytest.fixture
def plan(tmp_path_factory):
    fixed = f"--catalogs {town_catalogs(tmp_path_factory)} --catalog town --start-date {TUESDAY}"
    return lambda flags: run(f"plan {fixed} --days 1 {flags}")


def test_a_region_is_added_listed_and_removed(tmp_path):
    town = streets()
    town.node(5, 5, tourism="museum", name="Museo", name__en="Museum")
    where = f"--catalogs {tmp_path}/new"
    added = run(f"region add a {town.write(tmp_path / 'm.pbf')} {where} --mode foot --language en")
    assert "Building the streets: foot" in added.stderr
    assert "a: 1 sight, 0 places to eat, 0 hotels" in added.stdout
    assert "© OpenStreetMap contributors" in added.stdout
    assert "Museum" in run(added.stdout.partition("Try: tripsmith ")[2] + " --days 7").stdout
    assert "Streets: foot\n" in run(f"region list {where}").stdout
    assert run(f"region remove a {where}").exit_code == 0
    assert list((tmp_path / "new").iterdir()) == []
    assert "There is no region" in run(f"region list {where}").stdout


def test_removing_a_region_with_edits_asks_first(tmp_path_factory, tmp_path):
    catalogs = copy_of_town(tmp_path_factory, tmp_path)
    with (catalogs / "town" / "hotels.csv").open("a") as file:
        file.write("mine,Aunt's flat,48.2,16.3\n")
    assert run("region remove town", stdin="n\n", catalogs=catalogs).exit_code == 1
    assert (catalogs / "town").is_dir()
    assert run("region remove town --yes", catalogs=catalogs).exit_code == 0


def test_a_bad_file_is_one_line_and_no_traceback(tmp_path):
    (tmp_path / "page.pbf").write_text("<html>")
    done = run(f"region add a {tmp_path}/page.pbf --catalogs {tmp_path}")
    assert done.exit_code == 1
    assert done.stderr.startswith("Error: page.pbf is not an OpenStreetMap file")


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL], ids=["ctrl-c", "kill -9"])
def test_an_interrupted_add_leaves_the_old_region_and_no_process(
    tmp_path_factory, tmp_path, number
):
    catalogs = copy_of_town(tmp_path_factory, tmp_path)
    before = (catalogs / "town" / "region" / "region.json").read_bytes()
    source = streets().grid(70, 70, 50, south=2_000).write(tmp_path / "m.pbf")
    command = tripsmith("region", "add", "town", str(source), "--catalogs", str(catalogs))
    with subprocess.Popen(command, env=environment(), stderr=subprocess.PIPE, text=True) as adding:
        next(line for line in adding.stderr if "Building" in line)
        family = eventually(lambda: psutil.Process(adding.pid).children(recursive=True))
        adding.send_signal(number)
        assert ("Interrupted" in adding.stderr.read()) == (number == signal.SIGINT)
    eventually(lambda: not any(map(is_alive, family)), what="OSRM to end")
    assert (catalogs / "town" / "region" / "region.json").read_bytes() == before
    assert run("region remove town", catalogs=catalogs).exit_code == 0
    assert list(catalogs.iterdir()) == []


def test_a_hotel_and_places_are_named_in_part_and_in_any_language(plan):
    flags = '--hotel Kämp --pace moderate --suggest 4 --must-visit "stephen\'s" --skip stadtmuseum'
    done = plan(f"{flags} --format json")
    result = json.loads(done.stdout)
    stops = {stop["id"]: stop["suggested"] for stop in result["days"][0]["stops"]}
    assert result["days"][0]["from"]["name"] == "Hotel Kämp"
    assert 'taking "Kämp" as "Hotel Kämp"' in done.stderr
    assert (stops.pop("stephansdom"), list(stops.values())) == (False, [True] * 4)
    assert "stadtmuseum" not in stops


def test_a_doubtful_hotel_is_not_guessed(plan):
    done = plan("--hotel Käm")
    assert done.exit_code == 1
    assert "(hotel-kamp)" in done.stderr
    assert "(kampe-inn)" in done.stderr


def test_a_region_is_planned_by_suggestion_and_credited_with_no_more_flags(plan):
    done = plan("--hotel hotel-kamp")
    assert "Statue" not in done.stdout
    assert "Stephansdom" in done.stdout
    assert all("Nearby" in line for line in done.stdout.splitlines() if "Zur Post" in line)
    assert "© OpenStreetMap contributors" in done.stdout

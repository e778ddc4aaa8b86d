"""Street times and lines, and the processes that serve them."""

import json
import subprocess
import sys

import numpy as np
import polyline
import psutil
import pytest

from tests.support.maps import Map, point
from tests.support.osrm import PROGRAMS
from tests.support.stack import eventually, is_alive
from tests.support.town import needs_osrm
from tripsmith.regions import programs, servers, streets
from tripsmith.regions.adding import add_region
from tripsmith.regions.region import RegionError, open_region
from tripsmith.regions.streets import Streets

pytestmark = [needs_osrm, pytest.mark.slow]

BANKS = np.array([point(900, 0), point(1_100, 0)])


def on_foot(catalogs):
    return Streets(open_region(catalogs / "town"), "foot")


def servers_of(catalogs, parent=None):
    found = []
    for child in (parent or psutil.Process()).children(recursive=True):
        try:
            if child.name() == "osrm-routed" and str(catalogs) in " ".join(child.cmdline()):
                found.append(child)
        except psutil.NoSuchProcess:
            continue
    return found


def test_the_other_bank_is_reached_by_the_bridge(catalogs):
    table = on_foot(catalogs).table(BANKS)
    assert table.meters[0, 1] == pytest.approx(2_000, rel=0.01)
    assert table.seconds[0, 1] == pytest.approx(2_000 / 5 * 3.6, rel=0.03)
    line = polyline.decode(on_foot(catalogs).path(*map(tuple, BANKS)))
    assert np.allclose([line[0], line[-1]], BANKS, atol=1e-5)
    assert max(lat for lat, _ in line) == pytest.approx(point(0, 900)[0], abs=1e-5)


def test_the_way_from_a_door_to_its_street_is_walked(catalogs):
    table = on_foot(catalogs).table(np.array([point(500, 1_000)]), np.array([point(500, 800)]))
    assert table.meters[0, 0] == pytest.approx(200, abs=2)
    assert table.source_gap_meters[0] == pytest.approx(100, abs=1)


@pytest.mark.parametrize("lost", [point(500, -200), point(500, 1_400), (0.0, 0.0)])
def test_a_point_on_an_island_or_off_the_map_is_not_moved_onto_the_streets(catalogs, lost):
    table = on_foot(catalogs).table(np.array([*BANKS, lost]))
    assert np.isinf(table.seconds[:2, 2]).all()
    assert np.isfinite(table.seconds[:2, :2]).all()
    assert on_foot(catalogs).path(point(900, 0), lost) is None


def test_a_table_in_blocks_is_the_same_table(catalogs, monkeypatch):
    points = np.array([point(37 * n, 21 * n) for n in range(21)])
    whole = on_foot(catalogs).table(points)
    monkeypatch.setattr(streets, "BLOCK_POINTS", 10)
    assert np.allclose(on_foot(catalogs).table(points).seconds, whole.seconds)


def test_a_point_above_a_tunnel_does_not_start_in_it(tmp_path):
    town = Map().grid(columns=2, rows=2, block=200)
    town.way([(0, 0), (-900, 0), (-900, 170), (900, 170)], highway="footway", tunnel="yes")
    region = add_region("hill", town.write(tmp_path / "m.pbf"), tmp_path, modes=["foot"]).region
    table = Streets(region, "foot").table(np.array([point(100, 171), point(0, 200)]))
    servers.stop_servers(region.folder)
    assert table.meters[0, 1] == pytest.approx(129, abs=3)


def test_the_server_listens_on_loopback_and_is_started_again_when_it_dies(own_catalogs):
    first = on_foot(own_catalogs).table(BANKS)
    [server] = servers_of(own_catalogs)
    assert {each.laddr.ip for each in server.net_connections()} == {"127.0.0.1"}
    server.kill()
    assert np.array_equal(on_foot(own_catalogs).fresh_table(BANKS, BANKS).seconds, first.seconds)
    assert len(servers_of(own_catalogs)) == 1


def test_an_idle_server_is_stopped(own_catalogs, monkeypatch):
    monkeypatch.setattr(servers, "IDLE_SECONDS", 1.0)
    on_foot(own_catalogs).table(BANKS)
    eventually(lambda: not servers_of(own_catalogs), what="the server to stop")


def test_a_region_that_is_added_again_is_served_from_its_new_streets(own_catalogs, tmp_path):
    assert on_foot(own_catalogs).table(BANKS).meters[0, 1] > 1_900
    bridged = Map().grid(columns=12, rows=2).write(tmp_path / "m.pbf")
    add_region("town", bridged, own_catalogs, modes=["foot"])
    assert on_foot(own_catalogs).table(BANKS).meters[0, 1] == pytest.approx(200, abs=2)


def test_the_server_ends_with_a_process_that_is_killed_though_its_fork_lives_on(catalogs):
    code = """if True:
        import os, pathlib, sys
        from tripsmith.regions.region import open_region
        from tripsmith.regions.servers import port_of
        port_of(open_region(pathlib.Path(sys.argv[1])), "foot")
        if os.fork() == 0:
            print("forked", flush=True)
        sys.stdin.read()
    """
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", code, catalogs / "town"], **pipes) as owner:
        owner.stdout.readline()
        [server] = servers_of(catalogs, psutil.Process(owner.pid))
        owner.kill()
        eventually(lambda: not is_alive(server), what="the server to end")


def test_a_region_built_by_another_osrm_says_how_to_rebuild_it(own_catalogs):
    manifest = own_catalogs / "town" / "region" / "region.json"
    manifest.write_text(json.dumps(json.loads(manifest.read_text()) | {"osrm_version": "5.27.1"}))
    with pytest.raises(RegionError, match=r"OSRM 5\.27\.1.*tripsmith region add town"):
        on_foot(own_catalogs).table(BANKS)


def test_damaged_streets_say_how_to_rebuild_them(own_catalogs):
    (own_catalogs / "town" / "region" / "foot" / "streets.osrm.geometry").write_bytes(b"")
    with pytest.raises(RegionError, match=r"cannot be read.*tripsmith region add town"):
        on_foot(own_catalogs).table(BANKS)


def test_another_user_can_read_every_file(catalogs):
    assert all(path.stat().st_mode & 0o004 for path in (catalogs / "town").rglob("*"))


def test_an_osrm_on_the_path_is_used_first(tmp_path, monkeypatch):
    for program in PROGRAMS.iterdir():
        (tmp_path / program.name).symlink_to(program)
    monkeypatch.setenv("PATH", str(tmp_path))
    assert programs.programs_to_build_with(print).folder == tmp_path


def test_an_install_that_fails_says_what_to_do(tmp_path, monkeypatch):
    monkeypatch.setattr(programs, "_install_folders", lambda: (tmp_path / "osrm",) * 2)
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    told = []
    with pytest.raises(
        RegionError, match=r"(?s)could not be installed.*pip install .*osrm-bindings"
    ):
        programs.install(told.append)
    assert "Installing OSRM" in told[0]
    assert list(tmp_path.iterdir()) == []


def test_part_of_a_table_is_not_asked_for_again(catalogs, monkeypatch):
    streets, points = on_foot(catalogs), np.array([point(7 * n, 5 * n) for n in range(110)])
    whole = streets.table(points)
    monkeypatch.delattr(Streets, "fresh_table")
    part = streets.table(points[[3, 0]], points[[100]])
    assert part.seconds.tolist() == whole.seconds[[3, 0]][:, [100]].tolist()


def test_the_oldest_tables_are_forgotten(catalogs, monkeypatch):
    monkeypatch.setattr(streets, "_MOST_REMEMBERED_CELLS", 11_000)
    tables = [BANKS + n / 1e5 for n in range(1, 5)]
    for points in tables:
        on_foot(catalogs).table(points)
    assert [bool(on_foot(catalogs).remembered(each, each)) for each in tables] == [0, 0, 1, 1]

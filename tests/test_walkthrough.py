"""docs/walkthrough.md, run as it is written but for the ports."""

import re
import shlex
import shutil

import pytest
import vobject

from tests.support.checkout import ROOT, blocks, installed_checkout, shell
from tests.support.maps import Map
from tests.support.stack import START_SECONDS, Client, Process, eventually, free_port
from tests.support.town import needs_osrm

PAGE = ROOT / "docs" / "walkthrough.md"


def write_made_up_helsinki(path):
    town = Map().grid(columns=25, rows=25, block=50)
    town.node(205, 305, tourism="hotel", name="Hotel Kämp")
    town.node(605, 205, tourism="museum", name="Ateneum", opening_hours="Tu-Su 10:00-18:00")
    town.node(805, 605, tourism="attraction", name="Tuomiokirkko", name__en="Helsinki Cathedral")
    town.area(110, 610, 180, leisure="park", name="Esplanadi")
    town.write(path)


@needs_osrm
@pytest.mark.parametrize("origin", ["made up", "real"])
@pytest.mark.slow
def test_a_map_file_becomes_a_shared_and_revised_trip(origin, request, tmp_path, monkeypatch):
    checkout = installed_checkout(tmp_path)
    if origin == "real":
        shutil.copy(
            request.getfixturevalue("reference_data") / "regions/helsinki.osm.pbf", checkout
        )
    else:
        write_made_up_helsinki(checkout / "helsinki.osm.pbf")
    add, plan, serve = blocks(PAGE, "sh")

    shell(add, checkout)
    assert re.search(r"Day 1, Tuesday.*Leave Hotel Kämp.*Ateneum", shell(plan, checkout), re.DOTALL)

    port = free_port()
    settings = {"port": port, "flower_port": free_port(), "workers": 1}
    monkeypatch.chdir(checkout)
    with Process(shlex.split(serve), checkout / "serve.log", **settings) as service:
        eventually(lambda: "Tripsmith is running" in service.output, START_SECONDS, serve)
        names = {}
        exec("\n".join(blocks(PAGE, "python")).replace(":8000", f":{port}"), names)
        names["client"].close()
        shared = Client(names["link"]).get("").text

    assert "helsinki-cathedral" in names["trip"]["result"]["changes"]["removed"]
    assert "Helsinki in June" in shared and "Ateneum" in shared.partition('id="day-2"')[2]
    assert "Helsinki Cathedral" not in shared
    events = vobject.readOne((checkout / "helsinki.ics").read_text("utf-8")).vevent_list
    [visit] = [event for event in events if event.summary.value == "Ateneum"]
    assert f"{visit.dtstart.value:%Y-%m-%d %H:%M}" == "2027-06-02 14:00"

"""A made-up town as a region. Its two halves face each other over a river with one bridge.

Each half is a grid of streets 100 m apart. The west runs from 0 to 900 m east, the east from 1,100
to 2,000, and both from 0 to 900 m north. The bridge is at the northern end. An island with a lane
of its own lies 200 m south of the west.
"""

import csv
import shutil
from functools import cache

import pytest

from tests.support.maps import Map
from tests.support.osrm import PROGRAMS
from tripsmith.regions.adding import add_region

TUESDAY = "2027-06-01"
FAMOUS = {"wikipedia": "de:Artikel", "tourism": "attraction"}

needs_osrm = pytest.mark.skipif(
    not PROGRAMS.is_dir(), reason="needs OSRM's programs: run `python -m tests.support.osrm`"
)


def streets(first_id=1):
    town = Map(first_id).grid().grid(west=1_100)
    town.way([(900, 900), (1_100, 900)], highway="primary", bridge="yes")
    return town


def town_map():
    town = streets()
    # OSRM treats a network of under 1,000 segments as an island, so the west gets more of them.
    town.grid(columns=20, rows=20, block=50, west=-950, south=0)
    town.way([(400, -200), (500, -200), (600, -200)], highway="residential")
    town.way([(950, -100), (1_050, -100), (1_050, 880), (950, 880), (950, -100)], natural="water")
    town.node(205, 305, tourism="hotel", name="Hotel Kämp")
    town.node(705, 705, tourism="hotel", name="Kämpe Inn")
    town.node(305, 305, amenity="restaurant", name="Kämp Brasserie", opening_hours="18:00-23:00")
    town.node(405, 405, amenity="restaurant", name="Zur Post", opening_hours="11:00-22:00")
    town.node(405, 505, amenity="restaurant", name="Da Mario")
    town.node(405, 395, amenity="cafe", name="Café Dom", opening_hours="08:00-18:00")
    town.node(1_105, 5, amenity="restaurant", name="Am Ostufer", opening_hours="11:00-22:00")
    town.area(
        410, 410, 60, amenity="place_of_worship", building="cathedral", religion="christian",
        name="Stephansdom", name__en="St Stephen's Cathedral", name__ru="Храм Святого Стефана",
        wikipedia="de:Stephansdom", opening_hours="08:00-20:00",
    )  # fmt: skip
    town.node(605, 205, tourism="museum", name="Stadtmuseum", wikipedia="de:Stadtmuseum")
    town.node(895, 5, tourism="museum", name="Westmuseum", opening_hours="Tu-Su 09:00-18:00")
    town.node(1_105, 10, tourism="museum", name="Ostmuseum", opening_hours="Sa,Su 10:00-16:00")
    town.area(110, 610, 180, leisure="park", name="Volksgarten")
    town.node(500, -195, name="Inselturm", **FAMOUS)
    for number in range(10):
        town.node(
            105 + 40 * number,
            105,
            tourism="artwork",
            name=f"Statue {number}",
            wikipedia=f"de:S{number}",
        )
    return town


@cache
def _built(folder):
    folder.mkdir()
    add_region("town", town_map().write(folder / "town.osm.pbf"), folder / "catalogs")
    return folder / "catalogs"


def town_catalogs(tmp_path_factory):
    """A folder of catalogs that holds `town`. It is built once and shared, so change nothing."""
    return _built(tmp_path_factory.getbasetemp() / "town")


def copy_of_town(tmp_path_factory, folder):
    return shutil.copytree(town_catalogs(tmp_path_factory), folder / "catalogs")


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return {row["id"]: row for row in csv.DictReader(file)}

"""A region with a town that has a tram, a village that has one bus an hour, and an island."""

from datetime import timedelta
from functools import cache, partial

from tests.support import maps
from tests.support.feeds import MONDAY, ZONE, Feed, spot
from tests.support.timetables import Timetable
from tripsmith.regions.adding import add_region
from tripsmith.transit.importer import import_feeds, open_feeds

HOUR = 3600
SUNDAY = MONDAY + timedelta(6)
VILLAGE_KM = 15
ISLAND = (0, -2)


def valley_map():
    """The town is 4 km long. The road to the village takes three hours on foot."""
    streets = maps.Map().grid(21, 3, 200).grid(3, 3, 200, west=VILLAGE_KM * 1000)
    streets.grid(3, 3, 100, south=ISLAND[1] * 1000)
    streets.way([(x, 0) for x in range(4000, VILLAGE_KM * 1000 + 1, 500)], highway="tertiary")
    streets.node(210, 190, tourism="museum", name="Town Museum")
    return streets


@cache
def valley_feed():
    """The bus leaves town on the hour and the village at half past, where the last is at 16:30."""
    feed = Feed()
    feed.service("week", "1111110")
    feed.service("sunday", "0000001")
    for name, east_km in {"Market": 0, "Bridge": 2, "Park": 4, "Village": VILLAGE_KM}.items():
        feed.stop(name, spot(east_km))
    feed.stop("Pier", spot(*ISLAND))
    feed.add("routes", route_id="T", route_short_name="T", route_type=0, route_color="008000")
    feed.add("routes", route_id="F", route_short_name="F", route_type=4)
    trams, ferries = range(6 * HOUR, 23 * HOUR, 600), range(8 * HOUR, 19 * HOUR, 1800)
    feed.shuttle({"Market": 0, "Bridge": 5, "Park": 10}, trams, line="T")
    feed.shuttle({"Park": 0, "Bridge": 5, "Market": 10}, trams, line="T")
    feed.shuttle({"Market": 0, "Pier": 15}, ferries, line="F")
    feed.shuttle({"Pier": 0, "Market": 15}, ferries, line="F")
    for service, hours in {"week": range(8, 17), "sunday": [10, 15]}.items():
        bus, out = {"line": "70", "service": service}, [hour * HOUR for hour in hours]
        feed.shuttle({"Market": 0, "Village": 25}, out, **bus, trip_headsign="Valley End")
        feed.shuttle({"Village": 0, "Market": 25}, [at + 1800 for at in out], **bus)
    return feed


def valley_catalogs(folder):
    feeds = open_feeds([valley_feed().write(folder / "valley.zip")])
    add_region(
        "valley",
        valley_map().write(folder / "valley.osm.pbf"),
        folder / "catalogs",
        modes=["foot"],
        add_transit=partial(import_feeds, feeds, report=lambda _: None),
    )
    return folder / "catalogs"


@cache
def valley_timetable(on):
    return Timetable([valley_feed().rows], on, ZONE)


def place(id_, east_km, north_km=0.2, **fields):
    return {"id": id_, **maps.spot(1000 * east_km, 1000 * north_km), **fields}


def valley_trip(*places, on=MONDAY, **fields):
    return {
        "catalog": "valley",
        "pace": "moderate",
        "hotel": place("inn", 0),
        "places": list(places),
        "days": 1,
        "start_date": on.isoformat(),
        "breaks": [],
        "travel": {"mode": "transit"},
    } | fields


def rides(day):
    """(line, departure) of each vehicle."""
    journeys = [*(stop.get("legs", ()) for stop in day["stops"]), day.get("return_legs", ())]
    return [(leg["line"], leg["depart"][:5]) for legs in journeys for leg in legs if leg["line"]]

"""GTFS feeds made up for tests, and streets for them that need no server."""

import csv
import io
import math
import random
import zipfile
from collections import defaultdict
from datetime import date, timedelta

import numpy as np

from tests.support import maps
from tripsmith.regions.streets import StreetTable
from tripsmith.transit.importer import build_network, open_feeds

WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
MONDAY = date(2027, 6, 7)
ZONE = "Europe/Vienna"
BOUNDS = (48.1, 16.2, 48.5, 16.8)
DETOUR = 1.25


def spot(east_km, north_km=0.0):
    return maps.point(1000 * east_km, 1000 * north_km)


def meters_between(here, there):
    (a, x), (b, y) = (map(math.radians, point) for point in (here, there))
    half = math.sin((b - a) / 2) ** 2 + math.cos(a) * math.cos(b) * math.sin((y - x) / 2) ** 2
    return 2 * 6_371_008.8 * math.asin(math.sqrt(half))


def seconds(text):
    hours, minutes, *rest = map(int, text.split(":"))
    return hours * 3600 + minutes * 60 + sum(rest)


def clock(count):
    return f"{count // 3600:02}:{count // 60 % 60:02}:{count % 60:02}"


class OpenCountry:
    """Every walk is a quarter longer than the straight line."""

    def table(self, sources, destinations):
        meters = np.array([[DETOUR * meters_between(a, b) for b in destinations] for a in sources])
        return StreetTable(meters * 0.72, meters, np.zeros(len(sources)), np.zeros(len(meters.T)))

    def path(self, here, there):
        return None


class Feed:
    """`rows` holds each file's rows. The service `daily` runs all through 2027."""

    def __init__(self, zone=ZONE):
        self.rows = defaultdict(list)
        self.add("agency", agency_id="A", agency_name="Valley Buses", agency_timezone=zone)
        self.service("daily", "1111111")

    def add(self, file, **row):
        self.rows[file].append({name: str(value) for name, value in row.items()})
        return self.rows[file][-1]

    def service(self, name, weekdays, start="20270101", end="20271231"):
        days = dict(zip(WEEKDAYS, weekdays, strict=True))
        self.add("calendar", service_id=name, **days, start_date=start, end_date=end)

    def stop(self, name, point, **more):
        lat, lon = point
        self.add("stops", stop_id=name, stop_name=name, stop_lat=lat, stop_lon=lon, **more)

    def trip(self, calls, line="1", service="daily", **more):
        """A call is `(stop, time)`, or `(stop, time, more columns)`. Returns the trip's id."""
        if all(row["route_id"] != line for row in self.rows["routes"]):
            self.add("routes", route_id=line, route_short_name=line, route_type=3)
        trip = f"t{len(self.rows['trips'])}"
        self.add("trips", route_id=line, service_id=service, trip_id=trip, **more)
        for index, (stop, time, *columns) in enumerate(calls):
            times = {"arrival_time": time, "departure_time": time} | dict(*columns)
            self.add("stop_times", trip_id=trip, stop_id=stop, stop_sequence=5 * index, **times)
        return trip

    def shuttle(self, minutes_at, departures, **more):
        """A trip for each of the `departures`, in seconds, through `{stop: minutes on the way}`."""
        for start in departures:
            self.trip([(stop, clock(start + 60 * at)) for stop, at in minutes_at.items()], **more)

    def texts(self):
        files = {}
        for file, rows in self.rows.items():
            if rows:
                text = io.StringIO()
                writer = csv.DictWriter(text, list({name: 0 for row in rows for name in row}))
                writer.writeheader()
                writer.writerows(rows)
                files[f"{file}.txt"] = text.getvalue()
        return files

    def write(self, path):
        return write_zip(path, self.texts())


def write_zip(path, files):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return path


def rows_in(path):
    """Like `Feed.rows`, of a zip file."""
    rows = defaultdict(list)
    with zipfile.ZipFile(path) as archive:
        for name in set(archive.namelist()) - {"shapes.txt"}:
            lines = archive.read(name).decode("utf-8-sig").splitlines()
            rows[name.removesuffix(".txt")] = list(csv.DictReader(lines))
    return rows


def network_of(*paths):
    return build_network(open_feeds(paths), BOUNDS, OpenCountry(), report=lambda _: None)


def random_feed(seed, zone=ZONE, prefix=""):
    """Three stations and some lone stops, with a little of all that GTFS allows."""
    rng, feed, stops = random.Random(seed), Feed(zone), []
    for index in range(6):
        east, north = 3.5 * index + rng.random(), rng.random()
        station = f"{prefix}station{index}" if index % 2 else ""
        for platform in range(rng.choice([1, 2]) if prefix else 2):
            stops.append(f"{prefix}s{index}{'ab'[platform]}")
            point = spot(east + rng.uniform(0, 0.45), north)
            feed.stop(stops[-1], point, parent_station=station)
        if station:
            feed.stop(station, spot(east, north), location_type=1)
    feed.service("work", "1111100", end="20270609")
    feed.service("rest", "0000011")
    for service in ("daily", "work", "rest", "extra"):
        for offset in rng.sample(range(-2, 7), 2):
            day = f"{MONDAY + timedelta(offset):%Y%m%d}"
            kind = 1 if service == "extra" else rng.choice([1, 2])
            feed.add("calendar_dates", service_id=service, date=day, exception_type=kind)
    for line in range(9):
        path = rng.sample(stops, rng.randint(2, 5))
        path += path[:1] * (rng.random() < 0.2)
        for _ in range(rng.randint(4, 9)):
            _random_trip(feed, rng, f"{prefix}L{line}", path)
    for _ in range(25):
        _random_transfer(feed, rng)
    rng.shuffle(feed.rows["stop_times"])
    return feed


def _random_trip(feed, rng, line, path):
    now, calls = rng.choice([0, 8, 9, 9, 10, 23, 24, 25]) * 3600 + rng.randrange(60) * 60, []
    start, slowest = now, rng.choice([3, 6, 30])
    for index, stop in enumerate(path):
        columns = {"shape_dist_traveled": 2 * index}
        for name in ("pickup_type", "drop_off_type"):
            columns[name] = rng.choice(["", "", "", "", 0, 0, 0, 0, 0, 0, 3, 3, 1, 2])
        dwell = rng.choice([0, 0, 60, 300])
        is_blank = 0 < index < len(path) - 1 and rng.random() < 0.2
        columns["departure_time"] = "" if is_blank else clock(now + dwell)
        calls.append((stop, "" if is_blank else clock(now), columns))
        now += dwell + 60 * rng.randint(1, slowest)
    trip = feed.trip(calls, line, rng.choice(["daily", "daily", "work", "rest", "extra"]))
    for hour in range(rng.choice([0, 0, 1, 2])):
        times = {
            "start_time": clock(start + hour * 3600),
            "end_time": clock(start + hour * 3600 + 3600),
        }
        headway = rng.choice([600, 1000, 1800])
        exact = rng.choice(["", 0, 1])
        feed.add("frequencies", trip_id=trip, **times, headway_secs=headway, exact_times=exact)


def _random_transfer(feed, rng):
    trips = {row["trip_id"]: row for row in feed.rows["trips"]}
    parents = {row["stop_id"]: row.get("parent_station") for row in feed.rows["stops"]}
    first = rng.choice(feed.rows["stop_times"])
    nearby = [
        row for row in feed.rows["stop_times"] if row["stop_id"][:-1] == first["stop_id"][:-1]
    ]
    kind = rng.choice([0, 1, 2, 2, 3, 3, 4])
    row = {"transfer_type": kind, "min_transfer_time": rng.choice([0, 400, 1500])}
    for side, call in (("from", first), ("to", rng.choice(nearby))):
        named = "trip" if kind == 4 else rng.choice(["", "", "route", "trip"])
        station = parents[call["stop_id"]] if kind < 4 and rng.random() < 0.4 else ""
        row[f"{side}_stop_id"] = station or call["stop_id"]
        if named:
            row[f"{side}_{named}_id"] = trips[call["trip_id"]][f"{named}_id"]
    feed.add("transfers", **row)

"""A made-up metropolis: a grid of streets 24 km wide, and a feed of five million stop times."""

import io
import random
import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path

from tests.support.maps import Map, point
from tripsmith.text import clock

SIDE = 120
BLOCK_METERS = 200
LINES = 500
STOPS_PER_TRIP = 25
TRIPS_PER_DAY = {"work": 90, "saturday": 60, "sunday": 50}
"""Of each line in each direction."""
STOP_TIMES = LINES * 2 * sum(TRIPS_PER_DAY.values()) * STOPS_PER_TRIP
MONDAY = "2027-06-07"

Corner = tuple[int, int]


def write_map(path: Path) -> Path:
    streets = Map().grid(SIDE, SIDE, BLOCK_METERS)
    streets.node(50, 50, tourism="museum", name="Museum")
    return Path(streets.write(path))


def write_feed(path: Path) -> Path:
    rng = random.Random(0)
    lines = [_line(rng) for _ in range(LINES)]
    corners = sorted({corner for line in lines for corner in line})
    weekdays = {"work": "1,1,1,1,1,0,0", "saturday": "0,0,0,0,0,1,0", "sunday": "0,0,0,0,0,0,1"}
    trips = [
        (line, way, service, turn)
        for line in range(LINES)
        for way in (0, 1)
        for service, count in TRIPS_PER_DAY.items()
        for turn in range(count)
    ]
    files: dict[str, Iterable[str]] = {
        "agency": ["agency_name,agency_timezone", "Metropolis,Europe/Vienna"],
        "calendar": [
            "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date",
            *(f"{name},{days},20270101,20271231" for name, days in weekdays.items()),
        ],
        "stops": ["stop_id,stop_name,stop_lat,stop_lon", *_stops(corners)],
        "routes": ["route_id,route_short_name,route_type", *(f"{n},{n},3" for n in range(LINES))],
        "trips": [
            "trip_id,route_id,service_id",
            *(f"trip-{n},{line},{service}" for n, (line, _, service, _) in enumerate(trips)),
        ],
        "stop_times": _stop_times(rng, lines, trips),
    }
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, rows in files.items():
            with io.TextIOWrapper(archive.open(f"{name}.txt", "w")) as file:
                file.writelines(f"{row}\n" for row in rows)
    return path


def _line(rng: random.Random) -> list[Corner]:
    """A staircase with a stop at every second corner."""
    while True:
        x, y = (2 * rng.randrange(SIDE // 2) for _ in range(2))
        steps, share = [(rng.choice([-2, 2]), 0), (0, rng.choice([-2, 2]))], rng.random()
        corners = [(x, y)]
        for east, north in rng.choices(steps, [share, 1 - share], k=STOPS_PER_TRIP - 1):
            corners.append((corners[-1][0] + east, corners[-1][1] + north))
        if all(0 <= each < SIDE for each in corners[-1]):
            return corners


def _stops(corners: list[Corner]) -> Iterator[str]:
    for x, y in corners:
        for way in (0, 1):
            lat, lon = point(x * BLOCK_METERS + 40 * way - 20, y * BLOCK_METERS)
            yield f"{x}-{y}-{way},Street {x} and Avenue {y},{lat},{lon}"


def _stop_times(
    rng: random.Random, lines: list[list[Corner]], trips: list[tuple[int, int, str, int]]
) -> Iterator[str]:
    """Every trip has running times of its own, which is the hardest case to store."""
    clocks = [clock(seconds) for seconds in range(28 * 3600)]
    names = "trip_id,arrival_time,departure_time,stop_id,stop_sequence"
    yield f"{names},pickup_type,shape_dist_traveled"
    for number, (line, way, service, turn) in enumerate(trips):
        headway = 20 * 3600 // TRIPS_PER_DAY[service]
        now = 5 * 3600 + line * 37 % headway + turn * headway
        for index, (x, y) in enumerate(lines[line][:: -1 if way else 1]):
            at = clocks[now]
            yield f"trip-{number},{at},{at},{x}-{y}-{way},{index},0,{index * 0.4:.1f}"
            now += 60 + rng.getrandbits(4)

"""Lays out a map of some days in Web Mercator: tiles, routes, pins and a scale."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from tripsmith.exports.days import Day
from tripsmith.exports.pins import Name, Pin, Point, free_point, name_pins
from tripsmith.exports.steps import decoded
from tripsmith.exports.tiles import Tiles
from tripsmith.model.stops import DayEnd, Position, Stop

WIDTH = 640
MIN_HEIGHT = 360
MARGIN = 52
CAPTION_HEIGHT = 28
MIN_SEGMENT = 1.5
MAX_NUMBERED_PINS = 60
"""With more, the map shows dots: the numbers would hide the routes."""

TILE_SIZE = 256
MAX_ZOOM = 16
MAX_LATITUDE = 85.05
EQUATOR_METRES = 40_075_017


@dataclass(frozen=True)
class Map:
    width: int
    height: int
    tile_size: float
    tiles: list[tuple[Point, str]]
    routes: dict[int, list[Point]]
    vehicles: list[tuple[int, str, list[Point]]]
    """Each ride by public transport: its day, its line's name and its way."""
    parked_at: list[tuple[str, Point]]
    pins: list[Pin]
    is_numbered: bool
    names: list[Name]
    scale_width: float
    scale_label: str


class _View:
    """The closest window on the world that holds every position."""

    def __init__(self, positions: Sequence[Position], max_height: int) -> None:
        self._first_lon = positions[0][1]
        xs, ys = zip(*map(self._mercator, positions), strict=True)
        self.world_size = min(
            (WIDTH - 2 * MARGIN) / (max(xs) - min(xs) or 1e-12),
            (max_height - 2 * MARGIN) / (max(ys) - min(ys) or 1e-12),
            TILE_SIZE * 2**MAX_ZOOM,
        )
        self.height = max(MIN_HEIGHT, round((max(ys) - min(ys)) * self.world_size) + 2 * MARGIN)
        self.left = (min(xs) + max(xs)) / 2 * self.world_size - WIDTH / 2
        self.top = (min(ys) + max(ys)) / 2 * self.world_size - self.height / 2
        self.zoom = max(0, round(math.log2(self.world_size / TILE_SIZE)))
        self.tile_size: float = self.world_size / 2**self.zoom

    def _mercator(self, position: Position) -> Point:
        lat, lon = position
        # Longitudes count from the first, so that a trip across the antimeridian stays together.
        lon = self._first_lon + (lon - self._first_lon + 180) % 360 - 180
        lat = math.radians(max(-MAX_LATITUDE, min(MAX_LATITUDE, lat)))
        return Point(lon / 360 + 0.5, 0.5 - math.asinh(math.tan(lat)) / math.tau)

    def locate(self, position: Position) -> Point:
        x, y = self._mercator(position)
        return Point(x * self.world_size - self.left, y * self.world_size - self.top)

    def trace(self, line: Sequence[Position]) -> list[Point]:
        """Less the bends that are too small to see, which are most of a long drive's."""
        points: list[Point] = []
        for point in map(self.locate, line[:-1]):
            if not points or math.dist(point, points[-1]) >= MIN_SEGMENT:
                points.append(point)
        return points + [self.locate(last) for last in line[-1:]]

    def tiles(self, server: Tiles) -> Iterator[tuple[Point, str]]:
        size, across = self.tile_size, 2**self.zoom
        for row in range(math.floor(self.top / size), math.ceil((self.top + self.height) / size)):
            for column in range(
                math.floor(self.left / size), math.ceil((self.left + WIDTH) / size)
            ):
                if 0 <= row < across:
                    corner = Point(column * size - self.left, row * size - self.top)
                    yield corner, server.address(self.zoom, column % across, row)

    def scale(self) -> tuple[float, str]:
        """The longest round distance that fits in a fifth of the map, and its length there."""
        middle = (self.top + self.height / 2) / self.world_size
        unit_metres = EQUATOR_METRES / math.cosh((0.5 - middle) * math.tau) / self.world_size
        most = unit_metres * WIDTH / 5
        power = 10 ** math.floor(math.log10(most))
        metres = max(step * power for step in (1, 2, 5) if step * power <= most)
        return metres / unit_metres, f"{metres / 1000:g} km" if metres >= 1000 else f"{metres:g} m"


def lay_out(days: Sequence[Day], server: Tiles, max_height: int) -> Map | None:
    """None if nothing on these days has coordinates."""
    positions = [position for day in days for position in day.line]
    if not positions:
        return None
    view = _View(positions, max_height)
    routes = {day.day: view.trace(day.line) for day in days if day.steps}
    vehicles = [
        (day.day, leg.vehicle, view.trace(decoded(leg.path)))
        for day in days
        for ride in day.rides
        for leg in ride.legs
        if leg.path and leg.vehicle
    ]
    is_numbered = sum(len(day.visits) for day in days) <= MAX_NUMBERED_PINS
    pins: list[Pin] = []
    for spot, day, number in _pinned(days):
        if spot.position:
            place = view.locate(spot.position)
            head = free_point(place, pins) if is_numbered else place
            pins.append(Pin(spot.name, day, number, place, head))
    tiles = list(view.tiles(server)) if server.url else []
    # Names would crowd a map of several days, and each of those has a map of its own.
    names: list[Name] = []
    if is_numbered and len(routes) == 1:
        (route,) = routes.values()
        names += name_pins(pins, route, WIDTH, view.height - CAPTION_HEIGHT)
    return Map(
        WIDTH,
        view.height,
        view.tile_size,
        tiles,
        routes,
        vehicles,
        [
            (at.name, view.locate(at.position))
            for day in days
            for at in day.parked_at
            if at.position
        ],
        pins,
        is_numbered,
        names,
        *view.scale(),
    )


def _pinned(days: Sequence[Day]) -> Iterator[tuple[Stop | DayEnd, int | None, int | None]]:
    ends = [end for day in days if day.steps for end in day.ends]
    for end in dict.fromkeys(ends):
        yield end, None, None
    for day in days:
        for number, visit in enumerate(day.visits, 1):
            yield visit, day.day, number

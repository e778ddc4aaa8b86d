"""Places a map's pins, and their names, so that they do not cover each other."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple
from unicodedata import east_asian_width

PIN_SPACING = 30
NAME_SIZE = 18
"""The font size of a name. Its width can only be estimated: the reader's device picks the font."""
MAX_NAME_LENGTH = 24


class Point(NamedTuple):
    x: float
    y: float


@dataclass(frozen=True)
class Pin:
    name: str
    day: int | None
    """None for a hotel, which days share."""
    number: int | None
    place: Point
    head: Point
    """Where the pin is drawn: beside its place if another pin is in the way."""


class Box(NamedTuple):
    middle: Point
    width: float
    height: float

    def overlaps(self, other: "Box") -> bool:
        return (
            abs(self.middle.x - other.middle.x) < (self.width + other.width) / 2
            and abs(self.middle.y - other.middle.y) < (self.height + other.height) / 2
        )

    def is_inside(self, width: float, height: float) -> bool:
        x, y = self.middle
        return self.width / 2 <= min(x, width - x) and self.height / 2 <= min(y, height - y)


class Name(NamedTuple):
    text: str
    box: Box
    side: int
    """Which way the text runs from its pin: -1 left, 1 right, 0 both."""


def free_point(place: Point, pins: Sequence[Pin]) -> Point:
    """The nearest point to a place, on rings around it, that covers no other pin."""
    for ring in range(9):
        spokes = 6 * ring or 1
        for spoke in range(spokes):
            radius, angle = ring * PIN_SPACING / 3, math.tau * spoke / spokes
            point = Point(place.x + radius * math.cos(angle), place.y + radius * math.sin(angle))
            if all(math.dist(point, pin.head) >= PIN_SPACING - 0.01 for pin in pins):
                return point
    return place


def name_pins(
    pins: Sequence[Pin], route: Sequence[Point], width: float, height: float
) -> Iterator[Name]:
    """A name for each pin that has room for one, where it hides the least of the route."""
    taken = [Box(pin.head, PIN_SPACING, PIN_SPACING) for pin in pins]
    trail = [Box(point, 0, 0) for leg in pairwise(route) for point in _along(*leg)]
    for pin in pins:
        clear = [
            name
            for name in _candidates(pin)
            if name.box.is_inside(width, height) and not any(map(name.box.overlaps, taken))
        ]
        if clear:
            best = min(clear, key=lambda name: sum(map(name.box.overlaps, trail)))
            taken.append(best.box)
            yield best


def _along(start: Point, end: Point) -> Iterator[Point]:
    steps = math.ceil(math.dist(start, end) / NAME_SIZE)
    for step in range(steps):
        yield Point(*(a + (b - a) * step / steps for a, b in zip(start, end, strict=True)))


def _candidates(pin: Pin) -> Iterator[Name]:
    is_short = len(pin.name) <= MAX_NAME_LENGTH
    text = pin.name if is_short else pin.name[: MAX_NAME_LENGTH - 1].rstrip() + "…"
    width = NAME_SIZE * sum(1 if east_asian_width(letter) in "WF" else 0.56 for letter in text)
    beside, down = (PIN_SPACING + width) / 2 + 2, (PIN_SPACING + NAME_SIZE) / 2 + 2
    offsets = [(1, beside, 0.0), (-1, beside, 0.0)]
    offsets += [(side, beside - PIN_SPACING, y) for side in (0, 1, -1) for y in (-down, down)]
    for side, x, y in offsets:
        yield Name(text, Box(Point(pin.head.x + side * x, pin.head.y + y), width, NAME_SIZE), side)

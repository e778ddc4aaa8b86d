"""A region's public transport as arrays, and the folder that keeps them.

A pattern is a line's sequence of stops. A trip follows one pattern, at offsets from its start that
it shares with the trips that take as long. Names are numbers in `text_starts`.
"""

import mmap
from dataclasses import dataclass, fields, replace
from datetime import date
from pathlib import Path
from typing import Any

import msgspec
import numpy as np
from numpy.lib.recfunctions import require_fields
from numpy.typing import NDArray

from tripsmith.travel.estimate import Floats

FORMAT = 2
Records = NDArray[Any]


def _dtype(whole: str, decimal: str = "") -> np.dtype[Any]:
    names = [(name, "<f8") for name in decimal.split()] + [(name, "<i4") for name in whole.split()]
    return np.dtype(names)


STOP = _dtype("id name platform station is_sealed", "lat lon")
"""A stop has a copy for each line or trip that has its own rules for changing there. Nobody gets
on or off at one that `is_sealed`, but they may stay on board."""
LINE = _dtype("name mode agency color")
PATTERN = _dtype("line first_call call_count first_point point_count")
CALL = _dtype("stop may_board may_alight")
OFFSET = _dtype("arrive depart headsign doubt")
"""`doubt` is by how many seconds an estimated time may be out."""
TRIP = _dtype("id pattern service start first_offset headsign headway_seconds")
"""`headway_seconds` is 0 unless the operator promises only a frequency."""
SERVICE = _dtype("feed weekdays first_day last_day")
"""`weekdays` has bit 0 for Monday, and days are ordinals."""
EXCEPTION = _dtype("service day runs")
CHANGE = _dtype("from_stop to_stop seconds walk_seconds walk_meters stays_on_board")
"""In order of `from_stop`. `seconds` must lie between the arrival and the departure."""


class FeedSummary(msgspec.Struct, frozen=True):
    name: str
    timezone: str
    first_date: date
    last_date: date


class FormatError(ValueError):
    """The folder is damaged, or was written by another version."""


@dataclass(frozen=True, eq=False)
class Network:
    feeds: list[FeedSummary]
    stops: Records
    lines: Records
    patterns: Records
    calls: Records
    offsets: Records
    trips: Records
    services: Records
    exceptions: Records
    changes: Records
    shape_points: NDArray[np.float32]
    text_bytes: NDArray[np.uint8]
    text_starts: NDArray[np.int64]

    def text(self, number: int) -> str:
        start, end = self.text_starts[number : number + 2]
        return self.text_bytes[start:end].tobytes().decode()

    def save(self, folder: Path) -> None:
        for name in _ARRAYS:
            np.save(folder / f"{name}.npy", getattr(self, name))
        manifest = msgspec.json.encode({"format": FORMAT, "feeds": self.feeds})
        (folder / "network.json").write_bytes(manifest)


_ARRAYS = [field.name for field in fields(Network) if field.name != "feeds"]


def load_network(folder: Path) -> Network:
    """The arrays are mapped, not read, so a machine's processes share them."""
    try:
        manifest = msgspec.json.decode((folder / "network.json").read_bytes())
        if manifest["format"] in (1, FORMAT):
            feeds = msgspec.convert(manifest["feeds"], list[FeedSummary])
            arrays = [np.load(folder / f"{name}.npy", mmap_mode="r") for name in _ARRAYS]
            network = Network(feeds, *map(np.asarray, arrays))
            return network if manifest["format"] == FORMAT else _from_format_1(network)
    except (OSError, ValueError, LookupError, TypeError, EOFError):
        raise FormatError("are damaged") from None
    raise FormatError("were imported by another version of Tripsmith")


def release(array: Records) -> None:
    """Of one that is mapped: leave its pages to the system until they are read again."""
    if isinstance(pages := getattr(array.base, "base", None), mmap.mmap):
        pages.madvise(mmap.MADV_DONTNEED)


def _from_format_1(old: Network) -> Network:
    stops, offsets = require_fields(old.stops, STOP), require_fields(old.offsets, OFFSET)
    return replace(old, stops=stops, offsets=offsets)


def records(dtype: np.dtype[Any], **columns: Any) -> Records:
    """A column may be one value for all the rows."""
    made = np.zeros(np.broadcast(*columns.values()).size, dtype)
    for name, cells in columns.items():
        made[name] = cells
    return made


def points_of(stops: Records) -> Floats:
    return np.column_stack([stops["lat"], stops["lon"]])


def ranges(firsts: NDArray[Any], counts: NDArray[Any]) -> NDArray[np.intp]:
    """`range(first, first + count)` for each pair, joined."""
    ends = np.cumsum(counts)
    return np.asarray(np.repeat(firsts - ends + counts, counts) + np.arange(counts.sum()), np.intp)

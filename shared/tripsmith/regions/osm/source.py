"""The file that a region is built from: any that pyosmium reads, whole or cut around a town."""

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import osmium
from numpy.typing import NDArray
from osmium.filter import IdFilter, KeyFilter, TagFilter

from tripsmith.model.names import folded
from tripsmith.regions.region import RegionError
from tripsmith.text import quoted, suggestion
from tripsmith.travel.estimate import distance_km

MAX_FILE_BYTES = 2 * 2**30
MAX_CUT_FILE_BYTES = 16 * 2**30
_PBF_START = b"\x0a\x09OSMHeader"
_SETTLEMENTS = ("city", "town", "island", "village", "borough", "suburb", "quarter", "hamlet")
"""The likeliest to be meant first."""
_POSITION = re.compile(r"\s*(-?\d+(?:\.\d+)?)\s*[, ]\s*(-?\d+(?:\.\d+)?)\s*")
_NAME_KEY = re.compile(r"(int_|alt_|short_|official_)?name(:[a-z]{2,3}(-\w+)?)?")
_LOCATION = np.dtype([("id", "u8"), ("lon", "i4"), ("lat", "i4")])
"""A record of libosmium's sparse index, in ten-millionths of a degree."""
_RECORDS_AT_ONCE = 2**20
_ID_BLOCK_BITS, _MOST_BLOCKS = 25, 200
_MOST_CANDIDATES = 8


@dataclass(frozen=True)
class Around:
    where: str
    """A settlement's name, or `lat,lon`."""
    km: float


def check_file(path: Path, around: Around | None) -> None:
    """Refuses at once what is plainly no map. Raises RegionError."""
    try:
        size = path.stat().st_size
        if not path.is_file():
            raise RegionError(f"{path.name} is not a plain file.")
        if not size:
            raise RegionError(f"{path.name} is empty. Download it again.")
        with osmium.io.Reader(_file(path), osmium.osm.NOTHING) as reader:
            reader.header()
    except OSError as error:
        raise RegionError(f"{path.name} cannot be read: {error.strerror}.") from None
    except RuntimeError:
        raise RegionError(
            f"{path.name} is not an OpenStreetMap file: a PBF, or one that is named for its "
            "format, such as .osm, .osm.bz2 or .o5m."
        ) from None
    if size > (most := MAX_CUT_FILE_BYTES if around else MAX_FILE_BYTES):
        advice = "Take a smaller extract." if around else "Cut a town out of it with --around."
        raise RegionError(f"{path.name} is larger than the limit of {most // 2**30} GB. {advice}")


def plain_copy(path: Path, around: Around | None, folder: Path) -> Path:
    """A PBF of the same name in `folder`, which OSRM too can read. Raises RegionError."""
    folder.mkdir()
    copy = folder / path.name
    with explained(path), osmium.SimpleWriter(osmium.io.File(str(copy), "pbf")) as writer:
        if around:
            _cut(path, around, folder / f"{path.name}.index", writer)
        else:
            _apply(path, osmium.osm.OBJECT, writer)
    return copy


@contextmanager
def explained(path: Path) -> Iterator[None]:
    try:
        yield
    except (RuntimeError, UnicodeDecodeError) as error:
        raise RegionError(
            f"{path.name} is cut short or damaged ({error}). Download it again."
        ) from None


def _file(path: Path) -> Any:
    with path.open("rb") as file:
        is_pbf = file.read(4 + len(_PBF_START))[4:] == _PBF_START
    return osmium.io.File(str(path.absolute()), "pbf" if is_pbf else "")


def _apply(path: Path, entities: Any, *handlers: Any) -> None:
    with osmium.io.Reader(_file(path), entities) as reader:
        osmium.apply(reader, *handlers)


def _objects(path: Path, entities: Any, filter_: Any) -> Any:
    return osmium.FileProcessor(_file(path), entities).with_filter(filter_)


def _cut(path: Path, around: Around, index: Path, writer: Any) -> None:
    """Writes all that touches the circle, with whole ways and whole areas.

    A country has too many nodes for Python to look at, so NumPy reads pyosmium's index of them.
    """
    centre = _centre(around.where, _index_nodes(path, index), path.name)
    nodes = set(_nodes_within(index, centre, around.km))
    index.unlink()
    if not nodes:
        raise RegionError(
            f"{path.name} has nothing within {around.km:g} km of {centre[0]:g},{centre[1]:g}. "
            "The latitude comes first."
        )
    ways = {id_ for part in _in_parts(nodes) for id_ in _ways_through(path, part)}
    relations, outlines = _relations_of(path, ways)
    is_kept = IdFilter(ways | outlines)
    nodes.update(node.ref for way in _objects(path, osmium.osm.WAY, is_kept) for node in way.nodes)
    for part in _in_parts(nodes):
        _apply(path, osmium.osm.NODE, IdFilter(part), writer)
    _apply(path, osmium.osm.WAY, is_kept, writer)
    _apply(path, osmium.osm.RELATION, IdFilter(relations), writer)


def _in_parts(ids: set[int]) -> list[list[int]]:
    """In order. pyosmium takes 4 MB for each block of ids, and a town has a node in every one."""
    ordered = np.array(sorted(ids))
    _, firsts = np.unique(ordered >> _ID_BLOCK_BITS, return_index=True)
    return [part.tolist() for part in np.split(ordered, firsts[_MOST_BLOCKS::_MOST_BLOCKS])]


def _ways_through(path: Path, nodes: list[int]) -> list[int]:
    tracker = osmium.IdTracker()
    for id_ in nodes:
        tracker.add_node(id_)
    return [way.id for way in _objects(path, osmium.osm.WAY, tracker.contains_filter())]


def _relations_of(path: Path, ways: set[int]) -> tuple[list[int], set[int]]:
    """And all the ways of those that are areas."""
    tracker, relations, outlines = osmium.IdTracker(), [], set[int]()
    for id_ in ways:
        tracker.add_way(id_)
    for each in _objects(path, osmium.osm.RELATION, tracker.contains_filter()):
        relations.append(each.id)
        if each.tags.get("type") == "multipolygon":
            outlines.update(member.ref for member in each.members if member.type == "w")
    return relations, outlines


@dataclass(frozen=True)
class _Settlement:
    rank: int
    names: list[str]
    spot: tuple[float, float]


def _index_nodes(path: Path, index: Path) -> list[_Settlement]:
    locations: Any = osmium.index.create_map(f"sparse_file_array,{index}")
    nodes: Any = osmium.FileProcessor(_file(path), osmium.osm.NODE).with_locations(locations)
    is_settlement = TagFilter(*(("place", each) for each in _SETTLEMENTS))
    return [
        _Settlement(
            _SETTLEMENTS.index(node.tags["place"]),
            [node.tags["name"], *(tag.v for tag in node.tags if _NAME_KEY.fullmatch(tag.k))],
            (node.lat, node.lon),
        )
        for node in nodes.with_filter(is_settlement).with_filter(KeyFilter("name"))
        if node.location.valid()
    ]


def _centre(where: str, places: list[_Settlement], file_name: str) -> tuple[float, float]:
    if position := _POSITION.fullmatch(where):
        return float(position[1]), float(position[2])
    wanted = folded(where)
    found = [place for place in places if wanted in map(folded, place.names)]
    if not found:
        hint = suggestion(where, [place.names[0] for place in places if place.rank < 4])
        raise RegionError(f"{file_name} has no town named {quoted(where)}.{hint} Or give lat,lon.")
    best = [place for place in found if place.rank == min(each.rank for each in found)]
    if len(best) > 1:
        spots = "; ".join("{:.4f},{:.4f}".format(*each.spot) for each in best[:_MOST_CANDIDATES])
        raise RegionError(f"{len(best)} places are named {quoted(where)}. Give one of: {spots}")
    return best[0].spot


def _nodes_within(index: Path, centre: tuple[float, float], km: float) -> Iterator[int]:
    band = 1e7 * math.degrees(km / 6_371)
    with index.open("rb") as file:
        while len(records := np.fromfile(file, _LOCATION, _RECORDS_AT_ONCE)):
            near: NDArray[np.void] = records[np.abs(records["lat"] - 1e7 * centre[0]) <= band]
            spots = np.stack([near["lat"], near["lon"]], axis=1) / 1e7
            is_inside = (distance_km(np.array(centre), spots) <= km) & (near["id"] > 0)
            yield from near["id"][is_inside].astype(np.int64).tolist()

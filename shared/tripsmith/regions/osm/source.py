"""The file that a region is built from: any that pyosmium reads, whole or cut around a town."""

import math
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import osmium
from numpy.typing import NDArray
from osmium.filter import KeyFilter, TagFilter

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
_LOCATION = np.dtype([("id", "i8"), ("lon", "i4"), ("lat", "i4")])
"""A record of libosmium's sparse index, in ten-millionths of a degree."""
_RECORDS_AT_ONCE = 2**20
_ID_BLOCK_BITS, _MOST_BLOCKS = 25, 150
_MOST_CANDIDATES = 8

Ids = NDArray[np.int64]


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
    (folder / "cut").mkdir(parents=True)
    copy = folder / path.name
    with explained(path):
        if not (around and _is_pbf(path)):  # A cut reads it many times, and only PBF is quick.
            with _writer(copy) as writer, osmium.io.Reader(_file(path)) as reader:
                osmium.apply(reader, writer)
            path = copy
        return _cut(path, around, folder / "cut" / path.name) if around else copy


@contextmanager
def explained(path: Path) -> Iterator[None]:
    try:
        yield
    except (RuntimeError, UnicodeDecodeError) as error:
        raise RegionError(
            f"{path.name} is cut short or damaged ({error}). Download it again."
        ) from None


def _is_pbf(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(4 + len(_PBF_START))[4:] == _PBF_START


def _file(path: Path) -> Any:
    return osmium.io.File(str(path.absolute()), "pbf" if _is_pbf(path) else "")


def _writer(path: Path) -> Any:
    return osmium.SimpleWriter(osmium.io.File(str(path), "pbf"))


def _objects(path: Path, entities: Any, filter_: Any) -> Any:
    return iter(osmium.FileProcessor(_file(path), entities).with_filter(filter_))


def _cut(path: Path, around: Around, target: Path) -> Path:
    """Writes all that touches the circle, with whole ways and whole areas.

    A country has too many nodes for Python to look at, so NumPy reads pyosmium's index of them.
    """
    index = target.with_name(f"{target.name}.index")
    centre = _centre(around.where, _index_nodes(path, index), path.name)
    inside = _indexed(index, lambda records: _are_within(records, centre, around.km))
    if not len(inside):
        raise RegionError(
            f"{path.name} has nothing within {around.km:g} km of {centre[0]:g},{centre[1]:g}. "
            "The latitude comes first."
        )
    kept = _ways_and_relations(path, inside)
    ways = _objects(path, osmium.osm.WAY, kept.id_filter())
    wanted = np.union1d(inside, np.fromiter((n.ref for way in ways for n in way.nodes), np.int64))
    nodes = _indexed(
        index, lambda records: wanted[wanted[:-1].searchsorted(records["id"])] == records["id"]
    )
    objects = _objects(path, osmium.osm.OBJECT, kept.id_filter())
    with _writer(target) as writer:
        for block in _blocks(nodes):  # The filter moves on through the ids as the file is read.
            _hold_only(kept, block)
            for node in islice(objects, len(block)):
                writer.add(node)
        for each in objects:
            writer.add(each)
    index.unlink()
    return target


def _blocks(ids: Ids) -> list[Ids]:
    """pyosmium takes 4 MB for each block of ids that it holds, and a town has a node in all."""
    return np.split(ids, np.flatnonzero(np.diff(ids >> _ID_BLOCK_BITS)) + 1)


def _hold_only(tracker: Any, nodes: Ids) -> None:
    tracker.node_ids().clear()
    for id_ in nodes.tolist():
        tracker.add_node(id_)


def _ways_and_relations(path: Path, nodes: Ids) -> Any:
    """Those that go through the nodes, and all the ways of those that are areas."""
    through, kept, blocks = osmium.IdTracker(), osmium.IdTracker(), _blocks(nodes)
    passes, outlines = math.ceil(len(blocks) / _MOST_BLOCKS), []
    for first in range(passes):
        _hold_only(through, np.concatenate(blocks[first::passes]))
        for way in _objects(path, osmium.osm.WAY, through.contains_filter()):
            kept.add_way(way.id)
    relations = []
    for each in _objects(path, osmium.osm.RELATION, kept.contains_filter()):
        relations.append(each.id)
        if each.tags.get("type") == "multipolygon":
            outlines += [member.ref for member in each.members if member.type == "w"]
    for id_ in relations:
        kept.add_relation(id_)
    for id_ in outlines:
        kept.add_way(id_)
    return kept


class _Settlement(NamedTuple):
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


def _indexed(index: Path, are_wanted: Callable[[NDArray[np.void]], NDArray[np.bool_]]) -> Ids:
    """In the file's order."""
    found = [np.zeros(0, np.int64)]
    with index.open("rb") as file:
        while len(records := np.fromfile(file, _LOCATION, _RECORDS_AT_ONCE)):
            found.append(records["id"][are_wanted(records) & (records["id"] > 0)])
    return np.concatenate(found)


def _are_within(
    records: NDArray[np.void], centre: tuple[float, float], km: float
) -> NDArray[np.bool_]:
    is_near = np.abs(records["lat"] / 1e7 - centre[0]) <= math.degrees(km / 6_371)
    spots = np.stack([records[is_near][axis] for axis in ("lat", "lon")], axis=1) / 1e7
    is_near[is_near] = distance_km(np.array(centre), spots) <= km
    return np.asarray(is_near)

"""The file that a region is built from: any that pyosmium reads, whole or cut around a town."""

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path
from typing import Any

import numpy as np
import osmium
from numpy.typing import NDArray
from osmium.filter import TagFilter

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
_Settlement = tuple[int, str, tuple[float, float]]
"""Its rank, one of its names, and where it is."""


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


def _file(path: Path) -> Any:
    return osmium.io.File(str(path.absolute()), "pbf" if _is_pbf(path) else "")


def _is_pbf(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(4 + len(_PBF_START))[4:] == _PBF_START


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
    parts = (_within(records, centre, around.km) for records in _records(index))
    inside = np.fromiter(chain.from_iterable(parts), np.int64)
    if not len(inside):
        raise RegionError(
            f"{path.name} has nothing within {around.km:g} km of {centre[0]:g},{centre[1]:g}. "
            "The latitude comes first."
        )
    kept = _ways_and_relations(path, inside)
    ways = _objects(path, osmium.osm.WAY, kept.id_filter())
    wanted = np.union1d(inside, np.fromiter((n.ref for way in ways for n in way.nodes), np.int64))
    present = (records["id"] for records in _records(index))
    nodes = np.concatenate([ids[wanted[wanted[:-1].searchsorted(ids)] == ids] for ids in present])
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
    passes = math.ceil(len(blocks) / _MOST_BLOCKS)
    for first in range(passes):
        _hold_only(through, np.concatenate(blocks[first::passes]))
        for way in _objects(path, osmium.osm.WAY, through.contains_filter()):
            kept.add_way(way.id)
    relations, areas = [], []
    for each in _objects(path, osmium.osm.RELATION, kept.contains_filter()):
        relations.append(each.id)
        if each.tags.get("type") == "multipolygon":
            areas += [member.ref for member in each.members if member.type == "w"]
    for id_ in relations:
        kept.add_relation(id_)
    for id_ in areas:
        kept.add_way(id_)
    return kept


def _index_nodes(path: Path, index: Path) -> list[_Settlement]:
    locations: Any = osmium.index.create_map(f"sparse_file_array,{index}")
    nodes: Any = osmium.FileProcessor(_file(path), osmium.osm.NODE).with_locations(locations)
    nodes.with_filter(TagFilter(*(("place", each) for each in _SETTLEMENTS)))
    return [
        (_SETTLEMENTS.index(node.tags["place"]), name, (node.lat, node.lon))
        for node in nodes
        for name in {tag.v for tag in node.tags if _NAME_KEY.fullmatch(tag.k)}
        if node.location.valid()
    ]


def _centre(where: str, places: list[_Settlement], file_name: str) -> tuple[float, float]:
    if position := _POSITION.fullmatch(where):
        return float(position[1]), float(position[2])
    wanted = folded(where)
    found = sorted({(rank, spot) for rank, name, spot in places if folded(name) == wanted})
    if not found:
        hint = suggestion(where, [name for rank, name, _ in places if rank < 4])
        raise RegionError(f"{file_name} has no town named {quoted(where)}.{hint} Or give lat,lon.")
    best = [spot for rank, spot in found if rank == found[0][0]]
    if len(best) > 1:
        spots = "; ".join(f"{lat:.4f},{lon:.4f}" for lat, lon in best[:_MOST_CANDIDATES])
        raise RegionError(f"{len(best)} places are named {quoted(where)}. Give one of: {spots}")
    return best[0]


def _records(index: Path) -> Iterator[NDArray[np.void]]:
    with index.open("rb") as file:
        while len(records := np.fromfile(file, _LOCATION, _RECORDS_AT_ONCE)):
            yield records[records["id"] > 0]


def _within(records: NDArray[np.void], centre: tuple[float, float], km: float) -> Ids:
    near = records[np.abs(records["lat"] / 1e7 - centre[0]) <= math.degrees(km / 6_371)]
    spots = np.stack([near["lat"], near["lon"]], axis=1) / 1e7
    return np.asarray(near["id"][distance_km(np.array(centre), spots) <= km])

"""The reference extracts, as files and as regions, and a larger map made out of one."""

import re
from itertools import product
from pathlib import Path

import numpy as np
import osmium

from benchmarks.reference import folder
from tripsmith.catalogs.folder import read_folder
from tripsmith.model.catalog import Catalog
from tripsmith.regions.adding import add_region

NAMES = ("helsinki", "aachen", "andorra")
_ID = re.compile(r"((?:^|,| [NM])[nwr])(\d+)(?=[ ,@\n])", re.MULTILINE)
_POSITION = re.compile(r" x(\S+) y(\S+)")
_TILE = "\0"
_ROADS = ("primary", "secondary", "tertiary", "residential")
_LINKS = 20


def extract(name: str) -> Path:
    return folder() / "regions" / f"{name}.osm.pbf"


def region_catalog(name: str, catalogs: Path) -> Catalog:
    if not (catalogs / name).exists():
        add_region(name, extract(name), catalogs)
    return read_folder(catalogs / name)


def write_tiled(source: Path, target: Path, rows: int, columns: int) -> None:
    """Copies of a map side by side, each joined to its neighbours by roads.

    A country has too many objects for Python to copy one by one, so each copy is made as OPL text.
    """
    spots = _road_nodes(source)
    ids, points = np.array(list(spots)), np.array(list(spots.values()))
    height, width = np.ptp(points, axis=0)
    tiles = list(product(range(rows), range(columns)))
    links = [
        f"Thighway=secondary Nn{number + 1}{a:010},n{tiles.index(neighbour) + 1}{b:010}"
        for number, (row, column) in enumerate(tiles)
        for axis, neighbour in enumerate([(row + 1, column), (row, column + 1)])
        if neighbour in tiles
        for band in np.array_split(np.argsort(points[:, 1 - axis]), _LINKS)
        for b, *_, a in [ids[band[np.argsort(points[band, axis])]]]
    ]
    nodes, ways, relations = (
        _as_text(source, target.with_name(f"{each.name}.opl"), each)
        for each in (osmium.osm.NODE, osmium.osm.WAY, osmium.osm.RELATION)
    )
    lon_lats = np.array(_POSITION.findall(nodes), np.float64)
    nodes = _POSITION.sub(" x%.7f y%.7f", nodes.replace("%", "%%"))
    with osmium.SimpleWriter(target) as writer:

        def write(text: str, tile: int) -> None:
            numbered = text.replace(_TILE, str(tile + 1)).encode()
            osmium.apply(osmium.io.Reader(osmium.io.FileBuffer(numbered, "opl")), writer)

        for tile, (row, column) in enumerate(tiles):
            moved = lon_lats + np.array([column * width, row * height])
            write(nodes % tuple(moved.ravel().tolist()), tile)
        for tile in range(len(tiles)):
            write(ways, tile)
        write("".join(f"w{_TILE}{n:010} {link}\n" for n, link in enumerate(links)), len(tiles))
        for tile in range(len(tiles)):
            write(relations, tile)


def _as_text(source: Path, scratch: Path, entities: osmium.osm.osm_entity_bits) -> str:
    """With a mark before each id, where its tile's number is to go."""
    with osmium.SimpleWriter(osmium.io.File(str(scratch), "opl,add_metadata=false")) as writer:
        osmium.apply(osmium.io.Reader(source, entities), writer)
    return _ID.sub(lambda id_: f"{id_[1]}{_TILE}{id_[2]:0>10}", scratch.read_text("utf-8"))


def _road_nodes(source: Path) -> dict[int, tuple[float, float]]:
    return {
        node.ref: (node.lat, node.lon)
        for way in osmium.FileProcessor(source).with_locations()
        if isinstance(way, osmium.osm.Way) and way.tags.get("highway") in _ROADS
        for node in way.nodes
        if node.location.valid()
    }

"""The reference extracts, as files and as regions, and a larger map made out of one."""

from itertools import product
from pathlib import Path

import numpy as np
import osmium
from osmium.osm import mutable

from benchmarks.reference import folder
from tripsmith.catalogs.folder import read_folder
from tripsmith.model.catalog import Catalog
from tripsmith.regions.adding import add_region

NAMES = ("helsinki", "aachen", "andorra")
_ID_STEP = 10**11
_ROADS = ("primary", "secondary", "tertiary", "residential")
_LINKS = 20


def extract(name: str) -> Path:
    return folder() / "regions" / f"{name}.osm.pbf"


def region_catalog(name: str, catalogs: Path) -> Catalog:
    if not (catalogs / name).exists():
        add_region(name, extract(name), catalogs)
    return read_folder(catalogs / name)


def write_tiled(source: Path, target: Path, rows: int, columns: int) -> None:
    """Copies of a map side by side, each joined to its neighbours by roads."""
    spots = _road_nodes(source)
    ids, points = np.array(list(spots)), np.array(list(spots.values()))
    height, width = np.ptp(points, axis=0)
    tiles = list(product(range(rows), range(columns)))
    with osmium.SimpleWriter(target) as writer:
        for number, (row, column) in enumerate(tiles):
            for node in osmium.FileProcessor(source, osmium.osm.NODE):
                assert isinstance(node, osmium.osm.Node)
                spot = (node.lon + column * width, node.lat + row * height)
                writer.add_node(node.replace(id=node.id + number * _ID_STEP, location=spot))
        for shift in range(0, len(tiles) * _ID_STEP, _ID_STEP):
            for way in osmium.FileProcessor(source, osmium.osm.WAY):
                assert isinstance(way, osmium.osm.Way)
                nodes = [node.ref + shift for node in way.nodes]
                writer.add_way(way.replace(id=way.id + shift, nodes=nodes))
        links = [
            [int(a) + number * _ID_STEP, int(b) + tiles.index(neighbour) * _ID_STEP]
            for number, (row, column) in enumerate(tiles)
            for axis, neighbour in enumerate([(row + 1, column), (row, column + 1)])
            if neighbour in tiles
            for band in np.array_split(np.argsort(points[:, 1 - axis]), _LINKS)
            for b, *_, a in [ids[band[np.argsort(points[band, axis])]]]
        ]
        for id_, nodes in enumerate(links, len(tiles) * _ID_STEP):
            writer.add_way(mutable.Way(id=id_, nodes=nodes, tags={"highway": "secondary"}))
        for shift in range(0, len(tiles) * _ID_STEP, _ID_STEP):
            for each in osmium.FileProcessor(source, osmium.osm.RELATION):
                assert isinstance(each, osmium.osm.Relation)
                members = [
                    (member.type, member.ref + shift, member.role) for member in each.members
                ]
                writer.add_relation(each.replace(id=each.id + shift, members=members))


def _road_nodes(source: Path) -> dict[int, tuple[float, float]]:
    return {
        node.ref: (node.lat, node.lon)
        for way in osmium.FileProcessor(source).with_locations()
        if isinstance(way, osmium.osm.Way) and way.tags.get("highway") in _ROADS
        for node in way.nodes
        if node.location.valid()
    }

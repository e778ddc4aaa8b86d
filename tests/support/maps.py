"""Tiny made-up OpenStreetMap files. Positions are in meters east and north of `ORIGIN`."""

import math

import osmium
from osmium.osm import mutable

ORIGIN = (48.2, 16.3)
"""In Austria, so that there are a time zone and holidays."""
_METERS_PER_DEGREE = 111_195


def spot(east, north):
    lat = ORIGIN[0] + north / _METERS_PER_DEGREE
    lon = ORIGIN[1] + east / _METERS_PER_DEGREE / math.cos(math.radians(ORIGIN[0]))
    return {"lat": round(lat, 6), "lon": round(lon, 6)}


def point(east, north):
    return tuple(spot(east, north).values())


class Map:
    """Tags are keywords, in which `__` stands for a colon. Ways that share a position meet."""

    def __init__(self, first_id=1):
        self._first_id = first_id
        self._nodes, self._ways, self._relations = {}, [], []

    def node(self, east, north, **tags):
        id_, known = self._nodes.setdefault((east, north), (self._first_id + len(self._nodes), {}))
        known.update(_spelled(tags))
        return id_

    def way(self, positions, **tags):
        id_ = self._first_id + len(self._ways)
        nodes = [self.node(*position) for position in positions]
        self._ways.append(mutable.Way(id=id_, nodes=nodes, tags=_spelled(tags)))
        return id_

    def area(self, west, south, side, **tags):
        east, north = west + side, south + side
        corners = [(west, south), (east, south), (east, north), (west, north)]
        return self.way([*corners, corners[0]], **tags)

    def relation(self, ways, **tags):
        members = [("w", way, "outer") for way in ways]
        id_ = self._first_id + len(self._relations)
        self._relations.append(mutable.Relation(id=id_, members=members, tags=_spelled(tags)))

    def grid(self, columns=10, rows=10, block=100, west=0, south=0, highway="residential"):
        xs = [west + column * block for column in range(columns)]
        ys = [south + row * block for row in range(rows)]
        for y in ys:
            self.way([(x, y) for x in xs], highway=highway)
        for x in xs:
            self.way([(x, y) for y in ys], highway=highway)
        return self

    def write(self, path, is_sorted=True):
        path.unlink(missing_ok=True)
        with osmium.SimpleWriter(path) as writer:
            for position, (id_, tags) in self._nodes.items():
                writer.add_node(mutable.Node(id=id_, location=point(*position)[::-1], tags=tags))
            for way in self._ways if is_sorted else reversed(self._ways):
                writer.add_way(way)
            for relation in self._relations:
                writer.add_relation(relation)
        return path


def _spelled(tags):
    return {key.replace("__", ":"): str(value) for key, value in tags.items()}

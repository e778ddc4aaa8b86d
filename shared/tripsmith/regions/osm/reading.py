"""One reading of the file, for everything but routing."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import osmium
import shapely
from numpy.typing import NDArray
from osmium.filter import IdFilter, KeyFilter
from shapely.geometry.base import BaseGeometry

from tripsmith.model.names import folded
from tripsmith.model.stops import LegEnd
from tripsmith.regions.basemap import AREA_LAYERS, LAYER_OF, layer_of
from tripsmith.regions.car_parks import car_park, is_public_car_park
from tripsmith.regions.osm.kinds import Kind, fits, kind_of
from tripsmith.regions.osm.source import explained
from tripsmith.regions.region import RegionError

METERS_PER_DEGREE = 111_195
_STREET_SAMPLE_STEP = 6
_STREET_WIDTH_METERS = 20
_HEIGHT = re.compile(r"(-?[0-9]{1,4})(?:\.[0-9]+)? ?m?")
_RELATION_TYPES = ("multipolygon", "boundary", "site", "building", "bridge")
_NOT_FOR_VISITORS = ("service", "emergency", "exit", "garage", "staircase", "home", "no")
_NOT_FOR_WHEELS = "highway=steps wheelchair=no sac_scale"
"""As in profile.lua."""
_SIGNS = {"information", "parking", "bus_stop", "station", "tram_stop"}
_MARKS = {
    "playground": ("leisure", "playground"),
    "terminal": ("aeroway", "terminal"),
    "board": ("information", "board"),
    "souvenirs": ("shop", "gift"),
}
"""What tells of a sight beside it, and often has no name."""

LonLat = tuple[float, float]
Shapes = Sequence[BaseGeometry]


@dataclass
class Feature:
    """A thing of some kind. `shape` is in degrees, longitude first."""

    refs: list[str]
    """Such as `n123`, `w45` and `r6`: more than one where the map has it more than once."""
    tags: dict[str, str]
    kind: Kind
    shape: BaseGeometry
    entrances: list[tuple[bool, LonLat]] = field(default_factory=list)
    """Whether each is the main one, and where it is."""
    parts: list["Feature"] = field(default_factory=list)
    """The sights that are seen on a visit to this one."""

    @property
    def height_meters(self) -> int | None:
        found = _HEIGHT.fullmatch(self.tags.get("ele", ""))
        return int(found[1]) if found else None

    @property
    def square_meters(self) -> float:
        """A line counts as a street."""
        shape, latitude = self.shape, math.radians(self.shape.bounds[1])
        area = shape.area or shape.length * _STREET_WIDTH_METERS / METERS_PER_DEGREE
        return float(area) * METERS_PER_DEGREE**2 * math.cos(latitude)


@dataclass
class Extract:
    features: list[Feature] = field(default_factory=list)
    layers: dict[str, list[BaseGeometry]] = field(default_factory=lambda: defaultdict(list))
    """The shapes of the base map."""
    marks: dict[str, list[BaseGeometry]] = field(default_factory=lambda: defaultdict(list))
    signs: set[str] = field(default_factory=set)
    """The folded names of stops, car parks and signboards, which are called after sights."""
    street_points: list[LonLat] = field(default_factory=list)
    car_parks: list[LegEnd] = field(default_factory=list)
    has_steps: bool = False

    @property
    def relief_meters(self) -> int:
        """From low to high among the heights that the features give, bar a few wrong ones."""
        heights = sorted(h for each in self.features if (h := each.height_meters) is not None)
        spare = 1 + len(heights) // 50
        return heights[-1 - spare] - heights[spare] if len(heights) > 2 * spare else 0


def pairs_within(shapes: Shapes, others: Shapes, meters: float) -> NDArray[np.intp]:
    """Indexes into `shapes`, and beneath them those of the `others` that are so near."""
    both = np.array([*shapes, *others], object)
    latitude = np.median(shapely.bounds(both)[:, 1]) if len(both) else 0
    scale = METERS_PER_DEGREE * np.array([np.cos(np.radians(latitude)), 1])
    flat = shapely.transform(both, lambda spots: spots * scale)
    return shapely.STRtree(flat[len(shapes) :]).query(flat[: len(shapes)], "dwithin", meters)


def count_near(shapes: Shapes, others: Shapes, meters: float) -> NDArray[np.intp]:
    return np.bincount(pairs_within(shapes, others, meters)[0], minlength=len(shapes))


def read_extract(path: Path) -> Extract:
    """Of a PBF. Raises RegionError."""
    reader = _Reader(path)
    with explained(path):
        reader.read_nodes_and_ways()
        reader.read_relations()
    if not reader.extract.street_points:
        raise RegionError(f"{path.name} has no streets in it. It may have been cut short.")
    return reader.extract


class _Reader:
    def __init__(self, path: Path) -> None:
        self.extract = Extract()
        self._path = path
        self._locations = osmium.index.create_map("flex_mem")
        self._entrances: dict[int, tuple[bool, LonLat]] = {}

    def _objects(self, entities: Any) -> Any:
        return osmium.FileProcessor(osmium.io.File(str(self._path.absolute()), "pbf"), entities)

    def _in_order(self, objects: Any) -> Any:
        name, last = self._path.name, ("", 0)
        for each in objects:
            if each.id < 0:
                advice = f"Run: osmium renumber {name} -o new.osm.pbf"
                raise RegionError(f"{name} has an editor's negative ids. {advice}")
            if last >= (last := (each.type_str(), each.id)):
                advice = f"Run: osmium sort {name} -o sorted.osm.pbf"
                raise RegionError(f"{name} is not sorted by id, or has an object twice. {advice}")
            yield each

    def read_nodes_and_ways(self) -> None:
        keys = KeyFilter("name", "entrance", "amenity", *LAYER_OF, *dict(_MARKS.values()))
        objects = self._objects(osmium.osm.NODE | osmium.osm.WAY).with_locations(self._locations)
        for each in self._in_order(objects.with_filter(keys)):
            tags, ref = dict(each.tags), f"{each.type_str()}{each.id}"
            nodes = [each] if each.is_node() else each.nodes
            if not (spots := [(at.lon, at.lat) for n in nodes if (at := n.location).valid()]):
                continue
            if tags.get("access") not in ("private", "no", "customers"):
                for mark in (name for name, (k, v) in _MARKS.items() if tags.get(k) == v):
                    self.extract.marks[mark].append(shapely.Point(spots[0]))
            if "name" in tags and not _SIGNS.isdisjoint(tags.values()):
                self.extract.signs.add(folded(tags["name"]))
            if is_public_car_park(tags):
                self.extract.car_parks.append(car_park(ref, tags.get("name"), *spots[0]))
            if each.is_node():
                self._read_node(each.id, tags, spots[0])
            elif len(spots) > 1:
                self._read_way(each, tags, spots)

    def _read_node(self, id_: int, tags: dict[str, str], spot: LonLat) -> None:
        is_public = tags.get("access") not in ("private", "no")
        if tags.get("entrance", "no") not in _NOT_FOR_VISITORS and is_public:
            self._entrances[id_] = (tags["entrance"] == "main", spot)
        if kind := kind_of(tags):
            self.extract.features.append(Feature([f"n{id_}"], tags, kind, shapely.Point(spot)))

    def _read_way(self, way: Any, tags: dict[str, str], spots: list[LonLat]) -> None:
        if "highway" in tags:
            self.extract.has_steps = self.extract.has_steps or fits(tags, _NOT_FOR_WHEELS)
            self.extract.street_points += spots[::-_STREET_SAMPLE_STEP]
        is_ring = len(spots) > 3 and way.is_closed()
        if (layer := layer_of(tags)) and (is_ring or layer not in AREA_LAYERS):
            self.extract.layers[layer].append(_shape(spots, layer in AREA_LAYERS))
        if kind := kind_of(tags):
            doors = self._entrances_among([node.ref for node in way.nodes])
            feature = Feature([f"w{way.id}"], tags, kind, _shape(spots, is_ring), doors)
            self.extract.features.append(feature)

    def read_relations(self) -> None:
        """pyosmium's own areas would lose any with a gap, or that the extract's edge has cut."""
        relations = [
            (each.id, dict(each.tags), _members(each, "w"), _members(each, "n"))
            for each in self._in_order(self._objects(osmium.osm.RELATION))
            if each.tags.get("type") in _RELATION_TYPES
            and (kind_of(dict(each.tags)) or layer_of(each.tags))
        ]
        wanted = IdFilter({way for _, _, ways, _ in relations for way in ways})
        outlines = self._objects(osmium.osm.WAY).with_filter(wanted)
        nodes_of = {way.id: [node.ref for node in way.nodes] for way in outlines}
        for id_, tags, ways, nodes in relations:
            members = [nodes_of[way] for way in ways if way in nodes_of]
            if "boundary" in tags and 2 * len(members) < len(ways):
                continue  # A sea's or a mountain range's, which only touches the map.
            lines = shapely.MultiLineString([s for s in map(self._spots, members) if len(s) > 1])
            shape: BaseGeometry = shapely.build_area(shapely.node(lines))
            if (layer := layer_of(tags)) in AREA_LAYERS and not shape.is_empty:
                self.extract.layers[layer].append(shape)
            nodes = [*nodes, *(node for member in members for node in member)]
            shape = shape or shapely.MultiPoint(self._spots(nodes)).convex_hull
            if (kind := kind_of(tags)) and not shape.is_empty:
                doors = self._entrances_among(nodes)
                self.extract.features.append(Feature([f"r{id_}"], tags, kind, shape, doors))

    def _spots(self, node_ids: list[int]) -> list[LonLat]:
        locations = []
        for id_ in node_ids:
            with suppress(KeyError):  # It is beyond the extract's edge.
                locations.append(self._locations.get(id_))
        return [(at.lon, at.lat) for at in locations]

    def _entrances_among(self, node_ids: list[int]) -> list[tuple[bool, LonLat]]:
        return [self._entrances[id_] for id_ in dict.fromkeys(node_ids) if id_ in self._entrances]


def _members(relation: Any, type_: str) -> list[int]:
    return [member.ref for member in relation.members if member.type == type_]


def _shape(spots: list[LonLat], is_area: bool) -> BaseGeometry:
    return shapely.make_valid(shapely.Polygon(spots)) if is_area else shapely.LineString(spots)

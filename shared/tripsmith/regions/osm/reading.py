"""One reading of the file, for everything but routing."""

import math
import re
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import osmium
import shapely
from osmium.filter import IdFilter, KeyFilter
from shapely.geometry.base import BaseGeometry

from tripsmith.model.names import folded
from tripsmith.model.stops import LegEnd
from tripsmith.regions.basemap import AREA_LAYERS, layer_of
from tripsmith.regions.car_parks import car_park, is_public_car_park
from tripsmith.regions.osm.kinds import Kind, kind_of
from tripsmith.regions.osm.source import explained
from tripsmith.regions.region import RegionError

METERS_PER_DEGREE = 111_195
_STREET_SAMPLE_STEP = 6
_HEIGHT = re.compile(r"(-?[0-9]{1,4})(?:\.[0-9]+)? ?m?")
_RELATION_TYPES = ("multipolygon", "boundary", "site", "building", "bridge")
_NOT_FOR_VISITORS = ("service", "emergency", "exit", "garage", "staircase", "home", "no")

LonLat = tuple[float, float]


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
    def meters(self) -> float:
        """Roughly, along its line or its outline."""
        stretch = math.sqrt(math.cos(math.radians(self.shape.bounds[1])))
        return float(self.shape.length) * METERS_PER_DEGREE * stretch

    @property
    def height_meters(self) -> int | None:
        found = _HEIGHT.fullmatch(self.tags.get("ele", ""))
        return int(found[1]) if found else None

    @property
    def square_meters(self) -> float:
        latitude = math.radians(self.shape.bounds[1])
        return float(self.shape.area) * METERS_PER_DEGREE**2 * math.cos(latitude)


@dataclass
class Extract:
    features: list[Feature] = field(default_factory=list)
    layers: dict[str, list[BaseGeometry]] = field(default_factory=dict)
    """The shapes of the base map."""
    street_points: list[LonLat] = field(default_factory=list)
    signs: Counter[str] = field(default_factory=Counter)
    """The folded names of stops, car parks and signboards, which are called after sights."""
    playgrounds: list[LonLat] = field(default_factory=list)
    terminals: list[LonLat] = field(default_factory=list)
    """Those of airports. Like playgrounds, they often have no name."""
    car_parks: list[LegEnd] = field(default_factory=list)
    has_steps: bool = False

    @property
    def relief_meters(self) -> int:
        """From low to high among the heights that the features give, bar a few wrong ones."""
        heights = sorted(h for each in self.features if (h := each.height_meters) is not None)
        spare = 1 + len(heights) // 50
        return heights[-1 - spare] - heights[spare] if len(heights) > 2 * spare else 0


def read_extract(path: Path) -> Extract:
    """Of a PBF. Raises RegionError."""
    reader = _Reader(path)
    with explained(path):
        reader.read_relations()
        reader.read_nodes_and_ways()
        reader.assemble_relations()
    if not reader.extract.street_points:
        raise RegionError(f"{path.name} has no streets in it. It may have been cut short.")
    return reader.extract


@dataclass
class _Relation:
    id: int
    tags: dict[str, str]
    ways: list[int]
    nodes: list[int]


class _Reader:
    """Relations come last in a file but are read first, to learn which ways they need.

    pyosmium's own areas would lose every relation with a gap in its outline, and any that the
    extract's edge has cut.
    """

    def __init__(self, path: Path) -> None:
        self.extract = Extract()
        self._path = path
        self._locations = osmium.index.create_map("flex_mem")
        self._relations: list[_Relation] = []
        self._entrances: dict[int, tuple[bool, LonLat]] = {}
        self._last = ("n", 0)

    def _objects(self, entities: Any) -> Any:
        return osmium.FileProcessor(osmium.io.File(str(self._path.absolute()), "pbf"), entities)

    def read_relations(self) -> None:
        for relation in self._objects(osmium.osm.RELATION):
            self._check_order("r", relation.id)
            tags = relation.tags
            if tags.get("type") in _RELATION_TYPES and (kind_of(tags) or layer_of(tags)):
                ways = [member.ref for member in relation.members if member.type == "w"]
                nodes = [member.ref for member in relation.members if member.type == "n"]
                self._relations.append(_Relation(relation.id, dict(tags), ways, nodes))
        self._last = ("n", 0)

    def read_nodes_and_ways(self) -> None:
        keys = (
            "name",
            "entrance",
            "highway",
            "railway",
            "waterway",
            "natural",
            "leisure",
            "landuse",
            "aeroway",
            "amenity",
        )
        objects = self._objects(osmium.osm.NODE | osmium.osm.WAY).with_locations(self._locations)
        for each in objects.with_filter(KeyFilter(*keys)):
            self._check_order(each.type_str(), each.id)
            tags = each.tags
            kind = None
            if "name" in tags:
                kind = kind_of(tags)
                if _is_sign(tags):
                    self.extract.signs[folded(tags["name"])] += 1
            if tags.get("leisure") == "playground" and tags.get("access", "yes") == "yes":
                self.extract.playgrounds += _a_point_of(each)
            if tags.get("aeroway") == "terminal":
                self.extract.terminals += _a_point_of(each)
            if is_public_car_park(tags):
                ref, name = f"{each.type_str()}{each.id}", tags.get("name")
                self.extract.car_parks += [car_park(ref, name, *at) for at in _a_point_of(each)]
            if each.is_node():
                self._read_node(each, kind)
            else:
                self._read_way(each, kind)

    def _check_order(self, type_: str, id_: int) -> None:
        name = self._path.name
        if id_ < 0:
            raise RegionError(
                f"{name} has an editor's negative ids. Run: osmium renumber {name} -o new.osm.pbf"
            )
        if (type_, id_) <= self._last and id_:
            raise RegionError(
                f"{name} is not sorted by id, or has an object twice. "
                f"Run: osmium sort {name} -o sorted.osm.pbf"
            )
        self._last = (type_, id_)

    def _read_node(self, node: Any, kind: Kind | None) -> None:
        entrance = node.tags.get("entrance")
        if not (kind or entrance) or not node.location.valid():
            return
        spot = (node.lon, node.lat)
        is_public = node.tags.get("access") not in ("private", "no")
        if entrance and entrance not in _NOT_FOR_VISITORS and is_public:
            self._entrances[node.id] = (entrance == "main", spot)
        if kind:
            feature = Feature([f"n{node.id}"], dict(node.tags), kind, shapely.Point(spot))
            self.extract.features.append(feature)

    def _read_way(self, way: Any, kind: Kind | None) -> None:
        nodes = way.nodes
        if "highway" in way.tags:
            self.extract.has_steps |= _has_steps(way.tags)
            for index in range(len(nodes) - 1, -1, -_STREET_SAMPLE_STEP):
                if (location := nodes[index].location).valid():
                    self.extract.street_points.append((location.lon, location.lat))
        layer = layer_of(way.tags)
        if not (kind or layer):
            return
        spots = [(at.lon, at.lat) for node in nodes if (at := node.location).valid()]
        if len(spots) < 2:
            return
        is_ring = len(spots) > 3 and way.is_closed()
        if layer and (is_ring or layer not in AREA_LAYERS):
            shape = _polygon(spots) if layer in AREA_LAYERS else shapely.linestrings(spots)
            self.extract.layers.setdefault(layer, []).append(shape)
        if kind:
            shape = _polygon(spots) if is_ring else shapely.linestrings(spots)
            entrances = self._entrances_among([node.ref for node in nodes])
            feature = Feature([f"w{way.id}"], dict(way.tags), kind, shape, entrances)
            self.extract.features.append(feature)

    def assemble_relations(self) -> None:
        wanted = IdFilter({way for relation in self._relations for way in relation.ways})
        ways = self._objects(osmium.osm.WAY).with_filter(wanted)
        nodes_of = {way.id: [node.ref for node in way.nodes] for way in ways}
        for relation in self._relations:
            members = [nodes_of[way] for way in relation.ways if way in nodes_of]
            if "boundary" in relation.tags and 2 * len(members) < len(relation.ways):
                continue  # A sea's or a mountain range's, which only touches the map.
            outlines = [spots for nodes in members if len(spots := self._spots(nodes)) > 1]
            lines = shapely.MultiLineString(outlines)
            shape: BaseGeometry = shapely.build_area(shapely.node(lines)) if outlines else lines
            if (layer := layer_of(relation.tags)) in AREA_LAYERS and not shape.is_empty:
                self.extract.layers.setdefault(layer, []).append(shape)
            if shape.is_empty:
                spots = [spot for line in outlines for spot in line] + self._spots(relation.nodes)
                shape = shapely.MultiPoint(spots).convex_hull
            if (kind := kind_of(relation.tags)) and not shape.is_empty:
                every_node = [*relation.nodes, *(node for nodes in members for node in nodes)]
                entrances = self._entrances_among(every_node)
                feature = Feature([f"r{relation.id}"], relation.tags, kind, shape, entrances)
                self.extract.features.append(feature)

    def _spots(self, node_ids: list[int]) -> list[LonLat]:
        spots = []
        for id_ in node_ids:
            try:
                location = self._locations.get(id_)
            except KeyError:  # It is beyond the extract's edge.
                continue
            spots.append((location.lon, location.lat))
        return spots

    def _entrances_among(self, node_ids: list[int]) -> list[tuple[bool, LonLat]]:
        return [self._entrances[id_] for id_ in dict.fromkeys(node_ids) if id_ in self._entrances]


def _a_point_of(thing: Any) -> list[LonLat]:
    nodes = [thing] if thing.is_node() else thing.nodes
    return [(at.lon, at.lat) for node in nodes if (at := node.location).valid()][:1]


def _has_steps(tags: Any) -> bool:
    """Or anything else that profile.lua keeps a wheelchair from."""
    return bool(tags["highway"] == "steps" or tags.get("wheelchair") == "no" or "sac_scale" in tags)


def _polygon(spots: list[LonLat]) -> BaseGeometry:
    return shapely.make_valid(shapely.Polygon(spots))


def _is_sign(tags: Any) -> bool:
    return (
        tags.get("tourism") == "information"
        or tags.get("amenity") == "parking"
        or tags.get("highway") == "bus_stop"
        or tags.get("railway") in ("station", "tram_stop")
    )

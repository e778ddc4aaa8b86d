"""A region's main streets and water as GeoJSON, for drawing a map with no tiles."""

import json
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any, cast

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from tripsmith.regions.region import ATTRIBUTION, Region, RegionError, how_to_rebuild

AREA_LAYERS = ("park", "water")
LAYERS = (*AREA_LAYERS, "coast", "river", "rail", "street", "road", "highway")
"""In drawing order."""
MOST_POINTS = 55_000
"""Of one reply, which is then about a megabyte."""
_MOST_STORED_POINTS = 600_000
_FILE = "map.geojson"
_FINEST_DEGREES = 2e-5
LAYER_OF = {
    "highway": {
        **dict.fromkeys(("motorway", "trunk"), "highway"),
        **dict.fromkeys(("primary", "secondary", "tertiary"), "road"),
        **dict.fromkeys(("residential", "unclassified", "living_street", "pedestrian"), "street"),
    },
    "natural": {"water": "water", "coastline": "coast"},
    "waterway": {"riverbank": "water", "river": "river", "canal": "river"},
    "landuse": {"reservoir": "water", "cemetery": "park"},
    "leisure": {"park": "park"},
    "railway": {"rail": "rail"},
}

Layers = Mapping[str, Sequence[BaseGeometry]]


def layer_of(tags: Mapping[str, str]) -> str | None:
    for key, layers in LAYER_OF.items():
        if (value := tags.get(key)) and (layer := layers.get(value)):
            is_hidden = layer in ("rail", "river") and ("tunnel" in tags or "service" in tags)
            return None if is_hidden else layer
    return None


def write_basemap(region: Region, layers: Layers) -> None:
    joined = dict(layers)
    for name in layers.keys() - AREA_LAYERS:  # A coast keeps its direction: land is on its left.
        lines = shapely.multilinestrings(layers[name])
        joined[name] = [cast(BaseGeometry, shapely.line_merge(lines, directed=name == "coast"))]
    collection = _collection(joined, region, None, _MOST_STORED_POINTS)
    (region.data_folder / _FILE).write_text(json.dumps(collection, separators=(",", ":")))


def read_basemap(region: Region, bbox: Sequence[float] | None = None) -> dict[str, Any]:
    """`bbox` is west, south, east and north. The smaller it is, the more detail there may be."""
    return _collection(_stored(region), region, bbox, MOST_POINTS)


@lru_cache(maxsize=2)
def _stored(region: Region) -> Layers:
    try:
        features = json.loads((region.data_folder / _FILE).read_bytes())["features"]
    except (OSError, ValueError):
        detail = f"The region's map cannot be read. {how_to_rebuild(region.name)}"
        raise RegionError(detail) from None
    return {
        each["properties"]["kind"]: [shapely.from_geojson(json.dumps(each["geometry"]))]
        for each in features
    }


def _collection(
    layers: Layers, region: Region, bbox: Sequence[float] | None, most_points: int
) -> dict[str, Any]:
    south, west, north, east = region.bounds
    bbox = bbox or (west, south, east, north)
    parts = {name: _clipped(layers[name], name, bbox) for name in LAYERS if name in layers}
    tolerance = _FINEST_DEGREES
    while True:
        parts = {name: _simplified(shapes, tolerance) for name, shapes in parts.items()}
        if sum(shapely.get_num_coordinates(each).sum() for each in parts.values()) <= most_points:
            break
        tolerance *= 2
        if tolerance > 8 * _FINEST_DEGREES:
            parts.pop("street", None)
    features = [_feature(name, shapes) for name, shapes in parts.items() if len(shapes)]
    return {
        "type": "FeatureCollection",
        "bbox": list(bbox),
        "attribution": ATTRIBUTION,
        "features": features,
    }


def _clipped(shapes: Sequence[BaseGeometry], layer: str, bbox: Sequence[float]) -> Any:
    parts = shapely.get_parts(shapely.get_parts(shapes))
    box = shapely.box(bbox[0], bbox[1], bbox[2], bbox[3])
    is_cut = ~shapely.contains(box, shapely.envelope(parts))
    cut = shapely.intersection(shapely.make_valid(parts[is_cut]), box)
    parts = np.concatenate([parts[~is_cut], shapely.get_parts(shapely.get_parts(cut))])
    is_right = shapely.get_dimensions(parts) == (2 if layer in AREA_LAYERS else 1)
    return parts[is_right & ~shapely.is_empty(parts)]


def _simplified(shapes: Any, tolerance: float) -> Any:
    """What would be a mere dot at this scale is left out."""
    least = np.where(shapely.get_dimensions(shapes) == 2, 30, 0.5) * tolerance
    return shapely.simplify(shapes[shapely.length(shapes) > least], tolerance)


def _feature(layer: str, shapes: Any) -> dict[str, Any]:
    gathered = shapely.multipolygons if layer in AREA_LAYERS else shapely.multilinestrings
    whole = shapely.transform(shapely.orient_polygons(gathered(shapes)), lambda at: at.round(5))
    geometry = json.loads(shapely.to_geojson(whole))
    return {"type": "Feature", "properties": {"kind": layer}, "geometry": geometry}

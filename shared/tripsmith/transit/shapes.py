"""The line that a ride draws on a map."""

from functools import lru_cache

import numpy as np

from tripsmith.transit.network import Network, points_of
from tripsmith.travel.estimate import Floats

_FURTHEST_STOP_DEGREES = 0.003
"""About 300 m. A shape that passes further from a stop is not this ride's."""


class Shapes:
    def __init__(self, network: Network) -> None:
        self._network = network
        self._fitted = lru_cache(maxsize=256)(self._fit)

    def ride(self, pattern: int, board: int, alight: int) -> Floats:
        """(lat, lon) along the operator's shape, or else straight from stop to stop."""
        stops, shape, along, gaps = self._fitted(pattern)
        if gaps[board : alight + 1].max() > _FURTHEST_STOP_DEGREES:
            return stops[board : alight + 1]
        first, last = along[board], along[alight]
        steps = np.r_[first, np.floor(first) + 1 : last, last]
        line = [np.interp(steps, np.arange(len(shape)), axis) for axis in shape.T]
        return np.vstack([stops[board], np.column_stack(line), stops[alight]])

    def _fit(self, pattern: int) -> tuple[Floats, Floats, Floats, Floats]:
        """The stops, the shape, and for each stop its fractional index on it and its gap to it."""
        network = self._network
        _, first_call, call_count, first_point, point_count = network.patterns[pattern].tolist()
        stops = points_of(network.stops[network.calls["stop"][first_call:][:call_count]])
        shape = network.shape_points[first_point:][:point_count].astype(np.float64)
        if len(shape) < 2:
            return stops, shape, np.zeros(len(stops)), np.full(len(stops), np.inf)
        scale = np.array([1, np.cos(np.radians(stops[0, 0]))])
        return stops, shape, *_project(stops * scale, shape * scale)


def _project(stops: Floats, shape: Floats) -> tuple[Floats, Floats]:
    """Put the stops on the shape in order, with the least sum of gaps.

    The nearest point alone would not do: a loop passes a stop twice.
    """
    steps, offsets = np.diff(shape, axis=0), stops[:, None] - shape[:-1]
    lengths = np.maximum((steps**2).sum(axis=1), 1e-18)
    shares = ((offsets * steps).sum(axis=2) / lengths).clip(0, 1)
    gaps = np.linalg.norm(offsets - shares[..., None] * steps, axis=2)
    totals = gaps.copy()
    for stop in range(1, len(stops)):
        totals[stop] += np.minimum.accumulate(totals[stop - 1])
    segments = [len(steps) - 1]
    for row in totals[::-1]:
        segments.append(int(row[: segments[-1] + 1].argmin()))
    chosen = np.arange(len(stops)), np.array(segments[:0:-1])
    return np.maximum.accumulate(chosen[1] + shares[chosen]), gaps[chosen]

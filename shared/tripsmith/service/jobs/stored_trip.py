"""A resolved trip as Redis holds it: compressed, with any large travel matrix apart.

A matrix is stored once under its digest, however many jobs use it. A trip from a catalog refers to
the catalog's whole matrix, by the row of each node and the few cells in which the trip differs. The
request, if it brought the matrix, refers to the trip's in the same way.

When a job ends, its trip is packed again with the result's places as the dictionary, and its
request with the trip. No sooner, since release 1.0 drops the trip of any job that it ends.
"""

import base64
import hashlib
import json
import math
import re
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from tripsmith.model.catalog import Catalog
from tripsmith.service.jobs.dictionaries import TRIP_WORDS
from tripsmith.service.jobs.job import to_json
from tripsmith.service.jobs.packing import pack, unpack, unpack_result
from tripsmith.travel.known import LONGEST_LEG_SECONDS, UNKNOWN

Cells = NDArray[np.int32]

_LEAST_SHARED_NODES = 32
_MOST_CHANGED_SHARE = 0.05
_LARGEST_REPACKED_BYTES = 8 * 1024
_NO_ROW = -1
_TRIP_ROWS = "trip_rows"
_PLACE_IN_RESULT = re.compile(rb'"id":"[^"]*","name":"[^"]*","lat":[^,]*,"lon":[^,]*,|"tags":[^]]*')
"""Part of the format. A whole result would push most places out of zlib's 32 kB window."""


@dataclass(frozen=True, eq=False)
class SharedMatrix:
    seconds: Cells

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(self.seconds.data).hexdigest()[:32]

    def to_stored(self) -> bytes:
        """Each row less that of the nearest earlier node, then each column: by road little is left.

        The sign goes in the lowest bit, and the bytes lowest first, so the rest are mostly zero.
        """
        round_trips = (self.seconds + self.seconds.T).view("<u4")  # Unknown is then far.
        nearest = [0, *(int(round_trips[n, :n].argmin()) for n in range(1, len(round_trips)))]
        rest = self.seconds.copy()
        for lines in (rest, rest.T):
            lines[1:] -= lines[nearest[1:]]
        cells = np.vstack([nearest, (rest << 1) ^ (rest >> 31)]).astype("<i4")
        return pack(cells.view(np.uint8).reshape(-1, 4).T.tobytes())

    @classmethod
    def from_stored(cls, stored: bytes) -> Self:
        planes = np.frombuffer(unpack(stored), np.uint8).reshape(4, -1)
        cells = np.frombuffer(planes.T.tobytes(), "<i4")
        cells = cells.reshape(-1, math.isqrt(len(cells)))
        nearest, seconds = cells[0], (cells[1:] >> 1) ^ -(cells[1:] & 1)
        for lines in (seconds, seconds.T):
            for node in range(1, len(lines)):
                lines[node] += lines[nearest[node]]
        return cls(seconds)


_catalog_matrices: WeakKeyDictionary[Catalog, SharedMatrix] = WeakKeyDictionary()


def pack_trip(trip: dict[str, Any], catalog: Catalog | None) -> tuple[bytes, SharedMatrix | None]:
    known = _known(trip)
    if len(known) < _LEAST_SHARED_NODES:
        return pack(to_json(trip)), None
    matrix, rows, changed = SharedMatrix(known), list(range(len(known))), np.empty(0, np.intp)
    if catalog and catalog.travel_seconds is not None:
        whole = _matrix_of(catalog, catalog.travel_seconds)
        nodes = [*trip["places"], *trip["ends"]]
        catalog_rows = [catalog.matrix_ids.get(node["id"], _NO_ROW) for node in nodes]
        differing = np.flatnonzero(_select(whole.seconds, catalog_rows) != known)
        if len(differing) <= _MOST_CHANGED_SHARE * known.size:
            matrix, rows, changed = whole, catalog_rows, differing
    reference = {"rows": rows, "cells": changed.tolist(), "seconds": known.flat[changed].tolist()}
    return pack(to_json(trip | {"known_seconds": None, "shared_matrix": reference})), matrix


def repack(stored_trip: bytes, stored_request: bytes, stored_result: bytes) -> tuple[bytes, bytes]:
    """The trip and the request. Empty if large, and so mostly out of the dictionary's reach."""
    if max(len(stored_trip), len(stored_request)) > _LARGEST_REPACKED_BYTES or not stored_result:
        return b"", b""
    trip = unpack(stored_trip)
    request = stored_request and pack(unpack(stored_request), trip)
    return pack(trip, _trip_dictionary(stored_result)), request


def trip_json(stored: bytes, stored_result: bytes | None) -> bytes:
    """Without its shared matrix. It is the dictionary for the request."""
    return unpack(stored, _trip_dictionary(stored_result) if stored_result else b"")


def load_trip(text: bytes, stored_matrix: bytes | None) -> dict[str, Any]:
    trip: dict[str, Any] = json.loads(text)
    if reference := trip.pop("shared_matrix", None):
        if stored_matrix is None:
            raise LookupError("The trip's travel matrix is not in Redis.")
        known = _select(SharedMatrix.from_stored(stored_matrix).seconds, reference["rows"])
        known.flat[reference["cells"]] = reference["seconds"]
        trip["known_seconds"] = base64.b64encode(known.tobytes()).decode()
    return trip


def without_matrix(request: dict[str, Any], trip: dict[str, Any]) -> dict[str, Any]:
    """The request less its matrix's cells, if the trip has just those. Else it is unchanged."""
    matrix = (request.get("travel") or {}).get("matrix") or {}
    if len(matrix.get("ids", ())) < _LEAST_SHARED_NODES:
        return request
    row_of = {node["id"]: row for row, node in enumerate([*trip["places"], *trip["ends"]])}
    rows, sent = [row_of.get(id_, _NO_ROW) for id_ in matrix["ids"]], np.array(matrix["seconds"])
    if sent.dtype.kind != "i" or not np.array_equal(sent, _select(_known(trip), rows)):
        return request
    return _with_seconds(request, {_TRIP_ROWS: rows})


def lacks_matrix(request: dict[str, Any]) -> bool:
    matrix = (request.get("travel") or {}).get("matrix") or {}
    return isinstance(matrix.get("seconds"), dict)


def with_matrix(request: dict[str, Any], trip: dict[str, Any]) -> dict[str, Any]:
    rows = request["travel"]["matrix"]["seconds"][_TRIP_ROWS]
    return _with_seconds(request, _select(_known(trip), rows).tolist())


def _trip_dictionary(stored_result: bytes) -> bytes:
    return TRIP_WORDS + b"".join(_PLACE_IN_RESULT.findall(unpack_result(stored_result)))


def _with_seconds(request: dict[str, Any], seconds: object) -> dict[str, Any]:
    travel = request["travel"]
    return request | {"travel": travel | {"matrix": travel["matrix"] | {"seconds": seconds}}}


def _known(trip: dict[str, Any]) -> Cells:
    cells = np.frombuffer(base64.b64decode(trip.get("known_seconds") or ""), "<i4")
    return cells.reshape(math.isqrt(len(cells)), math.isqrt(len(cells)))


def _matrix_of(catalog: Catalog, seconds: NDArray[np.float64]) -> SharedMatrix:
    if catalog not in _catalog_matrices:
        cells = np.nan_to_num(np.rint(seconds).clip(max=LONGEST_LEG_SECONDS), nan=UNKNOWN)
        np.fill_diagonal(cells, 0)
        _catalog_matrices[catalog] = SharedMatrix(np.ascontiguousarray(cells, "<i4"))
    return _catalog_matrices[catalog]


def _select(seconds: Cells, rows: list[int]) -> Cells:
    selected = seconds.take(rows, axis=0).take(rows, axis=1)
    absent = np.equal(rows, _NO_ROW)
    selected[absent] = selected[:, absent] = UNKNOWN
    return selected

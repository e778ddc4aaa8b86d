"""What a job is made from, as Redis holds it: its spec, a revision's basis, the request as sent.

A large table of travel times is stored apart, once under its digest, however many jobs use it. The
request is packed with the spec as its dictionary, and when the job ends the spec is packed again
with the result's places.
"""

import base64
import json
import re
from functools import cached_property, lru_cache
from typing import Any

import msgspec

from tripsmith.request.matrix import Series, Table
from tripsmith.request.schema import as_request
from tripsmith.request.spec import TripSpec
from tripsmith.revisions.basis import Basis
from tripsmith.service.jobs.dictionaries import TRIP_WORDS
from tripsmith.service.jobs.packing import pack, unpack, unpack_result
from tripsmith.service.jobs.record import Parts
from tripsmith.service.jobs.tables import pack_table, unpack_series, unpack_table
from tripsmith.shapes import decode, encode

_LARGEST_REPACKED_BYTES = 64 * 1024
_PLACE_IN_RESULT = re.compile(rb'"id":"[^"]*","name":"[^"]*","lat":[^,]*,"lon":[^,]*,|"tags":[^]]*')
"""Part of the format. A whole result would push most places out of zlib's 32 kB window."""
_AS_THE_SPECS = "as the spec's"


def pack_inputs(
    spec: TripSpec, basis: Basis | None, sent: Any
) -> tuple[tuple[bytes, bytes, bytes], Table | None]:
    """The spec, the request and the basis, and the table that is to be stored apart."""
    tables = [each.table for each in (spec.travel.matrix, spec.facts.legs) if each]
    large = (table for table in tables if table.is_large)
    apart = max(large, key=lambda table: len(table.cells), default=None)

    def written(table: Table) -> str:
        return "" if table is apart else base64.b64encode(pack_table(table)).decode()

    text = msgspec.json.encode(spec, enc_hook=written)
    request = pack(encode(_without_cells(sent, spec)), text) if sent else b""
    return (pack(text), request, pack(encode(basis)) if basis else b""), apart


def _without_cells(sent: Any, spec: TripSpec) -> Any:
    matrix = spec.travel.matrix
    if not matrix or not matrix.table.is_large:
        return sent
    is_same = encode(cells_of(sent, matrix.key)) == encode(matrix.table.as_lists())
    return with_cells(sent, _AS_THE_SPECS, matrix.key) if is_same else sent


def cells_of(request: Any, key: str = "seconds") -> Any:
    return ((request.get("travel") or {}).get("matrix") or {}).get(key)


def with_cells(request: Any, seconds: object, key: str = "seconds") -> Any:
    travel = request["travel"]
    return request | {"travel": travel | {"matrix": travel["matrix"] | {key: seconds}}}


class Inputs:
    """Each part is read when it is first asked for."""

    def __init__(self, stored: Parts) -> None:
        self.stored = stored
        self.text = spec_text(stored)

    @property
    def are_kept(self) -> bool:
        """A job that finished under format 1 has none, nor has an edit before its turn."""
        return bool(self.text)

    @cached_property
    def spec(self) -> TripSpec:
        return msgspec.json.decode(self.text, type=TripSpec, dec_hook=self._table)

    @cached_property
    def basis(self) -> Basis | None:
        return decode(Basis, unpack(self.stored.notes)) if self.stored.notes else None

    @property
    def request(self) -> Any:
        """As it was sent, or else as the spec has it."""
        if not self.stored.request:
            return as_request(self.spec)
        sent = json.loads(unpack(self.stored.request, self.text))
        is_apart = _AS_THE_SPECS in (cells_of(sent), cells_of(sent, "seconds_by_time"))
        if matrix := self.spec.travel.matrix if is_apart else None:
            return with_cells(sent, matrix.table.as_lists(), matrix.key)
        return sent

    def repacked(self, result: bytes) -> bytes:
        """Empty if it is large, and so mostly out of the dictionary's reach."""
        is_worth_it = result and len(self.text) <= _LARGEST_REPACKED_BYTES
        return pack(self.text, _dictionary(result)) if is_worth_it else b""

    def _table(self, kind: type, text: str) -> Table:
        if not (stored := base64.b64decode(text) or self.stored.matrix):
            raise LookupError("The trip's travel matrix is not in Redis.")
        return unpack_series(stored) if kind is Series else unpack_table(stored)


def request_json(inputs: Inputs) -> bytes:
    """Each reading of a trip has its request, so the latest few small ones are kept."""
    is_small = len(inputs.text) <= _LARGEST_REPACKED_BYTES and not inputs.stored.matrix
    return _request_json(inputs.text, inputs.stored.request) if is_small else encode(inputs.request)


@lru_cache(maxsize=32)
def _request_json(spec: bytes, request: bytes | None) -> bytes:
    return encode(Inputs(Parts(trip=spec, request=request)).request)


def spec_text(stored: Parts) -> bytes:
    """As JSON, less the table that is stored apart. It is the dictionary for the request."""
    dictionary = _dictionary(stored.result) if stored.trip and stored.result else b""
    return unpack(stored.trip or b"", dictionary)


def _dictionary(stored_result: bytes) -> bytes:
    return TRIP_WORDS + b"".join(_PLACE_IN_RESULT.findall(unpack_result(stored_result)))

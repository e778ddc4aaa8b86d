"""A catalog as stored. Every version ever written must stay readable."""

import base64
import json
import zlib

import numpy as np

from tripsmith.errors import Fault, RequestError
from tripsmith.model.catalog import Catalog, RowMatch
from tripsmith.shapes import from_json, to_json

FORMAT_VERSION = 1


def to_record(catalog: Catalog) -> bytes:
    record = {
        "version": FORMAT_VERSION,
        "places": list(catalog.places.values()),
        "hotels": list(catalog.hotels.values()),
        "notes": catalog.notes,
        "matches": to_json(catalog.matches),
        "matched_in": catalog.matched_in,
        "origins": catalog.booking_rows,
    }
    if catalog.travel_seconds is not None:
        # Every request that names the catalog unpacks this, and a list of numbers is far slower.
        packed = zlib.compress(catalog.travel_seconds.astype("<f8").tobytes(), level=1)
        record["matrix_ids"] = catalog.matrix_ids
        record["travel_seconds"] = base64.b64encode(packed).decode()
    return json.dumps(record, separators=(",", ":")).encode()


def from_record(name: str, stored: bytes) -> Catalog:
    record = json.loads(stored)
    if record["version"] > FORMAT_VERSION:
        detail = "This catalog was stored by a newer Tripsmith; send it again."
        raise RequestError([Fault("/catalog", detail, "unreadable")], "catalog_broken")
    ids = record.get("matrix_ids", {})
    seconds = None
    if ids:
        unpacked = zlib.decompress(base64.b64decode(record["travel_seconds"]))
        seconds = np.frombuffer(unpacked, "<f8").reshape(len(ids), len(ids))
    return Catalog(
        name=name,
        places={place["id"]: place for place in record["places"]},
        hotels={hotel["id"]: hotel for hotel in record["hotels"]},
        matrix_ids=ids,
        travel_seconds=seconds,
        notes=tuple(record["notes"]),
        matches=from_json(tuple[RowMatch, ...], record.get("matches", ())),
        origins=record.get("origins", {}),
        matched_in=record.get("matched_in"),
    )

"""Compression of what is stored. Plain JSON, which never starts as zlib does, opens as it is."""

import zlib
from functools import lru_cache

from tripsmith.model.itinerary import Result
from tripsmith.service.jobs.dictionaries import RESULT_WORDS
from tripsmith.shapes import encode

_LARGE_BYTES = 256 * 1024
"""Past this size the quickest level is used: a submit or a heartbeat is waiting."""
_KEPT_RESULTS = 32
_LARGEST_KEPT_BYTES = 128 * 1024


def pack(data: bytes, dictionary: bytes = b"") -> bytes:
    """What `data` repeats of the end of `dictionary` takes almost no room."""
    level = 1 if len(data) > _LARGE_BYTES else 6
    packer = zlib.compressobj(level, strategy=zlib.Z_FILTERED, zdict=dictionary)
    return packer.compress(data) + packer.flush()


def unpack(stored: bytes, dictionary: bytes = b"") -> bytes:
    """Only what was packed with a dictionary uses it, and zlib checks that it is the same."""
    if not stored.startswith(b"\x78"):
        return stored
    unpacker = zlib.decompressobj(zdict=dictionary)
    data = unpacker.decompress(stored)
    if not unpacker.eof:
        raise zlib.error("The stored data is cut short.")
    return data


def pack_result(result: Result | None) -> bytes:
    return pack(encode(result), RESULT_WORDS) if result else b""


def unpack_result(stored: bytes) -> bytes:
    """Polls read a result again and again, so the latest few are kept unpacked."""
    return (_unpack_once if len(stored) <= _LARGEST_KEPT_BYTES else unpack)(stored, RESULT_WORDS)


_unpack_once = lru_cache(_KEPT_RESULTS)(unpack)

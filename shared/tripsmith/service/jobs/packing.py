"""Compression of what is stored. Format 1 holds plain JSON, which never starts as zlib does."""

import zlib
from functools import lru_cache

_LARGE_BYTES = 256 * 1024
"""Past this size the quickest level is used: a submit or a heartbeat is waiting."""
_KEPT_RESULTS = 32
_LARGEST_KEPT_BYTES = 128 * 1024


def pack(data: bytes, dictionary: bytes = b"") -> bytes:
    """What `data` repeats of the end of `dictionary` takes almost no room."""
    packer = zlib.compressobj(1 if len(data) > _LARGE_BYTES else 6, zdict=dictionary)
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


def unpack_polled(stored: bytes) -> bytes:
    """For what is read again and again, of which the latest few are kept unpacked."""
    return _unpack_once(stored) if len(stored) <= _LARGEST_KEPT_BYTES else unpack(stored)


_unpack_once = lru_cache(_KEPT_RESULTS)(unpack)

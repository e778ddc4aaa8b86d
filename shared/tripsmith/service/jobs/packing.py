"""Compression of what is stored. Format 1 holds plain JSON, which never starts as zlib does."""

import zlib

_LARGE_BYTES = 256 * 1024
"""Past this size the quickest level is used: a submit or a heartbeat is waiting."""


def pack(data: bytes) -> bytes:
    return zlib.compress(data, 1 if len(data) > _LARGE_BYTES else 6)


def unpack(stored: bytes) -> bytes:
    return zlib.decompress(stored) if stored.startswith(b"\x78") else stored

"""Sixteen numbers at a time, as the processor's vector instructions take them.

In a kernel, lanes are 32-bit integers, 32-bit floats or truth values, and the usual operators work
on them, also against a plain number. In Python they are NumPy arrays. Loops that are left to the
compiler to vectorise spend most of their time on set-up when there are only a hundred places.
"""

from typing import Annotated, Any

import numpy as np
from numpy.typing import NDArray

LANES = 16
Lanes = NDArray[Any]
FloatLanes = Annotated[Lanes, float]
Truths = Annotated[Lanes, bool]
"""In a kernel's annotations, plain `Lanes` are integers."""


def lower(one: Lanes, other: Any) -> Lanes:
    return np.asarray(np.minimum(one, other))


def higher(one: Lanes, other: Any) -> Lanes:
    return np.asarray(np.maximum(one, other))


def where(truths: Lanes, one: Any, other: Any) -> Lanes:
    return np.asarray(np.where(truths, one, other))


def spread(scalar: float) -> Lanes:
    return np.full(1, scalar, np.float32 if isinstance(scalar, float) else np.int32)


def load(array: NDArray[Any], first: int) -> Lanes:
    """From an array of 32-bit numbers."""
    return array[first : first + LANES].copy()


def store(array: NDArray[Any], first: int, lanes: Lanes) -> None:
    array[first : first + LANES] = lanes


def as_floats(lanes: Lanes) -> Lanes:
    return lanes.astype(np.float32)


def bits(truths: Lanes) -> int:
    """Bit k is set if lane k is true."""
    return int.from_bytes(np.packbits(truths, bitorder="little").tobytes(), "little")


def highest(lanes: Lanes) -> float:
    return float(lanes.max())


def lowest_bit(number: int) -> int:
    return (int(number) & -int(number)).bit_length() - 1

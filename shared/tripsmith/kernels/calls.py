"""How Python calls a kernel's machine code: as a C function, without the interpreter's lock.

Numbers go by value, and all else by address. A tuple of results is written to one more address.
"""

import ctypes
from collections.abc import Callable
from typing import Any, get_args, get_origin

import numpy as np
from numpy.typing import NDArray

from tripsmith.kernels.marks import Kernel
from tripsmith.kernels.structs import View, element_of

ENTRY = "{}.entry"
"""The symbol of the C function, from the kernel's own."""

_NUMBERS: dict[Any, Any] = {int: ctypes.c_int64, float: ctypes.c_double, bool: ctypes.c_bool}


def caller(kernel: Kernel, address: int) -> Callable[..., Any]:
    *taken, given = kernel.function.__annotations__.values()
    arguments = list(map(_argument, taken))
    if not get_args(given):
        return ctypes.CFUNCTYPE(_NUMBERS.get(given), *arguments)(address)
    results: Any = np.dtype([("", each) for each in get_args(given)], align=True)
    kind = np.ctypeslib.as_ctypes_type(results)
    function = ctypes.CFUNCTYPE(None, *arguments, ctypes.POINTER(kind))(address)

    def call(*values: Any) -> tuple[Any, ...]:
        function(*values, found := kind())
        return tuple([getattr(found, name) for name in results.names])

    return call


def _argument(hint: Any) -> Any:
    if hasattr(hint, "_fields") or get_origin(hint):
        return _Arrays(hint)
    return _NUMBERS.get(hint) or ctypes.POINTER(View)


class _Arrays:
    """A flat array, or a named tuple of them, for what has no useful bound on its size."""

    def __init__(self, hint: Any) -> None:
        self._is_tuple = hasattr(hint, "_fields")
        hints = hint.__annotations__.values() if self._is_tuple else [hint]
        self._dtypes = [np.dtype(element_of(each)) for each in hints]
        self._last: tuple[Any, bytes] = None, b""

    def from_param(self, value: Any) -> bytes:
        if not self._is_tuple:
            return np.array(_described(value, *self._dtypes), np.int64).tobytes()
        last = self._last
        if last[0] is not value:
            rows = list(map(_described, value, self._dtypes))
            last = self._last = value, np.array(rows, np.int64).tobytes()
        return last[1]


def _described(array: NDArray[Any], dtype: np.dtype[Any]) -> tuple[int, ...]:
    """In the words of Numba's array structure."""
    if array.dtype != dtype or not array.flags.c_contiguous:
        raise TypeError(f"A kernel needs a contiguous array of {dtype}.")
    return 0, 0, array.size, dtype.itemsize, array.ctypes.data, array.size, dtype.itemsize

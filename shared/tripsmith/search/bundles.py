"""Named bundles of numbers and arrays, the only things that kernels pass around.

A bundle is declared as an annotated class and lives as one NumPy record. Numba passes a record as
a single pointer and knows its shapes when compiling, which keeps both calls and compilation cheap.
Arrays are sized for the largest request; pages that a small trip never touches cost nothing.
"""

from collections.abc import Sequence
from functools import cache
from typing import Annotated, Any, TypeVar, cast, get_args, get_origin, get_type_hints

import numpy as np

B = TypeVar("B", bound="Bundle")


class Bundle:
    """Fields are scalars, bundles, `Annotated[NDArray[type], *shape]` or
    `Annotated[Sequence[bundle], length]`."""


def new(kind: type[B]) -> B:
    """A bundle with every field zero."""
    return cast(B, np.zeros(1, dtype_of(kind)).view(np.recarray)[0])


@cache
def dtype_of(hint: Any) -> np.dtype[Any]:
    if get_origin(hint) is Annotated:
        container, *shape = get_args(hint)
        return np.dtype((dtype_of(element_of(container)), tuple(shape)))
    if issubclass(hint, Bundle):
        fields = get_type_hints(hint, include_extras=True)
        clashes = fields.keys() & set(dir(np.record))
        if clashes:
            raise TypeError(f"NumPy's own attributes would hide {clashes} with the JIT off")
        layout = [(name, dtype_of(field)) for name, field in fields.items()]
        return np.dtype(layout, align=True)
    return np.dtype(hint)


def element_of(container: Any) -> Any:
    """`T` of a `Sequence[T]` or an `NDArray[T]`."""
    element = get_args(container)[-1]
    return element if get_origin(container) is Sequence else (get_args(element) or [element])[0]

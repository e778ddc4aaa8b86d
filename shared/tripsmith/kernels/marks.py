"""Marks functions for `compiler`, without loading Numba."""

from collections.abc import Callable
from functools import update_wrapper
from operator import attrgetter
from typing import Any, TypeVar, cast

F = TypeVar("F", bound=Callable[..., Any])


class Kernel:
    """Calls `run`, which is the function itself until it is compiled."""

    def __init__(self, function: Callable[..., Any], is_inline: bool) -> None:
        update_wrapper(self, function)
        self.function = self.run = function
        self.is_inline = is_inline
        self.numba_type: Any = None
        self.dispatcher: Any = None
        """It owns the machine code, and Numba refers to it only weakly."""

    __call__ = property(attrgetter("run"))
    """A method would add a Python frame to every call."""


KERNELS: list[Kernel] = []
"""In the order of their definition, so each comes after those that it calls."""


def kernel(function: F) -> F:
    """It is compiled for its annotated types alone. It cannot allocate arrays or raise."""
    KERNELS.append(Kernel(function, is_inline=False))
    return cast(F, KERNELS[-1])


def inline(function: F) -> F:
    """A small kernel that is merged into its callers. Python always runs it as it stands."""
    return cast(F, Kernel(function, is_inline=True))


def is_compiled(marked: Any) -> bool:
    return marked.run is not marked.function

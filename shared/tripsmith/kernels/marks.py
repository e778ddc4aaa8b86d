"""Marks functions for the compiler, without loading it."""

from collections.abc import Callable
from functools import update_wrapper
from operator import attrgetter
from typing import Any, TypeVar, cast

F = TypeVar("F", bound=Callable[..., Any])


class Kernel:
    """Calls `run`, which is the function itself until its machine code is loaded."""

    def __init__(self, function: Callable[..., Any], is_inline: bool) -> None:
        update_wrapper(self, function)
        self.function = self.run = function
        self.is_inline = is_inline
        self.symbol = f"{function.__module__}.{function.__name__}"
        KERNELS[self.symbol] = self

    __call__ = property(attrgetter("run"))
    """A method would add a Python frame to every call."""


KERNELS: dict[str, Kernel] = {}


def kernel(function: F) -> F:
    """It takes and returns its annotated types alone. It cannot allocate arrays or raise."""
    return cast(F, Kernel(function, is_inline=False))


def inline(function: F) -> F:
    """A small kernel that is merged into its callers. Python always runs it as it stands."""
    return cast(F, Kernel(function, is_inline=True))


def is_compiled(marked: Any) -> bool:
    return marked.run is not marked.function


def kernels_of(module: str) -> list[Kernel]:
    """Those that Python can call."""
    return [each for each in KERNELS.values() if each.__module__ == module and not each.is_inline]

"""How a struct refers to another that many share, or to a Python function."""

import ctypes
from collections.abc import Callable
from typing import Generic, cast

from tripsmith.kernels.structs import S, Struct

_Function = ctypes.CFUNCTYPE(None, *[ctypes.c_int64] * 4)


class Link(Struct):
    address: int


class Follower(Generic[S]):
    """Call it with a link to get the `kind` at its end. Define it in the module of that kind."""

    def __init__(self, kind: type[S]) -> None:
        self.kind = kind

    def __call__(self, link: Link) -> S:
        return cast(S, vars(link)["target"])


def tie(link: Link, target: Struct | Callable[[int, int, int, int], None]) -> None:
    """The link keeps its target alive."""
    if callable(target):
        vars(link)["wrapper"] = wrapper = _Function(target)
        link.address = ctypes.cast(wrapper, ctypes.c_void_p).value or 0
    else:
        link.address = ctypes.addressof(cast(ctypes.Structure, target))
    vars(link)["target"] = target


def call(link: Link, first: int, second: int, third: int, fourth: int) -> None:
    """The function must not raise: machine code could not pass that on."""
    vars(link)["target"](int(first), int(second), int(third), int(fourth))

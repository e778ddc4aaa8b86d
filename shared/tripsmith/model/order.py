"""Places that come `after` others."""

from collections.abc import Iterable, Sequence


def with_predecessors(after: Sequence[Sequence[int]], places: Iterable[int]) -> set[int]:
    """These places, and all that they come after, directly or not."""
    found: set[int] = set()
    waiting = list(places)
    while waiting:
        if (place := waiting.pop()) not in found:
            found.add(place)
            waiting += after[place]
    return found

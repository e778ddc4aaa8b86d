"""Who is travelling, and what a place's tags say of whether they can get in."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from tripsmith.model.tags import MIN_AGE, OUTSIDE_ONLY, RESTRICTED, WHEELCHAIR_TAGS, tag_key

Access = Literal["yes", "limited", "no", "unknown"]

_OLDEST_CHILD = 12
_FROM_AGE = {"nightlife": 18, "baths": _OLDEST_CHILD + 1, "wine": _OLDEST_CHILD + 1}
"""What is not proposed for anyone younger, though they may be let in."""
_MIN_AGE = re.compile(rf"{tag_key(MIN_AGE)} (\d\d?)")


@dataclass(frozen=True)
class Travelers:
    youngest_age: int | None = None
    wheelchair: bool = False

    @property
    def has_a_child(self) -> bool:
        return self.youngest_age is not None and self.youngest_age <= _OLDEST_CHILD

    def access(self, tags: Iterable[str]) -> Access | None:
        """By wheelchair. None without one."""
        if not self.wheelchair:
            return None
        keys = set(map(tag_key, tags))
        known: tuple[Access, ...] = ("no", "limited", "yes")
        return next((each for each in known if tag_key(WHEELCHAIR_TAGS[each]) in keys), "unknown")

    def barrier(self, tags: Iterable[str]) -> str | None:
        """What is known to keep them out, as a sentence's end."""
        keys = set(map(tag_key, tags))
        if tag_key(OUTSIDE_ONLY) in keys:
            return None
        if self.youngest_age is not None and self.youngest_age < (least := _least_age(keys)):
            return f"nobody under {least} is let in."
        return "a wheelchair cannot get in." if self.access(keys) == "no" else None

    def are_welcome(self, tags: Iterable[str]) -> bool:
        """Whether it is safe to propose. Of an age that was not given, any may be a child's."""
        keys = set(map(tag_key, tags))
        age = self.youngest_age
        is_too_young = _least_age(keys) > (_OLDEST_CHILD if age is None else age)
        is_for_adults = any(age is not None and age < _FROM_AGE.get(key, 0) for key in keys)
        is_rough = "hike" in keys and self.access(keys) == "unknown"
        is_unfit = is_too_young or is_for_adults or is_rough
        return not (RESTRICTED in keys or is_unfit or self.barrier(keys))


def _least_age(keys: Iterable[str]) -> int:
    return max((int(found[1]) for found in map(_MIN_AGE.fullmatch, keys) if found), default=0)

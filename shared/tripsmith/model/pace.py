"""What each `pace` allows in a day, and the defaults that come with any of them."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Pace:
    """Its fields are named as those of a request that override them."""

    max_busy_minutes: float
    max_walk_km: float
    booking_margin_minutes: float


PACES = {
    "relaxed": Pace(6 * 60, 5, 20),
    "moderate": Pace(8.5 * 60, 10, 15),
    "packed": Pace(11 * 60, 16, 10),
}
TAXI_WALK_MINUTES = 20
"""The longest leg that is walked rather than hail one."""
HAILING_MINUTES = 8


@dataclass(frozen=True)
class Defaults:
    """What a request means by leaving a field out."""

    start_time: int
    end_time: int
    late_return: str
    inside: bool
    walk_under_minutes: float


_WITHOUT_PACE = Defaults(8 * 3600, 20 * 3600, "penalize", inside=False, walk_under_minutes=0)
_WITH_PACE = Defaults(9 * 3600, 21 * 3600, "forbid", inside=True, walk_under_minutes=10)


def defaults(pace: str | None) -> Defaults:
    return _WITH_PACE if pace else _WITHOUT_PACE

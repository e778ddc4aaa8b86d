"""What each `pace` allows in a day, and the defaults that come with any of them."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Pace:
    max_busy_seconds: int
    max_walk_meters: int
    booking_margin_seconds: int


PACES = {
    "relaxed": Pace(360 * 60, 5_000, 20 * 60),
    "moderate": Pace(510 * 60, 10_000, 15 * 60),
    "packed": Pace(660 * 60, 16_000, 10 * 60),
}
OVERRUN, CUSHION_SECONDS = 0.1, 5 * 60
"""With all before it this share longer, a booking should still be reached so early."""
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

"""One day's hours, ends, breaks and limits.

Times are whole seconds since the midnight that begins the day's date, so they may pass 24 hours.
"""

from dataclasses import KW_ONLY, dataclass

from tripsmith.model.tags import has_tag, is_meal

DAY_SECONDS = 86_400
SMALL_HOURS = 4 * 3600
"""Until then, a time may belong to the evening before."""
_LUNCHTIME, EVENING = 11 * 3600 + 1800, 17 * 3600
NEVER = 100_000_000
"""The time of a leg that cannot be travelled. A sum of twenty still fits in 32 bits."""
Routes = list[list[int]]
"""The places of every requested day, in visiting order."""


@dataclass(frozen=True)
class Break:
    name: str
    seconds: int
    earliest_start: int
    latest_start: int
    _: KW_ONLY
    inside: bool = False
    """Whether it may interrupt a long visit or ride."""
    is_asked: bool = True
    """Otherwise it is the usual lunch, or a dinner with no length that a restaurant may be."""
    is_at_hotel: bool = False

    @property
    def is_dinner(self) -> bool:
        return self.is_meal and self.earliest_start >= EVENING

    @property
    def is_meal(self) -> bool:
        return is_meal(self.name, self.seconds)

    @property
    def is_lunch(self) -> bool:
        return self.is_meal and self.latest_end > _LUNCHTIME and self.earliest_start < EVENING

    @property
    def latest_end(self) -> int:
        return self.latest_start + self.seconds


@dataclass(frozen=True)
class Day:
    """`breaks` holds those whose latest start is not before `start`, in order of latest start.

    They are taken in that order, each where the traveller is and before the next ride. One is due
    if the day would otherwise end after its latest start.

    A limit is soft if it comes from the pace, and hard if the client set it.
    """

    origin: int
    destination: int
    start: int
    end: int
    may_return_late: bool
    max_places: int
    breaks: tuple[Break, ...] = ()
    _: KW_ONLY
    max_busy_seconds: int = NEVER
    max_walk_meters: int = NEVER
    booking_margin_seconds: int = 0
    busy_is_soft: bool = False
    walk_is_soft: bool = False
    margin_is_soft: bool = False
    open_end: bool = False
    """The day ends at its last stop. `destination` is the hotel or the origin, and not gone to."""
    ends_at_hotel: bool = False
    end_is_default: bool = False
    end_is_due: bool = False
    """Its `end` was set for a station or the like, and so counts as a booking."""
    chooses_origin: bool = False
    """It starts at one of the candidate hotels. `origin` holds the first of them."""
    chooses_destination: bool = False
    pace: str | None = None
    avoid: tuple[str, ...] = ()
    """By `tags.tag_key`."""
    order: tuple[int, ...] = ()
    keeps_first: bool = False
    keeps_last: bool = False
    """In the plan that is revised, its `order` begins the day, or ends it."""
    is_locked: bool = False
    """It takes no place but those of its `order`, and those that `may_join` them."""
    may_join: tuple[int, ...] = ()
    fixed: tuple[int, ...] = ()
    """Its booked rides and its calls for the bags, in order."""
    fetches_bags: bool = False
    """That is the first of them."""
    direct: tuple[int, ...] = ()
    """The gaps in which nothing is visited. Gap k comes before `fixed[k]`, or the day's end."""
    visits_from: int = 0
    visits_until: int = NEVER
    """A ride or a booking may make a day longer than the hours in which it has time for sights."""
    is_arrival: bool = False
    """It begins on arriving, or with the bags, and so does not put off its start."""
    is_resumed: bool = False
    """The rest of a day that has begun: `start` is now, and the limits are what is left of them."""
    done_visit_seconds: int = 0
    """Of the visits before it was resumed."""
    is_over: bool = False
    """Its time for visits has passed."""

    @property
    def visit_hours(self) -> tuple[int, int]:
        return max(self.start, self.visits_from), min(self.end, self.visits_until)

    def avoids(self, tags: tuple[str, ...]) -> list[str]:
        return [key for key in self.avoid if has_tag(tags, key)]

    @property
    def may_run_on(self) -> bool:
        """Past its `end`, for a meal by the hotel."""
        return self.ends_at_hotel and self.end_is_default

    def holds(self, pause: Break) -> bool:
        return max(self.start, pause.earliest_start) + pause.seconds <= self.end

    def owes(self, pause: Break) -> bool:
        """Whether a plan with a pace has this break, or else says why not."""
        return pause.is_asked and pause.seconds > 0 and (self.holds(pause) or self.may_run_on)

    def on_clock(self, seconds: int) -> int:
        """Read a time of day as after midnight if only that puts it within this day."""
        is_next_morning = seconds < self.start and seconds + DAY_SECONDS <= self.end
        return seconds + DAY_SECONDS if is_next_morning else seconds

"""A planned trip, as clients get it.

A field that is added here, to a day or to a stop needs a default: stored results lack it.
"""

from collections.abc import Mapping
from typing import Annotated, Any, Literal

from msgspec import UNSET, UnsetType, field
from msgspec.structs import force_setattr

from tripsmith.model.planned_day import PlannedDay
from tripsmith.model.solver import StoppedBy
from tripsmith.model.stops import Amount, Described, Mode, Point
from tripsmith.shapes import Clock, Shape, Written
from tripsmith.text import for_travellers

PaceName = Literal["relaxed", "moderate", "packed"]


class Utilities(Written, frozen=True):
    rating: float
    cost: float
    duration: float
    places: float
    place_penalty: float
    time_penalty: float


class Summary(Written, frozen=True, kw_only=True):
    requested: Annotated[int, "How many places the trip has, and how many are visited"]
    visited: int
    most_that_fit: Annotated[
        int | None, "The most places in any valid plan that the search saw: about what `most` gives"
    ] = None
    worth_share: Annotated[float | UnsetType, "How much of all the places' worth is visited"] = (
        UNSET
    )
    days_used: Annotated[int, "Days with a visit"]
    cost: Annotated[Amount, "Of the places visited, where it is known"]
    average_rating: float | None
    duration_seconds: Annotated[int, "Totals of all days"]
    travel_seconds: int
    wait_seconds: int
    busy_seconds: int = 0
    walk_meters: int = 0
    late_seconds: Annotated[int, "Time past the days' `end_time`"]


class Remedy(Shape, frozen=True):
    day: Annotated[int, "The day on which the place would then fit"]
    drop: Annotated[tuple[str, ...], "It fits in place of these stops"] = ()
    add_minutes: Annotated[int | None, "It fits if the day is so much longer"] = None
    end_time: Annotated[Clock | None, "Its new value, only if the day must end later"] = None
    max_busy_minutes: Annotated[Amount | None, "Its new value, only if it is in the way"] = None


class Skipped(Described, frozen=True, kw_only=True):
    reason: Annotated[str, "Why this plan leaves it out"]
    message: str
    cause: Annotated[str, "The same for a traveller, without ids or the names of fields"] = ""
    remedies: Annotated[tuple[Remedy, ...], "With `pace`: ways to fit it in"] = ()


class HotelAlternative(Point, frozen=True, kw_only=True):
    extra_travel_seconds: Annotated[int, "For the same stops in the same order"]
    keeps_plan: Annotated[bool, "Whether those still keep every rule and limit"]


class Warning(Written, frozen=True):
    code: str
    message: str
    ids: Annotated[tuple[str, ...], "The places or hotels that it is about"] = ()
    text: Annotated[str, "The message for a traveller"] = ""

    def __post_init__(self) -> None:
        force_setattr(self, "text", for_travellers(self.message))


class Violation(Written, frozen=True):
    day: Annotated[int | None, "Null for a rule about the whole trip"]
    id: Annotated[str | None, "The place or hotel, if the rule is about one"]
    code: Annotated[str, "The rule that is broken"]
    message: str


class Search(Written, frozen=True):
    algorithm: str
    approach: str
    seed: int
    iterations: int
    stopped_by: Annotated[StoppedBy | None, "Null while the search goes on"]
    seconds: Annotated[float, "Set-up included"]


class Moved(Written, frozen=True):
    id: str
    from_day: int
    to_day: int


class Shifted(Written, frozen=True):
    id: str
    before: Clock
    after: Clock


class Changed(Written, frozen=True, kw_only=True):
    field: Annotated[str, "Its name in a request, such as `at` or `travel.mode`"]
    before: Annotated[Any, "As a request gives it, or null if it was not set"]
    after: Any


class PlaceChange(Changed, frozen=True, kw_only=True):
    id: str


class SettingChange(Changed, frozen=True, kw_only=True):
    day: Annotated[int | None, "Null for the whole trip"]


class HotelChange(Written, frozen=True):
    day: int
    end: Literal["from", "to"]
    before: Annotated[str, "Its name"]
    after: str


class Changes(Written, frozen=True):
    added: Annotated[tuple[str, ...], "Visited now, and not in the parent's plan"]
    removed: Annotated[tuple[str, ...], "Visited in the parent's plan, and not now"]
    moved: Annotated[tuple[Moved, ...], "`{id, from_day, to_day}`: visited on another day"]
    reordered: Annotated[tuple[int, ...], "Days whose remaining stops are in another order"] = ()
    shifted: Annotated[
        tuple[Shifted, ...], "`{id, before, after}`: on the same day, with another start"
    ] = ()
    hotels: Annotated[
        tuple[HotelChange, ...], "`{day, end, before, after}`: a day's `from` or `to` is elsewhere"
    ] = ()
    listed: Annotated[tuple[str, ...], "Put on the list, and taken off it, visited or not"] = ()
    unlisted: tuple[str, ...] = ()
    places: Annotated[
        tuple[PlaceChange, ...], "`{id, field, before, after}` for each field of a place"
    ] = ()
    settings: Annotated[
        tuple[SettingChange, ...],
        "`{field, day, before, after}` for the request's other fields. `days` is their number",
    ] = ()
    names: Annotated[Mapping[str, str], "Of all these places, by id"] = field(default_factory=dict)
    restored: Annotated[int | None, "The version of the trip that was restored, or null"] = None


class Whereabouts(Shape, frozen=True):
    id: str
    name: str
    lat: float | None = None
    lon: float | None = None


class Reached(Written, frozen=True):
    """How far a trip under way has come."""

    day: int
    time: Clock
    position: Annotated[Whereabouts | None, "Null where the day starts"]


FirstPlan = str | tuple[tuple[tuple[str, str], ...], tuple[str, ...]]
"""A trip's identity or, while it has no dates, what that is made of: its days' ends and places."""
Events = Mapping[str, tuple[int, int]]
"""By key, the day and the second at which each starts."""


class Calendar(Written, frozen=True):
    """What lets a second import of a calendar update the first."""

    first_plan: FirstPlan
    cancelled: Events


class Lineage(Written, frozen=True):
    number: Annotated[int, "How many revisions led to it"]
    declined: Annotated[tuple[str, ...], "Removed places, which are not suggested again"]
    calendar: Calendar


class Itinerary(Written, frozen=True, kw_only=True):
    """What a result and an evaluation share."""

    title: Annotated[str | None, "The trip's"] = None
    pace: PaceName | None = None
    currency: str | None = None
    travel_mode: Mode
    timezone: Annotated[str | None, "The IANA timezone of the trip, or of where it starts"] = None
    region: Annotated[str | None, "The region whose map was used"] = None
    attribution: Annotated[str | None, "The credit that must be shown with the plan"] = None
    fitness: Annotated[float, "The paper's score, and its six parts"]
    utilities: Utilities
    summary: Annotated[Summary, "The totals"]
    days: Annotated[tuple[PlannedDay, ...], "Every requested day, empty ones too"]
    skipped: Annotated[
        tuple[Skipped, ...],
        "Each place left out. Its `remedies` have a `day`, and may have `drop` or `add_minutes`",
    ]
    hotel_alternatives: Annotated[
        tuple[HotelAlternative, ...],
        "With one base from `hotels`: the next best, with `extra_travel_seconds` and `keeps_plan`",
    ] = ()
    warnings: Annotated[tuple[Warning, ...], "What was assumed, and what looks wrong"]
    changes: Annotated[
        Changes | UnsetType,
        "After a revision: all that differs from the plan before",
    ] = UNSET
    now: Annotated[Reached | UnsetType, "Of a trip under way: its `day`, `time` and `position`"] = (
        UNSET
    )
    revision: Annotated[
        Lineage | UnsetType, "After a revision: its `number`. The rest is for Tripsmith"
    ] = UNSET

    @property
    def routes(self) -> tuple[tuple[str, ...], ...]:
        return tuple(tuple(str(stop.id) for stop in day.all_visits) for day in self.days)

    @property
    def day_of(self) -> dict[str, int]:
        return {id_: day for day, route in enumerate(self.routes, 1) for id_ in route}


class Result(Itinerary, frozen=True, kw_only=True):
    solver: Annotated[
        Search,
        "`algorithm`, `approach`, `seed`, `iterations`, `seconds`, and `stopped_by`: `converged`, "
        "`optimal`, `time_limit`, `cancelled`, or null while the search goes on",
    ]


class Evaluation(Itinerary, frozen=True, kw_only=True):
    solver: Annotated[None, "Nothing is searched"] = None
    violations: Annotated[tuple[Violation, ...], "Empty if the routes keep every rule"]

"""A result and its parts, as this version writes them. docs/requests.md explains each field."""

from typing import Any, Literal, NotRequired, TypedDict

from tripsmith.types.request import Clock, Mode, Pace, Weekday


class _Spot(TypedDict):
    name: str
    lat: float | None
    lon: float | None


class DayEnd(_Spot):
    id: str
    timezone: str | None


class _Carried(TypedDict, total=False):
    """What the request says of a place. A break has none of it."""

    suggested: bool
    guessed: list[str]
    tags: list[str]
    note: str | None
    url: str | None
    metadata: dict[str, Any] | None


class Nearby(_Spot):
    id: str
    walk_meters: int
    hours_known: bool
    tags: list[str]
    url: str | None


class LegEnd(_Spot):
    id: str
    platform: str | None


_LegEnds = TypedDict("_LegEnds", {"from": LegEnd, "to": LegEnd})


class Leg(_LegEnds):
    mode: str
    line: str | None
    headsign: str | None
    depart: Clock
    arrive: Clock
    meters: int
    path: NotRequired[str]
    stops: NotRequired[int]
    agency: NotRequired[str | None]
    color: NotRequired[str | None]
    trip_id: NotRequired[str]
    headway_seconds: NotRequired[int | None]
    stay_on_board: NotRequired[bool]


class Stop(_Spot, _Carried):
    kind: Literal["place", "break"]
    id: str | None
    travel_seconds: int
    travel_mode: Mode | None
    travel_meters: int | None
    arrive: Clock
    start: Clock
    end: Clock
    start_at: str | None
    end_at: str | None
    timezone: str | None
    free_seconds: int
    during: Literal["visit", "ride"] | None
    meal: str | None
    path: NotRequired[str | None]
    legs: NotRequired[list[Leg]]
    nearby: NotRequired[list[Nearby]]
    booked: NotRequired[bool]
    cost: NotRequired[float]
    rating: NotRequired[float | None]


class DoneStop(_Spot):
    kind: Literal["place", "break"]
    id: str | None
    start: Clock | None
    end: Clock | None
    cost: float | None
    rating: float | None
    travel_seconds: int
    busy_seconds: int
    walk_meters: int


_DayEnds = TypedDict("_DayEnds", {"from": DayEnd, "to": DayEnd})


class PlannedDay(_DayEnds):
    day: int
    date: str | None
    weekday: Weekday | None
    holiday: str | None
    start: Clock
    latest_start: Clock
    end: Clock
    start_at: str | None
    end_at: str | None
    return_seconds: int
    return_mode: Mode | None
    return_meters: int | None
    return_path: NotRequired[str | None]
    return_legs: NotRequired[list[Leg]]
    open_end: bool
    busy_seconds: int
    busy_limit_seconds: int | None
    walk_meters: int
    fitness: float
    done: NotRequired[list[DoneStop]]
    stops: list[Stop]
    steps: list[dict[str, Any]]


class Utilities(TypedDict):
    rating: float
    cost: float
    duration: float
    places: float
    place_penalty: float
    time_penalty: float


class Summary(TypedDict):
    requested: int
    visited: int
    most_that_fit: int | None
    worth_share: float
    days_used: int
    cost: float
    average_rating: float | None
    duration_seconds: int
    travel_seconds: int
    wait_seconds: int
    late_seconds: int
    busy_seconds: int
    walk_meters: int


class Remedy(TypedDict):
    day: int
    drop: NotRequired[list[str]]
    add_minutes: NotRequired[int]
    end_time: NotRequired[Clock]
    max_busy_minutes: NotRequired[float]


class Skipped(_Spot, _Carried):
    id: str
    reason: str
    cause: str
    message: str
    remedies: list[Remedy]


class HotelAlternative(_Spot):
    id: str
    extra_travel_seconds: int
    keeps_plan: bool


class Notice(TypedDict):
    """One of the `warnings`."""

    code: str
    message: str
    ids: list[str]


class Search(TypedDict):
    algorithm: str
    approach: str
    seed: int
    iterations: int
    seconds: float
    stopped_by: Literal["converged", "optimal", "time_limit", "cancelled"] | None


class Violation(TypedDict):
    day: int | None
    id: str | None
    code: str
    message: str


class Moved(TypedDict):
    id: str
    from_day: int
    to_day: int


class Changes(TypedDict):
    added: list[str]
    removed: list[str]
    moved: list[Moved]


class Itinerary(TypedDict):
    """What a result and an evaluation share."""

    title: str | None
    pace: Pace | None
    currency: str | None
    region: str | None
    attribution: str | None
    fitness: float
    utilities: Utilities
    summary: Summary
    timezone: str | None
    travel_mode: Mode
    days: list[PlannedDay]
    skipped: list[Skipped]
    hotel_alternatives: list[HotelAlternative]
    warnings: list[Notice]
    changes: NotRequired[Changes]
    now: NotRequired[dict[str, Any]]
    revision: NotRequired[dict[str, Any]]


class Result(Itinerary):
    solver: Search


class Evaluation(Itinerary):
    solver: None
    violations: list[Violation]

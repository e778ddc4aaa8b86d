"""A request and its parts. docs/requests.md says what each field means."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, Required, TypedDict

Id = str | int
Clock = str
"""Such as "09:30"."""
Pace = Literal["relaxed", "moderate", "packed"]
Mode = Literal["car", "taxi", "bicycle", "foot", "transit"]
Weekday = Literal["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"]
LateReturn = Literal["penalize", "forbid"]


class _Spot(TypedDict, total=False):
    name: str
    lat: float
    lon: float


class Location(_Spot, total=False):
    """A hotel, or where a day starts or ends."""

    id: Id


class Place(_Spot, total=False):
    id: Required[Id]
    visit_minutes: float
    opening_hours: str | Sequence[Any] | Mapping[str, Any]
    rating: float
    cost: float
    priority: float
    must_visit: bool
    day: int
    at: Clock
    popularity: float
    tags: Sequence[str]
    note: str
    url: str
    metadata: dict[str, Any]
    suggested: bool
    meal: str | Sequence[str]
    when: str
    entry_times: Sequence[Clock]
    last_entry_minutes: float
    on_days: Sequence[int]
    after: Sequence[Id]


Break = TypedDict(
    "Break",
    {
        "name": str,
        "minutes": Required[float],
        "from": Required[Clock],
        "to": Required[Clock],
        "inside": bool,
    },
    total=False,
)


class _DayRules(TypedDict, total=False):
    """Set for the trip, or for one day."""

    start_time: Clock
    end_time: Clock
    late_return: LateReturn
    max_busy_minutes: float
    max_walk_km: float
    booking_margin_minutes: float
    breaks: Sequence[Break]


_DayEnds = TypedDict("_DayEnds", {"from": Id | Location, "to": Id | Location}, total=False)


class Day(_DayRules, _DayEnds, total=False):
    max_places: int
    open_end: bool


class Group(TypedDict, total=False):
    name: str
    places: Sequence[Id]
    tag: str
    min: int
    max: int
    per: Literal["trip", "day"]


class Weights(TypedDict, total=False):
    rating: float
    cost: float
    duration: float


class Matrix(TypedDict):
    ids: Sequence[Id]
    seconds: Sequence[Sequence[float | None]]


class Travel(TypedDict, total=False):
    mode: Mode
    matrix: Matrix
    walk_under_minutes: float
    extra_minutes: float


class Solver(TypedDict, total=False):
    algorithm: Literal["acs-bso-plus", "acs-bso", "acs", "bso", "ga", "tabu", "annealing"]
    approach: Literal["vrp", "tsp"]
    seed: int
    parameters: Mapping[str, float]
    time_limit_seconds: float


class Webhook(TypedDict, total=False):
    url: Required[str]
    secret: str


class Request(_DayRules, total=False):
    title: str
    currency: str
    pace: Pace
    catalog: str
    hotel: Id | Location
    hotels: Sequence[Id | Location]
    max_hotel_changes: int
    places: Sequence[Id | Place]
    suggest: int
    days: Required[int | Sequence[Day]]
    start_date: str
    weekday: Weekday
    timezone: str
    country: str
    weights: Weights
    coverage: Literal["balanced", "most", "selective"]
    budget: float
    max_places_per_day: int
    interests: Mapping[str, float]
    groups: Sequence[Group]
    travel: Travel
    initial_routes: Sequence[Sequence[Id]]
    keep_days: bool
    solver: Solver
    webhook: Webhook
    metadata: dict[str, Any]


class EvaluationRequest(Request, total=False):
    routes: Required[Sequence[Sequence[Id]]]
    nights: Sequence[Id]

"""What is sent and received, as plain dicts, for editors and type checkers.

`make derived` writes this file from the schemas.
"""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, NotRequired, Required, TypedDict


class Location(TypedDict, total=False):
    id: str | int
    name: str
    lat: float
    lon: float


class Weights(TypedDict, total=False):
    rating: float
    cost: float
    duration: float


class Travelers(TypedDict, total=False):
    youngest_age: int
    wheelchair: bool


class Matrix(TypedDict, total=False):
    ids: Required[Sequence[str | int]]
    seconds: Sequence[Sequence[float | None]]
    seconds_by_time: Mapping[str, Sequence[Sequence[float | None]]]


class Travel(TypedDict, total=False):
    mode: Literal["car", "taxi", "bicycle", "foot", "transit"]
    matrix: Matrix
    traffic: Mapping[str, float]
    walk_under_minutes: float
    extra_minutes: float


class Solver(TypedDict, total=False):
    algorithm: Literal["acs-bso-plus", "acs-bso", "acs", "bso", "ga", "tabu", "annealing"]
    approach: Literal["tsp", "vrp"]
    seed: int
    parameters: Mapping[str, Any]
    time_limit_seconds: float


class Webhook(TypedDict, total=False):
    url: Required[str]
    secret: str


Break = TypedDict(
    "Break",
    {
        "name": str,
        "minutes": Required[float],
        "from": Required[str],
        "to": Required[str],
        "inside": bool,
    },
    total=False,
)


class Place(TypedDict, total=False):
    id: str | int
    name: str
    lat: float
    lon: float
    visit_minutes: float
    opening_hours: str | Sequence[Any] | Mapping[str, Any]
    rating: float
    cost: float
    priority: float
    must_visit: bool
    day: int
    date: str
    at: str
    to: str | int | Location
    popularity: float
    tags: Sequence[str]
    note: str
    url: str
    metadata: dict[str, Any]
    suggested: bool
    meal: str | Sequence[str]
    when: str
    entry_times: Sequence[str]
    last_entry_minutes: float
    on_days: Sequence[int]
    after: Sequence[str | int]
    ignore: Sequence[str]


class DayTravel(TypedDict, total=False):
    mode: Literal["car", "taxi", "bicycle", "foot", "transit"]


Day = TypedDict(
    "Day",
    {
        "start_time": str,
        "end_time": str,
        "late_return": Literal["penalize", "forbid"],
        "max_busy_minutes": float,
        "max_walk_km": float,
        "booking_margin_minutes": float,
        "breaks": Sequence[Break],
        "luggage": bool,
        "from": str | int | Location,
        "to": str | int | Location,
        "max_places": int,
        "open_end": bool,
        "pace": Literal["relaxed", "moderate", "packed"],
        "travel": DayTravel,
        "avoid": Sequence[str],
        "order": Sequence[str | int],
        "locked": bool,
    },
    total=False,
)
Ride = TypedDict(
    "Ride",
    {
        "name": str,
        "mode": Required[Literal["flight", "train", "bus", "ferry"]],
        "from": Required[str | int | Location],
        "to": Required[str | int | Location],
        "day": int,
        "date": str,
        "depart": Required[str],
        "arrive": Required[str],
        "margin_minutes": float,
        "exit_minutes": float,
    },
    total=False,
)


class Group(TypedDict, total=False):
    name: str
    places: Sequence[str | int]
    tag: str
    min: int
    max: int
    per: Literal["trip", "day"]


class Request(TypedDict, total=False):
    start_time: str
    end_time: str
    late_return: Literal["penalize", "forbid"]
    max_busy_minutes: float
    max_walk_km: float
    booking_margin_minutes: float
    breaks: Sequence[Break]
    luggage: bool
    title: str
    currency: str
    pace: Literal["relaxed", "moderate", "packed"]
    catalog: str
    hotel: str | int | Location
    hotels: Sequence[str | int | Location]
    max_hotel_changes: int
    places: Sequence[str | int | Place]
    suggest: int
    days: int | Sequence[Day]
    start_date: str
    end_date: str
    rides: Sequence[Ride]
    weekday: Literal["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"]
    timezone: str
    country: str
    weights: Weights
    coverage: Literal["balanced", "most", "selective"]
    budget: float
    max_places_per_day: int
    interests: Mapping[str, float]
    travelers: Travelers
    groups: Sequence[Group]
    travel: Travel
    initial_routes: Sequence[Sequence[str | int]]
    keep_days: bool
    solver: Solver
    webhook: Webhook
    metadata: dict[str, Any]


class EvaluationRequest(Request, total=False):
    routes: Required[Sequence[Sequence[str | int]]]
    nights: Sequence[str | int]


class Now(TypedDict, total=False):
    day: Required[int]
    time: Required[str]
    lat: float
    lon: float
    done: Sequence[str | int]


class AppliedRemedy(TypedDict, total=False):
    id: Required[str | int]
    day: Required[int]
    drop: Sequence[str | int]
    add_minutes: float
    end_time: str
    max_busy_minutes: float


class Move(TypedDict, total=False):
    id: Required[str | int]
    day: Required[int]
    position: int


class Revision(TypedDict, total=False):
    set: Mapping[str, Any]
    now: Now
    swap_days: Sequence[int]
    remove: Sequence[str | int]
    add: Sequence[str | int | Place]
    update: Sequence[Mapping[str, Any]]
    move: Sequence[Move]
    remedy: AppliedRemedy
    keep_webhook: bool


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
    worth_share: NotRequired[float]
    days_used: int
    cost: float
    average_rating: float | None
    duration_seconds: int
    travel_seconds: int
    wait_seconds: int
    busy_seconds: int
    walk_meters: int
    late_seconds: int


class Moved(TypedDict):
    id: str
    from_day: int
    to_day: int


class Shifted(TypedDict):
    id: str
    before: str
    after: str


class HotelChange(TypedDict):
    day: int
    end: Literal["from", "to"]
    before: str
    after: str


class PlaceChange(TypedDict):
    field: str
    before: Any
    after: Any
    id: str


class SettingChange(TypedDict):
    field: str
    before: Any
    after: Any
    day: int | None


class Changes(TypedDict):
    added: list[str]
    removed: list[str]
    moved: list[Moved]
    reordered: list[int]
    shifted: list[Shifted]
    hotels: list[HotelChange]
    listed: list[str]
    unlisted: list[str]
    places: list[PlaceChange]
    settings: list[SettingChange]
    names: dict[str, str]
    restored: int | None


class Whereabouts(TypedDict):
    id: str
    name: str
    lat: NotRequired[float]
    lon: NotRequired[float]


class Reached(TypedDict):
    day: int
    time: str
    position: Whereabouts | None


class Calendar(TypedDict):
    first_plan: Any
    cancelled: dict[str, list[int]]


class Lineage(TypedDict):
    number: int
    declined: list[str]
    calendar: Calendar


class DayEnd(TypedDict):
    id: str
    name: str
    lat: float | None
    lon: float | None
    timezone: str | None


class LegEnd(TypedDict):
    id: str
    name: str
    lat: float | None
    lon: float | None
    platform: str | None


Leg = TypedDict(
    "Leg",
    {
        "mode": str,
        "line": str | None,
        "headsign": str | None,
        "from": LegEnd,
        "to": LegEnd,
        "depart": str,
        "arrive": str,
        "meters": int,
        "stops": NotRequired[int],
        "agency": NotRequired[str | None],
        "color": NotRequired[str | None],
        "trip_id": NotRequired[str],
        "headway_seconds": NotRequired[int | None],
        "approximate": NotRequired[bool],
        "stay_on_board": NotRequired[bool],
        "path": NotRequired[str],
        "vehicle": str | None,
        "text": str,
    },
)


class DoneStop(TypedDict):
    id: str | None
    name: str
    lat: float | None
    lon: float | None
    kind: Literal["place", "break", "hotel", "ride"]
    start: str | None
    end: str | None
    purpose: Literal["rest", "leave_bags", "fetch_bags", "arrival"] | None
    cost: float | None
    rating: float | None
    travel_seconds: int
    busy_seconds: int
    walk_meters: int


BookedRide = TypedDict(
    "BookedRide",
    {
        "mode": Literal["flight", "train", "bus", "ferry"],
        "from": DayEnd,
        "to": DayEnd,
        "seconds": int,
    },
)


class Nearby(TypedDict):
    id: str
    name: str
    lat: float | None
    lon: float | None
    url: str | None
    tags: list[str]
    walk_meters: int
    hours_known: bool


class Stop(TypedDict):
    id: str | None
    name: str
    lat: float | None
    lon: float | None
    suggested: bool
    guessed: list[str]
    tags: list[str]
    note: str | None
    url: str | None
    metadata: dict[str, Any] | None
    kind: Literal["place", "break", "hotel", "ride"]
    travel_seconds: int
    travel_mode: Literal["car", "taxi", "bicycle", "foot", "transit"] | None
    travel_meters: int | None
    arrive: str
    start: str
    end: str
    start_at: str | None
    end_at: str | None
    timezone: str | None
    free_seconds: int
    during: Literal["visit", "ride"] | None
    meal: str | None
    purpose: Literal["rest", "leave_bags", "fetch_bags", "arrival"] | None
    to: DayEnd | None
    ride: BookedRide | None
    spare_seconds: int | None
    cost: float | None
    rating: float | None
    wheelchair: Literal["yes", "limited", "no", "unknown"] | None
    booked: bool
    path: str | None
    legs: NotRequired[list[Leg]]
    nearby: NotRequired[list[Nearby]]


class Step(TypedDict):
    kind: Literal["travel", "free", "wait", "place", "break", "hotel", "ride"]
    start: str
    end: str
    seconds: int
    stop: NotRequired[int]
    from_stop: NotRequired[int]
    mode: NotRequired[Literal["car", "taxi", "bicycle", "foot", "transit"]]
    meters: NotRequired[int]
    clock_shift_seconds: NotRequired[int]
    text: NotRequired[str]


PlannedDay = TypedDict(
    "PlannedDay",
    {
        "day": int,
        "date": str | None,
        "weekday": Literal[
            "monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"
        ]
        | None,
        "holiday": str | None,
        "from": DayEnd,
        "to": DayEnd,
        "start": str,
        "latest_start": str,
        "end": str,
        "start_at": str | None,
        "end_at": str | None,
        "return_seconds": int,
        "return_mode": Literal["car", "taxi", "bicycle", "foot", "transit"] | None,
        "return_meters": int | None,
        "return_path": str | None,
        "return_legs": NotRequired[list[Leg]],
        "open_end": bool,
        "busy_seconds": int,
        "busy_limit_seconds": int | None,
        "walk_meters": int,
        "fitness": float,
        "done": NotRequired[list[DoneStop]],
        "stops": list[Stop],
        "steps": list[Step],
    },
)


class Remedy(TypedDict):
    day: int
    drop: NotRequired[list[str]]
    add_minutes: NotRequired[int]
    end_time: NotRequired[str]
    max_busy_minutes: NotRequired[float]


class Skipped(TypedDict):
    id: str
    name: str
    lat: float | None
    lon: float | None
    suggested: bool
    guessed: list[str]
    tags: list[str]
    note: str | None
    url: str | None
    metadata: dict[str, Any] | None
    reason: str
    message: str
    cause: str
    remedies: list[Remedy]


class HotelAlternative(TypedDict):
    id: str
    name: str
    lat: float | None
    lon: float | None
    extra_travel_seconds: int
    keeps_plan: bool


class Notice(TypedDict):
    code: str
    message: str
    ids: list[str]
    text: str


class Itinerary(TypedDict):
    title: str | None
    pace: Literal["relaxed", "moderate", "packed"] | None
    currency: str | None
    travel_mode: Literal["car", "taxi", "bicycle", "foot", "transit"]
    timezone: str | None
    region: str | None
    attribution: str | None
    fitness: float
    utilities: Utilities
    summary: Summary
    days: list[PlannedDay]
    skipped: list[Skipped]
    hotel_alternatives: list[HotelAlternative]
    warnings: list[Notice]
    changes: NotRequired[Changes]
    now: NotRequired[Reached]
    revision: NotRequired[Lineage]


class Search(TypedDict):
    algorithm: str
    approach: str
    seed: int
    iterations: int
    stopped_by: Literal["converged", "optimal", "time_limit", "cancelled"] | None
    seconds: float


class Result(Itinerary):
    solver: Search


class Violation(TypedDict):
    day: int | None
    id: str | None
    code: str
    message: str


class Evaluation(Itinerary):
    solver: None
    violations: list[Violation]


class RevisedResult(Result):
    request: Request


class Progress(TypedDict):
    fraction: float
    best_fitness: float | None
    iterations: int


class Fault(TypedDict):
    pointer: str
    detail: str
    code: str
    cause: str
    request_pointer: str | None
    id: str | None


class JobError(TypedDict):
    code: str
    message: str
    places: NotRequired[list[str]]
    errors: NotRequired[list[Fault]]
    cause: str


class Delivery(TypedDict):
    status: Literal["pending", "delivered", "given_up"]
    attempts: int
    last_error: str | None
    next_attempt_at: str | None
    secret: NotRequired[str]


class JobSummary(TypedDict):
    id: str
    parent_id: str | None
    trip_id: str | None
    trip_version: int | None
    status: Literal["queued", "running", "succeeded", "failed", "cancelled"]
    progress: Progress
    error: JobError | None
    attempts: int
    webhook: Delivery | None
    metadata: dict[str, Any] | None
    created_at: str
    started_at: str | None
    finished_at: str | None


class Job(JobSummary):
    result: Result | None


class WebhookEvent(TypedDict):
    type: Literal["job.succeeded", "job.failed", "job.cancelled"]
    timestamp: str
    data: Job


class JobList(TypedDict):
    jobs: list[JobSummary]
    next_cursor: str | None


class Share(TypedDict):
    url: str
    path: str
    job_id: str | None
    trip_id: str | None
    expires_at: str | None


class TransitDates(TypedDict):
    first_date: str
    last_date: str


class Region(TypedDict):
    bounds: list[float]
    modes: list[str]
    transit: TransitDates | None
    attribution: str
    attribution_url: str


class CatalogSummary(TypedDict):
    name: str
    description: str | None
    place_count: int
    hotel_count: int
    has_travel_times: bool
    region: Region | None
    own: bool


class CatalogPlace(TypedDict):
    id: str
    name: str
    lat: NotRequired[float]
    lon: NotRequired[float]
    visit_minutes: NotRequired[float]
    opening_hours: NotRequired[str | list[Any] | dict[str, Any]]
    rating: NotRequired[float]
    cost: NotRequired[float]
    priority: NotRequired[float]
    must_visit: NotRequired[bool]
    day: NotRequired[int]
    date: NotRequired[str]
    at: NotRequired[str]
    to: NotRequired[str | int | Location]
    popularity: NotRequired[float]
    tags: NotRequired[list[str]]
    note: NotRequired[str]
    url: NotRequired[str]
    metadata: NotRequired[dict[str, Any]]
    suggested: NotRequired[bool]
    meal: NotRequired[str | list[str]]
    when: NotRequired[str]
    entry_times: NotRequired[list[str]]
    last_entry_minutes: NotRequired[float]
    on_days: NotRequired[list[int]]
    after: NotRequired[list[str | int]]
    ignore: NotRequired[list[str]]


class RowMatch(TypedDict):
    status: Literal["found", "doubtful", "not_found"]
    kind: Literal["place", "hotel"]
    origin: str
    place: dict[str, Any]
    candidates: list[dict[str, Any]]
    other_names: list[str]


class Catalog(CatalogSummary):
    places: list[CatalogPlace]
    hotels: list[CatalogPlace]
    notes: list[str]
    matched_in: str | None
    matches: list[RowMatch]


class FoundPlace(CatalogPlace):
    kind: Literal["place", "hotel"]
    guessed: list[str]
    matched_name: NotRequired[str]
    distance_meters: NotRequired[int]


class TripSummary(TypedDict):
    title: str | None
    catalog: str | None
    start_date: str | None
    days: int
    visited: int | None
    id: str
    version: int
    pending: str | None
    share: Share | None
    metadata: dict[str, Any] | None
    created_at: str
    updated_at: str


class Edit(TypedDict):
    id: str
    kind: Literal["plan", "edit", "restore"]
    key: str | None
    status: Literal["pending", "applied", "failed", "cancelled"]
    version: int | None
    error: JobError | None


class Trip(TripSummary):
    undo: int | None
    redo: int | None
    edits: list[Edit]
    edit: NotRequired[Edit]
    webhook_secret: NotRequired[str]
    request: Request
    result: Result | None

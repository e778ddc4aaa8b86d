"""The points of an itinerary, and the walks and vehicles between them."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal

from msgspec import UNSET, UnsetType, field
from msgspec.structs import force_setattr

from tripsmith.model.names import folded
from tripsmith.model.travelers import Access
from tripsmith.shapes import Clock, Instant, Written
from tripsmith.text import counted, distance, duration, one_line, watch

Mode = Literal["car", "taxi", "bicycle", "foot", "transit"]
RideMode = Literal["flight", "train", "bus", "ferry"]
Amount = int | float
"""A whole one is written 30000, and not 30000.0."""
Position = tuple[float, float]
"""Latitude and longitude."""


class Point(Written, frozen=True, kw_only=True):
    id: str
    name: str
    lat: Annotated[float | None, "Null where it is unknown, as for a break on the way"]
    lon: float | None

    @property
    def shown(self) -> str:
        """Its name as an export has it."""
        return one_line(self.name) or one_line(self.id or "") or "Unnamed"

    @property
    def position(self) -> Position | None:
        return None if self.lat is None or self.lon is None else (self.lat, self.lon)


class DayEnd(Point, frozen=True, kw_only=True):
    timezone: Annotated[str | None, "The IANA timezone of the day's times here"] = None


class Described(Point, frozen=True, kw_only=True):
    """With what the request or its catalog says of a place."""

    suggested: Annotated[bool, "Tripsmith added it, for `suggest`"] = False
    guessed: Annotated[tuple[str, ...], "The fields that its catalog only guessed"] = ()
    tags: Annotated[tuple[str, ...], "From the request or its catalog"] = ()
    note: str | None = None
    url: str | None = None
    metadata: Mapping[str, Any] | None = None


class Nearby(Point, frozen=True, kw_only=True):
    url: str | None = None
    tags: tuple[str, ...] = ()
    walk_meters: Annotated[int, "From where the break is taken"]
    hours_known: Annotated[bool, "False if it is only likely to be open"]


class LegEnd(Point, frozen=True, kw_only=True):
    platform: Annotated[str | None, "Of a stop, if its operator names one"] = None

    def __str__(self) -> str:
        return f"{self.name} (platform {self.platform})" if self.platform else self.name


class Leg(Written, frozen=True, kw_only=True):
    """One walk or one vehicle, of a way that has several."""

    mode: Annotated[
        str,
        "`foot`, `bus`, `tram`, `metro`, `train`, `ferry`, `coach`, `trolleybus`, `monorail`, "
        "`funicular`, `cable_car`, `transit` for any other, your own `car` or `bicycle`, or a "
        "`taxi` back to it",
    ]
    line: Annotated[str | None, "The route's short name, or else its long one. Null for a walk"] = (
        None
    )
    headsign: Annotated[str | None, "Where the vehicle is bound"] = None
    origin: Annotated[LegEnd, "Each with its `platform`. A stop's id is the feed's"] = field(
        name="from"
    )
    to: LegEnd
    depart: Annotated[Clock, "When it begins and ends"]
    arrive: Clock
    meters: Annotated[int, "Along the operator's shape, or from stop to stop without one"]
    stops: Annotated[int | UnsetType, "Rides only: how many stops it goes"] = UNSET
    agency: Annotated[str | UnsetType | None, "Rides only: the operator"] = UNSET
    color: Annotated[str | UnsetType | None, "Rides only: the line's, as #RRGGBB"] = UNSET
    trip_id: Annotated[str | UnsetType, "Rides only: as in the GTFS feed"] = UNSET
    headway_seconds: Annotated[int | UnsetType | None, "If only a frequency is promised"] = UNSET
    approximate: Annotated[
        bool | UnsetType, "Rides only: the feed has no exact time, and the plan allows for that"
    ] = UNSET
    stay_on_board: Annotated[bool | UnsetType, "The vehicle before goes on as this line"] = UNSET
    path: Annotated[str | UnsetType, "Once the plan is final: an encoded polyline"] = UNSET
    vehicle: Annotated[str | None, "Such as `Tram 4`. Null for a walk"] = None
    text: Annotated[str, "The directions that follow `vehicle`, or the whole of a walk"] = ""

    def __post_init__(self) -> None:
        vehicle, text = (None, self._walk()) if self.mode == "foot" else self._ride()
        force_setattr(self, "vehicle", vehicle)
        force_setattr(self, "text", text)

    def __str__(self) -> str:
        return f"{self.vehicle} {self.text}" if self.vehicle else self.text

    def _walk(self) -> str:
        return f"Walk {distance(self.meters)} to {self.to}"

    @property
    def is_parked(self) -> bool:
        """Whether its vehicle is the traveller's own, and is left at `to`."""
        return self.mode in ("car", "bicycle")

    def _ride(self) -> tuple[str, str]:
        if self.is_parked:
            return self.mode.capitalize(), f"to {self.to}, and park"
        kind = "Line" if self.mode == "transit" else self.mode.replace("_", " ").capitalize()
        about = "about " * bool(self.approximate or self.headway_seconds)
        line, when, until = self.line or "", about + watch(self.depart), about + watch(self.arrive)
        is_said = folded(line).partition(" ")[0] == kind.lower()
        if self.headway_seconds:
            gap = duration(self.headway_seconds)
            when += f" (every {'minute' if gap == '1 min' else gap})"
        toward = f"toward {self.headsign}, " if self.headsign else ""
        board = "stay on board at" if self.stay_on_board else "from"
        stops = f" ({counted(self.stops, 'stop')})" if self.stops else ""
        text = f"{toward}{board} {self.origin} at {when} to {self.to} at {until}{stops}"
        return line if is_said else f"{kind} {line}".strip(), text


class Way(Written, frozen=True):
    """The travel to a stop or to a day's end, whose own fields it is written as."""

    seconds: int = 0
    mode: Mode | None = None
    meters: int | None = None
    path: str | None = None
    legs: tuple[Leg, ...] | UnsetType = UNSET


StopKind = Literal["place", "break", "hotel", "ride"]
Purpose = Literal["rest", "leave_bags", "fetch_bags", "arrival"]


class BookedRide(Written, frozen=True, kw_only=True):
    mode: RideMode
    origin: DayEnd = field(name="from")
    to: DayEnd
    seconds: int


class Stop(Described, frozen=True, kw_only=True):
    kind: Annotated[StopKind, "A `place`, a `break`, a call at the `hotel` or a booked `ride`"]
    id: Annotated[str | None, "A break or a ride has a name and no id"]  # type: ignore[assignment]
    travel_seconds: Annotated[int, "The way here"] = 0
    travel_mode: Mode | None = None
    travel_meters: Annotated[int | None, "Null where only a time is known"] = None
    arrive: Annotated[Clock, "When it is reached, begun and left"]
    start: Clock
    end: Clock
    start_at: Annotated[Instant | None, "In ISO 8601, if the trip has dates and a zone"] = None
    end_at: Instant | None = None
    timezone: Annotated[str | None, "The IANA timezone of its times"] = None
    free_seconds: Annotated[
        int, "The wait before it, less a booking's margin, if that is over 45 minutes"
    ] = 0
    during: Annotated[
        Literal["visit", "ride"] | None,
        "A break's: inside the `visit` listed before it, or the `ride` to the next stop",
    ] = None
    meal: Annotated[str | None, "The name of the break that this visit replaces"] = None
    purpose: Annotated[
        Purpose | None,
        "A hotel's `rest`, `leave_bags` or `fetch_bags`, or `arrival` for the break after a flight",
    ] = None
    to: Annotated[DayEnd | None, "Where the visit ends, if that is somewhere else"] = None
    ride: Annotated[
        BookedRide | None,
        "A ride's `mode`, `from`, `to` and `seconds`. Its `end` is on the clock of its `to`",
    ] = None
    spare_seconds: Annotated[
        int | None,
        "With `pace`: how much later it can be reached before a closing time or a booking is "
        "missed, here or further on, or the `end_time` that you set for a station. Null if none "
        "would be",
    ] = None
    cost: Annotated[Amount | None, "The place's own, or null if unknown. 0 for a break"] = 0
    rating: Annotated[float | None, "The place's own"] = None
    wheelchair: Annotated[
        Access | None, "With `travelers.wheelchair`: `yes`, `limited`, `no` or `unknown`"
    ] = None
    booked: Annotated[bool, "Its start is fixed by `at`, or it is a ride"] = False
    path: Annotated[
        str | None,
        "In a region, once the plan is final: the way here as a polyline of precision 5, or null",
    ] = None
    legs: Annotated[
        tuple[Leg, ...] | UnsetType, "By public transport: the walks and vehicles of the way here"
    ] = UNSET
    nearby: Annotated[
        tuple[Nearby, ...] | UnsetType,
        "In a region, once the plan is final: up to three places to eat near a break, with "
        "`walk_meters` and `hours_known`",
    ] = UNSET

    @property
    def way(self) -> Way:
        return Way(self.travel_seconds, self.travel_mode, self.travel_meters, self.path, self.legs)

    @property
    def exit(self) -> "Stop | DayEnd":
        """Where it is left."""
        return self.ride.to if self.ride else self.to or self


class DoneStop(Point, frozen=True, kw_only=True):
    """Its times and its way are as they were planned, if it was planned for that day."""

    kind: StopKind
    id: Annotated[str | None, "Null for a break"]  # type: ignore[assignment]
    start: Clock | None = None
    end: Clock | None = None
    purpose: Purpose | None = None
    cost: Amount | None = None
    rating: float | None = None
    travel_seconds: int = 0
    busy_seconds: int = 0
    walk_meters: int = 0

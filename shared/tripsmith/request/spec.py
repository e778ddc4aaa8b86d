"""A trip as the traveller gave it, and the one declaration of a request's fields.

What they did not say is None, so a default can always be told from a choice. Times and lengths are
in seconds, and days are counted from 1.

These very structs are stored. A new field needs a default, and any other change a migration.
"""

import datetime as dt
from collections.abc import Iterable
from typing import Annotated, Any, Self, get_args

from msgspec import field
from msgspec.structs import replace

from tripsmith import limits
from tripsmith.hours.public_holidays import canonical_territory
from tripsmith.model.pace import PACES
from tripsmith.model.stops import RideMode
from tripsmith.model.trip import Coverage, Notice
from tripsmith.model.week import DAY_MINUTES, WEEKDAYS
from tripsmith.request.fields import (
    ByClock,
    Choice,
    Clock,
    Date,
    Either,
    Flag,
    Id,
    Items,
    Metadata,
    Minutes,
    Named,
    Number,
    Part,
    Reference,
    Text,
    Whole,
)
from tripsmith.request.matrix import Matrix, checked_matrix
from tripsmith.request.place_fields import Hours, Interests, OpeningHours, Tag, Url, When
from tripsmith.request.solver import SolverSpec, checked_solver
from tripsmith.shapes import INTERNAL, Shape, overlaid
from tripsmith.travel.estimate import MODES
from tripsmith.travel.zones import canonical_timezone

Ids = tuple[str, ...]

_ID = "A catalog id, whose fields the others override, or an id of your own"
_LATE_RETURN = Choice(("penalize", "forbid"))
_MONEY = Number(0, 10**15)
_COUNT = Whole(0, limits.MAX_PLACES)
_DAY = Whole(1, limits.MAX_DAYS)
_IGNORABLE = (
    *("day", "date", "at", "opening_hours", "when", "entry_times", "after", "meal", "cost", "note"),
    "visit_minutes",
)
_ROUTES = Items(Items(Id(), "places", limits.MAX_PLACES), "days", limits.MAX_DAYS)


class LocationSpec(Shape, frozen=True, kw_only=True):
    """A hotel, or where a day starts or ends."""

    id: Annotated[str | None, _ID, Id()] = None
    name: Annotated[str | None, "Shown in the itinerary; the id by default", Text(500)] = None
    # A latitude beyond 90 gets through to the survey, which can tell if it is a longitude.
    lat: Annotated[
        float | None,
        "Latitude, -90 to 90. Not needed with a matrix",
        Number(-180, 180, told="from -90 to 90"),
    ] = None
    lon: Annotated[float | None, "Longitude. Not needed with a matrix", Number(-180, 180)] = None


class PlaceSpec(LocationSpec, frozen=True, kw_only=True):
    id: Annotated[str, f"{_ID}; the name by default", Id()] = ""
    visit_seconds: Annotated[
        int | None,
        "The visit's length, rounded to a second; 60 by default, marked in `guessed`",
        Minutes("visit_minutes", 7 * DAY_MINUTES),
    ] = None
    opening_hours: Annotated[
        Hours | None,
        "OpenStreetMap syntax, pasted text or lines, or Google Places `periods`; "
        "always open by default",
        OpeningHours(),
    ] = None
    rating: Annotated[float | None, "On any scale that all places share", Number(0, 10**6)] = None
    cost: Annotated[
        float | None, "In any one currency. One that is unknown counts as 0", _MONEY
    ] = None
    priority: Annotated[
        float | None, "How much it counts, above 0; 1 by default", Number(0, 10**9, above=True)
    ] = None
    must_visit: Annotated[bool | None, "The plan must include it", Flag()] = None
    day: Annotated[
        int | None, "Books the visit on this day, counted from 1, so it is a must-visit", _DAY
    ] = None
    date: Annotated[
        dt.date | None, "In place of `day`. It holds when the trip's dates change", Date()
    ] = None
    at: Annotated[int | None, "Books the visit's start, likewise", Clock()] = None
    to: Annotated[
        LocationSpec | None,
        "Where the visit ends, given like `hotel`: a one-way walk, a cruise",
        Reference(LocationSpec),
    ] = None
    popularity: Annotated[
        float | None, "Any count that the places share, such as reviews", Number(0, 10**15)
    ] = None
    tags: Annotated[
        Ids | None,
        "For `interests` and `groups`. Letter case does not count, and `_` is a space",
        Items(Tag(), "tags", limits.MAX_TAGS),
    ] = None
    note: Annotated[
        str | None, "Carried into the result and the exports", Text(limits.MAX_NOTE_CHARACTERS)
    ] = None
    url: Annotated[str | None, "An http or https address, carried likewise", Url()] = None
    metadata: Annotated[
        dict[str, Any] | None, "Any object of up to 4 kB, carried likewise", Metadata()
    ] = None
    suggested: Annotated[bool | None, "It is only a suggestion, and worth a third", Flag()] = None
    meal: Annotated[
        str | Ids | None,
        "It is visited only in place of a break of this name, or of one of these. With a pace, a "
        "restaurant needs none, and `[]` makes it a plain visit",
        Either(Text(500, 1), Items(Text(500, 1), "names", limits.MAX_BREAKS)),
    ] = None
    when: Annotated[
        str | None,
        "Narrows its hours: `morning`, `afternoon`, `evening`, `daylight`, `sunset` or hours",
        When(),
    ] = None
    entry_times: Annotated[
        tuple[int, ...] | None,
        "The only times at which a visit may start",
        Items(Clock(), "times", limits.MAX_ENTRY_TIMES, least=1),
    ] = None
    last_entry_seconds: Annotated[
        int | None,
        "A visit starts at least this long before closing",
        Minutes("last_entry_minutes", DAY_MINUTES),
    ] = None
    on_days: Annotated[
        tuple[int, ...] | None,
        "The days on which it may be visited. Unlike `day`, it need not be",
        Items(_DAY, "days", limits.MAX_DAYS, least=1),
    ] = None
    after: Annotated[
        Ids | None,
        "It is visited only after all of these were",
        Items(Id(), "ids", limits.MAX_PREDECESSORS),
    ] = None
    ignore: Annotated[
        Ids | None,
        "The fields of its catalog's row that do not apply, such as `at`",
        Items(Choice(_IGNORABLE), "fields", len(_IGNORABLE)),
    ] = None


class RideSpec(Shape, frozen=True, kw_only=True):
    name: Annotated[str | None, "Such as `Flight to Barcelona` by default", Text(500)] = None
    mode: Annotated[RideMode, "How it goes", Choice(get_args(RideMode))]
    origin: Annotated[
        LocationSpec,
        "Where it leaves, given like `hotel`",
        Reference(LocationSpec, data_key="from"),
    ]
    to: Annotated[LocationSpec, "Where it arrives", Reference(LocationSpec)]
    day: Annotated[int | None, "The day on which it leaves, counted from 1", _DAY] = None
    date: Annotated[dt.date | None, "In place of `day`", Date()] = None
    depart: Annotated[int, "On the clock of its `from`", Clock()]
    arrive: Annotated[int, "On the clock of its `to`: the first such time after it leaves", Clock()]
    margin_seconds: Annotated[
        int | None,
        "How early to be there; 120 for a flight, and otherwise 20",
        Minutes("margin_minutes", 12 * 60),
    ] = None
    exit_seconds: Annotated[
        int | None,
        "How long it takes to get out on arrival; 45 for a flight, and otherwise 0",
        Minutes("exit_minutes", 6 * 60),
    ] = None


class BreakSpec(Shape, frozen=True, kw_only=True):
    name: Annotated[str | None, "`Break` by default", Text(500)] = None
    seconds: Annotated[int, "Its length", Minutes("minutes", DAY_MINUTES, above=True)]
    opens: Annotated[int, "Its earliest start", Clock(data_key="from")]
    closes: Annotated[int, "Its latest end", Clock(data_key="to")]
    inside: Annotated[
        bool | None, "It may interrupt a long visit or ride; true with a pace", Flag()
    ] = None

    @property
    def title(self) -> str:
        return self.name or "Break"


class DayRulesSpec(Shape, frozen=True, kw_only=True):
    """What may be set for the whole trip, or for one day."""

    start_time: Annotated[
        int | None, "When the day starts; 09:00, or 08:00 by the paper's score", Clock(hours=24)
    ] = None
    end_time: Annotated[
        int | None, "When it ends; 21:00, or 20:00. Before the start, it is past midnight", Clock()
    ] = None
    late_return: Annotated[
        str | None,
        "With `penalize` the last ride may pass `end_time`, and with `forbid` it may not. "
        "`forbid` by default, or `penalize` by the paper's score",
        _LATE_RETURN,
    ] = None
    max_busy_seconds: Annotated[
        int | None,
        "The most visiting and travel in a day",
        Minutes("max_busy_minutes", DAY_MINUTES),
    ] = None
    max_walk_km: Annotated[
        float | None, "The most walking between stops in a day", Number(0, 1_000)
    ] = None
    booking_margin_seconds: Annotated[
        int | None, "How early to be for a booking", Minutes("booking_margin_minutes", 12 * 60)
    ] = None
    breaks: Annotated[
        tuple[BreakSpec, ...] | None,
        "With a pace, an hour's lunch by default. A day's replace the trip's, and `[]` is none",
        Items(Part(BreakSpec), "breaks", limits.MAX_BREAKS),
    ] = None
    luggage: Annotated[
        bool | None,
        "Leave the bags at the hotel first, and fetch them last; true with a pace, unless by car "
        "or bicycle",
        Flag(),
    ] = None


class DayTravelSpec(Shape, frozen=True, kw_only=True):
    mode: Annotated[str | None, "Replaces the trip's", Choice(MODES)] = None


class DaySpec(DayRulesSpec, frozen=True, kw_only=True):
    origin: Annotated[
        LocationSpec | None,
        "Where this day starts; the hotel by default, or with a pace where the last day ended",
        Reference(LocationSpec, data_key="from"),
    ] = None
    destination: Annotated[
        LocationSpec | None,
        "Where this day ends; the hotel by default",
        Reference(LocationSpec, data_key="to"),
    ] = None
    max_places: Annotated[int | None, "Replaces `max_places_per_day`", _COUNT] = None
    open_end: Annotated[bool | None, "The day ends at its last stop", Flag()] = None
    pace: Annotated[str | None, "Replaces the trip's", Choice(PACES)] = None
    travel: Annotated[
        DayTravelSpec | None, "Its `mode` replaces the trip's", Part(DayTravelSpec)
    ] = None
    avoid: Annotated[
        Ids | None,
        "Tags that are not visited that day, such as `outdoors`",
        Items(Tag(), "tags", limits.MAX_TAGS),
    ] = None
    order: Annotated[
        Ids | None,
        "Places that are visited that day, in this order. Others may come between",
        Items(Id(), "ids", limits.MAX_PLACES),
    ] = None
    locked: Annotated[bool | None, "With `order`: nothing else is added", Flag()] = None
    may_join: Annotated[Ids | None, INTERNAL] = None
    """While a stop is put in its position, those that its `locked` day takes besides."""
    visits_from: Annotated[int | None, INTERNAL] = None
    """The default start, where it gave way only for the way to a booking."""
    resumed_from: Annotated[LocationSpec | None, INTERNAL] = None
    """Under way, where the traveller is. The day's `from` still says where they slept."""
    calls_made: Annotated[Ids | None, INTERNAL] = None
    """Under way: `ride`, `leave_bags` or `fetch_bags` for each that is behind them."""


class GroupSpec(Shape, frozen=True, kw_only=True):
    name: Annotated[str | None, "For messages", Text(500)] = None
    places: Annotated[
        Ids | None, "Its places, unless by `tag`", Items(Id(), "ids", limits.MAX_PLACES, least=1)
    ] = None
    tag: Annotated[str | None, "Every place with this tag is in it", Tag()] = None
    min: Annotated[int | None, "At least this many are visited", _COUNT] = None
    max: Annotated[int | None, "At most this many are visited", _COUNT] = None
    per: Annotated[
        str | None, "What they are counted over; `trip` by default", Choice(("trip", "day"))
    ] = None


class WeightsSpec(Shape, frozen=True, kw_only=True):
    rating: Annotated[float | None, "Interest in good ratings; 1 by default", Number(0, 1)] = None
    cost: Annotated[float | None, "Interest in spending little; 1 by default", Number(0, 1)] = None
    duration: Annotated[float | None, "Interest in short days; 1 by default", Number(0, 1)] = None


class TravelSpec(Shape, frozen=True, kw_only=True):
    mode: Annotated[
        str | None, "By default it is picked for the places, or `car` without a pace", Choice(MODES)
    ] = None
    matrix: Annotated[Matrix | None, "Your own travel times", Part(Matrix, checked_matrix)] = None
    traffic: Annotated[
        dict[int, float] | None,
        'A factor from 0.1 to 10 on rides by car or taxi, by departure: `{"08:30": 1.6, ...}`',
        ByClock(Number(0.1, 10), '{"07:00": 1, "08:30": 1.6}'),
    ] = None
    walk_under_seconds: Annotated[
        int | None,
        "A leg of at most this long on foot is walked; 20 by taxi, 10 with a pace, or else 0",
        Minutes("walk_under_minutes", 120),
    ] = None
    extra_seconds: Annotated[
        int | None,
        "Added to every ride, for parking or hailing; 0 by default, but 8 by taxi without a "
        "matrix, and by car with a pace on a region's streets",
        Minutes("extra_minutes", 120),
    ] = None


class TravelersSpec(Shape, frozen=True, kw_only=True):
    youngest_age: Annotated[
        int | None, "In years. Up to 12, the interest in `family` is 3 by default", Whole(0, 120)
    ] = None
    wheelchair: Annotated[bool | None, "In a region, walks take no steps", Flag()] = None


class WebhookSpec(Shape, frozen=True, kw_only=True):
    url: Annotated[str, "Gets a signed POST when the job ends", Text(2_000, 1)]
    secret: Annotated[str | None, "`whsec_...`; made and returned once if absent", Text(200, 1)] = (
        None
    )


class Facts(Shape, frozen=True, kw_only=True):
    """What was looked up or chosen when the trip was made. No later catalog or map changes it."""

    places: dict[str, PlaceSpec] = field(default_factory=dict)
    """The catalog's rows, by id."""
    outside: dict[str, PlaceSpec] = field(default_factory=dict)
    """What stands in for the rows of landmarks that are shut on the trip's days."""
    ends: dict[str, LocationSpec] = field(default_factory=dict)
    guessed: dict[str, Ids] = field(default_factory=dict)
    """For each row, the fields that a map only guessed."""
    legs: Matrix | None = None
    """The catalog's travel times."""
    region: str | None = None
    """The folder of the one whose streets are used."""
    suggested: Ids = ()
    """Added to the traveller's `places`."""
    travel_mode: str | None = None
    """Picked, since the traveller named none."""
    days: tuple[DaySpec, ...] = ()
    """Where a default would make no sense on a day, what stands in for it."""
    parking_seconds: int = 0
    notices: tuple[Notice, ...] = ()


class TripSpec(DayRulesSpec, frozen=True, kw_only=True):
    title: Annotated[str | None, "Carried into the result and the exports", Text(500)] = None
    currency: Annotated[
        str | None, "Of every `cost`, such as `EUR`. It is only shown", Text(20, 1)
    ] = None
    pace: Annotated[
        str | None,
        "`moderate`, unless with `weights`, `coverage` or a paper's algorithm",
        Choice(PACES),
    ] = None
    catalog: Annotated[str | None, "The catalog that ids refer to", Text(256, 1)] = None
    hotel: Annotated[
        LocationSpec | None,
        "Where days start and end. Required unless with `hotels`, `rides` or the days' own ends",
        Reference(LocationSpec),
    ] = None
    hotels: Annotated[
        tuple[LocationSpec, ...],
        "In place of `hotel`: candidates, of which one is picked for each night",
        Items(Reference(LocationSpec), "hotels", limits.MAX_HOTELS, least=1),
    ] = ()
    max_hotel_changes: Annotated[
        int | None, "With `hotels`; 0 by default", Whole(0, limits.MAX_DAYS)
    ] = None
    places: Annotated[
        tuple[PlaceSpec, ...],
        "The places to choose from: ids or objects. Without them, a catalog's best are suggested",
        Items(Reference(PlaceSpec), "places", limits.MAX_PLACES, least=1),
    ] = ()
    suggest: Annotated[
        int | None, "Add this many of the catalog's best places", Whole(1, limits.MAX_SUGGESTIONS)
    ] = None
    days: Annotated[
        int | tuple[DaySpec, ...] | None,
        "The most days to use, or a list of them. Required unless with `end_date`",
        Either(
            Whole(1, limits.MAX_DAYS, "days"),
            Items(Part(DaySpec), "days", limits.MAX_DAYS, least=1),
        ),
    ] = None
    start_date: Annotated[
        dt.date | None, "The first day. Each day gets its own date's hours", Date()
    ] = None
    end_date: Annotated[dt.date | None, "The last day, in place of a number of `days`", Date()] = (
        None
    )
    rides: Annotated[
        tuple[RideSpec, ...] | None,
        "Booked flights, trains, buses and ferries",
        Items(Part(RideSpec), "rides", limits.MAX_RIDES),
    ] = None
    weekday: Annotated[
        str | None, "Instead of a date: every day has this one's hours", Choice(WEEKDAYS)
    ] = None
    timezone: Annotated[
        str | None,
        "An IANA name, which puts the whole trip on one clock; each point's own by default",
        Named(canonical_timezone),
    ] = None
    country: Annotated[
        str | None,
        "For public holidays, such as `FR` or `GB-ENG`; from the coordinates by default",
        Named(canonical_territory),
    ] = None
    weights: Annotated[
        WeightsSpec | None,
        "The interest in good `rating`, low `cost` and short `duration`: 0 to 1, and 1 by default",
        Part(WeightsSpec),
    ] = None
    coverage: Annotated[
        Coverage | None,
        "Asks for the paper's score, and says which plans compete; `balanced` by default",
        Choice(get_args(Coverage)),
    ] = None
    budget: Annotated[float | None, "The most that all visits may cost together", _MONEY] = None
    max_places_per_day: Annotated[int | None, "Breaks do not count", _COUNT] = None
    interests: Annotated[
        dict[str, float] | None, "A factor from 0 to 4 on each tag's worth", Interests()
    ] = None
    travelers: Annotated[
        TravelersSpec | None,
        "`youngest_age` and `wheelchair`. What they cannot enter is not suggested",
        Part(TravelersSpec),
    ] = None
    groups: Annotated[
        tuple[GroupSpec, ...],
        "How many of some places are visited",
        Items(Part(GroupSpec), "groups", limits.MAX_GROUPS),
    ] = ()
    travel: Annotated[TravelSpec, "How the traveller gets about", Part(TravelSpec)] = TravelSpec()
    initial_routes: Annotated[
        tuple[Ids, ...] | None, "A plan to start from: a list of place ids for each day", _ROUTES
    ] = None
    keep_days: Annotated[
        bool | None, "Move as few stops of `initial_routes` to other days as can be", Flag()
    ] = None
    solver: Annotated[SolverSpec, "The search", Part(SolverSpec, checked_solver)] = SolverSpec()
    webhook: Annotated[WebhookSpec | None, "Where a job reports its end", Part(WebhookSpec)] = None
    metadata: Annotated[
        dict[str, Any] | None, "Any object of up to 4 kB, returned as sent", Metadata()
    ] = None
    facts: Annotated[Facts, INTERNAL] = Facts()

    @property
    def each_day(self) -> tuple[DaySpec, ...]:
        if isinstance(self.days, tuple):
            return self.days
        return (DaySpec(),) * min(self.days or self.day_on(self.end_date) or 1, limits.MAX_DAYS)

    def day_on(self, date: dt.date | None) -> int | None:
        """It may be before the first day, or after the last."""
        return (date - self.start_date).days + 1 if date and self.start_date else None

    def day_of(self, place: PlaceSpec) -> int | None:
        """The day that it is booked on. What the traveller says comes before a catalog's row."""
        said = place if place.day or place.date else self.in_full(place)
        return said.day or self.day_on(said.date)

    @property
    def all_places(self) -> tuple[PlaceSpec, ...]:
        return (*self.places, *(PlaceSpec(id=id_, suggested=True) for id_ in self.facts.suggested))

    @property
    def ends(self) -> dict[str, LocationSpec]:
        """Every hotel, `from` and `to`, by its pointer."""
        ends = {"/hotel": self.hotel}
        ends |= {f"/hotels/{index}": each for index, each in enumerate(self.hotels)}
        for index, day in enumerate(self.each_day):
            ends |= {f"/days/{index}/from": day.origin, f"/days/{index}/to": day.destination}
            ends |= {"/now": day.resumed_from} if day.resumed_from else {}
        for index, ride in enumerate(self.rides or ()):
            ends |= {f"/rides/{index}/from": ride.origin, f"/rides/{index}/to": ride.to}
        for index, place in enumerate(self.all_places):
            row = self.facts.places.get(place.id)
            if end := place.to or (row and row.to):
                ends[f"/places/{index}/to"] = end
        return {pointer: end for pointer, end in ends.items() if end}

    @property
    def named_routes(self) -> tuple[Ids, ...]:
        return (*(self.initial_routes or ()), *(day.order for day in self.each_day if day.order))

    def with_facts(self, **found: object) -> Self:
        return replace(self, facts=replace(self.facts, **found))

    def with_days(self, days: Iterable[DaySpec]) -> Self:
        return replace(self, days=tuple(days))

    def with_day(self, index: int, change: DaySpec) -> Self:
        days = enumerate(self.each_day)
        return self.with_days(overlaid(day, change) if n == index else day for n, day in days)

    def in_full(self, place: PlaceSpec) -> PlaceSpec:
        """With its catalog's row under the traveller's own fields."""
        row = self.facts.outside.get(place.id) or self.facts.places.get(place.id)
        if row and place.ignore:
            row = replace(
                row, **{key.replace("_minutes", "_seconds"): None for key in place.ignore}
            )
        return overlaid(row, place)


class EvaluationSpec(TripSpec, frozen=True, kw_only=True):
    routes: Annotated[
        tuple[Ids, ...], "The plan to time and score: a list of place ids for each day", _ROUTES
    ]
    nights: Annotated[
        Ids | None, "With `hotels`: the one for each night", Items(Id(), "ids", limits.MAX_DAYS)
    ] = None

    @property
    def named_routes(self) -> tuple[Ids, ...]:
        return (*super().named_routes, *self.routes)

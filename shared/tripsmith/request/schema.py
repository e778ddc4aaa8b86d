"""The shape of a request. What needs the catalog, or several fields at once, is in `resolve`."""

from collections.abc import Mapping
from typing import Any, get_args

from marshmallow import ValidationError, fields, pre_load, validates_schema

from tripsmith.hours.public_holidays import canonical_territory
from tripsmith.limits import (
    MAX_BREAKS,
    MAX_DAYS,
    MAX_ENTRY_TIMES,
    MAX_GROUPS,
    MAX_HOTELS,
    MAX_NOTE_CHARACTERS,
    MAX_PLACES,
    MAX_PREDECESSORS,
    MAX_SUGGESTIONS,
    MAX_TAGS,
)
from tripsmith.model.pace import PACES
from tripsmith.model.problem import Coverage
from tripsmith.model.week import WEEKDAYS
from tripsmith.request.fields import (
    Choice,
    Clock,
    Date,
    Either,
    Flag,
    Id,
    Items,
    Metadata,
    Named,
    Number,
    StrictSchema,
    Text,
    Whole,
    described,
)
from tripsmith.request.matrix import MatrixSchema
from tripsmith.request.place_fields import Interests, OpeningHours, Tag, Url, When
from tripsmith.request.solver import SolverSchema
from tripsmith.travel.estimate import MODES
from tripsmith.travel.zones import canonical_timezone

_LATE_RETURN = ("penalize", "forbid")
_MOST_MONEY = 10**15
_DAY_MINUTES = 24 * 60


class LocationSchema(StrictSchema):
    id = Id("A catalog id, whose fields the others override, or an id of your own")
    name = Text(500, **described("Shown in the itinerary; the id by default"))
    # A latitude beyond 90 gets through to `resolve`, which can tell if it is a longitude.
    lat = Number(
        -180,
        180,
        told="from -90 to 90",
        **described("Latitude, -90 to 90. Not needed with a matrix"),
    )
    lon = Number(-180, 180, **described("Longitude. Not needed with a matrix"))


class PlaceSchema(LocationSchema):
    id = Id("A catalog id, whose fields the others override, or an id of your own", required=True)
    visit_minutes = Number(0, 7 * _DAY_MINUTES, **described("The visit's length; 60 by default"))
    opening_hours = OpeningHours(
        **described(
            "OpenStreetMap syntax, pasted text or lines, or Google Places `periods`; "
            "always open by default",
            type=["string", "array", "object"],
            examples=["Tu-Su 10:00-18:00"],
        )
    )
    rating = Number(0, 10**6, **described("On any scale that all the places share"))
    cost = Number(0, _MOST_MONEY, **described("In any one currency; 0 by default"))
    priority = Number(0, 10**9, above=True, **described("How much it counts; 1 by default"))
    must_visit = Flag(**described("The plan must include it"))
    day = Whole(1, MAX_DAYS, **described("Books the visit on this day, counted from 1"))
    at = Clock("Books the visit's start")
    popularity = Number(0, 10**15, **described("Any count that the places share, such as reviews"))
    tags = Items(Tag(), "tags", MAX_TAGS, **described("For `interests` and `groups`"))
    note = Text(MAX_NOTE_CHARACTERS, **described("Carried into the result and the exports"))
    url = Url(**described("An http or https address, carried likewise"))
    metadata = Metadata(**described("Any object of up to 4 kB, carried likewise"))
    suggested = Flag(**described("It is only a suggestion, and so worth a third"))
    meal = Either(
        Text(500, 1),
        Items(Text(500, 1), "names", MAX_BREAKS),
        **described("It is visited only in place of a break of this name, or of one of these"),
    )
    when = When(
        **described(
            "Narrows its hours: `morning`, `afternoon`, `evening`, `daylight`, `sunset` or hours",
            type="string",
        )
    )
    entry_times = Items(
        Clock("A time of day"),
        "times",
        MAX_ENTRY_TIMES,
        least=1,
        **described("The only times at which a visit may start"),
    )
    last_entry_minutes = Number(
        0, _DAY_MINUTES, **described("A visit starts at least this long before closing")
    )
    on_days = Items(
        Whole(1, MAX_DAYS),
        "days",
        MAX_DAYS,
        least=1,
        **described("The days on which it may be visited, counted from 1"),
    )
    after = Items(
        Id(), "ids", MAX_PREDECESSORS, **described("It is visited only after all of these were")
    )


def _day_end(description: str) -> Either:
    return Either(Id(), fields.Nested(LocationSchema), **described(description))


def _routes(description: str, *, required: bool = False) -> Items:
    route = Items(Id(), "places", MAX_PLACES)
    return Items(route, "days", MAX_DAYS, **described(description, required=required))


def _max_busy_minutes() -> Number:
    return Number(0, _DAY_MINUTES, **described("The most visiting and travel in a day"))


def _max_walk_km() -> Number:
    return Number(0, 1_000, **described("The most walking between stops in a day"))


def _booking_margin_minutes() -> Number:
    return Number(0, 12 * 60, **described("How early to be for a booking"))


def _breaks(description: str) -> Items:
    return Items(fields.Nested(BreakSchema), "breaks", MAX_BREAKS, **described(description))


BreakSchema = StrictSchema.from_dict(
    {
        "name": Text(500, **described("`Break` by default")),
        "minutes": Number(0, _DAY_MINUTES, above=True, **described("Its length", required=True)),
        "from": Clock("Its earliest start", required=True),
        "to": Clock("Its latest end", required=True),
        "inside": Flag(**described("It may interrupt a long visit or ride; true with `pace`")),
    },
    name="BreakSchema",
)

DaySchema = StrictSchema.from_dict(
    {
        "start_time": Clock("When this day starts", hours=24),
        "end_time": Clock("When this day ends"),
        "from": _day_end("Where this day starts; the hotel by default"),
        "to": _day_end("Where this day ends; the hotel by default"),
        "late_return": Choice(_LATE_RETURN, **described("`forbid` by default if `to` is given")),
        "max_places": Whole(0, MAX_PLACES, **described("Replaces `max_places_per_day`")),
        "max_busy_minutes": _max_busy_minutes(),
        "max_walk_km": _max_walk_km(),
        "booking_margin_minutes": _booking_margin_minutes(),
        "breaks": _breaks("In place of the trip's"),
        "open_end": Flag(**described("The day ends at its last stop")),
    },
    name="DaySchema",
)


class GroupSchema(StrictSchema):
    name = Text(500, **described("For messages"))
    places = Items(Id(), "ids", MAX_PLACES, least=1, **described("Its places, unless by `tag`"))
    tag = Tag(**described("Every place with this tag is in it"))
    min = Whole(0, MAX_PLACES, **described("At least this many are visited"))
    max = Whole(0, MAX_PLACES, **described("At most this many are visited"))
    per = Choice(("trip", "day"), **described("What they are counted over; `trip` by default"))


class WeightsSchema(StrictSchema):
    rating = Number(0, 1, **described("Interest in well-rated places; 1 by default"))
    cost = Number(0, 1, **described("Interest in spending little; 1 by default"))
    duration = Number(0, 1, **described("Interest in short days; 1 by default"))


class TravelSchema(StrictSchema):
    mode = Choice(
        MODES, **described("By default it is picked for the places, or `car` without a pace")
    )
    matrix = fields.Nested(MatrixSchema)
    walk_under_minutes = Number(
        0,
        120,
        **described("A leg of at most this long on foot is walked; 10 with a pace, 20 by taxi"),
    )
    extra_minutes = Number(0, 120, **described("Added to every ride, for parking or hailing"))


class WebhookSchema(StrictSchema):
    url = Text(2_000, 1, **described("Gets a signed POST when the job ends", required=True))
    secret = Text(200, 1, **described("`whsec_...`; made and returned once if absent"))


class RequestSchema(StrictSchema):
    title = Text(500, **described("Carried into the result and the exports"))
    currency = Text(20, 1, **described("Of every `cost`, such as `EUR`. It is only shown"))
    pace = Choice(PACES, **described("`moderate`, unless the paper's score is asked for"))
    catalog = Text(256, 1, **described("The catalog that ids refer to"))
    hotel = _day_end("Where days start and end. Required unless every day has `from` and `to`")
    hotels = Items(
        Either(Id(), fields.Nested(LocationSchema)),
        "hotels",
        MAX_HOTELS,
        least=1,
        **described("In place of `hotel`: candidates, of which one is picked for each night"),
    )
    max_hotel_changes = Whole(0, MAX_DAYS, **described("With `hotels`; 0 by default"))
    places = Items(
        Either(Id(), fields.Nested(PlaceSchema)),
        "places",
        MAX_PLACES,
        least=1,
        **described("Ids or objects to choose from. By default a catalog's best are suggested"),
    )
    suggest = Whole(
        1, MAX_SUGGESTIONS, **described("With `pace`: add this many of the catalog's best places")
    )
    days = Either(
        Whole(1, MAX_DAYS, "days"),
        Items(fields.Nested(DaySchema), "days", MAX_DAYS, least=1),
        **described("The most days to use, or a list of them", required=True),
    )
    start_date = Date(**described("The first day. Each day gets its own date's hours"))
    weekday = Choice(WEEKDAYS, **described("Instead of a date: every day has this one's hours"))
    timezone = Named(canonical_timezone, **described("IANA name; from the coordinates by default"))
    country = Named(canonical_territory, **described("For public holidays, such as FR or GB-ENG"))
    start_time = Clock("When days start; 08:00 by default, or 09:00 with `pace`", hours=24)
    end_time = Clock("When days end; 20:00, or 21:00 with `pace`. It may be past midnight")
    late_return = Choice(_LATE_RETURN, **described("Whether the last ride may pass `end_time`"))
    weights = fields.Nested(WeightsSchema)
    coverage = Choice(
        get_args(Coverage), **described("Asks for the paper's score, and says which plans compete")
    )
    budget = Number(0, _MOST_MONEY, **described("The most that all visits may cost together"))
    max_places_per_day = Whole(0, MAX_PLACES, **described("Breaks do not count"))
    max_busy_minutes = _max_busy_minutes()
    max_walk_km = _max_walk_km()
    booking_margin_minutes = _booking_margin_minutes()
    interests = Interests(**described("With `pace`: a factor from 0 to 4 on each tag's worth"))
    groups = Items(
        fields.Nested(GroupSchema),
        "groups",
        MAX_GROUPS,
        **described("How many of some places are visited"),
    )
    breaks = _breaks("With a pace, an hour's lunch by default. `[]` is none")
    travel = fields.Nested(TravelSchema)
    initial_routes = _routes("A plan to start from: a list of place ids for each day")
    keep_days = Flag(**described("Move as few stops of `initial_routes` to other days as can be"))
    solver = fields.Nested(SolverSchema)
    webhook = fields.Nested(WebhookSchema)
    metadata = Metadata(**described("Any object of up to 4 kB, returned as sent"))

    @pre_load
    def _drop_empty_places(self, data: Any, **_: Any) -> Any:
        if (
            isinstance(data, Mapping)
            and (data.get("suggest") or data.get("catalog"))
            and data.get("places") in ([], ())
        ):
            return {key: value for key, value in data.items() if key != "places"}
        return data

    @validates_schema(pass_original=True, skip_on_field_errors=False)
    def _has_places(self, _: Any, original: Any, **__: Any) -> None:
        given = original if isinstance(original, Mapping) else {"places": []}
        if all(given.get(key) is None for key in ("places", "suggest", "catalog")):
            raise ValidationError(self.fields["places"].error_messages["required"], "places")


class EvaluateSchema(RequestSchema):
    routes = _routes("The plan to time and score: a list of place ids for each day", required=True)
    nights = Items(Id(), "ids", MAX_DAYS, **described("With `hotels`: the one for each night"))

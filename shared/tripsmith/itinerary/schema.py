"""The shape of a result, for OpenAPI and for tests. Results themselves are plain dicts.

A job keeps the result that it was given, so a field that older results lack is not required.
"""

from collections.abc import Sequence
from typing import Any, get_args

from marshmallow import Schema, fields, validate

from tripsmith.itinerary.reasons import REASONS
from tripsmith.itinerary.violations import CODES
from tripsmith.model.pace import PACES
from tripsmith.model.solver import StoppedBy
from tripsmith.model.week import WEEKDAYS
from tripsmith.travel.estimate import MODES


def _always(description: str, *, null: bool = False) -> dict[str, Any]:
    return {"required": True, "allow_none": null, "metadata": {"description": description}}


def _added(description: str, *, null: bool = False) -> dict[str, Any]:
    return _always(description, null=null) | {"required": False}


def _added_choice(choices: Sequence[str], description: str) -> fields.String:
    return fields.String(
        validate=validate.OneOf([*choices, None]), **_added(description, null=True)
    )


def _instant(of: str) -> fields.String:
    return fields.String(**_added(f"`{of}` in ISO 8601, if there are dates and a zone", null=True))


def _one_of(choices: Sequence[str], description: str, *, null: bool = False) -> fields.String:
    allowed = validate.OneOf([*choices, None] if null else choices)
    return fields.String(validate=allowed, **_always(description, null=null))


def _time(description: str) -> fields.String:
    pattern = validate.Regexp(r"^[0-9]{2,}:[0-5][0-9]:[0-5][0-9]$")
    return fields.String(validate=pattern, **_always(f"{description}. May pass 24:00:00"))


def _list(schema: type[Schema], description: str) -> fields.List[Any]:
    return fields.List(fields.Nested(schema), **_always(description))


class PointSchema(Schema):
    id = fields.String(required=True)
    name = fields.String(required=True)
    lat = fields.Float(required=True, allow_none=True)
    lon = fields.Float(required=True, allow_none=True)


class DayEndSchema(PointSchema):
    timezone = fields.String(**_added("The IANA timezone of the day's times here", null=True))


class CarriedSchema(PointSchema):
    """What the request says of a place. A break has none of it."""

    suggested = fields.Boolean(**_added("Tripsmith added it, for `suggest`"))
    guessed = fields.List(fields.String(), **_added("The fields that its catalog only guessed"))
    tags = fields.List(fields.String(), **_added("The place's own"))
    note = fields.String(**_added("The place's own", null=True))
    url = fields.String(**_added("The place's own", null=True))
    metadata = fields.Dict(**_added("The place's own", null=True))


class NearbySchema(PointSchema):
    walk_meters = fields.Integer(**_always("From where the break is taken"))
    hours_known = fields.Boolean(**_always("False if it is only likely to be open"))
    tags = fields.List(fields.String(), required=True)
    url = fields.String(required=True, allow_none=True)


class LegEndSchema(PointSchema):
    platform = fields.String(**_always("Of a stop, if its operator names one", null=True))


LegSchema = Schema.from_dict(
    {
        "mode": fields.String(**_always("`foot`, or a vehicle such as `bus`, `tram` or `metro`")),
        "line": fields.String(**_always("Null for a walk", null=True)),
        "headsign": fields.String(**_always("Where the vehicle is bound", null=True)),
        "from": fields.Nested(LegEndSchema, required=True),
        "to": fields.Nested(LegEndSchema, required=True),
        "depart": _time("When the vehicle leaves, or the walk begins"),
        "arrive": _time("When it ends"),
        "meters": fields.Integer(required=True),
        "path": fields.String(**_added("Once the plan is final: an encoded polyline")),
        "stops": fields.Integer(**_added("Rides only: how many stops it goes")),
        "agency": fields.String(**_added("Rides only: the operator", null=True)),
        "color": fields.String(**_added("Rides only: the line's, as #RRGGBB", null=True)),
        "trip_id": fields.String(**_added("Rides only: as in the GTFS feed")),
        "headway_seconds": fields.Integer(
            **_added("Set if only a frequency is promised, so times are approximate", null=True)
        ),
        "stay_on_board": fields.Boolean(**_added("The vehicle before goes on as this line")),
    },
    name="LegSchema",
)


def _legs(which: str) -> fields.List[Any]:
    return fields.List(fields.Nested(LegSchema), **_added(f"The walks and vehicles of {which}"))


class StopSchema(CarriedSchema):
    kind = _one_of(("place", "break"), "A break is taken where the traveller already is")
    id = fields.String(**_always("Null for a break", null=True))
    travel_seconds = fields.Integer(**_always("The ride to here"))
    travel_mode = _added_choice(list(MODES), "Of the ride to here; null for a break")
    travel_meters = fields.Integer(**_added("Null where only a time is known", null=True))
    arrive = _time("When the traveller gets here")
    start = _time("When the visit or break starts, after any wait")
    end = _time("When it ends")
    start_at = _instant("start")
    end_at = _instant("end")
    timezone = fields.String(**_added("The IANA timezone of this stop's times", null=True))
    free_seconds = fields.Integer(**_added("A long wait before it, less a booking's margin"))
    during = _added_choice(("visit", "ride"), "Breaks only: what it interrupts")
    meal = fields.String(**_added("The name of the break that this visit replaces", null=True))
    path = fields.String(**_added("In a region: the way here, as an encoded polyline", null=True))
    legs = _legs("the way here, if it is by transit")
    nearby = fields.List(fields.Nested(NearbySchema), **_added("Breaks in a region: where to eat"))
    booked = fields.Boolean(**_added("Places only: its start is fixed by `at`"))
    cost = fields.Float(metadata={"description": "Places only"})
    rating = fields.Float(allow_none=True, metadata={"description": "Places only"})


class DoneStopSchema(PointSchema):
    """Its times and its ride are as they were planned, if it was planned for that day."""

    kind = _one_of(("place", "break"), "What was done")
    id = fields.String(**_always("Null for a break", null=True))
    start = fields.String(required=True, allow_none=True)
    end = fields.String(required=True, allow_none=True)
    cost = fields.Float(required=True, allow_none=True)
    rating = fields.Float(required=True, allow_none=True)
    travel_seconds = fields.Integer(required=True)
    busy_seconds = fields.Integer(required=True)
    walk_meters = fields.Integer(required=True)


PlannedDaySchema = Schema.from_dict(
    {
        "day": fields.Integer(**_always("Counted from 1")),
        "date": fields.String(**_always("YYYY-MM-DD, if the trip has a `start_date`", null=True)),
        "weekday": _one_of(WEEKDAYS, "Whose opening hours apply", null=True),
        "holiday": fields.String(**_added("The day's public holiday, if any", null=True)),
        "from": fields.Nested(DayEndSchema, required=True),
        "to": fields.Nested(DayEndSchema, required=True),
        "start": _time("The day's `start_time`, or with `pace` when the traveller leaves"),
        "latest_start": _time("The latest departure that changes no visit"),
        "end": _time("When the last ride ends"),
        "return_seconds": fields.Integer(**_always("The last ride")),
        "return_mode": _added_choice(list(MODES), "Of the last ride, if there is one"),
        "return_meters": fields.Integer(**_added("Null where only a time is known", null=True)),
        "return_path": fields.String(**_added("In a region: the last ride's line", null=True)),
        "return_legs": _legs("the last ride, if it is by transit"),
        "open_end": fields.Boolean(**_added("The day ends at its last stop, which is then `to`")),
        "start_at": _instant("start"),
        "end_at": _instant("end"),
        "busy_seconds": fields.Integer(**_added("Visits and travel")),
        "busy_limit_seconds": fields.Integer(**_added("The limit on them, if any", null=True)),
        "walk_meters": fields.Integer(**_added("Walking between stops")),
        "fitness": fields.Float(**_always("The score of this day alone")),
        "done": fields.List(
            fields.Nested(DoneStopSchema), **_added("After `now`: what came before `from`")
        ),
        "stops": _list(StopSchema, "Visits and breaks, in order"),
    },
    name="PlannedDaySchema",
)


class UtilitiesSchema(Schema):
    rating = fields.Float(required=True)
    cost = fields.Float(required=True)
    duration = fields.Float(required=True)
    places = fields.Float(required=True)
    place_penalty = fields.Float(required=True)
    time_penalty = fields.Float(required=True)


class SummarySchema(Schema):
    requested = fields.Integer(required=True)
    visited = fields.Integer(required=True)
    most_that_fit = fields.Integer(
        **_always("The most places in any valid plan that the search saw", null=True)
    )
    days_used = fields.Integer(**_always("Days with a visit"))
    cost = fields.Float(required=True)
    average_rating = fields.Float(**_always("Of the rated places visited", null=True))
    duration_seconds = fields.Integer(required=True)
    travel_seconds = fields.Integer(required=True)
    wait_seconds = fields.Integer(required=True)
    late_seconds = fields.Integer(**_always("Time past the days' `end_time`"))
    busy_seconds = fields.Integer(**_added("Visits and travel"))
    walk_meters = fields.Integer(**_added("Walking between stops"))
    worth_share = fields.Float(**_added("The share of all the places' worth that is visited"))


class RemedySchema(Schema):
    day = fields.Integer(**_always("The day on which the place would then fit"))
    drop = fields.List(fields.String(), **_added("It fits in place of these stops"))
    add_minutes = fields.Integer(**_added("It fits if the day and its limit are so much longer"))
    end_time = fields.String(**_added("With `add_minutes`: the day's new value"))
    max_busy_minutes = fields.Float(**_added("Likewise"))


class HotelAlternativeSchema(PointSchema):
    extra_travel_seconds = fields.Integer(**_always("For the same stops in the same order"))
    keeps_plan = fields.Boolean(**_always("Whether those still keep every rule and limit"))


class SkippedSchema(CarriedSchema):
    reason = _one_of(REASONS, "Why this plan leaves it out")
    message = fields.String(required=True)
    remedies = fields.List(fields.Nested(RemedySchema), **_added("Ways to fit it in"))


class WarningSchema(Schema):
    code = fields.String(required=True)
    message = fields.String(required=True)
    ids = fields.List(fields.String(), **_always("The places or hotels that it is about"))


class SearchSchema(Schema):
    algorithm = fields.String(required=True)
    approach = fields.String(required=True)
    seed = fields.Integer(required=True)
    iterations = fields.Integer(required=True)
    seconds = fields.Float(**_always("Set-up included"))
    stopped_by = _one_of(get_args(StoppedBy), "Null while the search goes on", null=True)


class MovedSchema(Schema):
    id = fields.String(required=True)
    from_day = fields.Integer(required=True)
    to_day = fields.Integer(required=True)


class ChangesSchema(Schema):
    added = fields.List(fields.String(), **_always("Visited now, and not in the parent's plan"))
    removed = fields.List(fields.String(), **_always("Visited in the parent's plan, and not now"))
    moved = _list(MovedSchema, "Visited on another day")


class ResultSchema(Schema):
    title = fields.String(**_added("The request's own", null=True))
    pace = _added_choice(list(PACES), "The request's own")
    currency = fields.String(**_added("The request's own", null=True))
    region = fields.String(**_added("The region whose map was used", null=True))
    attribution = fields.String(**_added("The credit to show with this plan", null=True))
    fitness = fields.Float(**_always("The weighted mean of `utilities`; 0 for an empty plan"))
    utilities = fields.Nested(UtilitiesSchema, required=True)
    summary = fields.Nested(SummarySchema, required=True)
    timezone = fields.String(
        **_always("The IANA timezone of the trip, or of where it starts", null=True)
    )
    travel_mode = _one_of(list(MODES), "The request's `travel.mode`")
    days = _list(PlannedDaySchema, "Every requested day, empty ones too")
    skipped = _list(SkippedSchema, "The places left out")
    hotel_alternatives = fields.List(
        fields.Nested(HotelAlternativeSchema),
        **_added("With one base from `hotels`: the next best"),
    )
    warnings = _list(WarningSchema, "What was assumed, and what looks wrong")
    solver = fields.Nested(SearchSchema, required=True)
    changes = fields.Nested(ChangesSchema, **_added("Revisions only"))
    now = fields.Dict(**_added("Of a trip under way: its `day`, `time` and `position`"))
    revision = fields.Dict(**_added("Its `number`, and what the next revision and calendars need"))


class ViolationSchema(Schema):
    day = fields.Integer(**_always("Null for a rule about the whole trip", null=True))
    id = fields.String(**_always("The place or hotel, if the rule is about one", null=True))
    code = _one_of(CODES, "The rule that is broken")
    message = fields.String(required=True)


class EvaluationSchema(ResultSchema):
    solver = fields.Nested(SearchSchema, **_always("Always null: nothing is searched", null=True))
    violations = _list(ViolationSchema, "Empty if the routes keep every rule")

"""The shape of a request. What needs the catalog, or several fields at once, is in `resolve`."""

from collections.abc import Iterator, Mapping
from typing import Any, get_args

from marshmallow import ValidationError, fields, post_load

from tripsmith.errors import MOST_FAULTS
from tripsmith.hours import HoursError, read_hours
from tripsmith.limits import MAX_BREAKS, MAX_DAYS, MAX_PLACES, MAX_SEARCH_SECONDS
from tripsmith.model.algorithms import ALGORITHMS, Parameter
from tripsmith.model.problem import Coverage
from tripsmith.model.solver import Solver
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
from tripsmith.text import suggestion
from tripsmith.travel.estimate import MODES
from tripsmith.travel.zones import canonical_country, canonical_timezone

_LATE_RETURN = ("penalize", "forbid")
_MOST_MONEY = 10**15
_DAY_MINUTES = 24 * 60


class OpeningHours(fields.Field[str]):
    """Any form that `read_hours` takes, loaded as an OpenStreetMap expression."""

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> str:
        try:
            return read_hours(value)
        except HoursError as error:
            raise ValidationError(str(error)) from None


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


def _day_end(description: str) -> Either:
    return Either(Id(), fields.Nested(LocationSchema), **described(description))


def _routes(description: str, *, required: bool = False) -> Items:
    route = Items(Id(), "places", MAX_PLACES)
    return Items(route, "days", MAX_DAYS, **described(description, required=required))


DaySchema = StrictSchema.from_dict(
    {
        "start_time": Clock("When this day starts", hours=24),
        "end_time": Clock("When this day ends"),
        "from": _day_end("Where this day starts; the hotel by default"),
        "to": _day_end("Where this day ends; the hotel by default"),
        "late_return": Choice(_LATE_RETURN, **described("`forbid` by default if `to` is given")),
        "max_places": Whole(0, MAX_PLACES, **described("Replaces `max_places_per_day`")),
    },
    name="DaySchema",
)

BreakSchema = StrictSchema.from_dict(
    {
        "name": Text(500, **described("`Break` by default")),
        "minutes": Number(0, _DAY_MINUTES, above=True, **described("Its length", required=True)),
        "from": Clock("Its earliest start", required=True),
        "to": Clock("Its latest end", required=True),
    },
    name="BreakSchema",
)


class WeightsSchema(StrictSchema):
    rating = Number(0, 1, **described("Interest in well-rated places; 1 by default"))
    cost = Number(0, 1, **described("Interest in spending little; 1 by default"))
    duration = Number(0, 1, **described("Interest in short days; 1 by default"))


class TravelSchema(StrictSchema):
    mode = Choice(MODES, **described("For road times and estimates; `car` by default"))
    matrix = fields.Nested(MatrixSchema)


class SolverSchema(StrictSchema):
    algorithm = Choice(ALGORITHMS, **described(f"`{Solver.algorithm}` by default"))
    approach = Choice(
        sorted({name for algorithm in ALGORITHMS.values() for name in algorithm.approaches}),
        **described(f"`{Solver.approach}` by default"),
    )
    seed = Whole(0, 2**63 - 1, **described("Without a time limit, one seed gives one plan"))
    parameters = fields.Dict(**described("Settings of the chosen algorithm"))
    time_limit_seconds = Number(
        0,
        MAX_SEARCH_SECONDS,
        above=True,
        **described("Search for this long, set-up included, rather than until converged"),
    )

    @post_load
    def _check_against_algorithm(self, data: dict[str, Any], **_: Any) -> dict[str, Any]:
        solver = Solver(**data)
        approaches = ALGORITHMS[solver.algorithm].approaches
        if solver.approach not in approaches:
            offered = ", ".join(approaches)
            raise ValidationError(f"{solver.algorithm} offers only: {offered}.", "approach")
        return data | {"parameters": _load_parameters(solver, approaches[solver.approach])}


def _load_parameters(solver: Solver, known: Mapping[str, Parameter]) -> dict[str, float]:
    loaded, errors = {}, {}
    for name, value in solver.parameters.items():
        try:
            if name not in known:
                raise ValidationError(
                    f"Not a setting of {solver.algorithm} ({solver.approach}), which has: "
                    f"{', '.join(known)}.{suggestion(str(name), known)}"
                )
            if value is not None:
                loaded[name] = _parameter_field(known[name]).deserialize(value)
        except ValidationError as error:
            errors[name] = error.messages
            if len(errors) == MOST_FAULTS:
                break
    if errors := errors or dict(_out_of_order(loaded, known)):
        raise ValidationError({"parameters": errors})
    return loaded


def _out_of_order(
    given: Mapping[str, float], known: Mapping[str, Parameter]
) -> Iterator[tuple[str, Any]]:
    values = {name: given.get(name, each.default) for name, each in known.items()}
    for name, each in known.items():
        if (upper := each.at_most) and values[name] > values[upper]:
            if name in given:
                yield name, [f"Must be at most `{upper}`, which is {values[upper]:g}."]
            else:
                yield upper, [f"Must be at least `{name}`, which is {values[name]:g}."]


def _parameter_field(parameter: Parameter) -> fields.Field[Any]:
    if parameter.whole:
        return Whole(int(parameter.minimum), int(parameter.maximum))
    return Number(parameter.minimum, parameter.maximum)


class WebhookSchema(StrictSchema):
    url = Text(2_000, 1, **described("Gets a signed POST when the job ends", required=True))
    secret = Text(200, 1, **described("`whsec_...`; made and returned once if absent"))


class RequestSchema(StrictSchema):
    catalog = Text(256, 1, **described("The catalog that ids refer to"))
    hotel = _day_end("Where days start and end. Required unless every day has `from` and `to`")
    places = Items(
        Either(Id(), fields.Nested(PlaceSchema)),
        "places",
        MAX_PLACES,
        least=1,
        **described("The places to choose from: ids or objects", required=True),
    )
    days = Either(
        Whole(1, MAX_DAYS, "days"),
        Items(fields.Nested(DaySchema), "days", MAX_DAYS, least=1),
        **described("The most days to use, or a list of them", required=True),
    )
    start_date = Date(**described("The first day. Each day gets its own date's hours"))
    weekday = Choice(WEEKDAYS, **described("Instead of a date: every day has this one's hours"))
    timezone = Named(canonical_timezone, **described("IANA name; from the coordinates by default"))
    country = Named(canonical_country, **described("ISO 3166 code, for public holidays"))
    start_time = Clock("When days start; 08:00 by default", hours=24)
    end_time = Clock("When days end; 20:00 by default. Before the start means past midnight")
    late_return = Choice(_LATE_RETURN, **described("Whether the last ride may pass `end_time`"))
    weights = fields.Nested(WeightsSchema)
    coverage = Choice(get_args(Coverage), **described("Which plans compete; `balanced` by default"))
    budget = Number(0, _MOST_MONEY, **described("The most that all visits may cost together"))
    max_places_per_day = Whole(0, MAX_PLACES, **described("Breaks do not count"))
    breaks = Items(fields.Nested(BreakSchema), "breaks", MAX_BREAKS, **described("Such as lunch"))
    travel = fields.Nested(TravelSchema)
    initial_routes = _routes("A plan to start from: a list of place ids for each day")
    solver = fields.Nested(SolverSchema)
    webhook = fields.Nested(WebhookSchema)
    metadata = Metadata(**described("Any object of up to 4 kB, returned as sent"))


class EvaluateSchema(RequestSchema):
    routes = _routes("The plan to time and score: a list of place ids for each day", required=True)

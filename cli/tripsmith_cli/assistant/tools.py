"""The five tools: what each takes, what it does, and how it refuses."""

import datetime as dt
from collections.abc import Callable, Mapping
from typing import Annotated, Any, NamedTuple

from tripsmith.errors import PlanningError, RequestError, ServiceError, refusal
from tripsmith.exports import FORMATS, ExportError
from tripsmith.model.names import LONGEST_QUERY
from tripsmith.request.fields import Choice, Date, Items, Number, StrictSchema, Text, Whole
from tripsmith.request.schema import RequestSchema
from tripsmith.request.validation import load
from tripsmith.revisions.revision import RevisionSchema
from tripsmith.shapes import Shape, encode, schema_of
from tripsmith.text import listed, quoted
from tripsmith_cli.assistant.brief import brief
from tripsmith_cli.assistant.desks import NO_SUCH_TRIP, Desk, Json
from tripsmith_cli.assistant.schemas import Cutter

_SHOWN = ("id", "name", "lat", "lon", "tags", "visit_minutes", "opening_hours", "distance_meters")
_UNCHANGED = "Nothing has changed. Mend that and call again."
_ADVICE = {
    "unknown_name": "search_places gives ids. A place of your own needs `lat` and `lon`.",
    "impossible": "Drop or move that demand, or give the day more hours.",
}


class Search(Shape, frozen=True):
    query: Annotated[str, "A name, or a kind such as museum", Text(LONGEST_QUERY)] = ""
    catalog: Annotated[str | None, "By default every one", Text(256, 1)] = None
    kind: Annotated[str, Choice(("all", "places", "hotels"))] = "all"
    near: Annotated[
        tuple[float, ...] | None, "[lat, lon]", Items(Number(-180, 180), "numbers", 2, least=2)
    ] = None
    limit: Annotated[int, Whole(1, 50)] = 10


class TripId(Shape, frozen=True):
    trip_id: Annotated[str, Text(100, 1)]


class Export(TripId, frozen=True):
    format: Annotated[str, "`link` is a page to share", Choice([*FORMATS, "link"])]
    start_date: Annotated[dt.date | None, "For the calendar of a trip without dates", Date()] = None


def _search(desk: Desk, arguments: Json) -> object:
    asked, names = _read(Search, arguments), desk.catalogs()
    if asked.catalog and asked.catalog not in names:
        raise refusal("/catalog", "There is no such catalog.")
    narrowing = {"near": asked.near, "kind": asked.kind, "limit": asked.limit}
    found = {
        name: desk.search(name, asked.query, **narrowing)
        for name in ([asked.catalog] if asked.catalog else names)
    }
    return {
        name: [{key: row[key] for key in _SHOWN if key in row} for row in rows]
        for name, rows in found.items()
        if rows or asked.catalog
    }


def _edit(desk: Desk, arguments: Json) -> object:
    trip_id = _read(TripId, {"trip_id": arguments.get("trip_id")}).trip_id
    return brief(*desk.edit(trip_id, {k: v for k, v in arguments.items() if k != "trip_id"}))


def _export(desk: Desk, arguments: Json) -> object:
    asked = _read(Export, arguments)
    return desk.export(asked.trip_id, asked.format, asked.start_date)


def _read(kind: type[Shape], arguments: Json) -> Any:
    return load(schema_of(kind, StrictSchema)(), arguments)


class Tool(NamedTuple):
    description: str
    schemas: tuple[Any, ...]
    run: Callable[[Desk, Json], object]
    is_read_only: bool = True


TOOLS = {
    "search_places": Tool(
        "Find the ids of places and hotels, by catalog. With no query, the best known.",
        (schema_of(Search, StrictSchema),),
        _search,
    ),
    "plan_trip": Tool(
        "Plan days that keep opening hours, bookings, meals and travel times. Give `hotel`, "
        "`days`, `start_date`, and a `catalog` or `places` with `lat` and `lon`. Times are HH:MM. "
        "The built-in catalog `paris` is an example, whose hours and prices are unchecked.",
        (RequestSchema,),
        lambda desk, arguments: brief(*desk.plan(arguments)),
        is_read_only=False,
    ),
    "edit_trip": Tool(
        "Change a trip, and leave the rest as it is. `set` takes plan_trip's fields, and `remedy` "
        "one of the `remedies` in `left_out`, as it stands.",
        (schema_of(TripId, StrictSchema), RevisionSchema),
        _edit,
        is_read_only=False,
    ),
    "get_trip": Tool(
        "Read a trip's plan.",
        (schema_of(TripId, StrictSchema),),
        lambda desk, arguments: brief(*desk.get(_read(TripId, arguments).trip_id)),
    ),
    "export_trip": Tool(
        "Give a trip as the text of a file.",
        (schema_of(Export, StrictSchema),),
        _export,
        is_read_only=False,
    ),
}


def input_schemas() -> Mapping[str, Json]:
    cutter, found = Cutter(), {}
    for name, tool in TOOLS.items():
        parts = [cutter.arguments(schema, name) for schema in tool.schemas]
        found[name] = {
            "type": "object",
            "properties": {key: p["properties"][key] for p in parts for key in p["properties"]},
            "required": [key for part in parts for key in part.get("required", ())],
        }
    return found


def call(desk: Desk, name: str, arguments: Json) -> tuple[str, bool]:
    """The reply, and whether it is a refusal, after which nothing has changed."""
    if name not in TOOLS:
        return f"There is no such tool, only {listed(list(TOOLS))}.", True
    try:
        reply = TOOLS[name].run(desk, arguments)
    except RequestError as error:
        codes = {each.code for each in error.errors if each.pointer not in ("/trip_id", "/catalog")}
        advice = [text for code, text in _ADVICE.items() if code in codes]
        if any(each.pointer == "/catalog" for each in error.errors):
            advice.append(f"The catalogs are {', '.join(map(quoted, desk.catalogs()))}.")
        if any(each.code == "unknown_field" and not each.path[1:] for each in error.errors):
            advice.append(f"{name} takes {', '.join(input_schemas()[name]['properties'])}.")
        return "\n".join([str(error), *advice, _UNCHANGED]), True
    except PlanningError as error:
        return f"{error}\nNothing has changed. {_ADVICE['impossible']}", True
    except ServiceError as error:
        return f"{error} {NO_SUCH_TRIP * (error.status == 404)}".strip(), True
    except ExportError as error:
        return str(error), True
    return reply if isinstance(reply, str) else encode(reply).decode(), False

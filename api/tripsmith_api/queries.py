"""A route takes the query that it declares and no other, so a misspelt filter is never ignored."""

from collections.abc import Callable
from functools import cache
from typing import Annotated, Any, TypeVar

from flask import current_app, g, request
from flask_smorest import Blueprint
from marshmallow import Schema, ValidationError, fields, validate

from tripsmith.errors import MOST_FAULTS, Fault, RequestError, child_pointer
from tripsmith.shapes import Shape, schema_of
from tripsmith.text import suggestion

LINKED_BLUEPRINTS = ("docs", "page", "shared")
"""People send these to one another, through apps that add parameters of their own."""

_FILTER = "metadata."
_CURSOR = validate.Regexp(r"^[0-9]{1,15}$", error="Must be a page's next_cursor.")

View = TypeVar("View", bound=Callable[..., Any])
Query = TypeVar("Query", bound=Shape)


class PageQuery(Shape, frozen=True):
    limit: Annotated[int, "50 by default", fields.Integer(validate=validate.Range(1, 1_000))] = 50
    cursor: Annotated[str, "The last page's `next_cursor`", fields.String(validate=_CURSOR)] = ""
    metadata: Annotated[
        dict[str, str] | None,
        "Only those with these values in their `metadata`, each given as `metadata.KEY=VALUE`",
        fields.Dict(values=fields.String(), error_messages={"invalid": "Use metadata.KEY=VALUE."}),
    ] = None

    @property
    def before(self) -> int | None:
        return int(self.cursor) if self.cursor else None

    def next_cursor(self, positions: list[int]) -> str | None:
        """`positions` has one more than the page, unless that is the last."""
        return str(positions[self.limit - 1]) if len(positions) > self.limit else None


def takes_query(kind: type[Shape], *headers: object) -> Callable[[View], View]:
    """`headers` are the route's other parameters, as OpenAPI describes them."""

    def declare(view: View) -> View:
        vars(view)["query"] = kind
        parameters = [*headers, {"in": "query", "schema": schema_of(kind)}]
        documented: View = Blueprint.doc(parameters=parameters)(view)
        return documented

    return declare


def query(kind: type[Query]) -> Query:
    assert isinstance(g.query, kind), "The route must declare it with takes_query."
    return g.query


def read_query() -> None:
    if request.endpoint is None or request.method == "OPTIONS":
        return
    kind = getattr(current_app.view_functions[request.endpoint], "query", Shape)
    schema = _schema(kind)
    given: dict[str, object] = {}
    causes: dict[str, str] = {}
    wanted: dict[str, str] = {}
    for name, (value, *repeats) in request.args.lists():
        is_filter = name.startswith(_FILTER) and "metadata" in schema.fields
        if name not in schema.fields and not is_filter:
            if request.blueprint not in LINKED_BLUEPRINTS and len(causes) < MOST_FAULTS:
                causes[name] = f"Unknown parameter.{suggestion(name, schema.fields)}"
        elif repeats:
            causes[name] = "Must be given only once."
        elif is_filter:
            given["metadata"] = wanted
            wanted[name.removeprefix(_FILTER)] = value
        # A form sends the fields of a search that were left blank.
        elif value or request.blueprint != "catalog search":
            given[name] = value
    try:
        g.query = schema.load(given) if given else kind()
    except ValidationError as error:
        causes |= {name: texts[0] for name, texts in error.messages_dict.items()}
    if causes:
        faults = [Fault(child_pointer("", name), cause) for name, cause in causes.items()]
        raise RequestError(faults, "invalid_query")


@cache
def _schema(kind: type[Shape]) -> Schema:
    return schema_of(kind)()

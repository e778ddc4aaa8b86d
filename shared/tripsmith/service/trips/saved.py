"""A trip as a file, which any server can load. It names no path, link, webhook or secret.

Files that people have saved must go on loading, so a new field needs a default.
"""

import datetime as dt
import os
import re
import uuid
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Any, cast

import numpy as np
from marshmallow import ValidationError, fields, validate
from msgspec import field
from msgspec.structs import replace

from tripsmith.catalogs.record import to_record
from tripsmith.errors import RequestError, child_pointer, faults_under, refusal
from tripsmith.exports import FORMATS, ExportError, Options
from tripsmith.exports.calendar_ids import calendar_of
from tripsmith.limits import MAX_DAYS, MAX_PLACES
from tripsmith.model.catalog import Catalog
from tripsmith.model.itinerary import Result
from tripsmith.model.migration import migrated
from tripsmith.planning.assumptions import sensible_hours
from tripsmith.planning.lookup import looked_up
from tripsmith.planning.naming import with_ids
from tripsmith.request.combinations import check_combinations
from tripsmith.request.fields import Id, Items, Part, StrictSchema, Text, Whole
from tripsmith.request.layout import lay_out
from tripsmith.request.matrix import Matrix, Seconds, Table, checked_matrix, legs_among
from tripsmith.request.place_fields import Url
from tripsmith.request.schema import RequestSchema, as_json, as_request
from tripsmith.request.spec import Ids, LocationSpec, PlaceSpec, TripSpec
from tripsmith.request.validation import load
from tripsmith.service.catalog_store import read_record
from tripsmith.service.trips.store import HandedEvents, Origin, TripStore
from tripsmith.service.trips.trip import KeptTrip
from tripsmith.shapes import Shape, encode, schema_of, to_json
from tripsmith.travel.known import UNKNOWN

MARK = "tripsmith_trip"
FILE_FORMAT = 1

_MOST_ROWS = 3 * MAX_PLACES
_MOST_EVENTS = 5 * MAX_PLACES
_FORMAT = validate.Range(1, FILE_FORMAT, error="A later version of Tripsmith saved this file.")
_EVENT = fields.Tuple((Text(1_000), Whole(1, MAX_DAYS), Whole(-(10**7), 10**7)))
_URL = Url()


class _Legs(Seconds):
    """A catalog need not know every leg."""

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Table:
        known = value
        with suppress(TypeError):
            known = [[0 if cell == UNKNOWN else cell for cell in row] for row in value]
        cells = super()._deserialize(known).cells
        cells[np.array(value, object).reshape(cells.shape) == UNKNOWN] = UNKNOWN
        return Table(cells)


class SavedMatrix(Matrix, frozen=True, kw_only=True):
    seconds: Annotated[Table | None, f"As in a request, and {UNKNOWN} if unknown", _Legs()] = None


class SavedRows(Shape, frozen=True, kw_only=True):
    """What the trip has of its catalog."""

    is_copy: Annotated[bool, "They stand in for the catalog, as it was an uploaded one"] = False
    places: Annotated[tuple[PlaceSpec, ...], Items(Part(PlaceSpec), "places", _MOST_ROWS)] = ()
    ends: Annotated[tuple[LocationSpec, ...], Items(Part(LocationSpec), "ends", _MOST_ROWS)] = ()
    matrix: Annotated[Matrix | None, Part(SavedMatrix, checked_matrix)] = None
    suggested: Annotated[Ids, Items(Id(), "ids", MAX_PLACES)] = ()
    guessed: Annotated[dict[str, Ids], fields.Dict(Id(), Items(Text(50), "fields", 50))] = field(
        default_factory=dict
    )


class SavedCalendar(Shape, frozen=True):
    id: Annotated[uuid.UUID, fields.UUID()]
    sequence: Annotated[int, Whole(0, 10**9)]
    events: Annotated[HandedEvents, Items(_EVENT, "events", _MOST_EVENTS)]


class SavedTrip(Shape, frozen=True, kw_only=True):
    """As `GET /v1/trips/{id}/file` gives it."""

    tripsmith_trip: Annotated[int, "The file's format", fields.Integer(validate=_FORMAT)]
    request: Annotated[TripSpec, fields.Nested(RequestSchema)]
    result: Annotated[dict[str, Any], fields.Dict()]
    rows: Annotated[SavedRows, Part(SavedRows)] = SavedRows()
    calendar: Annotated[SavedCalendar, Part(SavedCalendar)]


SavedTripSchema = schema_of(SavedTrip, StrictSchema)


def saved_file(store: TripStore, trip: KeptTrip) -> bytes:
    """`trip` has a plan, and was read with its rows."""
    version = trip.latest
    spec, events = version.inputs.spec, store.handed_events(trip)
    calendar = SavedCalendar(uuid.UUID(trip.record.calendar_id), trip.sequence, events)
    return encode(
        {
            MARK: FILE_FORMAT,
            "request": as_request(replace(spec, webhook=None)),
            "result": version.result,
            "rows": as_json(_rows(spec, version.rows)),
            "calendar": calendar,
        }
    )


def _rows(spec: TripSpec, record: bytes) -> SavedRows:
    """With the unused rows of its own copy, unless they would make the file too large to load."""
    facts, copy = spec.facts, read_record(spec.catalog or "", record) if record else None
    if copy and len(copy.places) + len(copy.hotels) <= MAX_PLACES:
        places = tuple(PlaceSpec(id=id_) for id_ in {**facts.places, **copy.places})
        hotels = tuple(LocationSpec(id=id_) for id_ in copy.hotels)
        with suppress(RequestError):
            facts = looked_up(replace(spec, places=places, hotels=hotels), copy).facts
    legs = facts.legs
    return SavedRows(
        is_copy=copy is not None,
        places=tuple(facts.places.values()),
        ends=tuple(facts.ends.values()),
        matrix=legs and SavedMatrix(ids=legs.ids, seconds=Table(legs_among(legs.ids, [legs]))),
        suggested=facts.suggested,
        guessed=facts.guessed,
    )


def read_saved(body: object) -> tuple[TripSpec, Origin]:
    """Raises RequestError unless the trip can be shown, exported and edited like any other."""
    saved = cast(SavedTrip, load(SavedTripSchema(), body))
    spec, rows, calendar = saved.request, saved.rows, saved.calendar
    if spec.webhook:
        raise refusal("/request/webhook", "A saved trip has none. Set one with an edit.")
    plan, catalog = _plan(saved.result), _catalog(spec.catalog or "", rows)
    with faults_under("/request"):
        check_combinations(spec)
        spec = with_ids(spec, catalog).with_facts(suggested=rows.suggested)
        spec = looked_up(spec, catalog if spec.catalog else None)
        spec = spec.with_facts(guessed=rows.guessed, days=sensible_hours(spec))
        lay_out(spec)
    _check_agreement(spec, plan)
    if plan.region:
        # It counts as removed, until an edit finds it among this server's own.
        spec = spec.with_facts(region=str(Path(os.devnull, re.sub(r"[^\w-]", "-", plan.region))))
    record = to_record(catalog) if rows.is_copy else b""
    return spec, Origin(record, plan, str(calendar.id), calendar.sequence, calendar.events)


def _catalog(name: str, rows: SavedRows) -> Catalog:
    places, ends = (
        {str(r.id): to_json(as_json(r)) for r in each} for each in (rows.places, rows.ends)
    )
    hotels = {id_: row | {"id": id_} for id_, row in ends.items() if id_ not in places}
    if rows.matrix is None:
        return Catalog(name, places, hotels)
    cells = rows.matrix.table.cells
    return Catalog(
        name, places, hotels, rows.matrix.row_of, np.where(cells == UNKNOWN, np.nan, cells)
    )


def _plan(result: Mapping[str, Any]) -> Result:
    for pointer, url in _urls(result, "/result"):
        try:
            _URL.deserialize(url)
        except ValidationError as error:
            raise refusal(pointer, error.messages[0]) from None
    try:
        return migrated(Result, result)
    except (ValueError, TypeError, LookupError, AttributeError, ArithmeticError) as error:
        raise refusal("/result", f"This is not a plan that Tripsmith saved: {error}") from None


def _urls(value: Any, pointer: str) -> Iterator[tuple[str, Any]]:
    """A page links to them."""
    if isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            if key == "url" and inner is not None:
                yield f"{pointer}/url", inner
            elif key not in ("metadata", "changes") and isinstance(inner, dict | list):
                yield from _urls(inner, child_pointer(pointer, key))


def _check_agreement(spec: TripSpec, plan: Result) -> None:
    first = spec.start_date
    days = [(n + 1, first and first + dt.timedelta(n)) for n in range(len(spec.each_day))]
    named = {*plan.day_of, *(place.id for place in plan.skipped)}
    is_within = not plan.now or 1 <= plan.now.day <= len(days)
    if [(day.day, day.date) for day in plan.days] != days or not is_within:
        raise refusal("/result/days", "These are not the request's days.", "contradiction")
    if not named <= {place.id for place in spec.all_places}:
        raise refusal("/result", "It has places that the request has not.", "contradiction")
    try:
        calendar_of(plan)
        for export in FORMATS.values():
            with suppress(ExportError):
                export.render(plan, Options(None if first else dt.date.today()))
    except Exception:  # Whatever it is, it would come again at every download.
        raise refusal("/result", "This is not a plan that Tripsmith saved.") from None

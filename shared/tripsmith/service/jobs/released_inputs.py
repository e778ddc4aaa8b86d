"""The inputs of a job of record format 1 or 2, as today's spec and basis.

Those formats kept the numbered trip. Format 2 also kept the request, and a revision's notes.
"""

import base64
import json
import math
from collections.abc import Mapping
from datetime import date
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from msgspec.structs import replace

from tripsmith.exports.calendar_ids import KnownEvents
from tripsmith.model.day import DAY_SECONDS
from tripsmith.model.tags import is_restaurant
from tripsmith.model.trip import Notice
from tripsmith.request.matrix import Cells, Matrix, Table
from tripsmith.request.place_fields import Hours
from tripsmith.request.schema import read_request
from tripsmith.request.solver import SolverSpec
from tripsmith.request.spec import (
    BreakSpec,
    DaySpec,
    Facts,
    LocationSpec,
    PlaceSpec,
    TripSpec,
    WeightsSpec,
)
from tripsmith.revisions.basis import Basis
from tripsmith.revisions.past import Past
from tripsmith.service.jobs.inputs import cells_of, pack_inputs, spec_text, with_cells
from tripsmith.service.jobs.packing import unpack
from tripsmith.service.jobs.record import Stored
from tripsmith.service.jobs.tables import pack_table, unpack_table
from tripsmith.shapes import from_json, given
from tripsmith.travel.known import UNKNOWN

Json = Mapping[str, Any]

_NO_ROW = -1
_BOOKING = frozenset({"must_visit", "day", "at"})
_OF_THE_CATALOG = frozenset(
    {"catalog_times_used", "interest_unused", "price_unknown", "level_ground_assumed"}
    | {"few_suggestions", "hours_need_date"}
)


def migrated_inputs(old: Stored) -> Stored:
    text = spec_text(old)
    sent = json.loads(unpack(old.request, text)) if old.request else None
    released = _Released(json.loads(text), sent, old.matrix)
    basis = released.basis(json.loads(unpack(old.notes))) if old.notes else None
    (trip, request, notes), table = pack_inputs(released.spec(), basis, released.request)
    matrix = pack_table(table) if table else None
    return replace(old, trip=trip, request=request, notes=notes, matrix=matrix)


def _taken_anywhere(breaks: tuple[BreakSpec, ...]) -> tuple[BreakSpec, ...]:
    return tuple(replace(each, inside=each.inside is not False) for each in breaks)


class _Released:
    def __init__(self, trip: Json, sent: Any, stored_table: bytes | None) -> None:
        self._trip, self._sent, self._stored_table = trip, sent, stored_table
        self._nodes = [*trip["places"], *trip["ends"]]

    @cached_property
    def request(self) -> Any:
        if not (self._sent and isinstance(seconds := cells_of(self._sent), dict)):
            return self._sent
        return with_cells(self._sent, _select(self._known, seconds["trip_rows"]).tolist())

    def spec(self) -> TripSpec:
        """It says what was then the default, wherever that has changed since."""
        trip = self._trip
        spec = read_request(self.request | {"webhook": None}) if self._sent else self._first_spec()
        if trip.get("pace"):
            spec = replace(spec, breaks=_taken_anywhere(spec.breaks or ()), luggage=False)
            for index, own in enumerate(spec.each_day):
                if own.breaks:
                    spec = spec.with_day(index, DaySpec(breaks=_taken_anywhere(own.breaks)))
            for index, (before, own) in enumerate(pairwise(spec.each_day), start=1):
                if spec.hotel and before.destination and not own.origin:
                    spec = spec.with_day(index, DaySpec(origin=spec.hotel))
        else:
            spec = replace(spec, coverage=trip["coverage"])
        for index, (own, day) in enumerate(zip(spec.each_day, trip["days"], strict=True)):
            said = {*given(spec), *given(own)} & {"start_time", "end_time"}
            if len(said) == 1 and day["end"] > DAY_SECONDS and not day.get("is_resumed"):
                spec = spec.with_day(index, DaySpec(start_time=day["start"], end_time=day["end"]))
        sights = {p.id for p in self._places if is_restaurant(p.tags or ()) and not p.meal}
        if trip.get("pace") and any(day["breaks"] for day in trip["days"]):
            places = (replace(p, meal=()) if p.id in sights else p for p in spec.places)
            spec = replace(spec, places=tuple(places))
        return replace(spec, facts=self._facts(spec))

    def basis(self, notes: Json) -> Basis:
        trip, past = self._trip, None
        if "now" in notes:
            past = from_json(Past, notes)
        nights = [self._end(day["origin"]) for day in trip["days"][1:] or trip["days"]]
        has_kept_hotels = self._sent.get("hotels") and not trip.get("hotels")
        solver = trip["solver"]
        return Basis(
            number=notes["number"],
            first_id=notes["first_id"],
            declined=tuple(notes["declined"]),
            day_of=notes["day_of"],
            calendar=from_json(KnownEvents, notes["calendar"]),
            keeps_days=trip.get("keep_days", False),
            is_brief=not solver["parameters"] and solver["time_limit_seconds"] is None,
            nights=tuple(nights) if has_kept_hotels else (),
            past=past,
            has_firm_groups=notes.get("has_demands", False),
        )

    def _facts(self, spec: TripSpec) -> Facts:
        trip, own = self._trip, {place.id: place for place in spec.places}
        rows = {}
        for place in self._places if spec.catalog or not self._sent else ():
            said = given(own.get(place.id, PlaceSpec(id=place.id))).keys() - {"id"}
            rows[place.id] = replace(place, **dict.fromkeys(said | (said & _BOOKING and _BOOKING)))
        ends = (self._end(len(trip["places"]) + n) for n in range(len(trip["ends"])))
        named = {end.id for end in spec.ends.values() if spec.catalog or not self._sent}
        return Facts(
            places=rows,
            ends={str(end.id): end for end in ends if end.id in named},
            guessed={p["id"]: tuple(p["guessed"]) for p in trip["places"] if "guessed" in p},
            legs=self._legs(spec),
            region=trip.get("region"),
            suggested=tuple(id_ for id_ in rows if id_ not in own),
            travel_mode=trip["travel_mode"],
            parking_seconds=trip.get("extra_seconds", 0),
            notices=tuple(Notice(**n) for n in trip["notices"] if n["code"] in _OF_THE_CATALOG),
        )

    def _legs(self, spec: TripSpec) -> Matrix | None:
        if not len(self._known) or (self._sent and not spec.catalog):
            return None
        row_of = {node["id"]: row for row, node in enumerate(self._nodes)}
        rows = [row for row in row_of.values() if self._known[row, row] != UNKNOWN]
        ids = tuple(self._nodes[row]["id"] for row in rows)
        return Matrix(ids=ids, seconds=Table(_select(self._known, rows)))

    @cached_property
    def _known(self) -> Cells:
        if shared := self._trip.get("shared_matrix"):
            known = _select(unpack_table(self._stored_table or b"").cells, shared["rows"])
            known.flat[shared["cells"]] = shared["seconds"]
            return known
        cells = np.frombuffer(base64.b64decode(self._trip["known_seconds"] or ""), "<i4")
        return cells.reshape(math.isqrt(len(cells)), math.isqrt(len(cells)))

    @cached_property
    def _places(self) -> list[PlaceSpec]:
        return list(map(self._place, self._trip["places"]))

    def _place(self, stored: Json) -> PlaceSpec:
        day, at = stored["booked_day"], stored["booked_at"]
        alike = {key: stored[key] for key in stored if stored[key] not in (None, [])} | {
            "opening_hours": Hours(stored["opening_hours"]),
            "must_visit": (stored["must_visit"] and day is None and at is None) or None,
            "day": None if day is None else day + 1,
            "at": at,
            "suggested": None,
            "on_days": [each + 1 for each in stored.get("on_days") or ()] or None,
            "after": [self._nodes[each]["id"] for each in stored.get("after", ())] or None,
        }
        return from_json(PlaceSpec, alike)

    def _end(self, node: int) -> LocationSpec:
        return from_json(LocationSpec, self._nodes[node])

    def _first_spec(self) -> TripSpec:
        """Of format 1, which had no request."""
        trip, places = self._trip, self._places
        days = [
            DaySpec(
                origin=self._end(day["origin"]),
                destination=self._end(day["destination"]),
                start_time=day["start"],
                end_time=day["end"],
                late_return="penalize" if day["may_return_late"] else "forbid",
                max_places=day["max_places"],
            )
            for day in trip["days"]
        ]
        breaks = {_break(each): None for day in trip["days"] for each in day["breaks"]}
        routes = trip["initial_routes"]
        return TripSpec(
            places=tuple(places),
            days=tuple(days),
            breaks=tuple(breaks),
            start_date=trip["start_date"] and date.fromisoformat(trip["start_date"]),
            weights=WeightsSpec(**trip["weights"]),
            initial_routes=routes and tuple(tuple(places[n].id for n in day) for day in routes),
            solver=SolverSpec(**trip["solver"]),
            **{key: trip[key] for key in ("weekday", "timezone", "country", "budget")},
        )


def _break(stored: Json) -> BreakSpec:
    shift = stored["earliest_start"] // DAY_SECONDS * DAY_SECONDS
    opens, closes = stored["earliest_start"], stored["latest_start"] + stored["seconds"]
    return BreakSpec(
        name=stored["name"], seconds=stored["seconds"], opens=opens - shift, closes=closes - shift
    )


def _select(seconds: Cells, rows: list[int]) -> Cells:
    selected = seconds.take(rows, axis=0).take(rows, axis=1)
    absent = np.equal(rows, _NO_ROW)
    selected[absent] = selected[:, absent] = UNKNOWN
    return selected

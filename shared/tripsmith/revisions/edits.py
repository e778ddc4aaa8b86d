"""Each part of a revision, as a function from one `TripSpec` to the next.

The spec's `initial_routes` are the plan as it is to be kept. A stop that an edit frees leaves them.
"""

from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import timedelta

from msgspec.structs import replace

from tripsmith.errors import Fault, Faults, faults_under, refusal, refuse_any
from tripsmith.model.day import DAY_SECONDS, NEVER, Day
from tripsmith.request.dates import check_booked_day, check_day
from tripsmith.request.places import not_a_place
from tripsmith.request.schema import patched
from tripsmith.request.spec import DaySpec, Facts, PlaceSpec, TripSpec
from tripsmith.revisions.days import with_orders_among, with_stop_at
from tripsmith.revisions.revision import AppliedRemedy, Move, Patch, Pin, Revision
from tripsmith.shapes import overlaid
from tripsmith.text import quoted

_REPLACES = {
    "start_date": ("weekday",),
    "weekday": ("start_date", "end_date"),
    "days": ("end_date",),
    "end_date": ("days",),
    "hotel": ("hotels", "max_hotel_changes"),
    "hotels": ("hotel",),
    "pace": ("weights", "coverage"),
}
"""Setting a field removes the parent's that cannot stand beside it."""
_BOOKS = ("day", "date")


def with_settings(spec: TripSpec, patch: Patch) -> TripSpec:
    """To set `catalog`, even to the same name, is to ask for its rows as they are now."""
    replaced = {old: None for k in patch if patch[k] is not None for old in _REPLACES.get(k, ())}
    with faults_under("/set"):
        before, spec = spec, patched(spec, {**replaced, **patch})
    if spec.days is None and spec.end_date is None:
        if "days" in patch:
            raise refusal("/set/days", "A trip needs its days.", "required")
        spec = replace(spec, days=before.days or len(before.each_day))
    ids = [place.id for place in spec.places] if "places" in patch else []
    refuse_any(
        Fault(f"/set/places/{index}", f"Duplicate id {quoted(id_)}.", "duplicate")
        for index, id_ in enumerate(ids)
        if id_ and ids.index(id_) != index
    )
    if "catalog" in patch:
        spec = replace(spec, facts=Facts(travel_mode=spec.facts.travel_mode))
    if "travel" in patch and (patch["travel"] or {"mode": None}).get("mode", 1) is None:
        spec = spec.with_facts(travel_mode=None)
    return spec


@dataclass(frozen=True)
class PlaceEdits:
    """`remove`, `add`, `update`, `move` and `remedy`."""

    revision: Revision
    done: Collection[str]
    first_day: int
    """The first that is not over."""
    faults: Faults = field(default_factory=Faults)

    def apply(self, spec: TripSpec) -> TripSpec:
        revision = self.revision
        for id_ in dict.fromkeys(revision.remove):
            spec = self._remove(spec, id_, f"/remove/{revision.remove.index(id_)}")
        for index, place in enumerate(revision.add):
            if place.id in (each.id for each in revision.add[:index]):
                self.faults.add(f"/add/{index}", f"{quoted(place.id)} is added twice.", "duplicate")
            else:
                spec = self._add(spec, place, f"/add/{index}")
        for index, patch in enumerate(revision.update):
            spec = self._update(spec, patch, f"/update/{index}")
        for index, move in enumerate(revision.move):
            if move.id in (each.id for each in revision.move[:index]):
                detail = f"{quoted(move.id)} is moved twice."
                self.faults.add(f"/move/{index}/id", detail, "duplicate")
            spec = self._move(spec, move, f"/move/{index}")
        if revision.remedy:
            spec = self._make_way(spec, revision.remedy)
        self.faults.raise_any()
        return spec

    def _remove(self, spec: TripSpec, id_: str, pointer: str) -> TripSpec:
        if not (place := self._changeable(spec, id_, pointer)):
            return spec
        others = tuple(each for each in spec.places if each is not place)
        return _unplanned(self._not_suggesting(replace(spec, places=others), place), id_)

    def _add(self, spec: TripSpec, place: PlaceSpec, pointer: str) -> TripSpec:
        earlier = _listed(spec, place.id)
        if earlier and earlier.suggested and place.id not in self.done:
            spec, earlier = self._not_suggesting(spec, earlier), replace(earlier, suggested=None)
        elif earlier and (_planned_day(spec, place.id) or place.id in self.done):
            detail = "is in the plan already. Change it with `update`, or use another id."
            self.faults.add(pointer, f"{quoted(place.id)} {detail}", "duplicate")
            return spec
        elif earlier:
            earlier = replace(earlier, must_visit=True)
        return self._put(spec, overlaid(earlier, place), pointer)

    def _move(self, spec: TripSpec, move: Move, pointer: str) -> TripSpec:
        spec = _out_of_catalog_order(spec, move.id)
        if not move.position:
            return self._pin(spec, move, pointer)
        if not (place := self._changeable(spec, move.id, f"{pointer}/id")):
            return spec
        self._check_day(spec, move.day, f"{pointer}/day")
        if move.day > len(spec.each_day):
            return spec
        spec = with_stop_at(spec, move.id, move.day, move.position, self.done)
        if spec.day_of(place):
            return self._pin(spec, move, pointer)
        return self._update(spec, {"id": move.id}, pointer)

    def _pin(self, spec: TripSpec, pin: Pin, pointer: str) -> TripSpec:
        """One that was booked by its date still is."""
        place, patch = _listed(spec, pin.id), dict[str, object](id=pin.id, day=pin.day)
        if place and place.date and spec.start_date and pin.day <= len(spec.each_day):
            patch = {"id": pin.id, "date": str(spec.start_date + timedelta(pin.day - 1))}
        return self._update(spec, patch, pointer)

    def _update(self, spec: TripSpec, patch: Patch, pointer: str) -> TripSpec:
        if not (place := self._changeable(spec, patch["id"], f"{pointer}/id")):
            return spec
        unbooked = dict.fromkeys(_BOOKS if patch.keys() & _BOOKS else ())
        with faults_under(pointer):
            edited = patched(place, {**unbooked, **patch})
        if place.suggested and not patch.get("suggested"):
            spec, edited = self._not_suggesting(spec, place), replace(edited, suggested=None)
        return self._put(spec, edited, pointer)

    def _make_way(self, spec: TripSpec, remedy: AppliedRemedy) -> TripSpec:
        for index, id_ in enumerate(remedy.drop or ()):
            pointer = f"/remedy/drop/{index}"
            if self._changeable(spec, id_, pointer) and not _planned_day(spec, id_):
                self.faults.add(pointer, f"{quoted(id_)} is not in this plan.", "unknown_name")
            spec = _unplanned(spec, id_)
        return self._pin(spec, remedy, "/remedy")

    def _put(self, spec: TripSpec, place: PlaceSpec, pointer: str) -> TripSpec:
        places = {each.id: each for each in (*spec.places, place)}
        spec = replace(spec, places=tuple(places.values()))
        name = spec.in_full(place).name or place.id
        check_booked_day(spec, name, None, place.date, pointer, self.faults)
        if not (day := place.day or spec.day_on(place.date)) or day < 1:
            return spec
        if place.day or day < self.first_day:
            self._check_day(spec, day, f"{pointer}/{'day' if place.day else 'date'}")
        spec = with_orders_among(spec, lambda id_, its_day: id_ != place.id or its_day == day)
        return spec if _planned_day(spec, place.id) == day else _unplanned(spec, place.id)

    def _check_day(self, spec: TripSpec, day: int, pointer: str) -> None:
        check_day(day, len(spec.each_day), pointer, self.faults)
        if day < self.first_day:
            self.faults.add(pointer, f"Day {day} is over.", "in_the_past")

    def _changeable(self, spec: TripSpec, id_: str, pointer: str) -> PlaceSpec | None:
        if id_ in self.done:
            detail = "is done, and stays so. To go there again, add it under another id."
            self.faults.add(pointer, f"{quoted(id_)} {detail}", "in_the_past")
            return None
        if not (place := _listed(spec, id_)):
            known = [each.id for each in spec.places]
            self.faults.add(pointer, not_a_place(id_, known), "unknown_name")
        return place

    def _not_suggesting(self, spec: TripSpec, place: PlaceSpec) -> TripSpec:
        """One suggestion fewer, or a place that the traveller has never seen would follow it."""
        if place.suggested and spec.suggest and not self.revision.sets("suggest"):
            return replace(spec, suggest=spec.suggest - 1 or None)
        return spec


def _out_of_catalog_order(spec: TripSpec, id_: str) -> TripSpec:
    """A file's order within a day closes up behind a stop that is moved."""
    rows = {place.id: spec.facts.places.get(place.id) for place in spec.places}
    if not ((row := rows.get(id_)) and (row.day or row.date)):
        return spec
    moved = _listed(spec, id_)
    earlier = (moved and spec.in_full(moved).after) or ()

    def closed_up(place: PlaceSpec) -> PlaceSpec:
        its_row, after = rows[place.id], spec.in_full(place).after or ()
        if not (its_row and its_row.after and (its_row.day, its_row.date) == (row.day, row.date)):
            return place
        if place.id == id_:
            return replace(place, after=()) if place.after is None else place
        is_next = after == (id_,) and place.after is None
        return replace(place, after=earlier) if is_next else place

    return replace(spec, places=tuple(map(closed_up, spec.places)))


def _listed(spec: TripSpec, id_: str) -> PlaceSpec | None:
    return next((each for each in spec.places if each.id == id_), None)


def _planned_day(spec: TripSpec, id_: str) -> int | None:
    return next((n for n, route in enumerate(spec.initial_routes or (), 1) if id_ in route), None)


def _unplanned(spec: TripSpec, id_: str) -> TripSpec:
    routes = (tuple(each for each in route if each != id_) for route in spec.initial_routes or ())
    return replace(spec, initial_routes=tuple(routes))


def with_longer_day(spec: TripSpec, remedy: AppliedRemedy, day: Day) -> TripSpec:
    """`day` is as the spec has it so far. A remedy may give its new limits or only the minutes."""
    end, busy, seconds = remedy.end_time, remedy.max_busy_seconds, remedy.add_seconds or 0
    if end is None and busy is None:
        end = min(day.end + seconds, day.start + DAY_SECONDS)
        busy = None if day.max_busy_seconds == NEVER else day.max_busy_seconds + seconds
    longer = DaySpec(end_time=end, max_busy_seconds=busy and min(busy, DAY_SECONDS))
    return spec.with_day(remedy.day - 1, longer)

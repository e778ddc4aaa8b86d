"""All that differs between two states of a trip: in what was asked for, and in the plan."""

from collections.abc import Iterator, Mapping
from itertools import zip_longest
from typing import Any

from msgspec.structs import replace

from tripsmith.model.itinerary import (
    Changes,
    HotelChange,
    Itinerary,
    Moved,
    PlaceChange,
    SettingChange,
    Shifted,
)
from tripsmith.model.stops import Point
from tripsmith.request.schema import as_json, as_request
from tripsmith.request.spec import DaySpec, PlaceSpec, TripSpec
from tripsmith.shapes import Clock, Shape, shaped, to_json

_NO_CHANGES = Changes((), (), ())
_NOT_SETTINGS = frozenset({"places", "days", "initial_routes", "keep_days", "webhook", "suggest"})


class Before(Shape, frozen=True, kw_only=True):
    """What a revision's worker is to know of the parent, besides each stop's day."""

    asked: Changes = _NO_CHANGES
    """Those of the request, with the name of every place that they or the plan's may be about."""
    starts: tuple[tuple[str, Clock | None], ...] = ()
    """The stops, in order."""
    ends: tuple[tuple[Point, Point], ...] = ()


def as_it_was(old: TripSpec, plan: Itinerary, new: TripSpec, restored: int | None = None) -> Before:
    old = old.with_facts(places=new.facts.places | old.facts.places)
    was, now = ({p.id: spec.in_full(p) for p in spec.all_places} for spec in (old, new))
    done = {stop.id for day in plan.days for stop in day.done or ()}
    kept = (id_ for id_ in now if id_ in was and id_ not in done)
    asked = replace(
        _NO_CHANGES,
        listed=tuple(id_ for id_ in now if id_ not in was),
        unlisted=tuple(id_ for id_ in was if id_ not in now),
        places=tuple(each for id_ in kept for each in _of_place(was[id_], now[id_])),
        settings=tuple(_of_settings(old, new)),
        restored=restored,
    )
    named = {id_: place.name or id_ for id_, place in (was | now).items()}
    named |= {place.id: place.name for place in plan.skipped}
    return Before(
        asked=replace(asked, names=_names(asked, named) | _names_in(plan)),
        starts=_starts(plan),
        ends=_ends(plan),
    )


def changes(parent: Before, day_of: Mapping[str, int], plan: Itinerary) -> Changes:
    after, started = plan.day_of, dict(parent.starts)
    stayed = [(id_, start) for id_, start in _starts(plan) if day_of.get(id_) == after[id_]]
    turn = {id_: n for n, id_ in enumerate(started)}
    orders: dict[int, list[int]] = {}
    for id_, _ in stayed:
        orders.setdefault(after[id_], []).append(turn.get(id_, 0))
    found = replace(
        parent.asked,
        added=tuple(id_ for id_ in after if id_ not in day_of),
        removed=tuple(id_ for id_ in day_of if id_ not in after),
        moved=tuple(Moved(k, day_of[k], n) for k, n in after.items() if day_of.get(k, n) != n),
        reordered=tuple(day for day, order in orders.items() if order != sorted(order)),
        shifted=tuple(
            Shifted(id_, was, start)
            for id_, start in stayed
            if start is not None and (was := started.get(id_)) is not None and was != start
        ),
        hotels=tuple(_of_hotels(parent, plan)),
    )
    return replace(found, names=_names(found, {**parent.asked.names, **_names_in(plan)}))


def _of_place(old: PlaceSpec, new: PlaceSpec) -> Iterator[PlaceChange]:
    if old != new:
        for field, was, now in _differences(to_json(as_json(old)), to_json(as_json(new))):
            yield PlaceChange(id=new.id, field=field, before=was, after=now)


def _of_settings(old: TripSpec, new: TripSpec) -> Iterator[SettingChange]:
    for field, was, now in _differences(_settings(old), _settings(new)):
        yield SettingChange(field=field, day=None, before=was, after=now)
    if old.travel.matrix is not new.travel.matrix and _table(old) != _table(new):
        yield SettingChange(field="travel.matrix", day=None, before=_table(old), after=_table(new))
    days = zip_longest(old.each_day, new.each_day, fillvalue=DaySpec())
    for number, (earlier, day) in enumerate(days, 1):
        if earlier != day:
            for field, was, now in _differences(to_json(as_json(earlier)), to_json(as_json(day))):
                yield SettingChange(field=field, day=number, before=was, after=now)


def _settings(spec: TripSpec) -> dict[str, Any]:
    written = as_request(replace(spec, places=(), travel=replace(spec.travel, matrix=None)))
    travel = {f"travel.{key}": value for key, value in written.pop("travel", {}).items()}
    kept = {key: value for key, value in written.items() if key not in _NOT_SETTINGS}
    return kept | travel | {"days": len(spec.each_day)}


def _table(spec: TripSpec) -> str | None:
    """A digest stands for what may be a million numbers."""
    return spec.travel.matrix.table.digest if spec.travel.matrix else None


def _differences(old: Mapping[str, Any], new: Mapping[str, Any]) -> Iterator[tuple[str, Any, Any]]:
    return (
        (key, old.get(key), new.get(key)) for key in {**old, **new} if old.get(key) != new.get(key)
    )


def _of_hotels(parent: Before, plan: Itinerary) -> Iterator[HotelChange]:
    for number, (old, new) in enumerate(zip(parent.ends, _ends(plan), strict=False), 1):
        is_under_way = plan.now and plan.now.day == number  # It starts where the traveller is.
        if old[0] != new[0] and not is_under_way:
            yield HotelChange(number, "from", old[0].name, new[0].name)
        if old[1] != new[1] and not plan.days[number - 1].open_end:
            yield HotelChange(number, "to", old[1].name, new[1].name)


def _starts(plan: Itinerary) -> tuple[tuple[str, Clock | None], ...]:
    return tuple((str(stop.id), stop.start) for day in plan.days for stop in day.all_visits)


def _ends(plan: Itinerary) -> tuple[tuple[Point, Point], ...]:
    return tuple((shaped(Point, day.origin), shaped(Point, day.to)) for day in plan.days)


def _names_in(plan: Itinerary) -> dict[str, str]:
    return {str(stop.id): stop.name for day in plan.days for stop in day.all_visits}


def _names(found: Changes, known: Mapping[str, str]) -> dict[str, str]:
    parts: tuple[Moved | Shifted | PlaceChange, ...] = (*found.moved, *found.shifted, *found.places)
    ids = (*found.added, *found.removed, *found.listed, *found.unlisted, *(p.id for p in parts))
    return {id_: known.get(id_, id_) for id_ in ids}

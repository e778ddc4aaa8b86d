"""What has happened on a trip that is under way, from `now` and the parent's plan."""

import math
from collections.abc import Sequence

import numpy as np
from msgspec import UNSET
from msgspec.structs import replace

from tripsmith.errors import Faults, refusal
from tripsmith.model.itinerary import Itinerary, Reached, Whereabouts
from tripsmith.model.planned_day import PlannedDay
from tripsmith.model.stops import DoneStop, Point, Position, Stop
from tripsmith.model.tags import tag_key
from tripsmith.model.trip import Trip
from tripsmith.request.defaults import breaks_on
from tripsmith.request.spec import TripSpec
from tripsmith.revisions.revision import Now, Revision
from tripsmith.revisions.rides import as_rebooked
from tripsmith.shapes import Clock, Shape, shaped
from tripsmith.text import quoted, suggestion
from tripsmith.travel.estimate import distance_km
from tripsmith.travel.geography import SAME_SPOT_KM

_GROUNDS_KM, _LUNCH_KM = 0.3, 1
_HERE = "Where you are"


class Past(Shape, frozen=True):
    now: Reached
    earlier_days: tuple[PlannedDay, ...]
    """As the parent's result has them."""
    done: tuple[DoneStop, ...]
    """Today's visits and breaks."""

    @property
    def visits(self) -> list[Stop | DoneStop]:
        earlier = [stop for day in self.earlier_days for stop in day.all_visits]
        return [*earlier, *(stop for stop in self.done if stop.kind == "place")]

    @property
    def done_ids(self) -> set[str]:
        return {str(stop.id) for stop in self.visits}


def read_past(revision: Revision, plan: Itinerary, spec: TripSpec) -> Past | None:
    """Without a `now` of its own, a revision of a trip under way has its parent's."""
    earlier = plan.now or None
    if not (now := revision.now or (earlier and Now(day=earlier.day, time=earlier.time))):
        return None
    _check(now, earlier, min(len(plan.days), len(spec.each_day)))
    *earlier_days, today = plan.days[: now.day]
    position = earlier.position if earlier and earlier.day == now.day else None
    if revision.sets("rides"):
        taken, today = _rides_taken(today), as_rebooked(today, spec, now.time)
        if untaken := taken[len(_rides_taken(today)) :]:
            position = _position_at(untaken[0], position)
    now = _after_booking(now, today, spec, {*revision.named_at, *revision.remove})
    fresh = _newly_done(now, plan, today, spec)
    if now.lat is not None and now.lon is not None:
        exits = [stop.exit for stop in today.stops if stop.id or stop.ride]
        position = _position(now.lat, now.lon, [*today.all_visits, today.origin, *exits])
    elif places := [stop for stop in fresh if stop.kind != "break"]:
        exits_by_key = {_key(stop): stop.exit for stop in today.stops}
        position = shaped(Whereabouts, exits_by_key.get(_key(places[-1]), places[-1]))
    for stop in today.stops:
        if stop.ride and now.time < stop.end and _key(stop) in map(_key, fresh[-2:]):
            position = shaped(Whereabouts, stop.exit)
    reached = Reached(now.day, Clock(now.time), position and _named_apart(position, plan, spec))
    return Past(reached, tuple(earlier_days), (*(today.done or ()), *fresh))


def _rides_taken(today: PlannedDay) -> list[DoneStop]:
    return [stop for stop in today.done or () if stop.kind == "ride"]


def _position_at(ride: DoneStop, otherwise: Whereabouts | None) -> Whereabouts | None:
    """Where it was to leave from."""
    return Whereabouts("here", _HERE, ride.lat, ride.lon) if ride.position else otherwise


def _after_booking(now: Now, today: PlannedDay, spec: TripSpec, edited: set[str]) -> Now:
    """Whoever is at a booked visit while it lasts is on it, and goes on when it is over."""
    spot = None if now.lat is None or now.lon is None else (now.lat, now.lon)
    booked = {p.id for p in spec.places if spec.in_full(p).at is not None} - {*now.done, *edited}
    for stop in today.all_visits:
        start, end = stop.start or 0, stop.end or 0
        is_on = stop.id in booked and start <= now.time < end
        inside = [each for each in today.stops if each.during and start <= each.start < end]
        is_out = any(each.start <= now.time < each.end for each in inside)
        if is_on and _km(spot, stop) <= (_LUNCH_KM if is_out else _GROUNDS_KM):
            done = (*now.done, str(stop.id), *(each.name for each in inside))
            return replace(now, time=int(end), done=done, lat=None, lon=None)
    return now


def with_facts(past: Past, trip: Trip) -> Past:
    """Fill in what the parent's result does not tell of a place that is newly done."""
    places, done = {place.id: place for place in trip.sights}, []
    for stop in past.done:
        if (place := places.get(stop.id or "")) and stop.kind == "place" and not stop.busy_seconds:
            facts = {key: getattr(place, key) for key in ("name", "lat", "lon", "rating")}
            facts["cost"] = place.cost if place.has_price else None
            busy = 0 if place.meal and trip.pace else place.visit_seconds
            stop = replace(stop, **facts, busy_seconds=stop.travel_seconds + busy)
        done.append(stop)
    return replace(past, done=tuple(done))


def _check(now: Now, earlier: Reached | None, day_count: int) -> None:
    if (now.lat is None) != (now.lon is None):
        missing = "lat" if now.lat is None else "lon"
        raise refusal(f"/now/{missing}", "`lat` and `lon` must be given together.", "required")
    if now.day > day_count:
        raise refusal("/now/day", f"The trip's last day is day {day_count}.", "beyond_trip")
    if earlier and now.day < earlier.day:
        detail = f"This plan has reached day {earlier.day}. To go back, revise an earlier one."
        raise refusal("/now/day", detail, "in_the_past")


def is_call(stop: Stop | DoneStop) -> bool:
    """Whether it is a ride, the arrival from one or a call for the bags."""
    return stop.kind == "ride" or stop.purpose not in (None, "rest")


def _calls_made(now: Now, today: PlannedDay) -> list[Stop]:
    """A ride that has left was taken. Any call before a thing that is done was made.

    So was any that is past, by a traveller who is waiting for the ride.
    """
    count, spot = 0, None if now.lat is None or now.lon is None else (now.lat, now.lon)
    for number, stop in enumerate(today.stops, start=1):
        is_named = not {stop.id, stop.name}.isdisjoint(now.done)
        if ride := stop.ride:
            has_arrived = _km(spot, ride.to) < _km(spot, ride.origin) and now.time >= stop.end
            if not (is_named or has_arrived or now.time >= stop.start):
                is_waiting = _km(spot, ride.origin) <= _GROUNDS_KM
                is_due = all(each.end <= now.time for each in today.stops[: number - 1])
                count = number - 1 if is_waiting and is_due else count
                break
            count = number
        elif stop.purpose == "arrival" or (is_named and (stop.kind == "place" or is_call(stop))):
            count = number
    return list(filter(is_call, today.stops[:count]))


def _newly_done(now: Now, plan: Itinerary, today: PlannedDay, spec: TripSpec) -> list[DoneStop]:
    """In the order of today's plan, and then whatever was not in it."""
    before = [stop for day in plan.days[: today.day - 1] for stop in day.all_visits]
    counted = set(map(_key, (*before, *(today.done or ()))))
    breaks = {tag_key(b.title): b.title for b in breaks_on(spec, spec.each_day[today.day - 1])}
    ids = [place.id for place in spec.places]
    points = {p.id: p for p in (*plan.skipped, *(s for day in plan.days for s in day.all_visits))}
    known: list[Stop | DoneStop] = [*today.stops, *(today.done or ())]
    calls = {name for stop in known if is_call(stop) for name in (stop.id, stop.name)}
    faults, found = Faults(), list(map(_as_done, _calls_made(now, today)))
    for index, name in enumerate(now.done):
        if name in ids:
            point = points.get(name) or Point(id=name, name=name, lat=None, lon=None)
            found.append(shaped(DoneStop, shaped(Point, point), kind="place"))
        elif title := breaks.get(tag_key(name)):
            found.append(DoneStop(kind="break", id=None, name=title, lat=None, lon=None))
        elif name not in calls:
            hint = suggestion(name, [*ids, *breaks.values()])
            detail = f"{quoted(name)} is neither a place of this trip nor a break of this day."
            faults.add(f"/now/done/{index}", detail + hint, "unknown_name")
    faults.raise_any()
    unplanned = {_key(stop): stop for stop in found}
    planned = {_key(stop): _as_done(stop) for stop in today.stops if _key(stop) in unplanned}
    in_order = planned | unplanned | planned
    return [stop for key, stop in in_order.items() if key not in counted]


def _key(stop: Stop | DoneStop) -> tuple[str, str, int | None]:
    may_recur = stop.kind == "ride" or stop.purpose == "arrival"
    return stop.purpose or stop.kind, stop.id or stop.name, stop.start if may_recur else None


def _as_done(stop: Stop) -> DoneStop:
    parts = [(leg.mode, leg.meters) for leg in stop.legs or ()]
    parts = parts or [(str(stop.travel_mode), stop.travel_meters or 0)]
    walked = sum(meters for mode, meters in parts if mode == "foot")
    return shaped(DoneStop, stop, walk_meters=walked)


def _km(spot: Position | None, point: Point) -> float:
    spots = [spot, point.position]
    return float(distance_km(*np.array(spots))) if all(spots) else math.inf


def _position(lat: float, lon: float, nearby: Sequence[Point]) -> Whereabouts:
    """A point of the plan if the traveller is at one, since a matrix knows the way from there."""
    nearest = min(nearby, key=lambda point: _km((lat, lon), point))
    is_there = _km((lat, lon), nearest) <= SAME_SPOT_KM
    return shaped(Whereabouts, nearest) if is_there else Whereabouts("here", _HERE, lat, lon)


def _named_apart(position: Whereabouts, plan: Itinerary, spec: TripSpec) -> Whereabouts:
    """No id may stand for two spots, and a catalog may number its hotels and places alike."""
    ends = [day.to for day in plan.days] + [day.origin for day in plan.days if day.done is UNSET]
    taken = {end.id for end in ends if shaped(Whereabouts, end) != position}
    if position.name == _HERE:
        taken |= {place.id for place in spec.places}
    id_ = position.id
    while id_ in taken:
        id_ += "'"
    return replace(position, id=id_)

"""When the trip's dates or its days change: which day each plan moves to, and what is rebooked."""

from collections.abc import Iterator
from datetime import timedelta

from msgspec.structs import replace

from tripsmith.errors import refusal
from tripsmith.limits import MAX_DAYS
from tripsmith.model.itinerary import Itinerary
from tripsmith.model.trip import Notice
from tripsmith.request.defaults import first, pace_of
from tripsmith.request.spec import DaySpec, Ids, LocationSpec, PlaceSpec, RideSpec, TripSpec
from tripsmith.revisions.revision import Revision
from tripsmith.revisions.rides import same_rides, spot_of
from tripsmith.shapes import overlaid
from tripsmith.text import quoted
from tripsmith.travel.estimate import coordinates, distance_km
from tripsmith.travel.geography import TOWN_KM


def front_shift(before: TripSpec, spec: TripSpec, revision: Revision) -> int:
    """The days that are added at the front, or cut from it, of a trip that keeps its last date."""
    shift, had = first(spec.day_on(before.start_date), default=1) - 1, len(before.each_day)
    count = len(spec.each_day) if revision.sets("days") else spec.day_on(spec.end_date)
    return shift if count == had + shift and 0 < count <= MAX_DAYS else 0


def with_front_moved(spec: TripSpec, plan: Itinerary, shift: int, revision: Revision) -> TripSpec:
    """All that goes by the number of a day keeps its date, but the arrival stays on the first."""
    arrival, *others = spec.each_day
    stays = replace(arrival, origin=None, start_time=None) if arrival.origin else arrival
    added = DaySpec()
    if shift > 0 and arrival.origin and arrival.destination and others:
        added = DaySpec(origin=arrival.destination, destination=arrival.destination)
        stays = overlaid(stays, added)
    days = [*[added] * shift, stays, *others][max(-shift, 0) :]
    beds = [day.destination for day in spec.each_day[: max(-shift, 0)] if day.destination]
    if beds and pace_of(spec):
        days[0] = overlaid(DaySpec(origin=beds[-1], destination=beds[-1]), days[0])
    if arrival.origin:
        days[0] = overlaid(days[0], DaySpec(origin=arrival.origin, start_time=arrival.start_time))
    comes_by_ride = any(stop.ride and not stop.travel_seconds for stop in plan.days[0].stops[:1])

    def later(day: int | None, name: str) -> int | None:
        if day and day + shift < 1:
            detail = f"is set for day {day}, which would be before the trip. Move or remove it too."
            raise refusal("/set/start_date", f"{quoted(name)} {detail}", "beyond_trip")
        return day and day + shift

    def moved(place: PlaceSpec) -> PlaceSpec:
        full = spec.in_full(place)
        is_edited = revision.sets("places") or place.id in (*revision.remove, *revision.named_at)
        if is_edited and full.day and full.day + shift < 1:
            return place
        on_days = tuple(day + shift for day in full.on_days or () if day + shift > 0) or None
        day = None if place.date else later(full.day, full.name or full.id)
        return replace(place, day=day, on_days=on_days)

    rides = spec.rides and tuple(
        ride
        if revision.sets("rides") or (comes_by_ride and ride.day == 1)
        else replace(ride, day=later(ride.day, ride.name or ride.mode))
        for ride in spec.rides
    )
    spec = replace(
        spec, days=tuple(days) if isinstance(spec.days, tuple) else spec.days and len(days)
    )
    start = spec.start_date and spec.start_date - timedelta(shift)
    return replace(spec, start_date=start, places=tuple(map(moved, spec.places)), rides=rides)


def following_their_days(
    routes: tuple[Ids, ...], before: TripSpec, spec: TripSpec, shift: int
) -> tuple[Ids, ...]:
    """A day's stops go to the day between the same towns, and otherwise `shift` days on."""
    old, new = ends_of_days(before)[: len(routes)], ends_of_days(spec)
    moved: dict[int, int] = {}
    for keeps_turn, keeps_way in ((True, True), (False, True), (True, False)):
        for day in (day for day in range(len(old)) if day not in moved.values()):
            free = (n for n in range(len(new)) if n not in moved)
            free = (n for n in free if n == day + shift or not keeps_turn)
            free = (n for n in free if not keeps_way or all(map(is_same_town, new[n], old[day])))
            if (found := next(free, -1)) >= 0:
                moved[found] = day
    return tuple(routes[moved[n]] if n in moved else () for n in range(max(moved, default=-1) + 1))


def ends_of_days(spec: TripSpec) -> list[tuple[LocationSpec, LocationSpec]]:
    """Where each day starts and ends, as far as the request says."""
    ways, bed = [], spec.hotel or LocationSpec()
    for day in spec.each_day:
        origin, destination = day.origin or bed, day.destination or bed
        ways.append((origin, destination))
        bed = destination if pace_of(spec) else bed
    return ways


def is_same_town(one: LocationSpec, other: LocationSpec) -> bool:
    return spot_of(one) == spot_of(other) or bool(distance_km(*coordinates([one, other])) < TOWN_KM)


def rebooking_notices(before: TripSpec, spec: TripSpec, revision: Revision) -> Iterator[Notice]:
    """A booking by `day` goes with the trip's dates, though its ticket does not."""
    if not (before.start_date and spec.start_date):
        return
    was, now = ({p.id: each.in_full(p) for p in each.places} for each in (before, spec))
    timed = (p for p in now.values() if p.at is not None and p.id not in revision.named_at)
    pairs: list[tuple[PlaceSpec, PlaceSpec] | tuple[RideSpec, RideSpec]] = [
        (was[p.id], p) for p in timed if p.id in was and was[p.id].day == p.day
    ]
    pairs += () if revision.sets("rides") else same_rides(before, spec)
    for old, new in pairs:
        if not (old.day and new.day) or new.date:
            continue
        then = before.start_date + timedelta(old.day - 1)
        on = spec.start_date + timedelta(new.day - 1)
        ids = [new.id] if isinstance(new, PlaceSpec) else []
        name = new.name or (new.id if isinstance(new, PlaceSpec) else new.mode)
        if on != then:
            message = f"is now on {on}, not {then}. Book it again, or give it a `date`."
            yield Notice("booking_moved", f"{quoted(name)} {message}", ids)

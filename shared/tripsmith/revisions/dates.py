"""When the trip's dates or its days change: which day each plan moves to, and what is rebooked."""

from collections.abc import Iterator
from datetime import timedelta

from tripsmith.model.trip import Notice
from tripsmith.request.defaults import first, pace_of
from tripsmith.request.spec import DaySpec, Ids, LocationSpec, PlaceSpec, RideSpec, TripSpec
from tripsmith.revisions.revision import Revision
from tripsmith.revisions.rides import same_rides, spot_of
from tripsmith.text import quoted


def following_their_days(
    routes: tuple[Ids, ...], before: TripSpec, spec: TripSpec, revision: Revision
) -> tuple[Ids, ...]:
    """A day's stops go to the day between the same hotels, and otherwise keep their own."""
    old, new, shift = _ways(before)[: len(routes)], _ways(spec), _shift(before, spec, revision)
    moved: dict[int, int] = {}
    for keeps_turn, keeps_way in ((True, True), (False, True), (True, False)):
        for day in (day for day in range(len(old)) if day not in moved.values()):
            free = (n for n in range(len(new)) if n not in moved)
            free = (n for n in free if n == day + shift or not keeps_turn)
            if (found := next((n for n in free if new[n] == old[day] or not keeps_way), -1)) >= 0:
                moved[found] = day
    return tuple(routes[moved[n]] if n in moved else () for n in range(max(moved, default=-1) + 1))


def _ways(spec: TripSpec) -> list[tuple[object, object]]:
    """Where each day starts and ends, as far as the request says."""
    ways, bed = [], spec.hotel or LocationSpec()
    for day in spec.each_day:
        origin, destination = day.origin or bed, day.destination or bed
        ways.append((spot_of(origin), spot_of(destination)))
        bed = destination if pace_of(spec) else bed
    return ways


def _shift(before: TripSpec, spec: TripSpec, revision: Revision) -> int:
    """Days added or cut at the front leave the rest their dates, unless some go by their number."""
    shift, count = first(spec.day_on(before.start_date), default=1) - 1, len(before.each_day)
    is_numbered = any(day != DaySpec() for day in before.each_day) or any(
        before.in_full(place).day for place in before.places
    )
    if is_numbered and not isinstance(revision.set.get("days"), list | tuple):
        return 0
    return shift if count != len(spec.each_day) and -count < shift < len(spec.each_day) else 0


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

"""Where each day starts and ends, and calls for the bags: by the hotel, its own ends and rides."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from tripsmith.errors import RequestError, refusal
from tripsmith.limits import MAX_RIDES
from tripsmith.model.tags import sounds_like_lodging
from tripsmith.model.trip import Location, Notice, Ride
from tripsmith.request.defaults import first, mode_of, own_modes, pace_of
from tripsmith.request.spec import TripSpec
from tripsmith.shapes import overlaid
from tripsmith.text import quoted
from tripsmith.travel.estimate import distance_km
from tripsmith.travel.geography import NEARBY_KM, TOWN_KM

_WALK_KM = 3
_SIDES = ("from", "to")
_ALL_CALLS = ("fetch_bags", *["ride"] * MAX_RIDES, "leave_bags")
_CARRY_THE_BAGS = ("car", "bicycle")

End = Location | None
"""None is one of `hotels`."""


@dataclass(frozen=True)
class Stage:
    origin: End
    destination: End
    rides: Sequence[Ride]
    arrival: Ride | None
    """The ride of an earlier day on which this one begins."""
    ends_at_hotel: bool
    starts_at_station: bool
    """It begins with its first ride."""
    goes_on: bool
    """It has time for sights after its last ride, even if it ends where that arrives."""
    fetches_bags_at: Location | None = None
    leaves_bags_at: Location | None = None


def stages_of(spec: TripSpec, ends: Mapping[str, Location], rides: list[Ride]) -> list[Stage]:
    journey = _Journey(spec, ends, rides)
    stages = [journey.next_stage(index) for index in range(len(spec.each_day))]
    for today, own in enumerate(spec.each_day):
        if own.calls_made is not None:
            stages[:today] = [_after(stage, _ALL_CALLS) for stage in stages[:today]]
            stages[today] = _after(stages[today], own.calls_made)
            if own.resumed_from:
                here = ends["/now"]
                stages[today] = replace(stages[today], origin=here, starts_at_station=False)
    return stages


def stage_notices(stages: list[Stage]) -> Iterator[Notice]:
    for number, stage in enumerate(stages[:-1], start=1):
        ride = stage.rides[-1] if stage.rides else stage.arrival
        if ride and ride.wakes_on < number and stage.destination == ride.to:
            message = f"no hotel is known near it, so day {number} ends there. Give it a `to`."
            yield Notice.about([ride.to], "no_hotel", message)
    for number, stage in enumerate(stages, start=1):
        here, ride = stage.origin, stage.rides[0] if stage.rides else None
        if here and ride and _km(here, ride.origin) > max(TOWN_KM, _km(here, ride.to)):
            message = (
                f"day {number} starts at {here.label}, which is nearer to where it goes than to "
                "where it leaves. Check its day, and the hotels' days."
            )
            yield Notice("far_from_ride", f"{quoted(ride.name)}: {message}", [here.id])


class _Journey:
    def __init__(self, spec: TripSpec, ends: Mapping[str, Location], rides: list[Ride]) -> None:
        self._spec, self._ends, self._rides, self._days = spec, ends, rides, spec.each_day
        self._last_day, self._hotel = len(self._days) - 1, ends.get("/hotel")
        self._modes = [mode or mode_of(spec) for mode in own_modes(spec)]
        self._base = self._bed = self._hotel
        """Where the traveller is staying, and where they spent the last night."""

    def next_stage(self, index: int) -> Stage:
        own = self._days[index]
        arrival = next((each for each in self._rides if each.day < index <= each.wakes_on), None)
        today = [each for each in self._rides if each.day == index]
        ridden = [arrival, *today] if arrival else today
        origin = self._origin(index, today, arrival)
        destination = self._destination(index, origin, ridden)
        has_bed = not own.open_end and self._is_bed(index, destination, ridden)
        is_brought = bool(today) and not index and origin == today[0].origin and not own.origin
        goes_on = index < self._last_day or bool(own.open_end) or (is_brought and not today[1:])
        stage = Stage(origin, destination, today, arrival, has_bed, is_brought, goes_on)
        if self._has_luggage(index) and (origin != destination or own.open_end):
            stage = self._with_bags(stage, index)
        self._bed = destination if has_bed else None
        stays_on = has_bed and pace_of(self._spec) and not self._said(index + 1, "from")
        if (ridden or stays_on) and not self._spec.hotels:
            self._base = destination
        return stage

    def _origin(self, index: int, today: list[Ride], arrival: Ride | None) -> End:
        said = self._said(index, "from")
        if arrival:
            if self._spec.hotels:
                raise _not_with_hotels(arrival)
            return said if said and arrival.wakes_on == index else arrival.to
        if today and not index and not said and not self._has_hotel(today, is_before=True):
            return today[0].origin
        return said or self._staying()

    def _destination(self, index: int, origin: End, ridden: list[Ride]) -> End:
        if ridden and ridden[-1].wakes_on > index:
            return ridden[-1].to
        if said := self._said(index, "to"):
            return said
        if not ridden:
            is_open = self._days[index].open_end and not self._spec.hotels
            return (self._base or origin) if is_open else self._staying()
        last, is_home = ridden[-1], self._has_hotel(ridden, is_before=False)
        if self._spec.hotels:
            is_through = not origin and not _is_round(ridden)
            if is_through if is_home else index < self._last_day:
                raise _not_with_hotels(last)
            return None if is_home else last.to
        if following := self._said(index + 1, "from"):
            return following
        if _is_round(ridden) and origin != ridden[0].origin:
            return self._base or origin
        if is_home:
            return self._hotel
        days = range(index + 1, len(self._days))
        later = [self._said(n, side) for n in days for side in _SIDES]
        if later and later[-1] and not sounds_like_lodging(later[-1].name):
            later.pop()  # The trip's last stop may well be an airport.
        return next((end for end in later if end and _is_by(end, last.to, last.origin)), last.to)

    def _is_bed(self, index: int, destination: End, ridden: list[Ride]) -> bool:
        """An end in the hotel's town that is to be reached by a set time is an appointment."""
        woken_at = self._said(index + 1, "from")
        if ridden:
            return destination != ridden[-1].to
        if destination in (None, self._hotel, self._base, woken_at):
            return True
        is_timed = self._days[index].end_time is not None and self._base
        is_appointment = is_timed and not _km(destination, self._base) > TOWN_KM
        return index < self._last_day and not woken_at and not is_appointment

    def _has_luggage(self, index: int) -> bool:
        spec = self._spec
        own = overlaid(spec.facts.days[index] if spec.facts.days else None, self._days[index])
        is_usual = bool(pace_of(spec)) and self._modes[index] not in _CARRY_THE_BAGS
        return first(own.luggage, spec.luggage, default=is_usual) and not spec.hotels

    def _with_bags(self, stage: Stage, index: int) -> Stage:
        origin, own, rides = stage.origin, self._days[index], stage.rides
        has_slept = origin in (self._hotel, self._bed)
        bed = stage.destination if stage.ends_at_hotel else None
        if own.open_end:
            has_arrived = stage.destination == self._hotel and (rides or not has_slept)
            return replace(stage, leaves_bags_at=self._hotel if has_arrived else None)
        if rides:
            has_left_them = (has_slept or not index) and origin != rides[0].origin
            return replace(
                stage, fetches_bags_at=origin if has_left_them else None, leaves_bags_at=bed
            )
        if not bed:
            is_last = index == self._last_day
            is_for_good = is_last or self._said(index + 1, "from") not in (None, origin)
            return replace(stage, fetches_bags_at=origin if has_slept and is_for_good else None)
        # From one hotel to a far one, the sights are on the way.
        is_far = _km(origin, bed) > (_WALK_KM if self._modes[index] == "foot" else TOWN_KM)
        is_touring = has_slept and is_far and not (own.luggage or self._spec.luggage)
        return replace(stage, leaves_bags_at=None if is_touring else bed)

    def _has_hotel(self, rides: list[Ride], *, is_before: bool) -> bool:
        """Whether the hotel, or one of `hotels`, is where these rides start, or where they end."""
        ride = rides[0] if is_before else rides[-1]
        near, far = (ride.origin, ride.to) if is_before else (ride.to, ride.origin)
        hotels = [end for pointer, end in self._ends.items() if pointer.startswith("/hotel")]
        if hotels and not (hotels[0].spot and near.spot and far.spot):
            # With no coordinates, a trip arrives by its first ride and leaves by its last.
            is_leaving = ride.day == self._last_day and ride is not self._rides[0]
            is_leaving = is_leaving or (0 < ride.day == self._last_day)
            return near in hotels or _is_round(rides) or not (is_before or is_leaving)
        return any(_is_by(hotel, near, far) for hotel in hotels)

    def _said(self, index: int, side: str) -> Location | None:
        return self._ends.get(f"/days/{index}/{side}")

    def _staying(self) -> End:
        if not (self._base or self._spec.hotels):
            raise refusal("/hotel", "Required, unless every day has `from` and `to`.", "required")
        return self._base


def _km(here: End, there: End) -> float:
    """NaN without coordinates."""
    spots = [end and end.spot for end in (here, there)]
    return float(distance_km(*np.array(spots))) if all(spots) else math.nan


def _is_by(end: Location, near: Location, far: Location) -> bool:
    return _km(end, near) < min(_km(end, far), NEARBY_KM)


def _is_round(rides: Sequence[Ride]) -> bool:
    out, back = rides[0], rides[-1]
    return out is not back and (back.to == out.origin or _is_by(back.to, out.origin, back.origin))


def _not_with_hotels(ride: Ride) -> RequestError:
    detail = (
        "With `hotels`, rides can only arrive on the first day, leave on the last, or go there and "
        "back in one. Give a `hotel`, and the days their own `to`."
    )
    return refusal(ride.pointer, detail, "conflicting_fields")


def _after(stage: Stage, made: Sequence[str]) -> Stage:
    """What is left of it on a trip that is under way."""
    taken = made.count("ride")
    return replace(
        stage,
        rides=stage.rides[taken:],
        starts_at_station=stage.starts_at_station and not taken,
        fetches_bags_at=None if taken or "fetch_bags" in made else stage.fetches_bags_at,
        leaves_bags_at=None if "leave_bags" in made else stage.leaves_bags_at,
    )

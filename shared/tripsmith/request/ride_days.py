"""How rides shape a day: its hours make room for them, and some breaks are taken on board.

Sights are still visited only within the hours that the day had.
"""

from dataclasses import replace
from math import isnan

from tripsmith.model.day import DAY_SECONDS, Break, Day
from tripsmith.model.trip import Ride, Trip
from tripsmith.request.spec import TripSpec
from tripsmith.text import listed
from tripsmith.travel.clocks import clock_shifts
from tripsmith.travel.estimate import coordinates, distance_km, estimate_seconds

_HOUR = 3600
_AROUND_SECONDS = 45 * 60
"""To get to a ride or away from it, beside which a break needs its own time."""


def around_rides(trip: Trip, spec: TripSpec, index: int, arrival: Ride | None) -> Trip:
    """`arrival` is the ride of an earlier day on which this one begins."""
    day = trip.days[index]
    rides = [node for node in day.fixed if trip.places[node].ride]
    if not (rides or arrival):
        return trip
    shaper = _Shaper(trip, spec, index)
    if arrival:
        shaper.begin_on(arrival)
    for number, node in enumerate(rides):
        shaper.hold(node, is_first=not number)
    shaper.finish(rides[-1] if rides else None)
    days = [shaper.day if number == index else each for number, each in enumerate(trip.days)]
    return replace(trip, days=days, places=shaper.places)


class _Shaper:
    """Until `finish`, the day's times are all on its origin's clock."""

    def __init__(self, trip: Trip, spec: TripSpec, index: int) -> None:
        self._trip, self._spec, self._index, self._own = trip, spec, index, spec.each_day[index]
        self._shifts = clock_shifts(trip)[index].tolist()
        self.places, day = list(trip.places), trip.days[index]
        self._here, self._free_at = day.origin, 0
        """Where the last ride has left the traveller, and when."""
        self.day = replace(day, visits_from=day.visit_hours[0])

    def begin_on(self, arrival: Ride) -> None:
        day, at = self.day, arrival.arrive - (self._index - arrival.day) * DAY_SECONDS
        if arrival.wakes_on > self._index:
            self.day = replace(day, max_places=0, breaks=())
            return
        at += arrival.exit_seconds
        start = at if self._own.start_time is None else max(at, day.start)
        self._free_at = start
        breaks = tuple(each for each in day.breaks if each.latest_start >= start + _AROUND_SECONDS)
        self.day = replace(day, start=start, breaks=breaks, is_arrival=True)

    def hold(self, node: int, *, is_first: bool) -> None:
        place, day = self.places[node], self.day
        assert place.ride and place.exit is not None
        ride, depart = place.ride, place.ride.depart - self._shifts[node]
        if is_first and self._own.start_time is None and not self._free_at:
            day = self._started_for(node, depart - ride.margin_seconds)
        if self._trip.nodes[self._here].id == place.id and not ride.has_own_margin:
            # To change trains, or planes, there is only the time that there is.
            spare = max(depart - max(self._free_at, day.start), 0)
            ride = replace(ride, margin_seconds=min(ride.margin_seconds, spare))
        self._here, self._free_at = place.exit, depart + (ride.held_seconds or ride.seconds)
        taken, breaks = [], []
        for pause in day.breaks:
            if pause.earliest_start > depart and not ride.ends_day:
                pause = _later(pause, self._shifts[node] - self._shifts[place.exit])
            until = 2 * DAY_SECONDS if ride.ends_day else self._free_at
            if _has_room(pause, day.start, depart - ride.margin_seconds, until):
                breaks.append(pause)
            elif (
                pause.seconds
                and pause.earliest_start < self._free_at
                and pause.latest_start >= day.start
            ):
                taken.append(pause.name)
        self.day = replace(day, breaks=tuple(sorted(breaks, key=lambda each: each.latest_start)))
        self.places[node] = replace(place, ride=replace(ride, meal=listed(taken) or None))

    def finish(self, last: int | None) -> None:
        day = self.day
        ride = None if last is None else self.places[last].ride
        shift = 0 if day.open_end else self._shifts[day.destination]
        if ride and ride.ends_day:
            until = day.end - self._shifts[last or 0]
            end = self._free_at - ride.seconds
            end = end if self._own.end_time is None else min(end, until)
        else:
            until = end = day.end - self._shifts[self._here]
            if self._own.end_time is None:
                is_said = self._spec.end_time is not None
                least, ample = self._allowed(self._here, day.destination, is_said)
                end = self._free_at + ample if self._free_at + least > end else end
        end = min(max(end, day.start + 1), day.start + DAY_SECONDS)
        self.day = replace(day, end=end + shift, visits_until=until, may_return_late=False)

    def _started_for(self, node: int, due: int) -> Day:
        day, is_said = self.day, self._spec.start_time is not None
        if 0 in day.direct and day.fixed[0] == node:
            return replace(day, start=max(due, 0))
        least, ample = self._allowed(day.origin, node, is_said)
        return replace(day, start=max(due - ample, 0)) if due - least < day.start else day

    def _allowed(self, here: int, there: int, is_said: bool) -> tuple[int, int]:
        """The time without which the day is widened for this way and the bags, and what it gets.

        Hours that were set for the whole trip give way only where they have to.
        """
        trip, known = self._trip, self._trip.known_seconds
        km = distance_km(*coordinates([trip.nodes[here], trip.nodes[there]]))
        seconds = float(estimate_seconds(km, trip.mode_on(self._index)))
        if known is not None and (isnan(seconds) or 0 <= known[here, there] < DAY_SECONDS):
            seconds = max(int(known[here, there]), 0)
        seconds = 0 if isnan(seconds) else int(seconds) + trip.extra_seconds
        ample = int(2 * seconds * max([1, *(trip.traffic or {}).values()])) + _HOUR
        return seconds + _HOUR // 2 if is_said else ample, ample


def _later(pause: Break, seconds: int) -> Break:
    starts = pause.earliest_start + seconds, pause.latest_start + seconds
    return replace(pause, earliest_start=starts[0], latest_start=starts[1])


def _has_room(pause: Break, start: int, due: int, arrive: int) -> bool:
    """Before the ride or after it."""
    is_before = max(pause.earliest_start, start) + pause.seconds + _AROUND_SECONDS <= due
    return (is_before and start <= pause.latest_start) or (
        arrive + _AROUND_SECONDS <= pause.latest_start
    )

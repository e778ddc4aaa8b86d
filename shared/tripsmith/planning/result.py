"""From timetables to the itinerary."""

from collections.abc import Iterable, Iterator, Sequence
from math import fsum
from pathlib import Path
from statistics import fmean
from typing import Any, cast

from msgspec.structs import replace

from tripsmith.hours.public_holidays import holiday_notices, holiday_on
from tripsmith.itinerary import timetable as timed
from tripsmith.itinerary.obstacles import Reason
from tripsmith.itinerary.remedies import Drop, Lengthen
from tripsmith.itinerary.review import Review
from tripsmith.itinerary.score import Scorer, visited_places
from tripsmith.itinerary.wording import Finding
from tripsmith.model.day import Break
from tripsmith.model.itinerary import (
    HotelAlternative,
    Itinerary,
    PaceName,
    Remedy,
    Skipped,
    Summary,
    Utilities,
    Violation,
    Warning,
)
from tripsmith.model.planned_day import PlannedDay, Weekday
from tripsmith.model.stops import Amount, BookedRide, DayEnd, Described, DoneStop, Mode, Stop, Way
from tripsmith.model.trip import Location, Notice, Ride
from tripsmith.planning.build import Built
from tripsmith.planning.food import Food
from tripsmith.regions.region import ATTRIBUTION
from tripsmith.shapes import Clock, Instant, shaped
from tripsmith.travel.clocks import moment_at


class Reporter:
    """Describes any number of plans for one trip."""

    def __init__(self, built: Built) -> None:
        self._trip = built.problem.trip
        self._problem = built.problem
        self._nodes = self._trip.nodes
        self._scorer = Scorer(built.problem)
        self._travel = built.travel

    def result(
        self, review: Review, notices: Sequence[Notice | Finding], most_that_fit: int | None = None
    ) -> Itinerary:
        trip, timetables, left_out = self._trip, review.timetables, review.left_out
        holidays = holiday_notices(trip, timed.routes_in(timetables))
        notices, is_final = [*notices, *holidays, *review.notices], review.is_final
        # Nobody asked for these, and they are not in the plan.
        unused = {trip.places[place].id for place in left_out if trip.places[place].suggested}
        notices = [each for each in notices if not (each.ids and unused.issuperset(each.ids))]
        food = Food(trip) if is_final else None
        days = tuple(self._day(review, index, food) for index in range(len(timetables)))
        notices += food.hungry_notices(days) if food else []
        return Itinerary(
            title=trip.title,
            pace=cast(PaceName | None, trip.pace),
            currency=trip.currency,
            travel_mode=cast(Mode, trip.travel_mode),
            timezone=trip.timezone,
            region=trip.region and Path(trip.region).name,
            attribution=trip.region and ATTRIBUTION,
            fitness=self._scorer.fitness(timetables),
            utilities=Utilities(*self._scorer.utilities(timetables)),
            summary=self._summary(review, days, most_that_fit),
            days=days,
            skipped=tuple(
                self._skipped(n, why, review.remedies.get(n, ()))
                for n, why in left_out.items()
                if not trip.places[n].is_fixed
            ),
            hotel_alternatives=tuple(
                shaped(HotelAlternative, self._nodes[each.hotel], **each._asdict())
                for each in review.alternatives
            ),
            warnings=tuple(Warning(each.code, each.message, tuple(each.ids)) for each in notices),
        )

    def _skipped(self, place: int, why: Reason, remedies: Iterable[Drop | Lengthen]) -> Skipped:
        return shaped(
            Skipped,
            self._trip.places[place],
            reason=why.code,
            message=why.message,
            cause=why.cause,
            remedies=tuple(map(self._remedy, remedies)),
        )

    def _remedy(self, remedy: Drop | Lengthen) -> Remedy:
        if isinstance(remedy, Drop):
            return Remedy(remedy.day + 1, tuple(self._nodes[n].id for n in remedy.dropped))
        return Remedy(
            remedy.day + 1,
            add_minutes=remedy.seconds // 60,
            end_time=None if remedy.end_time is None else Clock(remedy.end_time),
            max_busy_minutes=_tidy(remedy.max_busy_seconds / 60)
            if remedy.max_busy_seconds
            else None,
        )

    def _summary(self, review: Review, days: Sequence[PlannedDay], most: int | None) -> Summary:
        worth, requested = self._problem.worth, len(self._trip.sights)
        visited = visited_places(review.lived)
        return summary_of(
            days,
            requested=requested,
            most_that_fit=most,
            worth_share=fsum(worth[visited]) / (fsum(worth) or 1),
            duration_seconds=sum(each.end - each.start for each in review.lived),
            late_seconds=sum(each.late_seconds for each in review.timetables),
        )

    def _day(self, review: Review, index: int, food: Food | None) -> PlannedDay:
        timetable, is_final = review.lived[index], review.is_final
        origin, destination = timetable.origin, timetable.destination

        def way(here: int, there: int, depart: int, seconds: int) -> Way:
            return self._travel.way(index, here, there, depart, seconds, is_final)

        stops, here, visited = [], origin, origin
        for stop in timetable.stops:
            there = Way()
            if stop.is_visit or stop.node != here:
                here, there = stop.node, way(here, stop.node, stop.depart, stop.travel_seconds)
            visited = stop.node if stop.is_visit else visited
            if stop.pause and not stop.during and stop.node == visited:
                stop = replace(stop, node=self._trip.exit_of(stop.node))
            told = self._stop(index, stop, there)
            stops.append(food.with_nearby(told, index) if food and stop.pause else told)
            stops += self._getting_out(index, stop) if told.ride else ()
        back = Way(timetable.return_seconds)
        if here != destination:
            back = way(here, destination, timetable.return_depart, back.seconds)
        destination = self._trip.exit_of(destination)
        passed = [self._nodes[node] for node in (origin, *timetable.route, destination)]
        end = self._clock(index, destination, timetable.end)
        end_at = self._instant(index, destination, timetable.end)
        latest_start = timetable.latest_start
        if stops and stops[0].ride:
            latest_start = timetable.start
        if stops and stops[-1].ride and not back.seconds:
            end, end_at, back = stops[-1].end, stops[-1].end_at, Way()
        return PlannedDay(
            day=index + 1,
            date=self._trip.date_of(index),
            weekday=cast(Weekday | None, self._trip.weekday_of(index)),
            holiday=holiday_on(self._trip, index, passed),
            origin=self._end(passed[0]),
            to=self._end(passed[-1]),
            start=self._clock(index, origin, timetable.start),
            latest_start=self._clock(index, origin, latest_start),
            end=end,
            start_at=self._instant(index, origin, timetable.start),
            end_at=end_at,
            return_seconds=back.seconds,
            return_mode=back.mode,
            return_meters=back.meters,
            return_path=back.path,
            return_legs=back.legs,
            open_end=timetable.day.open_end,
            busy_seconds=timetable.busy_seconds,
            busy_limit_seconds=timetable.busy_limit_seconds,
            walk_meters=timetable.walk_meters,
            fitness=self._scorer.day_fitness(review.timetables[index]),
            stops=tuple(stops),
        )

    def _stop(self, day: int, stop: timed.Stop, way: Way) -> Stop:
        node, location = stop.node, self._nodes[stop.node]
        is_somewhere = stop.during != "ride"
        timing = Stop(
            kind="break" if stop.pause else "hotel" if stop.purpose else "place",
            id=None if stop.pause else location.id,
            name=(stop.pause or location).name,
            lat=location.lat if is_somewhere else None,
            lon=location.lon if is_somewhere else None,
            travel_seconds=way.seconds,
            travel_mode=way.mode,
            travel_meters=way.meters,
            path=way.path,
            legs=way.legs,
            arrive=self._clock(day, node, stop.arrive),
            start=self._clock(day, node, stop.start),
            end=self._clock(day, node, stop.end),
            start_at=self._instant(day, node, stop.start),
            end_at=self._instant(day, node, stop.end),
            timezone=self._trip.zone_of(location),
            free_seconds=stop.free_seconds,
            during=stop.during,
            meal=stop.meal.name if stop.meal else None,
            purpose=stop.purpose,
            spare_seconds=stop.spare_seconds,
        )
        if not stop.is_visit:
            return timing
        place = self._trip.places[node]
        if place.purpose == "rest":
            return replace(timing, kind="break", id=None, meal=None)
        if place.purpose:
            return replace(timing, kind="hotel", purpose=place.purpose)
        if place.ride:
            return self._ride(day, stop, timing, place.ride)
        return replace(
            timing,
            to=None if place.exit is None else self._end(self._nodes[place.exit]),
            cost=_tidy(place.cost) if place.has_price else None,
            wheelchair=self._trip.travelers.access(place.tags),
            rating=place.rating,
            booked=place.booked_at is not None,
            **{name: getattr(place, name) for name in Described.__struct_fields__},
        )

    def _ride(self, day: int, stop: timed.Stop, timing: Stop, ride: Ride) -> Stop:
        """It was planned as an instant: when it is over, or when it leaves if that ends the day."""
        leaves, ends = stop.start - ride.held_seconds, (self._end(ride.origin), self._end(ride.to))
        return replace(
            timing,
            kind="ride",
            id=None,
            start=Clock(timing.start - ride.held_seconds),
            end=Clock(timing.start - ride.held_seconds + ride.arrive - ride.depart),
            start_at=self._instant(day, stop.node, leaves),
            end_at=self._instant(day, self._trip.exit_of(stop.node), leaves + ride.seconds),
            meal=ride.meal,
            booked=True,
            ride=BookedRide(mode=ride.mode, origin=ends[0], to=ends[1], seconds=ride.seconds),
        )

    def _getting_out(self, day: int, stop: timed.Stop) -> Iterator[Stop]:
        ride = self._trip.places[stop.node].ride
        if ride and ride.exit_seconds and not ride.ends_day:
            landed, name = stop.start - ride.exit_seconds, f"Leaving {ride.to.name}"
            pause = Break(name, ride.exit_seconds, landed, landed)
            out = timed.Stop(self._trip.exit_of(stop.node), 0, landed, landed, stop.start, pause)
            yield self._stop(day, replace(out, purpose="arrival"), Way())

    def _end(self, location: Location) -> DayEnd:
        return shaped(DayEnd, location, timezone=self._trip.zone_of(location))

    def _clock(self, day: int, node: int, seconds: int) -> Clock:
        return Clock(self._problem.clock(day, node, seconds))

    def _instant(self, day: int, node: int, seconds: int) -> Instant | None:
        moment = moment_at(self._trip, day, self._nodes[node], seconds)
        return Instant.read(moment.isoformat()) if moment else None


def violation(found: Finding) -> Violation:
    day = None if found.day is None else found.day + 1
    return Violation(day, next(iter(found.ids), None), found.code, found.message)


def summary_of(days: Sequence[PlannedDay], **others: Any) -> Summary:
    """What is done counts as it was planned, and a place that is visited twice counts once."""
    visited = {stop.id: stop for day in days for stop in day.all_visits}.values()
    ratings = [stop.rating for stop in visited if stop.rating is not None]
    stops = [stop for day in days for stop in day.stops]
    done = [stop for day in days for stop in day.done or ()]
    loads: list[PlannedDay | DoneStop] = [*days, *done]
    ways: list[Stop | DoneStop] = [*stops, *done]
    return Summary(
        visited=len(visited),
        days_used=sum(bool(day.all_visits) for day in days),
        cost=_tidy(fsum(stop.cost or 0 for stop in visited)),
        average_rating=_tidy(fmean(ratings)) if ratings else None,
        travel_seconds=sum(s.travel_seconds for s in ways) + sum(d.return_seconds for d in days),
        wait_seconds=sum(stop.start - stop.arrive for stop in stops),
        busy_seconds=sum(each.busy_seconds for each in loads),
        walk_meters=sum(each.walk_meters for each in loads),
        **others,
    )


def _tidy(amount: float) -> Amount:
    """30000 rather than 30000.0, and 0.3 rather than 0.30000000000000004."""
    return int(amount) if amount == int(amount) else float(f"{amount:.15g}")

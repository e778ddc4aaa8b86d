"""What is stored with a revision's spec, so that its worker needs nothing of the parent."""

from dataclasses import replace as changed

from msgspec.structs import replace

from tripsmith.errors import RequestError
from tripsmith.exports.calendar_ids import KnownEvents
from tripsmith.model.day import Day
from tripsmith.model.itinerary import Result
from tripsmith.model.trip import Notice, Trip
from tripsmith.planning.feasibility import refuse_the_impossible
from tripsmith.planning.lodging import sleeping_at
from tripsmith.request.spec import DaySpec, Ids, LocationSpec, TripSpec
from tripsmith.revisions.changes import Before
from tripsmith.revisions.days import arranged
from tripsmith.revisions.past import Past, is_call
from tripsmith.revisions.under_way import given_way, remainder
from tripsmith.shapes import Shape, shaped
from tripsmith.travel.osrm import Roads


class Basis(Shape, frozen=True, kw_only=True):
    number: int
    first_id: str | None = None
    """The job of the plan that all of this trip's revisions come from."""
    declined: Ids = ()
    day_of: dict[str, int]
    """The parent's plan."""
    before: Before = Before()
    calendar: KnownEvents
    standing: Result | None = None
    """A restored plan, or the parent's if the revision changes nothing that a plan depends on."""
    keeps_days: bool = False
    is_brief: bool = False
    """The parent's long search is not repeated."""
    nights: tuple[LocationSpec, ...] = ()
    """The hotels that were chosen, if they stay."""
    placed: Ids = ()
    """The stops that this revision gives a position."""
    past: Past | None = None
    firm_places: Ids = ()
    """What this very revision asks for does not give way when the traveller is late."""
    has_firm_groups: bool = False
    added: Ids = ()
    """These are taken in wherever they fit, whatever their detour."""
    notices: tuple[Notice, ...] = ()

    def searched(self, spec: TripSpec, is_firm: bool = False) -> TripSpec:
        """With what holds for this search alone. For `is_firm`, see `arranged`."""
        if self.nights:
            spec = sleeping_at(spec, self.nights)
        for day, route in enumerate(spec.initial_routes or () if self.placed else (), 1):
            spec = self._arranged(spec, day, route, is_firm)
        if past := self.past:
            here = shaped(LocationSpec, past.now.position) if past.now.position else None
            calls = (stop.purpose or stop.kind for stop in past.done if is_call(stop))
            resumed = DaySpec(resumed_from=here, calls_made=tuple(calls))
            spec = spec.with_day(past.now.day - 1, resumed)
        if self.is_brief:
            solver = replace(spec.solver, parameters=None, time_limit_seconds=None)
            spec = replace(spec, solver=solver)
        return spec

    def _arranged(self, spec: TripSpec, day: int, route: Ids, is_firm: bool) -> TripSpec:
        """Suggestions make way for a stop that comes from elsewhere."""
        free = {*(self.past.done_ids if self.past else ()), *(set(self.added) - set(route))}
        if is_joined := any(self.day_of.get(id_) != day for id_ in route):
            free |= {place.id for place in spec.places if place.suggested and place.id in route}
        return arranged(spec, day, self.placed, sorted(free), is_firm and not is_joined)

    def _with_turns(self, trip: Trip, index: int) -> Day:
        day = trip.days[index]
        was = [id_ for id_, number in self.day_of.items() if number == index + 1 and day.order]
        if len(was) < 2:
            return day
        first, last = (trip.places[day.order[end]].id == was[end] for end in (0, -1))
        return changed(day, keeps_first=first, keeps_last=last)

    def left_of(self, whole: Trip, roads: Roads | None) -> Trip:
        """What is to be searched. Raises RequestError if that is impossible and cannot give way."""
        places = [changed(p, is_added=True) if p.id in self.added else p for p in whole.places]
        days = [self._with_turns(whole, index) for index in range(len(whole.days))]
        trip = changed(whole, places=places, days=days, keep_days=self.keeps_days)
        trip = changed(trip, notices=[*self.notices, *trip.notices])
        if self.past is None:
            return trip
        trip = remainder(trip, self.past)
        while True:  # Each round gives up a demand, or raises.
            try:
                refuse_the_impossible(trip, roads)
                return trip
            except RequestError as error:
                paths = [fault.path for fault in error.errors]
                paths = [p for p in paths if not (self.has_firm_groups and p[:1] == ["groups"])]
                eased = given_way(trip, paths, self.past.now.day - 1, self.firm_places)
                if eased is trip:
                    raise
                trip = eased

"""A trip at the hotels that a plan chose among its `hotels`."""

from collections.abc import Sequence

from msgspec.structs import replace

from tripsmith.model.itinerary import Itinerary
from tripsmith.model.pace import defaults
from tripsmith.model.trip import Trip
from tripsmith.planning.assumptions import Settled, giving_way
from tripsmith.request.defaults import pace_of
from tripsmith.request.layout import lay_out
from tripsmith.request.spec import DaySpec, LocationSpec, TripSpec
from tripsmith.shapes import shaped


def chosen_nights(spec: TripSpec, plan: Itinerary) -> tuple[LocationSpec, ...]:
    """`spec` is the plan's own. A trip of one day has no night, but may have a base.

    A night that the traveller placed elsewhere counts as the nearest one that was chosen.
    """
    nights, chosen = range(max(len(plan.days) - 1, 1)), dict[int, LocationSpec]()
    for index, (day, own) in enumerate(zip(plan.days, spec.each_day, strict=False)):
        stations = [
            end for stop in day.stops if stop.ride for end in (stop.ride.origin, stop.ride.to)
        ]
        if not own.origin and day.origin not in stations:
            chosen.setdefault(max(index - 1, 0), shaped(LocationSpec, day.origin))
        if not (own.destination or own.open_end or day.to in stations):
            chosen.setdefault(min(index, nights[-1]), shaped(LocationSpec, day.to))
    if not chosen:
        return spec.hotels[:1]
    return tuple(chosen[min(chosen, key=lambda each: abs(each - night))] for night in nights)


def sleeping_at(spec: TripSpec, nights: Sequence[LocationSpec]) -> TripSpec:
    late_return = spec.late_return or defaults(pace_of(spec)).late_return
    days = []
    for index, day in enumerate(spec.each_day):
        woke, sleeps = nights[max(index - 1, 0)], nights[min(index, len(nights) - 1)]
        if woke != nights[0]:
            day = replace(day, origin=day.origin or woke)
        is_leaving = spec.rides and index == len(spec.each_day) - 1
        if (sleeps != nights[0] or woke != sleeps) and not (
            day.destination or day.open_end or is_leaving
        ):
            day = replace(day, destination=sleeps, late_return=day.late_return or late_return)
        days.append(day)
    spec = spec.with_days(days) if any(day != DaySpec() for day in days) else spec
    return replace(spec, hotel=nights[0], hotels=(), max_hotel_changes=None)


def with_bags(spec: TripSpec, plan: Itinerary) -> Trip | None:
    """The trip at this plan's hotels, if it has calls for the bags. Those need a known hotel."""
    is_wanted = spec.luggage is not False or any(day.luggage for day in spec.each_day)
    if not (spec.hotels and plan.pace and is_wanted):
        return None

    def make(spec: TripSpec) -> Settled:
        return Settled(spec, lay_out(spec))

    lodged = make(replace(sleeping_at(spec, chosen_nights(spec, plan)), initial_routes=None))
    lodged = giving_way(lodged, make) if lodged.trip.has_bag_calls else lodged
    return lodged.trip if lodged.trip.has_bag_calls else None

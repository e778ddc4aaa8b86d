"""Edits to whole days: their number, their orders, and an exchange of two."""

import re
from collections.abc import Callable, Collection

from msgspec.structs import replace

from tripsmith.errors import Faults, refusal
from tripsmith.limits import MAX_DAYS
from tripsmith.model.catalog import Catalog
from tripsmith.model.itinerary import Itinerary
from tripsmith.model.planned_day import PlannedDay
from tripsmith.model.tags import has_tag, sounds_like_lodging, tag_key
from tripsmith.request.dates import check_day
from tripsmith.request.defaults import pace_of
from tripsmith.request.spec import DaySpec, Ids, PlaceSpec, RideSpec, TripSpec
from tripsmith.revisions.dates import ends_of_days, is_same_town
from tripsmith.revisions.revision import Revision
from tripsmith.text import distance, quoted
from tripsmith.travel.estimate import Floats, coordinates, distance_km
from tripsmith.travel.geography import TOWN_KM
from tripsmith.travel.whereabouts import OUTING_KM, reach_km

_HOME = re.compile(r"(?i)^(our|my)\b|\bhome$")


def with_own_days(
    spec: TripSpec, before: TripSpec, revision: Revision, catalog: Catalog | None
) -> TripSpec:
    """A new number of days keeps what was said of each, and a departure stays on the last."""
    days, dated = list(before.each_day), spec.day_on(spec.end_date)
    is_counted = dated is None or revision.sets("days")
    count = len(spec.each_day) if is_counted else dated or 0
    is_listed = revision.sets("days") and isinstance(spec.days, tuple)
    if not 1 <= count <= MAX_DAYS:
        return spec
    stays_on = count > len(days) and _is_a_new_bed(before, catalog)
    if spec.rides and not revision.sets("rides") and not stays_on:
        spec = replace(spec, rides=_leaving_on(count, spec.rides, len(days)))
    if is_listed or all(day == DaySpec() for day in days):
        return spec
    if count == len(days):
        return spec.with_days(days)
    if stays_on and pace_of(spec):  # Its days start where the last one ended.
        return spec.with_days([*days, *[DaySpec()] * count][:count])
    last = days[-1]
    woke = last.origin or (days[-2].destination if len(days) > 1 else None) or before.hotel
    hotel = woke if len(days) > 1 and woke != before.hotel else None
    added = DaySpec(
        origin=hotel, destination=hotel, late_return=last.late_return if hotel else None
    )
    if last.destination in (None, woke):
        return spec.with_days([*days, *[added] * count][:count])
    days[-1] = replace(last, destination=hotel, end_time=None, late_return=None)
    *days, new = [*days, *[added] * count][:count]
    leaving = {key: getattr(last, key) for key in ("destination", "end_time", "late_return")}
    return spec.with_days([*days, replace(new, **leaving, open_end=None)])


def _is_a_new_bed(spec: TripSpec, catalog: Catalog | None) -> bool:
    """Whether the trip ends at a hotel in another town, rather than on the way home."""
    last = spec.each_day[-1]
    if not (end := last.destination) or last.end_time is not None:
        return False
    name, is_listed = end.name or end.id or "", catalog is not None and end.id in catalog.hotels
    is_a_bed = is_listed or (sounds_like_lodging(name) and not _HOME.search(name))
    return is_a_bed and not is_same_town(*ends_of_days(spec)[-1])


def _leaving_on(day: int, rides: tuple[RideSpec, ...], was_last: int) -> tuple[RideSpec, ...]:
    """With the way home on this day, unless it has a `date`. There and back is an outing."""
    last = sorted((ride for ride in rides if ride.day == was_last), key=lambda ride: ride.depart)
    if was_last == 1:
        last = last[1:]
    elif last and (last[0].origin.id or last[0].origin) == (last[-1].to.id or last[-1].to):
        last = []
    return tuple(replace(ride, day=day) if ride in last else ride for ride in rides)


def with_days_swapped(
    spec: TripSpec, plan: Itinerary, pair: tuple[int, ...], first_day: int
) -> TripSpec:
    """What is booked stays on its day. `first_day` is the first that has not begun."""
    faults = Faults()
    for index, number in enumerate(pair):
        check_day(number, len(spec.each_day), f"/swap_days/{index}", faults)
        if number < first_day:
            faults.add(f"/swap_days/{index}", f"Day {number} has begun.", "in_the_past")
    faults.raise_any()
    if pair[0] == pair[1]:
        raise refusal("/swap_days/1", "Give two different days.", "duplicate")
    days, routes = list(spec.each_day), list(spec.initial_routes or ())
    routes += [()] * (len(days) - len(routes))
    booked = {p.id: day for p in spec.places if (day := spec.day_of(p))}
    timed = {p.id for p in spec.places if spec.in_full(p).at is not None}
    booked = {id_: n for n in pair for id_ in timed.intersection(routes[n - 1])} | booked

    def arriving(ids: Ids) -> Ids:
        return tuple(id_ for id_ in ids if id_ not in booked)

    new_routes = list(routes)
    for here, there in (pair, pair[::-1]):
        other, staying = spec.each_day[there - 1], [k for k in booked if booked[k] == here]
        new_routes[here - 1] = (*arriving(routes[there - 1]), *staying)
        if max(pair) <= len(plan.days):
            _check_reach(plan.days[there - 1], plan.days[here - 1], arriving(routes[there - 1]))
        order = other.order and arriving(other.order)
        days[here - 1] = replace(
            days[here - 1], order=order, locked=None if staying else other.locked
        )
    spec = spec.with_days(days) if isinstance(spec.days, tuple) else spec
    return replace(spec, initial_routes=tuple(new_routes))


def _check_reach(source: PlannedDay, target: PlannedDay, ids: Ids) -> None:
    def bases(day: PlannedDay) -> Floats:
        ends = (end for stop in day.stops if stop.ride for end in (stop.ride.origin, stop.ride.to))
        return coordinates([day.origin, day.to, *ends])

    is_an_outing = sum(bool(stop.ride) for stop in source.stops) > 1
    for stop in (stop for stop in source.visits if stop.id in ids and stop.position):
        spot = coordinates([stop])
        km = distance_km(spot, bases(target)).min()
        if km > reach_km(spot, bases(source), OUTING_KM if is_an_outing else TOWN_KM)[0]:
            detail = (
                f"These days are spent in different towns: {quoted(stop.name)} is "
                f"{distance(round(km * 1000))} from where you are on day {target.day}."
            )
            raise refusal("/swap_days", detail, "contradiction")


def with_orders_among(spec: TripSpec, stays: Callable[[str, int], bool]) -> TripSpec:
    """`stays` is asked of each id in an order, with its day."""
    if not any(day.order for day in spec.each_day):
        return spec
    return spec.with_days(
        replace(day, order=day.order and tuple(id_ for id_ in day.order if stays(id_, number)))
        for number, day in enumerate(spec.each_day, 1)
    )


def with_stop_at(
    spec: TripSpec, id_: str, day: int, position: int, done: Collection[str]
) -> TripSpec:
    """It joins the day's order. A `position` past the day's end is its end."""
    spec = with_orders_among(spec, lambda other, _: other != id_)
    routes = [tuple(k for k in route if k != id_) for route in spec.initial_routes or ()]
    routes += [()] * (len(spec.each_day) - len(routes))
    listed, said = {place.id for place in spec.places}, spec.each_day[day - 1].order or ()
    route = [each for each in routes[day - 1] if each in listed]
    route.insert(max(position - 1, sum(each in done for each in route)), id_)
    routes[day - 1] = tuple(route)
    # Only a pace keeps the other stops on their side of it without being told.
    held = {id_, *(said if pace_of(spec) else route)}
    order = tuple(each for each in dict.fromkeys((*route, *said)) if each in held - set(done))
    return replace(spec, initial_routes=tuple(routes)).with_day(day - 1, DaySpec(order=order))


def arranged(
    spec: TripSpec, day: int, placed: Collection[str], free: Collection[str], is_firm: bool
) -> TripSpec:
    """For the one search that puts the stops `placed` in their positions on this day.

    Those before them keep their order, unless they are `free`. Those behind stay behind in any
    order, or make way unless it `is_firm`. Only what is free or booked for the day may join them.
    """
    route, said = (spec.initial_routes or ())[day - 1], spec.each_day[day - 1].order or ()
    if not (cut := max((n for n, id_ in enumerate(route, 1) if id_ in placed), default=0)):
        return spec
    before = [id_ for id_ in route[:cut] if id_ in said or id_ not in free]
    behind = set(route[cut:]) - set(said)

    def put_behind(place: PlaceSpec) -> PlaceSpec:
        place = replace(place, after=(*(spec.in_full(place).after or ()), route[cut - 1]))
        return replace(place, day=day) if is_firm and not spec.day_of(place) else place

    places = tuple(put_behind(place) if place.id in behind else place for place in spec.places)
    booked = (place.id for place in spec.places if spec.day_of(place) == day)
    order = tuple(dict.fromkeys((*before, *said)))
    own = DaySpec(order=order, locked=True, may_join=(*route, *free, *booked))
    return replace(spec, places=places).with_day(day - 1, own)


def with_orders_mended(
    spec: TripSpec, before: TripSpec, plan: Itinerary, revision: Revision
) -> TripSpec:
    """An order that the revision leaves as it was gives up what new dates or tags take from it."""
    places, was = {place.id: place for place in spec.places}, before.each_day
    tags = {stop.id: stop.tags for day in plan.days for stop in day.visits}

    def stays(id_: str, number: int) -> bool:
        day, place = spec.each_day[number - 1], places.get(id_)
        if not place or number > len(was) or was[number - 1].order != day.order:
            return True
        if (booked := spec.day_of(place)) is not None:
            return booked == number
        return not any(has_tag(tags.get(id_, ()), tag_key(tag)) for tag in day.avoid or ())

    return with_orders_among(spec, stays) if revision.sets("start_date", "days") else spec

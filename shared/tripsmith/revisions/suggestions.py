"""The parent's suggested places, which a revised trip lists so that they stay the same."""

import math
from collections.abc import Collection

from msgspec.structs import replace

from tripsmith.limits import MAX_SUGGESTIONS
from tripsmith.model.itinerary import Itinerary
from tripsmith.model.tags import tag_key
from tripsmith.model.worth import interest
from tripsmith.request.defaults import suggestions_wanted, travelers_of
from tripsmith.request.spec import PlaceSpec, TripSpec


def with_suggestions_listed(spec: TripSpec, plan: Itinerary) -> TripSpec:
    if not suggestions_wanted(spec):
        return spec
    places = {place.id: place for place in spec.places}
    for id_ in (*plan.day_of, *(each.id for each in plan.skipped)):
        places.setdefault(id_, PlaceSpec(id=id_, suggested=True))
    # What the catalog could not supply then is not to turn up unasked now.
    count = sum(bool(place.suggested) for place in places.values())
    spec = replace(spec, places=tuple(places.values()), suggest=count or None)
    return spec.with_facts(suggested=())


def with_suggestions_for_new_days(spec: TripSpec, before: TripSpec) -> TripSpec:
    """A trip that is mostly suggestions gets as many a day as it had."""
    days, had, count = len(spec.each_day), len(before.each_day), spec.suggest or 0
    if days <= had or 2 * count <= len(spec.places):
        return spec
    return replace(spec, suggest=min(math.ceil(count * days / had), MAX_SUGGESTIONS))


def with_suggestions_renewed(
    spec: TripSpec, before: TripSpec, plan: Itinerary, named: Collection[str]
) -> TripSpec:
    """After a new `suggest`, `interests` or `travelers`, only those in the plan keep their turn.

    None does if a child joins or leaves. `named` are done, or yet to be removed by the revision.
    """
    # One that the traveller has pinned or changed is no longer ours to take away.
    ours = [p.id for p in spec.places if p == PlaceSpec(id=p.id, suggested=True)]
    ours = [id_ for id_ in ours if id_ not in named]
    room = (spec.suggest or 0) - sum(bool(place.suggested) for place in spec.places) + len(ours)
    room *= travelers_of(spec).has_a_child == travelers_of(before).has_a_child
    welcomes = travelers_of(spec).are_welcome
    planned = {stop.id for day in plan.days for stop in day.visits if welcomes(stop.tags)}
    gone = set(ours) - set([id_ for id_ in ours if id_ in planned][: max(room, 0)])
    return replace(spec, places=tuple(place for place in spec.places if place.id not in gone))


def with_suggestions_freed(spec: TripSpec, plan: Itinerary, done: Collection[str]) -> TripSpec:
    """They give way to new `interests`. A day's longest visit stays, and keeps it the same day,
    unless the interest in it is now below 1."""
    interests = {tag_key(tag): factor for tag, factor in (spec.interests or {}).items()}
    longest = (max(day.visits, key=lambda s: s.end - s.start) for day in plan.days if day.visits)
    anchors = {stop.id for stop in longest if interest(stop.tags, interests) >= 1}
    freed = {place.id for place in spec.places if place.suggested} - anchors - set(done)
    routes = (tuple(id_ for id_ in ids if id_ not in freed) for ids in spec.initial_routes or ())
    return replace(spec, initial_routes=tuple(routes))

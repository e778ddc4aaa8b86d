"""Keeping a trip whole when places leave it: nothing may still name them."""

from collections.abc import Iterator, Mapping

from msgspec.structs import replace

from tripsmith.model.tags import tag_key
from tripsmith.request.fields import is_only_id
from tripsmith.request.spec import GroupSpec, LocationSpec, PlaceSpec, TripSpec
from tripsmith.revisions.days import with_orders_among
from tripsmith.revisions.revision import Revision
from tripsmith.shapes import shaped

Gone = Mapping[str, PlaceSpec]


def without_references(spec: TripSpec, gone: Gone, revision: Revision) -> TripSpec:
    """What came after one of them no longer waits for it, and a group asks no more than is left."""
    if not gone:
        return spec
    named = revision.named_at
    places = tuple(
        replace(place, after=tuple(id_ for id_ in place.after if id_ not in gone))
        if place.after and place.id not in named and not revision.sets("places")
        else place
        for place in spec.places
    )
    spec = with_orders_among(spec, lambda id_, _: id_ not in gone)
    groups = spec.groups if revision.sets("groups") else tuple(_shrunk_groups(spec, gone))
    return _with_described_ends(replace(spec, places=places, groups=groups), gone)


def _shrunk_groups(spec: TripSpec, gone: Gone) -> Iterator[GroupSpec]:
    for group in spec.groups:
        if group.places:
            group = replace(group, places=tuple(id_ for id_ in group.places if id_ not in gone))
            size = len(set(group.places or ()))
        else:
            tags = (map(tag_key, spec.in_full(place).tags or ()) for place in spec.places)
            size = sum(tag_key(group.tag or "") in each for each in tags)
        most = size // len(spec.each_day) if group.per == "day" else size
        if size:
            yield replace(group, min=group.min and min(group.min, most))


def _with_described_ends(spec: TripSpec, gone: Gone) -> TripSpec:
    """A hotel, or a day's end, may be no more than the id of one of the request's places."""

    def described(end: LocationSpec | None) -> LocationSpec | None:
        is_lost = end and end.id in gone and is_only_id(end)
        return shaped(LocationSpec, gone[str(end.id)]) if end and is_lost else end

    if isinstance(spec.days, tuple):
        spec = spec.with_days(
            replace(day, origin=described(day.origin), destination=described(day.destination))
            for day in spec.days
        )
    rides = spec.rides and tuple(
        replace(ride, origin=described(ride.origin), to=described(ride.to)) for ride in spec.rides
    )
    places = tuple(replace(p, to=described(p.to)) if p.to else p for p in spec.places)
    spec = replace(spec, rides=rides, places=places)
    return replace(spec, hotel=described(spec.hotel), hotels=tuple(map(described, spec.hotels)))

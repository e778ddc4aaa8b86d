"""The places, with the rules of each: its meal, its time of day, its days and what it comes after.

A catalog is written for any trip, so what its row says and this trip cannot use is passed over. The
same from the request itself is a mistake, and refused.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import replace

from tripsmith.errors import Faults
from tripsmith.hours.when import SUN_WORDS
from tripsmith.limits import MAX_ENTRY_TIMES_IN_ALL
from tripsmith.model.day import EVENING
from tripsmith.model.tags import FAMILY, has_tag, is_meal, tag_key
from tripsmith.model.travelers import Travelers
from tripsmith.model.trip import Notice, Place, Trip
from tripsmith.model.worth import MINUTES_FOR_BEING_THERE
from tripsmith.request.combinations import PLACE_RULES, takes_rules
from tripsmith.request.dates import check_booked_day, check_day
from tripsmith.request.defaults import DINNER, breaks_on, first, pace_of
from tripsmith.request.fields import is_only_id
from tripsmith.request.spec import PlaceSpec, TripSpec
from tripsmith.text import listed, quoted, suggestion

_LANDMARK_POPULARITY, _LANDMARK_MINUTES = 150, 60
_LEAST_LANDMARK_PRIORITY, _MOST_LANDMARK_PRIORITY = 1.4, 2.5
"""Less than what the traveller's own places count."""


def lay_out_places(spec: TripSpec, faults: Faults) -> tuple[list[Place], list[Notice]]:
    entries, rules, has_rules = spec.all_places, _Rules(spec), takes_rules(spec)
    places, ignored = [], {}
    for index, own in enumerate(entries):
        pointer, full = f"/places/{index}", spec.in_full(own)
        if (earliest := rules.index_of[own.id]) != index:
            faults.add(
                pointer if is_only_id(own) else f"{pointer}/id",
                f"Duplicate id {quoted(own.id)}: it is also /places/{earliest}. "
                "To visit a place twice, give it two ids.",
                "duplicate",
            )
        booking = own if own.day or own.date else full
        check_booked_day(spec, full.name or full.id, booking.day, booking.date, pointer, faults)
        place = _place(own, full, spec.day_of(own), spec.facts.guessed.get(own.id, ()))
        for key in (key for key in PLACE_RULES if getattr(full, key)):
            if (is_own := getattr(own, key) is not None) or has_rules:
                usable = getattr(rules, key)(
                    full, f"{pointer}/{key}", faults if is_own else _Unsaid()
                )
                place = replace(place, **{key: usable})
            else:
                ignored[place.id] = place
        places.append(place)
    if sum(len(place.entry_times) for place in places) > MAX_ENTRY_TIMES_IN_ALL:
        detail = f"There may be {MAX_ENTRY_TIMES_IN_ALL:,} `entry_times` in all."
        faults.add("/places", detail, "over_limit")
    if not ignored:
        return places, []
    message = (
        "the catalog's rules for when to visit are not kept, since they need a `pace` or "
        '`coverage: "most"`, with the default algorithm.'
    )
    return places, [Notice.about(list(ignored.values()), "catalog_rules_ignored", message)]


def _place(own: PlaceSpec, full: PlaceSpec, day: int | None, guessed: tuple[str, ...]) -> Place:
    is_said = {
        "visit_minutes": own.visit_seconds is not None,
        "opening_hours": own.opening_hours is not None,
    }
    is_from_a_map = bool(guessed)
    guessed = ("visit_minutes",) * (full.visit_seconds is None) + guessed
    return Place(
        full.id,
        full.name or full.id,
        full.lat,
        full.lon,
        visit_seconds=first(full.visit_seconds, default=Place.visit_seconds),
        opening_hours=full.opening_hours.expression if full.opening_hours else Place.opening_hours,
        rating=full.rating,
        cost=full.cost or Place.cost,
        priority=full.priority or _usual_priority(full, is_from_a_map),
        must_visit=bool(full.must_visit or day or full.at is not None),
        booked_day=day and day - 1,
        booked_at=full.at,
        is_dated=bool(full.date and not own.day),
        popularity=full.popularity,
        tags=tuple(dict.fromkeys(full.tags or ())),
        note=full.note or None,
        url=full.url,
        metadata=full.metadata,
        last_entry_seconds=full.last_entry_seconds or 0,
        suggested=bool(full.suggested),
        has_price=full.cost is not None,
        guessed=tuple(key for key in dict.fromkeys(guessed) if not is_said.get(key)),
    )


def _usual_priority(place: PlaceSpec, is_from_a_map: bool) -> float:
    """Worth grows with length, but a landmark is worth the way though it is soon seen."""
    if not (is_from_a_map and place.suggested and (place.popularity or 0) >= _LANDMARK_POPULARITY):
        return Place.priority
    minutes = (place.visit_seconds or 0) / 60 + MINUTES_FOR_BEING_THERE
    return min(max(_LANDMARK_MINUTES / minutes, _LEAST_LANDMARK_PRIORITY), _MOST_LANDMARK_PRIORITY)


class _Unsaid(Faults):
    """For the rules of a catalog's row."""

    def add(self, *_: object, **__: object) -> None:
        pass


class _Rules:
    """A method for each of `PLACE_RULES` gives what can be used of it, and faults the rest."""

    def __init__(self, spec: TripSpec) -> None:
        self._spec = spec
        self.index_of = {p.id: n for n, p in reversed(list(enumerate(spec.all_places)))}
        breaks = [each for day in spec.each_day for each in breaks_on(spec, day)]
        meals = [each for each in breaks if is_meal(each.title, each.seconds)]
        lacks_dinner = pace_of(spec) and meals and all(each.opens < EVENING for each in meals)
        names = [each.title for each in breaks] + [DINNER] * bool(lacks_dinner)
        self._break_names = list(dict.fromkeys(names))

    def meal(self, place: PlaceSpec, pointer: str, faults: Faults) -> tuple[str, ...]:
        known, names = self._break_names, []
        is_one = isinstance(place.meal, str)
        for position, name in enumerate([str(place.meal)] if is_one else place.meal or ()):
            found = [each for each in known if tag_key(each) == tag_key(name)]
            names += found
            if not found:
                others = f"This trip has {listed(list(map(quoted, known)))}." if known else ""
                detail = f"No break is named {quoted(name)}. {others or 'Add it to `breaks`.'}"
                faults.add(pointer if is_one else f"{pointer}/{position}", detail, "unknown_name")
        return tuple(dict.fromkeys(names))

    def when(self, place: PlaceSpec, pointer: str, faults: Faults) -> str | None:
        if place.when in SUN_WORDS and (not self._spec.start_date or place.lat is None):
            detail = f"{quoted(str(place.when))} needs `lat`, `lon` and a `start_date`."
            faults.add(pointer, detail, "required")
            return place.when if place.when == "daylight" else None
        return place.when

    def entry_times(self, place: PlaceSpec, pointer: str, faults: Faults) -> tuple[int, ...]:
        return tuple(sorted(set(place.entry_times or ())))

    def on_days(self, place: PlaceSpec, pointer: str, faults: Faults) -> tuple[int, ...]:
        days, count = place.on_days or (), len(self._spec.each_day)
        for position, day in enumerate(days):
            check_day(day, count, f"{pointer}/{position}", faults)
        return tuple(sorted({day - 1 for day in days if day <= count}))

    def after(self, place: PlaceSpec, pointer: str, faults: Faults) -> tuple[int, ...]:
        ids = place.after or ()
        if place.id in ids:
            detail = "A place cannot come after itself."
            faults.add(f"{pointer}/{ids.index(place.id)}", detail, "contradiction")
        found = indexes_of(ids, self.index_of, pointer, faults)
        return tuple(n for n in dict.fromkeys(found) if n != self.index_of[place.id])


def indexes_of(
    ids: Iterable[str], index_of: Mapping[str, int], pointer: str, faults: Faults
) -> list[int]:
    """Of those that are places of the trip. `pointer` is the list's."""
    found = []
    for position, id_ in enumerate(ids):
        if id_ in index_of:
            found.append(index_of[id_])
        else:
            faults.add(f"{pointer}/{position}", not_a_place(id_, index_of), "unknown_name")
    return found


def not_a_place(id_: str, known: Collection[str]) -> str:
    hint = "" if id_.isdigit() else suggestion(id_, known)
    return f"{quoted(id_)} is not one of the request's `places`.{hint}"


def barrier_notices(trip: Trip) -> Iterator[Notice]:
    barred: dict[str | None, list[Place]] = {}
    for place in trip.places if trip.travelers != Travelers() else ():
        barred.setdefault(trip.travelers.barrier(place.tags), []).append(place)
    yield from (Notice.about(places, "cannot_enter", why) for why, places in barred.items() if why)


def tag_notices(trip: Trip, other_tags: Iterable[str] = ()) -> Iterator[Notice]:
    """An interest in one of `other_tags` has done its work in what was suggested."""
    avoided = dict.fromkeys(tag for day in trip.days for tag in day.avoid)
    if not trip.interests and not avoided:
        return
    tags = {tag_key(tag) for place in trip.places for tag in place.tags}
    known = tags.union(map(tag_key, other_tags), [FAMILY] * trip.travelers.has_a_child)
    known |= {tag for tag in avoided if any(has_tag(place.tags, tag) for place in trip.places)}
    for code, field, named in (
        ("interest_unused", "that interest", trip.interests or {}),
        ("avoid_unused", "`avoid`", avoided),
    ):
        if unknown := [tag for tag in named if tag not in known]:
            yield Notice(
                code,
                f"No place has the tag {listed(list(map(quoted, unknown)))}, so {field} changes "
                f"nothing.{suggestion(unknown[0], sorted(tags)[:2_000])}",
            )

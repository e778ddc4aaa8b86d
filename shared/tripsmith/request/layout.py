"""From a `TripSpec` to its numbered `Trip`. Nothing else is read, so a stored spec is enough."""

from collections.abc import Callable
from dataclasses import replace

from tripsmith.errors import Faults
from tripsmith.model.pace import HAILING_MINUTES, TAXI_WALK_MINUTES, defaults
from tripsmith.model.problem import Day
from tripsmith.model.solver import Solver
from tripsmith.model.tags import FAMILY
from tripsmith.model.trip import Trip, Weights
from tripsmith.request.bookings import with_lengths_fitted
from tripsmith.request.contradictions import refuse_contradictions
from tripsmith.request.days import day_notices, lay_out_days
from tripsmith.request.defaults import first, mode_of, own_modes, pace_of, travelers_of
from tripsmith.request.ends import lay_out_ends
from tripsmith.request.fixed_stops import with_fixed_stops
from tripsmith.request.groups import lay_out_groups
from tripsmith.request.matrix import legs_among, legs_by_time
from tripsmith.request.meals import with_meals
from tripsmith.request.orders import with_orders
from tripsmith.request.places import lay_out_places
from tripsmith.request.rides import booked_rides
from tripsmith.request.routes import lay_out_routes
from tripsmith.request.spec import TripSpec
from tripsmith.request.stages import stage_notices, stages_of
from tripsmith.shapes import given
from tripsmith.travel.clocks import with_zones
from tripsmith.travel.geography import survey
from tripsmith.travel.known import check_every_leg_has_a_source, plausible_legs
from tripsmith.travel.zones import timezone_at

_A_CHILDS_INTERESTS = {FAMILY: 3.0}


def lay_out(spec: TripSpec, why_unknown: Callable[[str], str] = str) -> Trip:
    """Raises RequestError. `why_unknown` words the fault of an id that stands for nowhere."""
    faults = Faults()
    places, rule_notices = lay_out_places(spec, faults)
    ends = lay_out_ends(spec, places, faults)
    nodes = [*places, *ends.locations]
    pointers = [f"/places/{index}" for index in range(len(places))] + ends.pointers
    in_matrix = set(spec.travel.matrix.ids if spec.travel.matrix else ())
    for index, (pointer, node) in enumerate(zip(pointers, nodes, strict=True)):
        rows = spec.facts.places if index < len(places) else spec.facts.ends
        if (node.lat is None) != (node.lon is None):
            missing = "lat" if node.lat is None else "lon"
            faults.add(
                f"{pointer}/{missing}", "`lat` and `lon` must be given together.", "required"
            )
        elif node.lat is None and node.id not in rows and node.id not in in_matrix:
            faults.add(pointer, why_unknown(node.id), "unknown_name")
    rides = booked_rides(spec, ends, faults) if spec.rides else []
    stages = stages_of(spec, ends.at, rides)
    days = lay_out_days(spec, stages, ends, faults)
    places = [
        replace(place, exit=ends.node(end)) if (end := ends.at.get(f"{pointer}/to")) else place
        for pointer, place in zip(pointers, places, strict=False)
    ]
    places, days = with_orders(spec, places, days, faults)
    groups = lay_out_groups(spec.groups, places, len(days), faults)
    faults.raise_any()

    ridden = [(ends.node(ride.origin), ends.node(ride.to)) for ride in rides]
    seen = survey(places, ends.locations, pointers, _transfers(days, ends.hotels) + ridden)
    nodes = [*seen.places, *seen.ends]
    known = legs_among([node.id for node in nodes], (spec.facts.legs, spec.travel.matrix))
    routes = spec.initial_routes
    trip = Trip(
        places=seen.places,
        ends=seen.ends,
        days=days,
        known_seconds=plausible_legs(known, nodes, seen.strays),
        travel_mode=mode_of(spec),
        start_date=spec.start_date.isoformat() if spec.start_date else None,
        weekday=spec.weekday,
        timezone=spec.timezone or (timezone_at(*seen.base) if seen.base else None),
        country=spec.country,
        weights=Weights(**given(spec.weights)) if spec.weights else Weights(),
        coverage=spec.coverage or "balanced",
        budget=spec.budget,
        initial_routes=(
            None
            if routes is None
            else lay_out_routes(routes, "/initial_routes", places, len(days), may_repeat=False)
        ),
        solver=Solver(**given(spec.solver)),
        notices=[],
        region=spec.facts.region,
        title=spec.title or None,
        currency=spec.currency,
        pace=pace_of(spec),
        interests=_interests(spec) or None,
        travelers=travelers_of(spec),
        keep_days=bool(spec.keep_days),
        rides=tuple(rides),
        groups=groups,
        hotels=ends.hotels,
        max_hotel_changes=spec.max_hotel_changes or 0,
        traffic=spec.travel.traffic,
        known_by_time=legs_by_time([node.id for node in nodes], spec.travel.matrix),
    )
    trip = with_modes(trip, spec)
    trip, zone_notices = with_zones(trip, seen.out_of_reach, one_clock=bool(spec.timezone))
    trip, length_notices = with_lengths_fitted(trip)
    trip = with_meals(spec, trip)
    trip, sources = with_fixed_stops(trip, spec, stages)
    refuse_contradictions(trip)
    check_every_leg_has_a_source(trip, [pointers[node] for node in sources])
    notices = [
        *seen.notices,
        *day_notices(spec, trip),
        *stage_notices(stages),
        *zone_notices,
        *rule_notices,
        *length_notices,
    ]
    return replace(trip, notices=[*notices, *spec.facts.notices])


def _interests(spec: TripSpec) -> dict[str, float]:
    is_for_a_child = pace_of(spec) and travelers_of(spec).has_a_child
    return (_A_CHILDS_INTERESTS if is_for_a_child else {}) | (spec.interests or {})


def _transfers(days: list[Day], hotels: tuple[int, ...]) -> list[tuple[int, int]]:
    """The nodes between which the request itself says that the trip may go."""
    fixed = [(day.origin, day.destination) for day in days if day.origin != day.destination]
    return fixed + [(hotels[0], other) for other in hotels[1:]]


def with_modes(trip: Trip, spec: TripSpec) -> Trip:
    usual = mode_of(spec)
    day_modes = tuple(mode or usual for mode in own_modes(spec))
    seconds = {mode: _mode_seconds(spec, mode) for mode in (usual, *day_modes)}
    in_matrix = set(spec.travel.matrix.ids if spec.travel.matrix else ())
    return replace(
        trip,
        day_modes=day_modes,
        mode_seconds=seconds,
        walk_under_seconds=seconds[usual][0],
        extra_seconds=seconds[usual][1],
        matrix_nodes=tuple(n for n, node in enumerate(trip.nodes) if node.id in in_matrix),
    )


def _mode_seconds(spec: TripSpec, mode: str) -> tuple[int, int]:
    """The longest leg that is walked, and what is added to each ride."""
    travel, minutes = spec.travel, defaults(pace_of(spec)).walk_under_minutes
    extra = spec.facts.parking_seconds if mode == "car" or not any(own_modes(spec)) else 0
    if mode == "taxi":
        minutes, extra = TAXI_WALK_MINUTES, extra if travel.matrix else HAILING_MINUTES * 60
    walk_under = first(travel.walk_under_seconds, default=round(minutes * 60))
    return walk_under, first(travel.extra_seconds, default=extra)

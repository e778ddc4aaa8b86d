"""From a trip to its `Ways`: the region's timetables, and each leg as it is without a ride."""

import math
from dataclasses import replace

import numpy as np

from tripsmith.deadline import Deadline
from tripsmith.errors import Fault, RequestError, refusal
from tripsmith.model.legs import LegTable
from tripsmith.model.problem import NEVER
from tripsmith.model.trip import Notice, Trip
from tripsmith.regions.region import RegionError, region_of
from tripsmith.text import quoted
from tripsmith.transit.dates import check_dates, lapsed_feed_notices
from tripsmith.transit.service import Service, open_service
from tripsmith.transit.ways import Ways
from tripsmith.travel.fixed import join_fixed
from tripsmith.travel.known import missing_legs, usable_legs
from tripsmith.travel.legs import trip_legs
from tripsmith.travel.osrm import Roads

MAX_WALK_SECONDS = 2 * 3600
MAX_GUESSED_WALK_SECONDS = 30 * 60
"""To a point that has a stop but is off the streets, and so may be across water."""

_HOW_TO_ADD = "`tripsmith region add NAME FILE.osm.pbf --gtfs FEED.zip`"


def service_for(trip: Trip) -> Service:
    """Raises RequestError unless the trip's region has timetables for its dates."""
    try:
        region = region_of(trip)
        if region is None:
            cause = "Transit needs timetables, and no region that has them holds this trip."
        elif not region.transit or "foot" not in region.modes:
            lacks = "streets to walk on" if region.transit else "timetables"
            cause = f"The region {quoted(region.name)} has no {lacks}."
        else:
            service = open_service(region)
            check_dates(trip, service.network.feeds)
            return service
    except RegionError as error:
        raise unusable(error) from None
    detail = f"{cause} An operator adds them with {_HOW_TO_ADD}."
    raise refusal("/travel/mode", detail, "no_travel_time")


def unusable(error: RegionError) -> RequestError:
    return RequestError([Fault("/travel/mode", str(error), "unreadable")], "catalog_broken")


def prepare_ways(trip: Trip, roads: Roads | None, deadline: Deadline) -> tuple[Ways, list[Notice]]:
    """Raises RequestError."""
    service = service_for(trip)
    patience = replace(deadline, seconds=deadline.seconds / 2)
    patience = patience.from_now(roads.patience_seconds if roads else math.inf)
    legs, notices = trip_legs(replace(trip, travel_mode="foot"), roads, deadline)
    (table,) = legs.tables
    try:
        ways = Ways(trip, service, table, patience)
    except RegionError as error:
        raise unusable(error) from None
    off_streets = {id_ for each in notices if each.code == "far_from_road" for id_ in each.ids}
    is_guessed = ways.is_served & np.array([node.id in off_streets for node in trip.nodes])
    longest = np.where(is_guessed, MAX_GUESSED_WALK_SECONDS, MAX_WALK_SECONDS)
    table.seconds[missing_legs(trip) & (table.seconds > np.minimum.outer(longest, longest))] = NEVER
    _ride_known_legs(table, trip)
    join_fixed(table, trip)
    # An island is not cut off if a ferry calls there.
    served = {node.id for node, has in zip(trip.nodes, ways.is_served, strict=True) if has}
    notices = [each for each in notices if each.code != "cut_off" or set(each.ids) - served]
    return ways, [*notices, *lapsed_feed_notices(trip, service.network.feeds), *ways.notices()]


def _ride_known_legs(table: LegTable, trip: Trip) -> None:
    is_known = usable_legs(trip) & ~missing_legs(trip)
    table.is_walked[is_known], table.walk_meters[is_known] = False, 0
    table.seconds[is_known & (table.seconds > 0) & (table.seconds < NEVER)] += trip.extra_seconds

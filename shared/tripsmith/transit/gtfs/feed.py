"""The files of a feed, read and checked against each other.

Stops, routes, trips, services and shapes are numbered, and row `n` of their table is number `n`.
"""

import re
from dataclasses import dataclass
from datetime import date

import numpy as np

from tripsmith.files.report import CellError
from tripsmith.model.week import WEEKDAYS
from tripsmith.transit.gtfs.archive import Archive
from tripsmith.transit.gtfs.columns import BLANK, UNKNOWN, Ids, Texts, day, decimal, time, whole
from tripsmith.transit.gtfs.pathways import read_pathways
from tripsmith.transit.gtfs.stop_times import read_stop_times
from tripsmith.transit.gtfs.table import Column, Table, read_table
from tripsmith.travel.zones import canonical_timezone

IN_SEAT, NOT_IN_SEAT = 4, 5
MAX_DEPARTURES = 5_000_000
"""Of all the rows of frequencies.txt."""


@dataclass(frozen=True)
class Feed:
    name: str
    timezone: str
    stop_ids: list[str]
    trip_ids: list[str]
    service_count: int
    agencies: Table
    stops: Table
    routes: Table
    calendar: Table
    calendar_dates: Table
    trips: Table
    stop_times: Table
    frequencies: Table
    transfers: Table
    shapes: Table
    pathways: list[tuple[int, int, int]]


def read_feed(archive: Archive, texts: Texts) -> Feed:
    """Raises FileError, with the file and the row, for a feed that is broken."""
    agency_ids, stop_ids = Ids("agency.txt"), Ids("stops.txt")
    route_ids, trip_ids, shape_ids = Ids("routes.txt"), Ids("trips.txt"), Ids("shapes.txt")
    service_ids = Ids("calendar.txt or calendar_dates.txt")
    agencies, timezone = _agencies(archive, agency_ids, texts)
    stops = _stops(archive, stop_ids, texts)
    routes = _routes(archive, route_ids, agency_ids, texts)
    calendar, calendar_dates = _calendars(archive, service_ids)
    _keep_to_feed_info(archive, calendar, calendar_dates)
    shapes = _shapes(archive, shape_ids)
    columns = {
        "trip_id": trip_ids.defining(),
        "route_id": route_ids.referring(),
        "service_id": service_ids.referring(),
        "trip_headsign": texts.column(),
        "shape_id": shape_ids.referring_or(BLANK),
        "block_id": Ids("trips.txt").grouping(),
    }
    trips = _keyed(read_table(archive, "trips.txt", columns), "trip_id")
    return Feed(
        name=archive.name,
        timezone=timezone,
        stop_ids=list(stop_ids.numbers),
        trip_ids=list(trip_ids.numbers),
        service_count=len(service_ids),
        agencies=agencies,
        stops=stops,
        routes=routes,
        calendar=calendar,
        calendar_dates=calendar_dates,
        trips=trips,
        frequencies=_frequencies(archive, trip_ids),
        transfers=_transfers(archive, stop_ids, route_ids, trip_ids),
        stop_times=read_stop_times(archive, trip_ids, stop_ids, stops, texts),
        shapes=shapes,
        pathways=read_pathways(archive, stop_ids, stops),
    )


def _keyed(table: Table, key: str) -> Table:
    if not len(table):
        raise table.archive.refusal("has no rows", table.file)
    table.sort_by(key)
    return table


def _agencies(archive: Archive, ids: Ids, texts: Texts) -> tuple[Table, str]:
    zones: dict[str, int] = {}

    def zone(text: str) -> int:
        try:
            return zones.setdefault(canonical_timezone(text), len(zones))
        except ValueError:
            raise CellError("is not a time zone such as Europe/Helsinki") from None

    columns = {
        "agency_id": ids.defining(is_required=False),
        "agency_name": texts.column(),
        "agency_timezone": Column(zone, is_required=True),
    }
    agencies = _keyed(read_table(archive, "agency.txt", columns), "agency_id")
    first = next(iter(zones))
    cause = f"agency_timezone must be the same for all agencies, and the first has {first}"
    agencies.refuse(agencies["agency_timezone"] != 0, cause)
    return agencies, first


def _stops(archive: Archive, ids: Ids, texts: Texts) -> Table:
    columns = {
        "stop_id": ids.defining(),
        "stop_name": texts.column(),
        "platform_code": texts.column(),
        "stop_lat": decimal(90),
        "stop_lon": decimal(180),
        "location_type": whole(most=4),
        "parent_station": (parents := Ids("stops.txt")).defining(is_required=False),
    }
    stops = _keyed(read_table(archive, "stops.txt", columns), "stop_id")
    # A station may come after its platforms.
    numbers = np.array([ids.numbers.get(name, BLANK) for name in parents.numbers], np.int32)
    station = stops.columns["parent_station"] = numbers[stops["parent_station"]]
    is_unplaced = np.isnan(stops["stop_lat"] + stops["stop_lon"])
    for name, lacks in [
        ("stop_name", stops["stop_name"] == 0),
        ("stop_lat", is_unplaced),
        ("stop_lon", is_unplaced),
    ]:
        inherits = lacks & (station != BLANK)
        stops[name][inherits] = stops[name][station[inherits]]
    is_stop = stops["location_type"] <= 0
    stops.refuse(
        is_stop & np.isnan(stops["stop_lat"] + stops["stop_lon"]),
        "a stop needs its stop_lat and stop_lon",
    )
    return stops


def _routes(archive: Archive, ids: Ids, agency_ids: Ids, texts: Texts) -> Table:
    def color(text: str) -> int:
        return texts.number(f"#{text.upper()}" if re.fullmatch("[0-9a-fA-F]{6}", text) else "")

    columns = {
        "route_id": ids.defining(),
        "agency_id": agency_ids.referring_or(BLANK),
        "route_short_name": texts.column(),
        "route_long_name": texts.column(),
        "route_type": whole(is_required=True),
        "route_color": Column(color),
    }
    routes = _keyed(read_table(archive, "routes.txt", columns), "route_id")
    is_nameless = (routes["route_short_name"] == 0) & (routes["route_long_name"] == 0)
    routes.refuse(is_nameless, "a route needs a route_short_name or a route_long_name")
    return routes


def _calendars(archive: Archive, ids: Ids) -> tuple[Table, Table]:
    columns = {"service_id": ids.defining(), "start_date": day(), "end_date": day()}
    columns |= {weekday: whole(is_required=True, most=1) for weekday in WEEKDAYS}
    calendar = read_table(archive, "calendar.txt", columns)
    calendar.sort_by("service_id")
    calendar.refuse(calendar["end_date"] < calendar["start_date"], "end_date is before start_date")
    columns = {
        "service_id": ids.defining(),
        "date": day(),
        "exception_type": whole(is_required=True, least=1, most=2),
    }
    dates = read_table(archive, "calendar_dates.txt", columns)
    dates.sort_by("service_id", "date")
    return calendar, dates


def _keep_to_feed_info(archive: Archive, calendar: Table, dates: Table) -> None:
    """The operator vouches for no service outside these dates."""
    columns = {"feed_start_date": day(is_required=False), "feed_end_date": day(is_required=False)}
    info = read_table(archive, "feed_info.txt", columns)
    if not len(info):
        return
    first = info["feed_start_date"].min()
    last = np.where(
        info["feed_end_date"] == BLANK, date.max.toordinal(), info["feed_end_date"]
    ).max()
    calendar["start_date"].clip(min=first, out=calendar["start_date"])
    calendar["end_date"].clip(max=last, out=calendar["end_date"])
    dates.keep((first <= dates["date"]) & (dates["date"] <= last))
    if not len(dates) and (calendar["end_date"] < calendar["start_date"]).all():
        raise archive.refusal("its dates leave out every date of the calendar", info.file)


def _shapes(archive: Archive, ids: Ids) -> Table:
    columns = {
        "shape_id": ids.defining(),
        "shape_pt_sequence": whole(is_required=True),
        "shape_pt_lat": decimal(90, is_required=True),
        "shape_pt_lon": decimal(180, is_required=True),
    }
    shapes = read_table(archive, "shapes.txt", columns)
    # Shapes are only drawn, so a repeated sequence number is no reason to refuse a feed.
    shapes.keep(np.lexsort([shapes["shape_pt_sequence"], shapes["shape_id"]]))
    return shapes


def _frequencies(archive: Archive, trip_ids: Ids) -> Table:
    """With `departures`, how many vehicles a row stands for. None leaves at its `end_time`."""
    columns = {
        "trip_id": trip_ids.referring(),
        "start_time": time(is_required=True),
        "end_time": time(is_required=True),
        "headway_secs": whole(is_required=True, least=1),
        "exact_times": whole(most=1),
    }
    rows = read_table(archive, "frequencies.txt", columns)
    rows.sort_by("trip_id", "start_time")
    rows.refuse(rows["end_time"] < rows["start_time"], "end_time is before start_time")
    counts = -((rows["start_time"] - rows["end_time"]) // rows["headway_secs"])
    # Whoever misses the last of a run has no next one to wait for.
    is_continued = np.diff(rows["trip_id"], append=BLANK) == 0
    is_continued &= np.roll(rows["start_time"], -1) <= rows["end_time"] + rows["headway_secs"]
    rows.columns["departures"] = counts - (
        ~is_continued & (rows["exact_times"] != 1) & (counts > 1)
    )
    if counts.sum() > MAX_DEPARTURES:
        raise archive.refusal(f"gives over the limit of {MAX_DEPARTURES:,} departures", rows.file)
    return rows


def _transfers(archive: Archive, stop_ids: Ids, route_ids: Ids, trip_ids: Ids) -> Table:
    """Without the rules about what the feed does not have, since they can never apply."""
    references = {
        f"{side}_{kind}_id": ids.referring_or(UNKNOWN)
        for side in ("from", "to")
        for kind, ids in [("stop", stop_ids), ("route", route_ids), ("trip", trip_ids)]
    }
    columns = references | {"transfer_type": whole(most=5), "min_transfer_time": whole(most=86_400)}
    rules = read_table(archive, "transfers.txt", columns)
    lacks_stop = (rules["from_stop_id"] == BLANK) | (rules["to_stop_id"] == BLANK)
    is_in_seat = rules["transfer_type"] >= IN_SEAT
    rules.refuse(
        lacks_stop & ~is_in_seat & (rules["transfer_type"] > 0),
        "this transfer_type needs a from_stop_id and a to_stop_id",
    )
    rules.refuse(
        is_in_seat & ((rules["from_trip_id"] == BLANK) | (rules["to_trip_id"] == BLANK)),
        "this transfer_type needs a from_trip_id and a to_trip_id",
    )
    rules.keep(np.logical_and.reduce([rules[name] != UNKNOWN for name in references]))
    return rules

"""The files of a feed, read and checked against each other.

Stops, routes, trips, services and shapes are numbered, and row `n` of their table is number `n`.
"""

import re
from datetime import date

import numpy as np
from numpy.typing import NDArray

from tripsmith.files.report import CellError
from tripsmith.model.week import WEEKDAYS
from tripsmith.transit.gtfs.archive import Archive
from tripsmith.transit.gtfs.columns import BLANK, UNKNOWN, Ids, Texts, day, decimal, time, whole
from tripsmith.transit.gtfs.pathways import read_pathways
from tripsmith.transit.gtfs.stop_times import read_stop_times, trip_bounds
from tripsmith.transit.gtfs.table import Column, Table, read_table
from tripsmith.travel.zones import canonical_timezone

IN_SEAT, NOT_IN_SEAT = 4, 5
MAX_DEPARTURES = 5_000_000
"""Of all the rows of frequencies.txt."""


class Feed:
    """Raises FileError, with the file and the row, for one that is broken."""

    def __init__(self, archive: Archive, texts: Texts) -> None:
        self.archive, self._texts = archive, texts
        self.stop_ids, self.trip_ids, self._route_ids = map(Ids, ("stops", "trips", "routes"))
        self.service_ids, shape_ids = Ids("calendar.txt or calendar_dates"), Ids("shapes")
        self._read_routes(self._read_agencies())
        self._read_stops()
        self._read_calendars()
        self._keep_to_feed_info()
        self.shapes = self._read(
            "shapes",
            shape_id=shape_ids.defining(),
            shape_pt_sequence=whole(is_required=True),
            shape_pt_lat=decimal(90, is_required=True),
            shape_pt_lon=decimal(180, is_required=True),
        )
        # Shapes are only drawn, so a repeated sequence number is no reason to refuse a feed.
        self.shapes.keep(np.lexsort([self.shapes["shape_pt_sequence"], self.shapes["shape_id"]]))
        self.trips = self._keyed(
            "trips",
            trip_id=self.trip_ids.defining(),
            route_id=self._route_ids.referring(),
            service_id=self.service_ids.referring(),
            trip_headsign=texts.column(),
            shape_id=shape_ids.referring_or(BLANK),
            block_id=Ids("trips").grouping(),
        )
        self._read_frequencies()
        self._read_transfers()
        self.stop_times = read_stop_times(archive, self.trip_ids, self.stop_ids, self.points, texts)
        self.pathways = read_pathways(archive, self.stop_ids, self.stops)

    def trip_ends(self) -> NDArray[np.intp]:
        """[first or last, trip]: its rows in `stop_times`, or `BLANK` if it has none."""
        bounds, ends = trip_bounds(self.stop_times), np.full((2, len(self.trips)), BLANK)
        ends[:, self.stop_times["trip_id"][bounds[:-1]]] = bounds[:-1], bounds[1:] - 1
        return ends

    def _read(self, name: str, **columns: Column) -> Table:
        return read_table(self.archive, f"{name}.txt", columns)

    def _keyed(self, name: str, **columns: Column) -> Table:
        """A file that must have rows, by its first column."""
        if not len(table := self._read(name, **columns)):
            raise self.archive.refusal("has no rows", table.file)
        table.sort_by(next(iter(columns)))
        return table

    def _read_agencies(self) -> Ids:
        ids, zones = Ids("agency"), Texts()

        def zone(text: str) -> int:
            try:
                return zones.number(canonical_timezone(text))
            except ValueError:
                raise CellError("is not a time zone such as Europe/Helsinki") from None

        self.agencies = agencies = self._keyed(
            "agency",
            agency_id=ids.defining(is_required=False),
            agency_name=self._texts.column(),
            agency_timezone=Column(zone, is_required=True),
        )
        self.timezone = list(zones.numbers)[1]
        cause = f"must be the same for all agencies, and the first has {self.timezone}"
        agencies.refuse(agencies["agency_timezone"] != 1, f"agency_timezone {cause}")
        return ids

    def _read_routes(self, agency_ids: Ids) -> None:
        def color(text: str) -> int:
            return self._texts.number(
                f"#{text.upper()}" if re.fullmatch("[0-9a-fA-F]{6}", text) else ""
            )

        self.routes = routes = self._keyed(
            "routes",
            route_id=self._route_ids.defining(),
            agency_id=agency_ids.referring_or(BLANK),
            route_short_name=self._texts.column(),
            route_long_name=self._texts.column(),
            route_type=whole(is_required=True),
            route_color=Column(color),
        )
        is_nameless = (routes["route_short_name"] == 0) & (routes["route_long_name"] == 0)
        routes.refuse(is_nameless, "a route needs a route_short_name or a route_long_name")

    def _read_stops(self) -> None:
        self.stops = stops = self._keyed(
            "stops",
            stop_id=self.stop_ids.defining(),
            stop_name=self._texts.column(),
            platform_code=self._texts.column(),
            stop_lat=decimal(90),
            stop_lon=decimal(180),
            location_type=whole(most=4),
            parent_station=(parents := Ids("stops")).defining(is_required=False),
        )
        # A station may come after its platforms.
        numbers = np.array([self.stop_ids.numbers.get(name, BLANK) for name in parents.numbers])
        station = stops.columns["parent_station"] = numbers[stops["parent_station"]]
        self.points = points = np.column_stack([stops["stop_lat"], stops["stop_lon"]])
        names = stops["stop_name"]
        for cells, lacks in ((names, names == 0), (points, np.isnan(points).any(axis=1))):
            cells[lacks & (station != BLANK)] = cells[station[lacks & (station != BLANK)]]
        is_unplaced = (stops["location_type"] <= 0) & np.isnan(points).any(axis=1)
        stops.refuse(is_unplaced, "a stop needs its stop_lat and stop_lon")

    def _read_calendars(self) -> None:
        ids, weekdays = self.service_ids.defining(), dict.fromkeys(WEEKDAYS, whole(True, most=1))
        rows = self._read("calendar", service_id=ids, start_date=day(), end_date=day(), **weekdays)
        rows.sort_by("service_id")
        rows.refuse(rows["end_date"] < rows["start_date"], "end_date is before start_date")
        self.calendar, kind = rows, whole(is_required=True, least=1, most=2)
        self.dates = self._read("calendar_dates", service_id=ids, date=day(), exception_type=kind)
        self.dates.sort_by("service_id", "date")

    def _keep_to_feed_info(self) -> None:
        """The operator vouches for no service outside these dates."""
        optional, calendar, dates = day(is_required=False), self.calendar, self.dates
        if len(info := self._read("feed_info", feed_start_date=optional, feed_end_date=optional)):
            first, ends = info["feed_start_date"].min(), info["feed_end_date"]
            last = date.max.toordinal() if BLANK in ends else ends.max()
            calendar["start_date"].clip(min=first, out=calendar["start_date"])
            calendar["end_date"].clip(max=last, out=calendar["end_date"])
            dates.keep((first <= dates["date"]) & (dates["date"] <= last))
            if not len(dates) and (calendar["end_date"] < calendar["start_date"]).all():
                raise self.archive.refusal(
                    "its dates leave out every date of the calendar", info.file
                )

    def _read_frequencies(self) -> None:
        """With `departures`, how many vehicles a row stands for. None leaves at its `end_time`."""
        self.frequencies = rows = self._read(
            "frequencies",
            trip_id=self.trip_ids.referring(),
            start_time=time(is_required=True),
            end_time=time(is_required=True),
            headway_secs=whole(is_required=True, least=1),
            exact_times=whole(most=1),
        )
        rows.sort_by("trip_id", "start_time")
        rows.refuse(rows["end_time"] < rows["start_time"], "end_time is before start_time")
        counts = -((rows["start_time"] - rows["end_time"]) // rows["headway_secs"])
        # Whoever misses the last of a run has no next one to wait for.
        goes_on = np.diff(rows["trip_id"], append=BLANK) == 0
        goes_on &= np.roll(rows["start_time"], -1) <= rows["end_time"] + rows["headway_secs"]
        rows.columns["departures"] = counts - (~goes_on & (rows["exact_times"] != 1) & (counts > 1))
        if counts.sum() > MAX_DEPARTURES:
            cause = f"gives over the limit of {MAX_DEPARTURES:,} departures"
            raise self.archive.refusal(cause, rows.file)

    def _read_transfers(self) -> None:
        """Without the rules about what the feed does not have, since they can never apply."""
        kinds = {"stop": self.stop_ids, "route": self._route_ids, "trip": self.trip_ids}
        references = {
            f"{side}_{kind}_id": ids.referring_or(UNKNOWN)
            for side in ("from", "to")
            for kind, ids in kinds.items()
        }
        numbers = {"transfer_type": whole(most=5), "min_transfer_time": whole(most=86_400)}
        self.transfers = rules = self._read("transfers", **references, **numbers)
        for kind, types in (("stop", (1, 2, 3)), ("trip", (IN_SEAT, NOT_IN_SEAT))):
            lacks = (rules[f"from_{kind}_id"] == BLANK) | (rules[f"to_{kind}_id"] == BLANK)
            cause = f"this transfer_type needs a from_{kind}_id and a to_{kind}_id"
            rules.refuse(lacks & np.isin(rules["transfer_type"], types), cause)
        rules.keep(np.logical_and.reduce([rules[name] != UNKNOWN for name in references]))

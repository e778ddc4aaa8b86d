"""Joins feeds into one network."""

from collections import defaultdict
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tripsmith.model.week import WEEKDAYS
from tripsmith.regions.streets import Streets
from tripsmith.transit import network
from tripsmith.transit.calendars import service_dates
from tripsmith.transit.changes import find_changes
from tripsmith.transit.gtfs.columns import BLANK, Ids, Texts
from tripsmith.transit.gtfs.feed import Feed
from tripsmith.transit.gtfs.stop_times import UNAVAILABLE, trip_bounds
from tripsmith.transit.modes import mode_of
from tripsmith.transit.network import FeedSummary, Network, Records, ranges, records
from tripsmith.transit.transfer_rules import Rule, split_stops


class Assembly:
    """Each feed's numbers follow on from those of the feeds before it."""

    def __init__(self) -> None:
        self.texts = Texts()
        self._feeds: list[FeedSummary] = []
        self._rules: list[Rule] = []
        self._parts: dict[str, list[Records]] = defaultdict(list)
        self._counts: dict[str, int] = defaultdict(int)
        self._station_count = 0

    def add(self, feed: Feed) -> FeedSummary:
        """Every trip in `feed.stop_times` must have two stops or more."""
        first = self._counts.copy()
        self._feeds.append(self._add_services(feed))
        self._add_stops(feed)
        self._add_lines(feed)
        self._append("trips", self._add_patterns(feed, first))
        return self._feeds[-1]

    def finish(self, footways: Streets) -> Network:
        arrays = {name: np.concatenate(parts) for name, parts in self._parts.items()}
        encoded = [text.encode() for text in self.texts.numbers]
        return Network(
            feeds=self._feeds,
            changes=find_changes(arrays["stops"], self._rules, footways),
            text_bytes=np.frombuffer(b"".join(encoded), np.uint8),
            text_starts=np.cumsum([0, *map(len, encoded)]),
            **arrays,
        )

    def _append(self, name: str, rows: Records) -> int:
        """Returns the number of the first."""
        self._parts[name].append(rows)
        self._counts[name] += len(rows)
        return self._counts[name] - len(rows)

    def _numbers(self, ids: Ids, which: NDArray[Any]) -> list[int]:
        texts = list(ids.numbers)
        return [self.texts.number(texts[index]) for index in which.tolist()]

    def _add_services(self, feed: Feed) -> FeedSummary:
        calendar, dates = feed.calendar, feed.dates
        services = records(
            network.SERVICE, feed=np.full(len(feed.service_ids.numbers), len(self._feeds))
        )
        weekdays = sum(calendar[name].astype(np.int32) << bit for bit, name in enumerate(WEEKDAYS))
        services["weekdays"][calendar["service_id"]] = weekdays
        services["first_day"][calendar["service_id"]] = calendar["start_date"]
        services["last_day"][calendar["service_id"]] = calendar["end_date"]
        exceptions = records(
            network.EXCEPTION,
            service=dates["service_id"],
            day=dates["date"],
            runs=dates["exception_type"] == 1,
        )
        used = feed.trips["service_id"][np.unique(feed.stop_times["trip_id"])]
        if (span := service_dates(services, exceptions, used)) is None:
            raise feed.archive.refusal("has no date on which any of its trips runs")
        exceptions["service"] += self._append("services", services)
        self._append("exceptions", exceptions)
        return FeedSummary(feed.archive.name, feed.timezone, *span)

    def _add_stops(self, feed: Feed) -> None:
        original, is_sealed, rules = split_stops(feed)
        stops = {name: cells[original] for name, cells in feed.stops.columns.items()}
        ids, stations = self._numbers(feed.stop_ids, original), stops["parent_station"]
        rows = records(
            network.STOP,
            id=ids,
            name=np.where(stops["stop_name"], stops["stop_name"], ids),
            platform=stops["platform_code"],
            station=np.where(stations == BLANK, BLANK, stations + self._station_count),
            is_sealed=is_sealed,
            lat=feed.points[original, 0],
            lon=feed.points[original, 1],
        )
        first = self._append("stops", rows)
        self._station_count += len(feed.stops)
        self._rules += [Rule(r.from_stop + first, r.to_stop + first, *r[2:]) for r in rules]

    def _add_lines(self, feed: Feed) -> None:
        routes, agencies = feed.routes, feed.agencies["agency_name"]
        short_names = routes["route_short_name"]
        sole_agency = agencies[0] if len(agencies) == 1 else 0
        lines = records(
            network.LINE,
            name=np.where(short_names, short_names, routes["route_long_name"]),
            mode=[self.texts.number(mode_of(each)) for each in routes["route_type"].tolist()],
            agency=np.where(routes["agency_id"] < 0, sole_agency, agencies[routes["agency_id"]]),
            color=routes["route_color"],
        )
        self._append("lines", lines)

    def _add_patterns(self, feed: Feed, first: dict[str, int]) -> Records:
        """Returns the trips, with one for each departure of frequencies.txt."""
        times, bounds = feed.stop_times, trip_bounds(feed.stop_times)
        numbers, starts = times["trip_id"][bounds[:-1]], times["departure_time"][bounds[:-1]]
        lines, shapes = feed.trips["route_id"][numbers], feed.trips["shape_id"][numbers]
        calls = records(
            network.CALL,
            stop=times["stop_id"] + first["stops"],
            may_board=~np.isin(times["pickup_type"], UNAVAILABLE),
            may_alight=~np.isin(times["drop_off_type"], UNAVAILABLE),
        )
        pattern_of, models = _alike(calls, bounds, lines)
        counts = np.diff(bounds)[models]
        first_call = self._append("calls", calls[ranges(bounds[models], counts)])
        first_point, point_count = self._add_shapes(feed, shapes[models])
        patterns = records(
            network.PATTERN,
            line=lines[models] + first["lines"],
            first_call=first_call + np.cumsum(counts) - counts,
            call_count=counts,
            first_point=first_point,
            point_count=point_count,
        )
        del calls
        trips = records(
            network.TRIP,
            id=self._numbers(feed.trip_ids, numbers),
            pattern=pattern_of + self._append("patterns", patterns),
            service=feed.trips["service_id"][numbers] + first["services"],
            start=starts,
            first_offset=self._add_offsets(feed, bounds, starts),
            headsign=feed.trips["trip_headsign"][numbers],
        )
        return _with_frequencies(feed, trips, numbers)

    def _add_offsets(self, feed: Feed, bounds: NDArray[np.intp], starts: Records) -> Records:
        times = feed.stop_times
        start_of_row = np.repeat(starts, np.diff(bounds))
        offsets = records(
            network.OFFSET,
            arrive=times["arrival_time"] - start_of_row,
            depart=times["departure_time"] - start_of_row,
            headsign=times["stop_headsign"],
            doubt=times["doubt"],
        )
        kind_of, models = _alike(offsets, bounds, np.zeros_like(starts))
        counts = np.diff(bounds)[models]
        first = self._append("offsets", offsets[ranges(bounds[models], counts)])
        return np.asarray(first + (np.cumsum(counts) - counts)[kind_of])

    def _add_shapes(self, feed: Feed, shapes: NDArray[np.int32]) -> tuple[Records, Records]:
        """The first point of each, and its number of points."""
        table = feed.shapes
        table.keep(np.isin(table["shape_id"], shapes))
        points = np.column_stack([table["shape_pt_lat"], table["shape_pt_lon"]])
        first = self._append("shape_points", points.astype(np.float32))
        starts, ends = np.searchsorted(table["shape_id"], [shapes, shapes + 1])
        return first + starts, ends - starts


def _alike(rows: Records, bounds: NDArray[np.intp], keys: Records) -> tuple[Records, Records]:
    """Number the trips' distinct keys and rows. Returns each trip's number, and each one's trip."""
    seen: dict[tuple[int, bytes], int] = {}
    data, cuts = rows.view(np.uint8).data, (bounds * rows.itemsize).tolist()
    numbers = [
        seen.setdefault((key, data[start:end].tobytes()), len(seen))
        for key, start, end in zip(keys.tolist(), cuts, cuts[1:], strict=False)
    ]
    return np.array(numbers), np.unique(numbers, return_index=True)[1]


def _with_frequencies(feed: Feed, trips: Records, numbers: NDArray[np.int32]) -> Records:
    rows = feed.frequencies
    rows.keep(np.isin(rows["trip_id"], numbers))
    row_of = np.repeat(np.arange(len(rows)), rows["departures"])
    headways = rows["headway_secs"][row_of]
    repeats = trips[np.searchsorted(numbers, rows["trip_id"][row_of])]
    turns = ranges(np.zeros(len(rows), np.intp), rows["departures"])
    repeats["start"] = rows["start_time"][row_of] + turns * headways
    repeats["headway_seconds"] = headways * (rows["exact_times"][row_of] != 1)
    return np.concatenate([trips[~np.isin(numbers, rows["trip_id"])], repeats])

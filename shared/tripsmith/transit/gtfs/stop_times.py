"""stop_times.txt, in order of trip and sequence and with every time filled in."""

import numpy as np
from numpy.typing import NDArray

from tripsmith.model.problem import DAY_SECONDS
from tripsmith.transit.gtfs.archive import Archive
from tripsmith.transit.gtfs.columns import BLANK, UNKNOWN, Ids, Texts, decimal, time, whole
from tripsmith.transit.gtfs.table import Column, Table, read_table
from tripsmith.travel.estimate import Floats, distance_km

UNAVAILABLE = (1, 2)
"""Of `pickup_type` and `drop_off_type`: never, or only if booked by telephone."""
ESTIMATE_SECONDS = 60
"""How far out a time with `timepoint=0` may be."""
_DRIFT = 10
"""A time that is shared out drifts like a random walk between two timed stops, by this many seconds
for each root of a second. That covers nine in ten of Helsinki's times, if they are blanked."""
_BLOCK_ROWS = 500_000
_WINDOWS = ("start_pickup_drop_off_window", "start_pickup_dropoff_window")
_ZONE_FILES = ("locations.geojson", "location_groups.txt", "areas.txt", "stop_areas.txt")


def read_stop_times(
    archive: Archive, trip_ids: Ids, stop_ids: Ids, points: Floats, texts: Texts
) -> Table:
    """With `doubt`, the seconds by which a time may be out. Calls on demand are left out."""
    has_zones = any(file in archive for file in _ZONE_FILES)
    stop = stop_ids.referring_or(UNKNOWN) if has_zones else stop_ids.referring(is_required=False)
    columns = {
        "trip_id": trip_ids.referring(),
        "stop_sequence": whole(is_required=True),
        "stop_id": stop,
        "arrival_time": time(),
        "departure_time": time(),
        "stop_headsign": texts.column(),
        "pickup_type": whole(most=3),
        "drop_off_type": whole(most=3),
        "shape_dist_traveled": Column(decimal().parse, np.float32),
        "timepoint": Column(lambda text: text == "0", np.bool_),
    } | dict.fromkeys(_WINDOWS, Column(bool, np.bool_))
    calls = read_table(archive, "stop_times.txt", columns)
    if not len(calls):
        raise archive.refusal("has no rows", calls.file)
    is_on_demand = np.any([calls.columns.pop(name) for name in _WINDOWS], axis=0)
    is_on_demand |= calls["stop_id"] == UNKNOWN
    flexible = calls["trip_id"][is_on_demand]
    calls.keep(~is_on_demand)
    calls.refuse(calls["stop_id"] == BLANK, "stop_id is missing")
    is_unplaced = np.isnan(points.sum(axis=1))[calls["stop_id"]]
    calls.refuse(is_unplaced, "stop_id names a location that has no coordinates")
    calls.sort_by("trip_id", "stop_sequence")
    if flexible.size:
        # What is left of such a trip may begin or end without a time.
        is_timed = np.maximum(calls["arrival_time"], calls["departure_time"]) != BLANK
        calls.keep(is_timed | ~np.isin(calls["trip_id"], flexible))
    calls.columns["doubt"] = calls.columns.pop("timepoint") * np.int16(ESTIMATE_SECONDS)
    _complete_times(calls, points)
    del calls.columns["stop_sequence"], calls.columns["shape_dist_traveled"]
    return calls


def trip_bounds(calls: Table) -> NDArray[np.intp]:
    """The first row of each trip that has any, and then the number of rows."""
    return np.flatnonzero(np.diff(calls["trip_id"], prepend=-1, append=-1))


def _complete_times(calls: Table, stop_points: Floats) -> None:
    arrive, depart = calls["arrival_time"], calls["departure_time"]
    np.copyto(arrive, depart, where=arrive == BLANK)
    np.copyto(depart, arrive, where=depart == BLANK)
    bounds = trip_bounds(calls)
    is_end = np.zeros(len(calls), np.bool_)
    is_end[bounds[:-1]] = is_end[bounds[1:] - 1] = True
    calls.refuse(is_end & (arrive == BLANK), "the first and the last stop of a trip need a time")
    goes_back = np.zeros(len(calls), np.bool_)
    # Whole trips, a block at a time: the arrays on the way are many times the size of the table.
    cuts = np.unique(bounds[np.searchsorted(bounds, np.r_[: len(calls) : _BLOCK_ROWS, len(calls)])])
    for rows in map(slice, cuts[:-1], cuts[1:]):
        goes_back[rows] = _count_on_past_midnight(calls, rows)
        _interpolate(calls, rows, stop_points)
    calls.refuse(goes_back, "the time is earlier than the trip's time before it")


def _count_on_past_midnight(calls: Table, rows: slice) -> NDArray[np.bool_]:
    """Read 00:05 after 23:55 as 24:05. Returns the rows whose times still go back."""
    arrive, depart = calls["arrival_time"][rows], calls["departure_time"][rows]
    timed = np.flatnonzero(arrive != BLANK)
    times = np.column_stack([arrive[timed], depart[timed]]).ravel()
    is_first = np.diff(calls["trip_id"][rows][timed].repeat(2), prepend=-1) != 0
    wraps = np.cumsum((np.diff(times, prepend=0) < -DAY_SECONDS * 3 // 4) & ~is_first)
    times = times + DAY_SECONDS * np.minimum(wraps - np.maximum.accumulate(wraps * is_first), 1)
    arrive[timed], depart[timed] = times[::2], times[1::2]
    goes_back = np.zeros(len(arrive), np.bool_)
    goes_back[timed] = ((np.diff(times, prepend=0) < 0) & ~is_first).reshape(-1, 2).any(axis=1)
    return goes_back


def _interpolate(calls: Table, rows: slice, stop_points: Floats) -> None:
    """Share out the time between two timed stops by the distance, along the shape if given."""
    arrive, depart = calls["arrival_time"][rows], calls["departure_time"][rows]
    blank, timed = np.flatnonzero(arrive == BLANK), np.flatnonzero(arrive != BLANK)
    if not blank.size:
        return
    gap = np.searchsorted(timed, blank)
    before, after = timed[gap - 1], timed[gap]
    points = stop_points[calls["stop_id"][rows]]
    # A metre for each hop, so that stops on one spot share the time equally.
    along = np.r_[0, np.cumsum(distance_km(points[:-1], points[1:]) + 0.001)]
    share = (along[blank] - along[before]) / (along[after] - along[before])
    on_shape = calls["shape_dist_traveled"][rows].astype(np.float64)
    faults = np.r_[0, np.cumsum(~(np.diff(on_shape) > 0))]
    done, length = on_shape[blank] - on_shape[before], on_shape[after] - on_shape[before]
    np.divide(done, length, out=share, where=faults[after] == faults[before])
    span = (arrive[after] - depart[before]).clip(min=0)
    arrive[blank] = depart[blank] = depart[before] + np.rint(share * span)
    calls["doubt"][rows][blank] = np.rint(_DRIFT * np.sqrt(share * (1 - share) * span)).clip(min=1)

"""What transit adds to a result: the walks and vehicles of each leg."""

import math
import time
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from tripsmith.errors import refusal
from tripsmith.itinerary.timetable import Timetable
from tripsmith.model.legs import UNKNOWN_METERS
from tripsmith.model.local_time import local_seconds
from tripsmith.model.problem import NEVER, Problem, Routes
from tripsmith.model.trip import Notice
from tripsmith.planning.build import Built
from tripsmith.planning.result import Reporter
from tripsmith.text import clock
from tripsmith.transit.legs import LegWriter, joined_path
from tripsmith.transit.skipped import TransitSkipped
from tripsmith.transit.timing import Timer, as_travelled, travelled
from tripsmith.transit.ways import Ways

_STOP_FIELDS = ("travel_mode", "travel_meters", "legs", "path")
_RETURN_FIELDS = ("return_mode", "return_meters", "return_legs", "return_path")


class TransitReporter(Reporter):
    def __init__(self, built: Built, ways: Ways, most_seconds: float) -> None:
        super().__init__(built)
        self._built, self._ways, self._most_seconds = built, ways, most_seconds

    def timetables(self, routes: Routes, nights: Sequence[int]) -> list[Timetable]:
        deadline = time.monotonic() + self._most_seconds
        try:
            return Timer(self._built.problem, self._ways, nights, deadline).timetables(routes)
        except TimeoutError:
            detail = f"Their departures were not found in {self._most_seconds} s. Send fewer stops."
            raise refusal("/routes", detail) from None

    def result(
        self, timetables: Sequence[Timetable], notices: Sequence[Notice], **options: Any
    ) -> dict[str, Any]:
        built, solver = self._built, options.get("solver")
        timer = Timer(built.problem, self._ways, options.get("nights", ()))
        if is_final := solver is None or solver["stopped_by"] is not None:
            problem = as_travelled(built.problem, self._ways, timetables)
            skipped = TransitSkipped(built.trip, problem, timer)
            reporter = Reporter(replace(built, problem=problem), skipped)
            result = reporter.result(timetables, notices, **options)
        else:
            result = super().result(timetables, notices, **options)
        _add_legs(result, timer, timetables, has_paths=is_final)
        return result


def reporter_of(built: Built, most_seconds: float = math.inf) -> Reporter:
    """It refuses routes by transit that take over `most_seconds` to time."""
    return TransitReporter(built, built.ways, most_seconds) if built.ways else Reporter(built)


def _add_legs(
    result: dict[str, Any], timer: Timer, timetables: Sequence[Timetable], has_paths: bool
) -> None:
    ways, writer = timer.ways, LegWriter(timer.ways)
    for index, (day, timetable) in enumerate(zip(result["days"], timetables, strict=True)):
        ends = [(stop, _STOP_FIELDS) for stop in day["stops"] if stop["kind"] == "place"]
        ends.append((day, _RETURN_FIELDS))
        legs_of_day = travelled(ways, index, timetable)
        if legs_of_day and (first := legs_of_day[0]).way.journey:
            day["latest_start"] = _local_clock(timer.problem, index, first.here, first.way.set_out)
        for (end, names), (here, there, _, way) in zip(ends, legs_of_day, strict=False):
            values: list[object]
            if way.journey:
                local = partial(_local_clock, timer.problem, index, here)
                legs = writer.legs(way.journey, here, there, local, has_paths)
                values = ["transit", sum(leg["meters"] for leg in legs), legs]
                values += [joined_path(legs)] if has_paths else []
            elif way.seconds >= NEVER:
                values = ["transit", None]
            else:
                meters = int(ways.unridden.meters[here, there])
                mode = "foot" if ways.unridden.is_walked[here, there] else "transit"
                values = [mode, None if meters == UNKNOWN_METERS else meters]
            end.update(zip(names, values, strict=False))


def _local_clock(problem: Problem, day: int, node: int, seconds: int) -> str:
    return clock(local_seconds(problem, day, node, seconds))

"""A slow router and an audit of legs, which read a feed's own rows and share no code with ours.

They follow the GTFS reference and docs/transit.md.
"""

import math
from collections import defaultdict
from datetime import date, datetime, time, timedelta
from functools import cache
from typing import NamedTuple
from zoneinfo import ZoneInfo

from tests.support.feeds import DETOUR, WEEKDAYS, meters_between, seconds

BOARDING_SECONDS = 60
MOST_RIDES = 5


class Call(NamedTuple):
    stop: str
    arrive: int
    depart: int
    may_board: bool
    may_alight: bool
    headsign: str
    doubt: int


class Run(NamedTuple):
    """One vehicle on one day."""

    trip: dict
    calls: list[Call]
    headway: int

    def latest(self, index):
        return min(call.arrive + call.doubt + self.headway for call in self.calls[index:])


class Timetable:
    """The vehicles of some feeds around one date, in seconds since that date began in `zone`."""

    def __init__(self, feeds, on, zone):
        self.stops = {row["stop_id"]: row for rows in feeds for row in rows["stops"]}
        self.routes = {row["route_id"]: row for rows in feeds for row in rows["routes"]}
        self.rules = [row for rows in feeds for row in rows["transfers"]]
        self.runs_of = defaultdict(list)
        for rows in feeds:
            for run in _runs(rows, on, zone):
                self.runs_of[run.trip["trip_id"]].append(run)
        self.straight_meters = cache(lambda a, b: meters_between(self.point(a), self.point(b)))

    def point(self, stop):
        return float(self.stops[stop]["stop_lat"]), float(self.stops[stop]["stop_lon"])

    def rule(self, here, there, first, second):
        """The most specific row of transfers.txt about a change between two trips."""

        def rank(row):
            trips = routes = stops = 0
            for side, stop, trip in (("from", here, first), ("to", there, second)):
                if row[f"{side}_stop_id"] not in (stop, self.stops[stop].get("parent_station")):
                    return None
                named = {kind: row.get(f"{side}_{kind}_id") for kind in ("trip", "route")}
                if any(id_ and id_ != trip[f"{kind}_id"] for kind, id_ in named.items()):
                    return None
                trips += bool(named["trip"])
                routes += any(named.values())
                stops += row[f"{side}_stop_id"] == stop
            return trips, routes, stops, row["transfer_type"], int(row.get("min_transfer_time", 0))

        return max(filter(rank, self.rules), key=rank, default=None)

    def change_seconds(self, here, there, first, second, walk_seconds):
        """`walk_seconds` is None if the stops are too far apart for a change without a rule."""
        row, meters = self.rule(here, there, first, second), self.straight_meters(here, there)
        least = max(int((row or {}).get("min_transfer_time", 0)), math.ceil(meters * 0.72))
        match row and row["transfer_type"]:
            case "1" | "2":
                return least
            case "3":
                return math.inf
            case "4":
                return 0
        station = self.stops[here].get("parent_station")
        if walk_seconds is None:
            if not row and not (station and station == self.stops[there].get("parent_station")):
                return math.inf
            walk_seconds = math.ceil(meters * 1.3 * 0.75)
        return max(walk_seconds + BOARDING_SECONDS, 120, least if row else 0)

    def earliest_arrival(self, origin, destination, depart, deadline):
        """By one ride or more, in `OpenCountry`, with too few stops for any to be passed over."""

        def walk(here, there, furthest):
            meters = meters_between(here, there)
            return math.ceil(meters * DETOUR * 0.72) if meters <= furthest else None

        def can_board(run, call):
            start = walk(origin, self.point(call.stop), 3000)
            due = call.depart - call.doubt
            if start is not None and depart + start + BOARDING_SECONDS <= due:
                return True
            for (stop, trip_id), arrive in alighted.items():
                if arrive <= due and self.straight_meters(stop, call.stop) < 1000:
                    on_foot = walk(self.point(stop), self.point(call.stop), 400)
                    first = self.runs_of[trip_id][0].trip
                    needed = self.change_seconds(stop, call.stop, first, run.trip, on_foot)
                    if arrive + needed <= due:
                        return True
            return False

        runs = [run for each in self.runs_of.values() for run in each]
        runs = [run for run in runs if depart <= run.latest(-1)]
        runs = [run for run in runs if run.calls[0].depart < deadline]
        alighted = {}
        for _ in range(MOST_RIDES):
            found = dict(alighted)
            for run in runs:
                is_aboard = False
                for index, call in enumerate(run.calls):
                    if is_aboard and call.may_alight:
                        key = call.stop, run.trip["trip_id"]
                        found[key] = min(found.get(key, math.inf), run.latest(index))
                    is_aboard = is_aboard or (call.may_board and can_board(run, call))
            if found == alighted:
                break
            alighted = found
        walks = {stop: walk(self.point(stop), destination, 3000) for stop, _ in alighted}
        arrivals = [at + walks[s] for (s, _), at in alighted.items() if walks[s] is not None]
        return min((each for each in arrivals if each < deadline), default=None)

    def audit(self, legs, here, there, free_at, due_at):
        """Assert that one who is free at `here` can follow `legs` and be `there` by `due_at`."""
        assert any(leg["mode"] != "foot" for leg in legs)
        at, now, before, walked = (here["lat"], here["lon"]), free_at, None, 0
        for leg in legs:
            start, end = ((leg[side]["lat"], leg[side]["lon"]) for side in ("from", "to"))
            depart, arrive = seconds(leg["depart"]), seconds(leg["arrive"])
            assert now <= depart <= arrive
            assert meters_between(at, start) < 1 or leg["stay_on_board"]
            if leg["mode"] == "foot":
                assert arrive - depart >= meters_between(start, end) * 0.72 - 2
                walked = arrive - depart
            else:
                trip, depart, arrive = self._find(leg, depart, arrive)
                stop = leg["from"]["id"]
                assert (start, end) == (self.point(stop), self.point(leg["to"]["id"]))
                if before:
                    left, first, left_at = before
                    assert left_at + self.change_seconds(left, stop, first, trip, walked) <= depart
                else:
                    assert now + BOARDING_SECONDS <= depart
                before, walked = (leg["to"]["id"], trip, arrive), 0
            at, now = end, arrive
        assert meters_between(at, (there["lat"], there["lon"])) < 1
        assert now <= due_at

    def _find(self, leg, depart, arrive):
        """Its trip, the earliest that it may leave, and the latest that it may arrive."""
        for run in self.runs_of[leg["trip_id"]]:
            trip, calls, headway = run
            for index, board in enumerate(calls):
                later = list(enumerate(calls))[index + 1 :]
                ends = {(call.stop, call.arrive): at for at, call in later if call.may_alight}
                starts = board.may_board and (board.stop, board.depart) == (
                    leg["from"]["id"],
                    depart,
                )
                if starts and (leg["to"]["id"], arrive) in ends:
                    route = self.routes[trip["route_id"]]
                    assert leg["line"] == (route["route_short_name"] or route["route_long_name"])
                    sign = board.headsign or trip.get("trip_headsign")
                    assert leg["headsign"].split() == (sign or leg["headsign"]).split()
                    at = ends[leg["to"]["id"], arrive]
                    assert leg["approximate"] == bool(headway or board.doubt or calls[at].doubt)
                    return trip, depart - board.doubt, run.latest(at)
        raise AssertionError(f"No vehicle of the feed runs {leg}")


def _runs(rows, on, zone):
    times, frequencies = defaultdict(list), defaultdict(list)
    for row in rows["stop_times"]:
        times[row["trip_id"]].append(row)
    for row in rows["frequencies"]:
        first, last = seconds(row["start_time"]), seconds(row["end_time"])
        headway, is_exact = int(row["headway_secs"]), row.get("exact_times") == "1"
        starts = list(range(first, last, headway))
        same = [each for each in rows["frequencies"] if each["trip_id"] == row["trip_id"]]
        goes_on = any(first < seconds(each["start_time"]) <= last + headway for each in same)
        starts = starts if is_exact or goes_on else starts[:-1] or starts
        frequencies[row["trip_id"]] += [(start, headway * (not is_exact)) for start in starts]
    for day in (on + timedelta(offset) for offset in (-2, -1, 0, 1)):
        shift = _noon(day, rows["agency"][0]["agency_timezone"]) - _noon(on, zone)
        services = _services(rows, day)
        for trip in rows["trips"]:
            if trip["service_id"] in services and times[trip["trip_id"]]:
                calls = _calls(times[trip["trip_id"]])
                for start, headway in frequencies.get(trip["trip_id"], [(calls[0].depart, 0)]):
                    later = shift + start - calls[0].depart
                    if (
                        calls[-1].arrive + later + headway >= 0
                        and calls[0].depart + later < 36 * 3600
                    ):
                        moved = [Call(s, a + later, d + later, *rest) for s, a, d, *rest in calls]
                        yield Run(trip, moved, headway)


def _noon(day, zone):
    return round(datetime.combine(day, time(12), ZoneInfo(zone)).timestamp())


def _services(rows, day: date):
    text, weekday = f"{day:%Y%m%d}", WEEKDAYS[day.weekday()]
    regular = [row for row in rows["calendar"] if row["start_date"] <= text <= row["end_date"]]
    services = {row["service_id"] for row in regular if row[weekday] == "1"}
    for row in rows["calendar_dates"]:
        if row["date"] == text:
            (services.add if row["exception_type"] == "1" else services.discard)(row["service_id"])
    return services


def _calls(rows):
    rows = sorted(rows, key=lambda row: int(row["stop_sequence"]))
    calls = []
    for index, row in enumerate(rows):
        if row["arrival_time"]:
            arrive, depart = seconds(row["arrival_time"]), seconds(row["departure_time"])
            doubt = 60 * (row.get("timepoint") == "0")
        else:
            before = next(each for each in rows[index::-1] if each["arrival_time"])
            after = next(each for each in rows[index:] if each["arrival_time"])
            a, b, c = (float(each["shape_dist_traveled"]) for each in (before, row, after))
            left = seconds(before["departure_time"])
            arrive = depart = left + round(
                (seconds(after["arrival_time"]) - left) * (b - a) / (c - a)
            )
            span = seconds(after["arrival_time"]) - left
            doubt = round(10 * math.sqrt(span * (b - a) * (c - b)) / (c - a))
        allowed = [row.get(name) not in ("1", "2") for name in ("pickup_type", "drop_off_type")]
        sign = row.get("stop_headsign", "")
        calls.append(Call(row["stop_id"], arrive, depart, *allowed, sign, doubt))
    return calls

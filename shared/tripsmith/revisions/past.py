"""What has happened on a trip that is under way, from `now` and the parent's plan."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from tripsmith.errors import Faults, refusal
from tripsmith.model.tags import tag_key
from tripsmith.planning.defaults import usual_breaks
from tripsmith.request.breaks import break_name
from tripsmith.revisions.draft import Draft
from tripsmith.revisions.plans import Result, as_location, seconds_of, visits
from tripsmith.text import clock, quoted, suggestion
from tripsmith.travel.estimate import distance_km

_SAME_SPOT_KM = 0.03
_HERE = {"id": "here", "name": "Where you are"}
_POINT = ("id", "name", "lat", "lon")


@dataclass(frozen=True)
class Past:
    day: int
    """Today, counted from 1."""
    seconds: int
    earlier_days: list[dict[str, Any]]
    """As the parent's result has them."""
    done: list[dict[str, Any]]
    """Today's visits and breaks, as a result's `done` has them."""
    position: dict[str, Any] | None
    """None if the traveller is still where the day starts."""

    @property
    def visits(self) -> list[dict[str, Any]]:
        days = [*self.earlier_days, {"stops": self.done}]
        return [stop for day in days for stop in visits(day)]

    @property
    def done_ids(self) -> set[str]:
        return {stop["id"] for stop in self.visits}

    def spent(self, measure: str) -> int:
        """Today's `busy_seconds` or `walk_meters` so far."""
        return sum(stop[measure] for stop in self.done)

    def described(self) -> dict[str, Any]:
        return {"day": self.day, "time": clock(self.seconds), "position": self.position}


def read_past(now: Mapping[str, Any] | None, parent: Result, draft: Draft) -> Past | None:
    """Without a `now` of its own, a revision of a trip under way has its parent's."""
    earlier = parent.get("now")
    if now is None:
        if earlier is None:
            return None
        now = {"day": earlier["day"], "time": seconds_of(earlier["time"])}
    _check(now, earlier, min(len(parent["days"]), len(draft.days())))
    *earlier_days, today = parent["days"][: now["day"]]
    already = today.get("done", [])
    done = [*already, *_newly_done(now.get("done", []), parent, today, draft)]
    position = earlier["position"] if earlier and earlier["day"] == now["day"] else None
    if "lat" in now:
        position = _position(now["lat"], now["lon"], [*visits(today), today["from"]])
    elif fresh := visits({"stops": done[len(already) :]}):
        position = as_location(fresh[-1])
    return Past(now["day"], now["time"], earlier_days, done, _named_apart(position, parent, draft))


def _check(now: Mapping[str, Any], earlier: Mapping[str, Any] | None, day_count: int) -> None:
    if ("lat" in now) != ("lon" in now):
        missing = "lon" if "lat" in now else "lat"
        raise refusal(f"/now/{missing}", "`lat` and `lon` must be given together.")
    if now["day"] > day_count:
        raise refusal("/now/day", f"The trip's last day is day {day_count}.")
    if earlier and now["day"] < earlier["day"]:
        detail = f"This plan has reached day {earlier['day']}. To go back, revise an earlier one."
        raise refusal("/now/day", detail)


def _newly_done(
    names: list[str], parent: Result, today: Mapping[str, Any], draft: Draft
) -> list[dict[str, Any]]:
    """In the order of today's plan, and then whatever was not in it."""
    before = [stop for day in parent["days"][: today["day"] - 1] for stop in visits(day)]
    counted = {_key(stop) for stop in (*before, *today.get("done", ()))}
    own_day = draft.days()[today["day"] - 1]
    breaks = own_day.get("breaks", usual_breaks(draft.settings))
    break_names = {tag_key(name): name for name in map(break_name, breaks)}
    planned = {_key(stop): stop for stop in today["stops"]}
    faults, found = Faults(), {}
    for index, name in enumerate(names):
        if name in draft.places:
            stop = {"kind": "place", "id": name, "name": name}
        elif tag_key(name) in break_names:
            stop = {"kind": "break", "name": break_names[tag_key(name)]}
        else:
            hint = suggestion(name, [*draft.places, *break_names.values()])
            detail = f"{quoted(name)} is neither a place of this trip nor a break of this day."
            faults.add(f"/now/done/{index}", detail + hint)
            continue
        found[_key(stop)] = planned.get(_key(stop)) or _unplanned(stop, parent)
    faults.raise_any()
    order = [
        *(key for key in planned if key in found),
        *(key for key in found if key not in planned),
    ]
    return [_done(found[key]) for key in order if key not in counted]


def _key(stop: Mapping[str, Any]) -> tuple[str, str]:
    return stop["kind"], stop.get("id") or stop["name"]


def _unplanned(stop: dict[str, Any], parent: Result) -> dict[str, Any]:
    points = [*parent["skipped"], *(each for day in parent["days"] for each in visits(day))]
    point = next((each for each in points if each["id"] == stop.get("id")), {})
    return stop | as_location(point)


def _done(stop: Mapping[str, Any]) -> dict[str, Any]:
    """The times and the way there are as planned, and unknown for what was not planned today."""
    whole_way = {"mode": stop.get("travel_mode"), "meters": stop.get("travel_meters") or 0}
    legs = stop.get("legs") or [whole_way]
    return {key: stop.get(key) for key in ("kind", *_POINT, "start", "end", "cost", "rating")} | {
        "busy_seconds": 0,
        "travel_seconds": stop.get("travel_seconds", 0),
        "walk_meters": sum(leg["meters"] for leg in legs if leg["mode"] == "foot"),
    }


def _position(lat: float, lon: float, nearby: list[dict[str, Any]]) -> dict[str, Any]:
    """A point of the plan if the traveller is at one, since a matrix knows the way from there."""

    def km(point: Mapping[str, Any]) -> float:
        if point["lat"] is None:
            return math.inf
        return float(distance_km(np.array([lat, lon]), np.array([point["lat"], point["lon"]])))

    nearest = min(nearby, key=km)
    return (
        as_location(nearest) if km(nearest) <= _SAME_SPOT_KM else _HERE | {"lat": lat, "lon": lon}
    )


def _named_apart(
    position: dict[str, Any] | None, parent: Result, draft: Draft
) -> dict[str, Any] | None:
    """No id may stand for two spots, and a catalog may number its hotels and places alike."""
    if position is None:
        return None
    ends = [day["to"] for day in parent["days"]]
    ends += [day["from"] for day in parent["days"] if "done" not in day]
    taken = {end["id"] for end in ends if as_location(end) != position}
    if position["name"] == _HERE["name"]:
        taken |= draft.places.keys()
    id_ = position["id"]
    while id_ in taken:
        id_ += "'"
    return position | {"id": id_}

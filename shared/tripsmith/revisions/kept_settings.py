"""A revision keeps what its parent was planned with, whatever the defaults would give now."""

from tripsmith.model.day import DAY_SECONDS
from tripsmith.model.trip import Trip
from tripsmith.planning.defaults import EDITION, LUNCH
from tripsmith.revisions.draft import Draft
from tripsmith.revisions.plans import Result
from tripsmith.text import brief_clock


def keep_settings(draft: Draft, plan: Result, trip: Trip | None) -> None:
    settings = draft.settings
    if not plan.get("pace"):
        settings.setdefault("coverage", "balanced")
    elif trip.defaults_edition < EDITION if trip else _goes_without_lunch(plan):
        settings.setdefault("breaks", [])
    if not (travel := settings.get("travel", {})).get("mode"):
        settings["travel"] = {**travel, "mode": plan["travel_mode"]}
    if trip and trip.defaults_edition < EDITION:
        days = draft.days()
        for own, day in zip(days, trip.days, strict=True):
            has_one_time = len({*settings, *own} & {"start_time", "end_time"}) == 1
            if has_one_time and day.end > DAY_SECONDS and not (day.is_resumed or day.is_over):
                own |= {"start_time": brief_clock(day.start), "end_time": brief_clock(day.end)}
                settings["days"] = days


def _goes_without_lunch(plan: Result) -> bool:
    """All that a result tells: a day runs through lunchtime, and none has the break."""
    stops = [stop for day in plan["days"] for stop in (*day.get("done", ()), *day["stops"])]
    has_lunch = any(LUNCH["name"] in (stop["name"], stop.get("meal")) for stop in stops)
    opens, closes = str(LUNCH["from"]), str(LUNCH["to"])
    spans = ((day["start"][:5], day["end"][:5]) for day in plan["days"])
    return not has_lunch and any(start <= opens and closes <= end for start, end in spans)

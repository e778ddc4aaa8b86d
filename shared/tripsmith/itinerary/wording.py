"""How messages name a place's rules."""

from collections.abc import Iterable

from tripsmith.model.trip import Place
from tripsmith.model.windows import VisitRules
from tripsmith.text import brief_clock, listed, quoted

_MOST_ENTRY_TIMES_NAMED = 4
_WHEN = {
    None: "by daylight",
    "daylight": "by daylight",
    "sunset": "at sunset",
    "morning": "in the morning",
    "afternoon": "in the afternoon",
    "evening": "in the evening",
}


def days_named(indexes: Iterable[int]) -> str:
    numbers = [str(index + 1) for index in sorted(indexes)]
    return f"{'day' if len(numbers) == 1 else 'days'} {listed(numbers)}"


def when_named(place: Place) -> str:
    """Of a place with a `when`, or one that is outdoors."""
    return _WHEN.get(place.when) or f"within {quoted(place.when or '')}"


def meals_named(place: Place) -> str:
    return " or ".join(map(quoted, place.meal))


def entry_times_named(place: Place) -> str:
    return listed([brief_clock(each) for each in sorted(place.entry_times)], "or")


def _entry_times_in_brief(place: Place) -> str:
    is_few = len(place.entry_times) <= _MOST_ENTRY_TIMES_NAMED
    return entry_times_named(place) if is_few else "one of its entry times"


def own_rules_named(place: Place, rules: VisitRules) -> dict[str, str]:
    """What each of its `WINDOW_RULES` asks a visit to be."""
    named = {
        "on_days": place.on_days is not None and f"on {days_named(place.on_days)}",
        "last_entry": (rules.last_entry_seconds or rules.has_entry_spans)
        and "begun by its last entry",
        "entry_times": place.entry_times and f"begun at {_entry_times_in_brief(place)}",
        "when": place.when and when_named(place),
        "daylight": rules.by_daylight and when_named(place),
        "meal": place.meal and f"taken as {meals_named(place)}",
    }
    return {rule: text for rule, text in named.items() if isinstance(text, str) and text}


def walking_advice(travel_mode: str) -> str:
    if travel_mode == "foot":
        return "Ride there, with another `travel.mode`, or raise `max_walk_km`."
    if travel_mode == "transit":
        return "Walks to and from stops count too. Raise `max_walk_km`."
    return "Raise `max_walk_km`, or lower `travel.walk_under_minutes`."

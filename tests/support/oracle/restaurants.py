"""Which meals a restaurant may be, if it is neither booked nor needed."""

import math

from tests.support.oracle.request import Break

HOUR = 3600
DINNER = Break(math.inf, 18 * HOUR, "Dinner", 0, inside=False, is_asked=False)


def _is_served(pause):
    return pause.name in ("Lunch", "Dinner")


def seat(rules):
    """Give each its `meal`, and each day that has lunch alone a dinner that is never due."""
    points = {place: rules.points[place] for place in rules.places if rules.pace}
    untold = [p for p in points if "restaurant" in rules.tags(p) and "meal" not in points[p]]
    for day, own in zip(list(rules.days), rules.request["days"], strict=True):
        asked = {pause.get("name") for pause in (rules.request | own).get("breaks", [])}
        has_dinner = any(pause.name == "Dinner" for pause in day.breaks)
        if untold and asked & {"Lunch", "Dinner"} and not has_dinner:
            rules.days[day.index] = day._replace(breaks=(*day.breaks, DINNER))
    for place in untold:
        point, length = points[place], rules.visit_seconds(place)
        if "entry_times" in point or point.get("when", "evening") != "evening":
            continue
        names = {
            pause.name
            for day in rules.days
            if day.index + 1 in point.get("on_days", [day.index + 1])
            for pause in filter(_is_served, day.breaks)
            for opens, closes in rules.hours.spans(place, day.index)
            if opens < day.end
            and max(opens, day.start, pause.first, DINNER.first * ("when" in point))
            <= min(closes - length, pause.last + pause.length)
        }
        point |= {"meal": sorted(names)} if names else {}

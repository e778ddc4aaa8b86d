"""A week's timetable, and the expression that says the same."""

from collections import defaultdict
from collections.abc import Mapping

WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
DAY_CODES = tuple(name[:2].title() for name in WEEKDAYS)
DAY_MINUTES = 24 * 60


def span_text(opens_minutes: int, closes_minutes: int) -> str:
    return "-".join(f"{m // 60:02}:{m % 60:02}" for m in (opens_minutes, closes_minutes))


def week_expression(hours_by_day: Mapping[str, str]) -> str:
    """Days that are missing or "off" are closed. The key "PH" stands for public holidays.

    Rules are joined by commas, which add. After a semicolon, a day's rule would cut short the
    night before.
    """
    days_by_hours = defaultdict(list)
    for code in DAY_CODES:
        if hours_by_day.get(code, "off") != "off":
            days_by_hours[hours_by_day[code]].append(code)
    rules = [
        hours if len(days) == len(DAY_CODES) else f"{','.join(days)} {hours}"
        for hours, days in days_by_hours.items()
    ]
    week = ", ".join(rules) or "off"
    return f"{week}; PH {hours_by_day['PH']}" if "PH" in hours_by_day else week

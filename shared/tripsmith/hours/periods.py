"""Google Places `periods`, from the current API (`hour`, `minute`) or the older one (`time`)."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from tripsmith.hours.expression import HoursError
from tripsmith.model.week import DAY_CODES, DAY_MINUTES, span_text, week_expression

_WEEK_MINUTES = 7 * DAY_MINUTES
_TIME_KEYS = {"day", "hour", "minute", "time", "hours", "minutes"}
_IGNORED_KEYS = {"date", "truncated", "nextDate"}
_SHAPE = (
    'must be like {"open": {"day": 1, "hour": 9, "minute": 0}, "close": {"day": 1, "hour": 17, '
    '"minute": 0}}, where day 0 is Sunday. "time": "0900" may replace the hour and minute.'
)


def periods_expression(periods: Sequence[Any]) -> str:
    spans = defaultdict(list)
    for index, period in enumerate(periods):
        opens = _minute_of_week(period, "open", index)
        if period.get("close") is None:
            if len(periods) == 1 and opens % DAY_MINUTES == 0:
                return "24/7"
            raise HoursError(f"Period {index} has no `close`.")
        minutes = (_minute_of_week(period, "close", index) - opens) % _WEEK_MINUTES or _WEEK_MINUTES
        day, start = divmod(opens, DAY_MINUTES)
        # A night stays with the day it began on. Only longer periods are cut at midnight.
        while minutes >= DAY_MINUTES:
            spans[DAY_CODES[day % 7]].append(span_text(start, DAY_MINUTES))
            day, start, minutes = day + 1, 0, minutes - (DAY_MINUTES - start)
        if minutes:
            spans[DAY_CODES[day % 7]].append(span_text(start, start + minutes))
    return week_expression({code: ",".join(sorted(texts)) for code, texts in spans.items()})


def _minute_of_week(period: Any, side: str, index: int) -> int:
    """Counted from Monday's first minute."""
    point = period.get(side) if isinstance(period, dict) else None
    if isinstance(point, dict) and point.keys() & _TIME_KEYS:
        # Google's own clients leave out whatever is 0.
        day, hour, minute = (_whole(point.get(key, 0)) for key in ("day", "hour", "minute"))
        if "time" in point:
            text = point["time"] if isinstance(point["time"], str) else ""
            match = re.fullmatch(r"([0-9]{2}):?([0-9]{2})", text)
            hour, minute = map(int, match.groups()) if match else (None, None)
        elif "hours" in point:
            hour, minute = point["hours"], point.get("minutes", 0)
        if (
            point.keys() <= _TIME_KEYS | _IGNORED_KEYS
            and all(type(value) is int and value >= 0 for value in (day, hour, minute))
            and day < 7
            and minute < 60
            and hour * 60 + minute <= DAY_MINUTES
        ):
            return int(((day - 1) * DAY_MINUTES + hour * 60 + minute) % _WEEK_MINUTES)
    raise HoursError(f"Period {index} {_SHAPE}")


def _whole(number: Any) -> Any:
    """A data frame or a converter may have turned 1 into 1.0 or "1"."""
    return int(float(number)) if re.fullmatch(r"[0-9]{1,2}(\.0)?", str(number)) else number

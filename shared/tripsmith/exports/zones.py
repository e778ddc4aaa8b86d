"""Local times as instants, and a zone's clock changes."""

import datetime as dt
from bisect import bisect_left
from collections.abc import Iterator
from zoneinfo import ZoneInfo

from tripsmith.text import DAY_SECONDS


def moment(date: dt.date, seconds: int, zone: ZoneInfo | None) -> dt.datetime:
    """When the local clock shows `seconds` past the date's midnight; naive without a zone.

    As in RFC 5545, a time that happens twice is the first, and one that is skipped moves on by
    the length of the gap.
    """
    local = dt.datetime.combine(date, dt.time(), zone) + dt.timedelta(seconds=seconds)
    return local.astimezone(dt.UTC).astimezone(zone) if zone else local


def clock_changes(zone: ZoneInfo, first: dt.datetime, last: dt.datetime) -> Iterator[dt.datetime]:
    """The first instant, in UTC, of each new offset between two instants."""

    def offset(timestamp: int) -> dt.timedelta | None:
        return _instant(timestamp).astimezone(zone).utcoffset()

    def first_change(day: range) -> dt.datetime:
        return _instant(day[bisect_left(day, True, key=lambda t: offset(t) != offset(day[0]))])

    for midnight in range(int(first.timestamp()), int(last.timestamp()), DAY_SECONDS):
        day = range(midnight, midnight + DAY_SECONDS + 1)
        if offset(day[0]) != offset(day[-1]):
            yield first_change(day)


def _instant(timestamp: int) -> dt.datetime:
    # fromtimestamp() refuses years before 1970 on some platforms.
    return dt.datetime(1970, 1, 1, tzinfo=dt.UTC) + dt.timedelta(seconds=timestamp)

"""An expression without its times of day, which many places' hours have in common.

The library is slow over many rules and days. So it works out each outline once, with a marker of
one minute for each range of times, and every place then puts its own times where the markers fall.
"""

import re
from datetime import date
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from tripsmith.hours.expression import SUN, Setting, Spans, joined, open_spans
from tripsmith.model.day import DAY_SECONDS
from tripsmith.model.week import DAY_MINUTES, span_text

_RANGE = re.compile(r"([0-2][0-9]:[0-5][0-9]-[0-2][0-9]:[0-5][0-9])")
_DIGIT_SECONDS = np.array([36_000, 3_600, 0, 600, 60], np.int32)
_MARKERS = [span_text(minute, minute + 1) for minute in range(1, DAY_MINUTES - 1, 2)]


@lru_cache(maxsize=4096)
def outline_of(expression: str) -> tuple[str, list[str]]:
    """The outline and the ranges that its markers stand for. Any but the plainest is its own."""
    parts = _RANGE.split(expression)
    ranges = parts[1::2]
    if all(each[:5] < each[6:] <= "24:00" for each in ranges):
        outline = _marked("\0".join(parts[::2]), len(ranges))
        if outline is not None:
            return outline, ranges
    return expression, []


def spans_of(expression: str, setting: Setting, first: date, day_count: int) -> Spans:
    """What `open_spans` gives, sooner."""
    outline, ranges = outline_of(expression)
    if not ranges:
        return open_spans(expression, setting, first, day_count)
    whole_days, midnights, markers = _marker_days(outline, setting, first, day_count)
    digits = np.frombuffer("-".join([*ranges, ""]).encode(), np.uint8).reshape(-1, 2, 6)
    seconds = (digits[..., :5] - ord("0")) @ _DIGIT_SECONDS
    return joined(np.concatenate([whole_days, midnights + seconds[markers]]))


@lru_cache(maxsize=4096)
def _marked(gapped: str, count: int) -> str | None:
    pieces = gapped.split("\0")
    if len(pieces) != count + 1 or count > len(_MARKERS) or not _is_plain(gapped):
        return None
    return "".join(map(str.__add__, pieces, [*_MARKERS[:count], ""]))


def _is_plain(gapped: str) -> bool:
    """No other times, and no range that closes, runs on, repeats or is only a comment's."""
    rules = re.sub(r'"[^"\0]*"', "", gapped)
    return not re.search(rf'"|\d:\d|{SUN}|\0 *(?:off|closed|[\d+/])|[\d(+-]\0', rules, re.I)


@lru_cache(maxsize=4096)
def _marker_days(
    outline: str, setting: Setting, first: date, day_count: int
) -> tuple[NDArray[np.int32], NDArray[np.int32], NDArray[np.int32]]:
    """The spans of rules without times, and each marker's midnight and number."""
    spans = open_spans(outline, setting, first, day_count)
    is_marker = spans[:, 1] - spans[:, 0] == 60
    days, seconds = np.divmod(spans[is_marker, 0], DAY_SECONDS)
    return spans[~is_marker], days[:, None] * DAY_SECONDS, seconds // 120

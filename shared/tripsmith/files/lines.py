"""A line of a bare list, which may start with a time, or end with a time or a length."""

import re

from tripsmith.files.moments import BY_THEN, CLOCK, FROM_THEN
from tripsmith.files.table import Cells, shown

_SPAN = rf"(?:{CLOCK} ?[-\u2013] ?)?{CLOCK}"
_NAME = r"(?i)(?P<name>.*?[^-\u2013@(, ])[-\u2013@(, ]+"
_HOURS, _MINUTES = r"\d(?:\.\d+)? ?h(?:rs?|ours?)?", r"\d+ ?min(?:ute)?s?"
_LIMIT = f"(?:(?:{FROM_THEN}|{BY_THEN}) )?"
_TIME_FIRST = re.compile(rf"(?i)\[?(?P<time>{_SPAN})[]:]?[-\u2013 ]+(?P<name>.+)")
_LENGTH_LAST = re.compile(
    rf"{_NAME}(?P<duration>(?:\d+-)?(?:{_HOURS}(?: ?{_MINUTES})?|{_MINUTES}))\)?"
)
_TIME_LAST = re.compile(
    rf"{_NAME}(?:at )?(?P<time>{_LIMIT}(?=\d+ ?[:ap-]){_SPAN})\)?(?: \([^()]*\))?"
)
_OF_HOURS = re.compile(r"(?i).\b(open(s|ing)?(?!.air)|clos(e[sd]?|ing)|hours|last entry|from$)\b")


def with_times(cells: Cells) -> Cells:
    """They are taken out of its `name`. A remark on opening hours is no time to be there."""
    for pattern in (_TIME_FIRST, _LENGTH_LAST):
        if line := pattern.fullmatch(shown(cells.get("name", ""))):
            cells |= line.groupdict()
    line = _TIME_LAST.fullmatch(shown(cells.get("name", "")))
    if line and not _OF_HOURS.search(line["name"]):
        cells |= line.groupdict()
    return cells

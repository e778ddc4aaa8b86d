"""Dates that move from year to year or month to month: Good Friday, the first Monday."""

import re

THANKSGIVING = "Nov Th[4]"
THANKSGIVING_DOUBT = "Thanksgiving is taken as that of the United States"

_FEASTS = {
    "good fr": "easter -2 days",
    "easter mo": "easter +1 day",
    "easter su": "easter",
    "easter day": "easter",
    "easter": "easter",
    "thanksgiving day": THANKSGIVING,
    "thanksgiving": THANKSGIVING,
}
ORDINALS = {"first": 1, "second": 2, "third": 3, "fourth": 4, "last": -1}
_ORDINAL = f"(?:{'|'.join(ORDINALS)})"
# With weekdays as two letters. In brackets a feast is a map's remark on one weekday.
MOVABLE = (
    rf"(?i:(?<!\()\b(?:{'|'.join(_FEASTS)})\b|\b(?:the |every )?{_ORDINAL}(?:, ?{_ORDINAL})* "
    r"(?:Mo|Tu|We|Th|Fr|Sa|Su)\b(?: of (?:the|each|every) month)?)"
)


def selector_of(words: str) -> str:
    """What `MOVABLE` matched, in OpenStreetMap's syntax."""
    words = words.lower()
    if words in _FEASTS:
        return _FEASTS[words]
    numbers = ",".join(str(ORDINALS[each]) for each in re.findall(_ORDINAL, words))
    weekday = words.partition(" of ")[0][-2:].title()
    return f"{weekday}[{numbers}]"


def closure_rules(selectors: list[str]) -> str:
    """One that counts weekdays cannot stand in a list of dates, so has a rule of its own."""
    dates = ",".join(each for each in selectors if "[" not in each)
    counted = [each for each in selectors if "[" in each]
    return "; ".join(f"{each} off" for each in filter(None, [dates, *counted]))

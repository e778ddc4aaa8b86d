"""How exports write names, times, lengths and amounts."""

import re

DAY_SECONDS = 24 * 3600

# Control characters drive terminals and are illegal in XML and calendars, lone surrogates cannot
# be encoded, and an unclosed direction override would mirror the text that follows a name.
_UNPRINTABLE = re.compile(
    r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]+"
)


def printable(text: object) -> str:
    """A user's text on one line, with a space for each run of unprintable characters."""
    return _UNPRINTABLE.sub(" ", str(text)).strip()


def without_ids(message: str) -> str:
    """A result's messages name a place as `"Louvre" (id "louvre")`, for programs too."""
    return re.sub(r'"([^"]*)" \(id "[^"]*"\)', r"\1", message)


def clock(seconds: int) -> str:
    """The time on a watch, such as `09:05`, or `01:30+1` after the day's midnight."""
    days, rest = divmod(seconds, DAY_SECONDS)
    return f"{rest // 3600:02}:{rest // 60 % 60:02}" + (f"+{days}" if days else "")


def exact_time(seconds: int) -> str:
    """`HH:MM:SS` as in the result: past `24:00:00` after midnight."""
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"


def seconds_of(time: str) -> int:
    """The reverse of `exact_time`."""
    hours, minutes, seconds = map(int, time.split(":"))
    return hours * 3600 + minutes * 60 + seconds


def distance(meters: float) -> str:
    """As exact as a person needs it: `450 m`, `1.2 km`, `135 km`."""
    if meters < 995:
        return f"{max(10, round(meters, -1)):.0f} m"
    return f"{meters / 1000:,.{0 if meters >= 99_950 else 1}f}".removesuffix(".0") + " km"


def duration(seconds: float) -> str:
    """A length to the nearest minute, such as `1 h 5 min`. Only nothing at all is `0 min`."""
    hours, minutes = divmod(max(round(seconds / 60), seconds > 0), 60)
    if not hours:
        return f"{minutes} min"
    return f"{hours} h {minutes} min" if minutes else f"{hours} h"


def amount(cost: float) -> str:
    return f"{cost:,.2f}".removesuffix(".00")


def count(number: int, noun: str) -> str:
    return f"{number} {noun}" if number == 1 else f"{number} {noun}s"

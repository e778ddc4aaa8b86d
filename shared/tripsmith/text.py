"""How messages and exports write names, times, lengths, amounts and lists."""

import re
from collections.abc import Callable, Iterable, Sequence
from difflib import get_close_matches

DAY_SECONDS = 24 * 3600

# Control characters drive terminals and are illegal in XML and calendars, lone surrogates cannot
# be encoded, and an unclosed direction override would mirror the text that follows a name.
_UNPRINTABLE = re.compile(
    r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]+"
)
_LONGEST_QUOTE = 80
_MOST_LISTED = 10
_FIELDS = {
    "travel.mode": "way of getting about",
    "max_walk_km": "the most walking in a day",
    "max_busy_minutes": "the most visiting and travel",
    "max_hotel_changes": "the most changes of hotel",
}
_SYNONYMS = {
    "duration": "visit_minutes",
    "hours": "opening_hours",
    "latitude": "lat",
    "lng": "lon",
    "longitude": "lon",
    "price": "cost",
    "bike": "bicycle",
    "cycling": "bicycle",
    "driving": "car",
    "walk": "foot",
    "walking": "foot",
    "uk": "GB",
    "dawn": "morning",
    "sunrise": "morning",
    "dusk": "sunset",
    "night": "evening",
}


def printable(text: str) -> str:
    """Cut `text` short, and escape what a terminal would obey or UTF-8 cannot hold."""
    shown = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text[:_LONGEST_QUOTE])
    return shown + "..." if len(text) > _LONGEST_QUOTE else shown


def one_line(text: object) -> str:
    """The whole of a user's text, with a space for each run of unprintable characters."""
    return _UNPRINTABLE.sub(" ", str(text)).strip()


def without_ids(message: str) -> str:
    """A result's messages name a place as `"Louvre" (id "louvre")`, for programs too."""
    return re.sub(r'"([^"]*)" \(id ".*?"\)', r"\1", message)


def with_fields_as(word: Callable[[str], str], message: str) -> str:
    """A field stands between backticks, unless they are part of a user's text, in quotes."""
    return re.sub(r'"[^"]*"|`(.+?)`', lambda hit: word(hit[1]) if hit[1] else hit[0], message)


def field_in_words(field: str) -> str:
    return _FIELDS.get(field, re.sub("[_.]", " ", field))


def for_travellers(message: str) -> str:
    return without_ids(with_fields_as(field_in_words, message))


def quoted(text: str) -> str:
    return f'"{printable(text)}"'


def money(amount: float) -> str:
    return f"{amount:,.6f}".rstrip("0").rstrip(".")


def amount(cost: float) -> str:
    return f"{cost:,.2f}".removesuffix(".00")


def listed(names: Sequence[str], word: str = "and") -> str:
    """Join names as a sentence does: "a, b and c", or "a, b and 30 more"."""
    shown = list(names[:_MOST_LISTED])
    if len(names) > _MOST_LISTED:
        shown.append(f"{len(names) - _MOST_LISTED} more")
    return f" {word} ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def suggestion(wrong: str, names: Iterable[str]) -> str:
    """A sentence to append to an error, or "" if none of `names` is near."""
    by_lower_case = {name.lower(): name for name in names}
    wrong = wrong[:_LONGEST_QUOTE].strip().lower()
    meant = _SYNONYMS.get(wrong, wrong).lower()
    nearest = get_close_matches(meant if meant in by_lower_case else wrong, by_lower_case, n=1)
    return f" Did you mean {quoted(by_lower_case[nearest[0]])}?" if nearest else ""


def clock(seconds: int) -> str:
    """After midnight the hours go on counting: 25:30 is half past one."""
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"


def brief_clock(seconds: int) -> str:
    return clock(seconds).removesuffix(":00")


def watch(seconds: int) -> str:
    """The time on a watch, such as `09:05`, or `01:30+1` after the day's midnight."""
    days, rest = divmod(seconds, DAY_SECONDS)
    return clock(rest)[:5] + (f"+{days}" if days else "")


def brief_duration(seconds: int) -> str:
    parts = ((seconds // 3600, "h"), (seconds // 60 % 60, "min"), (seconds % 60, "s"))
    return " ".join(f"{count} {unit}" for count, unit in parts if count) or "0 min"


def duration(seconds: int) -> str:
    """To the nearest minute. Only nothing at all is `0 min`."""
    return brief_duration(60 * max((seconds + 30) // 60, seconds > 0))


def distance(meters: int) -> str:
    """As exact as a person needs it: `450 m`, `1.2 km`, `135 km`."""
    if meters < 995:
        return f"{max(1, (meters + 5) // 10) * 10} m"
    km = (meters + 50) // 100 / 10 if meters < 99_950 else (meters + 500) // 1000
    return f"{km:,g} km"


def whole_minutes(seconds: int) -> str:
    """Rounded up, so that what is over a limit never reads as equal to it."""
    return brief_duration(-(-seconds // 60) * 60)


def brief_distance(meters: int) -> str:
    """Rounded up likewise."""
    return f"{meters} m" if meters < 1000 else f"{-(-meters // 100) / 10:g} km"

"""A last entry that is written in the hours. An expression keeps it as a rule's comment."""

import re
from dataclasses import dataclass
from functools import cache, lru_cache

from tripsmith.model.week import DAY_MINUTES

_LEAD = (
    r"(?:last|final|latest) (?:entry|entries|entrance|admissions?|admittance|access|tickets?|"
    r"orders?|tours?|lifts?|elevators?|ascents?|seating)(?: times?| is| are| sold)?"
    r"|(?:entry|entrance|admissions?|gates?|doors?|ticket (?:office|desk|counter|booth|sale)s?)"
    r" (?:closes?|ends?|stops?|until|till?|up to)|no (?:entry|admissions?|admittance)(?: after)?"
    r"|l\.o\.?|letzte[rn]? (?:einlass|eintritt|zutritt)|einlass bis|kassenschluss"
    r"|derni[eè]re?s? (?:entr[ée]es?|admissions?|acc[eè]s)|fermeture des caisses"
    r"|[uú]ltim[oa]s? (?:entradas?|acces+o|acesso|admisi[oó]n|admiss[aã]o|"
    r"ingres+[oi]|pase(?: de visita)?)"
    r"|cierre de taquillas?|(?:la )?biglietteria chiude|laatste (?:toegang|entree|inlaat)"
    r"|(?:tiket )?masuk terakhir|最終(?:入[場館園]|受付)(?:時間)?|ラストオーダー|受付終了"
    r"|(?:입장|매표) ?마감|마지막 입장|停止(?:入[场馆园場館園]|售票|检票)"
    r"|最[后晚後]入[场馆园場館園](?:时间|時間)?|售票[到至]"
)
_LINK = r"(?:[ :=は는은为-]|\b(?:at|by|is|um|bis|[aà]s?|las?|alle|ore|om|pukul|hasta|até)\b)*"
_CLOCK = (
    r"(?P<hour>\d{1,2})(?: ?[:.hu時시点] ?(?P<minute>[0-5]\d)[分분]?| ?[時시点](?!間)(?P<half>半)?"
    r"|(?= ?(?:[ap]\.? ?m|h|uhr|uur)\b))(?: ?(?P<meridiem>[ap])\.? ?m\b\.?| ?(?:h|uhr|uur|wib)\b)?"
)
_LENGTH = (
    r"(?P<count>\d{1,3}(?:[.,]5)?|half an?|one|an?|two|eine halbe|eine|une demi-|une|media|una|"
    r"mezz'|un'|meia|uma|een half|een) ?(?:(?P<minutes>m(?:in\w*|n|enit)?\b\.?|'|分[钟鐘]?|분)"
    r"|(?:h|hrs?|hours?|stunden?|std|heures?|horas?|or[ae]|uur|jam)(?![a-z])\.?|時間|시간|小[时時])"
    r"(?: ?(?P<more>[0-5]\d)(?: ?min\w*)?)?"
)
_BEFORE_CLOSING = (
    r" ?(?:(?:before|prior to|vor|avant|antes|prima|voor|sebelum)"
    r"(?: (?:the|la|della|der|dem|del?|de la|do)\b)?"
    r"(?: (?:clos\w+|schlie\w+|schluss|ende|fermeture|cierre|"
    r"cerrar|fech\w+|encerramento|chiusura|sluiting\w*|tutup))?(?: time)?|earlier|vorher)"
)
_CLOSING = r"(?:(?:閉[館園場門店]|[闭閉][馆园館園])の?前?|(?:마감|폐장|폐관|종료) )"
_ENTRY = r"(?:入[場館園]|受付|입장)[は은]? ?"
_COUNTS = dict.fromkeys(("half", "halbe", "demi-", "media", "mezz'", "meia"), 0.5) | {"two": 2}
_CUE = re.compile(
    r"(?i)last|final|latest|entr|admi|gate|door|ticket|l\.o|einlass|letzt|kasse|derni|caisse|ltim|"
    r"taquilla|bigliett|laatste|masuk|入|受付|ラスト|停止|售票|입장|매표"
)
_SPAN = re.compile(
    r"(\d\d):(\d\d)-(?:(\d\d):(\d\d)|sunset|dusk)|(?:sunrise|dawn)-[\w:]+|\d\d:\d\d\+"
)
_SPANS = re.compile(rf"(?:{_SPAN.pattern})(?:,(?:{_SPAN.pattern}))*(?! (?:off|closed|unknown|\"))")
_NEAR_CLOSING_MINUTES = 150
MARK = "\ue000"


@dataclass(frozen=True)
class LastEntry:
    """A time of day, or so long before closing."""

    minutes: int
    is_before_closing: bool = False

    def latest_start(self, opens: int, closes: int) -> int | None:
        """In minutes, like the span. None if the span does not hold this time of day."""
        if self.is_before_closing:
            return closes - self.minutes
        times = (self.minutes, self.minutes + DAY_MINUTES, self.minutes + DAY_MINUTES // 2)
        # "4:30" is in the afternoon if the morning is not open then.
        choices = times if self.minutes < 8 * 60 else times[:2]
        return next((each for each in choices if opens < each <= closes), None)

    def __str__(self) -> str:
        if self.is_before_closing:
            return f"last entry {self.minutes} min before closing"
        return "last entry {:02}:{:02}".format(*divmod(self.minutes, 60))


def take_out(text: str) -> tuple[str, list[LastEntry]]:
    """The text with `MARK` in place of each last entry that it names, and those."""
    found: list[LastEntry] = []

    def marked(match: re.Match[str]) -> str:
        parts = {name[:-1]: value for name, value in match.groupdict().items() if value}
        found.append(_before_closing(parts) if "count" in parts else _at_time(parts))
        return f" {MARK} "

    if MARK in text or not _CUE.search(text):
        return text, found
    return _mentions().sub(marked, text), found


@lru_cache(maxsize=1024)
def in_comment(comment: str) -> tuple[tuple[LastEntry, ...], bool]:
    """The last entries that a comment names, and whether it says nothing else."""
    rest, found = take_out(comment)
    return tuple(found), bool(found) and not any(map(str.isalnum, rest))


def put_in(expression: str, marked_words: str, entries: list[LastEntry]) -> str | None:
    """Comment each rule with the last entries of its spans. None if one of them fits no span.

    `marked_words` is the text that the expression was read from, with times on the 24-hour clock.
    """
    pieces = marked_words.split(MARK)
    by_span: dict[str, list[LastEntry]] = {}
    for entry, before in zip(entries, pieces, strict=False):
        # "Fridays until 9pm" is a span in the expression only.
        ends = tuple(re.findall(r"(?<=[a-z])-\d\d:\d\d", before))
        late = [span[0] for span in _SPAN.finditer(expression) if span[0].endswith(ends)]
        is_general = entry.is_before_closing and len(entries) == 1
        near = [] if is_general else _spans_of(entry, " ".join([before, *late]))
        if not (spans := near or _spans_of(entry, expression)):
            return None
        for span in spans:
            by_span.setdefault(span, []).append(entry)

    def commented(spans: re.Match[str]) -> str:
        own = {str(entry): None for span in spans[0].split(",") for entry in by_span.get(span, [])}
        return f'{spans[0]} "{", ".join(own)}"' if own else spans[0]

    return _SPANS.sub(commented, expression)


def _spans_of(entry: LastEntry, words: str) -> list[str]:
    """Of a time of day, those that close soonest after it: a late evening has its own."""
    waits = {}
    for span in _SPAN.finditer(words):
        if not span[3] or entry.is_before_closing:
            waits[span[0]] = 0
            continue
        opens, closes = (int(span[k]) * 60 + int(span[k + 1]) for k in (1, 3))
        closes += DAY_MINUTES * (closes <= opens)
        if (latest := entry.latest_start(opens, closes)) is not None:
            waits[span[0]] = closes - latest
    most = max(min(waits.values(), default=0), _NEAR_CLOSING_MINUTES)
    return [span for span, wait in waits.items() if wait <= most]


def _at_time(parts: dict[str, str]) -> LastEntry:
    hour = int(parts["hour"])
    if "meridiem" in parts and hour <= 12:
        hour = hour % 12 + 12 * (parts["meridiem"].lower() == "p")
    return LastEntry(hour * 60 + int(parts.get("minute", 30 if "half" in parts else 0)))


def _before_closing(parts: dict[str, str]) -> LastEntry:
    words = parts["count"].lower().replace(",", ".").split()
    count = float(words[0]) if words[0][0].isdigit() else 1
    count = next((_COUNTS[word] for word in words if word in _COUNTS), count)
    minutes = count * (1 if "minutes" in parts else 60) + int(parts.get("more", 0))
    return LastEntry(round(minutes), is_before_closing=True)


@cache
def _mentions() -> re.Pattern[str]:
    forms = [
        rf"(?:{_LEAD}){_LINK}{_LENGTH}{_BEFORE_CLOSING}",
        rf"(?:{_LEAD}|{_ENTRY}){_LINK}{_CLOSING}?{_LENGTH} ?[前전](?:まで|까지)?",
        rf"{_CLOSING}{_LENGTH} ?[前전]? ?(?:{_LEAD})",
        rf"(?:{_LEAD}){_LINK}{_CLOCK}(?:まで|까지)?(?! ?-)",
        rf"{_ENTRY}{_CLOCK} ?(?:まで|까지)",
        rf"(?<![-\d:])(?<!- ){_CLOCK} ?[起后]?(?=[^\0-\u2fff])(?:{_LEAD})",
    ]
    # Each form's groups end in its number, since a pattern cannot name two alike.
    numbered = (re.sub(r"\(\?P<(\w+)>", rf"(?P<\g<1>{n}>", form) for n, form in enumerate(forms))
    return re.compile("|".join(numbered), re.IGNORECASE)

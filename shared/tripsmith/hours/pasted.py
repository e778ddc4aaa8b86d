"""Hours as they are pasted from a web page or a map, in English."""

import re
from functools import cache

from tripsmith.hours.clauses import Token, gap_of
from tripsmith.hours.expression import MONTH, SUN
from tripsmith.hours.times import rewrite_times

THANKSGIVING = "Nov Th[4]"
THANKSGIVING_DOUBT = "Thanksgiving is taken as that of the United States"
ORDINALS = {"first": 1, "second": 2, "third": 3, "fourth": 4, "last": -1}

_DAY = "(?:Mo|Tu|We|Th|Fr|Sa|Su)"
_DAY_NAMES = r"mon?|tu(?:es?)?|we(?:ds?|dnes)?|th(?:u|urs?)?|fri?|sa(?:t|tur)?|sun?"
# The point after "Mon" also ends a sentence if another begins.
_DAY_NAME = re.compile(rf"\b((?i:{_DAY_NAMES}))(?:(?i:days?)\b|\b(?:\.(?! [A-Z]\w++(?!\.)))?)")
_MONTH_NAMES = (
    "january|february|march|april|june|july|august|sept(?:ember)?|october|november|december"
)
_DATE = rf"{MONTH}(?: [0-9]{{1,2}}(?:-[0-9]{{1,2}})?)?"
_TOKEN_DATE = rf"{MONTH}(?: \d\d?(?:-\d\d?)?(?!:?\d))?"
_MOMENT = rf"(?:[0-9]{{2}}:[0-9]{{2}}|{SUN})"
_UNCERTAIN = (
    r"(?:only )?(?:by|on|upon) (?:prior )?(?:appointment|arrangement|request|reservation)(?: only)?"
    r"|appointment only|(?:hours )?var(?:y|ies)(?: by (?:season|day|event))?|call ahead|seasonal"
    r"|(?:check|see) (?:the )?website|unknown"
)
SEASON = r"(?:summer|winter|(?:high|low|peak|off)[- ]season)(?: hours| season)?"
_WORKS = "renovation|refurbishment|restoration|reconstruction|maintenance|repair"
_DAY_LETTERS = {"M": "Mo", "W": "We", "F": "Fr"}
_FEASTS = {
    "christmas eve": "Dec 24",
    "christmas(?: day)?": "Dec 25",
    "boxing day": "Dec 26",
    "new year['\u2019]?s eve": "Dec 31",
    "new year(?:['\u2019]?s)? day": "Jan 1",
}
_MOVABLE_FEASTS = {
    **{"good fr": "easter -2 days", "easter mo": "easter +1 day"},
    **dict.fromkeys(("easter su", "easter day", "easter"), "easter"),
    **dict.fromkeys(("thanksgiving day", "thanksgiving"), THANKSGIVING),
}
_ORDINAL = f"(?:{'|'.join(ORDINALS)})"
_MOVABLE = (
    rf"(?i:(?<!\()\b(?:{'|'.join(_MOVABLE_FEASTS)})\b|\b(?:the |every )?{_ORDINAL}"
    rf"(?:, ?{_ORDINAL})* {_DAY}\b(?: of (?:the|each|every) month)?)"
)
_PHRASES = [
    (rf"^(?:temporarily )?closed (?:for (?:{_WORKS})s?|until further notice)\.?$", "closed"),
    # A lunch alone may be the hour in which a place is closed.
    (r"(?s)\blunch\b:?(.*)\bdinner\b:?", r"\1"),
    *(
        (rf"(?<!{MONTH} )\b{number}(?:st|nd|rd|th)(?=(?: (?:and|&) \w+)? {_DAY}\b)", word)
        for word, number in ORDINALS.items()
        if number > 0
    ),
    # In brackets a feast is a map's remark on one weekday.
    *((rf"(?<!\()\b{name}\b(?! (?:holiday|period|week))", on) for name, on in _FEASTS.items()),
    (rf"\b({_DAY}),(\d[\d:]*[ap]m),(\d[\d:]*[ap]m)\b", r"\1 \2-\3"),
    (r" - (?=closed (?:on )?[a-z])", ", "),
    (rf" ?\+ (?={_DAY}\b|(?:\w+ )?holiday)", ","),
    (r"\b(?:12 ?)?(?:noon|midday)\b", "12pm"),
    (r"\b(?:12 ?)?midnight\b", "12am"),
    (r" ?\b(?:to|until|till?|through|thru)\b ?| ?- ?", "-"),
    (r"\b(?:dawn|sunrise) ?-(?:dark|nightfall)\b|\bdaylight hours\b", "sunrise-sunset"),
    (r"\b(?:all year(?:-round| round)?|year[- ]round)\b", ""),
    (r"\b24 ?[/x] ?7\b|\balways open\b|^always$|\ball day\b|\bany ?time\b", "00:00-24:00"),
    (r"(?<![-:.])\b24 ?(?:hours?|hrs?|h)\b(?: a day)?", "00:00-24:00"),
    (r"\b(?:(?:temporarily|permanently) )?closed(?: 00:00-24:00)?\b", "off"),
    (r"\b(?:daily|every ?day|7 days(?: a week)?)\b", "Mo-Su"),
    (r"\bweekdays\b", "Mo-Fr"),
    (r"\bweekends?\b", "Sa-Su"),
    (r"\b(?:(?:public|bank|national|federal|statutory) )?holidays?\b", "PH"),
    (r" ?(?:\band\b|&) ?", ","),
    (r"^([^\d;.\n]+?) ?[,(] ?(off [^\d;.\n()]+)[,)] ?(?=\d)", r"\2; \1 "),
    (r"\bexc(?:l?\.|luding)", "except"),
    (r"\bexcept\b(?=[^0-9]*$)", "; off"),
    (rf"(?:(?<=[\dm])|(?<=Mo-Su)) except (?=(?:\d\d? )?{MONTH}\b[^:]*$)", "; off "),
    (r"^([^0-9]*)\bexcept ([^0-9]+?)[,:]? ([0-9][-0-9:., apmh]*)$", r"\1\3; \2 off"),
    (r"(?<=[0-9])(?:st|nd|rd|th)\b", ""),
    # Each pass gives its month to one more day of "Dec 24, 25, 26, 31".
    *[(rf"\b({MONTH}) (\d\d?), ?(?=\d\d?(?:$|[,;)\n]|\.(?!\d)| off))", r"\1 \2,\1 ")] * 3,
    (rf"(?<![\w:.-])(?<!{MONTH} )(\d\d?), ?(?=(?:\d\d?, ?)*\d\d? ({MONTH})\b)", r"\1 \2,"),
    (rf"\b(off (?:on )?)(\d\d?)-(\d\d?) ({MONTH})\b", r"\1\4 \2-\3"),
    (rf"(?<![\w:.])(?<![0-9]-)(?<!{MONTH} )([0-9]{{1,2}}) ({MONTH})\b", r"\2 \1"),
    # A season's name adds nothing to its dates.
    (rf"\b{SEASON}[ :(]*(?={MONTH}\b)", ""),
    (rf"\b({_DATE}) ?\({SEASON}\)", r"\1"),
    (
        rf" ?[,;(\n] ?(?:off|except) (?:on |in )?({_DATE}(?:[-,] ?{_DATE})*)\)?(?=\.?$|[;\n])",
        r"; \1 off",
    ),
]
_TOKEN = re.compile(
    rf"(?P<movable>{_MOVABLE})"
    rf"|(?P<days>\b{_DAY}(?:-{_DAY})?\b|\bPH\b)|(?P<spans>{_MOMENT}(?:-{_MOMENT}|\+))"
    rf"|(?P<until>-{_MOMENT})|(?P<dates>\b{_TOKEN_DATE}(?:-{_TOKEN_DATE})?\b)"
    r"|(?P<off>\boff\b)"
    rf"|(?P<uncertain>(?i:{_UNCERTAIN}))|(?P<gap>[,;|/\n.()] ?)"
    r"|(?P<filler>[ :\[\]]|"
    # "Open Good Friday" does not say when, and must not be taken for the only day or a closed one.
    rf"(?i:\b(?:open(?! (?:on )?(?:{_MOVABLE}|{MONTH} \d)[^:-]*$)|opening|hours|from|on|other days"
    rf"|in(?= {MONTH})|every(?= [A-Z]\w\b))\b))|(?P<other>.)"
)


def rewrite_words(text: str) -> str:
    """Spell days, times and common phrases as OpenStreetMap does."""
    text = _DAY_NAME.sub(lambda day: day[1][:2].title(), text)
    # As Wikivoyage has them: "M-F". Not the M of "9 A.M."
    text = re.sub(
        r"(?<![\w.])(?<!\b[AP] )(?<!\b[AP]\. )[MWF]\b", lambda day: _DAY_LETTERS[day[0]], text
    )
    text = re.sub(rf"\b({MONTH}|Sept)\.(?= ?[-,]| to\b| \d\d?\b(?![:.]\d))", r"\1", text)
    text = re.sub(rf"\b(?:{_MONTH_NAMES})\b", lambda month: month[0][:3].title(), text, flags=re.I)
    text = re.sub(rf"\b{SUN}\b", lambda event: event[0].lower(), text, flags=re.I)
    for pattern, replacement in _phrases():
        text = pattern.sub(replacement, text)
    return rewrite_times(text)


@cache
def _phrases() -> list[tuple[re.Pattern[str], str]]:
    return [(re.compile(pattern, re.IGNORECASE), text) for pattern, text in _PHRASES]


def tokens_of(text: str) -> list[Token] | None:
    """Read the output of `rewrite_words`. None if it has a word that is not known."""
    tokens, gap = [], ""
    for token in _TOKEN.finditer(text):
        kind, word = str(token.lastgroup), token[0]
        if kind == "other":
            return None
        if kind == "movable":
            kind, word = "dates", _MOVABLE_FEASTS.get(word.lower()) or _counted(word.lower())
        if kind == "gap":
            gap += word
        elif kind != "filler":
            tokens.append(Token(kind, word, gap_of(gap) if gap else 0))
            gap = ""
    return tokens


def _counted(words: str) -> str:
    """Such as "first,third mo of the month", in OpenStreetMap's syntax."""
    numbers = ",".join(str(ORDINALS[each]) for each in re.findall(_ORDINAL, words))
    return f"{words.partition(' of ')[0][-2:].title()}[{numbers}]"

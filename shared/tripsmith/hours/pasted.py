"""Hours as they are pasted from a web page or a map, in English."""

import re
from dataclasses import dataclass
from functools import cache

from tripsmith.hours.expression import MONTH, SUN
from tripsmith.hours.movable import MOVABLE, ORDINALS, selector_of
from tripsmith.hours.times import rewrite_times
from tripsmith.model.week import DAY_CODES, week_expression

_DAY = "(?:Mo|Tu|We|Th|Fr|Sa|Su)"
_DAY_NAMES = r"mon?|tu(?:es?)?|we(?:ds?|dnes)?|th(?:u|urs?)?|fri?|sa(?:t|tur)?|sun?"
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
_SEASON = r"(?:summer|winter|(?:high|low|peak|off)[- ]season)(?: hours| season)?"
_WORKS = "renovation|refurbishment|restoration|reconstruction|maintenance|repair"
_DAY_LETTERS = {"M": "Mo", "W": "We", "F": "Fr"}
_FEASTS = {
    "christmas eve": "Dec 24",
    "christmas(?: day)?": "Dec 25",
    "boxing day": "Dec 26",
    "new year['\u2019]?s eve": "Dec 31",
    "new year(?:['\u2019]?s)? day": "Jan 1",
}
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
    (r"\b24 ?[/x] ?7\b|\balways open\b|\ball day\b|\bany ?time\b", "00:00-24:00"),
    (r"(?<![-:.])\b24 ?(?:hours?|hrs?|h)\b(?: a day)?", "00:00-24:00"),
    (r"\b(?:(?:temporarily|permanently) )?closed(?: 00:00-24:00)?\b", "off"),
    (r"\b(?:daily|every ?day|7 days(?: a week)?)\b", "Mo-Su"),
    (r"\bweekdays\b", "Mo-Fr"),
    (r"\bweekends?\b", "Sa-Su"),
    (r"\b(?:(?:public|bank|national|federal|statutory) )?holidays?\b", "PH"),
    (r" ?(?:\band\b|&) ?", ","),
    (r"\bexc(?:l?\.|luding)", "except"),
    (r"\bexcept\b(?=[^0-9]*$)", "; off"),
    (rf"(?:(?<=[\dm])|(?<=Mo-Su)) except (?=(?:\d\d? )?{MONTH}\b[^:]*$)", "; off "),
    (r"^([^0-9]*)\bexcept ([^0-9]+?)[,:]? ([0-9][-0-9:., apmh]*)$", r"\1\3; \2 off"),
    (r"(?<=[0-9])(?:st|nd|rd|th)\b", ""),
    (rf"(?<![\w:.-])(?<!{MONTH} )(\d\d?), ?(?=(?:\d\d?, ?)*\d\d? ({MONTH})\b)", r"\1 \2,"),
    (rf"\b(off (?:on )?)(\d\d?)-(\d\d?) ({MONTH})\b", r"\1\4 \2-\3"),
    (rf"(?<![\w:.])(?<![0-9]-)(?<!{MONTH} )([0-9]{{1,2}}) ({MONTH})\b", r"\2 \1"),
    # A season's name adds nothing to its dates.
    (rf"\b{_SEASON}[ :(]*(?={MONTH}\b)", ""),
    (rf"\b({_DATE}) ?\({_SEASON}\)", r"\1"),
    (
        rf" ?[,;(\n] ?(?:off|except) (?:on |in )?({_DATE}(?:[-,] ?{_DATE})*)\)?(?=\.?$|[;\n])",
        r"; \1 off",
    ),
]
_TOKEN = re.compile(
    rf"(?P<movable>{MOVABLE})"
    rf"|(?P<days>\b{_DAY}(?:-{_DAY})?\b|\bPH\b)|(?P<spans>{_MOMENT}(?:-{_MOMENT}|\+))"
    rf"|(?P<until>-{_MOMENT})|(?P<dates>\b{_TOKEN_DATE}(?:-{_TOKEN_DATE})?\b)"
    r"|(?P<off>\boff\b)"
    rf"|(?P<uncertain>(?i:{_UNCERTAIN}))|(?P<gap>[,;|/\n])"
    r"|(?P<filler>[ :.()\[\]]|"
    # "Open Good Friday" does not say when, and must not be taken for the only day or a closed one.
    rf"(?i:\b(?:open(?! (?:on )?(?:{MOVABLE}|{MONTH} \d)[^:-]*$)|opening|hours|from|on|other days"
    r"|every(?= [A-Z]\w\b))\b))|(?P<other>.)"
)


@dataclass
class Run:
    """Neighbouring tokens of one kind, such as "Sa, Su" or "09:00-12:00, 14:00-18:00"."""

    kind: str
    tokens: list[str]
    gap: str

    @property
    def follows_gap(self) -> bool:
        return bool(self.gap)

    @property
    def hours(self) -> str:
        return f'unknown "{self.tokens[0]}"' if self.kind == "uncertain" else ",".join(self.tokens)


def rewrite_words(text: str) -> str:
    """Spell days, times and common phrases as OpenStreetMap does."""
    text = re.sub(
        rf"\b({_DAY_NAMES})(?:days?)?\b\.?", lambda day: day[1][:2].title(), text, flags=re.I
    )
    # As Wikivoyage has them: "M-F". Not the M of "9 A.M."
    text = re.sub(
        r"(?<![\w.])(?<!\b[AP] )(?<!\b[AP]\. )[MWF]\b", lambda day: _DAY_LETTERS[day[0]], text
    )
    text = re.sub(rf"\b(?:{_MONTH_NAMES})\b", lambda month: month[0][:3].title(), text, flags=re.I)
    text = re.sub(rf"\b{SUN}\b", lambda event: event[0].lower(), text, flags=re.I)
    for pattern, replacement in _phrases():
        text = pattern.sub(replacement, text)
    return rewrite_times(text)


@cache
def _phrases() -> list[tuple[re.Pattern[str], str]]:
    return [(re.compile(pattern, re.IGNORECASE), text) for pattern, text in _PHRASES]


def weekly_expression(runs: list[Run]) -> str | None:
    """Days and their hours, with no dates. None unless every run is understood."""
    rules = _rules(runs) if runs and all(run.kind != "dates" for run in runs) else None
    if rules is None:
        return None
    if all(hours == "off" for _, hours in rules):
        return "; ".join(f"{','.join(days)} off" for days, _ in rules)
    hours_by_day: dict[str, str] = {}
    spans_by_days: dict[tuple[str, ...], str] = {}
    for days, hours in rules:
        if hours.startswith("-"):  # "Thursdays until 9pm"
            usual = [hours_by_day.get(day, "").rpartition("-")[0] for day in days]
            if not all(usual):
                return None
            hours_by_day |= {day: opens + hours for day, opens in zip(days, usual, strict=True)}
            continue
        # The same days twice are two sittings. Other days named again are an exception.
        if "-" in hours or "+" in hours:
            earlier = spans_by_days.get(days)
            hours = spans_by_days[days] = f"{earlier},{hours}" if earlier else hours
        hours_by_day |= dict.fromkeys(days, hours)
    return week_expression(hours_by_day)


def has_unknown_words(text: str) -> bool:
    return runs_of(text) is None


def runs_of(text: str) -> list[Run] | None:
    """Read the output of `rewrite_words`. None if it has a word that is not known."""
    runs: list[Run] = []
    gap = ""
    for token in _TOKEN.finditer(text):
        kind, word = str(token.lastgroup), token[0]
        if kind == "other":
            return None
        if kind == "movable":
            kind, word = "dates", selector_of(word)
        if kind == "gap":
            gap += word
        elif kind != "filler":
            joins = kind == "spans" or (kind in ("days", "dates") and not gap.strip(",/"))
            if joins and runs and runs[-1].kind == kind:
                runs[-1].tokens.append(word)
            else:
                runs.append(Run(kind, [word], gap))
            gap = ""
    return runs


def _rules(runs: list[Run]) -> list[tuple[tuple[str, ...], str]] | None:
    """Pair days with their hours, whichever of the two comes first."""
    rules: list[tuple[tuple[str, ...], str]] = []
    while runs:
        first, second = runs[0], runs[1] if len(runs) > 1 else None
        if first.kind == "days":
            if second is None or second.kind == "days":
                return None
            rules.append((days_of(first), second.hours))
        elif _has_days_after(runs):
            rules.append((days_of(runs[1]), first.hours))
        elif first.kind == "until" or any(hours != "off" for _, hours in rules):
            return None
        else:
            # Hours without days are for every day but those that are named as closed.
            rules.insert(0, (DAY_CODES, first.hours))
            runs = runs[1:]
            continue
        runs = runs[2:]
    return rules


def _has_days_after(runs: list[Run]) -> bool:
    """True for "9am-5pm Mon-Fri", but in "9am-5pm (Mon closed)" the days go with what follows."""
    kinds = [run.kind for run in runs[1:4]]
    if kinds[:1] != ["days"] or (runs[1].follows_gap and len(runs) > 2):
        return False
    is_taken = kinds[1:2] in (["off"], ["until"]) and not runs[2].follows_gap
    return not is_taken or (kinds[1:] == ["off", "days"] and not runs[3].follows_gap)


def days_of(run: Run) -> tuple[str, ...]:
    days = []
    for token in run.tokens:
        if token == "PH":
            days.append(token)
        else:
            first, last = DAY_CODES.index(token[:2]), DAY_CODES.index(token[-2:])
            days += [DAY_CODES[(first + step) % 7] for step in range((last - first) % 7 + 1)]
    return tuple(dict.fromkeys(days))

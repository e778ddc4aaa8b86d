"""What maps, their scrapers and museums put around a week's hours."""

import re
from contextlib import suppress
from typing import Any

from tripsmith.hours.expression import MONTH

HOLIDAY_DOUBT = "one day has the hours of a holiday"
CLOSURE_DOUBT = "a holiday may move the closed day"

_MAY_DIFFER = (
    r"hours (?:might|may) differ|(?:die )?öffnungszeiten können (?:abweichen|variieren)|"
    r"(?:el |los )?horarios? (?:puede|pueden|podría) variar|"
    r"les horaires peuvent (?:être modifiés|être différents|varier)|"
    r"(?:gli |l')?orari?o? (?:potrebbe(?:ro)?|possono|può) (?:variare|subire variazioni)|"
    r"(?:os? )?horários? podem? (?:ser diferentes?|variar)|(?:openings)?tijden kunnen afwijken|"
    r"jam buka (?:dapat|mungkin) berbeda|時間変更の可能性|(?:영업)?시간이 달라질 수 있음|"
    r"营业时间可能有变|營業時間可能不同"
)
_HOLIDAY_HOURS = (
    r"holiday (?:opening )?hours|feiertags(?:öffnungs)?zeiten|horario (?:de |en )?festivos?|"
    r"horaires de jours? fériés?|orari(?:o festivo| festivi)|horário de feriado|祝休日の営業時間"
)
_DAY_KEYS = ("day", "days", "dayOfWeek", "day_of_week", "weekday")
_ENDS = (("open", "close"), ("opens", "closes"), ("start", "end"), ("from", "to"))
_BUTTONS = r"suggest (?:new hours|an edit)|see more hours|hide open hours for the week"
# Such as "Open ⋅ Closes 5 PM", which tells of the moment at which it was copied.
_STATUS = r"^(?:open|closed|closes soon|opens soon|open now) ?[⋅·].*$"
_HOLIDAY = r"(^|[;,|] ?)([^\W\d][^\d\s(]*(?: [^\W\d]+)?)\s?\(([^():\n]{2,60})\)"
_CONDITION = r"(?i)\b(except|only|closed|summer|winter|season|from|until|if|every|first|last)\b|\d-"
_CLOSED = "closed|cerrad|ferm[eé]|geschlossen|ruhetag|chius|fechad|gesloten|tutup|休|闭|閉|휴"
_HOLIDAYS = "holiday|festiv|f[eé]ri[eéa]|feiertag|feestdag|libur|祝|[节節定]假日|공휴일"
_UNLESS = (
    r"(?:except|unless|if|open on|incl|excepto|salvo|sauf|au(?:ß|ss)er|eccetto|tranne|kecuali)"
)
_EXCEPTION = re.compile(
    rf"\((?=[^()]*(?:{_HOLIDAYS}))(?:{_UNLESS}|[^()]*(?:場合|除|顺延|경우|제외))[^():]*\)"
    rf"|\b{_UNLESS} (?:on |los |les |an |i )?(?:\w+ )?(?:{_HOLIDAYS})\w*"
    rf"|\(?\bexcept (?:on |the )?(?:easter|first|last|(?:\d\d? )?{MONTH})"
    r"[^:;,()\n]{0,40}\)?(?=\.?$|[;\n])",
    re.IGNORECASE,
)


def without_exceptions(text: str, is_closure: bool = False) -> str:
    """The "except holidays" of "closed Mondays except holidays" does not close them."""

    def kept(exception: re.Match[str]) -> str:
        clause = re.split(r"[\d;.\n]", text[: exception.start()])[-1]
        return "" if is_closure or re.search(_CLOSED, clause, re.IGNORECASE) else exception[0]

    return _EXCEPTION.sub(kept, text)


def without_remarks(text: str) -> tuple[str, bool]:
    """The hours less holidays' names and remarks, and whether a holiday's stand for a weekday's."""
    text = re.sub(f"(?im){_STATUS}|{_BUTTONS}|[\ue001-\uf8ff]", "", text)
    text, usual_count = re.subn(rf"(?i)\(?(?:{_MAY_DIFFER})\)?", "", text)
    text, special_count = re.subn(rf"(?i)\(?(?:{_HOLIDAY_HOURS})\)?(?!:? ?\d)", "", text)
    names = []

    def without_name(match: re.Match[str]) -> str:
        if re.search(_CONDITION, match[3]):
            return match[0]
        names.append(match[3])
        return f"{match[1]}{match[2]} "

    text = re.sub(_HOLIDAY, without_name, text, flags=re.MULTILINE)
    return text, special_count > 0 or len(names) > usual_count


def words_of(value: Any) -> str | None:
    """A line for each day, from `{"Monday": "9AM-5PM"}` or `[{"day": ..., "hours": ...}]`."""
    with suppress(TypeError):
        return _words(value) if value else None
    return None


def _words(value: Any) -> str:
    match value:
        case str():
            return re.sub("^http.*/", "", value)  # schema.org names a day by its address.
        case [[int(), int()], [int(), int()]]:
            return "-".join("{:02}:{:02}".format(*each) for each in value)
        case list():
            parts = ["-".join(each) if isinstance(each, list) else _words(each) for each in value]
            return ("\n" if any(": " in each for each in parts) else ", ").join(parts) or "Closed"
        case dict() if key := next((key for key in _DAY_KEYS if key in value), None):
            rest = {name: each for name, each in value.items() if name not in (key, "@type")}
            return f"{_words(value[key])}: {_words(rest.get('hours', rest))}"
        case {"closed": True}:
            return "Closed"
        case dict():
            said = {name: each for name, each in value.items() if (name, each) != ("closed", False)}
            if ends := next((each for each in _ENDS if said.keys() == set(each)), None):
                return "-".join(said[end] for end in ends)
            return "\n".join(f"{day}: {_words(hours)}" for day, hours in said.items())
    raise TypeError(value)

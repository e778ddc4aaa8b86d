"""Finds the full price for an adult in a cell such as `21 EUR, under 18 free`."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache

from tripsmith.files.currencies import CURRENCIES
from tripsmith.files.numbers import DIGITS

FREE_WORDS = (
    r"(?:(?:entry|entrance|admission|eintritt|entr[ée]e|entrada|ingresso|toegang) )?"
    r"(?:free|gr[aá]tis|gratuit[eoa]?s?|kostenlos|kostenfrei|frei)"
    r"(?: (?:entry|entrance|admission|of charge))?|freier eintritt|"
    r"(?:entr[ée]e|entrada|acc[eè]s|acceso|ingresso) (?:libre|livre|libero)|"
    r"zdarma|бесплатно|(?:入場)?無料|免费|免費|무료|^no(?: (?:\w+ )?(?:charge|fee))?\W*$"
)
ADULT = (
    r"\b(?:adults?|foreigners?|adult[eoi]s?|full|standard|general|regular|normal|erwachsenen?|plein|inter[oi]|"
    r"inteira|volwassenen?|dewasa|umum)\b|大人|一般|成人|全票|어른|성인|일반"
)
# Who else, or when else: such a price is not the one that a plan should count.
OTHER = (
    r"\b(?:child\w*|kids?|infants?|youths?|young|teens?|students?|seniors?|pensioners?|disabled|"
    r"concessions?|conc|reduced|discount\w*|famil\w+|groups?|members?|residents?|locals?|citizens?|"
    r"indians?|nationals?|domestic|"
    r"under|over|ages?|aged|kind\w*|ermä\w+|schüler|enfants?|r[ée]duit|moins|[ée]tudiants?|niños?|"
    r"menores|reducid[ao]|estudiantes?|bambini|ridott[oi]|crianças?|meia|anak|pelajar|parking|"
    r"parkir|audio\w*|guided?|first|sundays?|mondays?|after|with|annual|pass|donations?)\b"
    r"|[小子][人供]|[小中高大][学校]?生|子ども|こども|儿童|兒童|学生|半票|어린이|청소년|소인|학생|<"
)
# Numbers that are not money.
NOT_AMOUNTS = re.compile(
    r"\b(?:under|over|ages?|aged|unter|bis|menores de|moins de|fino a|up to(?= \d+ ?y))"
    r" ?\d\d?(?: ?- ?\d\d?)?s?\b"
    r"|\b\d\d?(?: ?- ?\d\d?)? ?(?:\+|years?\b|yrs?\b|ans\b|años|anni|jahren?|jaar|tahun|歳|岁|세)"
    r"|\b\d\d?:\d\d\b|\b\d\d? ?[ap]m\b|\(20\d\d\)"
)
CLAUSE_END = re.compile(r"[;/|()\[\]、]|,(?!\d|-)|\. (?!\d)| - (?=[a-z]{4})|\bbut\b")
NUMBER = rf"{DIGITS}(?:[.,]-+)?(?: ?(?:k|rb|ribu)\b)?"
SIGN = "(?<![a-z])(?:{})(?![a-z])".format(
    "|".join(map(re.escape, sorted(CURRENCIES, key=len, reverse=True)))
)
HARMLESS = re.compile(
    r"\b(?:from|about|approx|around|ca|ab|per|person|each|p\.?p|for|entry|entrance|admission|tickets?|"
    r"pax|orang|price|fee|tarifa?|online|only|one way|return)\b|\b(?:depending|including|incl)\b.*|"
    r"\bto [a-z]+|[\s:.~*!+=-]"
)


@lru_cache(maxsize=4096)
def adult_price(text: str) -> str | None:
    """The part of a plain text that is that price: the one so labelled, or else the first."""
    text = NOT_AMOUNTS.sub(lambda age: " " if age[0][-1] in "+)" else " age ", text)
    # A label that stands alone goes with its amount: "21 (adults)", "Adults, 21" and "3/child".
    who = f"({ADULT}|{OTHER})"
    text = re.sub(
        rf"\({who}\)|(?:^|(?<=[;/] )){who},|/ ?{who}(?= ?[;/|]|,(?! ?\d)|$)", r" \1\2\3 ", text
    )
    prices = [price for clause in CLAUSE_END.split(text) for price in _prices_in(clause)]
    adults = [each for each in prices if re.search(ADULT, each[1])]
    plain = [each for each in prices if not re.search(OTHER, each[1])]
    chosen = [each for each in adults if each in plain] or adults or plain
    return chosen[0][0] if chosen else None


def _prices_in(clause: str) -> Iterator[tuple[str, str]]:
    """Each with its label, which stands before it if the clause begins with one."""
    words = _amounts().split(clause)[:: _amounts().groups + 1]
    is_label_first = len(words) > 2 and re.search(f"{ADULT}|{OTHER}", words[0])
    labels = words[:-1] if is_label_first else [f"{words[0]} {each}" for each in words[1:]]
    for amount, label in zip(_amounts().finditer(clause), labels, strict=True):
        # A bare number among other words may be anything, such as a telephone number.
        if (
            amount["before"]
            or amount["after"]
            or not HARMLESS.sub("", re.sub(f"{ADULT}|{OTHER}", "", label))
        ):
            yield amount[0].strip(), label


@cache
def _amounts() -> re.Pattern[str]:
    return re.compile(
        rf"(?P<before>{SIGN}\.? ?)?{NUMBER}(?:(?: ?{SIGN})? ?(?:-|to) ?(?:{SIGN} ?)?{NUMBER})?"
        rf"(?(before)|(?P<after> ?{SIGN})?)|(?<![a-z])(?:{FREE_WORDS})(?![a-z])"
    )

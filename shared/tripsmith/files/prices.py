"""Prices: `12.50`, `Rp 15.000,-`, `€ 8`, `25k`, `10-15 EUR`, `free`."""

import re

from tripsmith.files.currencies import THREE_DECIMALS, Currency, currency_of
from tripsmith.files.numbers import DIGITS, TWO_WAYS, Notation, finite
from tripsmith.files.report import CellError, Note, listing, quote
from tripsmith.files.table import Cell, Table, as_plain, is_number, plain_or_empty
from tripsmith.files.tariffs import ADULT, FREE_WORDS, adult_price

FREE = re.compile(rf"no( (entry |entrance |admission )?(charge|fee))?|{FREE_WORDS}")
PER_PERSON = re.compile(r" ?((/|per ) ?(person|adult|pax|orang|ticket)|p\.?p\.?|each)$")
CONVERT = "costs are added up, so convert them to one"
SIGN = r"[^\d\s.,+-]{1,8}"
AMOUNT = re.compile(
    rf"(?:(?P<before>{SIGN})\.? ?)?(?P<digits>{DIGITS})(?:[.,]-+)?"
    rf"(?P<thousands> ?(?:k|rb|ribu)\b)?(?: ?(?P<after>{SIGN})\.?)?"
)


def mixed_currencies(table: Table) -> str | None:
    """The cause, if a column gives each price's currency and not the same one throughout."""
    for header in table.columns:
        if header.strip().lower() in ("currency", "währung", "devise", "moneda"):
            signs = {plain_or_empty(cell): cell for cell in table.values(header)}
            known = {sign: each for sign in signs if (each := currency_of(sign))}
            if known and not frozenset.intersection(*known.values()):
                found = listing([quote(signs[sign]) for sign in known])
                return f"the column {quote(header)} has {found}; {CONVERT}"
    return None


class Prices:
    """Reads one column, and insists on one currency in it, since costs are added up."""

    def __init__(self, cells: list[Cell], notation: Notation, currency: Currency | None) -> None:
        self._notation = notation
        signs = (sign for cell in cells for sign in re.findall(SIGN, _bare(cell)))
        # The first sign holds for the bare numbers above it too.
        self._currency = currency or next(filter(None, map(currency_of, signs)), None)

    def read(self, cell: Cell, note: Note) -> float:
        if is_number(cell):
            return finite(cell)
        if isinstance(cell, dict) and (adults := [k for k in cell if re.search(ADULT, k.lower())]):
            note("of several prices, an adult's was read")
            return self.read(cell[adults[0]], note)
        try:
            return self._one_price(as_plain(cell), cell, note)
        except CellError:
            is_number_alone = re.fullmatch(rf"\D?-.*|{DIGITS}", as_plain(cell))
            if is_number_alone or (adult := adult_price(as_plain(cell))) is None:
                raise
        price = self._one_price(adult, cell, note)
        note("a price with a remark was read as the full price for an adult")
        return price

    def _one_price(self, text: str, cell: Cell, note: Note) -> float:
        text = PER_PERSON.sub("", text)
        if FREE.fullmatch(text.rstrip(".!")):
            return 0.0
        ends = [AMOUNT.fullmatch(end) for end in re.split(r"(?<![.,-]) ?(?:-|\bto\b) ?(?=.)", text)]
        amounts = [amount for amount in ends if amount]
        signs = [sign for amount in amounts for sign in amount.group("before", "after") if sign]
        currencies = list(filter(None, map(currency_of, signs)))
        if len(amounts) != len(ends) or len(ends) > 2 or len(currencies) != len(signs):
            raise CellError(f"{quote(cell)} is not a price such as 12.50 or free")
        for currency in currencies:
            self._narrow(currency, cell)
        if len(amounts) == 2:
            note("a range of prices was read as its upper end")
        return max(self._amount(amount, note) for amount in amounts)

    def _narrow(self, currency: Currency, cell: Cell) -> None:
        shared = currency & (self._currency or currency)
        if not shared:
            raise CellError(
                f"{quote(cell)} is in another currency than the header or the rows above; {CONVERT}"
            )
        self._currency = shared

    def _amount(self, amount: re.Match[str], note: Note) -> float:
        digits = amount["digits"]
        lacks_three_decimals = bool(self._currency and not self._currency & THREE_DECIMALS)
        notation = self._notation
        if self._currency and not lacks_three_decimals and not notation.decimal:
            notation = Notation(".")
        value = notation.value(digits, lacks_three_decimals)
        if TWO_WAYS.fullmatch(digits):
            mark = digits[-4]
            read_as = 1500 if value >= 1000 else 1.5
            note(f"a price such as 1{mark}500 was read as {read_as}; the decimal option settles it")
        return value * 1000 if amount["thousands"] else value


def _bare(cell: Cell) -> str:
    """Without a remark, which may be in another currency, as in "€12 (about $13)"."""
    text = plain_or_empty(cell)
    return text if len(text) < 8 else adult_price(text) or text

"""Prices: `12.50`, `Rp 15.000,-`, `€ 8`, `25k`, `10-15 EUR`, `free`."""

import re

from tripsmith.files.currencies import CURRENCIES, THREE_DECIMALS, Currency
from tripsmith.files.numbers import DIGITS, TWO_WAYS, Notation, finite
from tripsmith.files.report import CellError, Note, listing, quote
from tripsmith.files.table import Cell, Table, as_plain, is_number, plain_or_empty
from tripsmith.files.tariffs import SIGN, adult_price

CONVERT = "costs are added up, so convert them to one"


def mixed_currencies(table: Table) -> str | None:
    """The cause, if a column gives each price's currency and not the same one throughout."""
    for header in table.columns:
        if header.strip().lower() in ("currency", "währung", "devise", "moneda"):
            signs = {plain_or_empty(cell): cell for cell in table.values(header)}
            known = {sign: each for sign in signs if (each := CURRENCIES.get(sign))}
            if known and not frozenset.intersection(*known.values()):
                found = listing([quote(signs[sign]) for sign in known])
                return f"the column {quote(header)} has {found}; {CONVERT}"
    return None


class Prices:
    """Reads one column, and insists on one currency in it, since costs are added up."""

    def __init__(self, cells: list[Cell], notation: Notation, currency: Currency | None) -> None:
        self._notation = notation
        signs = (sign for cell in cells for sign in re.findall(SIGN, _price_in(cell) or ""))
        # The first sign holds for the bare numbers above it too.
        self._currency = currency or next(map(CURRENCIES.get, signs), None)

    def read(self, cell: Cell, note: Note) -> float:
        if is_number(cell):
            return finite(cell)
        text, price = as_plain(cell), _price_in(cell)
        if price is None or re.match(r"\D?-", text):
            raise CellError(f"{quote(cell)} is not a price such as 12.50 or free")
        for currency in filter(None, map(CURRENCIES.get, re.findall(SIGN, price))):
            if not (shared := currency & (self._currency or currency)):
                cause = "is in another currency than the header or the rows above"
                raise CellError(f"{quote(cell)} {cause}; {CONVERT}")
            self._currency = shared
        found = re.findall(rf"({DIGITS}) ?(k\b|rb|ribu)?", price)
        amounts = [self._amount(digits, note) * (1000 if k else 1) for digits, k in found]
        if amounts[1:]:
            note("a range of prices was read as its upper end")
        if price != text.rstrip(".!"):
            note("a price with a remark was read as the full price for an adult")
        return max(amounts, default=0.0)

    def _amount(self, digits: str, note: Note) -> float:
        lacks_three_decimals = bool(self._currency and not self._currency & THREE_DECIMALS)
        notation = self._notation
        if self._currency and not lacks_three_decimals and not notation.decimal:
            notation = Notation(".")
        value = notation.value(digits, lacks_three_decimals)
        if TWO_WAYS.fullmatch(digits):
            read_as = f"1{digits[-4]}500 was read as {1500 if value >= 1000 else 1.5}"
            note(f"a price such as {read_as}; the decimal option settles it")
        return value


def _price_in(cell: Cell) -> str | None:
    text = plain_or_empty(cell)
    return text if re.fullmatch(DIGITS, text) else adult_price(text)

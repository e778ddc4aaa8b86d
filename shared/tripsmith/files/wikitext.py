"""The listings in a Wikivoyage article's source: `{{see | name=... | lat=... | long=...}}`."""

import re

from tripsmith.files.limits import MAX_ROWS, TOO_MANY_ROWS
from tripsmith.files.markup import plain_text
from tripsmith.files.report import Position, Report
from tripsmith.files.table import Cell, Row, Table, plain_or_empty

KINDS = "see|do|buy|eat|drink|sleep|go|listing|marker|vcard"
OPENING = re.compile(rf"(?:^|\r)[*#: ]*\{{\{{\s*(?:{KINDS})\s*\|", re.IGNORECASE | re.MULTILINE)
LISTING = re.compile(rf"\{{\{{\s*({KINDS})\s*\|([^{{}}]*)\}}\}}", re.IGNORECASE)
INNER_TEMPLATE = re.compile(rf"\{{\{{(?!\s*(?:{KINDS})\s*\|)([^{{}}]*)\}}\}}", re.IGNORECASE)
MARKUP = r"'{2,}|<ref\b[^<>]*>[^<]*</ref>|<!--[^<>]*-->"
LINK = re.compile(r"\[\[(?:[^\[\]|]*\|)?([^\[\]|]*)\]\]|\[https?://[^\s\[\]]+ ([^\[\]]*)\]")


def has_listings(text: str) -> bool:
    return "{{" in text and bool(OPENING.search(text))


def read_listings(text: str, report: Report) -> Table:
    text = LINK.sub(lambda link: link[1] or link[2] or "", re.sub(MARKUP, "", text))
    listings = LISTING.findall(INNER_TEMPLATE.sub(_template_text, text))
    if len(listings) > MAX_ROWS:
        raise report.refusal(TOO_MANY_ROWS)
    rows = [Row(Position("listing", n), _cells(*each)) for n, each in enumerate(listings, 1)]
    return Table.of_rows(report, rows, is_export=True)


def listing_kind(kind: Cell) -> Cell:
    return "accommodation" if plain_or_empty(kind) == "sleep" else kind


def _template_text(template: re.Match[str]) -> str:
    """A currency's, such as `{{EUR|12}}`. Others hold nothing that is read."""
    name, _, value = template[1].partition("|")
    return f"{value.partition('|')[0]} {name}" if re.fullmatch("[A-Z]{3}", name) else ""


def _cells(kind: str, body: str) -> dict[str, Cell]:
    pairs = (parameter.partition("=") for parameter in body.split("|"))
    cells = {key.strip().lower(): plain_text(value).strip() for key, has, value in pairs if has}
    content = cells.pop("content", None)
    return cells | {"type": listing_kind(cells.get("type") or kind), "description": content}

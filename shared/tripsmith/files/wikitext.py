"""The listings in a Wikivoyage article's source: `{{see | name=... | lat=... | long=...}}`."""

import re

from tripsmith.files.markup import plain_text
from tripsmith.files.report import Report
from tripsmith.files.table import Cells, Table, numbered

# The templates of the French, Spanish and Portuguese editions. The others use English names.
TRANSLATIONS = {
    "see": "voir|ver|veja",
    "do": "faire|hacer|evento|faça",
    "buy": "acheter|comprar|compre",
    "eat": "manger|comer|coma",
    "drink": "sortir|beber|beba",
    "sleep": "se loger|dormir|durma",
    "go": "aller|circuler",
    "listing": "listado|outroitem",
}
IN_ENGLISH = {name: kind for kind, names in TRANSLATIONS.items() for name in names.split("|")}
KINDS = "|".join([*TRANSLATIONS, *IN_ENGLISH, "marker", "vcard"])
FRENCH_DAYS = dict(zip("1234567", ("lun", "mar", "mer", "jeu", "ven", "sam", "dim"), strict=True))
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
    return Table.of_rows(report, numbered("listing", (_cells(*each) for each in listings)))


def _template_text(template: re.Match[str]) -> str:
    """A currency's, such as `{{EUR|12}}`, and French prices and hours. Others are not read."""
    name, *values = (part.strip() for part in template[1].split("|", 10))
    values += [""] * (10 - len(values))
    if name.lower() == "horaire":
        return _french_hours(values[:2], values[2:])
    if name.lower() == "prix":
        return f"{values[0]} {values[1]}"
    return f"{values[0]} {name}" if re.fullmatch("[A-Z]{3}", name) else ""


def _french_hours(days: list[str], clock: list[str]) -> str:
    """`{{Horaire|2|7|10||18|30}}` is Tuesday to Sunday, 10:00 to 18:30. Two spans at most."""
    times = [
        hour and f"{hour}h{minute}" for hour, minute in zip(clock[::2], clock[1::2], strict=True)
    ]
    spans = ("-".join(filter(None, pair)) for pair in (times[:2], times[2:]))
    named = "-".join(FRENCH_DAYS.get(day, day) for day in days if day)
    return f"{named} {', '.join(filter(None, spans))}"


def _cells(kind: str, body: str) -> Cells:
    pairs = (parameter.partition("=") for parameter in body.split("|"))
    cells = {key.strip().lower(): plain_text(value).strip() for key, has, value in pairs if has}
    content = cells.pop("content", None) or cells.pop("sobre", None) or cells.get("description")
    kind = (cells.get("type") or cells.pop("tipo", None) or kind).lower()
    return cells | {"type": IN_ENGLISH.get(kind, kind), "description": content}

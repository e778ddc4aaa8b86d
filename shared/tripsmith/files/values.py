"""The simpler place fields, each from one cell."""

import re

from tripsmith.files.numbers import small_number
from tripsmith.files.report import CellError, Note, quote
from tripsmith.files.table import Cell, as_items, as_plain, as_text, embedded_json, plain_or_empty
from tripsmith.limits import MAX_TAG_CHARACTERS, MAX_TAGS

YES = {*"yx✓✔✅", "true", "yes", "1", "1.0", "ja", "oui", "si", "sí", "ya", "must", "да"}
YES |= {"wahr", "vrai"}
NO = {"false", "no", "n", "0", "0.0", "nein", "non", "tidak", "falsch", "faux", "falso"}
LODGING = {"hotel", "hostel", "motel", "guest house", "accommodation", "lodging", "sleep"}
# As services and other languages call them.
LODGING |= {"accomodation", "resort hotel", "bed and breakfast", "other hotel", "guesthouse"}
LODGING |= {"hôtel", "hébergement", "unterkunft", "alojamiento", "albergo", "hoteles", "penginapan"}
LODGING |= {"ホテル", "宿泊施設", "酒店", "住宿", "호텔", "숙박"}
PRIORITIES = {
    r"low(est)?|maybe|optional|if (there is )?time|nice.to.(have|see|do)|could( do| see)?": 1.0,
    r"false|no": 1.0,
    r"med(ium)?|mid|normal|should( do| see)?|want|recommended": 2.0,
    r"(very )?high(est)?|top|must(.see|.do|.visit|.go)?|essential|true|yes": 3.0,
}
RATING = re.compile(
    r"(?P<value>[\d.,]+) ?(?:stars?|[★⭐*分点점]|(?:/|out of ) ?(?P<scale>\d+))?"
    r"(?: ?\((?P<count>[\d.,k ]+)\))?"
)
MARKDOWN = re.compile(r"^\*\*(.+?)\*\*|\[([^][]+)\]\(http[^()]+\)")
STARS = re.compile("([★⭐]+)☆*")
# What services list among a place's kinds, but tells nothing of it or is only a facility.
GENERAL_KINDS = ("point_of_interest", "establishment", "interesting_places")
FACILITIES = ("building", "wheelchair", "internet_access", "fee", "no_fee", "access", "dogs")
CALLED_OFF = re.compile(r"cancell?ed|skip(ped)?|dropped|storniert|annulée?|cancelad[oa]")
TIME_OF_DAY = re.compile(r"(\d{1,2})(?:[:.h](\d\d)(:\d\d)?|h| uhr)? ?(?:([ap])\.? ?m\.?)?")


def identifier(cell: Cell) -> str:
    """Spreadsheets and data frames write the id 12 as 12.0."""
    text = as_text(cell)
    return text[:-2] if text.endswith(".0") and text[:-2].isdecimal() else text


def name(cell: Cell) -> str:
    """Early Overture releases list one in each language. Markdown may add bold or a link."""
    text = as_text(as_items(cell)[0] if isinstance(cell, list) and as_items(cell) else cell)
    return MARKDOWN.sub(lambda found: found[1] or found[2], text)


def flag(cell: Cell) -> bool:
    text = as_plain(cell).rstrip("\ufe0f.!")
    if text not in YES | NO:
        raise CellError(f"{quote(cell)} is neither yes nor no")
    return text in YES


def is_called_off(status: Cell) -> bool:
    return bool(CALLED_OFF.fullmatch(plain_or_empty(status)))


class Ratings:
    """Reads one column, and insists on one scale in it, since ratings are averaged."""

    def __init__(self) -> None:
        self._scale: str | None = None

    def read(self, cell: Cell) -> float:
        """`4.6`, `4,6/5`, `4.6 stars`, `4.6 (1,203)` or a row of stars."""
        text = as_plain(cell).replace("\ufe0f", "")
        if stars := STARS.fullmatch(text):
            return float(len(stars[1]))
        match = RATING.fullmatch(text)
        if match and match["scale"]:
            self._scale = self._scale or match["scale"]
            if match["scale"] != self._scale:
                raise CellError(
                    f"{quote(cell)} is not out of {self._scale} like the rows above; "
                    "ratings are averaged, so put them on one scale"
                )
        return small_number(match["value"] if match else cell)


class Priorities:
    """Reads one column. Higher counts more, unless its header or its cells show a ranking."""

    def __init__(self, cells: list[Cell], header: str, is_score: bool) -> None:
        texts = list(map(plain_or_empty, cells))
        ranks = [rank for rank in map(_rank, texts) if rank]
        self._last = max(ranks, default=1)
        is_ranking = re.search(r"(?i)rank|\b1 ?(=|is|:) ?(high|top|must|best|most|first)", header)
        is_score |= bool(re.search(r"(?i)importance|([2-9]|10) ?[=:] ?(high|top|must)", header))
        # Each has its own number, or the list is sorted by them, or they are written as ranks.
        is_each_its_own = len(set(ranks)) == len(ranks) > 3 and self._last <= len(ranks) + 2
        is_sorted = ranks == sorted(ranks) and len(ranks) > 3 and self._last > 1
        is_marked = any(_rank(text) and not text.replace(".", "").isdigit() for text in texts)
        looks_so = 1 in ranks and (is_each_its_own or is_sorted) and not is_score
        self._is_ranking = bool(is_ranking or is_marked or looks_so)

    def read(self, cell: Cell, note: Note) -> float:
        text = as_plain(cell).replace("\ufe0f", "")
        if self._is_ranking and (rank := _rank(text)):
            note('read as a ranking, in which 1 counts most; head it "Importance" if not')
            return round(3 - 2 * (rank - 1) / max(self._last - 1, 1), 3)
        for words, priority in PRIORITIES.items():
            if re.fullmatch(rf"\W*({words})( priority)?\W*", text):
                note("words such as low, medium and high were read as 1, 2 and 3")
                return priority
        note('a higher number counts more; head it "Rank" if 1 comes first')
        return float(len(stars[1])) if (stars := STARS.fullmatch(text)) else small_number(cell)


def _rank(text: str) -> int | None:
    if text in ("a", "b", "c", "d"):
        return "abcd".index(text) + 1
    match = re.fullmatch(r"(?:p|#|no\.? |tier )?(\d{1,4})(?:st|nd|rd|th|\.0)?", text)
    return int(match[1]) if match else None


def time_of_day(cell: Cell) -> str:
    text = as_plain(cell)
    match = TIME_OF_DAY.fullmatch(text)
    if not match or text.isdigit() or (match[4] and not 1 <= int(match[1]) <= 12):
        raise CellError(f"{quote(cell)} is not a time of day; write one such as 14:30")
    hour = int(match[1]) % 12 + (12 if match[4] == "p" else 0) if match[4] else int(match[1])
    return f"{hour:02}:{match[2] or '00'}" + (match[3] or "").removesuffix(":00")


def tags(cell: Cell, is_own: bool) -> list[str]:
    """A service's kinds come in a list, the chief one first: a hotel is one even with a bar.

    Each step of "entertainment.museum" or "Arts > Museum" is one too, so that interests find it.
    """
    names = [each for each in as_items(cell, most=MAX_TAGS) if each not in GENERAL_KINDS]
    if not is_own and isinstance(embedded_json(cell), list) and names:
        paths = [re.split(r"\.(?! )| > ", each) for each in names]
        if lodging := [step for step in paths[0] if is_lodging([step])]:
            return lodging[:1]
        names += [step for path in paths if path[0] not in FACILITIES for step in reversed(path)]
    return list(dict.fromkeys(each[:MAX_TAG_CHARACTERS] for each in names if each))[:MAX_TAGS]


def is_lodging(tags: list[str]) -> bool:
    """Whether they all say so."""
    kinds = (tag.lower().replace("_", " ") for tag in tags)
    return bool(tags) and all(kind in LODGING or kind.rstrip("s") in LODGING for kind in kinds)

"""XML, read within limits, and HTML's text."""

import re
from html import unescape
from typing import Any
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from tripsmith.files.limits import MAX_NESTING, MAX_XML_ELEMENTS
from tripsmith.files.report import Report

ATTRIBUTE = re.compile(r"(?i)<t[hd]\b[^<>]*>([^<>]+)</t[hd]>\s*<td\b[^<>]*>([^<>]*)</td>")


class XmlReader:
    """Counts elements across all the documents that it reads, as a workbook has many."""

    def __init__(self, report: Report) -> None:
        self._report = report
        self._elements = 0
        self._depth = 0
        self._tree = TreeBuilder()
        self._only: tuple[str, ...] = ("",)

    def read(self, document: str | bytes, only: tuple[str, ...] = ()) -> Element:
        """With no namespaces in its tags. With `only`, the root holds just those elements."""
        self._only = only or ("",)
        self._tree = TreeBuilder()
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler = self._enter
        parser.EndElementHandler = self._leave
        parser.CharacterDataHandler = None if only else self._tree.data
        parser.EntityDeclHandler = parser.AttlistDeclHandler = self._declare
        try:
            parser.Parse(document, True)
        except expat.ExpatError as error:
            raise self._report.refusal(f"is not well-formed XML: {error}") from None
        return self._tree.close()

    def _enter(self, tag: str, attributes: dict[str, str]) -> None:
        self._elements += 1
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise self._report.refusal(f"is nested deeper than the limit of {MAX_NESTING}")
        if self._elements > MAX_XML_ELEMENTS:
            raise self._report.refusal(
                f"has more XML elements than the limit of {MAX_XML_ELEMENTS:,}; save it as CSV"
            )
        if tag.endswith(self._only) or self._depth == 1:
            self._tree.start(tag.rpartition(":")[2], attributes)

    def _leave(self, tag: str) -> None:
        self._depth -= 1
        if tag.endswith(self._only) or self._depth == 0:
            self._tree.end(tag.rpartition(":")[2])

    def _declare(self, *_: object) -> None:
        raise self._report.refusal("declares XML entities or attributes, which are not allowed")


def with_attributes(cells: dict[str, Any]) -> dict[str, Any]:
    """Portals put a place's fields in its description, as an HTML table, and number its name."""
    key = next((each for each in cells if each.lower() == "description"), "")
    pairs = ATTRIBUTE.findall(cells[key]) if isinstance(cells.get(key), str) else []
    if not pairs:
        return cells
    own = {k: v for k, v in cells.items() if k != key and not re.fullmatch(r"kml_\d+", str(v)[:20])}
    return {unescape(name): unescape(value) for name, value in pairs} | own


def plain_text(html: str) -> str:
    """What a description that may be HTML shows."""
    lines = re.sub(r"(?i)<(?:br|/p|/div|/li|/tr)\b[^<>]*>", "\n", html)
    return unescape(re.sub(r"</?[a-zA-Z!][^<>]*>", "", lines))

"""XML, after a quick pass that refuses what would be slow or unsafe to build into a tree."""

import re
from html import unescape
from xml.etree.ElementTree import Element
from xml.parsers import expat

from defusedxml import ElementTree

from tripsmith.files.limits import MAX_NESTING, MAX_XML_ELEMENTS
from tripsmith.files.report import Report


class XmlGuard:
    """Counts elements across all the documents that it checks, as a workbook has many."""

    def __init__(self, report: Report) -> None:
        self._report = report
        self._elements = 0
        self._depth = 0

    def check(self, document: str | bytes) -> None:
        parser = expat.ParserCreate()
        parser.StartElementHandler = self._enter
        parser.EndElementHandler = self._leave
        parser.EntityDeclHandler = parser.AttlistDeclHandler = self._declare
        try:
            parser.Parse(document, True)
        except expat.ExpatError as error:
            raise self._report.refusal(f"is not well-formed XML: {error}") from None

    def _enter(self, *_: object) -> None:
        self._elements += 1
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise self._report.refusal(f"is nested deeper than the limit of {MAX_NESTING}")
        if self._elements > MAX_XML_ELEMENTS:
            raise self._report.refusal(
                f"has more XML elements than the limit of {MAX_XML_ELEMENTS:,}; save it as CSV"
            )

    def _leave(self, *_: object) -> None:
        self._depth -= 1

    def _declare(self, *_: object) -> None:
        raise self._report.refusal("declares XML entities or attributes, which are not allowed")


def parse_xml(text: str, report: Report, guard: XmlGuard | None = None) -> Element:
    """With no namespaces in its tags."""
    text = text.strip()
    (guard or XmlGuard(report)).check(text)
    try:
        root: Element = ElementTree.fromstring(text)
    except ElementTree.ParseError as error:  # The guard does not look at namespaces.
        raise report.refusal(f"is not well-formed XML: {error}") from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root


def plain_text(html: str) -> str:
    """What a description that may be HTML shows."""
    lines = re.sub(r"(?i)<(?:br|/p|/div|/li|/tr)\b[^<>]*>", "\n", html)
    return unescape(re.sub(r"</?[a-zA-Z!][^<>]*>", "", lines))

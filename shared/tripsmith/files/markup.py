"""A quick pass over XML that refuses what would be slow or unsafe to build into a tree."""

from xml.parsers import expat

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

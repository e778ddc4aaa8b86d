"""XML, read within limits, and HTML's text."""

import re
from html import unescape
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from tripsmith.files.limits import MAX_NESTING, MAX_XML_ELEMENTS
from tripsmith.files.report import Report
from tripsmith.files.table import Cells

ATTRIBUTE = re.compile(r"(?i)<t[hd]\b[^<>]*>([^<>]+)</t[hd]>\s*<td\b[^<>]*>([^<>]*)</td>")


def check_elements(documents: list[bytes], report: Report) -> None:
    if sum(each.count(b"<") - each.count(b"</") for each in documents) > MAX_XML_ELEMENTS:
        cause = f"has more XML elements than the limit of {MAX_XML_ELEMENTS:,}; save it as CSV"
        raise report.refusal(cause)


def read_xml(document: str | bytes, report: Report) -> Element:
    """With no namespaces in its tags, since files often use some that they do not declare."""

    def refuse(*_: object) -> None:
        raise report.refusal("declares XML entities or attributes, which are not allowed")

    tree, parser = TreeBuilder(), expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = tree.start, tree.end
    parser.buffer_text, parser.CharacterDataHandler = True, tree.data
    parser.EntityDeclHandler = parser.AttlistDeclHandler = refuse
    fault = ""
    try:
        parser.Parse(document, True)
    except (expat.ExpatError, LookupError) as error:
        fault = f"is not well-formed XML: {error}"
    level = [root] if (root := tree.close()) is not None else []
    for _ in range(MAX_NESTING):
        for element in (each for each in level if ":" in each.tag):
            element.tag = element.tag.rpartition(":")[2]
        level = [child for element in level for child in element]
    if level or fault:
        raise report.refusal(
            f"is nested deeper than the limit of {MAX_NESTING}" if level else fault
        )
    return root


def with_attributes(cells: Cells) -> Cells:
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

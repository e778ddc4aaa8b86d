"""Writes what is derived from the schemas: `make derived`.

The schemas are read as OpenAPI gives them. In the manual, a table stands between
`<!-- fields of Stop -->` and `<!-- end -->`, and `<!-- fields of Stop: id name -->` picks its rows.
"""

import keyword
import re
import subprocess
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

from tripsmith.service.settings import Settings
from tripsmith_api.app import create_app

ROOT = Path(__file__).parents[2]
PYTHON_TYPES = ROOT / "shared/tripsmith/types.py"
PAGE_TYPES = ROOT / "build/api.d.ts"

Schema = dict[str, Any]

_SENT = ("Request", "Evaluate", "Revision")
_RECEIVED = (
    *("Itinerary", "Result", "Evaluation", "RevisedResult", "JobSummary", "Job", "Event"),
    *("JobList", "Share", "CatalogSummary", "Catalog", "FoundPlace"),
    *("TripSummary", "Trip"),
)
_PYTHON_NAMES = {"Evaluate": "EvaluationRequest", "Event": "WebhookEvent", "Warning": "Notice"}
_PYTHON = {"string": "str", "integer": "int", "number": "float", "boolean": "bool", "null": "None"}
_HEAD = '''"""What is sent and received, as plain dicts, for editors and type checkers.

`make derived` writes this file from the schemas.
"""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, NotRequired, Required, TypedDict
'''
_TABLE = re.compile(r"(<!-- fields of (\w+)(?:: ([\w ]+))? -->\n).*?(<!-- end -->)", re.DOTALL)


@cache
def schemas() -> dict[str, Schema]:
    """With the two that only Python has."""
    document = create_app(Settings()).test_client().get("/openapi.json").get_json()
    found: dict[str, Schema] = document["components"]["schemas"]
    result, required = found["Result"]["properties"], found["Result"]["required"]
    shared = {name: field for name, field in result.items() if name != "solver"}
    revised = result | {"request": {"$ref": "Request"}}
    found["Itinerary"] = {"properties": shared, "required": required}
    found["RevisedResult"] = {"properties": revised, "required": [*required, "request"]}
    found["Job"]["required"].append("result")  # Neither client asks for a job without it.
    return found


def _options(field: Schema) -> Iterator[tuple[str, Any]]:
    """Each thing that a value may be: a JSON type with its field, a `$ref` or an `enum`."""
    if "$ref" in field:
        yield "$ref", field["$ref"].rpartition("/")[2]
    elif "anyOf" in field:
        yield from (option for each in field["anyOf"] for option in _options(each))
    elif "enum" in field:
        yield "enum", [f'"{choice}"' for choice in field["enum"] if choice is not None]
        yield from [("null", field)] * ("null" in field["type"])
    else:
        kinds = field.get("type", "any")
        yield from ((kind, field) for kind in ([kinds] if isinstance(kinds, str) else kinds))


def _inner(field: Schema) -> Schema:
    """Of an array's items, or an object's values."""
    inner: Schema = field.get("items") or field.get("additionalProperties") or {}
    return inner


def _used(name: str) -> Iterator[str]:
    """Each schema after those that it holds."""
    fields = list(schemas()[name]["properties"].values())
    for field in fields:
        for kind, about in _options(field):
            if kind == "$ref":
                yield from _used(about)
            elif kind in ("array", "object"):
                fields.append(_inner(about))
    yield name


def _python(field: Schema, is_sent: bool) -> str:
    def written(kind: str, about: Any) -> str:
        if kind == "$ref":
            return str(_PYTHON_NAMES.get(about, about))
        if kind == "enum":
            # A long list of codes grows, and a program should expect others.
            return f"Literal[{', '.join(about)}]" if len(about) < 10 else "str"
        if kind == "array":
            return f"{'Sequence' if is_sent else 'list'}[{_python(_inner(about), is_sent)}]"
        if kind == "object":
            return f"{'Mapping' if is_sent else 'dict'}[str, {_python(_inner(about), is_sent)}]"
        return _PYTHON.get(kind, "Any")

    options = dict.fromkeys(written(*option) for option in _options(field))
    return " | ".join(options).replace("str | float", "str | int")  # An id.


def python_types() -> str:
    sent = [each for name in _SENT for each in _used(name)]
    written: dict[str, dict[str, str]] = {}
    parts = [_HEAD]
    received = [each for name in _RECEIVED for each in _used(name)]
    for name in dict.fromkeys([*sent, *received]):
        schema, is_sent, hints = schemas()[name], name in sent, {}
        for key, field in schema["properties"].items():
            hints[key] = _python(field, is_sent and key != "metadata")
            if (key in schema.get("required", ())) == is_sent:
                hints[key] = f"{'Required' if is_sent else 'NotRequired'}[{hints[key]}]"
        name, total = _PYTHON_NAMES.get(name, name), ", total=False" * is_sent
        # It extends the largest type before it that it holds whole, unless that is by chance.
        held = [each for each, own in written.items() if own.items() < hints.items()]
        held = [each for each in held if len(written[each]) > 5]
        base = max(held, key=lambda each: len(written[each]), default="TypedDict")
        written[name] = hints
        own = {key: hint for key, hint in hints.items() if key not in written.get(base, ())}
        if any(map(keyword.iskeyword, own)):
            members = ", ".join(f'"{key}": {hint}' for key, hint in hints.items())
            parts.append(f'{name} = TypedDict("{name}", {{{members}}}{total})')
        else:
            members = "".join(f"    {key}: {hint}\n" for key, hint in own.items())
            parts.append(f"class {name}({base}{total}):\n{members}")
    command = [sys.executable, "-m", "ruff", "format", "--stdin-filename", str(PYTHON_TYPES)]
    return subprocess.check_output(command, input="\n".join(parts), text=True)


def _typescript(field: Schema) -> str:
    def written(kind: str, about: Any) -> str:
        if kind in ("array", "object"):
            return (
                f"{'Array<' if kind == 'array' else 'Record<string, '}{_typescript(_inner(about))}>"
            )
        if kind == "enum":
            return " | ".join(about)
        return str(about) if kind == "$ref" else kind.replace("integer", "number")

    return " | ".join(written(*option) for option in _options(field))


def page_types() -> str:
    lines = ["declare namespace Api {"]
    for name, schema in schemas().items():
        lines.append(f"  interface {name} {{")
        for key, field in schema.get("properties", {}).items():
            mark = "" if key in schema.get("required", ()) else "?"
            lines.append(f"    {key}{mark}: {_typescript(field)};")
        lines.append("  }")
    return "\n".join([*lines, "}\n"])


def _table(found: re.Match[str]) -> str:
    """A field without a description shares the row of the one before it."""
    opening, name, picked, closing = found.groups()
    fields = schemas()[name]["properties"]
    rows: list[tuple[list[str], str]] = []
    for key in picked.split() if picked else fields:
        meaning = fields[key].get("description", "")
        if meaning or not rows:
            rows.append(([], meaning))
        rows[-1][0].append(f"`{key}`")
    lines = "".join(f"| {', '.join(keys)} | {meaning} |\n" for keys, meaning in rows)
    return f"{opening}| Field | Meaning |\n|---|---|\n{lines}{closing}"


def derived() -> dict[Path, str]:
    """What each file that is committed should hold."""
    pages = {path: path.read_text("utf-8") for path in ROOT.glob("docs/**/*.md")}
    manual = {path: _TABLE.sub(_table, text) for path, text in pages.items() if _TABLE.search(text)}
    return {PYTHON_TYPES: python_types(), **manual}


if __name__ == "__main__":
    PAGE_TYPES.parent.mkdir(exist_ok=True)
    PAGE_TYPES.write_text(page_types(), "utf-8")
    for path, text in derived().items() if "--page" not in sys.argv else ():
        path.write_text(text, "utf-8")

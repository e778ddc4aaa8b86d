"""A point of a plan, with what the request said about it."""

import json
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import polyline

from tripsmith.exports.text import printable

Result = Mapping[str, Any]
Position = tuple[float, float]
"""Latitude and longitude."""


@dataclass(frozen=True)
class Spot:
    id: str | None
    name: str
    position: Position | None
    """A trip planned from a matrix may have none."""
    note: str = field(default="", compare=False)
    """The one text that may have several lines."""
    url: str | None = field(default=None, compare=False)
    tags: tuple[str, ...] = field(default=(), compare=False)
    metadata: Mapping[str, Any] = field(default_factory=dict, compare=False)

    @property
    def metadata_lines(self) -> Iterator[str]:
        for key, value in self.metadata.items():
            text = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
            yield printable(f"{key}: {text}")

    @property
    def remarks(self) -> list[str]:
        """All that was carried from the request but the link, as lines of plain text."""
        tags = [f"Tags: {', '.join(self.tags)}"] if self.tags else []
        return [*self.note.splitlines(), *tags, *self.metadata_lines]


def read_spot(place: Result) -> Spot:
    lat, lon = place["lat"], place["lon"]
    place_id = None if place["id"] is None else printable(place["id"])
    url = printable(place.get("url") or "")
    return Spot(
        place_id,
        printable(place["name"] or "") or place_id or "Unnamed",
        None if lat is None or lon is None else (lat, lon),
        note="\n".join(filter(None, map(printable, (place.get("note") or "").splitlines()))),
        url=url if re.match(r"https?://", url, re.IGNORECASE) else None,
        tags=tuple(map(printable, place.get("tags") or ())),
        metadata=_printable_json(place.get("metadata") or {}),
    )


def read_path(encoded: str | None) -> tuple[Position, ...]:
    return tuple(polyline.decode(encoded)) if encoded else ()


def _printable_json(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {printable(key): _printable_json(inner) for key, inner in value.items()}
    if isinstance(value, list):
        return [_printable_json(inner) for inner in value]
    return printable(value) if isinstance(value, str) else value

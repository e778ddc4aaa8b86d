"""The rows as the map gave them. Against these, a person's edits and the guesses show."""

import json
from dataclasses import dataclass, field
from pathlib import Path

from tripsmith.catalogs.layout import REGION_DATA

_FILE = "as_read.json"


@dataclass
class Entry:
    """A row as the map gives it, and what its file has no column for."""

    role: str
    """sight, food or hotel."""
    cells: dict[str, str]
    """Empty once the map no longer has it. The entry stays, so that its id is not used again."""
    refs: list[str]
    """Its objects on the map, and its Wikidata item: they find it again in a newer file."""
    other_names: list[str] = field(default_factory=list)
    guessed: list[str] = field(default_factory=list)
    off_streets: list[str] = field(default_factory=list)
    """The modes whose streets do not come near it."""

    @property
    def spot(self) -> tuple[float, float]:
        return float(self.cells["lat"]), float(self.cells["lon"])


def save_entries(folder: Path, entries: dict[str, Entry]) -> None:
    plain = {id_: vars(entry) for id_, entry in entries.items()}
    text = json.dumps(plain, ensure_ascii=False, separators=(",", ":"))
    (folder / REGION_DATA / _FILE).write_text(text, "utf-8")


def load_entries(folder: Path) -> dict[str, Entry] | None:
    """By id. None if they are missing or damaged."""
    try:
        plain = json.loads((folder / REGION_DATA / _FILE).read_bytes())
        return {id_: Entry(**entry) for id_, entry in plain.items()}
    except (OSError, ValueError, TypeError, AttributeError):
        return None

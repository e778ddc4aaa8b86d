"""A place that a plan leaves out: why, and how it would fit."""

from collections.abc import Mapping
from dataclasses import dataclass

from tripsmith.exports.spots import Result, Spot, read_spot
from tripsmith.exports.text import duration, printable, without_ids
from tripsmith.text import listed


@dataclass(frozen=True)
class LeftOut:
    spot: Spot
    reason: str
    message: str
    remedies: tuple[str, ...]
    is_suggested: bool

    @property
    def cause(self) -> str:
        """A want of room is said in general and then, where it is known, in particular."""
        particular = self.message.partition(". ")[2] if self.reason == "no_room" else ""
        return without_ids(particular or self.message)

    @property
    def advice(self) -> str:
        return f"It fits {', or '.join(self.remedies)}." if self.remedies else ""


def read_left_out(place: Result, names: Mapping[str, str]) -> LeftOut:
    """`names` are those of the places visited, by id."""
    remedies = tuple(_worded(remedy, names) for remedy in place.get("remedies") or ())
    message, is_suggested = printable(place["message"]), bool(place.get("suggested"))
    return LeftOut(read_spot(place), place["reason"], message, remedies, is_suggested)


def _worded(remedy: Result, names: Mapping[str, str]) -> str:
    if dropped := remedy.get("drop"):
        others = listed([printable(names.get(id_, id_)) for id_ in dropped])
        return f"on day {remedy['day']} in place of {others}"
    return f"if day {remedy['day']} is {duration(remedy['add_minutes'] * 60)} longer"

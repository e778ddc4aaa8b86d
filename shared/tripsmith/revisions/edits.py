"""What `remove`, `add`, `update`, `move` and `remedy` do to the list of places and to the plan."""

import math
from collections.abc import Collection, Mapping
from typing import Any

from tripsmith.errors import Faults
from tripsmith.model.day import DAY_SECONDS, NEVER, Day
from tripsmith.request.places import not_a_place
from tripsmith.revisions.draft import Draft, as_object, merge_patch
from tripsmith.text import brief_clock, quoted


class Edits:
    """Applies a revision to a draft. `day_of` ends as the days that the search is to keep."""

    def __init__(
        self, draft: Draft, day_of: Mapping[str, int], done: Collection[str], first_day: int
    ) -> None:
        """`first_day` is the first that is not over, counted from 1."""
        self.day_of = dict(day_of)
        self._draft = draft
        self._done = done
        self._first_day = first_day
        self._day_count = len(draft.days())
        self._faults = Faults()

    def apply(self, revision: Mapping[str, Any], added: list[Any]) -> None:
        """`added` is the revision's `add` as it was sent, which is how a request has places."""
        removed = revision.get("remove", [])
        self._draft.has_removals = bool(removed)
        for id_ in dict.fromkeys(removed):
            self._remove(id_, f"/remove/{removed.index(id_)}")
        for index, entry in enumerate(added):
            self._add(as_object(entry), f"/add/{index}")
        for index, patch in enumerate(revision.get("update", ())):
            self._update(patch, f"/update/{index}")
        moved: set[str] = set()
        for index, move in enumerate(revision.get("move", ())):
            if move["id"] in moved:
                self._faults.add(f"/move/{index}/id", f"{quoted(move['id'])} is moved twice.")
            moved.add(move["id"])
            self._update(move, f"/move/{index}")
        if remedy := revision.get("remedy"):
            self._make_way(remedy)
        self._faults.raise_any()

    def _remove(self, id_: str, pointer: str) -> None:
        if self._may_change(id_, pointer):
            self._stop_suggesting(self._draft.places.pop(id_))
            self.day_of.pop(id_, None)

    def _add(self, place: dict[str, Any], pointer: str) -> None:
        id_, draft = place["id"], self._draft
        earlier = draft.places.get(id_)
        if earlier is None:
            self._put(place, pointer)
        elif draft.edited_at.get(id_, "").startswith("/add"):
            self._faults.add(pointer, f"{quoted(id_)} is added twice.")
        elif earlier.get("suggested") and id_ not in self._done:
            self._stop_suggesting(earlier)
            self._put(merge_patch(earlier, {"suggested": None}) | place, pointer)
        elif id_ in self.day_of or id_ in self._done:
            detail = "is in the plan already. Change it with `update`, or use another id."
            self._faults.add(pointer, f"{quoted(id_)} {detail}")
        else:
            self._put(earlier | {"must_visit": True} | place, pointer)

    def _update(self, patch: Mapping[str, Any], pointer: str) -> None:
        id_ = patch["id"]
        if self._may_change(id_, f"{pointer}/id"):
            # Hours may be an object, and half of one set with half of another is neither.
            whole = {key: None for key in patch if key == "opening_hours"}
            self._put(merge_patch(merge_patch(self._draft.places[id_], whole), patch), pointer)

    def _make_way(self, remedy: Mapping[str, Any]) -> None:
        if not remedy.keys() & {"drop", "add_minutes", "end_time", "max_busy_minutes"}:
            self._faults.add("/remedy", "Give `drop` or `add_minutes`, as the result does.")
        for index, id_ in enumerate(remedy.get("drop", ())):
            pointer = f"/remedy/drop/{index}"
            if self._may_change(id_, pointer) and self.day_of.pop(id_, None) is None:
                self._faults.add(pointer, f"{quoted(id_)} is not in this plan.")
        self._update({"id": remedy["id"], "day": remedy["day"]}, "/remedy")

    def _put(self, place: dict[str, Any], pointer: str) -> None:
        id_, day = place["id"], place.get("day")
        self._draft.places[id_] = place
        # Of two edits to one place, the one that gave its fields is likelier to be at fault.
        if not pointer.startswith("/move") or id_ not in self._draft.edited_at:
            self._draft.edited_at[id_] = pointer
        if not isinstance(day, int | float) or day < 1:
            return
        if day > self._day_count:
            self._faults.add(f"{pointer}/day", f"The trip's last day is day {self._day_count}.")
        elif day < self._first_day:
            self._faults.add(f"{pointer}/day", f"Day {day:g} is over.")
        elif self.day_of.get(id_) != day:
            self.day_of.pop(id_, None)

    def _may_change(self, id_: str, pointer: str) -> bool:
        if id_ in self._done:
            detail = "is done, and stays so. To go there again, add it under another id."
            self._faults.add(pointer, f"{quoted(id_)} {detail}")
        elif id_ not in self._draft.places:
            self._faults.add(pointer, not_a_place(id_, self._draft.places))
        return id_ in self._draft.places and id_ not in self._done

    def _stop_suggesting(self, place: Mapping[str, Any]) -> None:
        """One suggestion fewer, or a place that the traveller has never seen would follow it."""
        settings = self._draft.settings
        if place.get("suggested") and "suggest" in settings and "suggest" not in self._draft.patch:
            settings["suggest"] -= 1
            if not settings["suggest"]:
                del settings["suggest"]


def lengthen_day(draft: Draft, remedy: Mapping[str, Any], day: Day) -> None:
    """`day` is as the draft has it so far. A remedy may give its new limits or only the minutes."""
    seconds = math.ceil(remedy.get("add_minutes", 0) * 60)
    days = draft.days()
    own = days[remedy["day"] - 1]
    end, busy_minutes = remedy.get("end_time"), remedy.get("max_busy_minutes")
    if end is None and busy_minutes is None:
        end = min(day.end + seconds, day.start + DAY_SECONDS)
        if day.max_busy_seconds != NEVER:
            busy_minutes = (day.max_busy_seconds + seconds) / 60
    if end is not None:
        own["end_time"] = brief_clock(end)
    if busy_minutes is not None:
        own["max_busy_minutes"] = min(busy_minutes, DAY_SECONDS / 60)
    draft.settings["days"] = days

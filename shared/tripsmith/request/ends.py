"""The hotels and the days' ends. One that is described once can be named by its id elsewhere."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from msgspec.structs import replace

from tripsmith.errors import Faults
from tripsmith.model.trip import Location, Place
from tripsmith.request.fields import is_only_id
from tripsmith.request.spec import LocationSpec, TripSpec
from tripsmith.shapes import overlaid
from tripsmith.text import quoted


@dataclass(frozen=True)
class Ends:
    locations: list[Location]
    pointers: list[str]
    """Where each is first described."""
    at: dict[str, Location]
    """By pointer, such as `/days/0/to`."""
    hotels: tuple[int, ...]
    """The nodes of the candidates."""
    first_node: int

    def node(self, location: Location) -> int:
        return self.first_node + self.locations.index(location)


def lay_out_ends(spec: TripSpec, places: list[Place], faults: Faults) -> Ends:
    entries, rows = spec.ends, spec.facts.ends
    described = {each.id: Location(each.id, each.name, each.lat, each.lon) for each in places}
    by_id: dict[str, Location] = {}
    found: dict[str, Location] = {}
    for pointer, entry in sorted(entries.items(), key=lambda item: is_only_id(item[1])):
        id_ = entry.id or _made_up_id(entry, pointer, by_id, {*described, *rows})
        # A catalog may number its hotels and its places separately.
        namesake = by_id.get(id_) or (None if id_ in rows else described.get(id_))
        if namesake and is_only_id(entry):
            end = namesake
        else:
            full = overlaid(rows.get(id_), replace(entry, id=id_))
            end = Location(id_, full.name or id_, full.lat, full.lon)
        if namesake and end.lat is not None and end.spot != namesake.spot:
            detail = f"The id {quoted(id_)} is also used for somewhere else."
            faults.add(f"{pointer}/id", detail, "duplicate")
        found[pointer] = by_id.setdefault(id_, end)
    locations = list(dict.fromkeys(found[pointer] for pointer in entries))
    hotels = tuple(
        len(places) + locations.index(found[f"/hotels/{index}"])
        for index in range(len(spec.hotels))
    )
    for index, node in enumerate(hotels):
        if (earliest := hotels.index(node)) != index:
            faults.add(f"/hotels/{index}", f"This hotel is also /hotels/{earliest}.", "duplicate")
    pointers = [next(at for at in found if found[at] == end) for end in locations]
    return Ends(locations, pointers, found, hotels, len(places))


def _made_up_id(
    entry: LocationSpec, pointer: str, ends: Mapping[str, Location], taken: Collection[str]
) -> str:
    """The id of an equal end if there is one, so that going from one to the other is no ride."""
    for end in ends.values():
        if end.spot == (entry.lat, entry.lon) and entry.name in (None, end.name):
            return end.id
    _, *path = pointer.split("/")
    id_ = path[0]
    if len(path) > 1:
        id_ = "-".join([path[0].removesuffix("s"), str(int(path[1]) + 1), *path[2:]])
    while id_ in ends or id_ in taken:
        id_ += "'"
    return id_

"""A catalog, however it was read or stored."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, Literal

import numpy as np
from numpy.typing import NDArray

from tripsmith.shapes import Written
from tripsmith.types import CatalogPlace


class RowMatch(Written, frozen=True, kw_only=True):
    """A row of a file that has no position."""

    status: Literal["found", "doubtful", "not_found"] = "not_found"
    kind: Literal["place", "hotel"]
    origin: Annotated[str, "Its file and row"]
    place: Annotated[CatalogPlace, "The row's own fields"]
    candidates: Annotated[list[CatalogPlace], "The map's places that it may be, or that it is"]
    other_names: Annotated[tuple[str, ...], "From the row's other columns"] = ()


@dataclass(frozen=True, eq=False)
class Catalog:
    """Places and hotels by id, in a request's own place fields; a blank field is absent.

    `travel_seconds[matrix_ids[origin], matrix_ids[destination]]` is NaN for an unknown leg.
    `notes` says what was assumed in reading it, and `origins` the file and row of each id.
    Requests share one catalog, so copy a place before changing it.
    """

    name: str
    places: dict[str, CatalogPlace]
    hotels: dict[str, CatalogPlace] = field(default_factory=dict)
    matrix_ids: dict[str, int] = field(default_factory=dict)
    travel_seconds: NDArray[np.float64] | None = None
    notes: tuple[str, ...] = ()
    description: str | None = None
    origins: dict[str, str] = field(default_factory=dict)
    columns: dict[str, dict[str, list[str]]] = field(default_factory=dict)
    """For each file that was read, the fields that each of its columns gave. It is not stored."""
    region: Path | None = None
    """Its folder, if it is a region."""
    matches: tuple[RowMatch, ...] = ()
    matched_in: str | None = None
    """The name of the region in which `matches` were looked for."""
    wanted: tuple[str, ...] = ()
    """Of a file on top of its region, the file's own places."""

    @property
    def booking_rows(self) -> dict[str, str]:
        """The `origins` of the places that have a day or a time. Only these are stored."""
        booked = (id_ for id_, row in self.places.items() if row.keys() & {"day", "date", "at"})
        return {id_: self.origins[id_] for id_ in booked if id_ in self.origins}

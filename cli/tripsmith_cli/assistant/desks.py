"""Where an assistant's trips are planned and kept: in this process, or on a server."""

import datetime as dt
import secrets
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from tripsmith import Client
from tripsmith.catalogs.folder import CatalogFolder
from tripsmith.errors import refusal
from tripsmith.exports import FORMATS, Options, Tiles
from tripsmith.model.itinerary import Result
from tripsmith.planning.resolve import resolve
from tripsmith.regions.search import index_of
from tripsmith.request.spec import TripSpec
from tripsmith.revisions.prepare import prepare
from tripsmith.revisions.report import solve_spec
from tripsmith.revisions.revision import read_revision
from tripsmith.shapes import from_json
from tripsmith.travel.osrm import Roads
from tripsmith.types import Trip

Json = Mapping[str, Any]
NO_SUCH_TRIP = "Use the `trip_id` that plan_trip gave, or plan again."


class Kept(NamedTuple):
    id: str
    result: Result


class LocalDesk:
    """Its trips last as long as the process."""

    def __init__(self, root: Path | None) -> None:
        self._root, self._folder, self._roads = root, CatalogFolder(root), Roads.from_environment()
        self._trips: dict[str, tuple[TripSpec, Result]] = {}

    def catalogs(self) -> list[str]:
        return self._folder.names()

    def search(self, catalog: str, query: str, **narrowing: Any) -> Sequence[Json]:
        found = self._folder.find(catalog)
        return index_of(found).search(query, **narrowing) if found else []

    def plan(self, request: Json) -> Kept:
        spec = resolve(request, self._folder.find, self._roads, self._root).spec
        return self._keep(secrets.token_hex(4), spec, solve_spec(spec, None, self._roads))

    def edit(self, trip_id: str, revision: Json) -> Kept:
        (spec, result), edit = self._trip(trip_id), read_revision(revision)
        spec, basis = prepare(spec, result, edit, self._folder.find, self._roads, self._root)
        return self._keep(trip_id, spec, solve_spec(spec, basis, self._roads))

    def get(self, trip_id: str) -> Kept:
        return Kept(trip_id, self._trip(trip_id)[1])

    def export(self, trip_id: str, extension: str, start_date: dt.date | None) -> str:
        if extension not in FORMATS:
            raise refusal("/format", "Only a server can share a link. Ask for `html` instead.")
        options = Options(start_date, Tiles.from_environment())
        return FORMATS[extension].render(self._trip(trip_id)[1], options).decode()

    def _keep(self, trip_id: str, spec: TripSpec, result: Result) -> Kept:
        self._trips[trip_id] = spec, result
        return Kept(trip_id, result)

    def _trip(self, trip_id: str) -> tuple[TripSpec, Result]:
        if trip_id not in self._trips:
            raise refusal("/trip_id", f"There is no such trip. {NO_SUCH_TRIP}", "unknown_name")
        return self._trips[trip_id]


class ServerDesk:
    """Its trips are the key's, so they also open in the server's page."""

    def __init__(self, client: Client) -> None:
        self._client, self._trips = client, client.trips

    def catalogs(self) -> list[str]:
        return [each["name"] for each in self._client.catalogs()]

    def search(self, catalog: str, query: str, **narrowing: Any) -> Sequence[Json]:
        return self._client.search_catalog(catalog, query, **narrowing)

    def plan(self, request: Json) -> Kept:
        return _kept(self._trips.create(request))

    def edit(self, trip_id: str, revision: Json) -> Kept:
        return _kept(self._trips.edit(trip_id, revision))

    def get(self, trip_id: str) -> Kept:
        return _kept(self._trips.wait(trip_id))

    def export(self, trip_id: str, extension: str, start_date: dt.date | None) -> str:
        if extension == "link":
            return self._trips.share(trip_id)["url"]
        return self._trips.export(trip_id, extension, start_date=start_date).decode()


Desk = LocalDesk | ServerDesk


def _kept(trip: Trip) -> Kept:
    if not trip["result"]:
        raise refusal("/trip_id", "No plan came of this trip. Plan it again.")
    return Kept(trip["id"], from_json(Result, trip["result"]))

"""`tripsmith plan --server`: the same request, planned by a running service."""

import json
import secrets
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict
from typing import Any

from tripsmith.client.client import Client
from tripsmith.client.wire import unless_failed
from tripsmith.errors import ServiceError
from tripsmith.files.source import Hints, Source
from tripsmith.model.catalog import Catalog
from tripsmith.model.itinerary import Result
from tripsmith.model.migration import migrated
from tripsmith.types import Job
from tripsmith_cli.plan_progress import Show, watched_search
from tripsmith_cli.plan_request import Draft, no_such_catalog
from tripsmith_cli.terminal import failure, say

_LOOK_SECONDS = 0.05


class Server:
    def __init__(self, client: Client) -> None:
        self._client = client
        self._upload: dict[str, Any] = {}

    def attach(self, files: dict[str, Source], hints: Hints) -> None:
        """These files are the request's catalog."""
        self._upload = {role: source.data for role, source in files.items()}
        self._upload |= {name: hint for name, hint in asdict(hints).items() if hint}

    def read_catalog(self, draft: Draft) -> None:
        """The server's catalog that the request names, in which flags find their places."""
        name = draft.request.get("catalog")
        if not isinstance(name, str) or not name.strip("."):
            return
        try:
            found = self._client.catalog(name)
        except ServiceError as error:
            if error.status != 404:
                raise
            names = [each["name"] for each in self._client.catalogs()]
            raise no_such_catalog(name, names) from None
        places, hotels = (
            {row["id"]: row for row in rows} for rows in (found["places"], found["hotels"])
        )
        origins = {id_: f"the catalog's {json.dumps(id_)}" for id_ in places | hotels}
        draft.catalog = Catalog(name, places, hotels, origins=origins)
        draft.is_region = bool(found.get("region"))

    def plan(self, draft: Draft) -> dict[str, Any]:
        """It raises what `tripsmith.plan` would."""
        request = dict(draft.request)
        if not self._upload:
            return self._plan(request, draft.unwanted)
        request["catalog"] = name = f"upload-{secrets.token_hex(6)}"
        try:
            self._client.put_catalog(name, **self._upload)
            return self._plan(request, draft.unwanted)
        finally:
            with suppress(ServiceError):
                self._client.delete_catalog(name)

    def _plan(self, request: dict[str, Any], unwanted: tuple[str, ...]) -> dict[str, Any]:
        with watched_search() as (show, is_interrupted):
            job = self._follow(self._client.submit(request), show, is_interrupted)
            # The server suggests from its whole catalog, and only a revision can decline a place.
            while not is_interrupted() and (offered := _offered(job, unwanted)):
                afresh = {"suggest": request["suggest"], "keep_days": False}
                revision = self._client.revise(job, remove=offered, set=afresh)
                job = self._follow(revision, show, is_interrupted)
            if (result := unless_failed(job)["result"]) is None:
                raise failure(["The job was cancelled before it had a plan."])
        say([f"on the server this is the job {job['id']}"], "Note: ")
        return dict(result)

    def _follow(self, job: Job, show: Show, is_interrupted: Callable[[], bool]) -> Job:
        """The finished job. A stream may be silent for seconds, so Ctrl-C is heard beside it."""
        ended = threading.Event()

        def cancel_if_asked() -> None:
            while not ended.wait(_LOOK_SECONDS):
                if is_interrupted():
                    with suppress(ServiceError):
                        self._client.cancel(job)
                    return

        threading.Thread(target=cancel_if_asked, daemon=True).start()
        latest: dict[str, Any] = {"progress": job["progress"], "plan": None}
        try:
            for event in self._client.events(job):
                latest[event.type] = event.data
                show(latest["progress"], latest["plan"] and migrated(Result, latest["plan"]))
        except ServiceError as error:
            if error.code != "too_many_streams":
                raise
            return self._client.wait(job)
        finally:
            ended.set()
        finished: Job = latest["finished"]
        return finished


def _offered(job: Job, ids: tuple[str, ...]) -> list[str]:
    """Those that are on the list of the job's trip."""
    if (result := job["result"]) is None:
        return []
    stops = [stop for day in result["days"] for stop in day["stops"]]
    listed = {stop["id"] for stop in stops} | {place["id"] for place in result["skipped"]}
    return [id_ for id_ in ids if id_ in listed]

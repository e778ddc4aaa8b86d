"""A shared link as its owner is told of it."""

from typing import Annotated

from flask import request

from tripsmith.service.jobs.job import Timestamp
from tripsmith.service.jobs.shares import Share as StoredShare
from tripsmith.shapes import Written
from tripsmith_api.context import settings

PREFIX = "/shared"


class Share(Written, frozen=True):
    url: Annotated[str, "Add `/itinerary.ics` and so on for exports"]
    path: Annotated[str, "The same without the host"]
    job_id: Annotated[str | None, "What it shows. The other is null"]
    trip_id: str | None
    expires_at: Annotated[Timestamp | None, "Null if it lasts as long as its trip"]


class Links:
    """Made during a request, whose host it keeps for a stream that outlives it."""

    def __init__(self) -> None:
        self._origin = settings().public_url or request.host_url.rstrip("/")
        self._folder = request.script_root + PREFIX

    def described(self, share: StoredShare) -> Share:
        path = f"{self._folder}/{share.token}"
        return Share(self._origin + path, path, share.job_id, share.trip_id, share.expires_at)

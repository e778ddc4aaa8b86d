"""What a route can ask about the service and the current request."""

from dataclasses import dataclass, field
from typing import Self

from flask import current_app, g
from redis import Redis

from tripsmith.catalogs.folder import CatalogFolder
from tripsmith.errors import ServiceError
from tripsmith.model.catalog import Catalog
from tripsmith.service.catalog_store import CatalogStore
from tripsmith.service.jobs.connection import connect
from tripsmith.service.jobs.inputs import Inputs
from tripsmith.service.jobs.job import Job
from tripsmith.service.jobs.refusals import refused
from tripsmith.service.jobs.store import JobStore, Webhook
from tripsmith.service.settings import Settings
from tripsmith.service.throttle import Throttle
from tripsmith.service.trips.edits import own_or_operators
from tripsmith.service.trips.store import TripStore
from tripsmith.service.trips.trip import KeptTrip
from tripsmith_api.waiting import Watcher


@dataclass(frozen=True)
class Service:
    """What one api process's threads share."""

    settings: Settings
    redis: Redis
    watcher: Watcher
    throttle: Throttle
    settled_keys: set[str] = field(default_factory=set)
    """Those whose data is known to be under their client's name."""

    @classmethod
    def of(cls, settings: Settings) -> Self:
        redis = connect(settings.redis_url)
        return cls(settings, redis, Watcher(redis, settings.max_streams), Throttle(redis))


def service() -> Service:
    shared: Service = current_app.extensions["tripsmith"]
    return shared


def settings() -> Settings:
    return service().settings


def redis() -> Redis:
    return service().redis


def client_id() -> str:
    """The client's name, or else its key's digest. It is safe to store and to log."""
    client: str = g.client_id
    return client


def jobs() -> JobStore:
    return JobStore(redis(), client_id())


def trips() -> TripStore:
    return TripStore(redis(), client_id())


def owned_trip(trip_id: str, with_rows: bool = False) -> KeptTrip:
    if (trip := trips().get(trip_id, with_rows)) is None:
        raise refused("trip_not_found")
    return trip


def own_catalogs() -> CatalogStore:
    return CatalogStore(redis(), client_id())


def operator_catalogs() -> CatalogFolder:
    return CatalogFolder(settings().catalogs)


def find_catalog(name: str) -> Catalog | None:
    return own_or_operators(own_catalogs().find(name), name, operator_catalogs())


def owned_job(job_id: str, with_result: bool = True) -> Job:
    if (job := jobs().get(job_id, with_result)) is None:
        raise refused("job_not_found")
    return job


def kept_inputs(job_id: str) -> tuple[Inputs, Webhook | None]:
    if not (found := jobs().inputs(job_id))[0].are_kept:
        detail = (
            "This job has no request. Tripsmith 1.0 kept none, and a trip's edit has none until "
            "its turn has come."
        )
        raise ServiceError("request_not_kept", detail, 409)
    return found

"""`tripsmith trips`"""

from pathlib import Path

import click
from redis import Redis

from tripsmith.service.jobs.job import Timestamp
from tripsmith.service.jobs.overview import owner_of_trip, stored_clients
from tripsmith.service.trips.saved import saved_file
from tripsmith.service.trips.store import TripStore
from tripsmith.service.trips.trip import KeptTrip, Label
from tripsmith.shapes import decode
from tripsmith.text import printable
from tripsmith_cli.operating import data_dir_option, echo_table, service_redis


@click.group()
def trips() -> None:
    """List, save and delete the trips of all clients."""


@trips.command("list")
@click.option("--client", help="Only this client's.")
@click.option("--limit", type=click.IntRange(1, 100_000), default=50, show_default=True)
@data_dir_option
def list_trips(client: str | None, limit: int, data_dir: Path) -> None:
    """List trips, the last made first."""
    with service_redis(data_dir) as redis:
        owners = [client] if client else stored_clients(redis)
        found = [(name, trip) for name in owners for trip in TripStore(redis, name).newest(limit)]
    rows = [
        (
            trip.id,
            name,
            trip.version,
            f"{Timestamp.at(trip.updated_ms):%Y-%m-%dT%H:%M:%S}",
            trip.pending or "",
            printable(decode(Label, trip.label).title or ""),
        )
        for name, trip in sorted(found, key=lambda each: -each[1].position)[:limit]
    ]
    echo_table(("ID", "CLIENT", "VERSION", "UPDATED (UTC)", "PENDING", "TITLE"), rows)


@trips.command()
@click.argument("trip_id")
@data_dir_option
def save(trip_id: str, data_dir: Path) -> None:
    """Print a trip's file, with its request and its plan. `POST /v1/trips` loads it."""
    with service_redis(data_dir) as redis:
        store, trip = _find(redis, trip_id)
        if not trip.latest.result_json:
            raise click.ClickException("The trip has no plan.")
        click.echo(saved_file(store, trip))


@trips.command()
@click.argument("trip_ids", nargs=-1, required=True)
@data_dir_option
def delete(trip_ids: tuple[str, ...], data_dir: Path) -> None:
    """Forget trips for good, with their versions, jobs and links."""
    with service_redis(data_dir) as redis:
        for store, trip in [_find(redis, trip_id) for trip_id in trip_ids]:
            store.delete(trip.id)
            click.echo(f"{trip.id} deleted")


def _find(redis: Redis, trip_id: str) -> tuple[TripStore, KeptTrip]:
    store = TripStore(redis, owner_of_trip(redis, trip_id) or "")
    if (trip := store.get(trip_id, with_rows=True)) is None:
        raise click.ClickException(f"There is no trip {trip_id}.")
    return store, trip

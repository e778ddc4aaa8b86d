"""`tripsmith clients`"""

import sys
from pathlib import Path

import click

from tripsmith.service import clients as owners
from tripsmith.service.catalog_store import CatalogStore
from tripsmith.service.jobs.overview import count_jobs, stored_clients
from tripsmith.service.jobs.quotas import bytes_by_client
from tripsmith.service.jobs.refusals import MEGABYTE
from tripsmith.service.trips.store import TripStore
from tripsmith_cli.operating import data_dir_option, echo_table, service_redis


@click.group()
def clients() -> None:
    """See who owns what, and move it to a named client."""


@clients.command("list")
@data_dir_option
def list_clients(data_dir: Path) -> None:
    """List all who have something stored. A key without a name shows as its digest."""
    with service_redis(data_dir) as redis:
        charged = bytes_by_client(redis)
        rows = [
            (
                client,
                *(count_jobs(redis, client, status) for status in ("all", "queued", "running")),
                f"{charged.get(client, 0) / MEGABYTE:.2f}",
                len(CatalogStore(redis, client).summaries()),
                TripStore(redis, client).count(),
            )
            for client in stored_clients(redis)
        ]
    echo_table(("CLIENT", "JOBS", "QUEUED", "RUNNING", "MB", "CATALOGS", "TRIPS"), rows)


@clients.command()
@click.argument("name")
@click.option(
    "--from",
    "former",
    metavar="CLIENT",
    help="A digest, a name or `anonymous`, as `clients list` shows it.  [default: ask for a key]",
)
@data_dir_option
def adopt(name: str, former: str | None, data_dir: Path) -> None:
    """Give NAME the jobs, trips, catalogs and links of a retired key or of another client."""
    if not owners.is_client_name(name):
        raise click.BadParameter(f"Must be a client's name: {owners.NAME_FORM}.", param_hint="NAME")
    if former is None:
        is_typed = sys.stdin.isatty()
        key = click.prompt("The old key", hide_input=True) if is_typed else sys.stdin.readline()
        former = owners.key_digest(key.strip())
    with service_redis(data_dir) as redis:
        if former == name or former not in stored_clients(redis):
            raise click.ClickException("Nothing is stored for that key or other client.")
        adoption = owners.adopt(redis, name, former)
    counts = f"jobs: {adoption.jobs}, trips: {adoption.trips}, catalogs: {len(adoption.catalogs)}"
    click.echo(f"{name} adopted {counts}.")
    for old, new in adoption.catalogs.items():
        if old != new:
            click.echo(f"It had a catalog named {old}, so the adopted one is now {new}.")

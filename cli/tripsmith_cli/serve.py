"""`tripsmith serve`"""

from typing import Any

import click

from tripsmith.environment import pass_to_children
from tripsmith_cli.listening import host_option, port_option, workers_option
from tripsmith_cli.operating import data_dir_option


@click.command()
@host_option
@port_option("--port", 8000, "TRIPSMITH_PORT", "The API")
@port_option("--flower-port", 5555, "TRIPSMITH_FLOWER_PORT", "Flower")
@data_dir_option
@click.option(
    "--catalogs",
    type=click.Path(exists=True, file_okay=False, resolve_path=True),
    help="A folder of catalogs.",
)
@workers_option
@click.option("--demo", is_flag=True, help="Plan the example trip and print its timetable.")
def serve(catalogs: str | None, **flags: Any) -> None:
    """Run everything on this machine: Redis, the API, workers and Flower."""
    from tripsmith_cli.stack import run_stack

    if flags["port"] == flags["flower_port"]:
        raise click.UsageError("--port and --flower-port must differ.")
    if catalogs:
        pass_to_children("catalogs", catalogs)
    run_stack(**flags)

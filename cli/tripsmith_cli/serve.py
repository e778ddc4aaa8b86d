"""`tripsmith serve`"""

from pathlib import Path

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
def serve(
    host: str,
    port: int,
    flower_port: int,
    data_dir: Path,
    catalogs: str | None,
    workers: int | None,
    demo: bool,
) -> None:
    """Run everything on this machine: Redis, the API, workers and Flower."""
    from tripsmith_cli.stack import Layout, run_stack

    if port == flower_port:
        raise click.UsageError("--port and --flower-port must differ.")
    if catalogs:
        pass_to_children("catalogs", catalogs)
    run_stack(Layout(host, port, flower_port, data_dir, workers), demo)

"""The `tripsmith` command. Each subcommand is the function of its name, in a module of its name."""

import atexit
import gc
import os
import sys
from importlib import import_module
from typing import Any

import click

COMMANDS = {
    "serve": "Run everything on this machine: Redis, the API, workers and Flower.",
    "plan": "Plan a trip from a request, a file of places or a catalog.",
    "mcp": "Serve an assistant by the Model Context Protocol.",
    "catalog": "Work with catalogs of places.",
    "region": "Make catalogs with real streets out of OpenStreetMap files.",
    "api": "Run the HTTP API alone.",
    "worker": "Solve jobs, send webhooks and recover lost work.",
    "flower": "Run the Flower dashboard alone.",
    "jobs": "List, show and cancel the jobs of all clients.",
    "trips": "List, save and delete the trips of all clients.",
    "clients": "See who owns what, and move it to a named client.",
}
RARE_COLLECTION_OBJECTS = 500_000


class LazyGroup(click.Group):
    """Imports only the subcommand that runs, and for `--help` none."""

    def __call__(self, *arguments: Any, **options: Any) -> Any:
        """The start of the process. A fifth of a short run would go on collecting what it loads."""
        # Nothing here uses BLAS, whose idle threads spin as they start and make forking unsafe.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        atexit.register(gc.freeze)
        if sys.argv[1:2] in (["plan"], ["catalog"]):
            gc.set_threshold(RARE_COLLECTION_OBJECTS)
        elif sys.argv[1:2] in (["serve"], ["worker"]):
            gc.disable()  # Until the supervisor forks.
        return super().__call__(*arguments, **options)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(COMMANDS.items()))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = getattr(import_module(f"tripsmith_cli.{cmd_name}"), cmd_name)
        return command


@click.group(cls=LazyGroup)
@click.version_option(package_name="tripsmith")
def main() -> None:
    """Plan multi-day trips."""

"""The `tripsmith` command. Each subcommand is the function of its name, in a module of its name.

`--help` imports them all, so each imports what is slow to load only when it runs.
"""

import atexit
import gc
import os
import sys
from importlib import import_module
from typing import Any

import click

COMMANDS = (
    "serve",
    "plan",
    "mcp",
    "catalog",
    "region",
    "api",
    "worker",
    "flower",
    "jobs",
    "trips",
    "clients",
)
RARE_COLLECTION_OBJECTS = 500_000


class LazyGroup(click.Group):
    """Imports only the subcommand that runs, so the api's process never loads a worker's code."""

    def __call__(self, *arguments: Any, **options: Any) -> Any:
        """The start of the process. A fifth of a short run would go on collecting what it loads."""
        # Nothing here uses BLAS, whose idle threads spin as they start and make forking unsafe.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        atexit.register(gc.freeze)
        if sys.argv[1:2] == ["plan"]:
            gc.set_threshold(RARE_COLLECTION_OBJECTS)
        return super().__call__(*arguments, **options)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = getattr(import_module(f"tripsmith_cli.{cmd_name}"), cmd_name)
        return command


@click.group(cls=LazyGroup)
@click.version_option(package_name="tripsmith")
def main() -> None:
    """Plan multi-day trips."""

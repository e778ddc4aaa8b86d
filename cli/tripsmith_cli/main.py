"""The `tripsmith` command. Each subcommand is the function of its name, in a module of its name."""

from importlib import import_module

import click

COMMANDS = ("serve", "plan", "catalog", "region", "api", "worker", "flower", "jobs", "clients")


class LazyGroup(click.Group):
    """Imports only the subcommand that runs, so the api's process never loads a worker's code."""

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

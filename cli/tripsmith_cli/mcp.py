"""`tripsmith mcp`: the planner as tools for an assistant."""

import os
from pathlib import Path

import click


@click.command()
@click.option(
    "--catalogs",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    envvar="TRIPSMITH_CATALOGS",
    help="The folder of catalogs and regions to plan with.",
)
@click.option(
    "--server",
    metavar="URL",
    help="Plan and keep trips on this server instead. The key is TRIPSMITH_API_KEY.",
)
def mcp(catalogs: Path | None, server: str | None) -> None:
    """Serve an assistant by the Model Context Protocol, on standard input and output."""
    from tripsmith import Client
    from tripsmith_cli.assistant.desks import LocalDesk, ServerDesk
    from tripsmith_cli.assistant.serving import serve

    try:
        client = Client(server, os.environ.get("TRIPSMITH_API_KEY"), retries=2) if server else None
    except ValueError as error:
        raise click.UsageError(f"--server: {error}") from None
    serve(ServerDesk(client) if client else LocalDesk(catalogs))

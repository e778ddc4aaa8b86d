"""`tripsmith mcp`: the planner as tools for an assistant."""

from pathlib import Path

import click

from tripsmith import Client
from tripsmith_cli.assistant.desks import LocalDesk, ServerDesk
from tripsmith_cli.assistant.serving import serve
from tripsmith_cli.remote import catalogs_option, server_option


@click.command()
@catalogs_option
@server_option
def mcp(catalogs: Path | None, server: Client | None) -> None:
    """Serve an assistant by the Model Context Protocol, on standard input and output."""
    serve(ServerDesk(server) if server else LocalDesk(catalogs))

"""Where `tripsmith plan` and `tripsmith mcp` plan: here with some catalogs, or on a server."""

from pathlib import Path

import click

from tripsmith import Client, environment

_RETRIES = 4
"""A mistyped address is reported within a few seconds."""


def _client(_: click.Context, __: click.Parameter, url: str | None) -> Client | None:
    try:
        return (
            None if url is None else Client(url, environment.setting("api_key"), retries=_RETRIES)
        )
    except ValueError as error:
        raise click.BadParameter(str(error)) from None


catalogs_option = click.option(
    "--catalogs",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    envvar="TRIPSMITH_CATALOGS",
    help="The folder of catalogs and regions.",
)
server_option = click.option(
    "--server",
    metavar="URL",
    callback=_client,
    help="Plan on this server, with its catalogs. The key is TRIPSMITH_API_KEY.",
)

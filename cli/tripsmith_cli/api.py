"""`tripsmith api`"""

import click

from tripsmith_api.server import Server, load_app
from tripsmith_cli.listening import check_api_exposure, host_option, listen, port_option, start_part


@click.command()
@host_option
@port_option("--port", 8000, "TRIPSMITH_PORT", "The API")
def api(host: str, port: int) -> None:
    """Run the HTTP API alone, against TRIPSMITH_REDIS_URL."""
    settings = start_part("api")
    check_api_exposure(settings, host)
    listener = listen(host, port, "--port")

    Server(load_app(settings), settings, listener).run()

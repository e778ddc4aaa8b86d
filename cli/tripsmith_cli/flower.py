"""`tripsmith flower`"""

import click

from tripsmith.service.addresses import is_loopback
from tripsmith_cli.listening import host_option, listen, port_option, start_part
from tripsmith_worker.dashboard import run_dashboard


@click.command()
@host_option
@port_option("--port", 5555, "TRIPSMITH_FLOWER_PORT", "Flower")
def flower(host: str, port: int) -> None:
    """Run the Flower dashboard alone, against TRIPSMITH_REDIS_URL."""
    settings = start_part("flower")
    if not is_loopback(host) and not settings.flower_password:
        raise click.ClickException(f"To listen on {host}, Flower needs TRIPSMITH_FLOWER_PASSWORD.")
    listen(host, port, "--port").close()
    run_dashboard(settings, host, port)

"""`tripsmith flower`"""

import os
import signal

import click

from tripsmith_cli.listening import host_option, listen, port_option, start_part


@click.command()
@host_option
@port_option("--port", 5555, "TRIPSMITH_FLOWER_PORT", "Flower")
def flower(host: str, port: int) -> None:
    """Run the Flower dashboard alone, against TRIPSMITH_REDIS_URL."""
    from tripsmith.service.addresses import is_loopback
    from tripsmith_worker.dashboard import run_dashboard

    settings = start_part("flower")
    if not is_loopback(host) and not settings.flower_password:
        raise click.ClickException(f"To listen on {host}, Flower needs TRIPSMITH_FLOWER_PASSWORD.")
    listen(host, port, "--port").close()
    for number in (signal.SIGTERM, signal.SIGINT):
        # Flower keeps nothing, and a normal exit would wait for its threads' calls to Redis.
        signal.signal(number, lambda *_: os._exit(0))
    run_dashboard(settings, host, port)

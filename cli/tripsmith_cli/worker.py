"""`tripsmith worker`"""

import socket

import click
from redis import RedisError

from tripsmith.service.jobs.connection import connect
from tripsmith.service.jobs.monitoring import DISPATCHER, SOLVER, live_processes
from tripsmith_cli.listening import start_part, workers_option
from tripsmith_cli.supervisor import Supervisor


@click.command()
@workers_option
@click.option("--check", is_flag=True, help="Only test that a worker on this host is working.")
def worker(workers: int | None, check: bool) -> None:
    """Solve jobs, send webhooks and recover lost work, against TRIPSMITH_REDIS_URL."""
    settings = start_part("worker")
    if check:
        _check(settings.redis_url)
        return
    with Supervisor() as supervisor:
        with supervisor.interruptible():
            from tripsmith_cli.worker_parts import start_worker
        start_worker(supervisor, settings, workers)
        supervisor.watch()


def _check(redis_url: str) -> None:
    redis, host = connect(redis_url), socket.gethostname()
    try:
        for role in (SOLVER, DISPATCHER):
            if not any(name.endswith(f"@{host}") for name in live_processes(redis, role)):
                raise click.ClickException(f"No {role} on {host} has reported to Redis lately.")
    except RedisError as error:
        raise click.ClickException(f"Cannot ask Redis: {error}") from None
    click.echo("The worker is working.")

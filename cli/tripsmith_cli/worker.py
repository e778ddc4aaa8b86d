"""`tripsmith worker`"""

import logging
import os
import socket
from functools import partial

import click

from tripsmith_cli.listening import start_part, workers_option

STOP_SECONDS = 8
"""Inside the ten seconds that Docker allows."""

log = logging.getLogger(__name__)


@click.command()
@workers_option
@click.option("--check", is_flag=True, help="Only test that a worker on this host is working.")
def worker(workers: int | None, check: bool) -> None:
    """Solve jobs, send webhooks and recover lost work, against TRIPSMITH_REDIS_URL."""
    # The search uses no BLAS, whose idle threads would make forking unsafe.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if check:
        _check()
    else:
        _work(workers or _usable_cores())


def _work(processes: int) -> None:
    from tripsmith.jobs.connection import EXPRESS_QUEUE, SOLVE_QUEUE
    from tripsmith.jobs.monitoring import COURIER, EXPRESS, SOLVER
    from tripsmith_cli.supervisor import Part, Supervisor
    from tripsmith_worker.courier import run_courier

    settings, identity = start_part("worker"), f"{os.getpid()}@{socket.gethostname()}"
    with Supervisor(STOP_SECONDS) as supervisor:
        supervisor.start(Part(COURIER, partial(run_courier, settings, f"{COURIER}-{identity}")))
        with supervisor.interruptible():
            from tripsmith.search.driver import warm_up
            from tripsmith_worker.node import Node

            # Here and not in the pools, whose processes inherit the machine code as they fork.
            warm_up(log.info)
        for role, queues, size in (
            (SOLVER, [SOLVE_QUEUE, EXPRESS_QUEUE], processes),
            (EXPRESS, [EXPRESS_QUEUE], 1),
        ):
            supervisor.start(Part(role, Node(settings, f"{role}-{identity}", queues, size).run))
        supervisor.watch()


def _check() -> None:
    from redis import RedisError

    from tripsmith.jobs.connection import connect
    from tripsmith.jobs.monitoring import COURIER, SOLVER, live_processes

    redis, host = connect(start_part("worker").redis_url), socket.gethostname()
    try:
        for role in (SOLVER, COURIER):
            if not any(name.endswith(f"@{host}") for name in live_processes(redis, role)):
                raise click.ClickException(f"No {role} on {host} has reported to Redis lately.")
    except RedisError as error:
        raise click.ClickException(f"Cannot ask Redis: {error}") from None
    click.echo("The worker is working.")


def _usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1

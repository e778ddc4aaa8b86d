"""`tripsmith worker`"""

import gc
import logging
import os
import socket
import time
from collections.abc import Callable
from functools import partial

import click

from tripsmith.children import usable_cores
from tripsmith_cli.listening import start_part, workers_option
from tripsmith_cli.supervisor import Part, Supervisor

WARM_UP_SECONDS = 20
STOP_SECONDS = 8
"""Inside the ten seconds that Docker allows."""

log = logging.getLogger(__name__)


@click.command()
@workers_option
@click.option("--check", is_flag=True, help="Only test that a worker on this host is working.")
def worker(workers: int | None, check: bool) -> None:
    """Solve jobs, send webhooks and recover lost work, against TRIPSMITH_REDIS_URL."""
    if check:
        _check()
    else:
        _work(workers or usable_cores())


def _work(processes: int) -> None:
    from tripsmith.service.jobs.connection import EXPRESS_QUEUE, SOLVE_QUEUE
    from tripsmith.service.jobs.monitoring import DISPATCHER, EXPRESS, SOLVER
    from tripsmith_worker.dispatcher import run_dispatcher

    settings, identity = start_part("worker"), f"{os.getpid()}@{socket.gethostname()}"
    with Supervisor(STOP_SECONDS) as supervisor:
        supervisor.start(
            Part(DISPATCHER, partial(run_dispatcher, settings, f"{DISPATCHER}-{identity}"))
        )
        with supervisor.interruptible():
            _warm_up(supervisor)
            from tripsmith_worker.node import Node
        for role, queues, size in (
            (SOLVER, [SOLVE_QUEUE, EXPRESS_QUEUE], processes),
            (EXPRESS, [EXPRESS_QUEUE], 1),
        ):
            supervisor.start(Part(role, Node(settings, f"{role}-{identity}", queues, size).run))
        supervisor.watch()


def _warm_up(supervisor: Supervisor) -> None:
    """Load here what solving needs, so that the pools' processes inherit it as they fork.

    Only the default algorithm may hold up the start for long. The others are compiled on the side,
    and if that is not done in time, a pool's process loads each from the cache at its first use.
    """
    deadline = time.monotonic() + WARM_UP_SECONDS
    from tripsmith.environment import writable_cache_folder
    from tripsmith.model.solver import Solver
    from tripsmith.search.driver import warm_up

    def compile_apart(run: Callable[[], None], seconds: float | None) -> bool:
        """Compiling takes 200 MB more than loading does, and never gives them back."""
        supervisor.start(compiler := Part("compiler", run, runs_once=True))
        compiler.process.join(seconds)
        return compiler.process.exitcode == 0

    writable_cache_folder()  # A temporary one must be the same for all.
    default = partial(warm_up, log.info, Solver().algorithm)
    compile_apart(default, None)
    default()
    others = partial(warm_up, lambda _: log.info("Compiling the other algorithms on the side."))
    if compile_apart(others, max(deadline - time.monotonic(), 0)):
        warm_up()
    _load_planner()
    gc.freeze()  # Or a full collection would now and then walk all of Numba in the middle of a job.


def _load_planner() -> None:
    from tripsmith.catalogs.folder import CatalogFolder
    from tripsmith.example import example_request
    from tripsmith.planning.planner import solve
    from tripsmith.planning.resolve import resolve
    from tripsmith.planning.tables import load_tables

    load_tables()
    solve(resolve(example_request(), CatalogFolder(None).find).trip, should_stop=lambda: True)


def _check() -> None:
    from redis import RedisError

    from tripsmith.service.jobs.connection import connect
    from tripsmith.service.jobs.monitoring import DISPATCHER, SOLVER, live_processes

    redis, host = connect(start_part("worker").redis_url), socket.gethostname()
    try:
        for role in (SOLVER, DISPATCHER):
            if not any(name.endswith(f"@{host}") for name in live_processes(redis, role)):
                raise click.ClickException(f"No {role} on {host} has reported to Redis lately.")
    except RedisError as error:
        raise click.ClickException(f"Cannot ask Redis: {error}") from None
    click.echo("The worker is working.")

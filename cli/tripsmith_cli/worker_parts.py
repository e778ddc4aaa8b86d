"""The processes of a worker, and what is loaded once for all of them."""

import logging
import os
import socket
from contextlib import suppress
from functools import partial
from importlib import import_module

from tripsmith.catalogs.folder import CatalogFolder
from tripsmith.children import usable_cores
from tripsmith.example import example_request
from tripsmith.model.solver import Solver
from tripsmith.planning.planner import solve
from tripsmith.planning.resolve import resolve
from tripsmith.planning.tables import load_tables
from tripsmith.request.defaults import PACE
from tripsmith.search.driver import warm_up
from tripsmith.service.jobs.connection import EXPRESS_QUEUE, SOLVE_QUEUE
from tripsmith.service.jobs.monitoring import DISPATCHER, EXPRESS, SOLVER
from tripsmith.service.logs import configure_logs
from tripsmith.service.settings import Settings
from tripsmith.sources import load_transit
from tripsmith_cli.supervisor import Part, Supervisor
from tripsmith_worker.dispatcher import run_dispatcher
from tripsmith_worker.node import SOLVER_NICENESS, Node

_LOADED_LATE = (
    *("celery.apps.worker", "celery.concurrency.prefork", "celery.app.amqp", "celery.app.control"),
    *("celery.fixups.django", "celery.worker.components", "celery.worker.strategy", "cffi.cparser"),
)
"""What Celery imports as it starts, which each process would then have a copy of."""

log = logging.getLogger(__name__)


def start_worker(
    supervisor: Supervisor, settings: Settings, processes: int | None, *others: Part
) -> None:
    """`others` are forked with them, since all that is loaded after a fork is stored twice."""
    identity = f"{os.getpid()}@{socket.gethostname()}"
    configure_logs("worker", settings.log_level)
    with supervisor.interruptible():
        warm_up(log.info, Solver(), PACE)
        load_tables()
        for module in _LOADED_LATE:
            with suppress(ImportError):
                import_module(module)
        solve(resolve(example_request(), CatalogFolder(None).find), should_stop=lambda: True)
    dispatch = partial(run_dispatcher, settings, f"{DISPATCHER}-{identity}")
    supervisor.start(Part(DISPATCHER, dispatch), *others)
    for role, queues, size in (
        (SOLVER, [SOLVE_QUEUE, EXPRESS_QUEUE], processes or usable_cores()),
        (EXPRESS, [EXPRESS_QUEUE], 1),
    ):
        supervisor.start(Part(role, Node(settings, f"{role}-{identity}", queues, size).run))
    supervisor.start(Part("compiler", _compile_the_rest, runs_once=True))


def _compile_the_rest() -> None:
    """Any other process loads these from the cache at their first use."""
    os.nice(SOLVER_NICENESS)
    warm_up(lambda _: log.info("Compiling the other searches on the side."))
    load_transit()

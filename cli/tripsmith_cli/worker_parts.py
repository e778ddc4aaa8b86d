"""The processes of a worker, and what is loaded once for all of them."""

import logging
import os
import socket
from functools import partial

from tripsmith.catalogs.folder import CatalogFolder
from tripsmith.children import usable_cores
from tripsmith.environment import writable_cache_folder
from tripsmith.example import example_request
from tripsmith.model.solver import Solver
from tripsmith.planning.planner import solve
from tripsmith.planning.resolve import resolve
from tripsmith.planning.tables import load_tables
from tripsmith.search.driver import warm_up
from tripsmith.service.jobs.connection import EXPRESS_QUEUE, SOLVE_QUEUE
from tripsmith.service.jobs.monitoring import DISPATCHER, EXPRESS, SOLVER
from tripsmith.service.logs import configure_logs
from tripsmith.service.settings import Settings
from tripsmith_cli.supervisor import Part, Supervisor
from tripsmith_worker.dispatcher import run_dispatcher
from tripsmith_worker.node import SOLVER_NICENESS, Node

log = logging.getLogger(__name__)


def start_worker(
    supervisor: Supervisor, settings: Settings, processes: int | None, *others: Part
) -> None:
    """The dispatcher and `others` do not wait for the search, which may have to be compiled."""
    identity = f"{os.getpid()}@{socket.gethostname()}"
    writable_cache_folder()  # A temporary one must be the same for all.
    with supervisor.interruptible():
        load_tables()
    configure_logs("worker", settings.log_level)
    dispatch = partial(run_dispatcher, settings, f"{DISPATCHER}-{identity}")
    supervisor.start(Part(DISPATCHER, dispatch), *others)
    with supervisor.interruptible():
        warm_up(log.info, Solver().algorithm)
        solve(resolve(example_request(), CatalogFolder(None).find), should_stop=lambda: True)
    for role, queues, size in (
        (SOLVER, [SOLVE_QUEUE, EXPRESS_QUEUE], processes or usable_cores()),
        (EXPRESS, [EXPRESS_QUEUE], 1),
    ):
        supervisor.start(Part(role, Node(settings, f"{role}-{identity}", queues, size).run))
    supervisor.start(Part("compiler", _compile_the_rest, runs_once=True))


def _compile_the_rest() -> None:
    """A pool's process loads each of the other algorithms from the cache at its first use."""
    os.nice(SOLVER_NICENESS)
    warm_up(lambda _: log.info("Compiling the other algorithms on the side."))

"""`tripsmith serve`: its parts, and the order in which they start."""

import logging
import os
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from functools import partial
from pathlib import Path

import click
import urllib3
from redis import RedisError

from tripsmith import environment
from tripsmith.service.addresses import LOOPBACK_NETWORKS
from tripsmith.service.disk import EMBEDDED_FOLDER
from tripsmith.service.jobs.connection import connect
from tripsmith.service.logs import configure_logs
from tripsmith.service.settings import Settings
from tripsmith_cli.data_folder import DataFolder, open_data_folder
from tripsmith_cli.embedded_redis import failure_cause, programs, repair_zeroed_tail, server_command
from tripsmith_cli.listening import (
    check_api_exposure,
    host_option,
    listen,
    port_option,
    start_part,
    workers_option,
)
from tripsmith_cli.operating import data_dir_option
from tripsmith_cli.remote import catalogs_option
from tripsmith_cli.supervisor import Part, Supervisor

EXTERNAL_REDIS_SECONDS = 10
FAILED_STARTS = 3
_FORK_SAFETY = "OBJC_DISABLE_INITIALIZE_FORK_SAFETY"

log = logging.getLogger(__name__)


@click.command()
@host_option
@port_option("--port", 8000, "TRIPSMITH_PORT", "The API")
@port_option("--flower-port", 5555, "TRIPSMITH_FLOWER_PORT", "Flower")
@data_dir_option
@catalogs_option
@workers_option
@click.option("--demo", is_flag=True, help="Plan the example trip and print its timetable.")
def serve(
    host: str,
    port: int,
    flower_port: int,
    data_dir: Path,
    catalogs: Path | None,
    workers: int | None,
    demo: bool,
) -> None:
    """Run everything on this machine: Redis, the API, workers and Flower."""
    if sys.platform == "darwin" and _FORK_SAFETY not in os.environ:
        # macOS kills a forked process that uses some system libraries, unless it started with this.
        os.execve(sys.executable, sys.orig_argv, {**os.environ, _FORK_SAFETY: "YES"})
    if port == flower_port:
        raise click.UsageError("--port and --flower-port must differ.")
    if catalogs:
        environment.pass_to_children("catalogs", str(catalogs.resolve()))
    settings = start_part("serve")
    check_api_exposure(settings, host)
    # Only then is every caller on this machine. With keys, a proxy may bring in anyone.
    if not settings.client_of_key and not settings.allow_anonymous:
        allowed = (*settings.webhook_allow_hosts, *LOOPBACK_NETWORKS)
        environment.pass_to_children("webhook_allow_hosts", ",".join(allowed))
    flower_host = host if settings.flower_password else "127.0.0.1"
    with ExitStack() as stack:
        is_embedded = not environment.setting("redis_url")
        folder = stack.enter_context(open_data_folder(data_dir)) if is_embedded else None
        listen(host, port, "--port").close()
        listen(flower_host, flower_port, "--flower-port").close()
        supervisor = stack.enter_context(Supervisor())
        if folder:
            storage = f"{data_dir}, through {_start_redis(supervisor, folder)}"
        else:
            _await_external_redis(supervisor, settings)
            storage = "the server in TRIPSMITH_REDIS_URL"
        _start_parts(supervisor, (host, port), (flower_host, flower_port), workers)

        url, flower_url = _url(host, port), _url(flower_host, flower_port)
        _await(supervisor, partial(_answers, f"{url}/readyz"))
        _await(supervisor, partial(_answers, f"{flower_url}/healthcheck"))
        if demo:
            from tripsmith_cli.demo import run_demo

            run_demo(url, next(iter(settings.client_of_key), None), supervisor)
        click.echo(
            f"Tripsmith is running. Stop it with Ctrl-C.\n"
            f"  Planner   {url}/\n  API docs  {url}/docs\n  Flower    {flower_url}/\n"
            f"  Data      {storage}"
        )
        supervisor.watch()


def _start_parts(
    supervisor: Supervisor, api_at: tuple[str, int], flower_at: tuple[str, int], workers: int | None
) -> None:
    settings = Settings.from_environment()  # It now names the embedded server.
    with supervisor.interruptible(), ThreadPoolExecutor() as aside:
        from tripsmith.model.solver import Solver
        from tripsmith.request.defaults import PACE
        from tripsmith.search.driver import warm_up

        aside.submit(warm_up, log.info, Solver(), PACE)  # A first start compiles meanwhile.
        from tripsmith_api.server import Server, load_app
        from tripsmith_cli.worker_parts import start_worker
        from tripsmith_worker.dashboard import run_dashboard

        app = load_app(settings)

    def api() -> None:
        configure_logs("api", settings.log_level)
        Server(app, settings, listen(*api_at, "--port")).run()

    def flower() -> None:
        configure_logs("flower", settings.log_level)
        run_dashboard(settings, *flower_at)

    start_worker(supervisor, settings, workers, Part("api", api), Part("flower", flower))
    configure_logs("serve", settings.log_level)


def _start_redis(supervisor: Supervisor, folder: DataFolder) -> str:
    """Run the first program that can open the folder, and say which it is."""
    environment.pass_to_children("redis_url", folder.redis_url)
    environment.pass_to_children(EMBEDDED_FOLDER, str(folder.redis_folder))
    repair_zeroed_tail(folder)
    cause = "This machine has no Valkey or Redis 7. Install one, or set TRIPSMITH_REDIS_URL."
    for program in programs():
        run = partial(os.execv, program.path, server_command(program, folder))
        part = Part(
            "Redis server", run, stops_last=True, failure_cause=partial(failure_cause, folder)
        )
        if _comes_up(supervisor, part, folder):
            return program.description
        cause = failure_cause(folder)
        log.info("%s cannot open the data folder", program.description, extra={"cause": cause})
    raise click.ClickException(f"The Redis server does not start. {cause}")


def _comes_up(supervisor: Supervisor, part: Part, folder: DataFolder) -> bool:
    part.runs_once = True
    supervisor.start(part)
    supervisor.watch(lambda: not part.process.is_alive() or not _redis_error(folder.redis_url))
    part.runs_once = not part.process.is_alive()
    return not part.runs_once


def _await_external_redis(supervisor: Supervisor, settings: Settings) -> None:
    deadline = time.monotonic() + EXTERNAL_REDIS_SECONDS
    supervisor.watch(lambda: not _redis_error(settings.redis_url) or time.monotonic() > deadline)
    if error := _redis_error(settings.redis_url):
        raise click.ClickException(f"Cannot use the server in TRIPSMITH_REDIS_URL: {error}")


def _await(supervisor: Supervisor, is_ready: Callable[[], bool]) -> None:
    def check() -> bool:
        for part in supervisor.parts:
            if part.early_deaths >= FAILED_STARTS:
                raise click.ClickException(f"The {part.name} does not start. See above.")
        return is_ready()

    supervisor.watch(check)


def _redis_error(url: str) -> RedisError | None:
    try:
        with connect(url) as redis:
            redis.ping()
    except RedisError as error:
        return error
    return None


def _answers(url: str) -> bool:
    """A full Redis counts: the service is up, and deleting jobs through it is how to make room."""
    try:
        reply = urllib3.request("GET", url, timeout=1, retries=False)
    except urllib3.exceptions.HTTPError:
        return False
    return reply.status == 200 or b"redis_full" in reply.data


def _url(host: str, port: int) -> str:
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"

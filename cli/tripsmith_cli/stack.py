"""The parts that `tripsmith serve` runs, and the order in which they start."""

import gc
import logging
import os
import signal
import sys
import time
from collections.abc import Callable
from contextlib import ExitStack, suppress
from functools import partial
from importlib import import_module
from pathlib import Path

import click
import urllib3
from redis import RedisError

from tripsmith import environment
from tripsmith.planning.tables import load_tables
from tripsmith.service.addresses import LOOPBACK_NETWORKS
from tripsmith.service.disk import EMBEDDED_FOLDER
from tripsmith.service.jobs.connection import connect
from tripsmith.service.settings import Settings
from tripsmith_cli.data_folder import DataFolder, open_data_folder
from tripsmith_cli.demo import run_demo
from tripsmith_cli.embedded_redis import (
    Program,
    failure_cause,
    programs,
    repair_zeroed_tail,
    server_command,
)
from tripsmith_cli.listening import check_api_exposure, listen, start_part
from tripsmith_cli.main import main
from tripsmith_cli.supervisor import Part, Supervisor

STOP_SECONDS = 10
EXTERNAL_REDIS_SECONDS = 10
FAILED_STARTS = 3
_SHARED_MODULES = ("tripsmith_api.server", "tripsmith_worker.dispatcher", "tripsmith_worker.node")

log = logging.getLogger(__name__)


def run_stack(
    host: str, port: int, flower_port: int, data_dir: Path, workers: int | None, demo: bool
) -> None:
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
        supervisor = stack.enter_context(Supervisor(STOP_SECONDS))
        if folder:
            storage = f"{data_dir}, through {_start_redis(supervisor, folder)}"
        else:
            _await_external_redis(supervisor, settings)
            storage = "the server in TRIPSMITH_REDIS_URL"
        with supervisor.interruptible():
            _load_what_parts_share()
        _start_command(supervisor, "worker", *(["--workers", workers] if workers else []))
        _start_command(supervisor, "api", "--host", host, "--port", port)
        _start_command(supervisor, "flower", "--host", flower_host, "--port", flower_port)

        url, flower_url = _url(host, port), _url(flower_host, flower_port)
        _await(supervisor, partial(_answers, f"{url}/readyz"))
        _await(supervisor, partial(_answers, f"{flower_url}/healthcheck"))
        if demo:
            run_demo(url, next(iter(settings.client_of_key), None), supervisor)
        click.echo(
            f"Tripsmith is running. Stop it with Ctrl-C.\n"
            f"  Planner   {url}/\n  API docs  {url}/docs\n  Flower    {flower_url}/\n"
            f"  Data      {storage}"
        )
        supervisor.watch()


def _start_redis(supervisor: Supervisor, folder: DataFolder) -> str:
    """Run the first program that can open the folder, and say which it is."""
    environment.pass_to_children("redis_url", folder.redis_url)
    environment.pass_to_children(EMBEDDED_FOLDER, str(folder.redis_folder))
    repair_zeroed_tail(folder)
    cause = "This machine has no Valkey or Redis 7. Install one, or set TRIPSMITH_REDIS_URL."
    for program in programs():
        if _try_redis(supervisor, program, folder):
            return program.description
        cause = failure_cause(folder)
        log.info("%s cannot open the data folder", program.description, extra={"cause": cause})
    raise click.ClickException(f"The Redis server does not start. {cause}")


def _try_redis(supervisor: Supervisor, program: Program, folder: DataFolder) -> bool:
    part = Part(
        "Redis server",
        partial(os.execv, program.path, server_command(program, folder)),
        has_own_session=True,
        stops_last=True,
        runs_once=True,
        failure_cause=partial(failure_cause, folder),
    )
    supervisor.start(part)
    supervisor.watch(lambda: not part.process.is_alive() or not _redis_error(folder.redis_url))
    if not part.process.is_alive():
        return False
    part.runs_once = False
    return True


def _await_external_redis(supervisor: Supervisor, settings: Settings) -> None:
    deadline = time.monotonic() + EXTERNAL_REDIS_SECONDS
    supervisor.watch(lambda: not _redis_error(settings.redis_url) or time.monotonic() > deadline)
    if error := _redis_error(settings.redis_url):
        raise click.ClickException(f"Cannot use the server in TRIPSMITH_REDIS_URL: {error}")


def _load_what_parts_share() -> None:
    """Once for all of them: a forked part takes no memory for what it only reads."""
    for module in _SHARED_MODULES:
        import_module(module)
    load_tables()
    environment.writable_cache_folder()  # If it is temporary, only this process would remove it.
    gc.freeze()


def _start_command(supervisor: Supervisor, name: str, *arguments: object) -> None:
    run = partial(_become_command, name, *map(str, arguments))
    supervisor.start(Part(name, run, has_own_session=True))


def _become_command(name: str, *arguments: str) -> None:
    if sys.platform == "darwin":
        # macOS kills a forked process that uses some system libraries, unless it started with this.
        os.environ.setdefault("OBJC_DISABLE_INITIALIZE_FORK_SAFETY", "YES")
        # -P keeps a stray api.py or redis.py in the current folder from being imported.
        os.execl(sys.executable, sys.executable, "-P", "-m", "tripsmith_cli", name, *arguments)
    with suppress(OSError):
        Path("/proc/self/comm").write_text(name)  # What `ps -e` and `top` call it.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    main.main([name, *arguments], "tripsmith")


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

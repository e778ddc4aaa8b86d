"""What the serving commands share: their settings, flags and ports."""

import errno
import socket
from collections.abc import Callable
from typing import Any, TypeVar

import click

from tripsmith.service.addresses import is_loopback
from tripsmith.service.logs import configure_logs
from tripsmith.service.settings import Settings, SettingsError

Command = TypeVar("Command", bound=Callable[..., Any])

host_option = click.option(
    "--host",
    default="127.0.0.1",
    envvar="TRIPSMITH_HOST",
    show_default=True,
    help="The address to listen on.",
)
workers_option = click.option(
    "--workers",
    type=click.IntRange(1, 1_024),
    envvar="TRIPSMITH_WORKERS",
    help="How many jobs are solved at once.  [default: one for each core]",
)


def port_option(flag: str, default: int, variable: str, of: str) -> Callable[[Command], Command]:
    return click.option(
        flag,
        type=click.IntRange(1, 65_535),
        default=default,
        envvar=variable,
        show_default=True,
        help=f"{of}'s port.",
    )


def start_part(part: str) -> Settings:
    """Read the settings and start logging."""
    try:
        settings = Settings.from_environment()
    except SettingsError as error:
        raise click.ClickException(str(error)) from None
    configure_logs(part, settings.log_level)
    return settings


def check_api_exposure(settings: Settings, host: str) -> None:
    if not (is_loopback(host) or settings.client_of_key or settings.allow_anonymous):
        raise click.ClickException(
            f"Without keys, anyone who can reach {host} could use this service. Set "
            "TRIPSMITH_CLIENTS or TRIPSMITH_API_KEYS, or TRIPSMITH_ALLOW_ANONYMOUS=true if that "
            "is what you want."
        )


def listen(host: str, port: int, flag: str) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family, backlog=2_048)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            message = f"Port {port} is already in use. Stop what has it, or choose another: {flag}."
        else:
            message = f"Cannot listen on {host}, port {port}: {error.strerror}."
        raise click.ClickException(message) from None

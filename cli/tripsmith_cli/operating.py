"""What the operator's commands share: finding the service's Redis, and printing tables."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import click
from redis import Redis, RedisError

from tripsmith import ServiceError, environment
from tripsmith.service.jobs.connection import connect
from tripsmith_cli.data_folder import running_redis_url
from tripsmith_cli.listening import start_part

data_dir_option = click.option(
    "--data-dir",
    type=click.Path(file_okay=False, path_type=Path),
    default=".tripsmith",
    envvar="TRIPSMITH_DATA_DIR",
    show_default=True,
    help="Where `tripsmith serve` keeps jobs, unless TRIPSMITH_REDIS_URL names a server.",
)


@contextmanager
def service_redis(data_dir: Path) -> Iterator[Redis]:
    """The server that is named, else that of a `serve` in `data_dir`, else the default."""
    url = start_part("cli").redis_url
    hint = "Set TRIPSMITH_REDIS_URL, or give the --data-dir of a running `tripsmith serve`."
    if not environment.setting("redis_url") and data_dir.exists():
        if not (embedded := running_redis_url(data_dir)):
            raise click.ClickException(f"No `tripsmith serve` is using {data_dir}. {hint}")
        url = embedded
    elif not environment.setting("redis_url") and data_dir != Path(".tripsmith"):
        raise click.ClickException(f"There is no folder {data_dir}. {hint}")
    try:
        with connect(url) as redis:
            yield redis
    except ServiceError as error:
        raise click.ClickException(str(error)) from None
    except RedisError as error:
        raise click.ClickException(f"Cannot use Redis: {error}\n{hint}") from None


def echo_table(header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """Never wrapped or cut, so that ids can be copied and lines piped."""
    cells = [[str(cell) for cell in row] for row in (header, *rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        click.echo("  ".join(map(str.ljust, row, widths)).rstrip())

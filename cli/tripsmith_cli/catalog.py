"""`tripsmith catalog`: look over catalogs before serving them."""

from pathlib import Path
from typing import Any

import click

from tripsmith.files.source import Hints
from tripsmith_cli.file_options import (
    decimal_option,
    encoding_option,
    sheet_option,
    skip_invalid_option,
)


@click.group()
def catalog() -> None:
    """Work with catalogs of places."""


@catalog.command()
@click.argument("path", type=click.Path(exists=True, path_type=Path), metavar="DIR")
@click.option("--all", "show_all", is_flag=True, help="Show every place, not just the first five.")
@encoding_option
@decimal_option
@sheet_option
@skip_invalid_option
def check(path: Path, show_all: bool, **hints: Any) -> None:
    """Report what was read from a catalog, what each column became, and what was assumed.

    DIR is a catalog's folder, a folder of catalogs, or one file of places. The exit status is 1 if
    any of them cannot be read.
    """
    from tripsmith_cli.catalog_check import check_catalogs

    check_catalogs(path, Hints(**hints), show_all)

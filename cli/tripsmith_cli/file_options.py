"""The flags that settle what a file of places leaves open."""

from collections.abc import Callable

import click

from tripsmith.files.source import DECIMAL_MARKS

_OPTIONS = (
    click.option("--encoding", metavar="NAME", help="The code page, such as windows-1250."),
    click.option("--decimal", type=click.Choice(DECIMAL_MARKS), help="Settles 15.000 or 1,234."),
    click.option("--sheet", metavar="NAME", help="The workbook's sheet of places."),
    click.option("--skip-invalid", is_flag=True, help="Pass over ambiguous dates and wide rows."),
)


def file_options(command: Callable[..., None]) -> Callable[..., None]:
    for option in reversed(_OPTIONS):
        command = option(command)
    return command

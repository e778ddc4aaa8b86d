"""Talking to a terminal, where a file's text must stay text."""

import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING, TextIO

import click

from tripsmith.text import one_line

if TYPE_CHECKING:
    from rich.console import Console


def console(stream: TextIO) -> "Console":
    from rich.console import Console

    return Console(file=_lenient(stream), markup=False, emoji=False, highlight=False)


def say(lines: Iterable[str], prefix: str = "", stream: TextIO | None = None) -> None:
    """On stderr by default, which keeps stdout for the itinerary."""
    for line in lines:
        print(prefix + one_line(line), file=_lenient(stream or sys.stderr), flush=True)


def _lenient(stream: TextIO) -> TextIO:
    """A name that the terminal's encoding lacks shows as ? instead of ending the command."""
    if hasattr(stream, "reconfigure"):
        stream.reconfigure(errors="replace")
    return stream


def failure(lines: Iterable[str]) -> click.ClickException:
    return click.ClickException("\nError: ".join(map(one_line, lines)))

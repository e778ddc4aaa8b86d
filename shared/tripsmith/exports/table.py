"""The timetable for a terminal. Every cell is a `Text`, so no name is read as markup or emoji."""

from collections.abc import Iterator

from rich import box
from rich.console import Group, RenderableType
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from tripsmith.exports.text import amount, clock
from tripsmith.exports.timeline import Day, Result, Step, read_timeline


def timetable(result: Result) -> RenderableType:
    """Each day's table, then the places left out, the warnings and the totals."""
    timeline = read_timeline(result)
    parts = [part for day in timeline.days for part in _day(day, timeline.ride_verb)]
    if timeline.left_out:
        parts.append(Text("Left out", style="bold"))
        for message, spots in timeline.left_out_by_message.items():
            names = Text("; ".join(spot.name for spot in spots))
            parts += [Padding.indent(Text(message, "dim"), 2), Padding.indent(names, 4)]
        parts.append(Text())
    parts += [Text(f"Warning: {warning}", style="yellow") for warning in timeline.warnings]
    totals = {**timeline.totals, "Fitness": f"{result['fitness']:.4f}"}
    parts.append(
        Text(", ".join(f"{k.lower()} {v}" for k, v in totals.items()).capitalize(), "bold")
    )
    return Group(*parts)


def _day(day: Day, ride_verb: str) -> Iterator[RenderableType]:
    yield Text(day.title, style="bold cyan")
    if not day.steps:
        yield Text("  Nothing planned\n", style="dim")
        return
    table = Table(box=box.SIMPLE_HEAD, show_edge=False)
    table.add_column("Time", no_wrap=True)
    table.add_column("What", overflow="fold")
    for heading in ("Cost", "Rating", ride_verb):
        table.add_column(heading, justify="right", no_wrap=True)
    opening = f"{day.opening} {day.origin.name}"
    if day.may_leave_later:
        opening += f" (leaving by {clock(day.latest_start)} will do)"
    table.add_row(Text(clock(day.start)), Text(opening), style="dim")

    # A ride shares the row of whatever it leads to, which halves the table.
    ride = ""
    for step in day.steps:
        if step.kind == "ride":
            ride = step.length
        else:
            table.add_row(*map(Text, [*_cells(step), ride]), style=_STYLES[step.kind])
            ride = ""
    arrival = [clock(day.end), f"Arrive at {day.destination.name}", "", "", ride]
    table.add_row(*map(Text, arrival), style="dim")
    yield table
    yield Text()


_STYLES = {"visit": "", "break": "green", "wait": "dim"}


def _cells(step: Step) -> list[str]:
    return [
        f"{clock(step.start)}-{clock(step.end)}",
        f"Wait for {step.spot.name}" if step.kind == "wait" else step.spot.name,
        amount(step.cost) if step.cost else "",
        "" if step.rating is None else f"{step.rating:g}",
    ]

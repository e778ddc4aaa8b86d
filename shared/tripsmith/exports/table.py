"""The timetable for a terminal. Every cell is a `Text`, so no name is read as markup or emoji."""

from collections.abc import Iterator

from rich import box
from rich.console import Group, JustifyMethod, RenderableType
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from tripsmith.exports.days import Day
from tripsmith.exports.steps import Ride, Stay, nearby_named
from tripsmith.exports.timeline import Timeline, timeline_of
from tripsmith.model.itinerary import Itinerary
from tripsmith.text import amount, watch, without_ids

Row = dict[str, str | Text]
Signs = dict[str, str]

_HEADINGS = ("Time", "What", "Cost", "Rating", "Getting there")
_STYLES = {
    "place": "",
    "ride": "bold",
    "break": "green",
    "hotel": "green",
    "free": "green",
    "wait": "dim",
}
_SIGNS = {"suggested": " +", "length guessed": " ~"}
"""For the marks that nearly every stop in a region has."""
_SAID_OF_ALL = {"suggested": "every stop is suggested", "length guessed": "every length is guessed"}


def timetable(itinerary: Itinerary) -> RenderableType:
    """The days, then what was left out and how to fit it in, the warnings and the totals."""
    timeline = timeline_of(itinerary)
    parts: list[RenderableType] = []
    if timeline.title:
        parts.append(Text(f"{timeline.title}\n", style="bold"))
    signs, legend = _signs(timeline)
    parts += [part for day in timeline.days for part in _day(day, signs)]
    if legend:
        parts.append(Text(f"{legend.capitalize()}\n", "dim"))
    if timeline.hotel_advice:
        parts.append(Text(f"{timeline.hotel_advice}\n"))
    parts += _left_out(timeline)
    if ideas := "; ".join(place.name for place in timeline.other_ideas):
        parts += [Text("Other ideas", style="bold"), Padding.indent(Text(ideas), 2), Text()]
    parts += [
        Text(f"Warning: {without_ids(warning.message)}", style="yellow")
        for warning in timeline.warnings
    ]
    # A trip with a pace was not planned for its fitness.
    totals = timeline.totals | ({} if timeline.pace else {"Fitness": f"{timeline.fitness:.4f}"})
    line = ", ".join(f"{label.lower()} {figure}" for label, figure in totals.items())
    parts.append(Text(line[0].upper() + line[1:], "bold"))
    if timeline.attribution:
        parts.append(Text(f"Map data {timeline.attribution}", "dim"))
    return Group(*parts)


def _signs(timeline: Timeline) -> tuple[Signs, str]:
    """With their legend. What is true of every visit is said once, and needs no sign."""
    marks = [visit.marks for day in timeline.days for visit in day.stays]
    used = [mark for mark in _SIGNS if any(mark in each for each in marks)]
    signs = {mark: _SIGNS[mark] for mark in used if not all(mark in each for each in marks)}
    legend = (f"{signs[m].strip()} {m}" if m in signs else _SAID_OF_ALL[m] for m in used)
    return signs, ", ".join(legend)


def _left_out(timeline: Timeline) -> Iterator[RenderableType]:
    if not timeline.losses:
        return
    yield Text("Left out", style="bold")
    for places in timeline.losses:
        names = Text("; ".join(place.name for place in places), "bold")
        advice = timeline.advice(places[0])
        yield Padding.indent(Text.assemble(names, ". ", advice) if advice else names, 2)
        yield Padding.indent(Text(places[0].cause, "dim"), 4)
    yield Text()


def _day(day: Day, signs: Signs) -> Iterator[RenderableType]:
    holiday = f" (public holiday: {day.holiday})" if day.holiday else ""
    yield Text(day.title + holiday, style="bold cyan")
    if day.done:
        yield Text(f"Done: {', '.join(stop.name for stop in day.done)}", style="dim")
    if not day.steps:
        yield Text("  Nothing planned\n", style="dim")
        return
    if day.load:
        yield Text(", ".join(day.load).capitalize(), style="dim")
    rows = list(_rows(day, signs))
    # Places from a map seldom have costs or ratings, and their names need the room.
    headings = [name for name in _HEADINGS if any(row.get(name) for row, _ in rows)]
    table = Table(box=box.SIMPLE_HEAD, show_edge=False)
    for name in headings:
        justify: JustifyMethod = "right" if name in ("Cost", "Rating") else "left"
        table.add_column(name, justify=justify, no_wrap=name != "What", overflow="fold")
    for row, style in rows:
        table.add_row(*(Text.assemble(row.get(name, "")) for name in headings), style=style)
    yield table
    yield Text()


def _rows(day: Day, signs: Signs) -> Iterator[tuple[Row, str]]:
    """Each with its style."""
    opening = f"{day.opening} {day.origin.name}"
    if day.may_leave_later:
        opening += f" (leaving by {watch(day.latest_start)} will do)"
    yield {"Time": watch(day.start), "What": opening}, "dim"

    # A ride shares the row of whatever it leads to, which halves the table.
    ride: Row = {}
    for step in day.timeline:
        if isinstance(step, Ride):
            ride = {"Getting there": step.text}
            for line in (*map(str, step.legs), *map(str.capitalize, step.marks)):
                yield {"What": line}, "dim"
        elif step.at.during:
            yield _cells(step, signs), _STYLES[step.kind]
        else:
            yield _cells(step, signs) | ride, _STYLES[step.kind]
            ride = {}
    yield {"Time": watch(day.end), "What": f"{day.closing} {day.to.name}", **ride}, "dim"


def _cells(step: Stay, signs: Signs) -> Row:
    wait = "Early for " if step.at.booked else "Wait for "
    lead = {"wait": wait, "free": "Free time near "}.get(step.kind, "")
    what = Text(lead + (step.where if step.kind == "free" else step.at.name))
    what.append("".join(sign for mark, sign in signs.items() if mark in step.marks), "dim")
    if marks := [mark for mark in step.marks if mark not in _SIGNS]:
        what.append(f" ({', '.join(marks)})", "dim")
    notes = [] if lead else (step.at.note or "").splitlines()
    if step.at.nearby and not lead:
        notes.append("Nearby: " + ", ".join(nearby_named(step.at)))
    for line in notes:
        what.append(f"\n{line}", "dim")
    return {
        "Time": f"{watch(step.start)}-{watch(step.end)}",
        "What": what,
        "Cost": amount(step.at.cost) if step.at.cost and not lead else "",
        "Rating": "" if lead or step.at.rating is None else f"{step.at.rating:g}",
    }

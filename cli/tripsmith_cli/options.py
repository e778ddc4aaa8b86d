"""The flags that describe a trip, and those that settle what a file of places leaves open."""

from collections.abc import Callable
from functools import reduce
from typing import Any

import click

from tripsmith.files.source import DECIMAL_MARKS
from tripsmith.model.week import WEEKDAYS

LIKED_FACTOR = 2.0
"""What `--interest TAG` stands for when it names no factor."""


def _weights(_: click.Context, __: click.Parameter, text: str | None) -> dict[str, float] | None:
    if text is None:
        return None
    try:
        pairs = (pair.split("=") for pair in text.split(","))
        return {name.strip(): float(value) for name, value in pairs}
    except ValueError:
        raise click.BadParameter("write them like rating=1,cost=0.5,duration=0") from None


def _interests(
    _: click.Context, __: click.Parameter, texts: tuple[str, ...]
) -> dict[str, float] | None:
    pairs = [each.partition("=") for text in texts for each in text.split(",") if each.strip()]
    try:
        return {tag.strip(): float(factor or LIKED_FACTOR) for tag, _, factor in pairs} or None
    except ValueError:
        raise click.BadParameter("write them like museum, art=3 or shopping=0") from None


def _weekday(_: click.Context, __: click.Parameter, text: str | None) -> str | None:
    """Tue is tuesday. What fits no day, or two, is left for the request to refuse."""
    days = [day for day in WEEKDAYS if text and day.startswith(text.lower())]
    return days[0] if len(days) == 1 else text


def _flag(names: str, metavar: str | None, help_: str, **settings: Any) -> Callable[[Any], Any]:
    return click.option(*names.split(), metavar=metavar, help=help_, **settings)


def _together(*options: Callable[[Any], Any]) -> Callable[[Callable[..., None]], Any]:
    return lambda command: reduce(lambda so_far, add: add(so_far), reversed(options), command)


_FOR_A_DAY: dict[str, Any] = {"type": (int, str), "multiple": True}
trip_options = _together(
    _flag("--hotel", "WHERE", '"lat,lon", or an id or a name from the files.'),
    _flag("--days", "N", "The most days to use.", type=int),
    _flag("--start-date", "YYYY-MM-DD", "The first day."),
    _flag("--end-date", "YYYY-MM-DD", "The last day, in place of --days."),
    _flag("--pace", "PACE", "relaxed, moderate (the default) or packed."),
    _flag("--mode", "MODE", "foot, transit, taxi, car or bicycle. By default as suits the places."),
    _flag(
        "--interest --interests",
        "TAG[=FACTOR]",
        "Prefer a tag, such as museum, art=3 or shopping=0; repeatable.",
        multiple=True,
        callback=_interests,
    ),
    _flag(
        "--youngest-age", "YEARS", "Suggest only what they may enter, and would enjoy.", type=int
    ),
    _flag("--wheelchair", None, "Take no steps.", is_flag=True, default=None),
    _flag("--suggest", "N", "Add this many of the catalog's best places.", type=int),
    _flag("--must-visit", "PLACE", "An id or a name; repeatable.", multiple=True),
    _flag(
        "--book",
        "PLACE DAY HH:MM",
        "A booking, by day or date; repeatable.",
        type=(str, str, str),
        multiple=True,
    ),
    _flag(
        "--ride",
        "MODE FROM TO DAY DEPART ARRIVE",
        "A booked flight, train, bus or ferry. Its ends are names, or Name@lat,lon; repeatable.",
        nargs=6,
        multiple=True,
    ),
    _flag("--luggage/--no-luggage", None, "Call at the hotel for the bags.", default=None),
    _flag("--day-pace", "DAY PACE", "One day's pace; repeatable.", **_FOR_A_DAY),
    _flag("--avoid", "DAY TAG", "Not that day, such as 2 outdoors; repeatable.", **_FOR_A_DAY),
    _flag("--order", 'DAY "A; B"', "Visit these that day, in order; repeatable.", **_FOR_A_DAY),
    _flag(
        "--lock", "DAY", "Add nothing to that day's --order; repeatable.", type=int, multiple=True
    ),
    _flag("--skip", "PLACE", "Leave this place off the list; repeatable.", multiple=True),
    _flag(
        "--lunch/--no-lunch",
        None,
        "An hour at midday.  [default: with a pace and no --break]",
        default=None,
    ),
    _flag(
        "--break breaks",
        "NAME MINUTES FROM TO",
        "Any break, such as Dinner 90 18:30 21:00; repeatable.",
        type=(str, float, str, str),
        multiple=True,
    ),
    _flag("--start-time", "HH:MM", "When each day starts.  [default: 09:00; 08:00 by the paper]"),
    _flag("--end-time", "HH:MM", "When each day ends.  [default: 21:00; 20:00 by the paper]"),
    _flag("--max-busy-minutes", "N", "The most visiting and travel in a day.", type=float),
    _flag("--max-walk-km", "KM", "The most walking between a day's stops.", type=float),
    _flag("--max-places-per-day", "N", "The most stops in a day.", type=int),
    _flag("--budget", "AMOUNT", "The most to spend on places.", type=float),
    _flag("--booking-margin-minutes", "N", "Be this early for a booking.", type=float),
    _flag("--walk-under-minutes", "N", "Walk whatever is this near on foot.", type=float),
    _flag("--extra-minutes", "N", "Add this to each ride, for parking or hailing.", type=float),
    _flag("--choose-hotel", None, "Pick the best of the files' hotels.", is_flag=True),
    _flag("--max-hotel-changes", "N", "With --choose-hotel: move at most so often.", type=int),
    _flag("--title", "TEXT", "The trip's name."),
    _flag("--currency", "CODE", "What the costs are in, such as EUR."),
    _flag("--weekday", "DAY", "Give every day this weekday's hours.", callback=_weekday),
    _flag("--timezone", "ZONE", "One clock for the whole trip, such as Europe/Paris."),
    _flag("--country", "CODE", "Whose public holidays apply, if not the hotel's."),
    _flag(
        "--weights",
        "LIST",
        "The paper's score, in place of --pace. Each 0 to 1: rating=1,cost=0.5,duration=1.",
        callback=_weights,
    ),
    _flag("--coverage", "RULE", "The paper's score, with balanced, most or selective."),
    _flag("--time-limit", "SECONDS", "Search for this long.", type=float),
    _flag("--algorithm", "NAME", "The search.  [default: acs-bso-plus]"),
    _flag("--seed", "N", "One seed always gives one plan.  [default: 0]", type=int),
)
file_options = _together(
    click.option("--encoding", metavar="NAME", help="The code page, such as windows-1250."),
    click.option("--decimal", type=click.Choice(DECIMAL_MARKS), help="Settles 15.000 or 1,234."),
    click.option("--sheet", metavar="NAME", help="The workbook's sheet of places."),
    click.option("--skip-invalid", is_flag=True, help="Pass over ambiguous dates and wide rows."),
)

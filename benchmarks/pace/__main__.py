"""python -m benchmarks.pace"""

import json
from pathlib import Path

import click

import tripsmith
from benchmarks.pace import counts, targets, worth
from benchmarks.pace.reading import as_text
from benchmarks.pace.trips import PACES, RULES, seeded_trip, with_rules
from benchmarks.report import publish, update_pages, updates_docs
from benchmarks.search.runs import Bench
from tests.support.checker import audit

first_seed = click.option("--first", default=0, help="The first trip's seed.")
processes_option = click.option("--processes", type=click.IntRange(1), default=2)


@click.group(invoke_without_command=True, context_settings={"show_default": True})
@click.pass_context
def main(context: click.Context) -> None:
    """Judge plans for seeded trips, into benchmarks/out/. With no command, `count`."""
    if context.invoked_subcommand is None:
        context.invoke(count)


@main.command()
@click.option("--trips", type=click.IntRange(1), default=120)
@first_seed
@processes_option
@updates_docs
def count(trips: int, first: int, processes: int, update_docs: bool) -> None:
    """Count what is wrong with plans, without and with pace. pace-faults.txt names each."""
    chosen = [seeded_trip(seed) for seed in range(first, first + trips)]
    _report("pace", counts.sections(Bench(1, processes), chosen), update_docs)


@main.command("targets")
@click.option("--trips", type=click.IntRange(1), default=20, help="Of each sort.")
@click.option("--catalogs", type=click.Path(exists=True, path_type=Path), help="Built regions.")
@updates_docs
def measure_targets(trips: int, catalogs: Path | None, update_docs: bool) -> None:
    """Measure how days are filled, what is left out, and what an overrun costs."""
    _report("pace-targets", targets.sections(trips, catalogs), update_docs)


@main.command("worth")
@click.option("--trips", type=click.IntRange(1), default=10)
@first_seed
@click.option("--seeds", type=click.IntRange(1), default=3, help="Default searches of each trip.")
@click.option("--long-runs", type=click.IntRange(0), default=10, help="Long searches of each.")
@click.option("--seconds", default=30.0, help="The length of a long search.")
@processes_option
@updates_docs
def measure_worth(
    trips: int,
    first: int,
    seeds: int,
    long_runs: int,
    seconds: float,
    processes: int,
    update_docs: bool,
) -> None:
    """Compare default plans with long searches, and with the best kept from earlier runs."""
    chosen = [seeded_trip(seed) for seed in range(first, first + trips)]
    sections = worth.sections(Bench(seeds, processes, seconds), chosen, long_runs)
    _report("worth", sections, update_docs)


@main.command()
@click.argument("seeds", nargs=-1, type=int, required=True)
@click.option("--pace", type=click.Choice([*PACES, "none"]), help="In place of the trip's own.")
@click.option("--days", type=click.IntRange(1), help="In place of the trip's own.")
@click.option("--rule", "rules", multiple=True, type=click.Choice([*RULES, "all"]))
@click.option("--request", "shows_request", is_flag=True, help="Print the request instead.")
def read(
    seeds: tuple[int, ...],
    pace: str | None,
    days: int | None,
    rules: tuple[str, ...],
    shows_request: bool,
) -> None:
    """Plan the trips of these seeds, and print each plan as text."""
    for seed in seeds:
        trip = seeded_trip(seed)
        request = trip.without_pace() | {"days": days or trip.request["days"]}
        request |= {} if pace == "none" else {"pace": pace or trip.request["pace"]}
        request = with_rules(request, trip.city, RULES if "all" in rules else rules, seed)
        if shows_request:
            click.echo(json.dumps(request))
            continue
        result = tripsmith.plan(request)
        click.echo(
            f"== {trip.name}, {request.get('pace', 'no pace')}, {request['travel']['mode']}, "
            f"{request['start_date']}, {'with' if trip.has_popularity else 'no'} popularity: "
            f"{result['summary']['visited']} of {len(request['places'])} places"
        )
        click.echo("\n".join([as_text(request, result, trip.famous), *audit(request, result), ""]))


def _report(name: str, sections: dict[str, str], update_docs: bool) -> None:
    publish(name, sections)
    if update_docs:
        update_pages(sections)


if __name__ == "__main__":
    main()

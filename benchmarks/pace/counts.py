"""The faults of seeded trips' plans, counted without and with `pace`."""

from collections.abc import Callable, Sequence
from statistics import fmean

from benchmarks.figures import verdict
from benchmarks.pace import judging
from benchmarks.pace.judging import Verdict
from benchmarks.pace.trips import CityTrip
from benchmarks.report import markdown_table, out_file
from benchmarks.search.runs import Bench

Row = list[str]


def sections(bench: Bench, trips: Sequence[CityTrip]) -> dict[str, str]:
    judged = bench.map("Planning and judging", judging.judge, trips)
    plain, paced = ([pair[side] for pair in judged] for side in (0, 1))
    _write_faults(trips, paced)

    def famous(title: str, has_popularity: bool, target: float) -> Row:
        chosen = [n for n, trip in enumerate(trips) if trip.has_popularity == has_popularity]
        fit = sum(paced[n].famous_that_fit for n in chosen) or float("nan")
        before, after = (sum(side[n].famous_kept for n in chosen) / fit for side in (plain, paced))
        return [title, f"{before:.1%}", f"{after:.1%}", f"{target:.0%}", verdict(after >= target)]

    def plans(title: str, kind: str, under: float | None = None) -> Row:
        before, after = (sum(bool(v.faults[kind]) for v in side) for side in (plain, paced))
        if under is None:
            return [title, str(before), str(after), "", ""]
        target = f"under {under:.0%}" if under else "0"
        is_met = not after or after < under * len(trips)
        return [title, str(before), str(after), target, verdict(is_met)]

    def total(title: str, kind: str, of: Callable[[Verdict], int]) -> Row:
        count = sum(len(each.faults[kind]) for each in paced)
        return [title, "", f"{count} in {sum(map(of, paced)):,}", "0", verdict(not count)]

    def figure(title: str, of: Callable[[Sequence[Verdict]], str]) -> Row:
        return [title, of(plain), of(paced), "", ""]

    rows = [
        famous("Famous sights kept, by rating alone", False, 0.85),
        famous("Famous sights kept, with popularity", True, 0.95),
        plans("Plans with an empty day that a full one could fill", judging.EMPTY_DAY, 0),
        plans("Plans that are late or over a limit, with no warning", judging.UNWARNED, 0),
        total("False remedies", judging.FALSE_REMEDY, lambda each: each.remedies),
        total("Stops that `keep_days` revisions move", judging.MOVED, lambda each: each.revisions),
        plans("Plans that the naive checker faults", judging.AUDIT, 0),
        plans("Plans with a day of over 16 km on foot", judging.LONG_WALK),
        plans("Plans with a drive of under 400 m", judging.SHORT_RIDE),
        plans("Plans with a wait of over 90 min", judging.LONG_WAIT),
        figure("Travel's share of the busy time", _travel_share),
        figure("CPU time for a plan", lambda side: f"{fmean(v.cpu_seconds for v in side):.2f} s"),
    ]
    headings = [f"Of {len(trips)} trips", "The paper's score", "With `pace`", "Target", ""]
    return {"pace": markdown_table(headings, rows)}


def _travel_share(verdicts: Sequence[Verdict]) -> str:
    return f"{sum(v.travel_seconds for v in verdicts) / sum(v.busy_seconds for v in verdicts):.0%}"


def _write_faults(trips: Sequence[CityTrip], verdicts: Sequence[Verdict]) -> None:
    lines = [
        f"{trip.name}: {kind}: {'; '.join(found)}\n"
        for trip, each in zip(trips, verdicts, strict=True)
        for kind, found in each.faults.items()
        if found
    ]
    out_file("pace-faults.txt").write_text("".join(lines), encoding="utf-8")

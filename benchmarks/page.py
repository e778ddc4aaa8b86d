"""python -m benchmarks.page: how quickly the planning page answers, in Chromium with no GPU."""

import random
import statistics
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click
from playwright.sync_api import Locator, sync_playwright

from benchmarks.figures import Figure, figure_table, percentile
from benchmarks.report import publish, update_pages, updates_docs
from tests.support.planner import BROWSER_FLAGS, Planner, chromium_path
from tests.support.stack import Stack

REPEATS = 20
EDIT_MILLISECONDS = 500
CLICK_MILLISECONDS = 100
FRAME_MILLISECONDS = 34
"""Two frames at 60 Hz."""

_CLICK_TO_PAINT = """async (target, isEdit) => {
    const pause = (wait) => new Promise((resume) => setTimeout(resume, wait));
    const started = performance.now();
    target.click();
    do await pause(isEdit ? 4 : 0);
    while (isEdit && document.querySelector("progress"));
    await new Promise(requestAnimationFrame);
    await pause(0);
    if (document.querySelector(".problem .notice")) throw new Error("The edit was refused");
    return performance.now() - started;
}"""
_RECORD_FRAMES = """() => {
    window.frameTimes = [];
    const record = (time) => (frameTimes.push(time), requestAnimationFrame(record));
    requestAnimationFrame(record);
}"""


def trip(places: int, days: int) -> dict[str, Any]:
    rng = random.Random(places)
    spots = [
        {
            "id": f"place-{number}",
            "name": f"Sight number {number}",
            "lat": rng.gauss(48.86, 0.015),
            "lon": rng.gauss(2.34, 0.025),
            "visit_minutes": rng.choice([20, 30, 45, 60, 90, 120]),
            "rating": round(rng.uniform(3.8, 4.9), 1),
            "opening_hours": rng.choice(["09:00-18:00", "10:00-20:00", "24/7"]),
        }
        for number in range(places)
    ]
    hotel = {"id": "hotel", "lat": 48.86, "lon": 2.34}
    dates = {"days": days, "start_date": "2027-05-12"}
    return {"hotel": hotel, "places": spots, "pace": "moderate", **dates}


def milliseconds(target: Locator, is_edit: bool = False) -> float:
    return float(target.evaluate(_CLICK_TO_PAINT, is_edit))


def edits(planner: Planner) -> Iterator[float]:
    """Moves a stop to the next day, and removes one, by turns."""
    for number in range(REPEATS):
        day = 1 + number // 2 % 4
        planner.day(day).locator("[data-stop][aria-expanded=false]").last.click()
        name = "Remove" if number % 2 else f"Move to day {day + 1}"
        yield milliseconds(planner.button(name), is_edit=True)


def frames_while_panning(planner: Planner) -> list[float]:
    page = planner.page
    page.evaluate(_RECORD_FRAMES)
    for start, end in [(700, 1100), (1100, 700)] * 3:
        page.mouse.move(start, 400)
        page.mouse.down()
        page.mouse.move(end, 450, steps=30)
        page.mouse.up()
    times = page.evaluate("frameTimes")
    return [times[index] - times[index - 1] for index in range(1, len(times))]


def measure(planner: Planner) -> Iterator[Figure]:
    for places, days in [(40, 5), (300, 10)]:
        planner.open_plan(trip(places, days))
        planner.settle()
        times = list(edits(planner))
        name = f"{places} places, {days} days: from an edit to its new plan on screen"
        yield Figure(f"{name}, median", statistics.median(times), "ms", EDIT_MILLISECONDS)
        yield Figure(f"{name}, slowest", max(times), "ms")
    stops = planner.page.locator("[data-stop]")
    opening = [milliseconds(stops.nth(index)) for index in range(REPEATS)]
    tabs = planner.page.get_by_role("tab")
    switching = [milliseconds(tabs.nth(1 + index % 2)) for index in range(REPEATS)]
    for name, times in {"opening a stop": opening, "changing the view": switching}.items():
        yield Figure(
            f"300 places: {name}, median", statistics.median(times), "ms", CLICK_MILLISECONDS
        )
    frame = percentile(frames_while_panning(planner), 95)
    yield Figure(
        "300 places: a frame while the map is dragged, p95", frame, "ms", FRAME_MILLISECONDS
    )


@click.command()
@updates_docs
def main(update_docs: bool) -> None:
    """Measure the page against a real service. It needs a quiet machine with two cores."""
    with (
        tempfile.TemporaryDirectory(prefix="tripsmith-") as folder,
        Stack(Path(folder), workers=1, tile_url="") as stack,
        sync_playwright() as playwright,
    ):
        browser = playwright.chromium.launch(executable_path=chromium_path(), args=BROWSER_FLAGS)
        page = browser.new_page(viewport={"width": 1280, "height": 800})
        figures = list(measure(Planner(page, stack)))
    sections = {"page": figure_table(figures)}
    publish("page", sections)
    if update_docs:
        update_pages(sections)
    sys.exit(any(figure.is_missed for figure in figures))


if __name__ == "__main__":
    main()

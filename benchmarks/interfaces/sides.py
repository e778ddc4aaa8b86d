"""One checkout's interfaces. Each yields its features in one order, so that two can take turns."""

import json
import os
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

import psutil
from playwright.sync_api import expect, sync_playwright

from benchmarks.interfaces import inputs
from benchmarks.interfaces.inputs import PLANS, SCALES
from benchmarks.reference import folder as data_folder
from benchmarks.regions.extracts import extract
from benchmarks.service.connection import Connection
from benchmarks.transit.cities import feeds_of
from tests.support.planner import BROWSER_FLAGS, Planner, chromium_path
from tests.support.stack import Stack, environment, small_trip, tripsmith

_CALLER = """
import json, sys, tripsmith
for name, *arguments in map(json.loads, sys.stdin):
    print(json.dumps(getattr(tripsmith, name)(*arguments)), flush=True)
"""


class Case(NamedTuple):
    feature: str
    scale: int
    run: Callable[[], object] | None
    """None if the checkout lacks the feature."""
    cpu_seconds: Callable[[], float]
    is_cold: bool = False


@dataclass(frozen=True)
class Side:
    python: Path
    folder: Path
    """It keeps its regions between runs, in its own format."""

    @property
    def catalogs(self) -> Path:
        return self.folder / "catalogs"

    def run(self, *arguments: object, **settings: object) -> None:
        variables = environment(catalogs=self.catalogs, **settings)
        command = tripsmith(*arguments, python=self.python)
        subprocess.run(command, cwd=self.folder, env=variables, check=True, capture_output=True)

    def stack(self, folder: str, **settings: object) -> Stack:
        return Stack(Path(folder), python=self.python, tile_url="", **settings)

    def prepare(self) -> None:
        compiling = "from tripsmith.search.driver import warm_up; warm_up()"
        subprocess.run([self.python, "-c", compiling], env=environment(), check=True)
        self.catalogs.mkdir(parents=True, exist_ok=True)
        feed = ["--gtfs", *feeds_of(data_folder(), "helsinki")]
        for name, more in {"aachen": [], "helsinki": feed}.items():
            if not (self.catalogs / name).exists():
                self.run("region", "add", name, extract(name), "--mode", "foot", *more)
        self.run("plan", inputs.saved(inputs.by_transit(1), self.folder))  # Compiles the router.

    def idle_megabytes(self) -> float:
        with tempfile.TemporaryDirectory() as folder, self.stack(folder) as stack:
            for _ in range(4):
                stack.solve(json.loads(inputs.EXAMPLE.read_bytes()))
            time.sleep(2)
            return float(sum(each.memory_full_info().pss for each in stack.family()) / 2**20)


def _cpu_of(pid: int) -> float:
    root, seconds = psutil.Process(pid), 0.0
    for each in [root, *root.children(recursive=True)]:
        with suppress(psutil.NoSuchProcess):
            seconds += sum(each.cpu_times()[:4])
    return seconds


def _cpu_of_commands() -> float:
    return sum(os.times()[2:4])


def python(side: Side) -> Iterator[Case]:
    pipe, variables = subprocess.PIPE, environment(catalogs=side.catalogs)
    with subprocess.Popen(
        [side.python, "-c", _CALLER], stdin=pipe, stdout=pipe, text=True, env=variables
    ) as process:

        def call(*arguments: object) -> Any:
            assert process.stdout
            print(json.dumps(arguments), file=process.stdin, flush=True)
            return json.loads(process.stdout.readline())

        for scale in SCALES:
            case = partial(Case, scale=scale, cpu_seconds=partial(_cpu_of, process.pid))
            for name, make in PLANS.items():
                result = call("plan", request := make(scale))
                yield case(name, run=partial(call, "plan", request))
                edit = partial(call, "revise", request, result, inputs.edit(result))
                yield case(name.replace("plan", "edit"), run=edit)
                if name == "plan":
                    own = request | {"routes": inputs.routes(result)}
                    yield case("evaluate", run=partial(call, "evaluate", own))


def command(side: Side) -> Iterator[Case]:
    case = partial(Case, cpu_seconds=_cpu_of_commands)
    yield case("plan the example", 1, partial(side.run, "plan", inputs.EXAMPLE))
    for scale in SCALES:
        for name, make in PLANS.items():
            plan = partial(side.run, "plan", inputs.saved(make(scale), side.folder))
            yield case(name, scale, plan)
            if name == "plan":
                yield case("plan and export", scale, partial(plan, "--format", "html"))
        (file := side.folder / "places.csv").write_text(inputs.places_file(scale))
        yield case("import", scale, partial(side.run, "catalog", "check", file))


def first_use(side: Side) -> Iterator[Case]:
    with tempfile.TemporaryDirectory() as folder:
        plan = partial(side.run, "plan", inputs.EXAMPLE, cache_dir=folder)
        yield Case("`plan`", 1, plan, _cpu_of_commands, is_cold=True)
    stacks: list[Stack] = []

    def serve() -> None:
        stacks.append(side.stack(folder, cache_dir=Path(folder) / "cache"))
        stacks[0].solve(small_trip())

    with tempfile.TemporaryDirectory() as folder:
        try:
            yield Case("`serve`", 1, serve, lambda: sum(_cpu_of(s.popen.pid) for s in stacks), True)
        finally:
            for stack in stacks:
                stack.kill()


def http(side: Side) -> Iterator[Case]:
    with (
        tempfile.TemporaryDirectory() as folder,
        side.stack(folder, catalogs=side.catalogs) as stack,
        Connection(stack) as connection,
    ):
        cpu, numbers = partial(_cpu_of, stack.popen.pid), count()
        get, post = (partial(connection.timed, verb, wait_seconds=60) for verb in ("GET", "POST"))

        def edit_trip(id_: str, result: dict[str, Any]) -> None:
            post(f"/v1/trips/{id_}/edits", inputs.edit(result, next(numbers)))

        def upload(text: str) -> None:
            files = {"places": ("places.csv", f"{text}{next(numbers)},New,48.8,2.3,20,4,24/7")}
            stack.put("/v1/catalogs/own", files=files).raise_for_status()

        yield Case("a small job", 1, partial(connection.solve, small_trip()), cpu)
        for scale in SCALES:
            case = partial(Case, scale=scale, cpu_seconds=cpu)
            for name, make in PLANS.items():
                job, _ = connection.solve(request := make(scale))
                path, result = f"/v1/jobs/{job['id']}", job["result"]
                yield case(name, run=partial(connection.solve, request))
                revise = partial(post, f"{path}/revise", inputs.edit(result))
                yield case(name.replace("plan", "edit"), run=revise)
                if name != "plan":
                    continue
                kept, numbers = stack.post("/v1/trips", json={"job_id": job["id"]}), count()
                edit = partial(edit_trip, kept.json()["id"], result) if kept.ok else None
                yield case("edit a trip", run=edit)
                own = request | {"routes": inputs.routes(result)}
                yield case("evaluate", run=partial(post, "/v1/evaluate", own))
                yield case("validate", run=partial(post, "/v1/validate", request))
                yield case("export", run=partial(get, f"{path}/itinerary.html"))
            yield case("import", run=partial(upload, inputs.places_file(scale)))
            yield case("search", run=partial(get, "/v1/catalogs/own/search?q=number+12"))


def page(side: Side) -> Iterator[Case]:
    with (
        tempfile.TemporaryDirectory() as folder,
        side.stack(folder) as stack,
        sync_playwright() as playwright,
    ):
        browser = playwright.chromium.launch(executable_path=chromium_path(), args=BROWSER_FLAGS)
        planner, numbers = Planner(browser.new_page(), stack), count(100)
        expect.set_options(timeout=60_000)

        def edit() -> None:
            planner.page.locator("[data-stop][aria-expanded=false]").first.click()
            with planner.page.expect_response("**/edits"):
                planner.click("Remove")
            planner.settle()

        def upload(text: str) -> None:
            planner.page.goto("about:blank")
            planner.page.context.clear_cookies()
            planner.open().upload(f"{next(numbers)}.csv", text)
            expect(planner.page.get_by_label("What was read")).to_be_visible()

        def search() -> None:
            name = f"Sight number {next(numbers)}"
            planner.page.locator(".picker input").first.fill(name)
            expect(planner.page.locator(".picker .option").first).to_contain_text(name)

        for scale in SCALES:
            case = partial(Case, scale=scale, cpu_seconds=partial(_cpu_of, os.getpid()))
            planner.page = browser.new_page()
            yield case("import", run=partial(upload, inputs.places_file(scale)))
            planner.page.get_by_role("button", name="Where you stay").click()
            yield case("search", run=search)
            planner.page = browser.new_page()
            yield case("plan", run=partial(planner.open_plan, inputs.listed(scale)))
            yield case("edit", run=edit)
            yield case("export", run=planner.calendar)

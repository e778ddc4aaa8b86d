"""The README's commands, run as they are written but for the ports, and the manual's links."""

import json
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.stack import START_SECONDS, Process, environment, eventually, free_port, is_alive

ROOT = Path(__file__).parents[1]
README = (ROOT / "README.md").read_text("utf-8")
RUN, TEST, CURL, PLAN_REQUEST, PLAN_PLACES = [
    line.partition("#")[0].strip()
    for block in re.findall(r"```sh\n(.*?)```", README, re.DOTALL)
    for line in block.replace("\\\n", "").splitlines()
]


@pytest.fixture
def checkout(tmp_path):
    """As `make install` leaves it, with this environment standing in for a new one."""
    if not shutil.which("make"):
        pytest.skip("needs make")
    for name in ("Makefile", "pyproject.toml", "requirements.txt"):
        shutil.copy(ROOT / name, tmp_path)
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    (tmp_path / ".venv").mkdir()
    (tmp_path / ".venv" / "bin").symlink_to(Path(sys.executable).parent)
    (tmp_path / ".venv" / ".installed").touch()
    return tmp_path


def shell(line, folder):
    variables = environment() | {"no_proxy": "127.0.0.1", "COLUMNS": "100"}
    return subprocess.check_output(line, shell=True, cwd=folder, env=variables, text=True)


@pytest.mark.skipif(not shutil.which("curl"), reason="needs curl")
def test_make_run_plans_the_example_answers_curl_and_stops_at_ctrl_c(checkout, monkeypatch):
    for name in ("MAKEFLAGS", "ARGS"):  # Those of `make test`.
        monkeypatch.delenv(name, raising=False)
    port = free_port()
    settings = {"port": port, "flower_port": free_port(), "workers": 1}
    with Process(RUN.split(), checkout / "run.log", **settings) as run:
        eventually(lambda: "Tripsmith is running" in run.output, START_SECONDS, RUN)
        job = json.loads(shell(CURL.replace(":8000", f":{port}"), checkout))
        assert (job["status"], job["result"]["summary"]["visited"]) == ("succeeded", 8)
        assert "Louvre" in run.output
        family = run.family()
        for process in family[:2]:  # A terminal signals make and its child.
            process.send_signal(signal.SIGINT)
        eventually(lambda: not any(map(is_alive, family)))


def test_the_test_command_is_the_one_that_ci_runs():
    assert TEST in (ROOT / ".ci" / "run").read_text().splitlines()


def test_the_command_saves_a_page_and_plans_from_a_spreadsheet(checkout):
    shell(PLAN_REQUEST, checkout)
    assert "Colosseum" in (checkout / "trip.html").read_text("utf-8")
    timetable = shell(PLAN_PLACES, checkout)
    assert "Places 8 of 8" in timetable
    assert "Belém Tower" in timetable.partition("Day 2, Tuesday")[2]


def test_the_python_example_keeps_each_museum_off_its_closing_day(capsys):
    code, paper = re.findall(r"```python\n(.*?)```", README, re.DOTALL)
    exec(code + paper, {})
    monday, tuesday, fitness = capsys.readouterr().out.splitlines()
    assert "Louvre" in monday and "Orsay" in tuesday
    assert 0 < float(fitness) < 1


@pytest.mark.parametrize(
    "page", sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")]), ids=lambda p: p.name
)
def test_every_link_leads_to_a_file_and_a_heading(page):
    for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / (name or page.name)
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"^#+ (.+)", target.read_text("utf-8"), re.MULTILINE)
            slugs = [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings]
            assert anchor in slugs, name


def test_the_readme_leads_to_every_page_of_the_manual():
    pages = [page.relative_to(ROOT).as_posix() for page in ROOT.glob("docs/**/*.md")]
    assert [page for page in pages if f"({page})" not in README] == []

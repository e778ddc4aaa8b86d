"""What the docs say of the paper's methods, against the code."""

import re
from pathlib import Path

import tripsmith
from tests.support.checkout import ROOT, blocks
from tests.support.methods import along_a_street, method_run_of
from tripsmith.model.algorithms import ALGORITHMS

DOCS = ROOT / "docs"
PAGES = "\n".join((DOCS / name).read_text("utf-8") for name in ("method.md", "algorithms.md"))


def rows_under(first_heading):
    for table in re.findall(rf"^\| {first_heading} \|.*?\|\n\n", PAGES, re.MULTILINE | re.DOTALL):
        headings, _, *rows = (
            [cell.strip().replace("`", "") for cell in line.split("|")[1:-1]]
            for line in table.strip().splitlines()
        )
        yield from (dict(zip(headings, row, strict=True)) for row in rows)


def test_every_algorithm_is_listed_with_its_settings():
    listed = {row["algorithm"]: row["parameters"] for row in rows_under("`algorithm`")}
    listed["acs-bso"] = listed["acs-bso"].replace(
        "Those of both, and", f"{listed['acs']}, {listed['bso']},"
    )
    assert {name: set(settings.split(", ")) for name, settings in listed.items()} == {
        name: set(algorithm.approaches["vrp"])
        for name, algorithm in ALGORITHMS.items()
        if ".paper." in algorithm.module
    }


def test_the_map_from_the_paper_names_code_that_exists():
    rows = list(rows_under("Paper"))
    assert rows
    for row in rows:
        source = (Path(tripsmith.__file__).parent / row["File"]).read_text(encoding="utf-8")
        for name in row["Name"].split(", "):
            assert re.search(rf"(def |class |\n){name}\b", source), row


def test_the_example_algorithm_finds_a_plan():
    example = {}
    [code] = blocks(ROOT / "CONTRIBUTING.md", "python")
    exec(code, example)
    search = method_run_of(along_a_street([1, 2, 3]), "ga").search
    search.parameters = {"tries": 7}
    example["run"](search)
    found = search.snapshot()
    assert (found.iterations, sorted(found.routes[0])) == (7, [0, 1, 2])

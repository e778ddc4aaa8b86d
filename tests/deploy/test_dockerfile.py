"""What can be known of the image without building it."""

import shutil
import subprocess
import tomllib
from pathlib import Path

import osmium
import pytest

from tests.support.compose import ROOT

INSTRUCTIONS = [line.split() for line in (ROOT / "Dockerfile").read_text().splitlines() if line]


def test_the_build_is_given_all_that_the_wheel_is_made_of():
    copies = [words[1:-1] for words in INSTRUCTIONS if words[0] == "COPY"]
    copied = {source for sources in copies if "--from=build" not in sources for source in sources}
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())
    packages = project["tool"]["hatch"]["build"]["targets"]["wheel"]["packages"]
    needed = {package.partition("/")[0] for package in packages} | {project["project"]["readme"]}
    ignore_rules = (ROOT / ".dockerignore").read_text().split()
    assert copied == needed | {"pyproject.toml", "requirements.txt"}
    assert all((ROOT / source).exists() and f"!{source}" in ignore_rules for source in copied)


def test_the_image_runs_as_the_user_that_it_creates_and_not_as_root():
    [creation] = [words for words in INSTRUCTIONS if "useradd" in words]
    *_, (_, user) = (words for words in INSTRUCTIONS if words[0] == "USER")
    assert user == creation[creation.index("--uid") + 1] != "0"


@pytest.mark.skipif(not shutil.which("ldd"), reason="needs Linux's ldd")
def test_the_image_installs_the_library_that_the_osmium_wheel_leaves_to_the_system():
    modules = Path(osmium.__file__).parent.glob("*.so")
    assert "libexpat.so.1" in subprocess.check_output(["ldd", *modules], text=True)
    last_stage = max(n for n, words in enumerate(INSTRUCTIONS) if words[0] == "FROM")
    assert any({"apt-get", "libexpat1"} <= set(words) for words in INSTRUCTIONS[last_stage:])

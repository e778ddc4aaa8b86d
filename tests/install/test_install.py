"""Tripsmith as users install it: from a wheel or a git URL, away from the checkout.

To need no network, each new environment borrows the dependencies of the one that runs the tests.
"""

import ast
import re
import shutil
import subprocess
import sys
import sysconfig
import tomllib
import venv
import zipfile
from importlib.metadata import PathDistribution, packages_distributions
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.support.stack import START_SECONDS, Client, Process, eventually, free_port

ROOT = Path(__file__).parents[2]
BUILD = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["hatch"]["build"]
PACKAGES = [Path(package) for package in BUILD["targets"]["wheel"]["packages"]]


def run(*command, cwd):
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    """A copy of the work tree, so that what is not yet committed is tested too."""
    folder = tmp_path_factory.mktemp("source")
    for package in PACKAGES:
        shutil.copytree(ROOT / package, folder / package, ignore=lambda *_: ["__pycache__"])
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(ROOT / name, folder)
    return folder


@pytest.fixture(scope="module")
def wheel(source, tmp_path_factory):
    """Built from the source distribution, as a release is."""
    folder = tmp_path_factory.mktemp("dist")
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, cwd=source)
    return next(folder.glob("*.whl"))


@pytest.fixture
def git_url(source):
    if not shutil.which("git"):
        pytest.skip("needs git")
    options = ["user.name=Tests", "user.email=tests@example.com", "commit.gpgsign=false"]
    git = ["git", *(word for option in options for word in ("-c", option))]
    for command in (["init"], ["add", "."], ["commit", "-m", "A release"]):
        run(*git, *command, cwd=source)
    return f"git+{source.as_uri()}"


def install(requirement, folder):
    venv.create(folder, symlinks=True)
    # Python does not read the .pth files of a borrowed folder, so the checkout stays out of sight.
    site_packages = next(folder.glob("lib/*/site-packages"))
    (site_packages / "borrowed.pth").write_text(sysconfig.get_path("purelib") + "\n")
    offline = ["--no-index", "--no-deps", "--no-build-isolation", "--ignore-installed"]
    run(folder / "bin/python", "-m", "pip", "install", *offline, requirement, cwd=folder)


@pytest.mark.parametrize("origin", ["wheel", "git_url"])
@pytest.mark.slow
def test_an_installed_copy_serves_its_page_and_plans_its_example(
    origin, request, tmp_path, monkeypatch
):
    monkeypatch.delenv("PYTHONPATH", raising=False)
    home = tmp_path / "venv"
    install(request.getfixturevalue(origin), home)
    for package in PACKAGES:
        script = f"from importlib.util import find_spec; print(find_spec({package.name!r}).origin)"
        assert run(home / "bin/python", "-c", script, cwd=tmp_path).startswith(str(home))

    port = free_port()
    flags = f"--demo --workers 1 --data-dir data --port {port} --flower-port {free_port()}"
    with Process([home / "bin/tripsmith", "serve", *flags.split()], tmp_path / "log") as serve:
        eventually(
            lambda: "Tripsmith is running" in serve.output or serve.popen.poll() is not None,
            START_SECONDS,
        )
        assert "Eiffel Tower" in serve.output, serve.output
        client = Client(f"http://127.0.0.1:{port}")
        (job,) = client.get("/v1/jobs").json()["jobs"]
        assert job["status"] == "succeeded"
        assert "Eiffel Tower" in client.get(f"/v1/jobs/{job['id']}/itinerary.html").text
        script = re.search(r'<script [^>]*src="(.+?)"', client.get("/").text)[1]
        assert "javascript" in client.get(f"/{script}").headers["Content-Type"]


@pytest.mark.slow
def test_the_wheel_holds_every_file_of_every_package(source, wheel):
    expected = {
        path.relative_to(source / package.parent).as_posix()
        for package in PACKAGES
        for path in (source / package).rglob("*")
        if path.is_file() and not path.name.startswith(".")
    }
    with zipfile.ZipFile(wheel) as archive:
        assert {name for name in archive.namelist() if ".dist-info/" not in name} == expected


def imported_modules(code):
    for node in ast.walk(ast.parse(code)):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield node.module.split(".")[0]


def with_their_dependencies(distribution):
    """The names of all that pip installs along with a distribution."""
    seen, pending = set(), [(distribution, "")]
    while pending:
        distribution, extra = pending.pop()
        for need in map(Requirement, distribution.requires or []):
            if not need.marker or need.marker.evaluate({"extra": extra}):
                new = {(canonicalize_name(need.name), each) for each in ("", *need.extras)} - seen
                seen |= new
                pending += [(PathDistribution.from_name(name), each) for name, each in new]
    return {name for name, _ in seen}


@pytest.mark.slow
def test_the_wheels_dependencies_cover_every_import(wheel):
    with zipfile.ZipFile(wheel) as archive:
        sources = [archive.read(name) for name in archive.namelist() if name.endswith(".py")]
        (metadata,) = (path for path in zipfile.Path(archive).iterdir() if "dist-info" in path.name)
        installed = with_their_dependencies(PathDistribution(metadata))
    provided = {
        module
        for module, distributions in packages_distributions().items()
        if installed.intersection(map(canonicalize_name, distributions))
    }
    imported = {module for code in sources for module in imported_modules(code)}
    assert "pytest" not in provided
    assert imported - provided - sys.stdlib_module_names == {package.name for package in PACKAGES}

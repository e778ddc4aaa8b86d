"""Running the manual's commands as a reader would."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

from tests.support.stack import environment

ROOT = Path(__file__).parents[2]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.DOTALL)


def installed_checkout(folder):
    """As `make install` leaves it, with this environment standing in for a new one."""
    for name in ("Makefile", "pyproject.toml", "requirements.txt"):
        shutil.copy(ROOT / name, folder)
    shutil.copytree(ROOT / "examples", folder / "examples")
    (folder / ".venv").mkdir()
    (folder / ".venv" / "bin").symlink_to(Path(sys.executable).parent)
    (folder / ".venv" / ".installed").touch()
    return folder


def shell(line, folder):
    variables = environment() | {"no_proxy": "127.0.0.1", "COLUMNS": "100"}
    return subprocess.check_output(line, shell=True, cwd=folder, env=variables, text=True)

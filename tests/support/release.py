"""Release 1.0 out of this repository's history, to run beside today's code."""

import os
import subprocess
from pathlib import Path

from tests.support.stack import tripsmith

ROOT = Path(__file__).parents[2]
COMMIT = "e3b239b"
SOURCES = ("shared", "api", "worker", "cli")


def is_in_history():
    asked = subprocess.run(f"git cat-file -e {COMMIT}", shell=True, cwd=ROOT, capture_output=True)
    return asked.returncode == 0


def released_tripsmith(folder):
    """Unpack it into `folder`, and give what `stack.tripsmith` is for today's code."""
    folder.mkdir(exist_ok=True)
    archive = subprocess.check_output(["git", "archive", COMMIT, "examples", *SOURCES], cwd=ROOT)
    subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
    path = os.pathsep.join(str(folder / name) for name in SOURCES)
    return lambda *arguments: ["env", f"PYTHONPATH={path}", *tripsmith(*arguments)]

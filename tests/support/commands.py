"""The `tripsmith` command run in this process, which spares each test the loading of Numba."""

import os
import shlex

from click.testing import CliRunner

from tests.support.stack import environment
from tripsmith_cli.main import main


def run(line, stdin=None, **settings):
    """`line` is what follows `tripsmith`. Keyword arguments are the only settings in force."""
    variables = dict.fromkeys(os.environ) | environment(**settings) | {"COLUMNS": "100"}
    return CliRunner().invoke(main, shlex.split(line), stdin, variables, catch_exceptions=False)

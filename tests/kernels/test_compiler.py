import json
import os
import subprocess
import sys

import pytest

import tripsmith
from tests.support.outcomes import brief_solver
from tests.support.trips import random_trip

PLAN_EACH = """
import json, sys, tripsmith
json.dump([tripsmith.plan(request)["days"] for request in json.load(sys.stdin)], sys.stdout)
"""


@pytest.mark.slow
def test_the_kernels_give_the_same_plans_with_the_jit_off():
    slight = {"parameters": {"effort": 0.01}}
    requests = [
        random_trip(1, places=(6, 6), days=(2, 2), demands=False) | {"coverage": "most"},
        random_trip(2, places=(19, 19), days=(3, 3), demands=False) | {"solver": slight},
        random_trip(3, places=(8, 8), demands=False) | {"solver": brief_solver("acs-bso")},
    ]
    printed = subprocess.check_output(
        [sys.executable, "-c", PLAN_EACH],
        input=json.dumps(requests),
        env=os.environ | {"NUMBA_DISABLE_JIT": "1"},
        text=True,
    )
    assert json.loads(printed) == [tripsmith.plan(request)["days"] for request in requests]


KERNELS = """
from typing import NamedTuple
import numpy as np
from numpy.typing import NDArray
from tripsmith.kernels.marks import inline, kernel

class Pair(NamedTuple):
    few: NDArray[np.int8]
    many: NDArray[np.float64]

@inline
def halve(number: int) -> int:
    return number // DIVISOR

DIVISOR = 2

@kernel
def measure(pair: Pair, is_halved: bool) -> tuple[int, float, bool]:
    return halve(len(pair.many)) if is_halved else 0, pair.many[-1] + pair.few[1], is_halved
"""
CALLER = """
import sys, numpy as np, own
from tripsmith.kernels.loading import load_kernels
load_kernels(lambda: print("compiled"))
print(*own.measure(own.Pair(np.int8([1, 2]), np.arange(14) / 2), True), "numba" in sys.modules)
try:
    own.measure(own.Pair(np.int16([1, 2]), np.zeros(1)), True)
except Exception as error:
    print("int8" in str(error))
"""


@pytest.mark.slow
def test_the_cache_is_used_without_numba_unless_it_is_damaged_or_stale(tmp_path):
    (source := tmp_path / "own.py").write_text(KERNELS)

    def run():
        settings = os.environ | {"TRIPSMITH_CACHE_DIR": str(tmp_path)}
        command = [sys.executable, "-B", "-c", CALLER]
        return subprocess.check_output(command, cwd=tmp_path, env=settings, text=True).split()

    right = ["7", "8.5", "True", "False", "True"]
    assert [run(), run()] == [["compiled", *right], right]
    [path] = tmp_path.glob("*.gz")
    path.write_bytes(path.read_bytes()[:300] + bytes(8) + path.read_bytes()[308:])
    assert run() == ["compiled", *right]
    source.write_text(KERNELS.replace("DIVISOR = 2", "DIVISOR = 7"))
    assert run() == ["compiled", "2", *right[1:]]

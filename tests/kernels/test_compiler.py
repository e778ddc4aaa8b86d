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


HALVE = """
from tripsmith.kernels.compiler import compile_kernels
from tripsmith.kernels.marks import kernel

@kernel
def halve(number: int) -> int:
    return number // 2

compile_kernels(__name__, announce=lambda: print("compiled"))
print(halve(14))
"""


@pytest.mark.slow
def test_a_damaged_cache_is_rebuilt(tmp_path):
    (script := tmp_path / "halve.py").write_text(HALVE)

    def run():
        settings = os.environ | {"TRIPSMITH_CACHE_DIR": str(tmp_path)}
        return subprocess.check_output([sys.executable, script], env=settings, text=True).split()

    assert [run(), run()] == [["compiled", "7"], ["7"]]
    for suffix, kept_bytes in (("nbi", 0), ("nbc", 500)):
        [path] = tmp_path.rglob(f"*.{suffix}")
        path.write_bytes(path.read_bytes()[:kept_bytes])
        assert run() == ["compiled", "7"]

import json
import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def reference_data():
    folder = os.environ.get("TRIPSMITH_REFERENCE_DATA")
    if not folder:
        pytest.skip("needs the reference data: set TRIPSMITH_REFERENCE_DATA (docs/benchmarks.md)")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def paper_cases(reference_data):
    cases = json.loads((reference_data / "paper" / "cases.json").read_text())
    return {case["name"]: case for case in cases}

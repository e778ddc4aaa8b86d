"""Plans and edits the requests on standard input, with whichever Tripsmith this Python has."""

import json
import sys
import time
from typing import Any

import tripsmith


def _run(request: dict[str, Any], catalogs: str | None) -> dict[str, Any]:
    """The edit makes the best suggestion that found no room the traveller's own."""
    started = time.process_time()
    result = tripsmith.plan(request, catalogs=catalogs)
    run: dict[str, Any] = {"result": result, "plan_seconds": time.process_time() - started}
    ideas = (each for each in result["skipped"] if each["suggested"] and each["remedies"])
    if added := next((each["id"] for each in ideas), None):
        started = time.process_time()
        revised = tripsmith.revise(request, result, {"add": [added]}, catalogs=catalogs)
        run["edit_seconds"] = time.process_time() - started
        run["ignores_edit"] = added in [each["id"] for each in revised["skipped"]]
    return run


if __name__ == "__main__":
    requests, catalogs = json.load(sys.stdin)
    _run(requests[0], catalogs)  # It loads the kernels.
    json.dump([_run(request, catalogs) for request in requests], sys.stdout)

"""The example city, Paris, and a trip through it. Its hours, costs and ratings are illustrative."""

import json
from importlib.resources import files
from typing import Any


def example_request() -> dict[str, Any]:
    """Three days with lunch, from a Monday, so that the museums' closing days shape the plan."""
    request: dict[str, Any] = json.loads(files(__name__).joinpath("trip.json").read_bytes())
    return request

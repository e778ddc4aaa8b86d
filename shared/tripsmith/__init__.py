"""Plan multi-day trips."""

from typing import TYPE_CHECKING, Any

from tripsmith.errors import PlanningError, RequestError

if TYPE_CHECKING:
    from tripsmith.planning.planner import evaluate, plan

__all__ = ["PlanningError", "RequestError", "evaluate", "plan"]


def __getattr__(name: str) -> Any:
    """Import the planner on first use, so that commands which do not plan start quickly."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from tripsmith.planning import planner

    return getattr(planner, name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})

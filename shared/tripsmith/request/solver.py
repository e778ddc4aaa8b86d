"""The shape of a request's `solver`, whose settings depend on the algorithm."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any

from marshmallow import ValidationError, fields
from msgspec.structs import replace

from tripsmith.errors import MOST_FAULTS
from tripsmith.limits import MAX_SEARCH_SECONDS
from tripsmith.model.algorithms import ALGORITHMS, Parameter
from tripsmith.model.solver import Solver
from tripsmith.request.fields import Choice, Number, Whole
from tripsmith.shapes import Shape, given
from tripsmith.text import suggestion

_APPROACHES = sorted({name for algorithm in ALGORITHMS.values() for name in algorithm.approaches})


class SolverSpec(Shape, frozen=True, kw_only=True):
    algorithm: Annotated[str | None, f"`{Solver.algorithm}` by default", Choice(ALGORITHMS)] = None
    approach: Annotated[str | None, f"`{Solver.approach}` by default", Choice(_APPROACHES)] = None
    seed: Annotated[
        int | None,
        "Without a time limit, one seed gives one plan; 0 by default",
        Whole(0, 2**63 - 1),
    ] = None
    parameters: Annotated[
        dict[str, int | float] | None, "Settings of the chosen algorithm", fields.Dict()
    ] = None
    time_limit_seconds: Annotated[
        float | None,
        "Search for this long, set-up included, unless the plan is proven optimal sooner. "
        "By default, until converged",
        Number(0, MAX_SEARCH_SECONDS, above=True),
    ] = None

    @property
    def is_default_algorithm(self) -> bool:
        return self.algorithm in (None, Solver.algorithm)


def checked_solver(spec: SolverSpec) -> SolverSpec:
    solver = Solver(**given(spec))
    approaches = ALGORITHMS[solver.algorithm].approaches
    if solver.approach not in approaches:
        offered = ", ".join(approaches)
        raise ValidationError({"approach": [f"{solver.algorithm} offers only: {offered}."]})
    return replace(spec, parameters=_load_parameters(solver, approaches[solver.approach]) or None)


def _load_parameters(solver: Solver, known: Mapping[str, Parameter]) -> dict[str, float]:
    loaded, errors = {}, {}
    for name, value in solver.parameters.items():
        try:
            if name not in known:
                raise ValidationError(
                    f"Not a setting of {solver.algorithm} ({solver.approach}), which has: "
                    f"{', '.join(known)}.{suggestion(str(name), known)}"
                )
            if value is not None:
                loaded[name] = _parameter_field(known[name]).deserialize(value)
        except ValidationError as error:
            errors[name] = error.messages
            if len(errors) == MOST_FAULTS:
                break
    if errors := errors or dict(_out_of_order(loaded, known)):
        raise ValidationError({"parameters": errors})
    return loaded


def _out_of_order(
    given: Mapping[str, float], known: Mapping[str, Parameter]
) -> Iterator[tuple[str, Any]]:
    values = {name: given.get(name, each.default) for name, each in known.items()}
    for name, each in known.items():
        if (upper := each.at_most) and values[name] > values[upper]:
            if name in given:
                yield name, [f"Must be at most `{upper}`, which is {values[upper]:g}."]
            else:
                yield upper, [f"Must be at least `{name}`, which is {values[name]:g}."]


def _parameter_field(parameter: Parameter) -> fields.Field[Any]:
    if parameter.whole:
        return Whole(int(parameter.minimum), int(parameter.maximum))
    return Number(parameter.minimum, parameter.maximum)

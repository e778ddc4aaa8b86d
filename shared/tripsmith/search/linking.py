"""Lets one kernel call another by its symbol, as it would a C function.

Left to itself, Numba copies a callee into every caller and optimises it again there, which doubles
the time to compile. A symbol's name, unlike its address, can also be kept in a cached kernel.
"""

from collections.abc import Callable
from functools import wraps
from typing import Any

from llvmlite import binding, ir
from numba import types
from numba.core.cgutils import get_or_insert_function
from numba.core.typing.templates import ConcreteTemplate, infer_global
from numba.extending import lower_builtin


def by_symbol(compiled: Any) -> Callable[..., Any]:
    """Wrap a function that Numba has compiled for one signature. It must not raise."""
    (result,) = compiled.overloads.values()
    signature, symbol = result.signature, f"{compiled.__module__}.{compiled.__name__}"
    address = result.library.get_pointer_to_function(result.fndesc.llvm_cfunc_wrapper_name)
    binding.add_symbol(symbol, address)

    @wraps(compiled.py_func)
    def call(*arguments: Any) -> Any:
        return compiled(*arguments)

    def emit_call(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        kind = ir.FunctionType(
            context.get_value_type(signature.return_type), [each.type for each in arguments]
        )
        return builder.call(get_or_insert_function(builder.module, kind, symbol), arguments)

    template = type(symbol, (ConcreteTemplate,), {"key": staticmethod(call), "cases": [signature]})
    infer_global(call, types.Function(template))
    lower_builtin(call, *signature.args)(emit_call)
    return call

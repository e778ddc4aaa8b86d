"""Lets one kernel call another by its symbol, as it would a C function.

Left to itself, Numba copies a callee into every caller and optimises it again there, which doubles
the time to compile. A symbol's name, unlike its address, can also be kept in a cached kernel.
"""

from typing import Any

from llvmlite import binding, ir
from numba import types
from numba.core.cgutils import get_or_insert_function
from numba.core.typing.templates import ConcreteTemplate
from numba.extending import lower_builtin


def by_symbol(callee: Any, result: Any) -> Any:
    """The type that `callee` has in its callers, given the `result` of compiling it."""
    signature, symbol = result.signature, f"{callee.__module__}.{callee.__name__}"
    address = result.library.get_pointer_to_function(result.fndesc.llvm_cfunc_wrapper_name)
    binding.add_symbol(symbol, address)

    def emit_call(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        kind = ir.FunctionType(
            context.get_value_type(signature.return_type), [each.type for each in arguments]
        )
        return builder.call(get_or_insert_function(builder.module, kind, symbol), arguments)

    lower_builtin(symbol, *signature.args)(emit_call)
    return types.Function(type(symbol, (ConcreteTemplate,), {"key": symbol, "cases": [signature]}))

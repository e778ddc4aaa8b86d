"""Fills the cache of machine code: `python -m tripsmith.kernels.compiler MODULE=FILE ...`

Annotations give each function's type, so Numba translates each alone, in any order and on any core.
LLVM then joins and optimises those of each module.
"""

import gc
import gzip
import inspect
import multiprocessing
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

import numba
from llvmlite import binding

from tripsmith.children import usable_cores
from tripsmith.kernels import codegen
from tripsmith.kernels.calls import ENTRY
from tripsmith.kernels.loading import processor
from tripsmith.kernels.marks import KERNELS, Kernel, kernels_of

_MOST_PROCESSES = 4
"""Each takes about 200 MB."""


def compile_modules(files: dict[str, Path]) -> None:
    for module in files:
        import_module(module)
    parts = {module: set().union(*map(_with_inlined, kernels_of(module))) for module in files}
    for symbol in KERNELS:  # Numba links what it has translated, though that code is never run.
        binding.add_symbol(symbol, 1)
    numba.cfunc("int64(int64)")(lambda number: max(number, 0))  # So that all inherit its set-up.
    symbols = sorted(set().union(*parts.values()))
    processes, fork = min(usable_cores(), _MOST_PROCESSES), multiprocessing.get_context("fork")
    with ProcessPoolExecutor(processes, fork) as pool:
        codes = dict(zip(symbols, pool.map(_translate, symbols), strict=True))
        joined = {module: [codes[each] for each in sorted(parts[module])] for module in files}
        largest = sorted(files, key=lambda module: -sum(map(len, joined[module])))
        for module, code in zip(largest, pool.map(_build, map(joined.get, largest)), strict=True):
            files[module].write_bytes(gzip.compress(code, 1))


@cache
def _with_inlined(caller: Kernel) -> set[str]:
    used = inspect.getclosurevars(caller.function).globals.values()
    inlined = [each for each in used if isinstance(each, Kernel) and each.is_inline]
    return {caller.symbol}.union(*map(_with_inlined, inlined))


def _translate(symbol: str) -> bytes:
    """One function as LLVM's bitcode, in which those that it calls are only declared."""
    kernel = KERNELS[symbol]
    # Without Numba's runtime (`_nrt`) there is no reference counting around each array access.
    options: Any = {"error_model": "numpy", "_nrt": False}
    translated = numba.cfunc(codegen.signature_of(kernel), **options)(kernel.function)
    module = binding.parse_assembly(translated.inspect_llvm().replace("noinline", "alwaysinline"))
    for each in (*module.functions, *module.global_variables):
        if each.name == translated.native_name:
            each.name, own = symbol, each
        elif not each.is_declaration:
            each.linkage = "internal"
            if each.is_function:
                each.add_function_attribute("alwaysinline")
    own.add_function_attribute("alwaysinline" if kernel.is_inline else "noinline")
    if not kernel.is_inline:
        module.link_in(binding.parse_assembly(_entry(own)))
    _optimise(module, 1)
    if any(each.name.startswith(("numba_", "NRT_", "Py")) for each in module.functions):
        raise TypeError(f"{symbol} may raise or allocate, as by a varying index into a tuple.")
    return bytes(module.as_bitcode())


def _entry(function: Any) -> str:
    """The C function that `calls.py` describes."""
    given, *taken = map(str, function.global_value_type.elements)
    parameters, lines = [], []
    for number, kind in enumerate(taken):
        if kind[0] in "[{":
            parameters.append(f"ptr %at{number}")
            lines.append(f"%a{number} = load {kind}, ptr %at{number}")
        else:
            parameters.append(f"{kind} %a{number}")
    arguments = ", ".join(f"{kind} %a{number}" for number, kind in enumerate(taken))
    lines.append(f'%result = call {given} @"{function.name}"({arguments})')
    if given[0] in "[{":
        returned = "void"
        parameters.append("ptr %results")
        lines += f"store {given} %result, ptr %results", "ret void"
    else:
        returned = "zeroext i1" if given == "i1" else given
        lines.append(f"ret {given} %result")
    head = f'define {returned} @"{ENTRY.format(function.name)}"({", ".join(parameters)})'
    declared = f'declare {given} @"{function.name}"({", ".join(taken)})'
    return "\n".join([declared, head, "{", *lines, "}"])


def _build(codes: list[bytes]) -> bytes:
    module, *others = map(binding.parse_bitcode, codes)
    for other in others:
        module.link_in(other)
    for each in module.functions:
        if each.name in KERNELS and KERNELS[each.name].is_inline:
            each.linkage = "internal"
    _optimise(module, 3)
    return bytes(processor().emit_object(module))


def _optimise(module: Any, level: int) -> None:
    tuning = binding.create_pipeline_tuning_options(level)
    # The loops that gain from vectors use lanes. The rest are short, and only lose by it.
    tuning.loop_vectorization = tuning.slp_vectorization = False
    builder = binding.create_pass_builder(processor(), tuning)
    builder.getModulePassManager().run(module, builder)


if __name__ == "__main__":
    gc.disable()  # Collecting would take a fifth of the time, and free little.
    jobs = (each.partition("=") for each in sys.argv[1:])
    compile_modules({module: Path(file) for module, _, file in jobs})

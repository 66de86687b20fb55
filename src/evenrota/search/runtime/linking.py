"""Have Numba compile all the kernels as one library.

Left to itself it optimises each function, and makes machine code for it, once more for every caller above it. That is
most of the wait. Here each kernel is only translated, and the whole is optimised once.
"""

import gc
from collections.abc import Callable
from functools import cache
from typing import Any

from numba import types
from numba.core import codegen, compiler, cpu, registry, typed_passes, untyped_passes
from numba.core.compiler_machinery import PassManager
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import lower_builtin

from evenrota.search.runtime.kernel import KERNELS

_PASSES = (
    untyped_passes.TranslateByteCode,
    untyped_passes.FixupArgs,
    untyped_passes.IRProcessing,
    typed_passes.NopythonTypeInference,
    typed_passes.IRLegalization,
    typed_passes.AnnotateTypes,
    typed_passes.NativeLowering,
    typed_passes.NoPythonBackend,
)
_libraries: list["_Library"] = []
"""The one being compiled is last. Numba's lock lets only one thread compile at a time."""


class _Library(codegen.JITCodeLibrary):
    def __init__(self) -> None:
        super().__init__(registry.cpu_target.target_context.codegen(), "kernels")
        self.enable_object_caching()
        self._kernels: dict[tuple[Any, ...], Any] = {}

    def translated(self, function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
        """Return a kernel's compile result, having added its code to the library."""
        arguments = tuple(map(types.unliteral, arguments))
        if (key := (function, *arguments)) not in self._kernels:
            flags, target = compiler.Flags(), registry.cpu_target
            flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = True
            flags.nrt, flags.noalias, flags.error_model = False, True, "numpy"
            flags.fastmath = cpu.FastMathOptions(False)
            pipeline = _Plain(target.typing_context, target.target_context, self, arguments, None, flags, {})
            self._kernels[key] = pipeline.compile_extra(function)
        return self._kernels[key]

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout

    def _optimize_final_module(self) -> None:
        for result in self._kernels.values():
            self._final_module.get_function(result.fndesc.mangled_name).linkage = "internal"
        passes, builder = self._codegen._module_pass_manager(opt=2)
        passes.run(self._final_module, builder)


class _Plain(compiler.CompilerBase):
    """Only the passes that plain loops and arithmetic need."""

    def define_pipelines(self) -> list[Any]:
        passes = PassManager("kernel")
        for step in _PASSES:
            passes.add_pass(step)
        passes.finalize()
        return [passes]


class AsOneLibrary(compiler.Compiler):
    """The pipeline for the function that calls the kernels."""

    def compile_extra(self, function: Callable[..., Any]) -> Any:
        """Compile a function, and the kernels that it calls, into a new library."""
        for kernel in KERNELS:
            _register(kernel)
        self.state.typingctx.refresh()
        self.state.targetctx.refresh()
        _libraries.append(library := _Library())
        self.state.library, collecting = library, gc.isenabled()
        gc.disable()  # Nearly all that Numba makes lives to the end, and looking through it takes a fifth of the time.
        try:
            return super().compile_extra(function)
        finally:
            if collecting:
                gc.enable()
            _libraries.pop()._kernels.clear()


@cache
def _register(function: Callable[..., Any]) -> None:
    @infer_global(function)
    class Call(AbstractTemplate):
        def generic(self, arguments: tuple[Any, ...], _keywords: Any) -> Any:
            return _libraries[-1].translated(function, arguments).signature

    @lower_builtin(function, types.VarArg(types.Any))
    def call(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        result = _libraries[-1].translated(function, signature.args)
        return context.call_internal(builder, result.fndesc, signature, values)

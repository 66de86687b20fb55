"""Teach Numba to pass the state as one pointer.

Numba passes a named tuple of arrays as some two hundred separate arguments. Copying them would cost more
than most kernels do, and compiling the copies would take minutes.
"""

from collections.abc import Callable
from typing import Any

from numba import types
from numba.core import cgutils, errors
from numba.core.imputils import impl_ret_borrowed
from numba.core.typing.templates import AttributeTemplate
from numba.extending import lower_builtin, lower_getattr_generic, models, register_model, type_callable

from numba.extending import infer_getattr  # isort: skip

from evenrota.search.runtime.kernel import by_reference


class Reference(types.Type):
    """A pointer to a named tuple on the caller's stack."""

    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(f"Reference({target.instance_class.__name__})")


@register_model(Reference)
class _Pointer(models.PrimitiveModel):
    def __init__(self, manager: Any, reference: Reference) -> None:
        super().__init__(manager, reference, manager.lookup(reference.target).get_value_type().as_pointer())


@type_callable(by_reference)
def _type_reference(_context: Any) -> Callable[[Any], Reference]:
    return lambda state: Reference(state)


@lower_builtin(by_reference, types.BaseNamedTuple)
def _take_reference(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
    # The pointer owns nothing, so a function that counts references could free the arrays while it is in use.
    if context.enable_nrt:
        raise errors.UnsupportedError("by_reference needs Numba's runtime off. Compile with _nrt=False.")
    return cgutils.alloca_once_value(builder, arguments[0])


@infer_getattr
class _Fields(AttributeTemplate):
    key = Reference

    def generic_resolve(self, reference: Reference, name: str) -> Any:
        return reference.target[reference.target.fields.index(name)]


@lower_getattr_generic(Reference)
def _load_field(context: Any, builder: Any, reference: Reference, pointer: Any, name: str) -> Any:
    index = reference.target.fields.index(name)
    field = builder.load(cgutils.gep_inbounds(builder, pointer, 0, index))
    # A function that counts references releases whatever it loads, so it must be given one of its own.
    return impl_ret_borrowed(context, builder, reference.target[index], field)

"""Teach Numba to pass the state as one pointer.

Numba passes a named tuple of arrays as some two hundred separate arguments. Copying them would cost more
than most kernels do, and compiling the copies would take minutes.
"""

from collections.abc import Callable
from typing import Any

from numba import types
from numba.core import cgutils, errors
from numba.core.typing.templates import AttributeTemplate
from numba.extending import lower_builtin, lower_getattr_generic, models, register_model, type_callable

from numba.extending import infer_getattr  # isort: skip

from evenrota.search.runtime.kernel import by_reference
from evenrota.search.runtime.span import Span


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
        field = reference.target[reference.target.fields.index(name)]
        return Span.of(field) if isinstance(field, types.Array) else field


@lower_getattr_generic(Reference)
def _load_field(context: Any, builder: Any, reference: Reference, pointer: Any, name: str) -> Any:
    """Load a record's address or a span. Neither has a reference count, so no caller can release what it borrowed."""
    index = reference.target.fields.index(name)
    kind, address = reference.target[index], cgutils.gep_inbounds(builder, pointer, 0, index)
    if not isinstance(kind, types.Array):
        return builder.load(address)
    data, shape = map(context.data_model_manager[kind].get_field_position, ("data", "shape"))
    sizes = [builder.load(cgutils.gep_inbounds(builder, address, 0, shape, axis)) for axis in range(kind.ndim)]
    return Span.of(kind).make(context, builder, builder.load(cgutils.gep_inbounds(builder, address, 0, data)), sizes)

"""Teach Numba the little that kernels do with an array: `len`, and one index at a time.

Numba's own arrays allow for views, strides and negative indices at every access, which slows compiling and running.
"""

import operator
from typing import Any

from numba import types
from numba.core import cgutils, errors
from numba.core.typing.templates import AbstractTemplate, infer_global, signature
from numba.extending import lower_builtin, models, register_model


class Span(types.Type):
    """Contiguous items, or rows of them."""

    def __init__(self, item: Any, depth: int) -> None:
        self.item, self.depth = item, depth
        super().__init__(f"Span({item}, {depth})")

    @classmethod
    def of(cls, array: Any) -> "Span":
        """Return the type that stands for one of Numba's arrays."""
        if array.layout != "C":
            raise errors.UnsupportedError("The search's arrays must be contiguous.")
        return cls(array.dtype, array.ndim)

    @property
    def element(self) -> Any:
        """The type that one index gives."""
        return self.item if self.depth == 1 else Span(self.item, self.depth - 1)

    def make(self, context: Any, builder: Any, data: Any, sizes: list[Any]) -> Any:
        """Return a value of this type."""
        return cgutils.make_anonymous_struct(builder, [data, *sizes], context.get_value_type(self))


@register_model(Span)
class _Layout(models.StructModel):
    def __init__(self, manager: Any, span: Span) -> None:
        sizes = [(f"size{axis}", types.intp) for axis in range(span.depth)]
        super().__init__(manager, span, [("data", types.CPointer(span.item)), *sizes])


@infer_global(len)
class _Length(AbstractTemplate):
    def generic(self, arguments: Any, _keywords: Any) -> Any:
        return signature(types.intp, *arguments) if isinstance(arguments[0], Span) else None


@infer_global(operator.getitem)
class _Get(AbstractTemplate):
    def generic(self, arguments: Any, _keywords: Any) -> Any:
        span = arguments[0]
        return signature(span.element, span, types.intp) if isinstance(span, Span) else None


@infer_global(operator.setitem)
class _Set(AbstractTemplate):
    def generic(self, arguments: Any, _keywords: Any) -> Any:
        span = arguments[0]
        return signature(types.none, span, types.intp, span.element) if isinstance(span, Span) else None


@lower_builtin(len, Span)
def _length(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
    return builder.extract_value(arguments[0], 1)


@lower_builtin(operator.getitem, Span, types.intp)
def _get(context: Any, builder: Any, called: Any, arguments: Any) -> Any:
    span, (value, index) = called.args[0], arguments
    sizes = [builder.extract_value(value, 1 + axis) for axis in range(1, span.depth)]
    for size in sizes:
        index = builder.mul(index, size)
    address = builder.gep(builder.extract_value(value, 0), [index], inbounds=True)
    if sizes:
        return span.element.make(context, builder, address, sizes)
    return context.unpack_value(builder, span.item, address)


@lower_builtin(operator.setitem, Span, types.intp, types.Any)
def _set(context: Any, builder: Any, called: Any, arguments: Any) -> Any:
    value, index, item = arguments
    address = builder.gep(builder.extract_value(value, 0), [index], inbounds=True)
    context.pack_value(builder, called.args[0].item, item, address)
    return context.get_dummy_value()

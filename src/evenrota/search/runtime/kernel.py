"""The mark of a function that can be compiled.

A kernel keeps to what Numba and plain lists have in common: `rows[i][j]`, record fields and whole-number
arithmetic within 63 bits. It allocates nothing. So both ways of running it give the same rota. An index is never
negative, and a record that is passed as an argument is only read: the compiler relies on both.
"""

from collections.abc import Callable
from typing import Any, TypeVar

_Function = TypeVar("_Function", bound=Callable[..., Any])
_Value = TypeVar("_Value")

KERNELS: list[Callable[..., Any]] = []


def kernel(function: _Function) -> _Function:
    """Mark a function for the compiler, which is not loaded until it is needed."""
    KERNELS.append(function)
    return function


def by_reference(state: _Value) -> _Value:
    """Return the state. Compiled, this is a pointer to it: see `reference.py`."""
    return state

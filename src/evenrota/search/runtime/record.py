"""Records that are declared once, with types, and held by NumPy when compiled and as objects when not."""

from collections.abc import Sequence
from dataclasses import MISSING, dataclass, fields
from typing import Any, ClassVar, Self, dataclass_transform

import numpy as np
from numpy.typing import ArrayLike

_KINDS = {int: np.int64, float: np.float64, bool: np.bool_}
RECORDS: dict[np.dtype[Any], type["Record"]] = {}


@dataclass_transform(kw_only_default=True)
@dataclass
class Record:
    """A dataclass of ints, floats and bools. Packed, it has the same fields, so kernels read both alike."""

    _dtype: ClassVar[np.dtype[Any]]
    _defaults: ClassVar[dict[str, Any]]

    def __init_subclass__(cls) -> None:
        dataclass(kw_only=True)(cls)
        kinds: dict[Any, Any] = _KINDS
        cls._dtype = np.dtype([(field.name, kinds[field.type]) for field in fields(cls)], align=True)
        cls._defaults = {field.name: field.default for field in fields(cls) if field.default not in (MISSING, 0)}
        RECORDS[cls._dtype] = cls

    @classmethod
    def columns(cls, length: int, **columns: ArrayLike) -> Any:
        """Return a packed array with these columns, and the defaults in the rest."""
        packed = np.zeros(length, cls._dtype)
        for name, default in cls._defaults.items():
            packed[name] = default
        for name, column in columns.items():
            packed[name] = column
        return packed

    @classmethod
    def rows(cls, records: Sequence[Self]) -> Any:
        """Return records as a packed array."""
        return np.array([tuple(vars(record).values()) for record in records], cls._dtype)

    def but(self, **changes: Any) -> Self:
        """Return a copy with some fields changed."""
        return type(self)(**vars(self) | changes)

    def packed(self) -> Any:
        """Return one packed record."""
        return self.rows([self])[0]


def read(record: Any) -> Any:
    """Return a record as an object: itself, or a copy if it is packed."""
    if isinstance(record, Record):
        return record
    kind = RECORDS[record.dtype]
    copy = kind.__new__(kind)
    vars(copy).update(zip(record.dtype.names, record.item(), strict=True))
    return copy


def write(record: Any, **values: float) -> None:
    """Set some fields of a record, packed or not."""
    target = vars(record) if isinstance(record, Record) else record
    for name, value in values.items():
        target[name] = value


def unpacked(array: Any) -> Any:
    """Return lists and objects, which the interpreter reads far faster than arrays."""
    if array.dtype.names is None:
        return array.tolist()
    return [read(record) for record in array] if array.ndim else read(array)


def pack_into(array: Any, plain: Any) -> None:
    """Undo `unpacked`."""
    if array.dtype.names and not array.ndim:
        write(array, **vars(plain))
    elif array.size and array.flags.writeable:
        array[...] = RECORDS[array.dtype].rows(plain) if array.dtype.names else plain

"""Callers' arrays in the forms that the library takes. What has such a form is not copied."""
from __future__ import annotations

import math
from ctypes import c_void_p
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._library import SYMBOL_TYPE, TABLE_INDEX, note, refusal

Array = NDArray[Any]
Shape = tuple[int, ...]

# In the order of bdp_type.
TYPES = [np.dtype(name) for name in ("int8", "uint8", "int16", "uint16", "int32", "uint32", "int64",
                                     "uint64", "bool", "float16", "float32", "float64")]
SYMBOL_TYPES = (np.dtype("int16"), np.dtype("int32"))
INDEX_TYPES = (np.dtype("uint8"), np.dtype("uint32"), np.dtype("int32"))


def native(array: Array) -> np.dtype[Any]:
    return array.dtype if array.dtype.isnative else array.dtype.newbyteorder("=")


def view(name: str, value: Any) -> Array:
    """Any numbers, as an array. bfloat16 becomes float32, which holds it exactly."""
    if hasattr(value, "detach") and hasattr(value, "resolve_neg"):  # PyTorch's
        value = value.detach().cpu().resolve_neg()
        value = value.float() if str(value.dtype) == "torch.bfloat16" else value
    try:
        array = np.asarray(value)
    except (TypeError, ValueError) as error:
        raise refusal(f"{name}: NumPy cannot view this: {error}") from error
    if native(array) in TYPES:
        return array
    if array.dtype.name == "bfloat16":  # ml_dtypes', as JAX has it
        return array.astype(np.float32)
    raise refusal(f"{name}: the type {array.dtype} is not an integer type, bool, or a float of "
                  "at most 64 bits")


def plain(array: Array, dtype: Any) -> Array:
    """Contiguous, aligned, and in the processor's byte order."""
    if array.dtype == dtype and array.flags.c_contiguous and array.flags.aligned:
        return array
    with np.errstate(all="ignore"):
        return array.astype(dtype, order="C")


def place_of(shape: Shape, position: int) -> str:
    return str([int(i) for i in np.unravel_index(position, shape)] if shape else [])


def integers(name: str, array: Array, types: tuple[np.dtype[Any], ...] = SYMBOL_TYPES,
             hint: str = "") -> Array:
    """Whole numbers in one of `types`, which end with int32."""
    if native(array) in types:
        return plain(array, native(array))
    for dtype in types[0], types[-1]:
        cast = plain(array, dtype)
        if np.can_cast(array.dtype, dtype):
            return cast
        # With an axis, NumPy compares in a type that holds both, whatever the values.
        same = np.atleast_1d(cast) == np.atleast_1d(array)
        if same.all():
            return cast

    position = int(same.argmin())
    x = array.flat[position].item()
    fault = ("is not a number" if math.isnan(x) else
             "is not a whole number" if -2**31 <= x <= 2**31 - 1 else "does not fit int32")
    raise refusal(f"{name}: the value {x!r} at {place_of(array.shape, position)} {fault}"
                  + hint * ("whole" in fault), SYMBOL_TYPE, position=position)


def symbols_of(array: Array) -> Array:
    return integers("symbols", array, hint="; if rounding errors are the cause, round them first")


def indexes_of(array: Array) -> Array:
    return integers("indexes", array, INDEX_TYPES, "; if these are scales, give them as scales")


def check_indexes(indexes: Array, tables: int) -> None:
    if indexes.size > 0 and (int(indexes.max()) >= tables or int(indexes.min()) < 0):
        position = int(((indexes < 0) | (indexes >= tables)).argmax())
        raise refusal(f"the index {indexes.flat[position]} at {place_of(indexes.shape, position)} "
                      f"names no table [TAB-5]: there are {tables}, counted from 0",
                      TABLE_INDEX, position=position)


def address(array: Array) -> c_void_p:
    """It keeps the array alive. Given `array.ctypes` itself, ctypes would run Python code within
    the call, and turn an interrupt there into its own error."""
    return array.ctypes.data_as(c_void_p)


def pass_of(symbols: Array, indexes: Array | None) -> tuple[object, ...]:
    """The arguments that describe a pass."""
    side = (None, 0) if indexes is None else (address(indexes), TYPES.index(indexes.dtype))
    return address(symbols), TYPES.index(symbols.dtype), *side, symbols.size


def bytes_of(name: str, data: Any) -> bytes:
    """The library reads coded bytes again after it has checked them, so they must not change."""
    try:
        return data if type(data) is bytes else memoryview(data).tobytes()
    except TypeError:
        raise refusal(f"{name} takes bytes, not {type(data).__name__}") from None


def merges_into(fine: Shape, coarse: Shape) -> bool:
    """Whether merging neighbouring axes of `fine` gives `coarse`. Their counts are equal."""
    def cuts(shape: Shape) -> set[int]:
        return {math.prod(shape[:axis]) for axis in range(len(shape) + 1)}
    return cuts(coarse) <= cuts(fine)


def along(symbols: Shape, axis: int) -> Shape:
    """The shape that NumPy's rules lay along one axis, and that no other rule takes."""
    after = len(symbols) - axis - 1
    return (symbols[axis],) + (1,) * after if after > 0 else (1, symbols[axis])


def note_rival(name: str, symbols: Shape, taken: int) -> None:
    rivals = [axis for axis, size in enumerate(symbols) if size == symbols[taken] and axis != taken]
    if rivals:
        rival = 1 if 1 in rivals else rivals[0]  # PyTorch's channels
        note(f"{name}: the {symbols[taken]} values are laid along axis {taken} of the symbols' "
             f"{symbols}; for axis {rival}, give them the shape {along(symbols, rival)}")


def aligned_shape(name: str, side: Shape, symbols: Shape) -> Shape:
    """The shape in which side information lies over the symbols by NumPy's rules. The choice is
    the command's, in docs/input-files.md."""
    count, rank = math.prod(side), len(symbols)
    if count == math.prod(symbols) and (
            count == 0 or merges_into(side, symbols) or merges_into(symbols, side)):
        return symbols

    channels = 1 if rank == 3 and symbols[0] == 1 else max(rank - 3, 0)
    fits_channels = count > 1 and side[-1] == count and rank > 1 and symbols[channels] == count
    ends = side[max(len(side) - rank, 0):]
    if (all(axis == 1 for axis in side[:len(side) - len(ends)])
            and all(axis in (1, other) for axis, other in zip(ends[::-1], symbols[::-1]))):
        if len(side) == 1 and fits_channels:
            raise refusal(f"{name}: {count} values could be one for each channel or for each "
                          f"column of the symbols' {symbols}; give them the shape "
                          f"{along(symbols, channels)} or {along(symbols, rank - 1)} to say which")
        if len(side) == 1 and count > 1:
            note_rival(name, symbols, rank - 1)
        return ends
    if not fits_channels:
        raise refusal(f"{name}: the shape {side} does not fit the symbols' shape {symbols}")
    note_rival(name, symbols, channels)
    return along(symbols, channels)

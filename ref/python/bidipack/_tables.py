"""Sets of tables, and the side information that chooses among them."""
from __future__ import annotations

import contextlib
import ctypes
import itertools
import re
import threading
import weakref
from collections.abc import Iterator, Mapping
from ctypes import byref
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays as arrays
from ._arrays import Array, Shape
from ._library import (TABLE_END, Handle, Report, attempt, call, check, integer, lib, new, note,
                       refusal)

GAUSSIAN_TABLES = 64
INT32 = (np.dtype("int32"),)
SCALE_IT = "; a cdf counts from 0 to 65536, so multiply one of floats by that, and round it"
# The names that the command knows in an .npz file.
PARTS = ("(?:quantized_)?cdfs?", "(?:cdf_)?lengths?|cdfs?_sizes", "offsets?")


class Loan:
    """A call's hold on a set of tables, which stays as it is meanwhile."""

    def __init__(self, handle: Handle) -> None:
        self._as_parameter_ = handle


def rows_of(tables: Handle | Loan, which: slice = slice(None)) -> Iterator[tuple[int, Array]]:
    offset, cdf, length = ctypes.c_int32(), ctypes.POINTER(ctypes.c_uint32)(), ctypes.c_size_t()
    for t in range(lib.bdp_tables_count(tables))[which]:
        check(lib.bdp_tables_get(tables, t, byref(offset), byref(cdf), byref(length)))
        yield offset.value, np.frombuffer(ctypes.string_at(cdf, 4 * length.value), np.uint32)


def note_escapes(tables: Loan, symbols: Array, side: Array | None) -> None:
    """Warns where a sample shows that the tables do not fit the symbols."""
    # A large prime step keeps time with no axis.
    places = np.arange(min(symbols.size, 2000), dtype=np.int64) * (2**31 - 1) % max(symbols.size, 1)
    chosen = np.zeros(places.size, np.uint8) if side is None else side.reshape(-1)[places]
    used, which = np.unique(chosen, return_inverse=True)
    offset, cdf, length = ctypes.c_int32(), ctypes.c_void_p(), ctypes.c_size_t()
    spans = np.zeros((2, used.size), np.int64)
    for i, t in enumerate(used.tolist()):
        check(lib.bdp_tables_get(tables, t, byref(offset), byref(cdf), byref(length)))
        spans[:, i] = offset.value, length.value - 2
    slots, escapes = symbols.reshape(-1)[places] - spans[0, which], spans[1, which]
    count = np.count_nonzero((slots < 0) | (slots >= escapes))
    if count > max(places.size // 100, 10):
        remedy = ("the last slot is the escape, so if it is meant for a value, as in torchac, add "
                  "one more 65536 to each cdf" if 2 * np.count_nonzero(slots == escapes) > count
                  else "check the offsets, or widen the tables")
        note(f"{count / places.size:.0%} of the symbols lie outside their table and take its "
             f"escape; {remedy}")


def keys_of(source: Mapping[str, Any], part: str) -> list[str]:
    return [key for key in source if re.search(f"(?:^|[._/])(?:{part})$", key)]


def parts_of(source: Mapping[str, Any]) -> list[Any]:
    """The three arrays of an .npz file, or of an entropy model's state_dict()."""
    parts = []
    for part in PARTS:
        keys = keys_of(source, part)
        if len(keys) != 1:
            raise refusal("tables: give one each of quantized_cdf, cdf_length and offset, not "
                          + (", ".join(keys or source) or "nothing"))
        parts.append(source[keys[0]])
    return parts


def vector(name: str, value: ArrayLike) -> Array:
    array = arrays.view(name, value)
    if array.ndim != 1:
        raise refusal(f"{name} must have one axis, and not the shape {array.shape}")
    return array


def add_row(tables: Handle, offset: int, cdf: Array) -> None:
    """The cdf is int32, so the library sees a negative entry as a huge one, and refuses it."""
    report = Report()
    if lib.bdp_tables_add(tables, offset, cdf.tobytes(), cdf.size, byref(report)) == 0:
        return
    remedy = ""
    if cdf.min(initial=0) < 0:
        remedy = "; an entry is negative, so it may have wrapped in int16"
    elif report.status == TABLE_END:
        remedy = f"; it ends at {cdf[-1]}, so " + (
            "add an entry of 65536 for the escape" if cdf[-1] == 65535 else
            "scale it to end at 65536")
    raise report.error(after=remedy)


class Tables:
    """A set of tables, numbered from 0 and checked as they are added. Any number of threads may
    use it, and add to it, at once.

    `source` is a list of tables, each (offset, cdf) or {"offset": ..., "cdf": ...}; one such
    mapping; or a mapping with the three arrays of from_cdfs(), as a state_dict() has them."""

    __module__ = "bidipack"

    def __init__(self, source: Any = ()) -> None:
        self._lock = threading.RLock()
        self._loans: weakref.WeakSet[Loan] = weakref.WeakSet()
        self._handle: Handle | None = new("tables")
        if isinstance(source, Mapping):
            source = source.get("tables", source)
        if isinstance(source, Mapping) and "cdf" in source and np.ndim(source["cdf"]) == 1:
            source = source if keys_of(source, PARTS[1]) else [source]
        if isinstance(source, Mapping):
            source = Tables.from_cdfs(*parts_of(source))
        for t, table in enumerate(source):
            try:
                offset, cdf = (table["offset"], table["cdf"]) if isinstance(table, dict) else table
            except (KeyError, TypeError, ValueError):
                raise refusal(f"table {t} is not an offset and a cdf", table=t) from None
            self.add(offset, cdf)

    @classmethod
    def gaussian(cls) -> Tables:
        """[GAUSS-3] The 64 built-in tables."""
        tables = cls()
        tables._handle = Handle(lib.bdp_tables_free)
        check(lib.bdp_tables_new_gaussian(byref(tables._handle)))
        return tables

    @classmethod
    def from_cdfs(cls, cdfs: Any, lengths: ArrayLike, offsets: ArrayLike) -> Tables:
        """Padded rows, the entries of each that count, and their offsets, as in CompressAI."""
        if not isinstance(cdfs, (list, tuple)) or cdfs and np.ndim(cdfs[0]) == 0:
            cdfs = arrays.view("cdfs", cdfs)
            cdfs = cdfs.reshape(-1, cdfs.shape[-1]) if cdfs.size > 1 else []
        counts, firsts = (arrays.integers(name, arrays.view(name, part)).ravel().tolist()
                          for name, part in (("lengths", lengths), ("offsets", offsets)))
        if len(cdfs) == 0:
            raise refusal("the tables are empty; call the model's update() first")
        if not len(cdfs) == len(counts) == len(firsts):
            raise refusal(f"there are {len(cdfs)} cdf rows, but {len(counts)} lengths and "
                          f"{len(firsts)} offsets")
        for t, (cdf, length) in enumerate(zip(cdfs, counts)):
            if not 0 <= length <= len(cdf):
                raise refusal(f"table {t} has the length {length}, but its row holds {len(cdf)} "
                              "entries", table=t)

        # A mixture model has a table for each symbol, so all rows are converted at once.
        rows = [cdf[:length] for cdf, length in zip(cdfs, counts)]
        joined: Any = (
            list(itertools.chain.from_iterable(rows)) if isinstance(rows[0], list) else
            np.concatenate([vector("cdfs", row) for row in rows]))
        entries = arrays.integers("cdfs", vector("cdfs", joined), INT32, SCALE_IT)
        tables = cls()
        for offset, length, end in zip(firsts, counts, itertools.accumulate(counts)):
            add_row(tables._open(), offset, entries[end - length:end])
        return tables

    def add(self, offset: int, cdf: ArrayLike) -> int:
        """[TAB-1] Adds a cdf from 0 to 65536, and returns its number. Slot s stands for the value
        offset + s, and the last slot is the escape."""
        entries = arrays.integers("cdf", vector("cdf", cdf), INT32, SCALE_IT)
        offset = integer("offset", offset, -2**31, 2**31 - 1)
        with self._growing() as handle:
            add_row(handle, offset, entries)
            return len(self) - 1

    def add_probabilities(self, offset: int, p: ArrayLike, escape: float = 0.0) -> int:
        """Adds a table in which offset + s has the weight p[s], and all other values together
        have `escape`. Returns its number."""
        weights = vector("p", p).astype(np.float64)
        offset = integer("offset", offset, -2**31, 2**31 - 1)
        with self._growing() as handle:
            call(lib.bdp_tables_add_probabilities, handle, offset, arrays.address(weights),
                 weights.size, float(escape))
            return len(self) - 1

    def close(self) -> None:
        """Frees the set, as soon as no call uses it."""
        with self._lock:
            self._handle = None

    def __enter__(self) -> Tables:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __len__(self) -> int:
        return int(lib.bdp_tables_count(self._lend()))

    def __getitem__(self, index: int) -> tuple[int, NDArray[np.uint32]]:
        """A table's offset, and a copy of its cdf."""
        t = range(len(self))[index]
        return next(rows_of(self._lend(), slice(t, t + 1)))

    def __iter__(self) -> Iterator[tuple[int, NDArray[np.uint32]]]:
        return rows_of(self._lend())

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (list(self),)

    def _open(self) -> Handle:
        if self._handle is None:
            raise refusal("the tables are closed")
        return self._handle

    def _lend(self) -> Loan:
        with self._lock:
            loan = Loan(self._open())
            self._loans.add(loan)
            return loan

    @contextlib.contextmanager
    def _growing(self) -> Iterator[Handle]:
        with self._lock:
            if self._loans:  # growing moves what other calls are reading, so grow a copy
                self._handle = Tables(rows_of(self._open()))._open()
                self._loans = weakref.WeakSet()
            yield self._open()


def lend(tables: Any) -> Loan:
    return (tables if isinstance(tables, Tables) else Tables(tables))._lend()


def scale_indexes(scales: ArrayLike) -> NDArray[np.uint8]:
    """[GAUSS-2] The built-in table for each standard deviation."""
    array = arrays.view("scales", scales)
    dtype = arrays.native(array) if array.dtype.kind == "f" else np.dtype(np.float32)
    array = arrays.plain(array, dtype)
    indexes = np.empty(array.shape, np.uint8)
    report = attempt(lib.bdp_scale_indexes_of, arrays.address(array), arrays.TYPES.index(dtype),
                     array.size, arrays.address(indexes))
    if report is not None:
        place = arrays.place_of(array.shape, report.position)
        raise report.error("scales: ", f", which is {place}")
    return indexes


def side_of(scales: Any, indexes: Any, shape: Shape | None, tables: int,
            needed: bool = False) -> Array | None:
    """A table index for each symbol of `shape`, or in the side information's own shape."""
    if scales is not None and indexes is not None:
        raise refusal("give scales or indexes, not both")
    if scales is None and indexes is None:
        if needed and tables > 1:
            raise refusal(f"there are {tables} tables; give scales or indexes to say which each "
                          "symbol uses")
        return None
    name = "scales" if indexes is None else "indexes"
    side = arrays.view(name, scales if indexes is None else indexes)
    shape = side.shape if shape is None else shape
    aligned = arrays.aligned_shape(name, side.shape, shape)
    if indexes is not None:
        side = arrays.indexes_of(side)
    elif tables == GAUSSIAN_TABLES:
        side = scale_indexes(side)
    else:
        raise refusal("scales choose among 64 tables, at CompressAI's scales, but there are "
                      f"{tables} here; give indexes")
    if aligned == shape:  # the library checks each index as it comes to it
        return side.reshape(shape)
    arrays.check_indexes(side, tables)
    side = side.astype(np.uint8) if tables <= 256 else side
    return arrays.plain(np.broadcast_to(side.reshape(aligned), shape), side.dtype)

"""Whole .bdp files, as `bidipack encode` and `bidipack decode` make and read them."""
from __future__ import annotations

import ctypes
import math
import numbers
from collections.abc import Iterator
from ctypes import byref
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays as arrays
from ._arrays import Array
from ._library import (MEMORY, NO_ESCAPE, OUTPUT_CAP, SIDE_DIFFERS, SIDE_MISSING, SIDE_UNUSED,
                       Engine, Error, Handle, Index, Layout, Report, Split, attempt, call, check,
                       copy_out, integer, lib, new, options, refusal)
from ._tables import GAUSSIAN_TABLES, Loan, Tables, lend, note_escapes, rows_of, side_of

SEQUENCE, INDEXED = 1, 2  # BDP_FILE_*
INFO_FLAGS, INFO_ELEMENT, INFO_FRAMES = 1, 2, 6
MEASURE_BYTES, MEASURE_PAYLOAD_BITS = 1, 2
DEFAULT_CAP = 2**29
FRAME_COST, STREAM_COST = 8192, 128  # of an empty frame, in symbols, as the command reckons it


def frames_of(count: int, symbols: Array, side: Array | None) -> Iterator[tuple[object, ...]]:
    """The passes of so many equal frames."""
    rows = symbols.reshape(count, symbols.size // max(count, 1))
    sides = None if side is None else side.reshape(rows.shape)
    for frame in range(count):
        yield arrays.pass_of(rows[frame], None if sides is None else sides[frame])


def fitted(symbols: Array) -> Loan:
    histogram, tables = new("histogram"), new("tables")
    check(lib.bdp_histogram_add(histogram, arrays.address(symbols),
                                arrays.TYPES.index(symbols.dtype), symbols.size))
    check(lib.bdp_tables_add_histogram(tables, histogram))
    return Loan(tables)


def stream_choice(streams: int | None, max_overhead: float | None) -> dict[str, int]:
    if streams is not None and max_overhead is not None:
        raise refusal("give streams or max_overhead, not both")
    if streams is not None:
        return {"streams": streams}
    percent = 1 if max_overhead is None else max_overhead
    if not isinstance(percent, numbers.Real) or not 0 < float(percent) < math.inf:
        raise refusal(f"max_overhead takes a percentage above 0, such as 0.5, not {percent!r}")
    return {"max_overhead": max(int(min(float(percent) * 1e7 + 0.5, 2**62)), 1)}


def check_size(shape: arrays.Shape, frames: int, streams: int, max_symbols: int | None) -> None:
    """A view can claim far more than it holds."""
    cap = DEFAULT_CAP if max_symbols is None else integer("max_symbols", max_symbols, 0, 2**63 - 1)
    count = math.prod(shape)
    if count > cap * (frames if max_symbols is None else 1):
        raise refusal(f"symbols: there are {count}, and the cap is {cap}; raise max_symbols",
                      OUTPUT_CAP)
    if count == 0 and frames > max(cap, DEFAULT_CAP) // (FRAME_COST + STREAM_COST * streams):
        raise refusal(f"symbols: the shape {shape} has too many empty frames; if it is meant, "
                      "raise max_symbols", OUTPUT_CAP)


def check_overhead(block: Handle, frame: int, percent: float) -> None:
    payload = lib.bdp_block_measure(block, MEASURE_PAYLOAD_BITS)
    if payload <= 0:
        raise refusal(f"frame {frame} has no payload, so no max_overhead can be met; give streams",
                      frame=frame)
    overhead = (8 * lib.bdp_block_measure(block, MEASURE_BYTES) - payload) / payload
    if overhead > percent / 100:
        raise refusal(f"frame {frame} is too small for max_overhead={percent:g}: even one stream "
                      f"needs {math.ceil(1e5 * overhead) / 1e3:.3f}%", frame=frame)


def blame_symbol(report: Report, symbols: Array, frames: int) -> Error:
    if report.status != NO_ESCAPE:
        return report.error()
    i = report.frame * (symbols.size // frames) + report.position
    return report.error(after=f", which is the value {symbols.flat[i]} at "
                              + arrays.place_of(symbols.shape, i))


def encode(symbols: ArrayLike, *, scales: ArrayLike | None = None, indexes: ArrayLike | None = None,
           tables: Any = None, streams: int | None = None, max_overhead: float | None = None,
           layout: Layout = "fr", index: Index = "rtc", split: Split = "interleaved",
           frames: bool = False, max_symbols: int | None = None, engine: Engine = "fast",
           threads: int = 1) -> bytes:
    """Codes an array of whole numbers as a .bdp file.

    Scales or indexes choose among the 64 built-in Gaussian tables, or among `tables`, and the
    decoder needs them again. With none of the three, one table is fitted and stored. A frame gets
    `streams` streams, or as many as keep its overhead within `max_overhead` percent, by default 1.
    With `frames`, the first axis counts frames."""
    chosen = options(layout=layout, index=index, split=split, engine=engine, threads=threads,
                     **stream_choice(streams, max_overhead))
    array = arrays.view("symbols", symbols)
    if frames and array.ndim == 0:
        raise refusal("symbols: a single value has no first axis for frames")
    count = array.shape[0] if frames else 1
    check_size(array.shape, count, int(streams or 1), max_symbols)
    values = arrays.symbols_of(array)

    indexed = scales is not None or indexes is not None
    stored = lend(tables) if tables is not None else None if indexed else fitted(values)
    table_count = GAUSSIAN_TABLES if stored is None else lib.bdp_tables_count(stored)
    if table_count == 0 and array.size > 0:
        raise refusal("the set of tables is empty")
    side = side_of(scales, indexes, array.shape, table_count, needed=True)

    shape = (ctypes.c_uint64 * array.ndim)(*array.shape)
    writer = Handle(lib.bdp_writer_free, stored)
    element = arrays.TYPES.index(arrays.native(array))
    call(lib.bdp_writer_new, byref(writer), chosen, stored, element, shape, array.ndim,
         SEQUENCE * bool(frames) | INDEXED * indexed)
    block = new("block", writer)
    for frame, symbols_and_side in enumerate(frames_of(count, values, side)):
        report = attempt(lib.bdp_block_encode, block, writer, frame, 0, *symbols_and_side)
        if report is not None:
            raise blame_symbol(report, values, count)
        if max_overhead is not None:
            check_overhead(block, frame, float(max_overhead))
        call(lib.bdp_writer_put, writer, block)
    if tables is not None and stored is not None:
        note_escapes(stored, values, side)
    return copy_out(lib.bdp_writer_finish, writer)


def open_file(data: Any, max_symbols: int | None, **chosen: object) -> Handle:
    data = arrays.bytes_of("data", data)
    if max_symbols is not None:
        chosen["max_symbols"] = max_symbols
    reader = Handle(lib.bdp_reader_free, data)
    report = attempt(lib.bdp_reader_new, byref(reader), options(**chosen), data, len(data))
    if report is not None:
        raise report.error(after="; if you trust the file, raise max_symbols"
                           * (report.status == OUTPUT_CAP))
    return reader


def check_tables(tables: Any, stored: Handle | None) -> None:
    """The file has its tables, but the arguments of encode() should work here too."""
    given, own = ([(offset, cdf.tobytes()) for offset, cdf in rows_of(each)]
                  for each in (lend(tables), stored or lend(Tables.gaussian())))
    if given != own:
        raise refusal("these are not the tables of the file, which has its own and needs none")


def read(reader: Handle, scales: Any, indexes: Any, tables: Any,
         lost: list[Error] | None = None) -> Array:
    """With a list of `lost` frames, an invalid one adds to it, and decodes as zeros."""
    rank = ctypes.c_size_t()
    shape = tuple(lib.bdp_reader_shape(reader, byref(rank))[:rank.value])
    element = arrays.TYPES[lib.bdp_reader_info(reader, INFO_ELEMENT)]
    count = lib.bdp_reader_info(reader, INFO_FRAMES)
    stored = Handle(None, reader)
    stored.value = lib.bdp_reader_tables(reader)
    if tables is not None:
        check_tables(tables, stored)
    try:
        symbols = np.empty(shape, np.int16 if np.can_cast(element, np.int16) else np.int32)
    except ValueError as error:
        raise refusal(f"NumPy cannot hold an array of the shape {shape}: {error}") from None

    side = None
    if lib.bdp_reader_info(reader, INFO_FLAGS) & INDEXED:
        side = side_of(scales, indexes, shape,
                       lib.bdp_tables_count(stored) if stored else GAUSSIAN_TABLES)
        if side is None and symbols.size > 0:
            raise refusal("the file needs side information [FILE-8]; give the scales or indexes "
                          "that it was encoded with", SIDE_MISSING)
    elif symbols.size > 0 and (scales is not None or indexes is not None):
        raise refusal("the file has no use for side information [FILE-8]; leave out scales and "
                      "indexes", SIDE_UNUSED)

    for frame, symbols_and_side in enumerate(frames_of(count, symbols, side)):
        report = attempt(lib.bdp_reader_frame, reader, frame, *symbols_and_side)
        if report is None:
            continue
        if report.status == SIDE_DIFFERS:
            if side is not None and indexes is not None:
                arrays.check_indexes(side, lib.bdp_tables_count(stored) or GAUSSIAN_TABLES)
            raise report.error(after="; the file is not damaged, but these scales or indexes "
                                     "choose other tables")
        if lost is None or report.status == MEMORY:
            raise report.error()
        lost.append(report.error())
        symbols.reshape(count, symbols.size // count)[frame] = 0
    return symbols.astype(element, copy=False)


def decode(data: Any, *, scales: ArrayLike | None = None, indexes: ArrayLike | None = None,
           tables: Any = None, max_symbols: int | None = None, engine: Engine = "fast",
           threads: int = 1) -> Array:
    """The array of a .bdp file, in bytes or any other buffer, with the type and shape that it had.

    A file that was encoded with scales or indexes needs the same ones, in either form. It has its
    tables, so `tables` are only compared with those."""
    reader = open_file(data, max_symbols, engine=engine, threads=threads)
    return read(reader, scales, indexes, tables)


def salvage(data: Any, *, scales: ArrayLike | None = None, indexes: ArrayLike | None = None,
            tables: Any = None, max_symbols: int | None = None, engine: Engine = "fast",
            threads: int = 1) -> tuple[Array, list[Error]]:
    """decode() for a file that is damaged or cut short: the array with zeros in each frame that is
    lost, and an Error for each of those. Damage that cost no frame gives one Error whose `frame`
    is None."""
    reader = open_file(data, max_symbols, engine=engine, threads=threads, salvage=1)
    frames = lib.bdp_reader_info(reader, INFO_FRAMES)
    if frames > max(memoryview(data).nbytes, max(max_symbols or 0, DEFAULT_CAP) // FRAME_COST):
        raise refusal(f"the file claims {frames} frames, far more than it can hold; if you trust "
                      "it, raise max_symbols", OUTPUT_CAP)
    lost: list[Error] = []
    symbols = read(reader, scales, indexes, tables, lost)
    report = attempt(lib.bdp_reader_finish, reader)
    if report is not None and not lost:
        lost.append(report.error())
        lost[0].frame = None
    return symbols, lost

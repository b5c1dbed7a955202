"""libbidipack through ctypes, which releases the GIL for each call: its errors, handles and
options."""
from __future__ import annotations

import ctypes
import operator
import os
import sys
import warnings
from ctypes import (byref, c_char_p, c_double, c_int, c_int32, c_int64, c_size_t, c_uint, c_uint64,
                    c_void_p)
from pathlib import Path
from typing import Any, Literal, get_args

Layout = Literal["uni", "fb", "fr"]
Split = Literal["blocks", "interleaved"]
Index = Literal["i32", "gamma", "rtc", "bic"]
Engine = Literal["ref", "fast", "portable", "avx2", "avx512"]

# Each in the order of its enumeration in bidipack.h.
OPTIONS = ("streams", "layout", "index", "split", "engine", "threads", "max_symbols",
           "max_overhead", "salvage")
CHOICES = {"layout": get_args(Layout), "split": get_args(Split), "index": get_args(Index),
           "engine": get_args(Engine)}
PLACES = ("frame", "stream", "table", "position", "offset")

# The statuses that the package itself raises or looks for.
ARGUMENT, MEMORY, OUTPUT_CAP, SYMBOL_TYPE = 1, 2, 5, 6
TABLE_END, TABLE_INDEX, NO_ESCAPE = 43, 45, 51
STATE_BITS, STATE_RANGE, STATE_LOW = 63, 64, 65
SIDE_MISSING, SIDE_UNUSED, SIDE_DIFFERS = 111, 112, 113

P = c_void_p
PASS = [P, c_int, P, c_int, c_size_t]  # symbols and their type, indexes and theirs, the count
PROTOTYPES: dict[str, list[Any]] = {  # the result, then the arguments
    "version": [c_char_p],
    "status_name": [c_char_p, c_int],
    "status_clause": [c_char_p, c_int],
    "error_format": [c_char_p, P, P, c_size_t],
    "options_new": [c_int, P],
    "options_set": [c_int, P, c_int, c_int64],
    "options_free": [None, P],
    "tables_new": [c_int, P],
    "tables_new_gaussian": [c_int, P],
    "tables_add": [c_int, P, c_int32, P, c_size_t, P],
    "tables_add_probabilities": [c_int, P, c_int32, P, c_size_t, c_double, P],
    "tables_count": [c_size_t, P],
    "tables_get": [c_int, P, c_size_t, P, P, P],
    "tables_free": [None, P],
    "histogram_new": [c_int, P],
    "histogram_add": [c_int, P, P, c_int, c_size_t],
    "histogram_free": [None, P],
    "tables_add_histogram": [c_int, P, P],
    "scale_indexes_of": [c_int, P, c_int, c_size_t, P, P],
    "encoder_new": [c_int, P, P],
    "encoder_pass": [c_int, P, P, *PASS, P],
    "encoder_finish": [c_int, P, P, P, P],
    "encoder_free": [None, P],
    "decoder_new": [c_int, P, P],
    "decoder_start": [c_int, P, P, c_size_t, P],
    "decoder_pass": [c_int, P, P, *PASS, P],
    "decoder_finish": [c_int, P, P, P],
    "decoder_free": [None, P],
    "packer_new": [c_int, P, P],
    "packer_add": [c_int, P, P, P],
    "packer_add_bytes": [c_int, P, P, c_size_t, P],
    "packer_finish": [c_int, P, P, P, P],
    "packer_free": [None, P],
    "unpacker_new": [c_int, P, P, P, c_size_t, c_size_t, c_size_t, P, P],
    "unpacker_stream": [c_int, P, c_size_t, P, P],
    "unpacker_free": [None, P],
    "writer_new": [c_int, P, P, P, c_int, P, c_size_t, c_uint, P],
    "writer_put": [c_int, P, P, P],
    "writer_finish": [c_int, P, P, P, P],
    "writer_free": [None, P],
    "reader_new": [c_int, P, P, P, c_size_t, P],
    "reader_info": [c_int64, P, c_int],
    "reader_shape": [ctypes.POINTER(c_uint64), P, P],
    "reader_frame": [c_int, P, c_size_t, *PASS, P],
    "reader_tables": [P, P],
    "reader_finish": [c_int, P, P],
    "reader_free": [None, P],
    "block_new": [c_int, P],
    "block_encode": [c_int, P, P, c_uint64, c_size_t, *PASS, P],
    "block_measure": [c_double, P, c_int],
    "block_free": [None, P],
}


def load() -> ctypes.CDLL:
    """The package has its own copy of the library, which libtool keeps in .libs until it is
    installed. A build outside the source tree is named in BIDIPACK_LIBRARY."""
    here = Path(__file__).resolve().parent
    copies = [*here.glob("_core*.so"), *here.glob(".libs/_core.so")]
    path = os.environ.get("BIDIPACK_LIBRARY") or next(map(str, copies), None)
    if path is None:
        raise ImportError(f"bidipack's library is not built in {here}; run make, or pip install")
    library = ctypes.CDLL(path)
    for name, (result, *arguments) in PROTOTYPES.items():
        function = getattr(library, "bdp_" + name)
        function.restype, function.argtypes = result, arguments
    return library


lib = load()


class Error(ValueError):
    """A refusal. `status` is its name in bidipack.h, as "BDP_ERR_TERMINATOR", and `clause` the
    rule of the specification that is broken. A part of the place that does not apply is None."""

    __module__ = "bidipack"
    status: str = "BDP_ERR_ARGUMENT"
    clause: str | None = None
    frame: int | None = None
    stream: int | None = None
    table: int | None = None
    position: int | None = None
    offset: int | None = None


def refusal(message: str, status: int = ARGUMENT, **place: int) -> Error:
    error = Error(message)
    clause = lib.bdp_status_clause(status)
    error.status = lib.bdp_status_name(status).decode()
    error.clause = clause and clause.decode()
    vars(error).update((name, value) for name, value in place.items() if value >= 0)
    return error


def note(message: str) -> None:
    """What the command says in a note is a warning, at the caller's own line."""
    level = 1
    while sys._getframe(level - 1).f_globals.get("__package__") == __package__:
        level += 1
    warnings.warn(message, stacklevel=level)


class Report(ctypes.Structure):
    """bdp_error"""

    _fields_ = [("status", c_int), *((name, c_int64) for name in PLACES), ("reserved", c_int64 * 4)]

    def error(self, before: str = "", after: str = "") -> Error:
        text = ctypes.create_string_buffer(256)
        lib.bdp_error_format(byref(self), text, len(text))
        return refusal(before + text.value.decode() + after, self.status,
                       **{name: getattr(self, name) for name in PLACES})


def check(status: int, before: str = "") -> None:
    if status != 0:
        raise Report(status, *[-1] * len(PLACES)).error(before)


def attempt(function: Any, *arguments: object) -> Report | None:
    """Calls a function whose last argument is a bdp_error, and returns that if it fails."""
    report = Report()
    return report if function(*arguments, byref(report)) != 0 else None


def call(function: Any, *arguments: object) -> None:
    report = attempt(function, *arguments)
    if report is not None:
        raise report.error()


class Handle(c_void_p):
    """A handle, which is freed with its last reference and never sooner. A call holds one, so
    nothing that another thread, a signal or the interpreter's exit does can free it in use."""

    def __init__(self, free: Any, *borrowed: object) -> None:
        self.free = free
        self.borrowed = borrowed

    def __del__(self) -> None:
        if self.value is not None and self.free is not None:
            self.free(self)


def new(kind: str, *borrowed: object) -> Handle:
    handle = Handle(getattr(lib, f"bdp_{kind}_free"), *borrowed)
    check(getattr(lib, f"bdp_{kind}_new")(byref(handle)))
    return handle


def bytes_at(address: c_void_p, size: c_size_t) -> bytes:
    """ctypes.string_at() stops at 2 GiB."""
    data: Any = ctypes.cast(address, ctypes.POINTER(ctypes.c_char))
    return bytes(data[:size.value])


def copy_out(function: Any, handle: Handle) -> bytes:
    """The bytes that a finish function lends."""
    data, size = c_void_p(), c_size_t()
    call(function, handle, byref(data), byref(size))
    return bytes_at(data, size)


def integer(name: str, value: Any, least: int, most: int, status: int = ARGUMENT) -> int:
    """ctypes would cut a number to fit, and say nothing."""
    try:
        number: int = operator.index(value)
    except TypeError:
        raise refusal(f"{name} takes an integer, not {value!r}") from None
    if not least <= number <= most:
        raise refusal(f"{name} takes {least} to {most}, not {number}", status)
    return number


def choice(name: str, value: object) -> int:
    if not isinstance(value, str) or value not in CHOICES[name]:
        raise refusal(f"{name} takes {', '.join(map(repr, CHOICES[name]))}, not {value!r}")
    return CHOICES[name].index(value)


def options(**values: object) -> Handle:
    handle = new("options")
    for name, value in values.items():
        number = choice(name, value) if name in CHOICES else integer(name, value, -2**63, 2**63 - 1)
        check(lib.bdp_options_set(handle, OPTIONS.index(name), number), f"{name}={value!r}: ")
    return handle

"""Bare frames, pass by pass."""
from __future__ import annotations

import ctypes
import functools
import os
import threading
from collections.abc import Sequence
from typing import Any, NoReturn, TypeVar

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from . import _arrays as arrays
from ._arrays import Array
from ._library import (Engine, Handle, Index, Layout, Split, attempt, call, check, copy_out,
                       integer, lib, options, refusal)
from ._tables import Loan, Tables, lend, side_of

Self = TypeVar("Self", bound="Coder")


@functools.cache
def built_in() -> Tables:
    return Tables.gaussian()


def chosen_tables(tables: Tables | None, scales: Any, indexes: Any,
                  shape: arrays.Shape | None) -> tuple[Loan, Array | None]:
    loan = lend(built_in() if tables is None else tables)
    return loan, side_of(scales, indexes, shape, lib.bdp_tables_count(loan), needed=True)


class Coder:
    """What an encoder and a decoder share. Calls from several threads take turns."""

    _kind: str

    def __init__(self, streams: int = 1, *, layout: Layout = "fr", index: Index = "rtc",
                 split: Split = "interleaved", engine: Engine = "fast", threads: int = 1) -> None:
        chosen = options(streams=streams, layout=layout, index=index, split=split, engine=engine,
                         threads=threads)
        free = getattr(lib, f"bdp_{self._kind}_free")
        home, pid = os.getpid(), os.getpid  # at exit, `os` may go before the handle

        # A forked process has none of the library's threads, and would wait for them for ever.
        def at_home() -> bool:
            return threads == 1 or pid() == home

        self._at_home = at_home
        handle = Handle(lambda handle: at_home() and free(handle))
        check(getattr(lib, f"bdp_{self._kind}_new")(ctypes.byref(handle), chosen))
        self._lock = threading.Lock()
        self._handle: Handle | None = handle

    def close(self) -> None:
        """Frees the handle, as soon as no call uses it."""
        self._handle = None

    def __enter__(self: Self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __reduce__(self) -> NoReturn:
        raise TypeError(f"a bidipack {self._kind} cannot be copied or pickled")

    def _open(self) -> Handle:
        handle = self._handle
        if handle is None:
            raise refusal(f"the {self._kind} is closed")
        if not self._at_home():
            raise refusal(f"the {self._kind} has threads, and cannot be used after a fork")
        return handle


class Encoder(Coder):
    """Codes frame after frame: any number of passes, then finish(). A frame holds neither its
    options nor its passes' lengths, so the decoder must be given the same."""

    __module__ = "bidipack"
    _kind = "encoder"

    def encode(self, symbols: ArrayLike, *, scales: ArrayLike | None = None,
               indexes: ArrayLike | None = None, tables: Tables | None = None) -> None:
        """Codes one pass, under the built-in tables unless others are given. If it fails part of
        the way, the frame is lost, and each call up to finish() repeats the error."""
        array = arrays.symbols_of(arrays.view("symbols", symbols))
        loan, side = chosen_tables(tables, scales, indexes, array.shape)
        handle = self._open()
        with self._lock:
            call(lib.bdp_encoder_pass, handle, loan, *arrays.pass_of(array, side))

    def finish(self) -> bytes:
        """Ends the frame and returns it."""
        handle = self._open()
        with self._lock:
            return copy_out(lib.bdp_encoder_finish, handle)


class Decoder(Coder):
    """Decodes frame after frame: start(), the encoder's passes, then finish(). Trust the symbols
    only once finish() has returned."""

    __module__ = "bidipack"
    _kind = "decoder"
    _started = False

    def start(self, frame: Any) -> None:
        """Opens a frame, in bytes or any other buffer. More bytes may follow it."""
        data = arrays.bytes_of("frame", frame)
        handle = self._open()
        with self._lock:
            # An interrupt may come before the library has let go of the last frame.
            handle.borrowed += (data,)
            self._started = True
            report = attempt(lib.bdp_decoder_start, handle, data, len(data))
            handle.borrowed = (data,)
        if report is not None:
            raise report.error()

    def decode(self, shape: int | Sequence[int] | None = None, *, scales: ArrayLike | None = None,
               indexes: ArrayLike | None = None, tables: Tables | None = None,
               dtype: DTypeLike = np.int32) -> Array:
        """Decodes one pass, as int32 or int16. Its shape is that of the scales or indexes, unless
        one is given for them to be broadcast to."""
        if np.dtype(dtype) not in arrays.SYMBOL_TYPES:
            raise refusal(f"dtype takes int16 or int32, not {np.dtype(dtype)}")
        axes = None if shape is None else tuple(
            integer("shape", axis, 0, 2**40) for axis in np.atleast_1d(shape).tolist())
        loan, side = chosen_tables(tables, scales, indexes, axes)
        axes = axes if side is None else side.shape
        if axes is None:
            raise refusal("give the pass's shape, or its scales or indexes")
        symbols = np.empty(axes, dtype)
        handle = self._open()
        with self._lock:
            self._check_started()
            call(lib.bdp_decoder_pass, handle, loan, *arrays.pass_of(symbols, side))
        return symbols

    def finish(self) -> int:
        """[FRAME-6, FRAME-7] Makes the end check, and returns the frame's size."""
        used = ctypes.c_size_t()
        handle = self._open()
        with self._lock:
            self._check_started()
            call(lib.bdp_decoder_finish, handle, ctypes.byref(used))
            self._started = False
            handle.borrowed = ()
        return used.value

    def _check_started(self) -> None:
        if not self._started:
            raise refusal("no frame is open; call start() first")

"""Frames for a coder of the caller's own."""
from __future__ import annotations

import ctypes
import dataclasses
from collections.abc import Iterable
from ctypes import byref, c_size_t, c_uint8, c_uint32, c_uint64
from typing import Any

from ._arrays import bytes_of
from ._library import (STATE_BITS, STATE_LOW, STATE_RANGE, Error, Handle, Index, Layout, bytes_at,
                       call, check, copy_out, integer, lib, options)

SIZE_MAX = c_size_t(-1).value


@dataclasses.dataclass(frozen=True)
class State:
    """[OWN-1] An arithmetic encoder after its last symbol, and before its own flush: the bytes
    written, a byte `held` back for a carry, a count of `pending` FF after that, and then the
    interval [low, low + range) / 2^bits. A `low` of 2^bits or more is a carry."""

    body: Any
    low: int
    range: int
    bits: int = 32
    held: int | None = None
    pending: int = 0


class RawState(ctypes.Structure):
    """bdp_state"""

    _fields_ = [("body", ctypes.c_char_p), ("size", c_size_t), ("pending", c_uint64),
                ("low", c_uint64), ("range", c_uint64), ("bits", c_uint32), ("has_held", c_uint8),
                ("held", c_uint8), ("carry", c_uint8), ("reserved", c_uint64 * 2)]


def raw_state(state: State) -> RawState:
    body = bytes_of("body", state.body)
    bits = integer("bits", state.bits, 0, 64, STATE_BITS)
    width = integer("range", state.range, 1, 2**bits, STATE_RANGE)
    carry, low = divmod(integer("low", state.low, 0, 2**(bits + 1) - 1, STATE_LOW), 2**bits)
    held = 0 if state.held is None else integer("held", state.held, 0, 255)
    return RawState(body, len(body), integer("pending", state.pending, 0, 2**64 - 1), low,
                    width % 2**64, bits, state.held is not None, held, carry)


def pack(streams: Iterable[Any], *, layout: Layout = "fr", index: Index = "rtc") -> bytes:
    """[OWN-4] A frame of streams. Each is a State, or bytes that are complete, as from rANS."""
    packer = Handle(lib.bdp_packer_free)
    check(lib.bdp_packer_new(byref(packer), options(layout=layout, index=index)))
    for k, stream in enumerate(streams):
        given: RawState | bytes
        try:
            given = raw_state(stream) if isinstance(stream, State) else bytes_of("a stream", stream)
        except Error as error:
            error.args, error.stream = (f"{error} at stream {k}",), k
            raise
        if isinstance(given, RawState):
            call(lib.bdp_packer_add, packer, byref(given))
        else:
            call(lib.bdp_packer_add_bytes, packer, given, len(given))
    return copy_out(lib.bdp_packer_finish, packer)


def unpack(frame: Any, streams: int, *, padding: int = 0, layout: Layout = "fr",
           index: Index = "rtc") -> list[bytes]:
    """[OWN-5] What each stream's decoder is to read: its whole segment in reading order, and then
    `padding` zeros. More bytes may follow the frame."""
    data, count = bytes_of("frame", frame), integer("streams", streams, 0, SIZE_MAX)
    unpacker = Handle(lib.bdp_unpacker_free)
    call(lib.bdp_unpacker_new, byref(unpacker), options(layout=layout, index=index), data,
         len(data), count, integer("padding", padding, 0, SIZE_MAX), None)
    found, address, size = [], ctypes.c_void_p(), c_size_t()
    for k in range(count):
        check(lib.bdp_unpacker_stream(unpacker, k, byref(address), byref(size)))
        found.append(bytes_at(address, size))
    return found

"""The classes of compressai.ans, on bidipack's frames. A string is one byte, the number of
streams less 1, and then a frame with the default options."""
from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays as arrays
from ._arrays import Array
from ._frames import Decoder, Encoder
from ._library import refusal
from ._tables import Tables

MOST_STREAMS = 256


class Prepared:
    """The tables that were last asked for, kept while their contents stay the same. Neither an
    object's identity nor a tensor's version shows every change."""

    def __init__(self) -> None:
        self._last: tuple[list[Any], Tables] | None = None

    def __call__(self, cdfs: Any, lengths: Any, offsets: Any) -> Tables:
        lengths, offsets = (part if isinstance(part, list) else
                            arrays.view("tables", part).ravel().tolist()
                            for part in (lengths, offsets))
        if isinstance(cdfs, list) and all(isinstance(row, list) for row in cdfs):
            contents: Any = [row[:length] for row, length in zip(cdfs, lengths)]
        else:
            array = arrays.view("cdfs", cdfs)
            contents = array.dtype, array.shape, array.tobytes()
        key = [len(cdfs), contents, list(lengths), list(offsets)]
        last = self._last
        if last is None or last[0] != key:
            last = self._last = key, Tables.from_cdfs(cdfs, lengths, offsets)
        return last[1]

    def __reduce__(self) -> tuple[object, ...]:
        return Prepared, ()


def flat(name: str, values: ArrayLike) -> Array:
    return arrays.view(name, values).reshape(-1)


def string_of(encoder: Encoder, streams: int) -> bytes:
    return bytes([streams - 1]) + encoder.finish()


class Reading:
    """A string that is being decoded."""

    def __init__(self, string: Any, threads: int = 1) -> None:
        data = arrays.bytes_of("string", string)
        if not data:
            raise refusal("the string is empty")
        self.streams, self.size, self.done = data[0] + 1, len(data) - 1, 0
        self.decoder = Decoder(self.streams, threads=threads)
        self.decoder.start(data[1:])

    def some(self, indexes: Array, tables: Tables, dtype: Any = np.int32) -> Array:
        # [FRAME-5] Each pass begins at stream 0, so only such a cut leaves the order as it was.
        if self.done % self.streams != 0:
            raise refusal(f"a string of {self.streams} streams can be read only in multiples of "
                          "that; encode it after use(model, streams=1)")
        symbols = self.decoder.decode(indexes=indexes, tables=tables, dtype=dtype)
        self.done += symbols.size
        return symbols

    def whole(self, indexes: Array, tables: Tables, dtype: Any = np.int32) -> Array:
        symbols = self.some(indexes, tables, dtype)
        used = self.decoder.finish()
        if used != self.size:
            raise refusal(f"the string goes on for {self.size - used} bytes after its frame",
                          offset=used)
        return symbols


class BufferedRansEncoder:
    """Codes in one stream, so that the decoder may take the symbols in other portions."""

    __module__ = "bidipack.compressai"

    def __init__(self) -> None:
        self._prepared = Prepared()
        self._encoder = Encoder()

    def encode_with_indexes(self, symbols: ArrayLike, indexes: ArrayLike, cdfs: ArrayLike,
                            cdfs_sizes: ArrayLike, offsets: ArrayLike) -> None:
        symbols, indexes = flat("symbols", symbols), flat("indexes", indexes)
        if symbols.size != indexes.size:
            raise refusal(f"there are {symbols.size} symbols, but {indexes.size} indexes")
        self._encoder.encode(symbols, indexes=indexes,
                             tables=self._prepared(cdfs, cdfs_sizes, offsets))

    def flush(self) -> bytes:
        return string_of(self._encoder, 1)


class RansEncoder:
    __module__ = "bidipack.compressai"

    def __init__(self) -> None:
        self._prepared = Prepared()

    def encode_with_indexes(self, symbols: ArrayLike, indexes: ArrayLike, cdfs: ArrayLike,
                            cdfs_sizes: ArrayLike, offsets: ArrayLike) -> bytes:
        encoder = BufferedRansEncoder()
        encoder._prepared = self._prepared
        encoder.encode_with_indexes(symbols, indexes, cdfs, cdfs_sizes, offsets)
        return encoder.flush()


class RansDecoder:
    """Returns lists, as CompressAI's does."""

    __module__ = "bidipack.compressai"

    def __init__(self) -> None:
        self._prepared = Prepared()
        self._reading: Reading | None = None

    def decode_with_indexes(self, encoded: bytes, indexes: ArrayLike, cdfs: ArrayLike,
                            cdfs_sizes: ArrayLike, offsets: ArrayLike) -> list[int]:
        tables = self._prepared(cdfs, cdfs_sizes, offsets)
        symbols: list[int] = Reading(encoded).whole(flat("indexes", indexes), tables).tolist()
        return symbols

    def set_stream(self, encoded: bytes) -> None:
        self._reading = None
        self._reading = Reading(encoded)

    def decode_stream(self, indexes: ArrayLike, cdfs: ArrayLike, cdfs_sizes: ArrayLike,
                      offsets: ArrayLike) -> list[int]:
        """No call marks the last portion, so the frame's end check is not made."""
        if self._reading is None:
            raise refusal("no string is open; call set_stream() first")
        tables = self._prepared(cdfs, cdfs_sizes, offsets)
        symbols: list[int] = self._reading.some(flat("indexes", indexes), tables).tolist()
        return symbols

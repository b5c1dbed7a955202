"""Chapter 8: frames, passes and the end check."""

from dataclasses import dataclass
from typing import Iterator

import index
import term
from coder import Decoder, Encoder
from refusal import Refusal
from table import Table

MAX_STREAMS = 65536
LAYOUTS = ("uni", "fb", "fr")
SPLITS = ("blocks", "interleaved")


@dataclass(frozen=True)
class Format:
    """The parameters of a frame, other than its count of streams."""

    layout: str
    index_code: str
    split: str

    def __post_init__(self) -> None:
        """FRAME-1: refuse an unknown name."""
        if self.layout not in LAYOUTS:
            raise Refusal("FRAME-1", f"unknown layout {self.layout!r}")
        if self.index_code not in index.CODES:
            raise Refusal("FRAME-1", f"unknown index code {self.index_code!r}")
        if self.split not in SPLITS:
            raise Refusal("FRAME-1", f"unknown split {self.split!r}")


class FrameEncoder:
    """Takes any number of passes, and then gives the canonical frame."""

    def __init__(self, form: Format, streams: int) -> None:
        check_stream_count(streams)
        self.form = form
        self.encoders = [Encoder() for _ in range(streams)]

    def put_pass(self, symbols: list[int], tables: list[Table]) -> None:
        """FRAME-5: code one pass. `tables` has the table of each symbol."""
        owners = _owners(self.form.split, len(self.encoders), len(symbols))
        for k, symbol, table in zip(owners, symbols, tables):
            self.encoders[k].put_value(table, symbol)

    def finish(self) -> bytes:
        """FRAME-4: the index, and then the segments."""
        segments = [self._segment(group) for group in groups(self.form, len(self.encoders))]
        sizes = [len(segment) for segment in segments]
        return index.encode(self.form.index_code, sizes) + b"".join(segments)

    def _segment(self, group: range) -> bytes:
        """FRAME-2: the segment of one stream or of a pair."""
        if len(group) == 1:
            return term.alone(self.encoders[group[0]])
        return term.join(self.form.layout, self.encoders[group[0]], self.encoders[group[1]])[0]


class FrameDecoder:
    """Gives any number of passes, which can be trusted once `finish` has accepted the frame."""

    def __init__(self, form: Format, streams: int, data: bytes) -> None:
        """FRAME-2, FRAME-4: open each stream of the frame that `data` starts with."""
        self.form = form
        readings, self.sizes, self.frame_size = find_streams(form, streams, data)
        self.groups = groups(form, streams)
        self.decoders = [Decoder(reading) for reading in readings]

    def get_pass(self, tables: list[Table]) -> list[int]:
        """FRAME-5: decode one pass. `tables` has the table of each symbol."""
        owners = _owners(self.form.split, len(self.decoders), len(tables))
        return [self.decoders[k].get_value(table) for k, table in zip(owners, tables)]

    def finish(self) -> int:
        """FRAME-6, FRAME-7: run the end check, and give the frame's size."""
        lengths = [_stream_length(decoder) for decoder in self.decoders]
        for group, size in zip(self.groups, self.sizes):
            total = sum(lengths[group.start:group.stop])
            shared = len(group) == 2 and size == total - 1
            if size != total and not shared:
                raise Refusal("FRAME-7", f"stream {group[0]} is in a segment of the wrong size")
        return self.frame_size


def find_streams(form: Format, streams: int, data: bytes) -> tuple[list[bytes], list[int], int]:
    """FRAME-2, FRAME-4: each stream's segment as it reads it, their sizes, and the frame's."""
    check_stream_count(streams)
    sizes, start = index.decode(form.index_code, len(groups(form, streams)), data)
    if len(data) < start + sum(sizes):
        raise Refusal("FRAME-4", "the data ends before the frame does")
    readings = []
    for group, size in zip(groups(form, streams), sizes):
        readings.append(data[start:start + size])
        if len(group) == 2:
            readings.append(term.stored(form.layout, readings[-1][::-1]))
        start += size
    return readings, sizes, start


def check_stream_count(streams: int) -> None:
    """FRAME-1: N_s."""
    if not 1 <= streams <= MAX_STREAMS:
        raise Refusal("FRAME-1", f"the count of streams, {streams}, is not in 1..{MAX_STREAMS}")


def groups(form: Format, streams: int) -> list[range]:
    """FRAME-2, FRAME-3: the one or two streams of each segment."""
    step = 1 if form.layout == "uni" else 2
    return [range(k, min(k + step, streams)) for k in range(0, streams, step)]


def _owners(split: str, streams: int, n: int) -> Iterator[int]:
    """FRAME-5: the stream that takes each symbol of a pass of n."""
    if split == "interleaved":
        return (i % streams for i in range(n))
    # The last k whose block starts at or before i, that is, with k * n < (i + 1) * streams.
    return (((i + 1) * streams - 1) // n for i in range(n))


def _stream_length(decoder: Decoder) -> int:
    """FRAME-6: check a stream's terminator, and give its length."""
    low = decoder.low()
    ends = term.terminators(low, decoder.range)
    if ends.renormalized:
        terminator, length = (low % 2**24 + decoder.code) // 2**16, decoder.shifted + 2
    else:
        terminator, length = (low + decoder.code) // 2**24, decoder.shifted + 1
    if not ends.first <= terminator <= ends.last:
        raise Refusal("FRAME-6", "a stream does not end in a terminator")
    return length

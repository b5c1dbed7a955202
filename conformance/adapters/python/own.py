"""Chapter 13: frames for any arithmetic coder. Intervals are exact fractions."""

from fractions import Fraction
from math import ceil, floor
from typing import NamedTuple

import index
import term
from coder import Decoder, Encoder
from frame import Format, check_stream_count, find_streams, groups
from refusal import Refusal


class Stream(NamedTuple):
    """A stream that lacks only its terminator. `before` is its `length` - 1 bytes, as a number."""

    before: int
    length: int
    terminators: range
    shares: bool = True

    def last_bytes(self) -> bytes:
        """TERM-4: the byte that each terminator gives, in their order."""
        return term.LAST_BYTE[self.terminators.start:self.terminators.stop]

    def ended(self, choice: int = 0) -> bytes:
        """TERM-4: the whole stream, with the terminator U + choice."""
        return (256 * self.before + self.terminators[choice]).to_bytes(self.length, "big")


def from_state(written: bytes, bits: int, low: int, range_: int) -> Stream:
    """OWN-1, OWN-2: `written` is the body, the held byte and the pending FFs."""
    if not (0 <= bits <= 64 and 0 <= low < 2 * 2**bits and 1 <= range_ <= 2**bits):
        raise Refusal("OWN-1", f"low {low} and range {range_} are no interval of {bits} bits")
    body, size = int.from_bytes(written, "big"), len(written)
    u, v = Fraction(low, 2**bits), Fraction(low + range_, 2**bits)
    if body + v > 256**size:
        raise Refusal("OWN-1", "a carry could run off the start of the stream")
    if u >= 1:
        body, u, v = body + 1, u - 1, v - 1
    if v - u == 1 and size > 0:
        body, size, u, v = body // 256, size - 1, (body % 256 + u) / 256, (body % 256 + v) / 256
    # Step 4, and then TERM-3: a width below 2^-8 has V < U as well.
    while floor(256 * v) - 1 < ceil(256 * u):
        n = floor(256 * u)
        body, size, u, v = 256 * body + n, size + 1, 256 * u - n, 256 * v - n
    return Stream(body, size + 1, range(ceil(256 * u), floor(256 * v)))


def from_finished(data: bytes) -> Stream:
    """OWN-3."""
    data = data or b"\0"
    return Stream(int.from_bytes(data[:-1], "big"), len(data), range(data[-1], data[-1] + 1), False)


def pack(form: Format, streams: list[Stream]) -> bytes:
    """OWN-4: the index, and then the segments."""
    check_stream_count(len(streams))
    segments = [streams[group[0]].ended() if len(group) == 1
                else _pair(form.layout, streams[group[0]], streams[group[1]])
                for group in groups(form, len(streams))]
    return index.encode(form.index_code, [len(each) for each in segments]) + b"".join(segments)


def unpack(form: Format, count: int, data: bytes, padding: int) -> tuple[list[bytes], int]:
    """OWN-5: what each stream's decoder is to read, and the frame's size."""
    streams, _, frame_size = find_streams(form, count, data)
    return [stream + bytes(padding) for stream in streams], frame_size


def encode(bits: str, p: list[int]) -> Encoder:
    """OWN-6: a message, through chapter 5's coder."""
    if len(bits) != len(p):
        raise Refusal("PROTO-3", "bits and p differ in length")
    encoder = Encoder()
    for bit, cdf in zip(bits, _cdfs(p)):
        encoder.put_slot(cdf, int(bit))
    return encoder


def decode(data: bytes, p: list[int]) -> str:
    """OWN-6."""
    decoder = Decoder(data)
    return "".join(["01"[decoder.get_slot(cdf)] for cdf in _cdfs(p)])


def _cdfs(p: list[int]) -> list[tuple[int, int, int]]:
    """OWN-6: the chances of 0, in 256ths."""
    if p and not 1 <= min(p) <= max(p) <= 255:
        raise Refusal("OWN-6", "a probability is not in 1..255")
    return [(0, 256 * zero, 65536) for zero in p]


def _pair(layout: str, forward: Stream, backward: Stream) -> bytes:
    """OWN-4, TERM-6, TERM-7: the segment of a pair."""
    f_set, b_set = forward.last_bytes(), term.stored(layout, backward.last_bytes())
    common = set(f_set) & set(b_set) if forward.shares and backward.shares else set()
    if not common:
        return forward.ended() + term.stored(layout, backward.ended())[::-1]
    tail = backward.ended(b_set.index(min(common)))[:-1]
    return forward.ended(f_set.index(min(common))) + term.stored(layout, tail)[::-1]

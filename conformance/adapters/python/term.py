"""Chapter 6: termination, and joining a pair of streams. Ending a stream uses its encoder up."""

from typing import NamedTuple

from coder import FULL_RANGE, MIN_RANGE, Encoder
from refusal import Refusal

RHO = bytes(int(f"{n:08b}"[::-1], 2) for n in range(256))
LAST_BYTE = bytes(t % 256 for t in range(512))


class Terminators(NamedTuple):
    """The terminators U..V of a stream, after any extra renormalization."""

    renormalized: bool
    first: int
    last: int

    def last_bytes(self) -> bytes:
        """TERM-4: the byte that each terminator gives, in their order."""
        return LAST_BYTE[self.first:self.last + 1]


def check_interval(low: int, range_: int) -> None:
    """TERM-1: a final interval that comes from outside."""
    if not (0 <= low < 2**32 and MIN_RANGE <= range_ <= FULL_RANGE):
        raise Refusal("TERM-1", f"low {low} and range {range_} are no final interval")


def adopt(body: bytes, low: int, range_: int) -> Encoder:
    """TERM-1, TERM-8: take over another encoder's state."""
    check_interval(low, range_)
    if low + range_ > 2**32 and all(byte == 0xFF for byte in body):
        raise Refusal("TERM-8", "a carry could run off the start of the body")
    return Encoder(body, low, range_)


def terminators(low: int, range_: int) -> Terminators:
    """TERM-2, TERM-3: the terminators of a final interval."""
    first, last = _bounds(low, range_)
    if first <= last:
        return Terminators(False, first, last)
    return Terminators(True, *_bounds(low % 2**24 * 256, range_ * 256))


def stored(layout: str, data: bytes) -> bytes:
    """TERM-5: a backward stream's bytes as stored. This is its own inverse."""
    return data.translate(RHO) if layout == "fr" else data


def alone(encoder: Encoder) -> bytes:
    """TERM-7: the canonical segment of one stream."""
    ends = terminators(encoder.low, encoder.range)
    return _finish(encoder, ends, ends.first)


def join(layout: str, forward: Encoder, backward: Encoder) -> tuple[bytes, bool]:
    """TERM-6 to TERM-8: the canonical segment of a pair, and whether it shares a byte."""
    if layout not in ("fb", "fr"):
        raise Refusal("TERM-8", f"the layout {layout!r} has no pairs")
    f_ends = terminators(forward.low, forward.range)
    b_ends = terminators(backward.low, backward.range)
    f_set, b_set = f_ends.last_bytes(), stored(layout, b_ends.last_bytes())
    for z in range(256):
        if z in f_set and z in b_set:
            head = _finish(forward, f_ends, f_ends.first + f_set.index(z))
            tail = _finish(backward, b_ends, b_ends.first + b_set.index(z))
            return head + stored(layout, tail[:-1])[::-1], True
    return alone(forward) + stored(layout, alone(backward))[::-1], False


def _bounds(low: int, range_: int) -> tuple[int, int]:
    """TERM-2: U and V."""
    return (low + 2**24 - 1) // 2**24, (low + range_) // 2**24 - 1


def _finish(encoder: Encoder, ends: Terminators, terminator: int) -> bytes:
    """TERM-3, TERM-4: the whole stream, ended with one of its terminators."""
    if ends.renormalized:
        encoder.shift_out()
    if terminator >= 256:
        encoder.carry()
    encoder.body.append(terminator % 256)
    return bytes(encoder.body)

"""Chapter 3: the entry-point index, which gives the sizes of a frame's segments."""

from itertools import accumulate
from typing import Callable, Iterator, NamedTuple

import bits
import rtc
from bits import BitReader, pack
from refusal import Refusal

MAX_SEGMENTS = 65536


def encode(code: str, sizes: list[int]) -> bytes:
    """IDX-4: the canonical index, padded to a whole byte."""
    _check_arguments(code, len(sizes))
    _check_sizes(sizes)
    return bits.to_bytes(CODES[code].write(sizes))


def decode(code: str, count: int, data: bytes) -> tuple[list[int], int]:
    """IDX-4: the sizes in the index that `data` starts with, and its length in bytes."""
    _check_arguments(code, count)
    reader = BitReader(bits.from_bytes(data))
    sizes = CODES[code].read(reader, count)
    _check_sizes(sizes)
    while reader.used % 8:
        if reader.bit():
            raise Refusal("IDX-4", "a padding bit is 1")
    return sizes, reader.used // 8


def _check_sizes(sizes: list[int]) -> None:
    """IDX-1, IDX-2: each size, and the total."""
    if min(sizes) < 1:
        raise Refusal("IDX-1", "a size is below 1")
    if sum(sizes) >= 2**31:
        raise Refusal("IDX-2", "the sizes add up to 2^31 or more")


def _check_arguments(code: str, count: int) -> None:
    """IDX-3: the count and the code."""
    if not 1 <= count <= MAX_SEGMENTS:
        raise Refusal("IDX-3", f"the count {count} is not in 1..{MAX_SEGMENTS}")
    if code not in CODES:
        raise Refusal("IDX-3", f"unknown code {code!r}")


def _write_i32(sizes: list[int]) -> str:
    """IDX-5: four bytes for each size."""
    return bits.from_bytes(b"".join(size.to_bytes(4, "little") for size in sizes))


def _read_i32(reader: BitReader, count: int) -> list[int]:
    """IDX-5: four bytes for each size."""
    data = bits.to_bytes(reader.take(32 * count))
    return [int.from_bytes(data[i:i + 4], "little") for i in range(0, len(data), 4)]


def _write_gamma(sizes: list[int]) -> str:
    """IDX-6: a gamma code for each size."""
    return "".join(map(bits.gamma, sizes))


def _read_gamma(reader: BitReader, count: int) -> list[int]:
    """IDX-6: a gamma code for each size. With 31 leading zeros it would reach 2^31."""
    return [bits.read_gamma(reader.bit, 30, "IDX-2") for _ in range(count)]


def _write_rtc(sizes: list[int]) -> str:
    """IDX-7: k, then the range tree."""
    k = max(sizes).bit_length()
    return pack(k, 32) + rtc.encode(sizes, 1 << k)


def _read_rtc(reader: BitReader, count: int) -> list[int]:
    """IDX-7, IDX-9: any k, then the range tree."""
    k = reader.unpack(32)
    return rtc.decode(reader, count, 1 << k)


def _write_bic(sizes: list[int]) -> str:
    """IDX-8: k, the total, then the entry points between."""
    h = [0, *accumulate(sizes)]
    k = h[-1].bit_length()
    codes = [pack(k, 32), pack(h[-1], 1 << k)]
    for left, m, right in _walk(len(sizes)):
        codes.append(pack(h[m] - h[left] - (m - left), h[right] - h[left] - (right - left) + 1))
    return "".join(codes)


def _read_bic(reader: BitReader, count: int) -> list[int]:
    """IDX-8, IDX-9: any k, the total, then the entry points between."""
    k = reader.unpack(32)
    h = [0] * count + [reader.unpack(1 << k)]
    if h[count] < count:
        raise Refusal("IDX-8", "the total is less than the count")
    for left, m, right in _walk(count):
        h[m] = h[left] + (m - left) + reader.unpack(h[right] - h[left] - (right - left) + 1)
    return [end - start for start, end in zip(h, h[1:])]


def _walk(count: int) -> Iterator[tuple[int, int, int]]:
    """IDX-8: each (l, m, r) of walk(0, count), in the order of their codes."""
    pending = [(0, count)]
    while pending:
        left, right = pending.pop()
        if right - left > 1:
            m = (left + right) // 2
            yield left, m, right
            pending += (m, right), (left, m)


class Code(NamedTuple):
    """The two directions of one index code."""

    write: Callable[[list[int]], str]
    read: Callable[[BitReader, int], list[int]]


CODES = {
    "i32": Code(_write_i32, _read_i32),
    "gamma": Code(_write_gamma, _read_gamma),
    "rtc": Code(_write_rtc, _read_rtc),
    "bic": Code(_write_bic, _read_bic),
}

"""Chapter 1: bits, bounded integers and the gamma code. A bit string is a str of 0 and 1."""

from typing import Callable

from refusal import Refusal


def to_bytes(bits: str) -> bytes:
    """BITS-1: fill bytes from the top down, with zeros up to a whole byte."""
    size = (len(bits) + 7) // 8
    return int("0" + bits.ljust(8 * size, "0"), 2).to_bytes(size, "big")


def from_bytes(data: bytes) -> str:
    """BITS-1: all the bits of some bytes."""
    return format(int.from_bytes(data, "big"), f"0{8 * len(data)}b") if data else ""


class BitReader:
    """A bit string, and the number of its bits that have been used."""

    def __init__(self, bits: str) -> None:
        self.bits = bits
        self.used = 0

    def bit(self) -> int:
        """BITS-2: the next bit."""
        if self.used == len(self.bits):
            raise Refusal("BITS-2", "the bits end inside a code")
        self.used += 1
        return 1 if self.bits[self.used - 1] == "1" else 0

    def take(self, count: int) -> str:
        """BITS-2: the next `count` bits."""
        if self.used + count > len(self.bits):
            raise Refusal("BITS-2", "the bits end inside a code")
        self.used += count
        return self.bits[self.used - count:self.used]

    def unpack(self, u: int) -> int:
        """BITS-3: read an integer in 0..u-1."""
        a, b = 0, u
        while b - a > 1:
            m = (a + b) // 2
            if self.bit():
                b = m
            else:
                a = m
        return a


def pack(n: int, u: int) -> str:
    """BITS-3: write n in 0..u-1."""
    a, b, bits = 0, u, ""
    while b - a > 1:
        m = (a + b) // 2
        if n < m:
            b = m
            bits += "1"
        else:
            a = m
            bits += "0"
    return bits


def encode_bounded(n: int, u: int) -> str:
    """BITS-4: write a bounded integer on its own."""
    if not 0 <= n < u:
        raise Refusal("BITS-4", f"{n} is not in 0..{u - 1}")
    return pack(n, u)


def decode_bounded(reader: BitReader, u: int) -> int:
    """BITS-4: read a bounded integer on its own."""
    if u < 1:
        raise Refusal("BITS-4", f"the bound {u} is below 1")
    return reader.unpack(u)


def gamma(n: int) -> str:
    """BITS-5: write n >= 1."""
    return "0" * (n.bit_length() - 1) + format(n, "b")


def read_gamma(next_bit: Callable[[], int], max_zeros: int, clause: str) -> int:
    """BITS-5: read a gamma code, to which `clause` allows `max_zeros` leading zeros."""
    zeros = 0
    while not next_bit():
        zeros += 1
        if zeros > max_zeros:
            raise Refusal(clause, f"a gamma code has more than {max_zeros} leading zeros")
    n = 1
    for _ in range(zeros):
        n = 2 * n + next_bit()
    return n

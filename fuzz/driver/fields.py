"""Writes the fields that fuzz/harness/input.c takes."""
from typing import Iterator, Tuple

Seeds = Iterator[Tuple[str, bytes]]  # each with the name of its target


def numbers(*values: int) -> bytes:
    out = b""
    for n in (value % 2**64 for value in values):
        size = (n.bit_length() + 7) // 8
        out += bytes([n]) if n < 0xF8 else bytes([0xF7 + size]) + n.to_bytes(size, "little")
    return out


def signed(x: int) -> int:
    return 2 * x if x >= 0 else -2 * x - 1


def sized(data: bytes) -> bytes:
    return numbers(len(data)) + data

"""Chapter 5: the arithmetic coder."""

from bisect import bisect_right
from typing import Sequence

import bits
from refusal import Refusal
from table import INT32, Table

FULL_RANGE = 2**32 - 1
MIN_RANGE = 2**24
BIT_CDF = (0, 32768, 65536)


def zigzag(x: int) -> int:
    """AC-7: the z of a value."""
    return 2 * x if x >= 0 else -2 * x - 1


def unzigzag(z: int) -> int:
    """AC-7: the value of a z."""
    return z // 2 if z % 2 == 0 else -(z + 1) // 2


class Encoder:
    """AC-1: the state of one stream's encoder."""

    def __init__(self, body: bytes = b"", low: int = 0, range_: int = FULL_RANGE) -> None:
        self.body = bytearray(body)
        self.low = low
        self.range = range_

    def put_slot(self, cdf: Sequence[int], slot: int) -> None:
        """AC-2 to AC-4: narrow the interval to a slot."""
        start = self.range * cdf[slot] >> 16
        self.low += start
        self.range = (self.range * cdf[slot + 1] >> 16) - start
        if self.low >= 2**32:
            self.low -= 2**32
            self.carry()
        while self.range < MIN_RANGE:
            self.shift_out()

    def carry(self) -> None:
        """AC-3: add 1 to the body."""
        i = len(self.body) - 1
        while self.body[i] == 0xFF:
            self.body[i] = 0
            i -= 1
        self.body[i] += 1

    def shift_out(self) -> None:
        """AC-4: move the top byte of low to the body."""
        self.body.append(self.low >> 24)
        self.low = self.low % 2**24 * 256
        self.range *= 256

    def put_value(self, table: Table, value: int) -> None:
        """AC-7: code a value by its slot, or else by the escape."""
        slot = table.slot_of(value)
        if slot is None:
            self._put_escaped(table, value)
        else:
            self.put_slot(table.cdf, slot)

    def _put_escaped(self, table: Table, value: int) -> None:
        """AC-7, AC-8: code the escape, then the value as a gamma code."""
        if value not in INT32:
            raise Refusal("AC-8", f"{value} is not an int32")
        if table.is_empty(table.escape):
            raise Refusal("AC-8", f"{value} has no slot, and the escape is empty")
        self.put_slot(table.cdf, table.escape)
        for bit in bits.gamma(zigzag(value) + 1):
            self.put_slot(BIT_CDF, int(bit))


class Decoder:
    """AC-5: the state of one stream's decoder. Bytes past `data` count as 0 (FRAME-8)."""

    def __init__(self, data: bytes) -> None:
        """AC-5, AC-6: start on the first four bytes."""
        self.data = data
        self.range = FULL_RANGE
        self.shifted = 0
        self.code = self._window()
        if self.code == FULL_RANGE:
            raise Refusal("AC-6", "a stream starts with four FF bytes")

    def get_slot(self, cdf: Sequence[int]) -> int:
        """AC-5: decode a slot."""
        # The largest c with cut(c) <= code, that is, with range * c < (code + 1) * 65536.
        c = ((self.code + 1) * 65536 - 1) // self.range
        slot = bisect_right(cdf, c) - 1
        start = self.range * cdf[slot] >> 16
        self.code -= start
        self.range = (self.range * cdf[slot + 1] >> 16) - start
        while self.range < MIN_RANGE:
            j = self.shifted + 4
            self.code = self.code * 256 + (self.data[j] if j < len(self.data) else 0)
            self.range *= 256
            self.shifted += 1
        return slot

    def get_value(self, table: Table) -> int:
        """AC-7: decode a value."""
        slot = self.get_slot(table.cdf)
        return self._get_escaped(table) if slot == table.escape else table.offset + slot

    def _get_escaped(self, table: Table) -> int:
        """AC-7, AC-9, AC-10: decode the value that follows an escape."""
        value = unzigzag(bits.read_gamma(lambda: self.get_slot(BIT_CDF), 32, "AC-9") - 1)
        if value not in INT32:
            raise Refusal("AC-9", f"the escaped {value} is not an int32")
        if table.slot_of(value) is not None:
            raise Refusal("AC-10", f"the escaped {value} has a slot")
        return value

    def low(self) -> int:
        """FRAME-6: the encoder's low after the same symbols."""
        return (self._window() - self.code) % 2**32

    def _window(self) -> int:
        """FRAME-6: the four bytes from `shifted` on."""
        return int.from_bytes(self.data[self.shifted:self.shifted + 4].ljust(4, b"\0"), "big")

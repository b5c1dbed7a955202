"""Chapter 7: one segment of arithmetic-coded symbols and raw bits."""

import bits
from coder import Decoder, Encoder
from refusal import Refusal
from table import Table


def terminate(low: int, range_: int) -> tuple[int, int]:
    """MIX-1, MIX-2: the least s, and its smallest terminator."""
    s = 0
    while True:
        s += 1
        step = 1 << (32 - s)
        terminator = (low + step - 1) // step
        if _fits(low, range_, s, terminator):
            return s, terminator


def join(encoder: Encoder, raw: str) -> bytes:
    """MIX-1, MIX-3: end the stream, and lay the raw bits behind it."""
    s, terminator = terminate(encoder.low, encoder.range)
    if terminator >= 2**s:
        encoder.carry()
    gap = "0" * (-(s + len(raw)) % 8)
    return bytes(encoder.body) + bits.to_bytes(f"{terminator % 2**s:0{s}b}" + gap + raw[::-1])


def encode(symbols: list[int], tables: list[Table], raw: str) -> bytes:
    """MIX-3: the canonical segment. `tables` has the table of each symbol."""
    encoder = Encoder()
    for symbol, table in zip(symbols, tables):
        encoder.put_value(table, symbol)
    return join(encoder, raw)


def decode(segment: bytes, tables: list[Table], raw_count: int) -> tuple[list[int], str]:
    """MIX-3, MIX-4: the symbols and the raw bits. `tables` has the table of each symbol."""
    if raw_count < 0:
        raise Refusal("MIX-3", f"the count of raw bits, {raw_count}, is negative")
    decoder = Decoder(segment)
    symbols = [decoder.get_value(table) for table in tables]
    _check_end(decoder, len(segment), raw_count)
    return symbols, bits.from_bytes(segment)[::-1][:raw_count]


def _check_end(decoder: Decoder, size: int, raw_count: int) -> None:
    """MIX-4, MIX-5: the terminator that was written, and the segment's size."""
    low = decoder.low()
    s, _ = terminate(low, decoder.range)
    if not _fits(low, decoder.range, s, (low + decoder.code) // 2**(32 - s)):
        raise Refusal("MIX-4", "the stream does not end in a terminator")
    if size != (8 * decoder.shifted + s + raw_count + 7) // 8:
        raise Refusal("MIX-5", "the segment's size does not match its bits")


def _fits(low: int, range_: int, s: int, terminator: int) -> bool:
    """MIX-1: the inequality, multiplied by 2^(32 - s)."""
    step = 1 << (32 - s)
    return low <= terminator * step and (terminator + 1) * step <= low + range_

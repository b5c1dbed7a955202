"""Writes the fields that fuzz/harness/input.c takes, and the tickets of sizes.c."""
import zlib
from typing import Iterator, Tuple

Seeds = Iterator[Tuple[str, bytes]]  # each with the name of its target, and without a ticket

TICKET_SIZE = 4
MIXER = 0x9E3779B1
IDLE_ZEROS = 2
TAME_LEVEL = 7  # its inputs take some milliseconds at most
TOP_LEVEL = 32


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


def with_ticket(fields: bytes, level: int) -> bytes:
    draw = 0xFFFFFFFF >> (IDLE_ZEROS + level)
    ticket = draw * pow(MIXER, -1, 2**32) % 2**32 ^ zlib.crc32(fields)
    return ticket.to_bytes(TICKET_SIZE, "little") + fields


def tamed(data: bytes) -> bytes:
    """An input that still asks for its sizes, but gets them only if they are cheap."""
    ticket, fields = int.from_bytes(data[:TICKET_SIZE], "little"), data[TICKET_SIZE:]
    level = 32 - IDLE_ZEROS - ((ticket ^ zlib.crc32(fields)) * MIXER % 2**32).bit_length()
    return with_ticket(fields, TAME_LEVEL) if level > TAME_LEVEL else data

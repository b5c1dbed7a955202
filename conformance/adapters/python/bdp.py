"""Chapter 10, the whole .bdp file: an array as a header block and frame blocks."""

from typing import Optional, Sequence
from zlib import crc32

import blocks
import elements
import gaussian
import table
from blocks import ByteReader, FileReader
from frame import FrameDecoder, FrameEncoder
from header import Header, read_header, write_header
from refusal import Refusal
from table import Table


def encode(
    header: Header, streams: list[int], symbols: list[int], indexes: Optional[list[int]]
) -> bytes:
    """FILE-5: the canonical file. `streams` has each frame's N_s."""
    _check_length("streams", streams, header.frame_count)
    _check_length("symbols", symbols, header.element_count)
    elements.check(header.type_name, symbols)
    side = _side_information(header, indexes)
    tables = _element_tables(header, side)
    contents = [write_header(header)]
    for i, count in enumerate(streams):
        part = header.frame_slice(i)
        contents.append(_write_frame(header, count, symbols[part], side[part], tables[part]))
    return blocks.write_file(contents)


def decode(data: bytes, indexes: Optional[list[int]], cap: int) -> tuple[Header, list[int]]:
    """FILE-5, FILE-10, LIM-3: the header and the elements of a file with at most `cap` of them."""
    file = FileReader(data)
    header = read_header(file.block())
    frames = [file.block() for _ in range(header.frame_count)]
    file.finish()
    if header.element_count > cap:
        raise Refusal("LIM-3", f"the file's {header.element_count} symbols exceed the cap of {cap}")
    side = _side_information(header, indexes)
    tables = _element_tables(header, side)
    symbols: list[int] = []
    for i, block in enumerate(frames):
        part = header.frame_slice(i)
        symbols += _read_frame(header, block, side[part], tables[part])
    elements.check(header.type_name, symbols)
    return header, symbols


def _write_frame(
    header: Header, streams: int, symbols: list[int], side: Sequence[int], tables: list[Table]
) -> bytes:
    """FILE-7: the contents of a frame block."""
    encoder = FrameEncoder(header.form, streams)
    encoder.put_pass(symbols, tables)
    side_checksum = _side_checksum(side) if header.indexed else b""
    return blocks.number(streams) + side_checksum + encoder.finish()


def _read_frame(
    header: Header, block: ByteReader, side: Sequence[int], tables: list[Table]
) -> list[int]:
    """FILE-7, FILE-8: the elements in a frame block."""
    streams = block.number()
    if header.indexed and block.take(4) != _side_checksum(side):
        raise Refusal("FILE-8", "the side information differs from the encoder's")
    data = block.rest()
    decoder = FrameDecoder(header.form, streams, data)
    symbols = decoder.get_pass(tables)
    if decoder.finish() != len(data):
        raise Refusal("FILE-7", "a frame ends before its block does")
    return symbols


def _side_information(header: Header, indexes: Optional[list[int]]) -> Sequence[int]:
    """FILE-8: the table index of each element."""
    if header.element_count and header.indexed != (indexes is not None):
        raise Refusal("FILE-8", "indexes go with an indexed file, and with no other")
    if indexes is None:
        return bytes(header.element_count)  # all 0
    _check_length("indexes", indexes, header.element_count)
    return indexes


def _side_checksum(side: Sequence[int]) -> bytes:
    """FILE-8: the checksum of one frame's indexes."""
    return blocks.checksum(crc32(blocks.numbers(side)))


def _element_tables(header: Header, side: Sequence[int]) -> list[Table]:
    """FILE-6: the table of each element, stored or built in."""
    return table.select(gaussian.tables() if header.tables is None else header.tables, side)


def _check_length(name: str, values: list[int], expected: int) -> None:
    """PROTO-3: a list whose length the shape fixes."""
    if len(values) != expected:
        raise Refusal("PROTO-3", f"{name} has {len(values)} entries, not {expected}")

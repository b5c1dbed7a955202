"""Chapter 10, the header block: flags, names, shape and stored tables."""

from dataclasses import dataclass
from itertools import accumulate
from math import prod
from typing import Optional

import elements
import table
from blocks import ByteReader, number, numbers
from coder import unzigzag, zigzag
from frame import Format
from refusal import Refusal
from table import Table

# FILE-4: the flags, and the names in the order of their bytes.
SEQUENCE, INDEXED, STORED_TABLES = 1, 2, 4
LAYOUTS = ("uni", "fb", "fr")
INDEX_CODES = ("i32", "gamma", "rtc", "bic")
SPLITS = ("blocks", "interleaved")
TYPES = tuple(elements.TYPES)

MAX_RANK = 64
MAX_ELEMENTS = 2**40


@dataclass(frozen=True)
class Header:
    """A valid header. `tables` is None where the file uses the built-in ones."""

    form: Format
    type_name: str
    shape: list[int]
    sequence: bool
    indexed: bool
    tables: Optional[list[Table]]

    def __post_init__(self) -> None:
        """FILE-4, FILE-5: refuse an unknown type or a bad shape."""
        if self.type_name not in TYPES:
            raise Refusal("FILE-4", f"unknown element type {self.type_name!r}")
        if len(self.shape) > MAX_RANK:
            raise Refusal("FILE-5", f"the rank is above {MAX_RANK}")
        if self.sequence and not self.shape:
            raise Refusal("FILE-5", "a sequence has rank 0")
        if any(axis < 0 for axis in self.shape):
            raise Refusal("FILE-5", "an axis is negative")
        if prod(axis for axis in self.shape if axis) > MAX_ELEMENTS:
            raise Refusal("FILE-5", "the product of the axes is above 2^40")

    @property
    def element_count(self) -> int:
        """FILE-5: the elements of the whole array."""
        return prod(self.shape)

    @property
    def frame_count(self) -> int:
        """FILE-5: the frames of the file."""
        return self.shape[0] if self.sequence else 1

    def frame_slice(self, i: int) -> slice:
        """FILE-5: the elements that frame i holds."""
        length = self.element_count // self.frame_count
        return slice(i * length, (i + 1) * length)


def write_header(header: Header) -> bytes:
    """FILE-4: the contents of the header block."""
    stored = header.tables is not None
    fields = bytes([
        SEQUENCE * header.sequence + INDEXED * header.indexed + STORED_TABLES * stored,
        LAYOUTS.index(header.form.layout),
        INDEX_CODES.index(header.form.index_code),
        SPLITS.index(header.form.split),
        TYPES.index(header.type_name),
        len(header.shape),
    ])
    tables = b"" if header.tables is None else _write_tables(header.tables)
    return fields + numbers(header.shape) + tables


def read_header(block: ByteReader) -> Header:
    """FILE-4, FILE-10: the header that fills a block."""
    flags, layout, index_code, split, element_type, rank = block.take(6)
    if flags > SEQUENCE + INDEXED + STORED_TABLES:
        raise Refusal("FILE-4", f"unknown flags {flags}")
    form = Format(_name(LAYOUTS, layout), _name(INDEX_CODES, index_code), _name(SPLITS, split))
    shape = [block.number() for _ in range(rank)]
    tables = _read_tables(block) if flags & STORED_TABLES else None
    block.finish()
    sequence, indexed = bool(flags & SEQUENCE), bool(flags & INDEXED)
    return Header(form, _name(TYPES, element_type), shape, sequence, indexed, tables)


def _name(names: tuple[str, ...], byte: int) -> str:
    """FILE-4: the name that a byte stands for."""
    if byte >= len(names):
        raise Refusal("FILE-4", f"{byte} stands for none of {', '.join(names)}")
    return names[byte]


def _write_tables(tables: list[Table]) -> bytes:
    """FILE-6: the count, and each table."""
    return number(len(tables)) + b"".join(map(_write_table, tables))


def _read_tables(block: ByteReader) -> list[Table]:
    """FILE-6: the count, and each table."""
    count = block.number()
    table.check_table_count(count)
    return [_read_table(block) for _ in range(count)]


def _write_table(stored: Table) -> bytes:
    """FILE-6: offset, count of slots, widths."""
    widths = [end - start for start, end in zip(stored.cdf, stored.cdf[1:])]
    return numbers([zigzag(stored.offset), len(widths), *widths])


def _read_table(block: ByteReader) -> Table:
    """FILE-6: offset, count of slots, widths."""
    offset = unzigzag(block.number())
    n = block.number()
    table.check_slot_count(n)
    return Table(offset, [0, *accumulate(block.number() for _ in range(n))])

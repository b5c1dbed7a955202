"""Chapter 10, the container: magic, numbers and checksummed blocks."""

from typing import Iterable
from zlib import crc32

from refusal import Refusal

MAGIC = b"\x89BDP"
VERSION = b"\x01"


def number(n: int) -> bytes:
    """FILE-2: write a number."""
    data = bytearray()
    while n >= 128:
        data.append(128 + n % 128)
        n //= 128
    data.append(n)
    return bytes(data)


def numbers(values: Iterable[int]) -> bytes:
    """FILE-2: write several numbers."""
    return b"".join(map(number, values))


def checksum(crc: int) -> bytes:
    """FILE-3: a CRC-32 as stored."""
    return crc.to_bytes(4, "little")


def write_file(blocks: Iterable[bytes]) -> bytes:
    """FILE-1, FILE-3: the file whose blocks have these contents."""
    data = bytearray(MAGIC + VERSION)
    crc = crc32(data)
    for contents in blocks:
        covered = number(len(contents)) + contents
        crc = crc32(covered, crc)
        data += covered + checksum(crc)
    return bytes(data)


class ByteReader:
    """Some bytes, and the number of them that have been used."""

    def __init__(self, data: bytes) -> None:
        self.data = data
        self.used = 0

    def take(self, count: int) -> bytes:
        """FILE-10: the next `count` bytes."""
        if self.used + count > len(self.data):
            raise Refusal("FILE-10", "the file or a block ends early")
        self.used += count
        return self.data[self.used - count:self.used]

    def rest(self) -> bytes:
        """All the bytes that are left."""
        return self.take(len(self.data) - self.used)

    def number(self) -> int:
        """FILE-2: read a number."""
        n = 0
        for place in range(6):
            byte = self.take(1)[0]
            if byte == 0 and place > 0:
                raise Refusal("FILE-2", "a number of several bytes ends in 00")
            n += (byte % 128) << (7 * place)
            if byte < 128:
                return n
        raise Refusal("FILE-2", "a number has more than 6 bytes")

    def finish(self) -> None:
        """FILE-10: nothing may be left."""
        if self.used != len(self.data):
            raise Refusal("FILE-10", "the file or its header goes on after its end")


class FileReader(ByteReader):
    """A file, read block by block."""

    def __init__(self, data: bytes) -> None:
        """FILE-1: read the magic and the version."""
        super().__init__(data)
        if self.take(4) != MAGIC:
            raise Refusal("FILE-1", "this is not a .bdp file")
        if self.take(1) != VERSION:
            raise Refusal("FILE-1", "unknown version")
        self.crc = crc32(MAGIC + VERSION)

    def block(self) -> ByteReader:
        """FILE-3: the contents of the next block."""
        start = self.used
        contents = self.take(self.number())
        self.crc = crc32(self.data[start:self.used], self.crc)
        if self.take(4) != checksum(self.crc):
            raise Refusal("FILE-3", "a checksum does not match: the file is damaged")
        return ByteReader(contents)

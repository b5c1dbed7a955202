"""Chapter 2: Range-Tree Compression. The tree is a list `a` whose entry 0 is unused."""

from bits import BitReader, pack
from refusal import Refusal

MAX_COUNT = 65536


def encode(sizes: list[int], bound: int) -> str:
    """RTC-2, RTC-4, RTC-5: the canonical bits of sizes in 0..bound-1."""
    _check_arguments(len(sizes), bound)
    if min(sizes) < 0 or max(sizes) >= bound:
        raise Refusal("RTC-7", f"a size is not in 0..{bound - 1}")
    if len(sizes) == 1:
        return pack(sizes[0], bound)
    b_min = min(min(sizes), max(max(sizes) - 1, 0))
    a = _tree(sizes, b_min)
    bits = [pack(a[1], bound), pack(b_min, a[1])]
    for i in range(1, len(a) // 2):
        if a[i] != b_min:
            x = int(a[i] == a[2 * i])
            bits += str(x), pack(a[i] - a[2 * i + x] - (1 - x), a[i] - b_min + x)
    return "".join(bits)


def decode(reader: BitReader, count: int, bound: int) -> list[int]:
    """RTC-3, RTC-5, RTC-6: read `count` sizes in 0..bound-1."""
    _check_arguments(count, bound)
    a = [0, reader.unpack(bound)]
    if count == 1:
        return [a[1]]
    b_min = reader.unpack(a[1])
    n = _leaf_count(count)
    for i in range(1, n):
        a += a[i], a[i]
        if a[i] != b_min:
            x = reader.bit()
            a[2 * i + x] -= reader.unpack(a[i] - b_min + x) + (1 - x)
    if any(leaf != b_min for leaf in a[n + count:]):
        raise Refusal("RTC-6", "a padding leaf is not b_min")
    return a[n:n + count]


def _tree(sizes: list[int], b_min: int) -> list[int]:
    """RTC-1, RTC-6: the tree of maxima over the padded sizes."""
    n = _leaf_count(len(sizes))
    a = [0] * n + sizes + [b_min] * (n - len(sizes))
    for i in reversed(range(1, n)):
        a[i] = max(a[2 * i], a[2 * i + 1])
    return a


def _leaf_count(count: int) -> int:
    """RTC-6: the least power of two that is at least `count`."""
    return 1 << (count - 1).bit_length()


def _check_arguments(count: int, bound: int) -> None:
    """RTC-7: the count and the bound."""
    if not 1 <= count <= MAX_COUNT:
        raise Refusal("RTC-7", f"the count {count} is not in 1..{MAX_COUNT}")
    if bound < 1:
        raise Refusal("RTC-7", f"the bound {bound} is below 1")

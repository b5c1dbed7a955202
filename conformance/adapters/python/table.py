"""Chapter 4: probability tables."""

from typing import Optional, Sequence

from refusal import Refusal

INT32 = range(-2**31, 2**31)
TOTAL = 65536
MAX_TABLES = 2**24


class Table:
    """A well-formed table."""

    def __init__(self, offset: int, cdf: list[int]) -> None:
        """TAB-1 to TAB-3: refuse a malformed table."""
        n = len(cdf) - 1
        check_slot_count(n)
        if cdf[0] != 0 or cdf[n] != TOTAL or cdf != sorted(cdf):
            raise Refusal("TAB-2", f"the cdf does not rise from 0 to {TOTAL}")
        if offset not in INT32 or offset + n - 2 not in INT32:
            raise Refusal("TAB-3", "a slot's value is not an int32")
        self.offset = offset
        self.cdf = cdf
        self.escape = n - 1

    def is_empty(self, slot: int) -> bool:
        """TAB-4: whether a slot has no width."""
        return self.cdf[slot] == self.cdf[slot + 1]

    def slot_of(self, value: int) -> Optional[int]:
        """TAB-4: the value's slot, if it has one."""
        slot = value - self.offset
        return slot if 0 <= slot < self.escape and not self.is_empty(slot) else None


def check_slot_count(n: int) -> None:
    """TAB-1: a table's count of slots, the escape included."""
    if not 2 <= n <= TOTAL:
        raise Refusal("TAB-1", f"the cdf has {n + 1} entries, not 3 to {TOTAL + 1}")


def check_table_count(count: int) -> None:
    """LIM-2: the length of a list of tables."""
    if count > MAX_TABLES:
        raise Refusal("LIM-2", f"{count} tables are more than {MAX_TABLES}")


def select(tables: Sequence[Table], indexes: Sequence[int]) -> list[Table]:
    """TAB-5: the table of each symbol."""
    if indexes and (min(indexes) < 0 or max(indexes) >= len(tables)):
        raise Refusal("TAB-5", f"a table index is outside the list of {len(tables)}")
    return [tables[i] for i in indexes]

"""Chapter 10, the element types: which integers each one holds."""

from typing import NamedTuple

from refusal import Refusal


class ElementType(NamedTuple):
    """The integers in least..greatest that have at most `precision` significant bits."""

    least: int
    greatest: int
    precision: int = 64

    def holds(self, value: int) -> bool:
        """FILE-9: whether the type holds a value exactly."""
        dropped = max(value.bit_length() - self.precision, 0)
        return self.least <= value <= self.greatest and value % (1 << dropped) == 0


# In the order of FILE-4. Symbols are int32, so the wider floats need no wider bounds.
TYPES = {
    "int8": ElementType(-2**7, 2**7 - 1),
    "uint8": ElementType(0, 2**8 - 1),
    "int16": ElementType(-2**15, 2**15 - 1),
    "uint16": ElementType(0, 2**16 - 1),
    "int32": ElementType(-2**31, 2**31 - 1),
    "uint32": ElementType(0, 2**32 - 1),
    "int64": ElementType(-2**63, 2**63 - 1),
    "uint64": ElementType(0, 2**64 - 1),
    "bool": ElementType(0, 1),
    "float16": ElementType(-65504, 65504, precision=11),
    "float32": ElementType(-2**31, 2**31, precision=24),
    "float64": ElementType(-2**31, 2**31, precision=53),
}


def check(type_name: str, symbols: list[int]) -> None:
    """FILE-9: every symbol is a value of the type."""
    for symbol in set(symbols):
        if not TYPES[type_name].holds(symbol):
            raise Refusal("FILE-9", f"{type_name} does not hold {symbol}")

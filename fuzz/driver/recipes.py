"""The inverses of the harness's take_*() functions."""
from typing import Optional, Sequence, Tuple

from .fields import numbers, signed, sized

UNI, FB, FR = range(3)
I32, GAMMA, RTC, BIC = range(4)
BLOCKS, INTERLEAVED = range(2)
LISTED, RAGGED, PEAKED = range(3)
AS_LIKELY, ANY_SLOT, ONE_CODE, STRADDLING = range(4)
UINT32_INDEXES, INT32_INDEXES, UINT8_INDEXES, NO_INDEXES = range(4)
NO_SUCH_TABLE = 2**24
(INT8, UINT8, INT16, UINT16, INT32, UINT32, INT64, UINT64, BOOL, FLOAT16, FLOAT32, FLOAT64,
 BFLOAT16) = range(13)


def table_group(count: int = 1, slots: int = 6, shape: int = PEAKED, offset: Optional[int] = None,
                widths: Sequence[int] = ()) -> bytes:
    offset = 1 - slots // 2 if offset is None else offset
    return numbers(signed(offset), slots - 2, LISTED if widths else shape, count - 1, count,
                   *widths)


def tables(groups: Sequence[bytes]) -> bytes:
    return numbers(len(groups) - 1) + b"".join(groups)


def one_pass(count: int, *, first: int = 0, span: int = 1, run: int = 1, style: int = AS_LIKELY,
             narrow: bool = False, indexes: int = UINT32_INDEXES, seed: int = 0,
             listed: Sequence[Tuple[int, int, int]] = ()) -> bytes:
    """A listed symbol is how many to step over, its index and its value."""
    return numbers(count, narrow, indexes, style, seed, first, span - 1, run - 1, len(listed),
                   *(n for skip, index, x in listed for n in (skip, index, 1, signed(x))))


def plan(streams: int, passes: Sequence[bytes], groups: Sequence[bytes] = (), *, layout: int = FR,
         code: int = RTC, split: int = INTERLEAVED, rounds: int = 1) -> bytes:
    """No groups stand for the built-in tables."""
    return (numbers(streams - 1, layout, code, split, bool(groups))
            + (tables(groups) if groups else b"") + numbers(len(passes)) + b"".join(passes)
            + (numbers(rounds - 1) if passes else b""))


def file_plan(planned: bytes, frames: Optional[int] = None, *, more_axes: int = 2,
              element: int = INT32, misfit: Optional[int] = None, step: int = 0) -> bytes:
    """A misfit replaces the last symbol."""
    return (planned + (numbers(0) if frames is None else numbers(1, frames))
            + numbers(more_axes, (element - INT32) % 12)
            + (numbers(0) if misfit is None else numbers(1, 0, signed(misfit)))
            + numbers(step, step))


def given(data: bytes) -> bytes:
    return numbers(1) + sized(data)


def sizes(count: int, least: int = 0, spread: int = 0, listed: Sequence[int] = ()) -> bytes:
    return numbers(count, least, spread, count, len(listed), *(n for b in listed for n in (0, b)))


def state(body: bytes, low: int, width: int, run: int = 0) -> bytes:
    return sized(body) + numbers(run, low, width - 2**24)


def shape(*axes: int) -> bytes:
    """Only the first five axes and the last may be above 1."""
    return numbers(len(axes), 0, *(n - 1 for n in [*axes[:5], *axes[5:][-1:]]))


def values(seed: int = 0, misfit_from_end: Optional[int] = None) -> bytes:
    """Whole numbers, unless the seed is 3 modulo 4. The misfit is 2^40."""
    return numbers(seed, 0) if misfit_from_end is None else numbers(seed, 1, 80, misfit_from_end, 0)


def form(fortran: bool = False, deflated: bool = False, padding: int = 0,
         fillers: int = 0) -> bytes:
    return numbers(fortran + 2 * deflated, padding, fillers)


def reading(member: str = "") -> bytes:
    return numbers(1) + sized(member.encode()) if member else numbers(0)

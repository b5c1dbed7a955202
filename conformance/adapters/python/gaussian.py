"""Chapter 9: the built-in Gaussian tables. A scale is held as its binary32 bit pattern."""

from bisect import bisect_left
from functools import lru_cache

from refusal import Refusal
from table import TOTAL, Table

# GAUSS-1
SIGMAS = [int(word, 16) for word in """
    3de147ae 3dfec794 3e10122f 3e22efc6 3e3845c8 3e506705 3e6bb124 3e854709
    3e96bacd 3eaa779a 3ec0ca0d 3eda08ca 3ef695cb 3f0b6ff2 3f1db233 3f325888
    3f49b317 3f641c85 3f80fdab 3f91e1bc 3fa4fc06 3fba96ae 3fd3058e 3feea77b
    4006f3db 40189fc6 402c9c15 4043365a 405cc650 4079af2f 408d3096 409fad96
    40b4965c 40cc3c0f 40e6fa78 41029cb2 4113b71c 41270edd 413cef07 4155ac84
    4171a75a 4188a611 419a8ad8 41aec774 41c5aa73 41df8ca8 41fcd28b 420ef6dd
    4221af5a 4236db67 424ecd2f 4269e1a4 428440f1 42959262 42a9285f 42bf4eec
    42d85c03 42f4b0e0 430a5dbc 431c7c15 4330f9cf 43482670 43625bee 43800000
""".split()]

SIGN_BIT = 0x80000000
INFINITY = 0x7F800000


def index_of(scale: int) -> int:
    """GAUSS-2: a scale's table index. Positive floats are ordered as their bit patterns are."""
    if not 0 <= scale < 2**32:
        raise Refusal("GAUSS-2", f"{scale} is no binary32 bit pattern")
    if scale & ~SIGN_BIT > INFINITY:
        raise Refusal("GAUSS-2", "a scale is NaN")
    return 0 if scale & SIGN_BIT else bisect_left(SIGMAS, scale, hi=63)


def tables() -> list[Table]:
    """GAUSS-3: all 64 tables."""
    return [table(i) for i in range(len(SIGMAS))]


@lru_cache(maxsize=None)
def table(i: int) -> Table:
    """GAUSS-3: table i."""
    if not 0 <= i < len(SIGMAS):
        raise Refusal("GAUSS-3", f"there is no table {i}")
    sigma = _fixed_point(SIGMAS[i])
    reach = -(-611 * sigma // (100 * 2**27))  # K
    n = 2 * reach + 2
    tails = [_tail(k, sigma) for k in range(reach)]
    masses = tails[::-1] + [2**32 - tail for tail in tails]  # G(1) to G(2K)
    inner = [s + (mass * (TOTAL - n) + 2**31) // 2**32 for s, mass in enumerate(masses, 1)]
    return Table(-reach, [0, *inner, TOTAL - 1, TOTAL])


def _fixed_point(scale: int) -> int:
    """GAUSS-3: S, the scale times 2^27."""
    exponent, fraction = divmod(scale, 2**23)
    return (2**23 + fraction) << (exponent - 127 - 23 + 27)


def _tail(k: int, sigma: int) -> int:
    """GAUSS-3: 2^32 times the mass above k + 1/2, where `sigma` is S."""
    x = min((2 * k + 1) * 2**50 // sigma, 2**27)
    p = 0
    for d in 23120, 209984, 163224, 14077298, 90799930, 214178625:
        p = (p + d) * x // 2**24
    r = 2**63 // (2**32 + p)
    for _ in range(4):
        r = r * r // 2**31
    return r

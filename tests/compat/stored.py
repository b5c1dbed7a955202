"""Stored data keeps opening: each file in format-1/ decodes to the array that it was made from.

The files are never made again. Their arrays follow from the formulas below."""
import ast
import math
import struct
from pathlib import Path

import tap

FOLDER = tap.SOURCE / "tests/compat/format-1"

# name: shape, NumPy's type and the struct module's, symbol i, and its table index if it has one
FILES = {
    "gaussian-fr-rtc-interleaved": (
        (4, 8, 16), "<i2", "h", lambda i: (i * i % 11 - 5) * (i % 64 // 8), lambda i: i % 64),
    "gaussian-fb-bic-blocks-frames": (
        (3, 5, 7), "<f2", "e", lambda i: i * 7 % 9 - 4, lambda i: 20 + i % 5),
    "fitted-uni-i32-blocks": ((200,), "|u1", "B", lambda i: i * i % 7 * 40, None),
    "stored-fr-gamma-escapes": (
        (2, 20), "<i8", "q", lambda i: (-2**31, 2**31 - 1, 0, 1, -1)[i % 5], lambda i: i % 2),
    "single-value": ((), "|b1", "?", lambda i: 1, None),
    "empty": ((0, 3), "<f4", "f", None, None),
}


def test_every_file_is_listed():
    assert sorted(path.stem for path in FOLDER.glob("*.bdp")) == sorted(FILES)


def test_every_file_decodes_whole_on_both_engines():
    for name, (shape, descr, code, symbol, index) in FILES.items():
        count = math.prod(shape)
        side = []
        if index:
            Path("side").write_bytes(bytes(map(index, range(count))))
            side = ["--indexes", "side", "--side-dtype", "uint8"]
        for engine in ("ref", "fast"):
            npy = tap.run("bidipack", "decode", FOLDER / f"{name}.bdp", *side, "--engine", engine,
                          "-o", "-", text=False).stdout
            header, data = npy[10:].split(b"\n", 1)
            assert ast.literal_eval(header.decode()) == {
                "descr": descr, "fortran_order": False, "shape": shape}, name
            assert data == struct.pack(f"<{count}{code}", *(symbol(i) for i in range(count))), name


if __name__ == "__main__":
    tap.main()

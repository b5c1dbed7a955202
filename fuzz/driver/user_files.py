"""Seeds for the tool's readers, which no vector covers: small files as users save them."""
import io
import itertools
import json
import zipfile
from typing import Dict, Tuple

from . import recipes as r
from .fields import Seeds, numbers, signed, sized

GIVEN = 4  # as fuzz/harness/container.c counts
EDGES = [power + step for power in (2**31, 2**32) for step in (-1, 0, 1)]
CDF = [0, 20000, 60000, 65536]
TEXTS = [
    "1,2,3\r\n-4,5,6\r\n",
    "\ufeffFrame 3 of 8\na;b\n1,5;-2,25\n1.000,5;3\n",
    ',x,y\n0,1.000e+00,"1,234"\n1,nan,-inf\n',
    "# scales\n[[0.11 0.5]\n [1e3\t2]]\n",
    "1,500\n2,250\n\u22123\u00a0000\n#N/A\n",
    "100,100,300,200\n",
    "7.012\n1.000\n",
    "n,name,v\n0,a,1\n1,b,2\n2,c,3\n",
    "```\n| 0 | 1 | 2 |\n| 5 | 6 | 7 |\n```\n",
    '""\n1\n""\n\uff12\n',
    "x\n1,0\n2,00\n",
    "'1' false #NAME?\n",
    "1,5 2,5 3,5 4,5 5,5\n",
    "1 7\n2 7\n3 7\n",
    "a 1 b\n4 5 6\n",
    ",a\n,1\n,2\n",
    "\n\n1,500\n",
    " ".join(map(str, EDGES)) + " -2147483648 -2147483649\n",
]


def npy(descr: str, shape: Tuple[int, ...], data: bytes) -> bytes:
    header = repr({"descr": descr, "fortran_order": len(shape) > 2, "shape": shape}) + "  \n"
    return b"\x93NUMPY\1\0" + len(header).to_bytes(2, "little") + header.encode() + data


def npz(members: Dict[str, bytes], compression: int) -> bytes:
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, contents in members.items():
            archive.writestr(zipfile.ZipInfo(name), contents, compression)
    return file.getvalue()


def safetensors(dtype: str, shape: Tuple[int, ...], start: int, end: int, data: bytes) -> bytes:
    header = json.dumps({"y": {"dtype": dtype, "shape": shape, "data_offsets": [start, end]}})
    return len(header).to_bytes(8, "little") + header.encode() + data


def given(target: str, file: bytes, member: str = "", raw: int = 0) -> Tuple[str, bytes]:
    fields = numbers(GIVEN) + r.reading(member) + sized(numbers(0, raw > 0, raw, 0, 0, 1))
    return target, numbers(0) * (target == "npy") + fields + file


def overwritten(file: bytes, place: int, size: int, value: int) -> bytes:
    return file[:place] + (value % (1 << 8 * size)).to_bytes(size, "little") + file[place + size:]


def given_seeds() -> Seeds:
    arrays = [npy("<i2", (2, 3), bytes(range(12))), npy(">f2", (1, 2, 2), b"\x3c\0" * 4),
              npy("|b1", (), b"\1"), npy("|O", (0,), b""), npy("<V2", (1,), b"\0\0"),
              2 * npy("<i8", (0,), b""), npy("<i2", (1,) * 65, b"\0\0"),
              npy("x", (1,), b"").replace(b"'x'", b"[()"), b"\x1f\x8b\0\0", b"\0" * 8,
              npy("<f2", (1,), b"\0\x7c"), npy("i1", (1,), b"\0").replace(b"'", b'"'),
              npy("i1", (1,), b"").replace(b"1,", b"1x"), npy("", (0,), b"") + b"\0",
              npy("i1", (1,), b"").replace(b"False", b"Maybe"),
              *(npy(name, (1,), b"\0\0") for name in ("int16", "bfloat16"))]
    for array, raw in itertools.product(arrays, (0, r.INT16)):
        yield given("npy", array, raw=raw)
    for compression in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        yield given("npz", npz({"x.npy": arrays[0], "y.npy": arrays[1]}, compression), "y")
    for name in ("x.npy", "archive/data.pkl", "content.xml", "xl/workbook.xml", "folder/", "y"):
        yield given("npz", npz({name: arrays[0], "y.npy": arrays[5]}, zipfile.ZIP_STORED), "y")
    yield given("npz", npz({str(n) * 99: b"" for n in range(9)}, zipfile.ZIP_STORED))
    yield given("npz", npz({}, zipfile.ZIP_STORED))
    for offsets in (b"[0]", b"[0,4,4]", b"[-4,0]"):
        yield given("safetensors", safetensors("I16", (2,), 0, 4, bytes(4)).replace(
            b" [0, 4]", offsets.ljust(7)))
    for dtype, raw in itertools.product(("I16", "F8_E4M3"), (0, r.INT16)):
        yield given("safetensors", safetensors(dtype, (2,), 0, 4, bytes(4)), raw=raw)

    for text, whole in itertools.product(TEXTS, range(2)):
        for encoding in ("utf-8", "utf-16", "utf-32-be"):
            fields = numbers(0, 0, 0, 3, whole, 0, 7 - 7 * whole)
            yield "text", sized(fields) + text.encode(encoding)

    table = {"offset": -1, "cdf": CDF}
    faulty = [{"offset": 0, "cdf": [0, 9, end]} for end in (0, 256, 1000, 65535, -1, 0.5, *EDGES)]
    for tables in (table, [table, table], {"tables": [table]}, [table, 0], *faulty):
        yield "table_file", numbers(3, 0, 0) + json.dumps(tables).encode()
    parts = {"quantized_cdf": CDF, "cdf_length": [4], "offset": [0], "nocdf": [0]}
    modules = npz({f"{module}._{part}.npy": npy("<i4", (len(row),), b"".join(
        n.to_bytes(4, "little") for n in row)) for module in "ab" for part, row in parts.items()},
        zipfile.ZIP_DEFLATED)
    for module in ("", "a", "c"):
        yield "table_file", numbers(3) + r.reading(module) + numbers(0) + modules


def claiming_seeds() -> Seeds:
    """Small files that declare sizes around 2^31 and 2^32, and sparse ones that have them."""
    small = npy("<i2", (2,), bytes(4))
    archive = npz({"y.npy": small}, zipfile.ZIP_DEFLATED)
    directory = archive.index(b"PK\1\2")
    for edge in EDGES:
        for shape in ((edge,), (edge, edge), (2, edge // 2), (edge, 0), (edge, 2, 1)):
            yield given("npy", npy("<i2", shape, bytes(2)))
            yield given("npz", npz({"y.npy": npy("<i4", shape, bytes(4))}, zipfile.ZIP_STORED))
            yield given("safetensors", safetensors("I16", shape, 0, 2 * edge, bytes(2)))
        yield given("npy", overwritten(small[:6] + b"\2\0\0\0" + small[8:], 8, 4, edge))
        yield given("safetensors", safetensors("I8", (1,), edge, edge + 1, bytes(2)))
        yield given("safetensors", overwritten(safetensors("I8", (1,), 0, 1, b"1"), 0, 8, edge))
        for field in (20, 24, 42):  # the two sizes of the member, and its place
            yield given("npz", overwritten(archive, directory + field, 4, edge))

    for power, axis in itertools.product((16, 29, 30, 31, 32, 61, 62, 63), range(3)):
        made = numbers(2, r.INT32, 0) + r.shape(2, 4) + r.values()
        claim = r.form() + numbers(power, axis, axis)
        yield "npy", numbers(0) + made + claim
        yield from ((target, made + numbers(0) + claim) for target in ("npz", "safetensors"))
    for container, power, element in itertools.product(range(3), (24, 29, 31, 32, 33), range(13)):
        array = (numbers(container, element, element % 2) + numbers(0) * (container < 2)
                 + numbers(power, signed(element + 300)) + numbers(power, 0) * (container == 1))
        for misfit in [numbers(0), numbers(1, min(power, 32), 0)][:1 + (container < 2)]:
            yield "huge", (array + misfit * (container < 2)
                           + numbers(element % 2) * (container == 0)
                           + r.values(0, 1 if element % 3 == 0 else None)
                           + numbers(8, 0, 0, 300, power % 2))

    # Short of memory at each step.
    for granted, fortran in itertools.product(range(1, 9), (True, False)):
        yield "npy", (numbers(0, 3, r.INT16, 0) + r.shape(2, 3) + r.values() + r.form(fortran)
                      + numbers(0, granted))

    # 48 MB of zeros in some hundred bytes.
    bomb = npz({"y.npy": npy("|u1", (48 << 20,), bytes(48 << 20))}, zipfile.ZIP_BZIP2)
    yield given("npz", bomb)


def seeds() -> Seeds:
    return itertools.chain(given_seeds(), claiming_seeds())

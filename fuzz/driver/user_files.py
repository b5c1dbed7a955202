"""Seeds for the tool's readers, which no vector covers: small files as users save them."""
import io
import json
import zipfile
from typing import Dict, Iterable, Tuple

from .fields import Seeds, numbers, sized

INT32 = 4  # as a bdp_type
CDF = [0, 20000, 60000, 65536]
TEXTS = [
    "1,2,3\r\n-4,5,6\r\n",
    "\ufeffFrame 3 of 8\na;b\n1,5;-2,25\n1.000,5;3\n",
    ',x,y\n0,1.000e+00,"1,234"\n1,nan,-inf\n',
    "# scales\n[[0.11 0.5]\n [1e3\t2]]\n",
    "1,500\n2,250\n\u22123\u00a0000\n#N/A\n",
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


def npz_recipe(members: Dict[str, Iterable[int]]) -> bytes:
    """The inverse of take_npz(), for one row of int32 in each member."""
    rows = {name: list(values) for name, values in members.items()}
    return numbers(len(rows)) + b"".join(
        sized(name.encode()) + sized(numbers(0, 0, 0, INT32, 2, 1, len(row), *row))
        for name, row in rows.items())


def reading(member: str = "") -> bytes:
    return numbers(1) + sized(member.encode()) if member else numbers(0)


def seeds() -> Seeds:
    arrays = [npy("<i2", (2, 3), bytes(range(12))), npy(">f2", (1, 2, 2), b"\x3c\0" * 4),
              npy("|b1", (), b"\1"), npy("|O", (0,), b"")]
    for array in arrays:
        yield "npy", numbers(2) + reading() + array
    for compression in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        yield "npz", reading("y") + numbers(1) + npz({"x.npy": arrays[0], "y.npy": arrays[1]},
                                                     compression)
    for name in ("x.npy", "archive/data.pkl", "content.xml"):
        yield "npz", reading() + numbers(0) + npz_recipe({name: CDF})

    for text in TEXTS:
        for encoding in ("utf-8", "utf-16", "utf-32-be"):
            yield "text", numbers(0, 0, 0, 3, 0) + text.encode(encoding)

    table = {"offset": -1, "cdf": CDF}
    for tables in (table, [table, table], {"tables": [table]}):
        yield "table_file", reading() + numbers(1) + json.dumps(tables).encode()
    for module, prefixes in (("", [""]), ("a", ["a._", "b._"])):
        yield "table_file", reading(module) + numbers(0) + npz_recipe({
            f"{prefix}{part}.npy": row for prefix in prefixes
            for part, row in (("quantized_cdf", CDF), ("cdf_length", [4]), ("offset", [-1]))})

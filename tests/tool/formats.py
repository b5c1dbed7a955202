"""Files that users have beside plain .npy, and what is said of a doubtful one."""
import math
import zipfile
from pathlib import Path

import tap
from kit import (assert_same, encoded, inspected, note, refused, round_trip, safetensors, save,
                 tool, write)

OUT = "-o", "no.bdp"


def test_safetensors_of_every_type():
    np = tap.numpy()
    for name, code in zip("I8 U8 I16 U16 I32 U32 I64 U64 BOOL F16 F32 F64".split(),
                          "i1 u1 i2 u2 i4 u4 i8 u8 b1 f2 f4 f8".split()):
        y = (np.arange(6).reshape(2, 3) - (0 if code[0] in "ub" else 3)).astype(code)
        assert_same(round_trip(safetensors("y.safetensors", y=(name, y))), y)
    for y in np.array(5, "i2"), np.zeros((2, 0), "i2"):
        assert_same(round_trip(safetensors("y.safetensors", y=("I16", y))), y)


def test_safetensors_by_name_for_symbols_side_information_and_tables():
    np = tap.numpy()
    y, indexes = np.array([[0, 1], [3, 4]], "i2"), np.array([[0], [1]], "u1")
    parts = {"m._quantized_cdf": np.array([[0, 9000, 65000, 65536]] * 2, "i4"),
             "m._cdf_length": np.array([4, 4], "i4"), "m._offset": np.array([0, 3], "i4")}
    np.savez("t.npz", **parts)
    wanted = encoded(save("y.npy", y), "--indexes", save("i.npy", indexes), "--tables", "t.npz")
    file = safetensors("all", odd=("F8_E4M3", indexes[0]), y=("I16", y), **{"a:b": ("U8", indexes)},
                       **{name: ("I32", part) for name, part in parts.items()})
    flags = "--indexes", "all:a:b", "--tables"
    assert encoded("all:y", *flags, "all") == wanted
    assert encoded("-:y", *flags, "all:m", input=Path(file).read_bytes()) == wanted
    refused("encode", "all", *OUT, saying=["FILE:NAME", "odd, y, a:b"])
    refused("encode", "all:odd", *OUT, saying=["'odd'", "F8_E4M3"])


def test_damaged_safetensors():
    good = Path(safetensors("good", y=("I16", tap.numpy().arange(4, dtype="i2")))).read_bytes()
    for bad, words in [(good[:-1], "cut short"), (good[:30], "cut short"),
                       (good.replace(b"[4]", b"[3]"), "data_offsets"),
                       (good.replace(b"[4]", b"[-]"), "malformed"),
                       (good.replace(b"shape", b"shapy"), "lacks")]:
        refused("encode", write("bad", bad), *OUT, saying=words)


def test_a_type_for_a_file_with_a_signature_is_never_silent():
    np = tap.numpy()
    y = np.arange(4, dtype="i2")
    np.savez("y.npz", y)
    for file in safetensors("y.safetensors", y=("I16", y)), "y.npz", save("y.npy", y):
        refused("encode", file, "--dtype", "int16", *OUT, saying="its own type")
    for start, words in (b"\x89HDF", "HDF5"), (b"\x1f\x8b", "gzip"), (b"\x89BDP", ".bdp"):
        assert words in note(write("raw", start + bytes(8)), "--dtype", "int8")
    assert note(write("raw", bytes(8)), "--dtype", "int8") == ""


def test_bfloat16_scales():
    np = tap.numpy()
    bits = np.arange(0x7f81, dtype="<u2")
    y = save("y.npy", np.zeros(bits.size, "i1"))
    wanted = encoded(y, "--scales", save("s.npy", (bits.astype("u4") << 16).view("f4")))
    flag = "--side-dtype", "bfloat16"
    assert encoded(y, "--scales", safetensors("s.safetensors", s=("BF16", bits))) == wanted
    assert encoded(y, "--scales", write("s.raw", bits.tobytes()), *flag) == wanted
    assert encoded(y, "--scales", save("s.npy", bits.view("V2")), *flag) == wanted
    refused("encode", y, "--scales", "s.npy", *OUT, saying="--side-dtype bfloat16")
    refused("encode", y, "--scales", write("nan", (bits + 1).tobytes()), *flag, *OUT,
            saying=["NaN", f"[{0x7f80}]"])


def test_npz_names_are_those_of_numpy():
    np = tap.numpy()
    with zipfile.ZipFile("a:b.npz", "w") as archive:
        for value, member in enumerate(["k:1.npy", "bare", "f/y.npy"]):
            archive.write(save("y.npy", np.array([value])), member)
    for key in "k:1", "k:1.npy", "bare", "f/y":
        assert_same(round_trip(f"a:b.npz:{key}"), np.load("a:b.npz")[key])


def test_many_escapes_get_a_note_and_are_counted():
    np = tap.numpy()
    y = np.random.default_rng(1).choice(3, 10000, p=[0.25, 0.25, 0.5])
    table = {"offset": 0, "cdf": [0, 16384, 32768, 65536]}
    said = note(save("y.npy", y), "--tables", write("t.json", table))
    assert "% of the symbols" in said and "one more 65536" in said
    report = inspected("y.bdp")
    for costs in report["file"], report["frames"][0]:
        # One bit for the slot, and five for the value.
        assert costs["escapes"] == (y == 2).sum()
        assert math.isclose(costs["escape_bits"], 6 * costs["escapes"])
    assert f"{(y == 2).sum()} escapes" in tool("inspect", "y.bdp").stdout
    assert "one more 65536" in note(save("turns.npy", np.arange(10000) % 3), "--tables", "t.json")
    assert "offsets" in note(save("far.npy", y + 9), "--tables", "t.json")
    table["cdf"].append(65536)
    assert note("y.npy", "--tables", write("t.json", table)) == ""
    assert inspected("y.bdp")["file"]["escapes"] == 0
    assert "% of the symbols" in note("far.npy", "--scales", write("s.txt", "0.2"))
    assert inspected("y.bdp")["file"]["escapes"] is None


def test_a_broken_cdf_gets_its_remedy():
    np = tap.numpy()
    for cdf, words in [(np.array([0, 1000, 4096]), "multiply each entry by 16"),
                       (np.array([0, 0.25, 1]), "floats by 65536"),
                       (np.array([0, 40000, 65536]).astype("i2"), "wrapped in int16"),
                       (np.array([0, 400, 65536]).astype("i2"), "wrapped in 16 bits"),
                       (np.array([5, 400, 65536]), "put a 0")]:
        np.savez("t.npz", cdf=[cdf], length=[3], offset=[0])
        for tables in "t.npz", write("t.json", {"offset": 0, "cdf": cdf.tolist()}):
            refused("encode", write("y.txt", "0"), "--tables", tables, *OUT, saying=words)


def test_symbols_that_are_nearly_whole_get_the_hint_to_round():
    for y in save("y.npy", tap.numpy().float32([1, -127.999992])), write("y.txt", "1 -127.999992"):
        refused("encode", y, *OUT, saying=["-127.999992", "not a whole number", "round"])


def test_the_axis_is_named_where_another_fits():
    np = tap.numpy()
    indexes = np.arange(8)
    y = save("y.npy", np.zeros((1, 8, 8, 5, 6), "i1"))
    said = note(y, "--indexes", save("i.npy", indexes))
    assert "along axis 2" in said and "(8, 1, 1, 1)" in said
    tool("verify", "y.bdp", "--indexes", save("meant.npy", indexes.reshape(8, 1, 1)))
    assert note(y, "--indexes", "meant.npy") == ""
    assert note(save("y.npy", np.zeros((1, 8, 5, 6), "i1")), "--indexes", "i.npy") == ""


def test_many_files_and_misleading_names():
    y = write("y.txt", "1 2")
    refused("encode", ".", "--frames", *OUT, saying=["numpy.stack", "for f in"])
    refused("encode", y, y, *OUT, saying=["numpy.stack", "for f in"], status=2)
    tool("encode", y, "-o", "y.bdp")
    assert "is a .npy file" in tool("decode", "y.bdp", "-o", "out.CSV").stderr
    assert tool("decode", "y.bdp", "-o", "out.npy").stderr == ""


def test_fast_math_lets_no_nan_or_infinity_through():
    np = tap.numpy()
    for value, words in (np.nan, "is not a number"), (np.inf, "does not fit"), (-np.inf, "not fit"):
        values = [0] * 70 + [value] + [0] * 70
        files = [save(f"{code}.npy", np.array(values, code)) for code in ("f2", "f4", "f8")]
        for file in files + [write("y.txt", "\n".join(map(str, values)))]:
            result = tap.run("tests/tool/fast-math", "encode", file, *OUT, status=1)
            assert words in result.stderr, result.stderr
    tap.run("tests/tool/fast-math", "encode", "y.txt", "--max-overhead", "1e999", *OUT, status=2)


tap.main()

"""Binary input as NumPy writes it, side information of each shape, and tables."""
import itertools
import pickle
import zipfile
from pathlib import Path

import tap
from kit import assert_same, encoded, refused, round_trip, save, tool, write

OUT = "-o", "no.bdp"


def test_every_type_order_and_version():
    np = tap.numpy()
    versions = itertools.cycle([(1, 0), (2, 0), (3, 0)])
    for code, order, layout in itertools.product(
            "i1 u1 i2 u2 i4 u4 i8 u8 b1 f2 f4 f8".split(), "<>", "CF"):
        values = np.arange(24).reshape(2, 3, 4) * 5 - (0 if code[0] in "ub" else 60)
        y = values.astype(order + code, order=layout)
        with open("y.npy", "wb") as file:
            np.lib.format.write_array(file, y, next(versions))
        assert_same(round_trip("y.npy"), y)


def test_every_whole_float16():
    np = tap.numpy()
    y = np.arange(65536, dtype="u2").view("f2")
    y = y[np.isfinite(y)]
    y = y[y == np.floor(y)]
    assert_same(round_trip(save("y.npy", y), "--streams", 2), y)


def test_empty_scalar_and_deep_shapes():
    np = tap.numpy()
    for shape in (), (0,), (3, 0, 2), (0, 5), (1,), (1, 1, 4), (1,) * 20 + (2,):
        y = np.full(shape, 7, "i2")
        scales = "--scales", save("s.npy", np.ones(shape))
        assert_same(round_trip(save("y.npy", y)), y)
        assert_same(round_trip("y.npy", *["--frames"][:len(shape)], side=scales), y)
    refused("encode", save("y.npy", np.int8(1)), "--frames", *OUT, saying="first axis")


def test_bad_symbols_are_named_with_their_place():
    np = tap.numpy()
    for code, value, words in [
        ("f4", 1.5, "1.5 at [1, 2] is not a whole number"), ("f8", np.nan, "[1, 2] is not a"),
        ("f2", np.inf, "inf at [1, 2] does not fit"), ("u4", 2**31, "2147483648 at [1, 2]"),
        ("i8", -2**31 - 1, "-2147483649 at [1, 2] does not fit int32"),
        ("u8", 2**64 - 1, "18446744073709551615 at [1, 2]"),
    ]:
        y = np.zeros((3, 4), code, order="F")
        y[1, 2] = value
        refused("encode", save("y.npy", y), *OUT, saying=["y.npy", words])


def test_other_files_get_advice():
    np = tap.numpy()
    with zipfile.ZipFile("y.pt", "w") as archive:
        archive.writestr("y/data.pkl", pickle.dumps([1]))
    good = Path(save("good.npy", np.arange(9))).read_bytes()
    for name, words in [
        ("y.pt", "numpy.save"), ("y.pt", "bidipack package"),
        (write("y.pkl", pickle.dumps(np.arange(3))), "numpy.save"),
        (save("object.npy", np.array([{}, 1])), "pickled"),
        (save("complex.npy", np.zeros(2, "c8")), "'<c8'"),
        (save("fields.npy", np.zeros(2, "i4,f4")), "named fields"),
        (write("short.npy", good[:-1]), "needs 72 bytes of data, and 71"),
        (write("shorter.npy", good[:40]), "cut short"), (write("empty.npy", b""), "empty"),
        (write("two.npy", good + good), "more than one array"),
        (write("bent.npy", good.replace(b"shape", b"shapy")), "malformed"),
        (write("y.raw", np.arange(300, dtype="i2").tobytes()), "--dtype"), (".", "directory"),
    ]:
        refused("encode", name, *OUT, saying=[name, words])
    refused("decode", "good.npy", "-o", "no.npy", saying="not a .bdp file")


def test_npz():
    np = tap.numpy()
    y, s = np.arange(12).reshape(3, 4) - 5, np.linspace(0.1, 9, 12).reshape(3, 4)
    wanted = encoded(save("a:b.npy", y), "--scales", save("s.npy", s))
    for savez in np.savez_compressed, np.savez:
        savez("one.npz", y)
        savez("two.npz", y=y, scales=s)
        assert encoded("one.npz", "--scales", "two.npz:scales") == wanted
        archive = Path("two.npz").read_bytes()
        assert encoded("-:y", "--scales", "s.npy", input=archive) == wanted
    refused("encode", "two.npz", *OUT, saying=["FILE:NAME", "y, scales"])
    refused("encode", "two.npz:z", *OUT, saying=["no array 'z'", "y, scales"])
    refused("encode", "s.npy:y", *OUT, saying="only an .npz")
    refused("encode", write("cut.npz", archive[:-30]), *OUT, saying="cut short")
    write("bent.npz", archive.replace(y.tobytes(), (y + 1).tobytes()))
    refused("encode", "bent.npz:y", *OUT, saying="damaged")


def test_raw_binary():
    np = tap.numpy()
    y, s = np.arange(12, dtype="i2").reshape(3, 4) * -300, np.linspace(1, 200, 12, dtype="f2")
    wanted = encoded(save("y.npy", y), "--scales", save("s.npy", s.reshape(3, 4)))
    side = "--scales", write("s.raw", s.tobytes()), "--side-dtype", "float16"
    for dtype in "int16", ">i2":
        write("y.raw", y.astype(dtype).tobytes())
        assert encoded("y.raw", "--dtype", dtype, "--shape", "3,4", *side) == wanted
    refused("encode", write("odd.raw", b"abc"), "--dtype", "int16", *OUT, saying="3 bytes")
    refused("encode", "y.raw", "--dtype", "int16", "--shape", "5,2", *OUT, saying="needs 10")
    refused("encode", "y.npy", "--dtype", "int16", *OUT, saying="its own type")
    refused("encode", write("y.txt", "1 2\n"), "--dtype", "int16", *OUT, saying="text")


def test_side_information_broadcasts():
    np = tap.numpy()
    random = np.random.default_rng(1)
    for shape, given, meant in [
        ((3, 4, 5), (), ()), ((3, 4, 5), (3, 1, 1), (3, 1, 1)), ((3, 4, 5), (5,), (5,)),
        ((3, 4, 5), (4, 1), (4, 1)), ((3, 4, 5), (3,), (3, 1, 1)), ((3, 4, 5), (60,), (3, 4, 5)),
        ((3, 4, 5), (1, 3, 4, 5), (3, 4, 5)), ((1, 3, 4, 5), (3, 4, 5), (3, 4, 5)),
        ((2, 3, 4, 5), (3,), (3, 1, 1)), ((3, 4, 5), (1, 3, 1, 1), (3, 1, 1)),
        ((3, 20), (3, 4, 5), (3, 20)), ((3, 4), (3,), (3, 1)), ((4, 4), (1, 4), (1, 4)),
    ]:
        y = random.integers(-3, 4, shape)
        indexes = random.integers(0, 64, given)
        full = save("full.npy", np.broadcast_to(indexes.reshape(meant), shape))
        side = "--indexes", save("i.npy", indexes)
        assert_same(round_trip(save("y.npy", y), side=side), y)
        assert Path("y.bdp").read_bytes() == encoded("y.npy", "--indexes", full), (shape, given)


def test_side_information_that_does_not_fit():
    np = tap.numpy()
    encode = "encode", save("y.npy", np.zeros((4, 3, 4), "i1")), *OUT
    for flag, array, words in [
        ("--scales", np.ones((3, 4, 4)), ["(3, 4, 4)", "(4, 3, 4)"]),
        ("--scales", np.ones((2, 4, 3, 4)), ["does not fit"]),
        ("--scales", np.ones(4), ["(4, 1, 1) or (1, 4)"]),
        ("--scales", np.array([[1], [1], [np.nan]]), ["NaN", "[2, 0]"]),
        ("--indexes", np.array([[0], [64], [0]]), ["64 at [1, 0] names no table"]),
        ("--indexes", np.array(-1), ["-1 at"]), ("--indexes", np.array(0.5), ["--scales"]),
    ]:
        refused(*encode, flag, save("side.npy", array), saying=["side.npy", *words])


def traced_tables(*side):
    rows = tool("trace", "y.bdp", *side).stdout.splitlines()
    return [int(row.split()[3]) for row in rows if row[0] != "#"]


def test_scales_are_clamped_and_go_through_float32():
    np = tap.numpy()
    first = np.float32(0.11)
    scales = [0, -1, 1e-45, -np.inf, np.inf, 1e300, float(first) + 1e-12,
              np.nextafter(first, np.float32(1))]
    side = "--scales", save("s.npy", np.array(scales, "f8"))
    round_trip(save("y.npy", np.zeros(8, "i1")), side=side)
    assert traced_tables(*side) == [0, 0, 0, 0, 63, 63, 0, 1]


def test_tables_as_json_and_as_compressai_holds_them():
    np = tap.numpy()
    tables = [{"offset": -1, "cdf": [0, 9000, 52000, 64000, 65536]},
              {"offset": 3, "cdf": [0, 65000, 65536]}]
    parts = np.array([tables[0]["cdf"], tables[1]["cdf"] + [0, 0]], "i4"), [5, 3], [-1, 3]
    y = np.array([[0, 1, -9], [3, 3, 4]])
    side = "--indexes", save("i.npy", np.array([[0], [1]]))
    latents = save("y.npy", y), *side, "--tables"
    assert_same(round_trip("y.npy", "--tables", write("t.json", tables), side=side), y)
    wanted = Path("y.bdp").read_bytes()
    assert encoded(*latents, write("u.json", str({"tables": tables}).replace("'", '"')
                                   .encode("utf-16"))) == wanted

    def module(prefix, parts):
        return dict(zip([prefix + key for key in ("quantized_cdf", "cdf_length", "offset")], parts))

    for prefix in "", "_", "model.gaussian_conditional._":
        np.savez("t.npz", **module(prefix, parts), weight=np.ones(3))
        assert encoded(*latents, "t.npz") == wanted
    tool("verify", "y.bdp", *side, "--tables", "t.npz")
    np.savez("t.npz", **module("a._", (*parts[:2], [0, 0])), **module("b._", parts))
    assert encoded(*latents, "t.npz:b") == wanted
    refused("verify", "y.bdp", *side, "--tables", "t.npz:a", saying="not the tables")
    refused("encode", *latents, "t.npz", *OUT, saying=["FILE:MODULE", "'a', 'b'"])
    refused("encode", "y.npy", "--tables", "t.json", *OUT, saying="give --indexes")
    refused("encode", "y.npy", "--scales", "i.npy", "--tables", "t.json", *OUT, saying="64 tables")
    for bent, words in [
        (parts[:2], "no array 'offset'"), ((parts[0], [5, 6], [0, 0]), "table 1 has the length 6"),
        ((parts[0], [5], [0, 0]), "1 lengths"), (([], [], []), "update()"),
        ((parts[0].astype("u2"), *parts[1:]), "table 0, position 4; the row ends in 0"),
    ]:
        np.savez("t.npz", **module("", bent))
        refused("encode", *latents, "t.npz", *OUT, saying=words)


def test_malformed_tables_are_named_with_row_and_position():
    good = {"offset": 0, "cdf": [0, 1, 65536]}
    encode = "encode", write("y.txt", "0 5"), *OUT, "--tables"
    for cdf, words in [([0, 40000, 39999, 65536], "decreases [TAB-2] at table 1, position 2"),
                       ([0], "[TAB-1] at table 1"), ([0, 0.5, 1], "table 1, position 1"),
                       ([0, -5, 65536], "negative [TAB-2] at table 1, position 1")]:
        refused(*encode, write("t.json", [good, {"offset": 0, "cdf": cdf}]), saying=words)
    refused(*encode, write("t.json", "[\n{]"), saying="line 2")
    refused(*encode, write("t.json", {"offset": 0, "cdf": [0, 65536, 65536]}),
            saying=["5 at [1]", "[AC-8]"])


def test_escapes_and_a_table_for_each_symbol():
    np = tap.numpy()
    y = np.array([512, 32768, -32768, 65535, 2**28, -2**31, 2**31 - 1], "i4")
    assert_same(round_trip(save("y.npy", y), side=("--scales", write("s.txt", "0"))), y)
    y = np.arange(70000, dtype="i4")
    np.savez("t.npz", cdf=np.tile([0, 65535, 65536], (y.size, 1)), lengths=[3] * y.size, offsets=y)
    side = "--indexes", save("y.npy", y)
    assert_same(round_trip("y.npy", "--tables", "t.npz", side=side), y)


tap.main()

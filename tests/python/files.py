"""encode(), decode() and salvage(): the command's bytes and refusals, from any array."""
import array
import json
import pickle
import re
import subprocess
import tracemalloc
import warnings
import zlib
from pathlib import Path

import tap
from kit import EXAMPLE_TABLE, assert_same, bidipack, latents, np, refused

TYPES = "i1 u1 i2 u2 i4 u4 i8 u8 ? f2 f4 f8".split()


def command(verb, operand, given):
    """What the command writes, or None if it refuses."""
    flags = []
    for name, value in given.items():
        if name in ("scales", "indexes"):
            np.save("side.npy", value)
            value = "side.npy"
        elif name == "tables":
            Path("tables.json").write_text(json.dumps(value))
            value = "tables.json"
        flags += ["--" + name.replace("_", "-")] + [str(value)] * (value is not True)
    result = subprocess.run([tap.BUILD / "bidipack", verb, operand, *flags, "-o", "-"],
                            capture_output=True, timeout=600)
    assert result.returncode in (0, 1, 2), result
    return result.stdout if result.returncode == 0 else None


def or_none(function, *arguments, **given):
    try:
        return function(*arguments, **given)
    except bidipack.Error:
        return None


def draw_side_shape(pick, shape):
    cut = pick(range(len(shape) + 1))
    return pick([shape, shape, (), shape[cut:], shape[cut:cut + 1], (1,) + shape, shape[::-1],
                 shape[:cut] + (int(np.prod(shape[cut:])),), (1,) + shape[cut:cut + 1],
                 tuple(pick([1, axis]) for axis in shape), shape[-3:][:1]])


def draw_case(random):
    def pick(choices):
        return choices[random.integers(len(choices))]

    def spoiled(values, faults):
        # With no symbols, the command does not read the side information.
        if values.size > 0 and 0 not in shape and random.random() < 0.12:
            values.flat[pick(range(values.size))] = pick(faults)
        return values

    shape = tuple(pick([1, 1, 2, 3, 3, 4, 6, 6, 25, 0 if random.random() < 0.3 else 12])
                  for _ in range(pick([0, 1, 2, 3, 3, 4, 5])))
    values = np.array(np.round(random.normal(0, pick([0.4, 3, 40]), shape)))
    with np.errstate(all="ignore"):
        y = spoiled(values, [0.5, np.nan, np.inf, 2**31, -2**31, 2**31 - 1, 40000, -0.0])
        y = y.astype(pick("<>") + pick(TYPES), order=pick("CF"))

    given = {}
    count = pick([None, None, None, 1, 3, 64, 300])
    if count is not None:
        ends = pick([[64000, 65536]] * 5 + [[65536, 65536]])
        given["tables"] = [{"offset": t % 3 - 2, "cdf": [0, 9000 + t, 52000, *ends]}
                           for t in range(count)]
    side_shape = draw_side_shape(pick, shape)
    kind = pick(["scales", "indexes", "indexes" if count else "scales", None])
    if kind == "scales":
        scales = spoiled(np.array(np.exp(random.uniform(-3, 6, side_shape))), [np.nan, -1, np.inf])
        given[kind] = scales.astype(pick("<>") + pick(["f2", "f4", "f8"]))
    elif kind == "indexes":
        indexes = np.array(random.integers(count or 64, size=side_shape), float)
        given[kind] = spoiled(indexes, [-1, 0.5, count or 64]).astype(pick("hilf"))
    for name, choices in {"streams": [1, 2, 7, 64, 64, 0], "layout": ["uni", "fb", "fr"],
                          "index": ["i32", "gamma", "rtc", "bic"], "frames": [True],
                          "split": ["blocks", "interleaved"], "engine": ["ref", "portable"],
                          "threads": [2], "max_symbols": [20, 10**6]}.items():
        if random.random() < 0.35:
            given[name] = pick(choices)
    if random.random() < (0.05 if "streams" in given else 0.4):
        given["max_overhead"] = pick([0.3, 2.5, 50, 50, 0])
    return y, given


def test_random_cases_give_the_bytes_and_the_refusals_of_the_command():
    random, accepted = np.random.default_rng(1), 0
    for case in range(400):
        y, given = draw_case(random)
        np.save("y.npy", y)
        data = or_none(bidipack.encode, y, **given)
        assert data == command("encode", "y.npy", given), (case, y.dtype, y.shape, given)
        if data is not None:
            accepted += 1
            side = {name: given[name] for name in ("scales", "indexes", "tables") if name in given}
            assert_same(bidipack.decode(data, **side), y)
    assert 100 < accepted < 300, accepted


def test_the_search_for_streams_is_that_of_the_command():
    y, scales = latents((4, 30, 40, 50))
    np.save("y.npy", y)
    for given in {}, {"frames": True, "threads": 2}, {"frames": True, "max_overhead": 0.37}:
        given["scales"] = scales
        assert bidipack.encode(y, **given) == command("encode", "y.npy", given)


def test_any_view_of_the_same_numbers_gives_the_same_bytes():
    y, scales = latents((6, 10, 14))
    data = bidipack.encode(y, scales=scales, streams=8)

    def views(a):
        yield np.frombuffer(a.tobytes(), a.dtype).reshape(a.shape)  # read-only
        yield np.frombuffer(b"." + a.tobytes(), a.dtype, offset=1).reshape(a.shape)  # unaligned
        yield a.astype(a.dtype.newbyteorder())
        yield np.asfortranarray(a)
        yield a[::-1, :, ::-1].copy()[::-1, :, ::-1]
        yield np.repeat(a, 2, axis=2)[..., ::2]
        yield memoryview(a)

    for view, side in zip(views(y), views(scales)):
        assert bidipack.encode(view, scales=side, streams=8) == data
    for side in [*views(bidipack.scale_indexes(scales).astype("i4"))]:
        assert_same(bidipack.decode(data, indexes=side), y)
    for buffer in bytearray(data), memoryview(data), np.frombuffer(data, "u1").repeat(2)[::2]:
        assert_same(bidipack.decode(buffer, scales=scales.tolist()), y)
    for values in y.tolist(), 7, [], [True], array.array("h", [1, 2]), range(9), [2.0, -2**31]:
        assert_same(bidipack.decode(bidipack.encode(values)), np.asarray(values))


def test_scales_in_any_order_and_number_get_the_indexes_that_they_get_alone():
    for dtype in "f2", "f4", "f8":
        scales = np.exp(np.random.default_rng(1).uniform(-4, 7, 3001)).astype(dtype)
        scales[::17] *= -1
        scales[1500] = np.inf
        alone = [bidipack.scale_indexes(scale) for scale in scales]
        assert_same(bidipack.scale_indexes(scales), np.array(alone))


def test_arrays_that_fit_are_not_copied():
    for dtype in "i2", "i4":
        y, indexes = np.zeros(10**6, dtype), np.zeros(10**6, "u1")
        tracemalloc.start()
        data = bidipack.encode(y, indexes=indexes, streams=64)
        encoding = tracemalloc.get_traced_memory()[1]
        bidipack.decode(data, indexes=indexes)
        decoding = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert encoding < 10**5 and y.nbytes <= decoding < y.nbytes + 10**5, (encoding, decoding)


def test_a_refusal_names_its_cause_and_place():
    encode = bidipack.encode
    assert refused("0.5 at [1, 0] is not a whole", encode, [[1, 2], [0.5, 3]]).position == 2
    refused("2147483648.0 at [] does not fit int32", encode, np.float32(2**31))
    refused("18446744073709551615 at [0] does not fit", encode, np.array([2**64 - 1], "u8"))
    refused("nan at [0] is not a number", encode, [np.nan])
    for values in [2**70], [1j], "12", None, np.zeros(2, "V2"), np.zeros(2, "M8[s]"):
        refused("the type", encode, values)
    error = refused("which is [1, 1]", encode, np.eye(2), scales=[[1, 1], [1, np.nan]])
    assert (error.status, error.clause, error.frame) == ("BDP_ERR_SCALE_NAN", "GAUSS-2", None)
    for indexes in [[3, 64]], [[0, 0], [0, -1]]:
        assert refused("TAB-5", encode, np.eye(2), indexes=indexes).clause == "TAB-5"
    refused("(3, 1, 1) or (1, 3)", encode, np.zeros((3, 2, 3)), scales=[1, 2, 3])
    refused("the value 5 at [1, 0]", encode, [[0], [5]], frames=True,
            tables={"offset": 0, "cdf": [0, 65536, 65536]})
    for name, value in [("streams", 2**64 + 1), ("streams", 1.5), ("threads", 0), ("layout", 1),
                        ("max_overhead", np.nan), ("max_overhead", "1"), ("engine", "gpu")]:
        refused(name, encode, [1], **{name: value})
    refused("empty frames", encode, np.zeros((2**23, 0)), frames=True)
    refused("raise max_symbols", encode, np.broadcast_to(0, 2**30))


def test_a_doubtful_axis_and_tables_that_do_not_fit_get_a_warning():
    def said(y, **given):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            bidipack.encode(y, **given)
        assert {each.filename for each in caught} <= {__file__}
        return "".join(str(each.message) for each in caught)

    y, cdf = np.arange(3000) % 3, [0, 16384, 32768, 65536]
    assert re.match("3[234]% .* one more 65536", said(y, tables={"offset": 0, "cdf": cdf}))
    assert "check the offsets" in said(y, tables={"offset": 5, "cdf": cdf})
    assert said(y, tables=[(9, cdf), (0, cdf + [65536])], indexes=1) == ""
    y = np.zeros((1, 8, 8, 5, 6))
    assert re.search(r"axis 2 .* axis 1, .* \(8, 1, 1, 1\)", said(y, indexes=range(8)))
    assert said(y, indexes=np.arange(8).reshape(8, 1, 1)) == said(y[:, :3], indexes=range(8)) == ""


def test_decoding_refuses_other_side_information_and_damage():
    y, scales = latents((3, 500))
    data = bidipack.encode(y, scales=scales, frames=True)
    assert refused("needs side", bidipack.decode, data).status == "BDP_ERR_SIDE_MISSING"
    refused("leave out", bidipack.decode, bidipack.encode(y), scales=scales)
    refused("not both", bidipack.decode, data, scales=scales, indexes=0)
    refused("not the tables", bidipack.decode, data, scales=scales, tables=EXAMPLE_TABLE)
    refused("raise max_symbols", bidipack.decode, data, scales=scales, max_symbols=1499)
    refused("takes bytes", bidipack.decode, "y.bdp")
    error = refused("not damaged", bidipack.decode, data, scales=scales * [[1], [1], [2]])
    copy = pickle.loads(pickle.dumps(error))
    assert (copy.status, copy.clause, copy.frame) == ("BDP_ERR_SIDE_DIFFERS", "FILE-8", 2)
    for size in range(0, len(data), 7):
        refused("FILE-", bidipack.decode, data[:size], scales=scales)


def test_salvage_loses_only_the_damaged_frames():
    y, scales = latents((5, 2000))
    data = bytearray(bidipack.encode(y, scales=scales, frames=True))
    for intact, frames in (data, []), (data + b"?", [None]):
        symbols, lost = bidipack.salvage(intact, scales=scales)
        assert_same(symbols, y)
        assert [error.frame for error in lost] == frames
    data[len(data) * 3 // 10] ^= 4
    symbols, lost = bidipack.salvage(data[:-50], scales=scales)
    y[[1, 4]] = 0
    assert_same(symbols, y)
    assert [error.frame for error in lost] == [1, 4]


def test_salvage_refuses_a_header_that_alone_claims_millions_of_frames():
    header = b"\x89BDP\1" + bytes.fromhex("0b 01 01 01 01 02 02 80808010 01")  # shape (2^25, 1)
    data = header + zlib.crc32(header).to_bytes(4, "little")
    refused("claims 33554432 frames", bidipack.salvage, data)


def test_the_released_files_open():
    for name in "empty", "single-value", "fitted-uni-i32-blocks":
        path = tap.SOURCE / f"tests/compat/format-1/{name}.bdp"
        tap.run("bidipack", "decode", path, "-o", "y.npy")
        assert_same(bidipack.decode(path.read_bytes()), np.load("y.npy"))


warnings.simplefilter("ignore", UserWarning)
tap.main()

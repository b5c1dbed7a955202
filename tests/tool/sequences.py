"""Many frames: the memory of one, pipes, threads, and damage that costs one frame."""
import os
import re
import subprocess
import zipfile
from pathlib import Path

import tap
from kit import (EXAMPLE_FRAME, assert_same, encoded, forge_example, inspected, npy_header, refused,
                 sample, save, tool, within, write)

SCALES = "--scales", "demo.scales.npy"


def zeros(name, header, size):
    os.truncate(write(name, header), len(header) + size)
    return name


def piped(name, *arguments, **options):
    with subprocess.Popen(["cat", name], stdout=subprocess.PIPE) as cat:
        return tool(*arguments, stdin=cat.stdout, **options)


def test_600_frames_above_the_cap_of_one_need_no_flag():
    small, side = within(64), ("--scales", write("s.txt", "0.1"))
    y = zeros("y.npy", npy_header("|i1", (600, 900000)), 600 * 900000)
    tool("encode", y, *side, "--frames", "--streams", 64, "-o", "y.bdp", **small)
    tool("decode", "y.bdp", *side, "-o", os.devnull, **small)
    refused("decode", "y.bdp", *side, "--max-symbols", 2**29, "-o", "no.npy", saying="cap")
    refused("encode", y, *side, "-o", "no.bdp", saying=["--max-symbols", "--frames"])


def test_each_form_and_command_streams():
    """The symbols alone would not fit."""
    small, shape, size = within(64), (40, 2**18), 80 << 20
    y = zeros("y.npy", npy_header("<i8", shape), size)
    side = "--scales", zeros("s.npy", npy_header("<f8", shape), size)
    flags = "--frames", "--streams", 64, "-o"
    with zipfile.ZipFile("y.npz", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.write(y)
    raw = "--dtype", "int64", "--shape", "40,262144"
    tool("encode", y, *side, *flags, "y.bdp", **small)
    for name, *more in [(y,), ("y.npz",), (zeros("y.raw", b"", size), *raw),
                        (zeros("f.npy", npy_header("<i8", shape, True), size),)]:
        tool("encode", name, *more, *side, *flags, "a.bdp", **small)
        piped(name, "encode", "-", *more, *side, *flags, "b.bdp", **small)
        assert len({Path(f"{file}.bdp").read_bytes() for file in "yab"}) == 1, name
    piped(y, "encode", "-", *flags, "fitted.bdp", **small)
    for command in ["decode", "-o", "back.npy"], ["verify"], ["inspect"]:
        piped("y.bdp", *command, "-", *side, **small)
        piped("s.npy", *command, "y.bdp", "--scales", "-", **small)
    assert Path("back.npy").stat().st_size == 128 + size


def test_a_large_array_in_fortran_order():
    np = tap.numpy()
    y = np.random.default_rng(1).integers(-3, 4, (7, 601, 1000))
    flags = "--frames", "--streams", 64, "--threads", 2
    assert encoded(save("f.npy", y.T.copy().T), *flags) == encoded(save("c.npy", y), *flags)


def test_threads_change_no_byte_whatever_the_source():
    np = tap.numpy()
    latents = sample("--shape", "9,16,32,40", "--rate", "high")
    y = Path(latents[0]).read_bytes()
    np.savez_compressed("all.npz", y=np.load(latents[0]), s=np.load(latents[2]))
    wanted = encoded(*latents, "--frames")
    write("y.bdp", wanted)
    for threads in ("--threads", 2), ("--threads", 5):
        assert encoded(*latents, "--frames", *threads) == wanted
        assert encoded("-", "--scales", "all.npz:s", "--frames", *threads, input=y) == wanted
        for side in SCALES, ("--scales", "all.npz:s"):
            assert tool("decode", "y.bdp", *side, *threads, "-o", "-", text=False).stdout == y
        assert "valid, canonical" in tool("verify", "y.bdp", *SCALES, *threads).stdout
        assert inspected("y.bdp", *SCALES, *threads) == inspected("y.bdp", *SCALES)


def test_side_information_broadcasts_across_frames():
    np = tap.numpy()
    random = np.random.default_rng(1)
    y = save("y.npy", random.integers(-3, 4, (5, 3, 80, 90)))
    for shape in (), (5, 1, 1, 1), (3, 1, 1), (5, 1, 80, 1), (1, 3, 80, 90), (5, 3, 1, 90):
        indexes = random.integers(0, 64, shape)
        full = save("full.npy", np.broadcast_to(indexes, (5, 3, 80, 90)))
        assert (encoded(y, "--indexes", "-", "--frames", "--threads", 2,
                        input=Path(save("i.npy", indexes)).read_bytes())
                == encoded(y, "--indexes", full, "--frames")), shape


def test_the_first_fault_is_named_and_nothing_is_written():
    np = tap.numpy()
    y = np.zeros((8, 20000), "f4")
    good = Path(save("y.npy", y)).read_bytes()
    y[5, -1] = y[6, 0] = 0.5
    for threads in 1, 2:
        encode = "encode", "-", "--scales", write("s.txt", "1"), "--frames", "--threads", threads
        for bad, words in [(Path(save("y.npy", y)).read_bytes(), b"[5, 19999]"),
                           (good[:-1], b"cut short"), (good + b"\0", b"follow")]:
            refused(*encode, "-o", "no.bdp", saying=[words], input=bad, text=False)
            assert tool(*encode, "-o", "-", input=bad, text=False, status=1).stdout == b""


def ten_frames():
    latents = sample("--shape", "10,16,32,40")
    file = encoded(*latents, "--frames", "--streams", 8)
    return tap.numpy().load(latents[0]), file, inspected(write("y.bdp", file))["frames"]


def flipped(file, *places):
    return bytes(byte ^ 4 * (at in places) for at, byte in enumerate(file))


def assert_salvaged(file, y, lost, *flags):
    said = tool("decode", write("bad.bdp", file), *SCALES, "--salvage", *flags, "-o", "y.npy",
                status=1).stderr
    listed = re.findall(r"\d+", said.partition("zeros:")[2])
    assert listed == [str(frame) for frame in lost], said
    y = y.copy()
    y[list(lost)] = 0
    assert_same(tap.numpy().load("y.npy"), y)


def test_salvage_loses_only_the_damaged_frames():
    y, file, frames = ten_frames()
    middle = [frame["offset"] + frame["bytes"] // 2 for frame in frames]
    for lost in [0], [9], [3, 4], [1, 5, 9]:
        bad = flipped(file, *[middle[frame] for frame in lost])
        assert_salvaged(bad, y, lost)
        assert_salvaged(bad, y, lost, "--threads", 2)
    assert tool("decode", "-", *SCALES, "--salvage", "-o", "-", input=bad, text=False,
                status=1).stdout == Path("y.npy").read_bytes()
    refused("decode", "bad.bdp", *SCALES, "-o", "no.npy", saying=["frame 1", "--salvage"])
    assert_salvaged(file + b"more", y, [])
    assert tool("decode", "y.bdp", *SCALES, "--salvage", "-o", "y.npy").stderr == ""
    refused("decode", write("bad.bdp", flipped(file, 8)), *SCALES, "--salvage", "-o", "no.npy",
            saying="[FILE-")


def test_damage_between_two_frames_costs_at_most_one():
    y, file, frames = ten_frames()
    for at in range(frames[3]["offset"] + frames[3]["bytes"], frames[4]["offset"]):
        tool("decode", write("bad.bdp", flipped(file, at)), *SCALES, "--salvage", "-o", "y.npy",
             status=1)
        back = tap.numpy().load("y.npy")
        lost = (back != y).any(axis=(1, 2, 3))
        assert lost.sum() <= 1 and not back[lost].any(), at


def test_salvage_of_a_file_that_is_cut_short_or_invalid():
    y, file, frames = ten_frames()
    for frame in 0, 6, 9:
        assert_salvaged(file[:frames[frame]["offset"] + 1], y, range(frame, 10))
    invalid = forge_example(EXAMPLE_FRAME + b"\0")
    assert "frame 0" in tool("decode", invalid, "--salvage", "-o", "y.npy", status=1).stderr
    assert tap.numpy().load("y.npy").tolist() == [0] * 16


def test_inspect_and_trace_reach_an_intact_frame():
    _, file, frames = ten_frames()
    write("bad.bdp", flipped(file, frames[2]["offset"] + 9)[:frames[8]["offset"]])
    for flags in ("--frame", 1), ("--frame", 7, *SCALES):
        report = inspected("bad.bdp", *flags)
        assert report["frames"] == inspected("y.bdp", *flags)["frames"]
        assert report["file"]["damaged_frames"] == 3
    result = tool("trace", "bad.bdp", *SCALES, "--frame", 3)
    assert result.stdout == tool("trace", "y.bdp", *SCALES, "--frame", 3).stdout
    assert "frame 3 is intact, but the file is not" in result.stderr
    for command in "inspect", "trace":
        refused(command, "bad.bdp", *SCALES, saying="--frame N")
        for frame in 2, 9:
            refused(command, "bad.bdp", *SCALES, "--frame", frame, saying="[FILE-")


tap.main()

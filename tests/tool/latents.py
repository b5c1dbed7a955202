"""Latents of real size: those of ../shared/latents, and 7 million made-up ones."""
import itertools
import re
from pathlib import Path

import tap
from kit import inspected, sample, tool

MODES = list(itertools.product(["uni", "fb", "fr"], ["i32", "gamma", "rtc", "bic"],
                               ["blocks", "interleaved"]))
LISTED = [("uni", "i32", "blocks"), ("fr", "rtc", "blocks"), ("fr", "rtc", "interleaved")]


def check_case(name):
    """Each mode is encoded with the scales and decoded with the indexes, or the other way."""
    folder = tap.shared("latents")
    page = (folder / "README.md").read_text()
    row = re.search(rf"^\| {name}((?: \| [\d,]+){{4}}) \|$", page, re.M)
    one_stream, *overheads = [int(cell.replace(",", "")) for cell in row[1].split("|")[1:]]
    symbols = folder / f"{name}.symbols.npy"
    sides = [(f"--{form}", folder / f"{name}.{form}.npy") for form in ("scales", "indexes")]

    for mode in MODES:
        flags = "--layout", mode[0], "--index", mode[1], "--split", mode[2], "--streams", 64
        tool("encode", symbols, *sides[0], *flags, "-o", "a.bdp")
        sides.reverse()
        back = tool("decode", "a.bdp", *sides[0], "-o", "-", text=False).stdout
        assert back == symbols.read_bytes(), mode
        if mode in LISTED:
            size = inspected("a.bdp")["frames"][0]["bytes"]
            listed = one_stream + overheads[LISTED.index(mode)]
            print(f"# {name} {' '.join(mode)}: {size} bytes, {size / listed - 1:+.3%} on {listed}")
            assert size <= 1.003 * listed


def test_jpegai_bridge():
    check_case("jpegai_bridge")


def test_jpegai_crowd():
    check_case("jpegai_crowd")


def test_small_mid_pier():
    check_case("small_mid_pier")


def test_small_high_crowd():
    check_case("small_high_crowd")


def test_seven_million_symbols_in_long_streams():
    symbols, *side = sample("--shape", "224,135,240", "--rate", "high")
    tool("encode", symbols, *side, "--streams", 16, "-o", "y.bdp")
    assert inspected("y.bdp")["frames"][0]["segments"][0]["bytes"] > 2 * 65535
    back = tool("decode", "y.bdp", *side, "-o", "-", text=False).stdout
    assert back == Path(symbols).read_bytes()


tap.main()

"""The conformance suite on each engine, and `bidipack bench`."""
import json
import subprocess

import tap

DEMO = "demo.symbols.npy", "--indexes", "demo.indexes.npy"


def conform(engine, adapter="bidipack-adapter", why="this processor lacks it"):
    command = [tap.BUILD / adapter, "--engine", engine]
    probe = subprocess.run(command, input="", capture_output=True, text=True)
    if probe.returncode != 0:
        assert engine.startswith("avx") and "engine" in probe.stderr, probe.stderr
        raise tap.Skip(f"{engine}: {why}")
    tap.run("bidipack-conform", "--quick", "--strict", "--format", "text", "--", *command,
            "--threads", 3)


def test_portable_conforms():
    conform("portable")


def test_avx2_conforms():
    conform("avx2")


def test_avx512_conforms():
    conform("avx512")


def test_emulated_avx512_conforms():
    conform("avx512", "tests/fast/emulated-adapter", "emulating it needs x86-64 and SIMDe")


def test_bench_times_the_frame_that_encode_writes():
    tap.run("bidipack", "sample", "demo")
    flags = "--streams", 77, "--split", "blocks", "--threads", 2
    report = json.loads(tap.run("bidipack", "bench", *DEMO, *flags, "--json").stdout)
    file = tap.run("bidipack", "encode", *DEMO, *flags, "-o", "-", text=False).stdout
    assert 0 < len(file) - report.pop("bytes") < 50  # the file's header and checksums
    assert report.pop("encode_msym_s") > 0 and report.pop("decode_msym_s") > 0
    assert report.pop("engine") in ("portable", "avx2", "avx512")
    assert report == {"symbols": 96 * 32 * 48, "symbol_type": "int16", "threads": 2, "streams": 77,
                      "layout": "fr", "index": "rtc", "split": "blocks"}


def test_bench_takes_wide_symbols_without_side_information():
    text = tap.run("bidipack", "bench", "-", "--engine", "ref", input="0\n70000\n0\n").stdout
    assert "3 int32 symbols" in text and "64 streams" in text and "engine  ref," in text, text


def test_bench_refuses_what_cannot_be_coded():
    with open("table.json", "w") as file:
        json.dump([{"offset": 0, "cdf": [0, 30000, 65536, 65536]}], file)
    result = tap.run("bidipack", "bench", "-", "--tables", "table.json", input="0\n5\n", status=1)
    assert "the value 5 at [1]" in result.stderr and not result.stdout, result.stderr


tap.main()

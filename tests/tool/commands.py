"""Each subcommand, and the command line."""
import math
import re
from pathlib import Path

import tap
from kit import (EXAMPLE_FRAME, EXAMPLE_SYMBOLS, EXAMPLE_TABLE, assert_same, encoded, forge,
                 forge_example, inspected, refused, round_trip, sample, save, tool, write)

SCALES = "--scales", "demo.scales.npy"


def test_every_command_has_help_version_and_a_manual():
    commands = re.findall(r"^  (\w+)  ", tool("--help").stdout, re.M)
    assert {"encode", "decode", "verify", "inspect", "trace", "sample"} <= set(commands)
    manual = (tap.SOURCE / "ref/tool/bidipack.1").read_text().replace("\\-", "-")
    for command in commands:
        text = tool(command, "--help").stdout
        assert f"Example:\n  bidipack {command}" in text
        assert tool(command, "--version").stdout == tool("--version").stdout
        assert f"bidipack {command}" in manual
        for flag in re.findall(r"^  (?:-\w, )?(--[\w-]+)", text, re.M):
            assert flag in manual, (command, flag)


def test_wrong_calls_exit_2_before_any_file_is_read():
    encode = "encode", "absent.npy", "-o", "y.bdp"
    for words, *call in [
        ("Usage",), ("unknown command", "pack"), ("SYMBOLS is missing", "encode", "-o", "x"),
        ("-o FILE is missing", "encode", "y.npy"), ("unexpected", *encode, "more"),
        ("did you mean --streams", *encode, "--stream", "4"),
        ("1 to 65536", *encode, "--streams", "0"), ("1 to 65536", *encode, "--streams=65537"),
        ("'4x'", *encode, "--streams", "4x"), ("'-1'", *encode, "--threads", "-1"),
        ("needs a value", *encode, "--scales"), ("twice", *encode, "-o", "z"),
        ("uni, fb or fr", *encode, "--layout", "rf"), ("no value", *encode, "--frames=1"),
        ("not both", *encode, "--scales", "s", "--indexes", "i"),
        ("not both", *encode, "--streams", "2", "--max-overhead", "1"),
        ("percentage", *encode, "--max-overhead", "nan"), ("axes", *encode, "--shape", "3,,4"),
        ("--dtype takes", *encode, "--dtype", "int24"),
        ("standard input", "decode", "-", "--scales", "-", "-o", "y.npy"),
    ]:
        refused(*call, saying=words, status=2)
    refused(*encode, saying="absent.npy: No such file")


def test_short_options_combine():
    wanted = encoded(write("y.txt", "1 2"))
    for words in ["-qo", "a"], ["-qob"], ["-q", "-o=c"]:
        assert tool("encode", "y.txt", *words).stderr == ""
        assert Path(words[-1][-1]).read_bytes() == wanted
    refused("encode", "y.txt", "-qx", saying="'-x'", status=2)
    refused("encode", "y.txt", "-output", "a", saying="did you mean --output", status=2)


def test_encode_gives_the_frame_of_the_specification():
    symbols = write("y.txt", " ".join(map(str, EXAMPLE_SYMBOLS)))
    file = encoded(symbols, "--tables", write("t.json", EXAMPLE_TABLE), "--streams", 4)
    assert file == Path(forge_example()).read_bytes()


def test_defaults_and_a_small_wrapper():
    tool("encode", *sample("--shape", "1,8,16,16"), "-o", "y.bdp")
    file = inspected("y.bdp")["file"]
    assert (file["layout"], file["index"], file["split"]) == ("fr", "rtc", "interleaved")
    assert file["header_bytes"] + file["framing_bytes"] <= 48 and file["table_bytes"] == 0


def test_engines_and_threads_give_the_same_bytes():
    latents = sample()
    wanted = encoded(*latents, "--engine", "ref")
    for threads in 1, 2, 8:
        assert encoded(*latents, "--threads", threads) == wanted
        tool("decode", write("y.bdp", wanted), *SCALES, "--threads", threads, "-o", "y.npy")
        assert Path("y.npy").read_bytes() == Path(latents[0]).read_bytes()


def test_frames_and_pipes():
    latents = sample("--shape", "5,12,9,7", "--rate", "high")
    array = Path(latents[0]).read_bytes()
    file = encoded("-", *SCALES, "--frames", input=array)
    assert tool("decode", "-", *SCALES, "-o", "-", input=file, text=False).stdout == array
    assert len(inspected(write("y.bdp", file))["frames"]) == 5


def test_the_bound_is_met_by_each_frame_with_little_to_spare():
    latents = sample("--shape", "2,48,24,24", "--rate", "high")
    for percent, *flags in [(0.2,), (1, "--split", "blocks"), (5, "--layout", "fb"),
                            (2, "--layout", "uni", "--index", "i32"), (1, "--index", "gamma"),
                            (40,), (90, "--split", "blocks")]:
        tool("encode", *latents, "--frames", "--max-overhead", percent, *flags, "-o", "y.bdp")
        for frame in inspected("y.bdp", *SCALES)["frames"]:
            # With few streams, one byte is a large step.
            least = 0.9 if frame["streams"] > 40 else 0.7
            assert least * percent < frame["overhead_percent"] <= percent, (percent, flags)


def test_about_1000_bytes_stay_under_one_percent():
    tool("encode", *sample("--shape", "16,30,30"), "-o", "y.bdp")
    file = inspected("y.bdp", *SCALES)["file"]
    assert 800 < file["bytes"] < 1200 and file["overhead_percent"] < 1 and file["streams"] > 1


def test_a_bound_out_of_reach():
    symbols = write("y.txt", "1 2 3 4 5 6 7 8 9")
    tool("encode", symbols, "-o", "y.bdp")
    assert inspected("y.bdp")["file"]["streams"] == 1
    message = tool("encode", symbols, "--max-overhead", 1, "-o", "z.bdp", status=1).stderr
    tool("encode", symbols, "--max-overhead", re.search(r"needs (\S+%)", message)[1], "-o", "z.bdp")


def test_a_fitted_table_is_close_to_the_entropy_whatever_the_spread():
    np = tap.numpy()
    random = np.random.default_rng(1)
    for centre in 0, 10**6, -2**31 + 50, 2**31 - 50:
        y = (centre + random.normal(0, 5, 20000).round()).astype("i4")
        y[:4] = -2**31, 2**31 - 1, 0, 70000
        assert_same(round_trip(save("y.npy", y), "--streams", 1), y)
        entropy = y.size * math.log2(5 * math.sqrt(2 * math.pi * math.e)) / 8
        assert Path("y.bdp").stat().st_size < 1.02 * entropy
    y = random.integers(-2**31, 2**31, 3000)
    assert_same(round_trip(save("y.npy", y)), y)
    assert inspected("y.bdp")["file"]["table_bytes"] < 20


def test_verify_gives_each_verdict():
    assert tool("verify", forge_example()).stdout == "example.bdp: valid, canonical\n"
    # The last stream may end in 61..69; 7c is 62 with its bits reversed.
    verdict = tool("verify", forge_example(EXAMPLE_FRAME[:-1] + b"\x7c")).stdout
    last = Path("example.bdp").stat().st_size - 5
    assert "valid, not canonical" in verdict
    assert f"[TERM-7] at frame 0, stream 3, byte {last}" in verdict
    verdict = tool("verify", forge_example(EXAMPLE_FRAME + b"\0"), status=1).stdout
    assert "invalid" in verdict and f"[FILE-7] at frame 0, byte {last + 1}" in verdict
    refused("inspect", "example.bdp", saying="[FILE-7]")


def test_side_information_that_is_missing_needless_or_different():
    np = tap.numpy()
    tool("encode", *sample("--shape", "4,5,6"), "-o", "y.bdp")
    tool("encode", "demo.symbols.npy", "-o", "plain.bdp")
    indexes = np.load("demo.indexes.npy")
    indexes[3, 2, 1] += 1
    save("other.npy", indexes)
    for command in ["decode", "-o", "y.npy"], ["verify"], ["trace"]:
        refused(*command, "y.bdp", saying="--scales or --indexes")
        refused(*command, "y.bdp", "--indexes", "other.npy", saying="side information differs")
        refused(*command, "plain.bdp", *SCALES, saying="coded without any")


def test_inspect_accounts_for_every_byte():
    latents = sample("--shape", "3,16,20,20", "--rate", "high")
    tool("encode", *latents, "--frames", "--streams", 7, "-o", "y.bdp")
    report, blind = inspected("y.bdp", *SCALES), inspected("y.bdp")
    file = report["file"]
    parts = "header", "table", "framing", "index", "segment"
    assert sum(file[f"{part}_bytes"] for part in parts) == Path("y.bdp").stat().st_size
    assert file["header_bytes"] == 5 + 1 + 6 + 4 + 4
    assert math.isclose(file["payload_bits"] + file["termination_bits"], 8 * file["segment_bytes"])
    assert blind["file"]["payload_bits"] is None
    assert blind["file"]["index_bytes"] == file["index_bytes"]
    for frame in report["frames"]:
        at = frame["offset"] + frame["index_bytes"]
        for segment in frame["segments"]:
            lengths = sum(stream["bytes"] for stream in segment["streams"])
            assert segment["offset"] == at and segment["bytes"] == lengths - segment["shared"]
            at += segment["bytes"]
        assert at == frame["offset"] + frame["bytes"]


def test_inspect_on_the_frame_of_the_specification():
    report = inspected(forge_example())
    assert (report["file"]["header_bytes"], report["file"]["table_bytes"]) == (17, 12)
    first, second = report["frames"][0]["segments"]
    assert (first["entry_point"], first["bytes"], first["shared"]) == (0, 2, True)
    assert (second["entry_point"], second["bytes"], second["shared"]) == (2, 3, False)
    assert [stream["direction"] for stream in first["streams"]] == ["forward", "backward-reversed"]
    assert "1 backward-reversed (1), shared byte" in tool("inspect", "example.bdp").stdout


def test_inspect_stays_short():
    tool("encode", *sample("--shape", "40,10,10"), "--frames", "--streams", 2000, "-o", "y.bdp")
    assert len(tool("inspect", "y.bdp", *SCALES).stdout.splitlines()) < 50
    assert len(tool("inspect", "y.bdp", "--frame", 39, "--all").stdout.splitlines()) > 1000
    refused("inspect", "y.bdp", "--frame", 40, saying="no frame 40")


def test_trace_matches_the_specification():
    page = (tap.SOURCE / "spec/example.md").read_text()
    wanted = re.findall(r"^\| (\d) \| (\d+) \| (-?\d) \| `(\w{8})` \| `(\w{8})` \|", page, re.M)
    lines = tool("trace", forge_example()).stdout.splitlines()
    rows = [line.split() for line in lines if line[0] != "#"]
    encoders, decoders = set(wanted[:16]), set(wanted[16:])
    assert encoders == {(r[2], r[1], r[4], r[5], r[6]) for r in rows}
    assert decoders and decoders <= {(r[2], r[1], r[4], r[7], r[6]) for r in rows}
    assert "# end frame=0 stream=0 renormalized=1 U=248 V=510 T=476 L=2" in lines
    narrowed = tool("trace", "example.bdp", "--stream", 2).stdout.splitlines()
    assert [line.split() for line in narrowed[1:-1]] == rows[2::4]
    refused("trace", "example.bdp", "--stream", 4, saying="no stream 4")


def test_trace_goes_up_to_the_fault():
    table = {"offset": 0, "cdf": [0, 30000, 30000, 65535, 65536]}
    tool("encode", write("y.txt", "2 2 1 2"), "--tables", write("t.json", table), "-o", "y.bdp")
    place = inspected("y.bdp")["frames"][0]
    frame = Path("y.bdp").read_bytes()[place["offset"]:][:place["bytes"]]
    table["cdf"][1] -= 1  # the escaped 1 now has a slot
    result = tool("trace", write("bad.bdp", forge(frame, 1, 4, table)), status=1)
    assert len(result.stdout.splitlines()) == 1 + 2
    assert "[AC-10]" in result.stderr and "position 2" in result.stderr


def test_sample_is_seeded_and_has_the_rates_it_names():
    for rate, least, most in ("low", 0.05, 0.15), ("mid", 0.4, 0.7), ("high", 1.6, 2.4):
        file = encoded(*sample("--rate", rate), "--streams", 8)
        assert least < 8 * len(file) / (96 * 32 * 48) < most
    assert file == encoded("demo.symbols.npy", "--indexes", "demo.indexes.npy", "--streams", 8)
    assert file == encoded(*sample("--rate", "high"), "--streams", 8)
    assert file != encoded(*sample("--rate", "high", "--seed", 2), "--streams", 8)


tap.main()

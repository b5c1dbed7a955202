"""The profile own-coder, on coders that are right and on packings of them that are not."""
import functools
import json
import os
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

import tap

sys.path.insert(0, str(tap.SOURCE / "tests/runner"))
from kit import REFERENCE, adapter, conform, report, shell  # noqa: E402

HERE = tap.SOURCE / "tests/own"
BUILT = tempfile.TemporaryDirectory()
PROFILE = ["--profile", "own-coder"]
OPS = ["own.encode", "own.decode", "own.pack", "own.unpack"]
WRAP = "-Wl,--wrap=bdp_options_set,--wrap=bdp_packer_add,--wrap=bdp_unpacker_stream"
CC = [*shlex.split(os.environ.get("CC", "cc")), f"-I{tap.SOURCE}/ref/include"]


@functools.cache
def built(coder, *more):
    program = Path(BUILT.name, coder)
    jansson = subprocess.check_output(["pkg-config", "--cflags", "--libs", "jansson"], text=True)
    subprocess.run([*CC, HERE / "adapter.c", HERE / f"{coder}.c", *more, "-o", program,
                    tap.BUILD / ".libs/libcore.a", *jansson.split(), "-pthread"], check=True)
    return [program]


def need(package, *flags, source=""):
    if subprocess.run([*CC, "-xc", "-", *flags], input=source + "\nint main(void) { return 0; }",
                      text=True, capture_output=True).returncode:
        raise tap.Skip(f"{package} is not installed")


def odd(fault=""):
    return ["env", f"FAULT={fault}", *built("odd", HERE / "faults.c", WRAP)]


def failures(flags, command):
    results = report(flags, command, status=1)["results"]
    return [result for result in results if "clause" in result]


def assert_has_table_ii(command):
    outcome = report([*PROFILE, "--strict"], command)
    assert outcome["profiles"]["own-coder"]["met"]
    for layout, rate in ("fb", 0.45), ("fr", 0.69):
        row = outcome["own_coder"]["layouts"][layout]
        assert row["pairs"] >= 20000 and row["saved_bytes"] > 0
        assert abs(row["shared"] / row["random_pairs"] - rate) < 0.06, row


def test_lzma_passes():
    need("lzma-dev", "-fsyntax-only", source="#include <lzma/LzmaEnc.h>")
    assert_has_table_ii(built("lzma"))


def test_opus_passes():
    need("libopus-dev", "-l:libopus.a")
    assert_has_table_ii(built("opus", "-l:libopus.a"))


def test_an_awkward_coder_passes():
    assert report([*PROFILE, "--quick"], odd())["profiles"]["own-coder"]["met"]


def test_finished_bytes_are_valid():
    assert report([*PROFILE, "--quick", "--validity"], built("rans"))["counts"]["pass"] == 8


def test_each_planted_fault_is_found_and_shrunk():
    for fault, trial, clause, most in [
            ("no-reversal", "own.pack/fr", "OWN-7", 2),
            ("carry-lost-in-run", "own.pack/uni", "OWN-7", 1),
            ("long-run-cut", "own.pack/uni", "OWN-7", 1),
            ("V-rounded-up", "own.pack/fb", "OWN-7", 2),
            ("rare-U-too-low", "own.pack/fr", "OWN-7", 2),
            ("rare-V-too-low", "own.pack/fr", "OWN-8", 2),
            ("rare-extra-byte", "own.pack/fb", "OWN-8", 2),
            ("no-carrying-terminator", "own.pack/fb", "OWN-8", 2),
            ("exact-fit-missed", "own.pack/uni", "OWN-8", 1),
            ("rare-crash", "own.pack/fr", "OWN-7", 1),
            ("rare-misread", "own.unpack/fb", "OWN-9", 2),
            ("stream-count-wraps", "own.unpack/fr", "OWN-9", 257)]:
        failure, = failures(["--id", trial], odd(fault))
        assert failure["clause"] == clause, (fault, failure)
        assert len(failure["request"]["messages"]) <= most, (fault, failure)
        assert "stream" in failure["message"] or failure["verdict"] == "crash", (fault, failure)


def test_validity_reports_waste_but_passes_no_unsafe_stream():
    flags = [*PROFILE, "--quick", "--validity"]
    assert report(flags, odd("no-carrying-terminator"))["wasted_bits"] > 0
    assert failures(flags, odd("no-reversal"))


def test_a_finding_from_fuzzing_fails_again_until_it_is_mended():
    flags = ["--fuzz", 300, "--seed", 5, "--op", "own.pack", "--fail-fast"]
    failure, = failures(flags, odd("no-carrying-terminator"))
    assert "OWN-8" in tap.run("/bin/sh", "-c", failure["rerun"], status=1).stdout
    conform("--vectors", failure["file"], "--", *odd())


def test_a_coder_that_disagrees_with_itself_is_not_judged_further():
    command = adapter("if op == 'own.decode': reply = {'bits': '0' * len(request['p'])}")
    failure, = failures(PROFILE, command)
    assert failure["clause"] == "OWN-6" and failure["request"]["bits"] == "1"


def test_the_operations_run_where_offered_and_skip_only_where_asked_for():
    def offering(*ops):
        return [*shell('exec "$0"', ["terminate", *ops]), *REFERENCE]

    def tried(flags, command, status=0):
        return {result["op"] for result in report(flags, command, status)["results"]}

    flags = ["--strict", "--quick", "--op", "terminate", "--op", "*pack", "--op", "own.*"]
    assert tried(flags, offering()) == {"terminate"}
    assert tried(flags, offering("own.pack")) == {"terminate", "own.pack"}
    assert tried(flags, offering("pack", *OPS)) == {"terminate", "pack", *OPS}
    assert tried([*flags, "--profile", "full"], REFERENCE) == {"terminate"}
    assert tried([*flags, *PROFILE], offering(*OPS[:3]), status=1) == set(OPS)


def test_fuzzing_the_paper_alone_leaves_our_own_choices_free():
    command = adapter("if 'error' in reply or len(request.get('sizes', [])) == 3: reply = {}")
    flags = ["--fuzz", 1, "--seed", 1, "--quick"]
    assert failures([*flags, "--op", "rtc.encode", "--fail-fast"], command)
    report([*flags, "--op", "rtc.*", "--profile", "paper-only"], command)

    command = adapter("if len(request['sizes']) >= 4: reply['bits'] += '0'")
    failure, = failures([*flags, "--op", "rtc.encode", "--profile", "paper-only"], command)
    assert json.loads(Path(failure["file"]).read_text())["vectors"][0]["paper"]


tap.main()

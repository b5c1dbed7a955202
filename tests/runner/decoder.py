"""--decoder, and the same suite as a folder of files."""
import json
import os
import signal
import struct
import subprocess
import time
from pathlib import Path
from xml.etree import ElementTree

import tap
from kit import CONFORM, REFERENCE, TABLE, conform, report, vectors

OURS = [*REFERENCE, "--decoder"]
GOLDEN = tap.SOURCE / "vectors/golden"
FRAME = {"op": "frame.encode", "layout": "fr", "index": "rtc", "split": "blocks", "streams": 3,
         "tables": [TABLE, {**TABLE, "offset": -1}],
         "passes": [{"symbols": [2, -1, 70000, 0], "indexes": [0, 1, 0, 1]}]}


def program(script):
    """A shell script, in which `ours` runs the reference on the case."""
    return ["sh", "-c", f'in=$1 out=$2; ours() {{ "$0" --decoder "$@"; }}; {script}', *REFERENCE]


def one_frame():
    return ["--decoder", *vectors([FRAME])]


def words(path):
    return [n for n, in struct.iter_unpack("<i", Path(path).read_bytes())]


def export(*arguments):
    tap.run("bidipack-vectors", "export", "--format", "files", "-o", "suite", *arguments)
    return dict(line.split() for line in Path("suite/index.txt").read_text().splitlines())


def request_for(name):
    request = {"op": "file.decode", "hex": Path(f"suite/{name}.bdp").read_bytes().hex()}
    if Path(f"suite/{name}.indexes").exists():
        request["indexes"] = [n % 2**32 for n in words(f"suite/{name}.indexes")]
    return request


def test_our_decoder_passes_cases_of_every_operation():
    found = report(["--decoder", "--quick", "--strict", "--jobs", 2, "--shard", "1/9"], OURS)
    assert found["counts"]["pass"] == found["counts"]["total"] > 150
    assert {result["id"].partition("/")[0] for result in found["results"]} >= {
        "bounded.decode", "rtc.decode", "index.decode", "terminate", "join", "frame.decode",
        "gaussian.table", "file.decode"}


def test_each_file_is_accepted_or_refused_for_its_own_reason():
    layers = [path for path in GOLDEN.glob("*.json") if path.name != "limits.json"]
    cases = export(*layers)
    listed = conform("--decoder", "--list", *(f"--vectors={path}" for path in layers)).stdout
    clauses = {line.split("\t")[0]: line.split("\t")[2].split(",") for line in listed.splitlines()}
    assert clauses.keys() == {name.partition("/")[2] for name in cases}

    others = set()
    for name, reply in zip(cases, tap.ask([request_for(name) for name in cases])):
        if name.startswith("valid/"):
            assert reply.get("symbols") == words(f"suite/{name}.expected"), name
        elif reply["clause"] not in clauses[name.removeprefix("invalid/")]:
            others.add((cases[name], reply["clause"]))
    assert others == {("FRAME-1", "IDX-3")}, "an unknown index code"


def test_passes_are_joined_and_the_frame_stays_the_same():
    passes = [{"symbols": list(range(n)), "indexes": [n % 2] * n} for n in (4, 0, 1, 2)]
    for split in "blocks", "interleaved":
        request = {**FRAME, "split": split, "passes": passes}
        vectors([request])
        path = Path("vectors.json")
        path.write_text(path.read_text().replace('"paper"', '"kind": "canonical", "paper"'))
        assert list(export(path)) == ["valid/v0"]
        assert tap.ask([request])[0]["hex"] in request_for("valid/v0")["hex"]
        assert tap.ask([request_for("valid/v0")])[0]["symbols"] == words("suite/valid/v0.expected")


def test_the_program_gets_the_file_and_the_indexes():
    keep = f'echo $# >>{Path.cwd()}/counts; [ $# = 2 ] || cp "$3" {Path.cwd()}/indexes; ours "$@"'
    unindexed = {**FRAME, "passes": [{"symbols": [1], "indexes": [0]}]}
    report(["--decoder", *vectors([FRAME, unindexed])], program("cd /; " + keep))
    assert Path("counts").read_text().split() == ["3", "2"] and words("indexes") == [0, 1, 0, 1]


def test_each_way_to_end_has_its_verdict():
    invalid = ["--decoder", *vectors([{"op": "file.decode", "hex": "00"}], "invalid.json")]
    for flags, script, verdict, message in (
            (invalid, "exit 125", "pass", ""),
            (invalid, "exit 126", "crash", "exited with status 126"),
            (invalid, "kill -SEGV $$", "crash", "signal 11"),
            (invalid, "exit 0", "fail", "accepted"),
            (one_frame(), 'ours "$@"; exit 1', "fail", "refused a valid request"),
            (one_frame(), "exit 0", "fail", "OUT is not there"),
            (one_frame(), 'mkfifo "$out"', "fail", "OUT is not there"),
            (one_frame(), 'ours "$@"; printf 1 >>"$out"', "fail", "OUT has 17 bytes, expected 16"),
            (one_frame(), 'head -c 16 /dev/zero >"$out"', "fail", "symbols[0] is 0, expected 2"),
            (one_frame(), 'cat; seq 99999; seq 99999 >&2; ours "$@"', "pass", ""),
            (one_frame(), 'sleep 99 & ours "$@"', "pass", ""),
            (one_frame(), 'exec >&- 2>&-; sleep 0.2; ours "$@"', "pass", ""),
            ([*one_frame(), "--timeout", 0.2], 'ours "$@"; yes', "timeout", "within 0.2 s")):
        result, = report(flags, program(script), int(verdict != "pass"))["results"]
        assert result["verdict"] == verdict and message in result.get("message", ""), result


def test_an_earlier_output_does_not_pass_for_a_later_one():
    once = f'[ -e {Path.cwd()}/ran ] || ours "$@"; touch {Path.cwd()}/ran'
    results = report(["--decoder", *vectors([FRAME, FRAME])], program(once), 1)["results"]
    assert [result["verdict"] for result in results] == ["pass", "fail"]


def test_reports_known_failures_and_reruns():
    flags = ["--decoder", "--vectors", GOLDEN / "index.json",
             "--id", "index.decode/*padding-bit-gamma", "--id", "*/two-sizes-gamma"]
    lax = program('ours "$@" || echo "no check"')
    found = report(flags, lax, 1)
    assert [result["verdict"] for result in found["results"]] == ["pass", "fail", "fail"]
    assert found["suspects"][0] == "IDX-4" and "no check" in found["results"][1]["stderr"]
    again = subprocess.run(found["results"][1]["rerun"], shell=True, capture_output=True, text=True)
    assert again.returncode == 1 and again.stdout.count("not ok") == 1

    def text(form):
        return conform(*flags, "--format", form, "--", *lax, status=1).stdout

    assert len(ElementTree.fromstring(text("junit")).findall(".//failure")) == 2
    assert "fully met" not in conform(*one_frame(), "--format", "text", "--", *OURS).stdout
    Path("known").write_text(text("failures"))
    assert report([*flags, "--known-failures", "known"], lax)["counts"]["known"] == 2


def test_a_limit_applies_to_the_file():
    index = {"op": "index.encode", "index": "bic", "sizes": [90, 5]}
    flags = ["--decoder", *vectors([FRAME, index]), "--limit", "symbols=4"]
    verdicts = {result["id"]: result["verdict"] for result in report(flags, OURS)["results"]}
    assert verdicts["v0"] == "pass" and verdicts["v1"] not in ("pass", "fail")


def test_fuzzing_finds_a_missing_check():
    flags = ["--decoder", "--fuzz", 60, "--seed", 1, "--op", "index.decode"]
    result, = report(flags, program('ours "$@"; true'), 1)["results"]
    assert result["verdict"] == "fail"
    report(["--decoder", "--vectors", result["file"]], OURS)
    assert json.loads(conform("--decoder", "--fuzz", 0.5, "--op", "frame.decode", "--strict",
                              "--format", "json", "--", *OURS).stdout)["requests"] > 0


def test_no_file_stays_behind():
    Path("tmp").mkdir()
    environment = {**os.environ, "TMPDIR": "tmp"}
    litter = 'mkdir "$out.d"; touch "$out.d/x"; ln -s "$PWD" "$out.link"; '
    conform(*one_frame(), "--", *program(litter + 'ours "$@"'), env=environment)
    assert "cannot run" in conform(*one_frame(), "--", "./none", status=2, env=environment).stderr
    assert not os.listdir("tmp") and Path("vectors.json").exists()
    for number in signal.SIGINT, signal.SIGTERM, signal.SIGKILL:
        command = [CONFORM, *one_frame(), "--", *program(litter + "touch ready; exec sleep 99")]
        runner = subprocess.Popen(command, env=environment, stdout=subprocess.PIPE)
        while not Path("ready").exists():
            assert runner.poll() is None
            time.sleep(0.01)
        Path("ready").unlink()
        runner.send_signal(number)
        runner.communicate()
        assert not os.listdir("tmp"), number


def test_wrong_calls_name_the_cause():
    for flags, cause in ((["--validity"], "--validity does not go with --decoder"),
                         (["--profile", "encoder"], "does not go with --decoder"),
                         ([*one_frame(), "--op", "mixed.decode"], "matches no vector")):
        assert cause in conform("--decoder", *flags, "--", *OURS, status=2).stderr
    assert "see TMPDIR" in conform(*one_frame(), "--", *OURS, status=2,
                                   env={**os.environ, "TMPDIR": "none"}).stderr
    assert "IN.bdp OUT" in tap.run(*OURS, "in.bdp", status=2).stderr


tap.main()

"""Vectors from recipes: their order, their time-outs, their reports, and caps."""
import json
import subprocess
from pathlib import Path

import tap
from kit import (REFERENCE, adapter, conform, golden, is_quick, recipes, report, shell, vectors,
                 verdicts)

STUBS = recipes()


def smallest(op, symbols):
    """The valid stub of least text among those with more than that many symbols."""
    return min((stub for stub in STUBS if stub["request"]["op"] == op and
                stub["kind"] != "invalid" and stub["needs"].get("symbols", 0) > symbols),
               key=lambda stub: stub["size"])


def folder(*stubs):
    Path("set").mkdir(exist_ok=True)
    Path("set/large.recipes").write_text(json.dumps({"format": 1, "vectors": stubs}))
    return ["--vectors", "set"]


def test_small_vectors_come_first_and_are_all_of_a_quick_run():
    plain, quick = ([line.split("\t")[0] for line in conform("--list", *flags).stdout.splitlines()]
                    for flags in ([], ["--quick"]))
    assert set(plain) - set(quick) == {vector["id"] for vector in golden() if not is_quick(vector)}
    twins = {stub["id"] for stub in STUBS if "follows" in stub}
    plain, quick = ([name for name in names if name not in twins and not name.startswith("own.")]
                    for names in (plain, quick))
    assert plain[:len(quick)] == quick


def test_a_quick_run_says_what_it_left_out():
    flags = folder(STUBS[0], smallest("frame.encode", 2**16))
    text = conform(*flags, "--quick", "--strict", "--format", "text", "--", *REFERENCE).stdout
    assert text.endswith("PASS: 1 passed, 0 failed, 1 left out by --quick\n")


def test_a_narrow_counter_fails_and_its_report_is_short_and_shrunk():
    command = adapter("if len(reply.get('symbols', [])) > 1000: reply['symbols'][1000] ^= 1")
    flags = folder(smallest("file.decode", 2**14))
    result = conform(*flags, "--findings", "found", "--format", "json", "--output", "report", "--",
                     *command, status=1)
    assert len(result.stdout) + Path("report").stat().st_size < 50000
    assert "Only large vectors fail" in result.stdout
    failure, = json.loads(Path("report").read_text())["results"]
    assert failure["abridged"] and "symbols[1000]" in failure["message"]
    vector, = json.loads(Path(failure["shrunk"]["file"]).read_text())["vectors"]
    assert len(vector["reply"]["symbols"]) == 1001
    assert verdicts(["--vectors", "found"], command) == ["fail"]


def test_time_outs_grow_with_size():
    flags = vectors([{"op": "bounded.encode", "n": 0, "u": 2, "padding": "x" * size}
                     for size in (0, 5 << 20)])
    outcome = report([*flags, "--timeout", 0.1, "--start-timeout", 60], shell("sleep 600"), 1)
    assert [result["message"].split(";")[0] for result in outcome["results"]] == [
        "no reply within 0.1 s", "no reply within 0.3 s"]


def test_a_request_and_its_near_twin_go_to_one_process():
    second = min((stub for stub in STUBS if "follows" in stub and stub["kind"] != "invalid"),
                 key=lambda stub: stub["size"])
    first, = [stub for stub in STUBS if stub["id"] == second["follows"]]
    command = adapter("reply = kept = kept or reply", hello="kept = None")
    passed, failed = report([*folder(first, second), "--jobs", 2], command, status=1)["results"]
    assert (passed["verdict"], failed["verdict"]) == ("pass", "fail")
    assert subprocess.run(failed["rerun"], shell=True, capture_output=True).returncode == 1


def test_a_cap_is_beyond_the_limits_but_another_refusal_fails():
    flags = [*folder(STUBS[0], smallest("file.decode", 2**20)), "--strict", "--timeout", 300]
    capped = adapter("if len(reply.get('symbols', [])) > 2**20: reply = {'error': 'cap'}")
    assert verdicts(flags, capped, status=0) == ["pass", "beyond-limits"]
    assert "fail" in verdicts([*flags, "--limit", f"symbols={2**30}"], capped)
    faulty = adapter("if any(reply.get('symbols', [])): reply = {'error': 'checksum'}")
    assert "no cap" in report(flags, faulty, status=1)["results"][-1]["message"]


def test_skipping_what_is_large_is_no_pass():
    flags = folder(STUBS[0], smallest("frame.encode", 2**10))
    command = adapter("if op == 'frame.encode': reply = {'unsupported': True}")
    assert "states no limits" in conform(*flags, "--strict", "--", *command, status=1).stdout


def test_a_recipe_that_misses_its_digest_is_not_the_adapters_fault():
    flags = folder({**STUBS[0], "digest": "0" * 16})
    assert "digest" in conform(*flags, "--", *REFERENCE, status=2).stderr


tap.main()

"""Each format, with text that is hard to carry."""
import os
import pty
import re
import subprocess
import xml.etree.ElementTree as ElementTree
from pathlib import Path

import tap
from kit import REFERENCE, adapter, bounded, conform, report, vectors, verdicts

NASTY = "<a b=\"c\">&'é]]> \\ # TODO\nok 9\x00\x1b[2J\ufffe"
SHOWN = "<a b=\"c\">&'é]]> \\ # TODO\\x0aok 9\\x00\\x1b[2J\\xef\\xbf\\xbe"
IDS = ["it's <&\"> # SKIP \\ [*]", "second", "third"]


def nasty():
    command = adapter(f"""
        sys.stderr.buffer.write(b"one\\xff\\nnot ok 7\\r\\n")
        reply = [{{"error": {NASTY!a}}}, b"\\xc0\\x80<\\n", {{"unsupported": True}}][request["n"]]
        """, hello=f"reply['name'] = {NASTY!a}")
    return vectors(bounded(3), ids=IDS), command


def test_tap_is_the_default_and_nothing_breaks_its_lines():
    flags, command = nasty()
    lines = conform(*flags, "--", *command, status=1).stdout.splitlines()
    assert [line for line in lines if not line.startswith(("#", "  "))] == [
        "TAP version 13", "1..3", "not ok 1 - it's <&\"> \\# SKIP \\\\ [*]", "not ok 2 - second",
        "ok 3 - third # SKIP the adapter answered \"unsupported\""]
    assert '  stderr: "one\\\\xff\\nnot ok 7"' in lines
    assert all(line.isprintable() for line in lines)
    assert lines[-1] == "# FAIL: 0 passed, 1 failed, 1 garbled, 1 unsupported"


def test_junit():
    flags, command = nasty()
    result = conform(*flags, "--format", "junit", "--output", "out.xml", "--", *command, status=1)
    suite = ElementTree.parse("out.xml").find("testsuite")
    assert [suite.get(key) for key in ("tests", "failures", "errors", "skipped")] == list("3111")
    assert [case.get("name") for case in suite.iter("testcase")] == IDS
    assert suite.find("testcase/failure").get("message") == "refused a valid request: " + SHOWN
    assert suite.find("testcase/error").get("type") == "garbled"
    assert result.stdout == suite.find("system-out").text


def test_no_format_is_green_for_a_run_that_fails_without_a_failed_case():
    flags = vectors(bounded(2))
    Path("known").write_text("v1\n")
    for more, code in (([], "reply = {'unsupported': True}"), (["--profile", "decoder"], "pass"),
                       (["--strict"], "if request['n']: reply = {'unsupported': True}"),
                       (["--strict", "--known-failures", "known"], "pass")):
        command = adapter(code)
        text = {name: conform(*flags, *more, "--format", name, "--", *command, status=1).stdout
                for name in ("tap", "junit", "failures")}
        tests = re.findall(r"^(?:not )?ok .*", text["tap"], re.MULTILINE)
        assert f"\n1..{len(tests)}\n" in text["tap"]
        assert any(test.startswith("not ok") and "#" not in test for test in tests), tests
        assert ElementTree.fromstring(text["junit"]).find("testsuite").get("failures") == "1"
        assert text["failures"].startswith("# FAIL")


def test_json():
    outcome = report(*nasty(), status=1)
    first, second, _ = outcome["results"]
    assert (outcome["passed"], outcome["adapter"], first["id"]) == (False, SHOWN, IDS[0])
    assert (first["request"], first["expected"]) == (bounded(1)[0], {"bits": "111111"})
    assert (second["reply"], second["stderr"]) == ("\\xc0\\x80<", "one\\xff\nnot ok 7")


def test_the_rerun_command_runs_that_vector_with_the_same_words():
    words = ["", "a b", "it's", "$HOME `id` \\n %s *", "-é\n\n", "\t\\c'\x01" "7\udcff", "A=b", "~"]
    command = adapter("reply = {'error': ''}",
                      hello="open('words', 'a').write(ascii(sys.argv[1:]) + '\\n')")
    flags = vectors(bounded(2), "a 'set'.json", ids=[IDS[0], IDS[0].replace("[*]", "*")])
    outcome = report([*flags, "--validity", "--timeout", 99], [*command, *words], status=1)
    for shell, result in zip(("sh", "bash"), outcome["results"]):
        assert "--validity --timeout 99" in result["rerun"] and result["rerun"].isprintable()
        again = subprocess.run([shell, "-c", result["rerun"]], capture_output=True, text=True)
        assert again.returncode == 1 and "\n1..1\n" in again.stdout, again
    first, *others = Path("words").read_text().splitlines()
    assert set(others) == {first}


def test_a_failure_that_needs_earlier_requests_gets_a_rerun_that_fails():
    for code, ids in (("spoilt |= request['n'] == 2\nif spoilt * request['n'] == 9: reply = {}", 2),
                      ("spoilt += 1\nif spoilt == 12: reply = {}", 0)):
        outcome = report(vectors(bounded(12)), adapter(code, hello="spoilt = 0"), status=1)
        result, = [result for result in outcome["results"] if result["verdict"] == "fail"]
        assert "earlier requests" in result["message"] and result["rerun"].count("--id") == ids
        again = subprocess.run(result["rerun"], shell=True, capture_output=True, text=True)
        assert again.returncode == 1 and re.search(f"not ok .* {result['id']}\n", again.stdout)


def test_the_summary_puts_the_smallest_input_first():
    requests = [{"op": "bounded.encode", "n": 0, "u": 10**digits} for digits in (9, 3, 7, 1, 5)]
    text = conform(*vectors(requests), "--format", "text", "--", *adapter("reply['bits'] = ''"),
                   status=1).stdout
    assert re.findall(r"^v\d", text, re.MULTILINE) == ["v3", "v1", "v4", "v2", "v0"]


def test_progress_shows_on_a_terminal_only():
    arguments = [*vectors(bounded(2)), "--", *adapter("time.sleep(0.6 * request['n'])")]
    terminal, device = pty.openpty()
    conform(*arguments, capture_output=False, stdout=subprocess.DEVNULL, stderr=device)
    os.close(device)
    assert b"vectors 2/2 (100%)" in os.read(terminal, 1000)
    assert conform(*arguments).stderr == ""


def test_a_report_that_cannot_be_written_fails_the_run():
    if not os.path.exists("/dev/full"):
        raise tap.Skip("no /dev/full")
    flags = vectors(bounded(1))
    assert verdicts(flags, REFERENCE, status=0) == ["pass"]
    result = conform(*flags, "--format", "json", "--output", "/dev/full", "--", *REFERENCE,
                     status=1)
    assert "cannot write the report" in result.stderr


tap.main()

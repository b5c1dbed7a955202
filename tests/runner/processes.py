"""Adapters that break down, and what is left of them afterwards."""
import os
import signal
import subprocess
import time
from pathlib import Path

import tap
from kit import CONFORM, REFERENCE, adapter, bounded, conform, report, shell, vectors, verdicts

QUICK = ["--timeout", 0.2, "--start-timeout", 60]
HUGE = {"op": "rtc.encode", "sizes": [10**9] * 60000, "bound": 2**40}  # far above a pipe's capacity
FAMILY = "sleep 600 & echo $$ $! >>pids"


def at_hello(command, flags=()):
    outcome = report([*vectors(bounded(2)), *flags], command, status=1)
    assert outcome["counts"]["not-run"] == 2 and outcome["results"][-1]["id"] == "protocol-hello"
    return outcome["results"][-1]


def test_true_and_cat_fail_at_hello():
    assert at_hello(["true"])["verdict"] == "crash"
    assert at_hello(["cat"])["verdict"] == "garbled"
    assert at_hello(["yes"])["verdict"] == "garbled"
    assert at_hello(["sleep", "600"], ["--start-timeout", 0.1])["verdict"] == "timeout"


def test_a_greeting_must_be_whole():
    for change in ("reply['protocol'] = 2", "reply['protocol'] = True", "del reply['name']",
                   "reply['ops'] = 'join'", "reply['ops'] = [1]"):
        assert at_hello(adapter(hello=change))["verdict"] == "garbled", change


def test_a_slow_start_has_more_time_than_a_reply():
    slow = ["sh", "-c", 'sleep 1.1; exec "$0"', *REFERENCE]
    assert verdicts([*vectors(bounded(1)), "--timeout", 1], slow, status=0) == ["pass"]


def test_each_breakdown_has_its_verdict_and_the_run_goes_on():
    command = adapter("""
        n = request["n"]
        if n == 1: os.kill(os.getpid(), 9)
        if n == 3: reply = b"hello, world\\n"
        if n == 5: time.sleep(600)
        if n == 7: sys.exit("last words")
        if n == 9: reply = {"unsupported": True}
        if n == 11: reply = {"bits": "1"}
        if n == 13: reply = 2 * (json.dumps(reply).encode() + b"\\n")
        """)
    results = report([*vectors(bounded(15)), "--timeout", 1, "--start-timeout", 60], command,
                     status=1)["results"]
    assert [result["verdict"] for result in results[1::2]] == [
        "crash", "garbled", "timeout", "crash", "unsupported", "fail", "garbled"]
    assert {result["verdict"] for result in results[::2]} == {"pass"}
    assert "signal 9" in results[1]["message"] and "status 1" in results[7]["message"]
    assert results[7]["stderr"] == "last words"


def test_a_crash_is_no_refusal():
    invalid = vectors([{"op": "bounded.encode", "n": 5, "u": 5}])
    assert verdicts(invalid, shell("read line; exit 1")) == ["crash"]
    assert verdicts(invalid, shell("""read line; printf '{"error": "no'""")) == ["crash"]


def test_a_crash_is_seen_while_a_grandchild_holds_the_pipe():
    assert verdicts(vectors(bounded(1)), shell("sleep 600 & exit 3")) == ["crash"]


def test_it_gives_up_visibly():
    flags = vectors(bounded(40))
    hung = report([*flags, *QUICK], shell("sleep 600"), status=1)
    assert (hung["counts"]["timeout"], hung["counts"]["not-run"]) == (3, 37)
    assert "gave up after 3 time-outs" in hung["stopped"]
    assert verdicts(flags, shell("exit")) == ["crash"] * 30 + ["not-run"] * 10
    assert verdicts([*flags, "--give-up", 1], shell("exit")).count("crash") == 10
    assert verdicts([*flags, "--give-up", 0], shell("exit")) == ["crash"] * 40
    assert "# Cut short: gave up" in conform(*flags, "--", *shell("exit"), status=1).stdout


def test_an_adapter_that_never_reads_times_out():
    result, = report([*vectors([HUGE]), *QUICK], shell("sleep 600"), status=1)["results"]
    assert result["verdict"] == "timeout" and "stopped reading" in result["message"]


def test_an_adapter_that_writes_while_it_reads_does_not_deadlock():
    result, = report(vectors([HUGE]), shell("cat"), status=1)["results"]
    assert result["message"] == "bits is missing, but must be a string"


def test_a_huge_reply_passes_and_an_endless_one_does_not():
    flags = vectors(bounded(1))
    assert verdicts(flags, adapter("reply['more'] = 'x' * 2**21"), status=0) == ["pass"]
    result, = report(flags, shell("cat /dev/zero"), status=1)["results"]
    assert result["verdict"] == "garbled" and "64 MiB" in result["message"]
    assert len(result["reply"]) < 2000


def test_floods_of_blank_lines_or_chatter_time_out():
    for flood in ("yes ''", "yes >&2"):
        assert verdicts([*vectors(bounded(1)), *QUICK], shell(flood)) == ["timeout"]


def test_a_bad_exit_after_the_last_reply_is_noted():
    for ending, note in (("exit 4", "exited with status 4"), ("echo bye", "more than its replies")):
        command = ["sh", "-c", f'"$0"; {ending}', *REFERENCE]
        assert note in report(vectors(bounded(1)), command)["farewell"]


def family():
    return [int(word) for word in Path("pids").read_text().split()] if Path("pids").exists() else []


def assert_all_gone():
    assert family()
    for pid in family():
        try:
            os.kill(pid, 0)
        except ProcessLookupError:
            continue
        raise AssertionError(f"process {pid} is left")


def test_no_child_is_left_after_a_pass_or_a_time_out():
    conform(*vectors(bounded(9)), "--jobs", 3, "--", "sh", "-c", f'{FAMILY}; exec "$0"', *REFERENCE)
    conform(*vectors(bounded(2)), *QUICK, "--", *shell(f"trap '' TERM; {FAMILY}; wait"), status=1)
    assert_all_gone()


def test_no_child_and_no_partial_report_is_left_after_a_signal():
    flags = vectors(bounded(4))
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        Path("pids").unlink(missing_ok=True)
        runner = subprocess.Popen(
            [CONFORM, *flags, "--jobs", "2", "--output", "report", "--", *shell(f"{FAMILY}; wait")],
            preexec_fn=lambda: signal.signal(number, signal.SIG_DFL))
        while len(family()) < 4 and runner.poll() is None:
            time.sleep(0.01)
        runner.send_signal(number)
        assert runner.wait() == -number
        assert_all_gone()
        assert sorted(os.listdir()) == ["pids", "vectors.json"]


def test_no_child_is_left_when_nobody_reads_the_report():
    reader, writer = os.pipe()
    os.close(reader)
    command = ["sh", "-c", f'{FAMILY}; exec "$0"', *REFERENCE]
    for options in ({"stdout": writer}, {"preexec_fn": lambda: os.close(1)}):
        result = conform(*vectors(bounded(3)), "--", *command, status=1, capture_output=False,
                         stderr=subprocess.PIPE, **options)
        assert "cannot write the report" in result.stderr
        assert_all_gone()


def test_jobs_change_no_byte_of_the_report():
    command = adapter("""
        time.sleep(0.05 * (request["n"] % 7 == 0))
        if request["n"] == 12: sys.exit(1)
        if request["n"] % 5 == 4: reply["bits"] += "0"
        """)
    for flags in ([], ["--fail-fast"]):
        one, four = (conform(*vectors(bounded(20)), *flags, "--jobs", jobs, "--", *command,
                             status=1).stdout for jobs in (1, 4))
        assert one == four
    assert one.count("SKIP --fail-fast") == 15


tap.main()

"""The golden vectors, with adapters that are right and adapters that are not."""
import re

import tap
from kit import PYTHON, REFERENCE, adapter, conform, golden, report, shell

ADAPTERS = tap.SOURCE / "conformance/adapters/python"
OPS = tap.ask([{"op": "hello"}])[0]["ops"]


def always(reply, ops):
    script = f"import sys\nfor line in sys.stdin: print({reply!r})"
    return [*shell('exec "$0" "$@"', ops), *PYTHON, "-c", script]


def assert_meets_all(command):
    outcome = report(["--strict", "--timeout", 300], command)
    assert outcome["counts"]["pass"] == len(golden()) + 1
    assert all(profile["met"] for profile in outcome["profiles"].values())
    assert "farewell" not in outcome


def test_the_c_adapter_meets_every_profile():
    assert_meets_all(REFERENCE)


def test_the_python_adapter_meets_every_profile():
    assert_meets_all([*PYTHON, ADAPTERS / "adapter.py"])


def test_the_guide_starts_with_the_rtc_adapter_which_passes():
    guide = (tap.SOURCE / "docs/conformance.md").read_text()
    language, block = re.search(r"```(\w*)\n(.*?)```", guide, re.DOTALL).groups()
    assert language == "python"
    assert block == "# rtc_only.py\n" + (ADAPTERS / "rtc_only.py").read_text()

    counts = report([], [*PYTHON, ADAPTERS / "rtc_only.py"])["counts"]
    assert counts["pass"] == 1 + sum(v["request"]["op"] == "rtc.encode" for v in golden())


def test_the_first_eleven_operations_are_enough_to_pass():
    command = [*shell('exec "$0"', OPS[:10]), *REFERENCE]
    last = conform("--timeout", 300, "--", *command).stdout.splitlines()[-1]
    assert re.fullmatch(r"# PASS: \d+ passed, 0 failed, \d+ unsupported", last)


def test_refusing_everything_fails():
    counts = report([], always('{"error": "no"}', OPS), status=1)["counts"]
    assert counts["pass"] == sum(vector["kind"] == "invalid" for vector in golden())


def test_supporting_nothing_fails():
    for ops in ([], OPS):
        command = always('{"unsupported": true}', ops)
        assert report([], command, status=1)["reason"] == "no operation was tested"


def test_an_unknown_operation_must_be_unsupported():
    command = adapter("reply = {'error': 'unknown'}")
    assert report(["--clause", "PROTO-4"], command, status=1)["suspects"] == ["PROTO-4"]


def test_a_parameter_that_all_failures_share_is_named():
    command = adapter("if request['index'] == 'bic': reply = {'error': 'no'}")
    text = conform("--op", "index.encode", "--format", "text", "--", *command, status=1).stdout
    assert "Every failure of index.encode has the index bic." in text


def test_the_broken_clause_is_the_first_suspect():
    source = (ADAPTERS / "rtc_only.py").read_text()
    for right, wrong, clause in ((">= a[2 * i + 1]", "> a[2 * i + 1]", "RTC-2"),
                                 ("max(sizes) - 1, 0)", "max(sizes), 0)", "RTC-4"),
                                 ("if n > 1 else", "if n > 0 else", "RTC-5"),
                                 ("[b_min] * (n", "[sizes[-1]] * (n", "RTC-6"),
                                 ("< bound", "<= bound", "RTC-7")):
        assert source.count(right) == 1
        outcome = report(["--op", "rtc.encode"], [*PYTHON, "-c", source.replace(right, wrong)], 1)
        assert outcome["suspects"][0] == clause, (clause, outcome["suspects"])


tap.main()

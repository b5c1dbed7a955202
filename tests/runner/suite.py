"""The golden vectors, with adapters that are right and adapters that are not."""
import re
import shutil
from pathlib import Path

import tap
from kit import PYTHON, REFERENCE, adapter, conform, golden, is_quick, report, shell

ADAPTERS = tap.SOURCE / "conformance/adapters/python"
QUICK = list(filter(is_quick, golden()))
OWN_TRIALS = len(conform("--list", "--profile", "own-coder").stdout.splitlines())
OPS = [op for op in tap.ask([{"op": "hello"}])[0]["ops"] if not op.startswith("own.")]


def always(reply, ops):
    script = f"import sys\nfor line in sys.stdin: print({reply!r})"
    return [*shell('exec "$0" "$@"', ops), *PYTHON, "-c", script]


def test_the_c_adapter_meets_every_profile():
    outcome = report(["--strict", "--timeout", 300], REFERENCE)
    assert outcome["counts"]["pass"] == len(golden()) + OWN_TRIALS + 1
    assert all(profile["met"] for profile in outcome["profiles"].values())
    assert "farewell" not in outcome


def test_the_python_adapter_passes_a_quick_run():
    outcome = report(["--quick", "--strict", "--timeout", 300], [*PYTHON, ADAPTERS / "adapter.py"])
    assert outcome["counts"]["pass"] == len(QUICK) + OWN_TRIALS + 1 and "farewell" not in outcome
    assert outcome["left_out"] == len(golden()) - len(QUICK) > 0
    assert not outcome["profiles"]["full"]["met"]


def test_the_guide_starts_with_the_rtc_adapter_which_passes():
    guide = (tap.SOURCE / "docs/conformance.md").read_text()
    language, block = re.search(r"```(\w*)\n(.*?)```", guide, re.DOTALL).groups()
    assert language == "python"
    assert block == "# rtc_only.py\n" + (ADAPTERS / "rtc_only.py").read_text()

    counts = report(["--quick"], [*PYTHON, ADAPTERS / "rtc_only.py"])["counts"]
    assert counts["pass"] == 1 + sum(v["request"]["op"] == "rtc.encode" for v in QUICK)


def test_the_first_eleven_operations_are_enough_to_pass():
    command = [*shell('exec "$0"', OPS[:10]), *REFERENCE]
    last = conform("--quick", "--timeout", 300, "--", *command).stdout.splitlines()[-1]
    assert re.fullmatch(r"# PASS: \d+ passed, 0 failed, \d+ unsupported, \d+ left out .*", last)


def test_refusing_everything_fails():
    counts = report(["--quick"], always('{"error": "no"}', OPS), status=1)["counts"]
    assert counts["pass"] == sum(vector["kind"] == "invalid" for vector in QUICK)


def test_supporting_nothing_fails():
    for ops in ([], OPS):
        command = always('{"unsupported": true}', ops)
        assert report(["--quick"], command, status=1)["reason"] == "no operation was tested"


def test_an_unknown_operation_must_be_unsupported():
    command = adapter("reply = {'error': 'unknown'}")
    assert report(["--clause", "PROTO-4"], command, status=1)["suspects"] == ["PROTO-4"]


def test_a_parameter_that_all_failures_share_is_named():
    command = adapter("if request['index'] == 'bic': reply = {'error': 'no'}")
    text = conform("--quick", "--op", "index.encode", "--format", "text", "--", *command,
                   status=1).stdout
    assert "Every failure of index.encode has the index bic." in text


def test_the_broken_clause_is_the_first_suspect():
    source = (ADAPTERS / "rtc_only.py").read_text()
    for right, wrong, clause in ((">= a[2 * i + 1]", "> a[2 * i + 1]", "RTC-2"),
                                 ("max(sizes) - 1, 0)", "max(sizes), 0)", "RTC-4"),
                                 ("if n > 1 else", "if n > 0 else", "RTC-5"),
                                 ("[b_min] * (n", "[sizes[-1]] * (n", "RTC-6"),
                                 ("< bound", "<= bound", "RTC-7")):
        assert source.count(right) == 1
        outcome = report(["--quick", "--op", "rtc.encode"],
                         [*PYTHON, "-c", source.replace(right, wrong)], 1)
        assert outcome["suspects"][0] == clause, (clause, outcome["suspects"])


def test_a_fault_in_the_coder_is_not_blamed_on_what_the_vectors_cite():
    for module, right, wrong, op, clause in (
            ("coder", "((self.code + 1) * 65536 - 1)", "self.code * 65536", "frame.decode", "AC-5"),
            ("coder", "zigzag(value) + 1", "(zigzag(value) + 1) % 2**32 or 1", "frame.encode",
             "AC-7"),
            ("frame", "((i + 1) * streams - 1)", "i * streams", "frame.encode", "FRAME-5")):
        shutil.copytree(ADAPTERS, "faulty", dirs_exist_ok=True)
        path = Path("faulty", module + ".py")
        assert path.read_text().count(right) == 1
        path.write_text(path.read_text().replace(right, wrong))
        outcome = report(["--quick", "--op", op], [*PYTHON, "faulty/adapter.py"], 1)
        assert outcome["suspects"][0] == clause, (clause, outcome["suspects"])


tap.main()

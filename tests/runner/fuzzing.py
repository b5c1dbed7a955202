"""--fuzz finds a planted fault, shrinks it, and saves it as a vector."""
import json
import os
import subprocess
from pathlib import Path

import tap
from kit import REFERENCE, adapter, report, verdicts


def finding(op, fault, flags=()):
    """Fuzzes until the fault shows, and checks that the saved vector tells right from wrong."""
    command = adapter(fault)
    result, = report(["--fuzz", 300, "--seed", 1, "--op", op, "--findings", "found", *flags],
                     command, status=1)["results"]
    saved = ["--vectors", result["file"]]
    vector, = json.loads(Path(result["file"]).read_text())["vectors"]
    assert vector["request"] == result["request"] or result["abridged"]
    assert result["file"] in result["rerun"]
    assert verdicts(saved, command) == [result["verdict"]]
    assert verdicts(saved, REFERENCE, status=0) == ["pass"]
    return result


def test_the_reference_agrees_with_itself_and_nothing_is_saved():
    outcome = report(["--fuzz", 1, "--seed", 7, "--jobs", 2, "--profile", "full"], REFERENCE)
    assert (outcome["counts"]["pass"], outcome["seed"]) == (18, 7)
    assert os.listdir() == []


def test_only_offered_operations_are_sent():
    command = adapter("assert op == 'join'", hello="reply['ops'] = ['join']")
    counts = report(["--fuzz", 0.2], command)["counts"]
    assert (counts["pass"], counts["unsupported"]) == (1, 17)
    nothing = report(["--fuzz", 300], adapter(hello="reply['ops'] = []"), status=1)
    assert nothing["reason"] == "no operation was tested"


def test_an_encoders_fault_is_shrunk_to_its_least_input():
    fault = "if 'bits' in reply and max(request['sizes']) > 40: reply['bits'] += '0'"
    result = finding("rtc.encode", fault)
    assert result["request"] == {"op": "rtc.encode", "sizes": [41], "bound": 42}
    assert finding("rtc.encode", fault, ["--jobs", 2])["file"] == result["file"]


def test_numbers_that_must_stay_equal_are_shrunk_together():
    result = finding("index.encode", """
        sizes = request["sizes"]
        if "hex" in reply and len(sizes) > 1 and min(sizes) == max(sizes) > 2: reply["hex"] = ""
        """)
    assert result["request"] == {"op": "index.encode", "index": "i32", "sizes": [3, 3]}


def test_a_decoders_fault_is_shrunk_through_what_it_decodes():
    result = finding("frame.decode", """
        if any(x < 0 for symbols in reply.get("symbols", []) for x in symbols): reply["used"] += 1
        """)
    assert result["expected"]["symbols"] == [[-1]] and result["request"]["streams"] == 1


def test_a_missing_check_is_found_and_named():
    result = finding("index.decode", """
        if reply.get("clause") == "IDX-4": reply = {"sizes": [], "used": 0}
        """)
    assert result["clause"] == "IDX-4"

    # No byte of it can go.
    data = result["request"]["hex"]
    requests = "".join(json.dumps({**result["request"], "hex": data[:i] + data[i + 2:]}) + "\n"
                       for i in range(0, len(data), 2))
    replies = subprocess.check_output(REFERENCE, input=requests, text=True).splitlines()
    assert len(replies) == len(data) // 2
    assert all(json.loads(reply).get("clause") != "IDX-4" for reply in replies)


def test_sizes_go_past_16_bits_and_are_shrunk_to_the_least_that_fails():
    result = finding("gaussian.indexes", "if len(request['scales']) >> 16: reply['indexes'] = []")
    vector, = json.loads(Path(result["file"]).read_text())["vectors"]
    assert len(vector["request"]["scales"]) == 2**16


def test_a_crash_is_a_finding():
    result = finding("bounded.encode", "if request['n'] == 0 < request['u']: sys.exit(1)")
    assert result["verdict"] == "crash" and result["request"]["u"] == 1


def test_a_fault_that_needs_earlier_requests_is_said_to():
    command = adapter("count += 1\nif count > 5: reply = {}", hello="count = 0")
    result, = report(["--fuzz", 300, "--op", "terminate"], command, status=1)["results"]
    assert "earlier requests" in result["message"]


tap.main()

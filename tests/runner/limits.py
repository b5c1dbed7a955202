"""Devices that state their limits."""
import subprocess

import tap
from kit import REFERENCE, adapter, bounded, conform, report, vectors, verdicts

LIMITS = {"streams": 6, "symbols": 90, "segment_bytes": 40, "tables": 3, "table_slots": 7,
          "passes": 2, "layouts": ["fr"], "index_codes": ["rtc", "bic"], "splits": ["blocks"]}
WORDS = ("streams=6 symbols=90 segment_bytes=40 tables=3 table_slots=7 passes=2 layouts=fr "
         "index_codes=rtc,bic splits=blocks")

# It measures each frame for itself, and breaks down on one that it cannot hold.
DEVICE = """
    if "hex" in reply:
        index = {**request, **reply, "op": "index.decode", "count": (request["streams"] + 1) // 2}
        reference.stdin.write(json.dumps(index).encode() + b"\\n")
        reference.stdin.flush()
        used = {"streams": request["streams"], "passes": len(request["passes"]),
                "symbols": sum(len(each["symbols"]) for each in request["passes"]),
                "segment_bytes": max(json.loads(reference.stdout.readline())["sizes"]),
                "tables": len(request["tables"]),
                "table_slots": max([len(table["cdf"]) - 1 for table in request["tables"]] or [0])}
        if (any(used[key] > holds[key] for key in used) or request["layout"] != "fr" or
                request["index"] not in ("rtc", "bic") or request["split"] != "blocks"):
            reply = {"error": "too much"}
    """


def device(**less):
    return adapter(DEVICE, hello=f"reply['limits'], holds = {LIMITS}, {({**LIMITS, **less})}")


def test_a_device_passes_within_its_limits_and_the_verdict_names_them():
    result = conform("--op", "frame.encode", "--strict", "--", *device())
    assert result.stdout.endswith(f" beyond its limits; limits: {WORDS}\n")
    assert "No vector is exactly at" not in result.stdout


def test_a_device_that_holds_one_less_than_it_claims_fails():
    for key in list(LIMITS)[:6]:
        outcome = report(["--id", f"frame.encode/at-limit-{key}-*", "--fail-fast"],
                         device(**{key: LIMITS[key] - 1}), status=1)
        assert outcome["counts"]["fail"] == 1, key
    rerun = outcome["results"][0]["rerun"]
    assert subprocess.run(rerun, shell=True, capture_output=True).returncode == 1


def test_the_tighter_of_flag_and_greeting_counts():
    flags = [*vectors(bounded(4)), "--limit", "segment_bytes=64", "--limit", "layouts=uni,fr"]
    outcome = report(flags, adapter(hello="reply['limits'] = {'segment_bytes': 99, 'streams': 2, "
                                          "'layouts': ['fb', 'fr'], 'lanes': 16}"))
    assert outcome["limits"] == {"streams": 2, "segment_bytes": 64, "layouts": ["fr"]}


def test_a_loose_k_is_within_the_limit_as_far_as_the_largest_size_needs():
    def index(k):
        tree, = tap.ask([{"op": "rtc.encode", "sizes": [3, 5], "bound": 2**k}])
        bits = tap.ask([{"op": "bounded.encode", "n": k, "u": 32}])[0]["bits"] + tree["bits"]
        code = bytes(int(bits[at:at + 8].ljust(8, "0"), 2) for at in range(0, len(bits), 8))
        return {"op": "index.decode", "index": "rtc", "count": 2, "hex": code.hex()}

    flags = [*vectors([index(16), index(17)]), "--strict", "--limit", "segment_bytes=65535"]
    assert verdicts(flags, REFERENCE, status=0) == ["pass", "beyond-limits"]


def test_limits_that_leave_nothing_are_no_pass():
    outcome = report([*vectors(bounded(2)), "--limit", "segment_bytes=1"], REFERENCE, status=1)
    assert outcome["counts"]["beyond-limits"] == 2 and not outcome["profiles"]["full"]["met"]


def test_skipping_exactly_at_a_limit_fails():
    command = adapter("if request['count'] >= 32: reply = {'unsupported': True}")
    flags = ["--quick", "--op", "rtc.decode", "--limit", "streams=32"]
    assert "exactly at its limits" in conform(*flags, "--", *command, status=1).stdout


def test_malformed_limits_fail_at_hello():
    for limits in ([], {"streams": 0}, {"streams": "4"}, {"layouts": []}, {"builtin_tables": 1}):
        command = adapter(hello=f"reply['limits'] = {limits}")
        last = report(vectors(bounded(1)), command, status=1)["results"][-1]
        assert last["id"] == "protocol-hello" and "limits" in last["message"]


def test_fuzzing_keeps_to_the_limits():
    outcome = report(["--fuzz", 1, "--seed", 1, "--op", "frame.encode"], device())
    assert outcome["counts"]["pass"] + outcome["counts"]["beyond-limits"] == 1


tap.main()

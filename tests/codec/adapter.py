"""bidipack-adapter on a pipe: what no vector can test."""
import json

import tap


def test_hello_lists_the_operations_of_the_specification():
    [hello] = tap.ask([{"op": "hello"}])
    table = (tap.SOURCE / "spec/12-protocol.md").read_text().split("## PROTO-5")[1]
    listed = [line.split("`")[1] for line in table.splitlines() if line.startswith("| `")]
    assert hello["protocol"] == 1
    assert ["op"] + hello["ops"] == listed


def test_a_malformed_line_is_refused_and_the_next_is_served():
    lines = ["{", "[]", '{"op": 3}', '{"op": "terminate", "low": "0", "range": 16777216}',
             '{"op": "index.decode", "index": "i32", "count": 1, "hex": "0100000"}',
             '{"op": "index.encode", "index": "i32", "sizes": [1.5]}',
             '{"op": "nothing"}', "", '{"op": "bounded.encode", "n": 2, "u": 5, "extra": null}']
    output = tap.run("bidipack-adapter", input="\r\n".join(lines)).stdout
    replies = [json.loads(line) for line in output.splitlines()]
    assert ["error" in reply for reply in replies[:6]] == [True] * 6
    assert replies[6:] == [{"unsupported": True}, {"bits": "01"}]


def test_a_wrong_call_exits_2():
    for arguments in (["--engine", "warp"], ["--threads", "0"], ["--threads", "2x"], ["file"]):
        assert arguments[-1] in tap.run("bidipack-adapter", *arguments, status=2, input="").stderr


tap.main()

"""bidipack-adapter on a pipe: what no vector can test."""
import json
import random
import resource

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


def within(megabytes, lines):
    """The replies of an adapter that has only so much memory."""
    def limit():
        resource.setrlimit(resource.RLIMIT_DATA, (megabytes << 20, megabytes << 20))

    if b"san_" in (tap.BUILD / "bidipack-adapter").read_bytes():
        raise tap.Skip("a sanitizer needs more")
    output = tap.run("bidipack-adapter", input="\n".join(lines), preexec_fn=limit).stdout
    return [json.loads(line) for line in output.splitlines()]


def test_a_request_that_needs_too_much_memory_is_refused_and_the_next_is_served():
    def empty_frames(count):
        return json.dumps({"op": "file.encode", "layout": "uni", "index": "i32", "split": "blocks",
                           "type": "int8", "shape": [count, 0], "sequence": True,
                           "streams": [65536] * count, "symbols": []})

    small = '{"op": "bounded.encode", "n": 2, "u": 5}'
    capped, served = within(100, [empty_frames(1000), small])
    assert capped["clause"] == "LIM-3" and served == {"bits": "01"}

    for line in (empty_frames(32), small[:-1] + ', "x": "' + "0" * (30 << 20) + '"}',
                 small[:-1] + ', "x": "' + "0" * (5 << 20) + '"}',
                 small[:-1] + ', "x": [' + "0," * (2 << 20) + '0]}',
                 small[:-1] + ', "x": [' + "{}," * (1 << 18) + '0]}'):
        refused, served = within(16, [line, small])
        assert refused["status"] == "BDP_ERR_MEMORY" and served == {"bits": "01"}, line[:60]


def test_lists_of_integers_are_read_as_strictly_as_any_json():
    def sizes(text):
        return '{"x": "[1]\\"[", "op": "rtc.encode", "y": [[0]], "sizes": %s, "bound": 9999}' % text

    draw = random.Random(1)
    pieces = ["0", "1", "7", "-", "-0", ",", ",", ", ", "\t", "[", "]", ".", "e", "+", "\f", '"']
    texts = ["[" + "".join(draw.choices(pieces, k=draw.randrange(6))) + "]" for _ in range(4000)]
    texts += [f"[{n}]" for n in (10**17, 10**18, -10**18, 2**63 - 1)]
    texts += ["[ 4095 ,\t4096,-0 ]", "[9998, 10, 100, 1000, 999]", "[-4097]", "[1,\r2]"]
    lines = tap.run("bidipack-adapter", input="\n".join(map(sizes, texts))).stdout.splitlines()
    wellformed = {}
    for text, line in zip(texts, lines):
        try:
            wellformed[line] = json.loads(sizes(text))
        except ValueError:
            assert "is not JSON" in line, text
        else:
            assert "is not JSON" not in line or "e" in text, text  # 7e777 is too large for a real
    good = {line: request for line, request in wellformed.items() if "bits" in line}
    decoded = tap.ask([{**request, **json.loads(line), "op": "rtc.decode",
                        "count": len(request["sizes"])} for line, request in good.items()])
    assert len(good) > 6
    assert [reply["sizes"] for reply in decoded] == [request["sizes"] for request in good.values()]


def test_a_wrong_call_exits_2():
    for arguments in (["--engine", "warp"], ["--threads", "0"], ["--threads", "2x"], ["file"]):
        assert arguments[-1] in tap.run("bidipack-adapter", *arguments, status=2, input="").stderr


tap.main()

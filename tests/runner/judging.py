"""Which replies pass, and what is said of those that do not."""
import zlib

import tap
from kit import TABLE, adapter, bounded, golden, judged, vectors, verdicts

VALID = {"op": "bounded.decode", "bits": "0", "u": 2}  # n and used are both 1
INVALID = {"op": "bounded.encode", "n": 5, "u": 5}
STATE = {"op": "terminate", "low": 0, "range": 2**25}
FRAME = {"op": "frame.encode", "layout": "fr", "index": "i32", "split": "interleaved", "streams": 3,
         "tables": [TABLE], "passes": [{"symbols": [0, 1, 2, 2, 1] * 9, "indexes": [0] * 45}]}
FILE = {"op": "file.encode", "layout": "uni", "index": "i32", "split": "blocks", "type": "int8",
        "shape": [2], "sequence": False, "streams": [1], "symbols": [0, 1], "tables": [TABLE]}


def check(cases, flags=()):
    results = judged([case[:2] for case in cases], flags)
    for (request, reply, verdict), result in zip(cases, results):
        assert result["verdict"] == verdict, (request, reply, result)
    return results


def test_types_are_strict():
    wrong = [(VALID, {"n": value, "used": 1}) for value in (True, 1.0, "1", [1], None, 2**64 + 1)]
    wrong += [(VALID, {"n": 1}), (STATE, {"renormalized": 0, "U": 0, "V": 1}),
              ({"op": "index.encode", "index": "i32", "sizes": [255]}, {"hex": "FF000000"}),
              (bounded(1)[0], {"bits": "111111\0"}),
              ({"op": "rtc.decode", "bits": "0", "count": 1, "bound": 2},
               {"sizes": [True], "used": 1})]
    assert {(result["verdict"], result["clause"]) for result in judged(wrong)} == {
        ("fail", "PROTO-2")}


def test_errors_results_and_skips_are_told_apart():
    right = {"n": 1, "used": 1}
    check([(VALID, {**right, "error": None, "unsupported": False}, "pass"),
           (VALID, {**right, "error": ""}, "pass"),
           (VALID, {**right, "error": "but"}, "fail"),
           (VALID, {"unsupported": True, "error": "not yet"}, "unsupported"),
           (VALID, {**right, "unsupported": 1}, "garbled"),
           (VALID, [right], "garbled"),
           (INVALID, {"error": ""}, "pass"),
           (INVALID, {"error": "no", "bits": ""}, "pass"),
           (INVALID, {"error": "", "bits": "0"}, "fail"),
           (INVALID, {"error": None}, "fail"),
           (INVALID, {}, "fail"),
           (INVALID, {"error": 1}, "garbled")])


def test_wording_spacing_and_extra_keys_do_not_matter():
    command = adapter(r"""
        print("chatter " * 20000, file=sys.stderr)
        if "error" in reply:
            reply = b'{"error": "caf\xe9 \\ud800 \\u0000 \\\\ud8 \\" 12345678901234567890123"}\n'
        else:
            reply = {"big": [2**70, -2**70, 1e-300], **dict(reversed(reply.items()))}
            text = json.dumps(reply, separators=(" ,\t", " : "))
            reply = b"\r\n\xef\xbb\xbf " + text.encode() + b" \r\n\r\n"
        """, hello="reply['ops'] += ['hello', 'from.the.future']")
    assert verdicts(vectors([VALID, INVALID, STATE]), command, status=0) == ["pass"] * 3


def flipped(request, key, places):
    """The reference's reply with each of some bytes or bits changed in turn."""
    reply, = tap.ask([request])
    text, width = reply[key], 2 if key == "hex" else 1
    for at in (width * place % len(text) for place in places):
        digit = "01"[text[at] == "0"] if width == 1 else f"{int(text[at], 16) ^ 8:x}"
        yield request, {**reply, key: text[:at] + digit + text[at + 1:]}


def test_a_failure_names_the_first_difference_and_what_lies_there():
    stream = {"body": "1234", "low": 0, "range": 2**25}
    join = {"op": "join", "layout": "fb", "forward": stream, "backward": stream}
    mixed = {"op": "mixed.join", "forward": stream, "raw": "0" * 9}
    rtc = {"op": "rtc.encode", "sizes": [5, 9, 7, 9], "bound": 16}
    pairs = [*flipped(FRAME, "hex", [4, 8, 13, -1]), *flipped(join, "hex", [1, 2, 4]),
             *flipped(rtc, "bits", [3, 4, 9]), *flipped(mixed, "hex", [0, -1]),
             *flipped(FILE, "hex", [0, 7, -6, -5, -1])]
    places = ["the i32 index, at the size of segment 1; the reply's gives segment 1 the size 132",
              "byte 0 of the 4 of forward stream 0 (segment 0)", "of backward stream 1 (segment 0)",
              "the terminator of forward stream 2", "byte 1 of the 3 of the forward stream",
              "U..V = 0..1, shared with the terminator of the backward stream",
              "byte 0 of the 3 of the backward stream", "a_1 = 9", "b_min = 5", "the tree",
              "the body", "raw bit 7", "magic", "the header block", "in frame 0, the i32 index",
              "in frame 0, the terminator of forward stream 0", "checksum of the block of frame 0"]
    results = judged(pairs)
    assert len(results) == len(places)
    for result, place in zip(results, places):
        assert place in result["place"], (place, result["place"])
    assert results[4]["message"].startswith("byte 1 of hex is b4, expected 34")


def test_a_wrong_symbol_is_traced_to_its_stream():
    request = {**FRAME, **tap.ask([FRAME])[0], "op": "frame.decode"}
    reply, = tap.ask([request])
    reply["symbols"][0][5] = 7
    result, = judged([(request, reply)])
    assert result["message"] == "symbols[0][5] is 7, expected 0"
    assert result["place"] == "a symbol of stream 2, coded with table 0"


def encoding_of(vector):
    """The request and reply that write what a vector decodes, without any trailing data."""
    request, reply = vector["request"], vector["reply"]
    key, width = ("bits", 1) if "bits" in request else ("hex", 2)
    code = request[key][:width * reply["used"]] if "used" in reply else request[key]
    request = {**request, **reply, "op": request["op"].replace("decode", "encode")}
    if "passes" in request:
        request["passes"] = [{**one, "symbols": symbols}
                             for one, symbols in zip(request["passes"], request.pop("symbols"))]
    return request, {key: code}


def test_validity_accepts_every_valid_golden_encoding_and_counts_its_waste():
    ops = {"rtc.decode", "index.decode", "frame.decode", "mixed.decode"}
    pairs = [encoding_of(vector) for vector in golden()
             if vector["kind"] == "valid" and vector["request"]["op"] in ops and "reply" in vector]
    canonical = tap.ask([request for request, _ in pairs])
    pairs = [(request, reply, best) for (request, reply), best in zip(pairs, canonical)
             if reply != best]
    assert len({request["op"] for request, _, _ in pairs}) == len(ops)

    for (_, reply, best), result in zip(pairs, judged([p[:2] for p in pairs], ["--validity"], 0)):
        (key, code), = reply.items()
        assert result["wasted_bits"] == (len(code) - len(best[key])) * (4 if key == "hex" else 1)
    strictly = judged([pair[:2] for pair in pairs])
    assert all("valid but not canonical" in result["message"] for result in strictly)
    assert {"RTC-4", "IDX-9", "TERM-7"} <= {result["clause"] for result in strictly}


def test_validity_refuses_padding_and_other_contents():
    rtc = {"op": "rtc.encode", "sizes": [5, 9], "bound": 16}
    index = {"op": "index.encode", "index": "gamma", "sizes": [2, 3]}
    cases = []
    for request, other in ((rtc, {"sizes": [9, 5]}), (index, {"sizes": [3, 2]}),
                           (FRAME, {"split": "blocks"}), (FILE, {"symbols": [1, 0]}),
                           (FILE, {"type": "int16"}), (FILE, {"streams": [2]}),
                           (FILE, {"index": "gamma"}), (FILE, {"tables": [TABLE, TABLE]})):
        right, wrong = tap.ask([request, {**request, **other}])
        (key, code), = right.items()
        cases += [(request, reply, "fail") for reply in (wrong, {key: code + "00"}, {key: ""})]
    check(cases, ["--validity"])


def test_validity_accepts_a_file_with_another_terminator():
    data = bytearray.fromhex(tap.ask([FILE])[0]["hex"])
    data[-5] += 1
    header_end = 6 + data[5]
    data[-4:] = zlib.crc32(data[:header_end] + data[header_end + 4:-4]).to_bytes(4, "little")
    assert judged([(FILE, {"hex": data.hex()})], ["--validity"], 0)[0]["wasted_bits"] == 0
    assert judged([(FILE, {"hex": data.hex()})])[0]["clause"] == "TERM-7"


def test_validity_of_a_join_is_exactly_term_6():
    forward = {"body": "12ff", "low": 254 << 24, "range": 4 << 24}  # T in 254..257
    backward = {"body": "80", "low": 127 << 24, "range": 2 << 24}  # stored in fr as fe or 01
    request = {"op": "join", "layout": "fr", "forward": forward, "backward": backward}
    streams = {"12fffd": False, "12fffe": True, "12ffff": True, "12ff00": False, "12ff01": False,
               "130000": True, "130001": True, "130002": False, "1300fe": False}
    cases = []
    for stream, fits in streams.items():
        for last in ("fe", "01", "7f", ""):
            valid = fits and (last or stream[-2:]) in ("fe", "01")
            for shared in (False, True):
                verdict = "pass" if valid and shared == (last == "") else "fail"
                cases.append((request, {"hex": stream + last + "01", "shared": shared}, verdict))
    results = check(cases, ["--validity"])
    assert {r.get("wasted_bits") for r in results if r["verdict"] == "pass"} == {None, 0, 8}


def test_validity_of_a_mixed_ending_is_exactly_mix_2_and_mix_3():
    two = {"low": 7 << 29, "range": 1 << 30}  # s = 3, and T is 7, or 8 with a carry
    one = {"low": 7 << 29, "range": (1 << 30) - 1}
    cases = []
    for state, fitting in ((two, {7, 8}), (one, {7})):
        for terminator in range(6, 10):
            verdict = "pass" if terminator in fitting else "fail"
            cases += [({"op": "mixed.terminate", **state}, {"s": 3, "T": terminator}, verdict),
                      ({"op": "mixed.terminate", **state}, {"s": 4, "T": terminator}, "fail")]
            request = {"op": "mixed.join", "forward": {"body": "12", **state}, "raw": "10"}
            for gap, raw in ((0, 1), (5, 1), (0, 2)):
                segment = (0x12 * 8 + terminator) << 5 | gap << 2 | raw
                cases.append((request, {"hex": f"{segment:04x}"}, verdict if raw == 1 else "fail"))
    check(cases, ["--validity"])


tap.main()

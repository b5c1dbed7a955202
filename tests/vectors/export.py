"""Each export holds what the JSON does."""
import json
import os
import re
import shlex
import shutil
import struct
import subprocess
from pathlib import Path

import tap

GOLDEN = tap.SOURCE / "vectors/golden"
CC = [*shlex.split(os.environ.get("CC", "cc")), "-std=c11", "-D_XOPEN_SOURCE=700",
      *(f"-I{tap.SOURCE / folder}" for folder in ("ref/include", "ref", "."))]
KINDS = ["canonical", "valid", "invalid"]
LAYOUTS = {"uni": 0, "fb": 1, "fr": 2}


def export(form, output, *arguments, **options):
    return tap.run("bidipack-vectors", "export", "--format", form, "-o", output, *arguments,
                   **options)


def load(path, op=None):
    vectors = json.loads(Path(path).read_text())["vectors"]
    return [vector for vector in vectors if op in (None, vector["request"]["op"])]


def save(path, vectors):
    Path(path).write_text(json.dumps({"format": 1, "layer": "test", "vectors": vectors}))


def test_binary_files_hold_the_lists_and_the_index_the_rest():
    tap.run("bidipack-vectors", "fresh", "--op", "frame.decode", "--count", 60, "--size", 40,
            "-o", "fresh.json")
    export("binary", "out", "fresh.json")
    lines = Path("out/index.txt").read_text().splitlines()
    assert len(lines) == 60
    for line, vector in zip(lines, load("fresh.json")):
        request, reply = vector["request"], vector["reply"]
        name, kind, *pairs = line.split()
        scalars = {key: int(value) for key, value in (pair.split("=") for pair in pairs)}

        def integers(field):
            path = Path("out", name, field + ".bin")
            data = path.read_bytes() if path.exists() else b""
            return [n for n, in struct.iter_unpack("<q", data)]

        assert (name, kind) == (vector["id"], vector["kind"])
        assert Path("out", name, "request.hex.bin").read_bytes().hex() == request["hex"]
        assert scalars["request.streams"] == request["streams"]
        assert scalars["request.passes"] == len(request["passes"])
        assert scalars["request.layout"] == LAYOUTS.get(request["layout"], -1)
        assert scalars.get("reply.used") == reply.get("used")
        assert integers("request.tables.cdf") == sum((t["cdf"] for t in request["tables"]), [])
        assert integers("reply.symbols") == sum(reply.get("symbols", []), [])
        assert integers("reply.symbols.lengths") == list(map(len, reply.get("symbols", [])))


def replay(*sources):
    export("c", "vectors.h", *sources)
    if not list(Path().glob("*.o")):
        for files in ("ref/codec/*.c", "ref/fast/*.c", "ref/lib/*.c", "ref/support/names.c",
                      "ref/protocol/*.c", "vectors/replay/*.c"):
            for path in tap.SOURCE.glob(files):
                subprocess.run([*CC, "-c", path, "-o", f"{path.parent.name}-{path.stem}.o"],
                               check=True)
    subprocess.run([*CC, *Path().glob("*.o"), "-Wall", "-Wextra", "-Wpedantic", "-Werror",
                    "-DBDP_VECTORS_IMPLEMENTATION", "-x", "c", "vectors.h", "-pthread",
                    "-o", "replay"], check=True)
    return subprocess.run(["./replay", "--ref"], capture_output=True, text=True)


def spoilt(vector):
    """Copies of a vector, each with one wrong expectation."""
    yield {**vector, "id": vector["id"] + "-refusal", "kind": "invalid", "reply": {"error": ""}}
    for key, value in vector["reply"].items():
        if isinstance(value, list):
            wrong = value + [[0] if vector["request"]["op"] == "frame.decode" else 0]
        elif isinstance(value, str):
            wrong = "bool" if key == "type" else value + "00"
        else:
            wrong = not value if isinstance(value, bool) else value + 1
        yield {**vector, "id": f"{vector['id']}-{key}", "reply": {**vector["reply"], key: wrong}}


def test_the_c_header_replays_and_a_wrong_reply_fails():
    layers = [path for path in GOLDEN.glob("*.json") if path.name != "limits.json"]
    count = sum(len(load(path)) for path in layers)
    result = replay(*layers)
    assert (result.returncode, result.stdout) == (0, f"ref: {count} of {count} vectors pass\n")

    tap.run("bidipack-vectors", "fresh", "--count", 18, "--size", 40, "-o", "fresh.json")
    wrong = [copy for vector in load("fresh.json") for copy in spoilt(vector)]
    wrong.append({**load(GOLDEN / "rtc.json")[-1], "kind": "valid", "reply": {}})
    save("wrong.json", wrong)
    result = replay("wrong.json")
    assert result.returncode == 1 and f"ref: 0 of {len(wrong)} vectors pass" in result.stdout


def memory(folder, field):
    """Each vector's words."""
    words, starts = ([int(word, 16) for word in Path(folder, field + suffix).read_text().split()]
                     for suffix in (".mem", ".at.mem"))
    return [words[start:end] for start, end in zip(starts, starts[1:])]


def test_memories_hold_each_field_and_the_decoder_state():
    export("readmemh", "out", GOLDEN / "mixed.json")
    vectors = load(GOLDEN / "mixed.json", "mixed.decode")
    folder = Path("out/mixed.decode")
    assert (folder / "ids.txt").read_text().split() == [vector["id"] for vector in vectors]
    kinds = (folder / "kind.mem").read_text().split()
    assert [KINDS[int(kind)] for kind in kinds] == [vector["kind"] for vector in vectors]
    fields = "request.hex reply.symbols reply.raw trace.shifted trace.low trace.code".split()
    for vector, data, symbols, raw, *trace in zip(vectors, *(memory(folder, f) for f in fields)):
        assert bytes(data).hex() == vector["request"]["hex"]
        assert symbols == [x % 2**64 for x in vector["reply"].get("symbols", [])]
        assert "".join(map(str, raw)) == vector["reply"].get("raw", "")
        assert len(trace[0]) == len(symbols)
        for shifted, low, code in zip(*trace):
            window = int.from_bytes(bytes(data[shifted:shifted + 4]).ljust(4, b"\0"), "big")
            assert (low + code) % 2**32 == window


def test_entry_points_and_streams_make_up_the_frame():
    export("binary", "out", "--id", "frame.encode/f[br]-*", "--id", "index.decode/three-sizes-bic",
           GOLDEN / "frame.json", GOLDEN / "index.json")

    def field(name, key):
        data = Path("out", name, key + ".bin").read_bytes()
        return data if key.endswith("hex") else [n for n, in struct.iter_unpack("<q", data)]

    assert field("index.decode/three-sizes-bic", "index.entry_points") == [0, 17, 57, 80]
    frames = [v for v in load(GOLDEN / "frame.json") if Path("out", v["id"]).exists()]
    assert len(frames) > 8
    for name, layout in ((vector["id"], vector["request"]["layout"]) for vector in frames):
        segments = field(name, "reply.hex")[field(name, "index.size")[0]:]
        h, rest = field(name, "index.entry_points"), field(name, "stream.hex")
        assert h[-1] == len(segments)
        for k, length in enumerate(field(name, "stream.hex.lengths")):
            segment = segments[h[k // 2]:h[k // 2 + 1]][::-1 if k % 2 else 1]
            if k % 2 and layout == "fr":
                segment = bytes(int(f"{n:08b}"[::-1], 2) for n in segment)
            assert segment[:length] == rest[:length]
            rest = rest[length:]
        assert rest == b""


def simulate(folder, *change):
    """The bench's last line, perhaps with one of its texts replaced by another."""
    text = (tap.SOURCE / "vectors/verilog/bench.v").read_text()
    assert not change or change[0] in text
    Path(folder, "bench.v").write_text(text.replace(*change) if change else text)
    subprocess.run(["iverilog", "-o", "bench", "bench.v"], cwd=folder, check=True)
    result = subprocess.run(["vvp", "bench"], cwd=folder, capture_output=True, text=True)
    states, refusals, wrong = map(int, re.search(
        r"(\d+) states and (\d+) refusals checked, (\d+) vectors wrong", result.stdout).groups())
    assert (result.returncode != 0) == (wrong > 0)
    return states, refusals, wrong


def test_the_verilog_encoder_and_decoder_reproduce_the_traces():
    if not shutil.which("iverilog"):
        raise tap.Skip("iverilog is not installed")
    layers = [GOLDEN / name for name in ("frame.json", "coder.json", "table.json")]
    export("readmemh", "out", "--id", "frame.*", *layers)
    for op, least_refusals in ("frame.encode", 0), ("frame.decode", 150):
        count = sum(len(each["indexes"]) for path in layers for vector in load(path, op)
                    if vector["kind"] != "invalid" for each in vector["request"]["passes"])
        states, refusals, wrong = simulate(f"out/{op}")
        assert (states, wrong) == (count, 0) and refusals >= least_refusals

    export("readmemh", "few", "--id", "frame.*/fr-rtc-*", "--id", "*/needless-first-slot", *layers)
    assert simulate("few/frame.encode", "low[k] << 8", "low[k] << 7")[2] > 0
    assert simulate("few/frame.decode", "layout[v] == FR", "0")[2] > 0
    assert simulate("few/frame.decode", " || slot_of(x) != escape", "")[1:] == (1, 1)


def test_repeated_options_add_up_or_are_remarked_on():
    rtc = GOLDEN / "rtc.json"
    header = export("c", "-", "--id", "rtc.encode/ties", "--id", "rtc.decode/ties", rtc).stdout
    assert "bdp_vector_count = 2;" in header
    assert "matches 'tyes'" in export("c", "-", "--id", "tyes", "--id", "*", rtc, status=1).stderr

    fresh = tap.run("bidipack-vectors", "fresh", "--op", "rtc.decode", "--op", "index.decode",
                    "--kind", "valid", "--kind", "invalid", "--count", 9, "--count", 4, "--size", 9)
    assert {(v["request"]["op"], v["kind"]) for v in json.loads(fresh.stdout)["vectors"]} == {
        (op, kind) for op in ("rtc.decode", "index.decode") for kind in ("valid", "invalid")}
    assert "--count takes one value, so '4' replaces" in fresh.stderr
    assert "matches 'x'" in tap.run("bidipack-vectors", "fresh", "--op", "x", "--op", "*",
                                    status=2).stderr


def test_large_vectors_are_exported_on_request():
    name = "file.decode/block-of-65536"
    assert "add --large" in export("binary", "out", "--id", name, GOLDEN, status=1).stderr
    export("binary", "out", "--large", "--id", name, GOLDEN)
    assert Path("out", name, "request.hex.bin").stat().st_size > 65536


def test_each_command_keeps_to_limits():
    limits = ["--limit", "streams=11", "--limit", "layouts=fb", "--limit", "symbols=300"]
    export("readmemh", "out", *limits, "--id", "frame.decode/*")
    assert max(n for n, in memory("out/frame.decode", "request.streams") if n < 2**63) == 11
    assert {n for n, in memory("out/frame.decode", "request.layout")} - {2**64 - 1} == {1}

    tap.run("bidipack-vectors", "golden", *limits, "-o", "set")
    tap.run("bidipack-vectors", "fresh", *limits, "--op", "frame.encode", "--kind", "canonical",
            "--count", 20, "-o", "fresh.json")
    for path, least in ("set/frame.json", 2), ("set/device.json", 11), ("fresh.json", 2):
        requests = [v["request"] for v in load(Path(path), "frame.encode")
                    if v["kind"] != "invalid"]
        assert {request["layout"] for request in requests} == {"fb"}
        assert least <= max(request["streams"] for request in requests) <= 11
    assert len(load(Path("fresh.json"))) == 20


def test_with_no_input_it_exports_the_golden_set():
    assert (export("c", "-", "--id", "terminate/*").stdout ==
            export("c", "-", GOLDEN / "terminate.json").stdout)


def test_bad_input_is_refused_and_the_old_output_kept():
    good = load(GOLDEN / "index.json", "index.decode")[0]
    Path("old.h").write_text("kept")
    for vectors, cause in (([], "no vector's id matches"),
                           ([good, good], "two vectors have the id"),
                           ([good, 7], "bad.json: vector 2 needs an id"),
                           ([{**good, "id": "a/../../b"}], "needs an id"),
                           ([{**good, "kind": "odd"}], "no known kind"),
                           ([{**good, "clauses": ['"']}], "malformed clause"),
                           ([{**good, "request": {"op": "hello"}}], "known op"),
                           ([{**good, "reply": {"hex": "abc"}}], "not well formed"),
                           ([{**good, "reply": {"sizes": [1.5]}}], "not well formed")):
        save("bad.json", vectors)
        assert cause in export("c", "old.h", "bad.json", status=1).stderr, cause
    for text, cause in ("{\n[", "bad.json:2: not JSON"), ("{}", "not a file of vectors"):
        Path("bad.json").write_text(text)
        assert cause in export("c", "old.h", "bad.json", status=1).stderr
    assert "cannot read none.json" in export("c", "old.h", "none.json", status=1).stderr
    assert Path("old.h").read_text() == "kept" and len(list(Path().iterdir())) == 2


tap.main()

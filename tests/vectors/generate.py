"""bidipack-vectors: the golden set, fresh sets, the schema and the command line."""
import json
import sys
from pathlib import Path

import tap

GOLDEN = tap.SOURCE / "vectors/golden"
PYTHON_ADAPTER = [sys.executable, tap.SOURCE / "conformance/adapters/python/adapter.py"]


def vectors(*arguments, **options):
    return tap.run("bidipack-vectors", *arguments, **options)


def fresh(*arguments):
    return json.loads(vectors("fresh", "--size", 99, *arguments).stdout)["vectors"]


def test_the_golden_set_regenerates_byte_for_byte():
    vectors("golden", "--output", "new/folder")
    made = {path.name: path.read_bytes() for path in Path("new/folder").iterdir()}
    kept = {path.name: path.read_bytes() for path in GOLDEN.iterdir()}
    stale = [name for name in made.keys() | kept.keys() if made.get(name) != kept.get(name)]
    assert not stale, f"run `make golden`: {stale}"
    assert sum(map(len, made.values())) < 6_500_000


def test_the_schema_follows_from_the_table_of_operations():
    kept = (tap.SOURCE / "vectors/schema.json").read_text()
    assert tap.run("vectors/renew-schema", input=kept).stdout == kept, "run `make golden`"


def abridged(value):
    """The validator takes minutes over a million integers, so long lists lose their middles."""
    if isinstance(value, dict):
        return {key: abridged(inner) for key, inner in value.items()}
    if isinstance(value, list):
        return [abridged(inner) for inner in (value if len(value) < 5 else value[:2] + value[-2:])]
    return value


def validator():
    try:
        import jsonschema
    except ImportError:
        raise tap.Skip("jsonschema is not installed")
    if not hasattr(jsonschema, "Draft202012Validator"):
        raise tap.Skip("jsonschema is older than version 4")
    schema = json.loads((tap.SOURCE / "vectors/schema.json").read_text())
    jsonschema.Draft202012Validator.check_schema(schema)
    return jsonschema.Draft202012Validator(schema)


def test_golden_and_fresh_vectors_meet_the_schema():
    check = validator()
    files = [json.loads(path.read_text()) for path in GOLDEN.glob("*.json")]
    for file in *files, json.loads(vectors("fresh", "--count", 108, "--size", 99).stdout):
        check.validate({**file, "vectors": [abridged(vector) for vector in file["vectors"]]})


def test_the_schema_refuses_malformed_vectors():
    check = validator()
    good = fresh("--op", "index.decode", "--count", 1)[0]
    assert check.is_valid({"format": 1, "layer": "finding", "vectors": [good]})
    for change in ({"kind": "invalid"}, {"reply": {"error": "no"}}, {"reply": {"used": 1}},
                   {"clauses": []}, {"id": "../up"}, {"request": {"op": "index.decode"}},
                   {"request": {**good["request"], "hex": "ABC"}},
                   {"request": {**good["request"], "count": 2**53}}):
        file = {"format": 1, "layer": "finding", "vectors": [{**good, **change}]}
        assert not check.is_valid(file), change


def test_both_adapters_agree_with_fresh_sets():
    for seed, size, count in (1, 1, 270), (2, 40, 1080), (2**64 - 1, 3000, 108):
        vectors("fresh", "--seed", seed, "--size", size, "--count", count, "-o", f"{seed}.json")
    for adapter in [tap.BUILD / "bidipack-adapter"], PYTHON_ADAPTER:
        report = tap.run("bidipack-conform", "--vectors", ".", "--strict", "--", *adapter).stdout
        assert "1458 passed, 0 failed" in report


def test_a_seed_decides_a_fresh_set_and_a_longer_one_extends_it():
    short = fresh("--seed", 5, "--count", 60)
    assert short == fresh("--seed", 5, "--count", 90)[:60]
    others = fresh("--seed", 6, "--count", 60)
    assert sum(a["request"] == b["request"] for a, b in zip(short, others)) < 10


def test_fresh_sets_follow_their_options():
    assert len({vector["request"]["op"] for vector in fresh("--count", 18)}) == 18
    for kind in "canonical", "valid", "invalid":
        made = fresh("--kind", kind, "--op", "frame.d*", "--count", 40)
        assert [(v["kind"], v["request"]["op"]) for v in made] == [(kind, "frame.decode")] * 40


def test_fresh_sizes_lie_on_a_log_scale_and_around_powers_of_two():
    made = fresh("--op", "rtc.encode", "--kind", "canonical", "--size", 5000, "--count", 200)
    counts = [len(vector["request"]["sizes"]) for vector in made]
    assert {count.bit_length() for count in counts} == set(range(1, 14)) and max(counts) <= 5000
    assert sum(abs(count - 2**k) <= 3 for count in counts for k in range(7, 13)) > 25


def test_fresh_frames_have_many_streams_passes_and_tables():
    made = [vector["request"] for vector in
            fresh("--op", "frame.decode", "--kind", "valid", "--size", 70000, "--count", 150)]
    assert max(request["streams"] for request in made) > 2000
    assert max(len(request["passes"]) for request in made) > 256
    assert max(len(request["tables"]) for request in made) > 64


def test_wrong_calls_name_the_cause():
    for words, cause in (("", "give a command"), ("gold", "unknown command 'gold'"),
                         ("golden", "needs --output"), ("golden -o", "-o needs a value"),
                         ("golden -o x --seed 1", "golden has no option --seed"),
                         ("fresh --sed 1", "unknown option --sed"), ("fresh x", "argument 'x'"),
                         ("fresh --count 0", "--count '0'"), ("fresh --seed -1", "--seed '-1'"),
                         ("fresh --size 1e3", "--size '1e3'"),
                         ("fresh --kind good", "--kind 'good'"),
                         ("fresh --op rtc", "no operation matches 'rtc'"),
                         ("fresh --op join --kind valid", "decodes"),
                         ("export -o x", "needs --format"),
                         ("export --format binary -o -", "standard output")):
        assert cause in vectors(*words.split(), status=2).stderr, words
    assert not list(Path().iterdir())


def test_every_command_has_help_with_an_example_and_a_version():
    for command in [], ["golden"], ["fresh"], ["export"]:
        assert "Example:\n  bidipack-vectors" in vectors(*command, "--help").stdout
        assert vectors(*command, "--version").stdout.startswith("bidipack-vectors 1.")


def test_a_failed_write_is_reported():
    Path("file").write_text("kept")
    assert "cannot make the folder file" in vectors("golden", "-o", "file/x", status=1).stderr
    assert "cannot write none/x" in vectors("fresh", "-o", "none/x", status=1).stderr
    assert Path("file").read_text() == "kept"


tap.main()

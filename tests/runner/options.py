"""Choosing vectors, known failures, finding the golden set, and wrong calls."""
import json
import shutil
from pathlib import Path

import tap
from kit import CONFORM, REFERENCE, adapter, bounded, conform, golden, report, vectors

ODD_ONES_FAIL = "reply['bits'] += '0' * (request['n'] % 2)"


def listed(*flags):
    return [line.split("\t")[0] for line in conform("--list", *flags).stdout.splitlines()]


def test_filters_and_profiles():
    everything = golden()

    def having(test):
        return {vector["id"] for vector in everything if test(vector)}

    packing, own = (set(listed("--profile", name)) for name in ("packing", "own-coder"))
    assert packing == having(lambda v: v["request"]["op"] in ("pack", "unpack"))
    assert set(listed()) == having(bool) | own | {"protocol-unknown-op"}
    assert set(listed("--profile", "full")) == set(listed()) - packing - own
    assert set(listed("--profile", "paper-only")) == having(lambda v: v["paper"])
    assert set(listed("--profile", "decoder")) == having(
        lambda v: "decode" in v["request"]["op"] or "gaussian" in v["request"]["op"])
    assert set(listed("--profile", "encoder")) == having(
        lambda v: "decode" not in v["request"]["op"]) - packing
    assert set(listed("--clause", "AC-1", "--clause", "rtc", "--op", "*.encode")) == having(
        lambda v: v["request"]["op"].endswith(".encode") and
        any(clause == "AC-1" or clause.startswith("RTC-") for clause in v["clauses"]))


def test_ids_and_shards():
    flags = vectors(bounded(12))
    assert listed(*flags, "--id", "v1") == ["v1"]
    assert listed(*flags, "--id", "v1?", "--id", "v[23]") == ["v2", "v3", "v10", "v11"]
    assert listed(*flags, "--id", "v?", "--shard", "2/4") == ["v1", "v5", "v9"]
    shards = [listed(*flags, "--shard", f"{i}/5") for i in range(1, 6)]
    assert sorted(sum(shards, [])) == sorted(listed(*flags))
    assert json.loads(conform(*flags, "--list", "--format", "json").stdout)[0] == {
        "id": "v0", "op": "bounded.encode", "clauses": ["BITS-3"], "about": "A test."}


def test_a_run_in_which_nothing_is_tested_fails():
    flags = [*vectors(bounded(2)), "--profile", "decoder"]
    assert report(flags, REFERENCE, status=1)["reason"] == "the filters leave no vector"


def test_a_filtered_or_skipped_profile_is_not_met():
    flags = vectors(bounded(3))
    skipper = adapter("if request['n'] == 1: reply = {'unsupported': True}")
    assert report(flags, REFERENCE)["profiles"]["full"]["met"]
    assert not report(flags, REFERENCE)["profiles"]["decoder"]["met"]
    assert not report([*flags, "--id", "v1"], REFERENCE)["profiles"]["full"]["met"]
    assert not report(flags, skipper)["profiles"]["full"]["met"]
    assert "no skip" in report([*flags, "--strict"], skipper, status=1)["reason"]


def test_known_failures():
    flags = [*vectors(bounded(4)), "--known-failures", "known"]
    command = adapter(ODD_ONES_FAIL)
    conform(*flags[:2], "--format", "failures", "--output", "known", "--", *command, status=1)
    outcome = report([*flags, "--strict", "--fail-fast"], command)
    assert outcome["counts"]["known"] == 2 and not outcome["profiles"]["full"]["met"]

    Path("known").write_text("v1\n")
    assert report(flags, command, status=1)["counts"]["fail"] == 1

    Path("known").write_text("v[123]\n\nv9\n")
    result = conform(*flags, "--", *command)
    assert "not ok 2 - v1 # TODO known failure\n" in result.stdout
    assert "\nok 3 - v2 (known failure that now passes)\n" in result.stdout
    assert "known:3: 'v9' is the id of no vector" in result.stderr
    conform(*flags, "--strict", "--", *command, status=1)


def test_known_failures_however_they_are_saved():
    flags = [*vectors(bounded(4)), "--known-failures", "known", "--strict"]
    text = "# café\n\n\u00a0 v1\t# why\n\tv3\u00a0"
    for encoding, end in (("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("utf-16-be", "\r")):
        Path("known").write_bytes(text.replace("\n", end).encode(encoding))
        assert conform(*flags, "--", *adapter(ODD_ONES_FAIL)).stderr == ""


def test_vectors_come_from_files_and_folders():
    Path("set").mkdir()
    vectors(bounded(1), "set/b.json", ["b"])
    vectors(bounded(1), "set/a.json", ["a"])
    Path("set/notes.txt").write_text("not JSON")
    Path("set/schema.json").write_text('{"$schema": "x"}')
    assert listed("--vectors", "set", *vectors(bounded(1))) == ["a", "b", "v0"]


def test_a_bad_vector_file_is_named_with_its_fault():
    good = '{"id": "a", "clauses": ["X"], "request": {"op": "join"}, "reply": {"error": ""}}'
    for entries, words in (("", "holds no vectors"), ("\n}", "bad.json:2:1"),
                           (f"{good}, {good}", "the id a is already taken"),
                           (f"{good}, {{}}", 'vectors[1] needs an "id"'),
                           (good.replace('"op"', '"po"'), 'with an "op"'),
                           (good.replace('"error": ""', ""), '"reply"'),
                           (good.replace('"X"', ""), '"clauses"')):
        Path("bad.json").write_text(f'{{"format": 1, "vectors": [{entries}]}}')
        assert words in conform("--list", "--vectors", "bad.json", status=2).stderr
    Path("bad.json").write_text(f'{{"format": 2, "vectors": [{good}]}}')
    assert '"format": 1' in conform("--list", "--vectors", "bad.json", status=2).stderr


def test_a_wrong_vector_is_pointed_out():
    flags = vectors(bounded(1))
    Path(flags[1]).write_text(Path(flags[1]).read_text().replace('"u": 100', '"u": 3'))
    result, = report([*flags, "--validity"], REFERENCE, status=1)["results"]
    assert "the reference disagrees with this vector" in result["message"]


def test_a_moved_installation_finds_its_own_vectors():
    for folder in ("moved/bin", "moved/share/bidipack/vectors"):
        Path(folder).mkdir(parents=True)
    shutil.copy(CONFORM, "moved/bin")
    vectors(bounded(1), "moved/share/bidipack/vectors/only.json")
    Path("link").symlink_to("moved/bin/bidipack-conform")
    assert tap.run(Path.cwd() / "link", "--list").stdout.startswith("v0\t")


def test_wrong_calls():
    flags = vectors(bounded(2))
    for wrong in (["--jobs", "0"], ["--jobs", "2x"], ["--timeout", "-1"], ["--timeout", "nan"],
                  ["--shard", "0/2"], ["--shard", "3/2"], ["--shard", "2"], ["--profile", "all"],
                  ["--format", "xml"], ["--id", "nothing"], ["--clause", "BITS-9"], ["--op", "x"],
                  ["--vectors", "absent"], ["--known-failures", "absent"], ["--seed", "1"],
                  ["--output", "absent/report"], ["--nonsense"], ["--limit", "lanes=4"],
                  ["--limit", "streams=0"], ["--limit", "streams"], ["--limit", "layouts=fb,x"]):
        result = conform(*flags, *wrong, "--", *REFERENCE, status=2)
        assert result.stdout == "" and any(word in result.stderr for word in wrong), result.stderr
    assert "does not go with --fuzz" in conform(*flags, "--fuzz", 1, "cat", status=2).stderr
    assert "no operation" in conform("--fuzz", 1, "--op", "x", "cat", status=2).stderr
    assert "not a folder" in conform("--fuzz", 1, "--findings", flags[1], "cat", status=2).stderr
    assert "no adapter" in conform(status=2).stderr
    assert "cannot run './absent'" in conform(*flags, "--", "./absent", status=2).stderr
    assert "separate words" in conform(*flags, "--", "python3 a.py", status=2).stderr


def test_a_script_that_cannot_start_is_told_why():
    for start, words, status in ((b"#!/bin/sh\r\n", "CRLF", 2),
                                 (b"#!/usr/bin/env sh\r\n", "CRLF", 1),
                                 (b"#!/absent/python\n", "'/absent/python'", 2)):
        Path("script").write_bytes(start)
        Path("script").chmod(0o755)
        result = conform(*vectors(bounded(1)), "--", "./script", status=status)
        assert words in result.stdout + result.stderr, result


def test_every_option_is_in_the_manuals():
    options = {word.strip(",;") for word in conform("--help").stdout.split() if word[:2] == "--"}
    for manual in ("conformance/runner/bidipack-conform.1", "docs/conformance.md"):
        text = (tap.SOURCE / manual).read_text().replace("\\-", "-")
        assert [option for option in options if option.rstrip(")") not in text] == [], manual
    assert conform("--version").stdout.startswith("bidipack-conform 1.")


tap.main()

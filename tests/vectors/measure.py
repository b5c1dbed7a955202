"""The table of clauses, and the parts of `make mutants` that are quick to check."""
import contextlib
import io
import json
import sys
from pathlib import Path

import tap

TOOLS = tap.SOURCE / "conformance/mutants"
sys.path.insert(0, str(TOOLS))

from operators import mutants_of  # noqa: E402
from reasons import account_for, read_verdicts  # noqa: E402
from source import Source, mutated_sources  # noqa: E402


def clauses(root, status=0):
    return tap.run(sys.executable, TOOLS / "clauses.py", "--root", root, status=status)


def test_the_table_of_clauses_is_complete_and_current():
    assert clauses(tap.SOURCE).stdout == (tap.SOURCE / "docs/clauses.md").read_text(), \
        "run `make clauses`"


def test_untested_and_unknown_clauses_are_faults():
    for folder in "spec", "ref/codec", "vectors/golden":
        Path(folder).mkdir(parents=True)
    Path("spec/01.md").write_text(
        "## A-1 One [B]\n## A-2 Two [P, eq. 1]\n## A-3 Three [B, no vector]\n")
    Path("ref/codec/a.c").write_text("/* [A-1, A-7] */\n")
    Path("vectors/golden/a.json").write_text(json.dumps({"vectors": [
        {"id": "op/x", "clauses": ["A-1", "A-2", "A-8"], "kind": "valid", "paper": True}]}))
    assert clauses(".", status=1).stderr.splitlines() == [
        "ref/codec/a.c cites the unknown clause A-7",
        "op/x claims the paper alone, but cites A-1",
        "op/x cites the unknown clause A-8",
        "no vector chiefly tests A-2"]


def test_mutants_change_code_and_leave_comments():
    Path("a.c").write_text("#include <a-1.h>\n/*@ requires x < 1; */\nint f(int *x)\n{\n"
                           "    if (*x < 0 || g(y && z))\n        h(); /* 2 + 2 */\n}\n")
    assert [mutant.name.removeprefix("a.c f: ") for mutant in mutants_of(Source(Path("a.c")))] == [
        "if (*x <= 0 || g(y && z))", "if (*x < 0 && g(y && z))", "if (*x < 0 || g(y || z))",
        "if (*x < 1 || g(y && z))", "if (false) for *x < 0 || g(y && z)", "if (g(y && z))",
        "if (*x < 0)", "if (false) h();"]


def test_every_explained_survivor_is_still_a_mutant():
    names = [mutant.name for source in mutated_sources() for mutant in mutants_of(source)]
    assert len(set(names)) == len(names) >= 400
    functions = {f"{source.path.name} {f.name}" for source in mutated_sources()
                 for f in source.functions}
    for entry in read_verdicts(TOOLS / "survivors.txt").keys() - set(names):
        assert entry.endswith((": *", " bits")) and entry.partition(":")[0] in functions, entry


def test_a_size_that_a_vector_can_reach_is_not_too_large():
    Path("list").write_text("too large: It is.\n    a.c f: n in 16 bits\n")
    try:
        read_verdicts(Path("list"))
    except SystemExit as refusal:
        assert "2^22" in str(refusal)
    else:
        assert False


def test_a_list_of_reasons_must_match_exactly():
    Path("list").write_text("# Note\n\nequivalent: Because.\n    a\n\nout of reach: So.\n    b\n")
    with contextlib.redirect_stdout(io.StringIO()):
        verdicts = [account_for(found, Path("list")) for found in (["a", "b"], ["a"], list("abc"))]
    assert verdicts == [True, False, False]


tap.main()

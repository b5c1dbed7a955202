"""Prints docs/clauses.md, which ties each clause to its equations, functions and vectors. Fails
if a testable clause has no vector, or if code or a vector cites an unknown clause.
Example: clauses.py > docs/clauses.md"""
import argparse
import json
import re
import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from source import ROOT, Source

CODE = ["ref/codec/*.[ch]", "ref/fast/pass.c", "ref/lib/*.[ch]", "ref/protocol/json/serve.c"]
HEADING = re.compile(r"^## ([A-Z]+-\d+) (.+) \[([PB])(?:, (.*))?\]$", re.MULTILINE)
CITATION = re.compile(r"\[([A-Z]+-\d+(?:,[\s*]+[A-Z]+-\d+)*)\]")
CLAUSE = re.compile(r"[A-Z]+-\d+")
KINDS = ["canonical", "valid", "invalid"]
PREAMBLE = """\
# Clauses, functions and vectors

Each clause of the [specification](../spec/README.md), the part of the paper that it comes from, the
functions that cite it, and the [golden vectors](vectors.md) that test it. *Vectors* counts those
that cite the clause: canonical / valid / invalid. The example is one that chiefly tests it, and
`bidipack-conform --list --clause RTC-2` names them all.

`make clauses` writes this page, and `make check` fails if it is stale.

| clause | paper | functions | vectors | example |
|---|---|---|---|---|
"""


@dataclass
class Clause:
    title: str
    chapter: str
    from_paper: bool
    note: str  # the paper's equations, or "no vector"
    functions: dict[Path, list[str]] = field(default_factory=dict)
    kinds: Counter[str] = field(default_factory=Counter)
    example: str = ""

    @property
    def testable(self) -> bool:
        return "no vector" not in self.note


def read_clauses(root: Path) -> dict[str, Clause]:
    return {name: Clause(title, path.name, tag == "P", note)
            for path in sorted(root.glob("spec/*.md"))
            for name, title, tag, note in HEADING.findall(path.read_text())}


def citations(text: str) -> list[str]:
    return [name for group in CITATION.findall(text) for name in CLAUSE.findall(group)]


def cited_by_functions(source: Source) -> Iterator[tuple[str, str]]:
    """In its body or its comments, which begin after the last blank line above it."""
    for function in source.functions:
        above = source.text.rfind("\n\n", 0, function.start)
        while source.text.rfind("/*", 0, above) > source.text.rfind("*/", 0, above):
            above = source.text.rfind("\n\n", 0, above)
        for name in dict.fromkeys(citations(source.text[above:function.end])):
            yield name, function.name


def add_functions(clauses: dict[str, Clause], root: Path) -> Iterator[str]:
    """Yields what is wrong."""
    for path in (path for files in CODE for path in sorted(root.glob(files))):
        source = Source(path)
        yield from (f"{path.relative_to(root)} cites the unknown clause {name}"
                    for name in citations(source.text) if name not in clauses)
        for name, function in cited_by_functions(source):
            if name in clauses:
                clauses[name].functions.setdefault(path.relative_to(root), []).append(function)


def add_vectors(clauses: dict[str, Clause], root: Path) -> Iterator[str]:
    """Yields what is wrong."""
    for path in sorted(root.glob("vectors/golden/*.json")):
        for vector in json.loads(path.read_text())["vectors"]:
            for name in vector["clauses"]:
                if name not in clauses:
                    yield f"{vector['id']} cites the unknown clause {name}"
                    continue
                clause = clauses[name]
                clause.kinds[vector["kind"]] += 1
                if name == vector["clauses"][0] and not clause.example:
                    clause.example = vector["id"]
                if vector["paper"] and not clause.from_paper:
                    yield f"{vector['id']} claims the paper alone, but cites {name}"
    yield from (f"no vector chiefly tests {name}"
                for name, clause in clauses.items() if clause.testable and not clause.example)


def row(name: str, clause: Clause) -> str:
    functions = "; ".join(f"[{path.name}](../{path}): " + ", ".join(f"`{f}`" for f in names)
                          for path, names in clause.functions.items())
    cells = [f"[{name}](../spec/{clause.chapter}) {clause.title}",
             clause.note if clause.from_paper else "", functions,
             " / ".join(str(clause.kinds[kind]) for kind in KINDS) if clause.testable else "exempt",
             f"`{clause.example}`" if clause.example else ""]
    return "| " + " | ".join(cells) + " |\n"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--root", type=Path, default=ROOT, metavar="FOLDER", help="the checkout")
    root = parser.parse_args().root
    clauses = read_clauses(root)
    faults = [*add_functions(clauses, root), *add_vectors(clauses, root)]
    if faults or not clauses:
        sys.exit("\n".join(faults) or f"{root}/spec has no clauses")
    print(PREAMBLE + "".join(row(*each) for each in clauses.items()), end="")
    return 0


if __name__ == "__main__":
    sys.exit(main())

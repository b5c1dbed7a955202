"""The sizes, positions and counters of a C file, found in Clang's syntax tree."""
import json
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import bench
from source import Source

Node = dict[str, Any]
TYPES = {"size_t": (64, False), "uint64_t": (64, False), "int64_t": (64, True),
         "uint32_t": (32, False), "int32_t": (32, True), "unsigned int": (32, False)}


@dataclass(frozen=True)
class Quantity:
    """A variable, a member, or the entries of an array, as one function reads it."""
    source: Source
    place: str
    bits: int
    signed: bool
    reads: tuple[tuple[int, int], ...]

    def widths(self) -> list[int]:
        return [bits for bits in (8, 16, 32) if bits < self.bits]

    def name(self, bits: int) -> str:
        return f"{self.place} in {bits} bits"


def span_of(node: Node) -> tuple[int, int] | None:
    """None for what a macro's body holds."""
    begin, end = (place.get("spellingLoc", {})
                  if place.get("expansionLoc", {}).get("isMacroArgExpansion") else place
                  for place in (node["range"]["begin"], node["range"]["end"]))
    if "offset" not in begin or "offset" not in end:
        return None
    return begin["offset"], end["offset"] + end["tokLen"]


def reads_in(node: Node) -> Iterator[tuple[Node, Node]]:
    """Each expression that gives a stored value, with the one that names it."""
    if node.get("castKind") == "LValueToRValue" or node.get("opcode") in ("++", "--"):
        yield node, node["inner"][0]
    for inner in node.get("inner", []):
        yield from reads_in(inner)


def quantities_of(source: Source) -> Iterator[Quantity]:
    tree = json.loads(bench.run("clang", *bench.FLAGS, "-fsyntax-only", "-Xclang",
                                "-ast-dump=json", source.path))
    definitions = {node["name"]: node for node in tree["inner"] if node["kind"] == "FunctionDecl"}
    for function in source.functions:
        found: dict[tuple[str, str], set[tuple[int, int]]] = defaultdict(set)
        for read, named in reads_in(definitions[function.name]):
            kind = read["type"]["qualType"].removeprefix("const ")
            span, name = span_of(read), span_of(named)
            if kind in TYPES and span and name and function.body < span[0] < span[1] < function.end:
                found[re.sub(r"\[[^]]*\]+", "[]", source.code[slice(*name)]), kind].add(span)
        texts = [text for text, _ in found]
        for (text, kind), spans in found.items():
            place = source.place(function.body, f"{kind} {text}" if texts.count(text) > 1 else text)
            yield Quantity(source, place, *TYPES[kind], tuple(sorted(spans)))

"""One C file that holds all the mutants of another, to be chosen at run time (probes.h).

A mutant is a changed copy of a function, to which the function hands over. Where it changes a
constant outside any function, it is a copy of the constant and of each function that names it."""
import re
import subprocess
from collections.abc import Iterator
from pathlib import Path

import bench
from operators import Mutant
from quantities import Quantity
from source import Function, Source

Probes = dict[Function | Quantity, int]


def copy_of(function: Function, text: str, number: int) -> str:
    renamed = re.sub(rf"\b{function.name}\(", f"{function.name}_m{number}(", text, count=1)
    return "static " + renamed.removeprefix("static ")


def copies(mutant: Mutant, number: int) -> Iterator[str]:
    text, constant = mutant.source.text, mutant.constant

    def changed(start: int, end: int) -> str:
        return text[start:mutant.start] + mutant.text + text[mutant.end:end]

    def renamed(code: str) -> str:
        return re.sub(rf"\b{constant.name}\b", rf"\g<0>_m{number}", code) if constant else code

    if constant:
        yield renamed(changed(constant.start, constant.end))
    for f in mutant.functions:
        yield copy_of(f, renamed(text[f.start:f.end]) if constant else changed(f.start, f.end),
                      number)


def with_probes(source: Source, quantities: list[Quantity], probes: Probes) -> str:
    inserts = []
    for f in source.functions:
        parameters = source.code[f.start:f.body].partition(f.name + "(")[2]
        names = re.findall(r"(\w+)(?:\[\w*\])*[,)]", re.sub(r"\)\([^)]*\)", "", parameters))
        arguments = "".join(f", {name}" for name in names if name != "void")
        inserts.append((f.body + 1, 0, f"ENTER({probes[f]}, {f.name}{arguments})"))
    for q in quantities:
        for start, end in q.reads:
            inserts += [(start, -end, f" READ({probes[q]}, {q.signed:d}, "), (end, -2**31, ")")]
    text = source.text
    for offset, _, insert in sorted(inserts, reverse=True):
        text = text[:offset] + insert + text[offset:]
    return text


def write(source: Source, mutants: dict[int, Mutant], quantities: list[Quantity], probes: Probes,
          target: Path) -> set[int]:
    """Leaves out the mutants that do not compile, and returns their numbers."""
    start = f'#include "{Path(__file__).with_name("probes.h").resolve()}"\n' \
            + with_probes(source, quantities, probes) + '#pragma GCC optimize "O0"\n'
    broken: set[int] = set()
    for _ in range(2):
        sound = {number: mutant for number, mutant in mutants.items() if number not in broken}
        target.write_text("\n".join([
            start,
            *(f'#line 1 "mutant-{n}"\n' + "\n".join(copies(mutant, n))
              for n, mutant in sound.items()),
            '#line 1 "clones"\nstatic const struct clone CLONES[] = {',
            *(f"{{{n}, {probes[f]}, (void (*)(void)){f.name}_m{n}}},"
              for n, mutant in sound.items() for f in mutant.functions),
            "};\n__attribute__((constructor)) static void enrol(void)",
            "{ add_clones(CLONES, sizeof CLONES / sizeof *CLONES); }\n"]))
        if broken:
            break
        errors = subprocess.run(["gcc", *bench.FLAGS, f"-I{source.path.parent}", "-fsyntax-only",
                                 "-fdiagnostics-plain-output", target],
                                capture_output=True, text=True, check=False).stderr
        broken = {int(n) for n in re.findall(r"^mutant-(\d+):.* error:", errors, re.MULTILINE)}
        if not broken:
            break
    return broken

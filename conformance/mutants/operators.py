"""The mutants of a C file: every small change that these rules can make, one at a time."""
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from source import Constant, Function, Source

# clang-format puts spaces around an operator only where it is binary.
BINARY = {
    "<": "<=", "<=": "<", ">": ">=", ">=": ">", "==": "!=", "!=": "==", "&&": "||", "||": "&&",
    "+": "-", "-": "+", "*": "/", "/": "*", "%": "/", "<<": ">>", ">>": "<<", "&": "|", "|": "&",
    "+=": "-=", "-=": "+=", "*=": "+=", "/=": "-=", "|=": "&=", "<<=": ">>=",
}
WORDS = {"true": "false", "false": "true", "++": "--", "--": "++", "!": "",
         "(uint64_t)": "(uint32_t)", "(int64_t)": "(int32_t)"}
WORD = r"\btrue\b|\bfalse\b|\+\+|--|!(?!=)|\(u?int64_t\)"
NAMED = r"\b(?:MAX_COUNT|SIZE_LIMIT|CDF_TOTAL|ONE|STEP|K_BOUND|U?INT\d+_M(?:AX|IN)|" \
        r"MAX_(?:SYMBOLS|TABLES|RANK|NUMBER_SIZE)|GAUSSIAN_TABLES)\b"
STATEMENT = r"^ +(?!(?:return|const|struct|size_t|u?int\d*_t|unsigned|bool|bdp_status|for)\b)"

Edit = tuple[int, int, str]  # replace start..end by the text


@dataclass(frozen=True)
class Mutant:
    source: Source
    rule: str
    name: str
    start: int
    end: int
    text: str
    constant: Constant | None  # that it changes, if it lies outside any function
    functions: list[Function]  # that it changes, or that name the constant


def operators(code: str) -> Iterator[Edit]:
    for found in re.finditer(r"(?<=\S )[-+*/%<>=!&|]+(?=\s)", code):
        if found[0] in BINARY:
            yield found.start(), found.end(), BINARY[found[0]]
    for found in re.finditer(WORD, code):
        yield found.start(), found.end(), WORDS[found[0]]


def constants(code: str) -> Iterator[Edit]:
    for found in re.finditer(r"\b(?:0x[0-9A-F]+|\d+)\b", code):
        value = int(found[0], 0)
        for changed in (value + 1, value - 1) if value > 0 else (1,):
            yield found.start(), found.end(), hex(changed) if "x" in found[0] else str(changed)
    for found in re.finditer(r"(?<!#define )" + NAMED, code):
        for sign in "+-":
            yield found.start(), found.end(), f"({found[0]} {sign} 1LL)"


def terms(code: str, start: int) -> list[tuple[int, int]]:
    """The operands of && and || in the condition that begins at `start`."""
    spans = []
    depth = 0
    for found in re.compile(r"[()]|\s(?:&&|\|\|)\s+").finditer(code, start):
        depth += {"(": 1, ")": -1}.get(found[0], 0)
        if depth < 0 or (depth == 0 and found[0] != ")"):
            spans.append((start, found.start()))
            start = found.end()
        if depth < 0:
            break
    return spans


def checks(code: str) -> Iterator[Edit]:
    for found in re.finditer(r"\bif \(", code):
        spans = terms(code, found.end())
        yield spans[0][0], spans[-1][1], "false"
        for before, after in zip(spans, spans[1:]):
            yield before[0], after[0], ""
        if len(spans) > 1:
            yield spans[-2][1], spans[-1][1], ""
    for found in re.finditer(r"\bBDP_ERR_\w+", code):
        yield found.start(), found.end(), "BDP_OK"


def statements(code: str) -> Iterator[Edit]:
    for found in re.finditer(r"(?<=[;{})e\n]\n)" + STATEMENT + r"([\w*][^\n;]*;) *$", code,
                             re.MULTILINE):
        yield found.start(1), found.end(1), f"if (false) {found[1]}"


RULES = {"operator": operators, "constant": constants, "dropped check": checks,
         "dropped statement": statements}


def mutants_of(source: Source) -> Iterator[Mutant]:
    """Mutants whose lines would read alike are told apart by #2, #3 and so on."""
    code = source.code
    seen: Counter[str] = Counter()
    for rule, edits in RULES.items():
        for start, end, text in edits(code):
            constant = next((c for c in source.constants if c.start <= start < c.end), None)
            functions = [f for f in source.functions if f.body <= start < f.end or constant
                         and re.search(rf"\b{constant.name}\b", code[f.start:f.end])]
            before = code[code.rfind("\n", 0, start) + 1:start]
            name = source.place(start, before + text + code[end:code.find("\n", end)])
            if text == "false" and rule == "dropped check":
                name += " for " + " ".join(code[start:end].split())
            seen[name] += 1
            if functions:
                yield Mutant(source, rule, name + (f" #{seen[name]}" if seen[name] > 1 else ""),
                             start, end, text, constant, functions)

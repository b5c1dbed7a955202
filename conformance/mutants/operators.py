"""The mutants of a C file: every small change that these rules can make, one at a time."""
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from source import Source

# clang-format puts spaces around an operator only where it is binary.
BINARY = {
    "<": "<=", "<=": "<", ">": ">=", ">=": ">", "==": "!=", "!=": "==", "&&": "||", "||": "&&",
    "+": "-", "-": "+", "*": "/", "/": "*", "%": "/", "<<": ">>", ">>": "<<", "&": "|", "|": "&",
    "+=": "-=", "-=": "+=", "*=": "+=", "/=": "-=", "|=": "&=", "<<=": ">>=",
}
WORDS = {"true": "false", "false": "true", "++": "--", "--": "++", "!": "",
         "(uint64_t)": "(uint32_t)", "(int64_t)": "(int32_t)"}
WORD = r"\btrue\b|\bfalse\b|\+\+|--|!(?!=)|\(u?int64_t\)"
NAMED = r"\b(?:MAX_COUNT|SIZE_LIMIT|CDF_TOTAL|ONE|STEP|K_BOUND|U?INT32_MAX)\b"
STATEMENT = r"^ +(?!(?:return|const|struct|size_t|u?int\d*_t|unsigned|bool|bdp_status|for)\b)"

Edit = tuple[int, int, str]  # replace start..end by the text


@dataclass(frozen=True)
class Mutant:
    source: Source
    rule: str
    name: str
    code: str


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
            before = code[code.rfind("\n", 0, start) + 1:start]
            name = source.place(start, before + text + code[end:code.find("\n", end)])
            if text == "false" and rule == "dropped check":
                name += " for " + " ".join(code[start:end].split())
            seen[name] += 1
            yield Mutant(source, rule, name + (f" #{seen[name]}" if seen[name] > 1 else ""),
                         source.text[:start] + text + source.text[end:])

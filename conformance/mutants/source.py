"""Just enough of C's syntax to find the comments and functions of formatted source."""
import re
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
NOT_CODE = re.compile(r'/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\])*"|\'(?:\\.|[^\'\\])+\'|'
                      r'^#(?:include|pragma)[^\n]*|__attribute__\(\(\w+\)\)',
                      re.DOTALL | re.MULTILINE)

# clang-format puts a function's braces, and no others, alone in the first column.
FUNCTION = re.compile(r"^\w[^;{}()#]*?(\w+)\([^;{}]*\)\n(\{\n.*?^\})$", re.DOTALL | re.MULTILINE)
CONSTANT = re.compile(r"^#define (\w+) .*$|^static const [^(=;]*?(\w+)(?:\[\w*\])* = [^;]*;",
                      re.MULTILINE)

# These state the rules of chapters 9 and 10. The rest of ref/lib is handles, of which only the
# functions that cite those chapters are mutated.
RULE_FILES = {"crc.c", "file.c", "gaussian.c", "parse.c", "scales.c"}
LEFT_OUT = {"salvage.c", "scales_avx2.c"}  # no request asks for salvage, or chooses a processor
CITATION = re.compile(r"/\* \[[^]]*\b(?:FILE|GAUSS)-(?:(?!\*/).)*\*/\n\Z", re.DOTALL)


@dataclass(frozen=True)
class Constant:
    name: str
    start: int
    end: int


@dataclass(frozen=True, eq=False)
class Function:
    name: str
    start: int  # of its declaration
    body: int
    end: int


class Source:
    """A C file. `code` is `text` with comments and strings blanked, so offsets suit both."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.text = path.read_text()
        self.code = NOT_CODE.sub(lambda found: re.sub(r"[^\n]", " ", found[0]), self.text)
        self.functions = [Function(found[1], found.start(), found.start(2), found.end())
                          for found in FUNCTION.finditer(self.code)]
        self.constants = [Constant(found[1] or found[2], found.start(), found.end())
                          for found in CONSTANT.finditer(self.code)]

    def place(self, offset: int, line: str) -> str:
        """Names a line of code by its file, function and text, which edits elsewhere leave be."""
        names = [f.name for f in self.functions if f.start <= offset < f.end]
        return " ".join([self.path.name, *names]) + ": " + " ".join(line.split())


def codec_sources() -> list[Source]:
    return [Source(path) for path in sorted((ROOT / "ref/codec").glob("*.c"))]


def mutated_sources() -> list[Source]:
    library = [Source(path) for path in sorted((ROOT / "ref/lib").glob("*.c"))]
    for source in library:
        if source.path.name not in RULE_FILES:
            source.functions = [f for f in source.functions
                                if CITATION.search(source.text[:f.start])]
    return codec_sources() + [source for source in library
                              if source.functions and source.path.name not in LEFT_OUT]

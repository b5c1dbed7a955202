"""Just enough of C's syntax to find the comments and functions of formatted source."""
import re
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
NOT_CODE = re.compile(r'/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\])*"|\'(?:\\.|[^\'\\])+\'|^#include[^\n]*',
                      re.DOTALL | re.MULTILINE)

# clang-format puts a function's braces, and no others, alone in the first column.
FUNCTION = re.compile(r"^\w[^;{}()#]*?(\w+)\([^;{}]*\)\n(\{\n.*?^\})$", re.DOTALL | re.MULTILINE)


@dataclass(frozen=True)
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

    def place(self, offset: int, line: str) -> str:
        """Names a line of code by its file, function and text, which edits elsewhere leave be."""
        names = [f.name for f in self.functions if f.start <= offset < f.end]
        return " ".join([self.path.name, *names]) + ": " + " ".join(line.split())


def codec_sources() -> list[Source]:
    return [Source(path) for path in sorted((ROOT / "ref/codec").glob("*.c"))]

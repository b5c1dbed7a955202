"""Where things lie, and what the scripts' command lines share."""
import argparse
import hashlib
import re
import signal
import sys
from pathlib import Path
from typing import Callable, Iterable, List, NoReturn, Optional

TOP = Path(__file__).resolve().parents[2]
WORK = TOP / ".work/fuzz"
CORPUS = TOP / "fuzz/corpus"
SEEDS = WORK / "seeds"
REGRESSIONS = TOP / "fuzz/regressions"
TARGETS = sorted(source.stem for source in (TOP / "fuzz/targets").glob("*.c"))
MAX_INPUT = 4096  # bytes


class Failure(Exception):
    """The job could not be done, for the reason given."""


class Interrupted(Exception):
    """The user's interrupt has reached a child."""


def files_in(*folders: Path) -> List[Path]:
    """A folder that does not exist holds none."""
    return sorted(path for folder in folders for path in folder.glob("*") if path.is_file())


def store(inputs: Iterable[bytes], folder: Path) -> None:
    """Names each input after its contents, as libFuzzer does, so none is stored twice."""
    folder.mkdir(parents=True, exist_ok=True)
    for data in inputs:
        (folder / hashlib.sha1(data).hexdigest()).write_bytes(data)


def shown(path: Path) -> str:
    here = Path.cwd()
    return str(path.relative_to(here) if here in path.parents else path)


def progress(text: str) -> None:
    """Each call replaces the line of the last; "" clears it."""
    if sys.stderr.isatty():
        print(f"\r\033[K{text}", end="", file=sys.stderr, flush=True)


def positive(text: str) -> int:
    if not text.isdigit() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number above 0")
    return int(text)


def new_parser(name: str, help_text: Optional[str]) -> argparse.ArgumentParser:
    """The first paragraph of `help_text` goes above the options, the rest below."""
    summary, _, rest = (help_text or "").partition("\n\n")
    header = (TOP / "ref/include/bidipack.h").read_text()
    version = re.findall(r'#define BDP_VERSION "(.*)"', header)[0]
    parser = argparse.ArgumentParser(prog=name, description=summary, epilog=rest,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--version", action="version", version=f"{name} (bidipack) {version}")
    return parser


def start(main: Callable[[], bool]) -> NoReturn:
    """Runs a script, whose `main` says whether all was well."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        sys.exit(0 if main() else 1)
    except (Failure, OSError) as error:
        progress("")
        sys.exit(f"{sys.argv[0]}: {error}")
    except (KeyboardInterrupt, Interrupted):
        progress("")
        sys.exit(f"{sys.argv[0]}: interrupted")

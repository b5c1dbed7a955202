"""Builds driver.c around the golden vectors, with some of the library's files changed."""
import argparse
import os
import shutil
import struct
import subprocess
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from source import ROOT

FLAGS = ["-std=c11", "-w", "-D_XOPEN_SOURCE=700", f"-I{ROOT}/ref/include", f"-I{ROOT}/ref",
         f"-I{ROOT}"]
KINDS = ["canonical", "valid", "invalid"]
BYTE_FIELDS = ("hex", "body", "held", "wide_low", "wide_range", "bits", "raw")
SANITIZER = ("detect_leaks=0:symbolize=0:exitcode=3:allocator_may_return_null=1:"
             "max_allocation_size_mb=512:quarantine_size_mb=4:malloc_context_size=0:"
             "print_legend=0")


def parser_for(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--build", type=Path, default=ROOT, metavar="FOLDER",
                        help="where bidipack-vectors is (default: the checkout)")
    return parser


def run(*command: str | Path, cwd: Path | None = None) -> str:
    """The output of a command that has to succeed."""
    try:
        result = subprocess.run(command, cwd=cwd, capture_output=True, text=True, check=False)
    except OSError as error:
        sys.exit(f"cannot run {command[0]}: {error.strerror}")
    if result.returncode != 0:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{result.stdout}{result.stderr}")
    return result.stdout


def compile_all(sources: dict[Path, Path], flags: list[str], folder: Path) -> list[Path]:
    """`sources` maps each of the project's files to the one that is compiled for it."""
    def compile_one(source: Path) -> Path:
        target = folder / f"{source.parent.name}-{source.stem}.o"
        run("gcc", *FLAGS, f"-I{source.parent}", *flags, "-c", sources[source], "-o", target)
        return target

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(compile_one, sources))


def link_driver(changed: list[Path], objects: list[Path], flags: list[str], folder: Path) -> None:
    """`objects` stand in for the files in `changed`. The fast engine's kernels are linked but
    never run, so they get the quickest compilation."""
    def files(*patterns: str) -> dict[Path, Path]:
        return {path: path for pattern in patterns for path in ROOT.glob(pattern)
                if path not in changed and path.name != "scales_avx2.c"}

    used = files("ref/codec/*.c", "ref/lib/*.c", "ref/protocol/*.c", "ref/support/names.c",
                 "vectors/replay/fields.c", "conformance/mutants/driver.c")
    run("gcc", *objects, *compile_all(used, flags, folder),
        *compile_all(files("ref/fast/*.c"), [], folder), *flags, "-pthread",
        "-o", folder / "driver")


@dataclass(frozen=True)
class Vector:
    number: int
    id: str


# For each vector its seconds, and the bits that each probe saw.
Survey = dict[Vector, tuple[float, bytes]]


def fields_of(folder: Path, singles: list[str]) -> Iterator[tuple[str, int, bytes]]:
    """Each one's name, its bytes to a value, and its data."""
    for name, value in (single.split("=") for single in singles):
        yield name, 8, struct.pack("<q", int(value))
    for path in sorted(folder.glob("re*.bin")):
        yield path.stem, 1 if path.stem.endswith(BYTE_FIELDS) else 8, path.read_bytes()


def pack_vectors(build: Path, large: bool, folder: Path) -> list[Vector]:
    """Writes the driver's manifest and pack."""
    raw = folder / "raw"
    run(build.resolve() / "bidipack-vectors", "export", "--format", "binary", "-o", raw,
        *["--large"] * large, ROOT / "vectors/golden")
    lines = (raw / "index.txt").read_text().splitlines()
    vectors = []
    with open(folder / "pack", "wb") as pack, open(folder / "manifest", "w") as manifest:
        print(len(lines), file=manifest)
        for number, (name, kind, *singles) in enumerate(map(str.split, lines)):
            fields = list(fields_of(raw / name, singles))
            print(name.partition("/")[0], KINDS.index(kind), len(fields), file=manifest)
            for field, width, data in fields:
                print(field, len(data) // width, pack.tell(), width, file=manifest)
                pack.write(data + bytes(-len(data) % 8))
            vectors.append(Vector(number, name))
    shutil.rmtree(raw)
    return vectors


class Driver:
    def __init__(self, process: subprocess.Popen[str]) -> None:
        self.process = process

    def order(self, words: str, times: list[tuple[Vector, float]], lines: int = 1) -> list[str]:
        """The slack on each vector's time lets a mutant that is right but slow survive."""
        assert self.process.stdin and self.process.stdout
        print(words, len(times),
              " ".join(f"{vector.number} {int(8000 * time) + 100}" for vector, time in times),
              file=self.process.stdin, flush=True)
        replies = [self.process.stdout.readline() for _ in range(lines)]
        if "" in replies:
            sys.exit(f"the driver ended with status {self.process.wait()}")
        return replies

    def survey(self, vectors: list[Vector], probes: int) -> Survey:
        lines = self.order(f"survey {probes} 0", [(vector, 0) for vector in vectors], len(vectors))
        found = {}
        for vector, (verdict, time, seen) in zip(vectors, map(str.split, lines)):
            if verdict != "pass":
                sys.exit(f"{vector.id} fails before any mutation")
            found[vector] = float(time), bytes(ord(letter) - ord("0") for letter in seen)
        return found


@contextmanager
def driver_in(folder: Path) -> Iterator[Driver]:
    with subprocess.Popen(["sh", "-c", "ulimit -c 0; exec ./driver manifest pack"], cwd=folder,
                          env={**os.environ, "ASAN_OPTIONS": SANITIZER}, text=True,
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          stderr=subprocess.DEVNULL) as process:
        yield Driver(process)

"""Builds vectors/replay around the golden vectors, with the codec as a part that can be changed."""
import argparse
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from source import ROOT

GCC = ["gcc", "-std=c11", "-w", "-D_XOPEN_SOURCE=700", f"-I{ROOT}/ref/include", f"-I{ROOT}/ref",
       f"-I{ROOT}/ref/codec", f"-I{ROOT}"]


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


def compile_all(sources: list[Path], flags: list[str], folder: Path) -> list[Path]:
    def compile_one(source: Path) -> Path:
        target = folder / f"{source.parent.name}-{source.stem}.o"
        run(*GCC, *flags, "-c", source, "-o", target)
        return target

    with ThreadPoolExecutor(4) as pool:
        return list(pool.map(compile_one, sources))


def compile_around_codec(flags: list[str], folder: Path) -> list[Path]:
    """The fast engine is linked but never run, so it gets the quickest compilation."""
    used = [*ROOT.glob("ref/lib/*.c"), *ROOT.glob("ref/protocol/*.c"), ROOT / "ref/support/names.c",
            *ROOT.glob("vectors/replay/*.c")]
    return compile_all(used, flags, folder) + compile_all([*ROOT.glob("ref/fast/*.c")], [], folder)


def compile_vectors(build: Path, layers: list[Path], target: Path) -> Path:
    header = target.with_suffix(".h")
    run(build.resolve() / "bidipack-vectors", "export", "--format", "c", "-o", header, *layers)
    run(*GCC, "-DBDP_VECTORS_IMPLEMENTATION", "-c", "-x", "c", header, "-o", target)
    return target


def golden_layers() -> list[Path]:
    """The smallest first, so that a failure comes soon."""
    return sorted((ROOT / "vectors/golden").glob("*.json"), key=lambda path: path.stat().st_size)

"""Runs the golden vectors on ref/codec under gcov. Fails unless untaken.txt explains exactly
those branches that they do not take. Example: branches.py --build ."""
import json
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import bench
from reasons import account_for
from source import Source, codec_sources


def branches_of(source: Source, compiled: Path) -> Iterator[tuple[str, bool]]:
    """Each branch's name, and whether it was taken."""
    report = json.loads(bench.run("gcov", "--branch-probabilities", "--json-format", "--stdout",
                                  compiled, cwd=compiled.parent))
    lines = source.code.splitlines(keepends=True)
    for file in report["files"]:
        for line in file["lines"] if Path(file["file"]) == source.path else []:
            number = line["line_number"] - 1
            place = source.place(sum(map(len, lines[:number])), lines[number])
            untaken = sum(branch["count"] == 0 for branch in line["branches"])
            for branch in line["branches"]:
                yield f"{place} ({untaken} of {len(line['branches'])})", branch["count"] > 0


def main() -> int:
    build = bench.parser_for(__doc__).parse_args().build
    sources = codec_sources()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        paths = [source.path for source in sources]
        codec = bench.compile_all(dict(zip(paths, paths)), ["--coverage"], folder)
        bench.link_driver(paths, codec, ["-lgcov"], folder)
        vectors = bench.pack_vectors(build, False, folder)
        with bench.driver_in(folder) as driver:
            driver.survey(vectors, 0)
        branches = [branch for pair in zip(sources, codec) for branch in branches_of(*pair)]

    untaken = [name for name, taken in branches if not taken]
    print(f"{len(branches)} branches in ref/codec")
    print(f"{len(branches) - len(untaken):6}  taken\n{len(untaken):6}  not taken")
    return 0 if account_for(untaken, Path(__file__).with_name("untaken.txt")) and branches else 1


if __name__ == "__main__":
    sys.exit(main())

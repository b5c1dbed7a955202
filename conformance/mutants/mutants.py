"""Runs the golden vectors against every mutant of ref/codec. Fails unless survivors.txt
explains exactly those that pass them all. Example: mutants.py --only rtc.c"""
import os
import resource
import signal
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import bench
from operators import Mutant, mutants_of
from reasons import account_for
from source import codec_sources

# Without these, what a stray or uninitialized read does would differ from run to run.
FLAGS = ["-fsanitize=address", "-ftrivial-auto-var-init=pattern", "-fPIC"]
SANITIZER = ("detect_leaks=0:symbolize=0:exitcode=3:allocator_may_return_null=1:"
             "max_allocation_size_mb=64:hard_rss_limit_mb=1024:quarantine_size_mb=4")
LIBRARY = "libcodec.so"
OUTCOMES = WRONG, CRASHED, SLOW, SURVIVED = "replied wrongly", "crashed", "timed out", "survived"
BROKEN = "did not compile"
BY_STATUS = {0: SURVIVED, 1: WRONG, -signal.SIGKILL: SLOW, -signal.SIGXCPU: SLOW}


class Bench:
    """The codec is a shared library, so a mutant takes one small compilation and no other link.
    The few large vectors are a second stage, so that an endless loop is soon stopped."""

    def __init__(self, build: Path, folder: Path) -> None:
        self.folder = folder
        sources = [source.path for source in codec_sources()]
        self.objects = dict(zip(sources, bench.compile_all(sources, FLAGS, folder)))
        around = bench.compile_around_codec([*FLAGS, "-O1"], folder)
        layers = bench.golden_layers()
        bench.run(*bench.GCC, "-shared", *self.objects.values(), "-o", folder / LIBRARY)

        self.stages: list[tuple[Path, int]] = []
        # The slack lets a mutant that is right but slow survive on any machine.
        for name, part, slack in ("small", layers[:-1], 2), ("large", layers[-1:], 20):
            vectors = bench.compile_vectors(build, part, folder / f"{name}.o")
            bench.run(*bench.GCC, *FLAGS, *around, vectors, f"-L{folder}", "-lcodec", "-pthread",
                      "-o", folder / name)
            before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
            if self.replay(folder / name, folder, 60) != SURVIVED:
                sys.exit("the codec fails the vectors before any mutation")
            seconds = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before
            self.stages.append((folder / name, slack + int(4 * seconds)))

    @staticmethod
    def replay(program: Path, codec: Path, seconds: int) -> str:
        """The limit is on processor time, which a busy machine does not stretch."""
        status = subprocess.run(
            ["sh", "-c", f'ulimit -c 0; ulimit -t {seconds}; exec "$0" --ref --fail-fast', program],
            env={**os.environ, "LD_LIBRARY_PATH": str(codec), "ASAN_OPTIONS": SANITIZER},
            stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=False).returncode
        return BY_STATUS.get(status, CRASHED)

    def try_mutant(self, mutant: Mutant) -> str:
        others = [path for source, path in self.objects.items() if source != mutant.source.path]
        with tempfile.TemporaryDirectory(dir=self.folder) as own:
            command: list[str | Path] = [*bench.GCC, *FLAGS, "-pipe", "-shared", "-nostdlib",
                                         *others, "-x", "c", "-", "-o", Path(own, LIBRARY)]
            if subprocess.run(command, input=mutant.code.encode(), capture_output=True,
                              check=False).returncode != 0:
                return BROKEN
            outcomes = (self.replay(program, Path(own), limit) for program, limit in self.stages)
            return next((outcome for outcome in outcomes if outcome != SURVIVED), SURVIVED)


def try_all(mutants: list[Mutant], build: Path, jobs: int) -> list[str]:
    outcomes = []
    with tempfile.TemporaryDirectory() as folder:
        pool = ThreadPoolExecutor(jobs)
        try:
            for outcome in pool.map(Bench(build, Path(folder)).try_mutant, mutants):
                outcomes.append(outcome)
                if sys.stderr.isatty():
                    print(f"mutants {len(outcomes)}/{len(mutants)}", end="\r", file=sys.stderr)
        finally:
            pool.shutdown(cancel_futures=True)
    return outcomes


def main() -> int:
    parser = bench.parser_for(__doc__)
    parser.add_argument("--only", default="", metavar="TEXT", help="mutants whose names hold TEXT")
    parser.add_argument("--jobs", type=int, default=os.cpu_count() or 1, metavar="N")
    parser.add_argument("--list", action="store_true", help="name the mutants, and run none")
    arguments = parser.parse_args()
    mutants = [mutant for source in codec_sources() for mutant in mutants_of(source)
               if arguments.only in mutant.name]
    if not mutants or arguments.jobs < 1:
        parser.error("--jobs must be at least 1" if mutants else "no mutant's name holds that text")
    if arguments.list:
        print("\n".join(mutant.name for mutant in mutants))
        return 0

    results = list(zip(mutants, try_all(mutants, arguments.build, arguments.jobs)))
    rules = Counter(mutant.rule for mutant, outcome in results if outcome != BROKEN)
    counts = Counter(outcome for _, outcome in results)
    print(f"{rules.total()} mutants tried ({', '.join(f'{r}: {n}' for r, n in rules.items())}); "
          f"{counts[BROKEN]} more {BROKEN}")
    for outcome in OUTCOMES:
        print(f"{counts[outcome]:6}  {outcome}")
    survivors = [mutant.name for mutant, outcome in results if outcome == SURVIVED]
    explained = account_for(survivors, Path(__file__).with_name("survivors.txt"), arguments.only)
    return 0 if explained and rules else 1


if __name__ == "__main__":
    sys.exit(main())
